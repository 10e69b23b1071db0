/* Characters in UTF-8, and Unicode's normal forms. */
#ifndef MW_TEXT_UNICODE_H
#define MW_TEXT_UNICODE_H

#include "core/buffer.h"

enum {
    MW_REPLACEMENT = 0xFFFD, /* stands where a character could not be read */
    MW_NON_SORT_BEGIN = 0x98,
    MW_NON_SORT_END = 0x9C
};

/* The size of the character that the text starts with, or 0 if it starts with none. */
size_t mw_utf8_next(mw_text text, uint32_t *character);

void mw_utf8_add(mw_buffer *out, uint32_t character);

/* The one character that is `base` with `mark`, or 0. */
uint32_t mw_compose(uint32_t base, uint32_t mark);

typedef enum mw_normal_form {
    MW_AS_IT_IS,
    MW_NFC,
    MW_NFD
} mw_normal_form;

/* Appends valid UTF-8 in NFC or NFD. */
void mw_normalize(mw_text text, mw_normal_form form, mw_buffer *out);

/* Appends it in lower case and without accents, as a database compares its keys. */
void mw_fold(mw_text text, mw_buffer *out);

#endif
