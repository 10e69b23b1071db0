/* Building text in an arena. */
#include "comarc/tokens.h"

void mw_wording_extend(mw_wording *wording, mw_text text)
{
    size_t size = wording->text.size + text.size;
    if (!wording->bytes || size > wording->capacity) {
        size_t capacity = 2 * size + 8;
        char *bytes = mw_arena_alloc(wording->arena, capacity);
        if (!bytes)
            return;
        mw_put_text(wording->bytes = bytes, wording->text);
        wording->capacity = capacity;
    }
    mw_put_text(wording->bytes + wording->text.size, text);
    wording->text = (mw_text){wording->bytes, size};
}

void mw_wording_join(mw_wording *wording, mw_text separator, mw_text text)
{
    if (wording->text.size && text.size)
        mw_wording_add(wording, separator);
    mw_wording_add(wording, text);
}

void mw_wording_add_number(mw_wording *wording, uint32_t number, size_t digits)
{
    char bytes[MW_MAX_DIGITS + 1];
    size_t start = sizeof bytes;
    do {
        bytes[--start] = (char)('0' + number % 10);
        number /= 10;
    } while (start && (number || sizeof bytes - start < digits));
    mw_text text = {bytes + start, sizeof bytes - start};
    mw_wording_add(wording, wording->text.size ? text : mw_arena_copy(wording->arena, text));
}
