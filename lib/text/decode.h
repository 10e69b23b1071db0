/* Turns text in any charset into UTF-8. A bad byte costs one character. */
#ifndef MW_TEXT_DECODE_H
#define MW_TEXT_DECODE_H

#include "text/charset.h"

/* The places where U+FFFD had to be written. Starts zeroed. */
typedef struct mw_bad_bytes {
    size_t count;
    unsigned char first;
    size_t first_at; /* in the output */
} mw_bad_bytes;

/* The converters that the tables cannot replace. Starts zeroed; each thread has its own. */
typedef struct mw_decoder {
    bool keeps_references; /* leave MARC-8's "&#xHHHH;" for an XML parser to read */
    char upper_set;        /* the set that the last value left in force above 127, or 0 */
    yaz_iconv_t eacc;
    iconv_t multibyte;
    char multibyte_name[sizeof((mw_charset *)0)->name]; /* empty while there is none */
} mw_decoder;

void mw_decoder_free(mw_decoder *decoder);

/* Appends one value, or lines of values. Each starts in the charset's initial state. */
void mw_decode(mw_decoder *decoder, const mw_charset *charset, mw_text text, mw_buffer *out,
               mw_bad_bytes *bad);

/* The same for a field's next subfield: a set called in as G1 holds to the end of the field. */
void mw_decode_further(mw_decoder *decoder, const mw_charset *charset, mw_text text, mw_buffer *out,
                       mw_bad_bytes *bad);

/* U+0098 or U+009C if the text starts with the 7-bit form of a non-sort mark; otherwise 0. */
uint32_t mw_escaped_non_sort_mark(mw_text text);

/* If the text starts by calling in a G1 set other than Latin, how far that set holds; or 0. */
size_t mw_upper_set_span(mw_text text);

/* Whether the text holds a whole escape sequence that calls in a set of MARC-8's. */
bool mw_calls_in_a_set(mw_text text);

/* The size of the "&#xHHHH;" that the text starts with, or 0. */
size_t mw_character_reference(mw_text text, uint32_t *character);

#endif
