/* Reads the places that --ignore names. */
#include "command/diff/ignored_places.h"

#include "carrier/common/ascii.h"
#include "core/tag.h"

enum {
    TAG_SIZE = 3,
    POSITION_LIMIT = 9999
};

static bool is_tag(mw_text name)
{
    for (size_t i = 0; i < name.size; i++)
        if (!mw_is_digit(name.data[i]) && !mw_is_letter(name.data[i]))
            return false;
    return name.size == TAG_SIZE;
}

/* "05" or "00-05". */
static bool read_positions(mw_text text, mw_ignored_place *place)
{
    size_t dash = mw_find_byte(text, 0, '-');
    uint64_t first, last;
    if (!mw_text_number(mw_text_head(text, dash), &first) ||
        !mw_text_number(dash < text.size ? mw_text_after(text, dash + 1) : text, &last))
        return false;
    place->start = (size_t)first;
    place->end = (size_t)last + 1;
    return first <= last && last <= POSITION_LIMIT;
}

static bool read_place(mw_text text, mw_ignored_place *place)
{
    *place = (mw_ignored_place){.name = mw_text_head(text, TAG_SIZE)};
    mw_text rest = mw_text_after(text, place->name.size);
    if (!is_tag(place->name))
        return false;
    if (rest.size >= 2 && rest.data[0] == '$' && mw_is_graphic(rest.data[1])) {
        place->subfield = rest.data[1];
        rest = mw_text_after(rest, 2);
    }
    if (mw_text_is(place->name, "LDR") && place->subfield)
        return false;
    /* Positions count in a subfield or a control field, so "100/00-07" would match nothing. */
    bool needs_subfield = mw_is_data_tag(place->name.data) && !place->subfield;
    return !rest.size || (rest.data[0] == '/' && !needs_subfield &&
                          read_positions(mw_text_after(rest, 1), place));
}

static bool is_column(mw_text name, const mw_text *columns, size_t column_count)
{
    for (size_t i = 0; i < column_count; i++)
        if (mw_text_equal(name, columns[i]))
            return true;
    return false;
}

mw_status mw_ignored_places_add(mw_ignored_places *places, const char *list, const mw_text *columns,
                                size_t column_count, mw_error *error)
{
    while (*(list += strspn(list, ", "))) {
        mw_text text = {list, strcspn(list, ", ")};
        mw_ignored_place place = {.name = text};
        list += text.size;
        if (column_count && !is_column(text, columns, column_count))
            return mw_fail(error, MW_BAD_OPTION, "--ignore: the target has no column \"%.*s\"",
                           MW_SHOW(text));
        if (!column_count && !read_place(text, &place))
            return mw_fail(error, MW_BAD_OPTION,
                           "--ignore takes places such as 005, 9XX, 801$c, 008/00-05 or "
                           "100$a/00-07, not \"%.*s\"",
                           MW_SHOW(text));
        if (!MW_RESERVE(places->items, places->capacity, places->count + 1))
            return mw_fail_memory(error);
        places->items[places->count++] = place;
    }
    return MW_OK;
}

bool mw_ignored_place_names(const mw_ignored_place *place, mw_text field)
{
    if (field.size != place->name.size)
        return false;
    for (size_t i = 0; i < field.size; i++) {
        char wanted = place->name.data[i];
        if (wanted != field.data[i] && !((wanted | ' ') == 'x' && mw_is_digit(field.data[i])))
            return false;
    }
    return true;
}
