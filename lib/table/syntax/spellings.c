/* Makes a code match in both of Unicode's normal forms. */
#include "table/syntax/spellings.h"

#include <utf8proc.h>

static bool is_ascii(mw_text text)
{
    return mw_text_length(text) == text.size;
}

/* The text must be valid UTF-8. */
static mw_text normalized(mw_build *build, mw_text text, utf8proc_option_t form)
{
    const utf8proc_uint8_t *bytes = (const utf8proc_uint8_t *)text.data;
    utf8proc_ssize_t size = (utf8proc_ssize_t)text.size;
    utf8proc_ssize_t count = utf8proc_decompose(bytes, size, NULL, 0, form);
    if (count < 0)
        return text;
    utf8proc_int32_t *points = mw_build_array(build, (size_t)count + 1, sizeof *points);
    if (utf8proc_decompose(bytes, size, points, count, form) != count)
        return text;
    size = utf8proc_reencode(points, count, form);
    return size < 0 ? text : (mw_text){(const char *)points, (size_t)size};
}

void mw_add_spellings(mw_build *build, mw_code_list *list)
{
    static const utf8proc_option_t forms[] = {UTF8PROC_COMPOSE, UTF8PROC_DECOMPOSE};
    mw_hash_table seen = {0};
    for (mw_code *code = list->codes; code; code = code->next)
        if (!is_ascii(code->key))
            mw_build_entry(build, &seen, code->key)->item = code;

    for (mw_code *code = list->codes; code; code = code->next) {
        mw_text written = code->key;
        for (size_t i = 0; i < MW_COUNT(forms) && !is_ascii(written); i++) {
            mw_text key = normalized(build, written, forms[i]);
            mw_hash_entry *entry = mw_build_entry(build, &seen, key);
            /* A few signs, such as the kelvin's, stand for ASCII, which may be another code. */
            if (entry->item || is_ascii(key))
                continue;
            mw_code *other = MW_BUILD_NEW(build, mw_code);
            *other = *code;
            other->key = key;
            entry->item = code->next = other;
            code = other;
        }
    }
}
