/* Code lists. */
#include "table/syntax/codes.h"

static size_t count_codes(const mw_code *code)
{
    size_t count = 0;
    for (; code; code = code->next)
        count++;
    return count;
}

void mw_code_list_add(mw_build *build, mw_code_list *list, mw_code *codes)
{
    size_t size = 4, total = count_codes(list->codes) + count_codes(codes);
    while (size < 2 * total)
        size *= 2;
    list->index = mw_build_array(build, size, sizeof(const mw_code *[1]));
    list->mask = size - 1;

    for (const mw_code *code = codes; code; code = code->next) {
        const mw_code **slot = mw_code_slot(list, code->key);
        if (*slot)
            mw_build_fail(build, code->at, "the code \"%.*s\" is already in this list, on line %zu",
                          MW_SHOW(code->key), mw_location_line((*slot)->at));
        *slot = code;
    }
    mw_code **end = &list->codes;
    for (mw_code *earlier = list->codes; earlier; earlier = earlier->next) {
        const mw_code **slot = mw_code_slot(list, earlier->key);
        if (!*slot) {
            *slot = *end = earlier;
            end = &earlier->next;
        }
    }
    *end = codes;
}
