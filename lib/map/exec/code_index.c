/* Look-ups in code lists. */
#include "map/exec/code_index.h"

/* 0 for a text that is too long. */
static inline uint64_t key_of(mw_text text)
{
    if (text.size >= sizeof(uint64_t))
        return 0;
    uint64_t key = text.size;
    const unsigned char *bytes = (const unsigned char *)text.data;
    if (text.size - 1 < 3) /* as most are; a loop's end would be hard to foresee */
        return ((key << 8 | bytes[0]) << 8 | bytes[text.size / 2]) << 8 | bytes[text.size - 1];
    for (size_t i = 0; i < text.size; i++)
        key = key << 8 | bytes[i];
    return key;
}

/* Of the key's entry, or of a free one. */
static inline size_t place_of(const mw_code_index *glossary, uint64_t key)
{
    size_t at = (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> glossary->shift);
    while (glossary->entries[at].key != key && glossary->entries[at].key)
        at = (at + 1) & (size_t)(UINT64_MAX >> glossary->shift);
    return at;
}

static bool is_usual(const mw_code *code)
{
    return !code->warns && !code->is_nearest && (code->is_same || code->value.size);
}

static const mw_code_index *make_glossary(mw_build *build, const mw_code_list *list)
{
    size_t size = list->codes ? list->mask + 1 : 2;
    mw_code_index *glossary =
        mw_build_array(build, sizeof *glossary + size * sizeof *glossary->entries, 1);
    glossary->keeps_all = !list->codes && is_usual(list->otherwise) && list->otherwise->is_same;
    glossary->shift = (uint8_t)(64 - __builtin_ctzll(size));
    glossary->list = list;
    for (const mw_code *code = list->codes; code; code = code->next) {
        uint64_t key = key_of(code->key);
        if (!key || !is_usual(code))
            continue;
        glossary->entries[place_of(glossary, key)] =
            (mw_code_index_entry){key, code->is_same ? MW_NO_TEXT : code->value};
        if (code->is_same && mw_is_single(code->key))
            mw_code_set_add(&glossary->singles, code->key.data[0]);
    }
    return glossary;
}

const mw_code_index *mw_code_index_of(mw_build *build, const mw_code_list *list)
{
    if (!list->glossary)
        ((mw_code_list *)list)->glossary = make_glossary(build, list);
    return list->glossary;
}

static void warn_of_code(mw_step *step, const mw_code_list *list, const mw_code *code,
                         const mw_value *value)
{
    if (code == list->otherwise)
        mw_warn_about(step, value->origin, MW_PROBLEM_UNKNOWN_CODE,
                      "\"%.*s\" is not in the code list %.*s", MW_SHOW(mw_excerpt(value->text)),
                      MW_SHOW(list->name));
    else
        mw_warn_about(step, value->origin, MW_PROBLEM_NO_EQUIVALENT,
                      "\"%.*s\" has no exact equivalent in the code list %.*s",
                      MW_SHOW(value->text), MW_SHOW(list->name));
}

MW_OUT_OF_LINE static mw_list translate_by_list(mw_step *step, const mw_code_list *list,
                                                const mw_value *value)
{
    const mw_code *code = mw_code_find(list, value->text);
    if (code->warns)
        warn_of_code(step, list, code, value);
    /* A stand-in does not account for the code, which stays for the table's fallback. */
    bool stands_in = code->is_nearest || (!code->is_same && (code->warns || !code->value.size));
    if (stands_in)
        mw_origin_raise(&step->tree, value->origin, MW_SET_ASIDE);
    if (code->is_same && !stands_in)
        return mw_one(value);
    return mw_list_of(step, code->is_same ? value->text : code->value,
                      stands_in ? 0 : value->origin);
}

mw_list mw_translate_code(mw_step *step, const mw_code_index *glossary, const mw_value *value)
{
    if (glossary->keeps_all)
        return mw_one(value);
    const mw_code_index_entry *entry = &glossary->entries[place_of(glossary, key_of(value->text))];
    if (!entry->key)
        return translate_by_list(step, glossary->list, value);
    return entry->value.size ? mw_list_of(step, entry->value, value->origin) : mw_one(value);
}

mw_list mw_look_up_one(mw_step *step, const mw_op *op, const mw_value *value)
{
    return mw_code_index_find(step, op->glossary, value);
}

mw_list mw_look_up(mw_step *step, const mw_op *op)
{
    return mw_for_each(step, op, mw_input_of(step, op), mw_look_up_one);
}
