/* Building text in an arena. */
#include "comarc/scan.h"

void mw_draft_add(mw_draft *draft, mw_text text)
{
    if (!text.size)
        return;
    if (!draft->text.size) {
        draft->text = text;
        return;
    }
    size_t size = draft->text.size + text.size;
    if (!draft->bytes || size > draft->capacity) {
        size_t capacity = 2 * size + 8;
        char *bytes = mw_arena_alloc(draft->arena, capacity);
        if (!bytes)
            return;
        draft->bytes = memcpy(bytes, draft->text.data, draft->text.size);
        draft->capacity = capacity;
    }
    memcpy(draft->bytes + draft->text.size, text.data, text.size);
    draft->text = (mw_text){draft->bytes, size};
}

void mw_draft_join(mw_draft *draft, mw_text separator, mw_text text)
{
    if (draft->text.size && text.size)
        mw_draft_add(draft, separator);
    mw_draft_add(draft, text);
}

void mw_draft_add_number(mw_draft *draft, uint32_t number, size_t digits)
{
    char bytes[MW_MAX_DIGITS + 1];
    size_t start = sizeof bytes;
    do {
        bytes[--start] = (char)('0' + number % 10);
        number /= 10;
    } while (start && (number || sizeof bytes - start < digits));
    mw_text text = {bytes + start, sizeof bytes - start};
    mw_draft_add(draft, draft->text.size ? text : mw_arena_copy(draft->arena, text));
}
