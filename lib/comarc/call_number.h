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

#endif
