/* Makes a code match in both of Unicode's normal forms. */
#include "table/syntax/spellings.h"

#include "core/accents.h"

static bool is_ascii(mw_text text)
{
    return mw_text_length(text) == text.size;
}

void mw_add_spellings(mw_build *build, mw_code_list *list)
{
    static mw_text (*const forms[])(mw_text, mw_arena *) = {mw_composed, mw_decomposed};
    mw_hash_table seen = {0};
    for (mw_code *code = list->codes; code; code = code->next)
        if (!is_ascii(code->key))
            mw_build_entry(build, &seen, code->key)->item = code;

    for (mw_code *code = list->codes; code; code = code->next) {
        mw_text written = code->key;
        for (size_t i = 0; i < MW_COUNT(forms) && !is_ascii(written); i++) {
            mw_text key = forms[i](written, build->arena);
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
