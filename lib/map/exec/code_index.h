/* Look-ups in code lists. A glossary has a list's usual answers in few lines of the cache. */
#ifndef MW_MAP_EXEC_CODE_INDEX_H
#define MW_MAP_EXEC_CODE_INDEX_H

#include "map/state/list.h"

/* A short code that stays as it is, or becomes a text, with no more to do. */
typedef struct mw_code_index_entry {
    uint64_t key;  /* its bytes and their number; 0 is free */
    mw_text value; /* empty if it stays */
} mw_code_index_entry;

typedef struct mw_code_index {
    mw_code_set singles; /* the codes of one character that stay */
    bool keeps_all;
    uint8_t shift; /* of a hash, to make it an index */
    const mw_code_list *list;
    mw_code_index_entry entries[]; /* a hash table */
} mw_code_index;

/* The list's own, which is made when it is first asked for. */
const mw_code_index *mw_code_index_of(mw_build *build, const mw_code_list *list);

/* The slow half of mw_code_index_find. */
mw_list mw_translate_code(mw_step *step, const mw_code_index *glossary, const mw_value *value);

MW_IN_LINE static mw_list mw_code_index_find(mw_step *step, const mw_code_index *glossary,
                                             const mw_value *value)
{
    if (mw_is_single(value->text) && mw_code_set_has(&glossary->singles, value->text.data[0]))
        return mw_one(value);
    return mw_translate_code(step, glossary, value);
}

mw_evaluator mw_look_up;
mw_value_evaluator mw_look_up_one;

#endif
