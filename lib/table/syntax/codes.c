/* Indexes code lists, and looks codes up in them. */
#include "table/syntax/codes.h"

void mw_code_list_add(mw_build *build, mw_code_list *list, mw_code *codes)
{
    list->index = (mw_hash_table){0};
    for (mw_code *code = codes; code; code = code->next) {
        mw_hash_entry *entry = mw_build_entry(build, &list->index, code->key);
        const mw_code *twin = entry->item;
        if (twin)
            mw_build_fail(build, code->at, "the code \"%.*s\" is already in this list, on line %zu",
                          MW_SHOW(code->key), mw_location_line(twin->at));
        entry->item = code;
    }
    mw_code **end = &list->codes;
    for (mw_code *earlier = list->codes; earlier; earlier = earlier->next) {
        mw_hash_entry *entry = mw_build_entry(build, &list->index, earlier->key);
        if (!entry->item) {
            entry->item = *end = earlier;
            end = &earlier->next;
        }
    }
    *end = codes;
}

const mw_code *mw_code_find(const mw_code_list *list, mw_text key)
{
    const mw_hash_entry *entry = mw_hash_find(&list->index, mw_text_key(key));
    return entry ? entry->item : list->otherwise;
}
