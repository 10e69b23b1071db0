/* Writes text as a JSON string. */
#ifndef MW_CORE_JSON_STRING_H
#define MW_CORE_JSON_STRING_H

#include "core/buffer.h"

/* Appends `text` in quotes. A byte that is not UTF-8, as in a file's name, becomes U+FFFD. */
void mw_json_add_string(mw_buffer *out, mw_text text);

#endif
