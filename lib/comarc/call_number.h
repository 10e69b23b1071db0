/*
 * The parts of a call number that the spine shows otherwise than the record stores them.
 * COMARC/H, section 99X d, element \f.
 */
#ifndef MW_COMARC_CALL_NUMBER_H
#define MW_COMARC_CALL_NUMBER_H

#include "core/arena.h"

/* A format of 1 to 3999 in Roman numerals. Any other text stays. */
mw_text mw_roman_format(mw_text format, mw_arena *arena);

/* The value of a well-formed Roman numeral in capitals, or 0. */
uint32_t mw_roman_value(mw_text numeral);

/*
 * The elements of $d that the spine shows as this text: f2\n1234\s3 for II 1234/3. Any other shape
 * goes whole into \u. Gives nothing for a text with a backslash or a staff note, which $d cannot
 * hold.
 */
mw_text mw_write_call_number(mw_text shown, mw_arena *arena);

#endif
