/* The day book. */
#include "map/day_book.h"

#include <stdlib.h>

#include "map/route.h"
#include "table/naming.h"

enum {
    CODE_COUNT = 128
};

/* The subfields of a tag, or the elements of a subfield. The data of a control field has code 0. */
typedef struct mw_page {
    uint8_t units[MW_NOT_A_VALUE + 1][CODE_COUNT]; /* the counts' last bytes, close together */
    struct mw_page *elements[CODE_COUNT];
    uint64_t carries[MW_NOT_A_VALUE + 1][CODE_COUNT];
} page;

static void free_page(page *own)
{
    for (size_t code = 0; own && code < CODE_COUNT; code++)
        free(own->elements[code]);
    free(own);
}

void mw_day_book_free(mw_day_book *book)
{
    for (size_t number = 0; number < MW_COUNT(book->pages); number++)
        free_page(book->pages[number]);
    mw_ledger_free(&book->rest);
}

static bool post_line(const page *own, size_t code, mw_ledger_key key, mw_ledger *ledger)
{
    for (int state = MW_UNTOUCHED; state < MW_NOT_A_VALUE; state++) {
        uint64_t count = own->carries[state][code] << 8 | own->units[state][code];
        if (!count)
            continue;
        mw_ledger_row *row = mw_ledger_row_of(ledger, key);
        if (!row)
            return false;
        row->counts[mw_fate_of((mw_state)state)] += count;
    }
    return true;
}

static bool post_page(const page *own, const char tag[3], mw_ledger *ledger)
{
    for (size_t code = 0; own && code < CODE_COUNT; code++) {
        if (!post_line(own, code, mw_ledger_key_of(tag, (char)code, '\0'), ledger))
            return false;
        for (size_t element = 0; own->elements[code] && element < CODE_COUNT; element++)
            if (!post_line(own->elements[code], element,
                           mw_ledger_key_of(tag, (char)code, (char)element), ledger))
                return false;
    }
    return true;
}

bool mw_day_book_post(const mw_day_book *book, mw_ledger *ledger)
{
    for (size_t number = 0; number < MW_COUNT(book->pages); number++) {
        const char tag[] = {(char)('0' + number / 100), (char)('0' + number / 10 % 10),
                            (char)('0' + number % 10)};
        if (!post_page(book->pages[number], tag, ledger))
            return false;
    }
    return mw_ledger_merge(ledger, &book->rest);
}

static inline page *open_page(page **place)
{
    return *place ? *place : (*place = calloc(1, sizeof(page)));
}

static inline void count_one(page *own, mw_state state, size_t code)
{
    if (MW_SELDOM(++own->units[state][code] == 0))
        own->carries[state][code]++;
}

/* Gives whether any of them has elements. */
static inline bool count_values(page *own, const mw_tree *tree, size_t first, size_t count)
{
    const mw_state *states = tree->states + first;
    const unsigned char *codes = (const unsigned char *)tree->codes + first;
    bool has_elements = false;
    for (size_t i = 0; i < count; i++) {
        has_elements |= states[i] == MW_NOT_A_VALUE;
        count_one(own, states[i], codes[i] % CODE_COUNT);
    }
    return has_elements;
}

MW_OUT_OF_LINE static bool count_elements(page *own, const mw_tree *tree, const mw_value *field)
{
    size_t first = (size_t)(field->children - tree->values);
    for (size_t origin = first; origin < first + field->count; origin++) {
        if (tree->states[origin] != MW_NOT_A_VALUE)
            continue;
        const mw_value *subfield = &tree->values[origin];
        page *below = open_page(&own->elements[(unsigned char)subfield->code % CODE_COUNT]);
        if (!below)
            return false;
        count_values(below, tree, (size_t)(subfield->children - tree->values), subfield->count);
    }
    return true;
}

/* For a tag that has no page. */
MW_OUT_OF_LINE static bool count_in_rows(mw_ledger *ledger, const mw_tree *tree,
                                         const mw_value *value)
{
    for (size_t i = 0; i < value->count; i++)
        if (!count_in_rows(ledger, tree, &value->children[i]))
            return false;
    if (tree->states[value->origin] == MW_NOT_A_VALUE)
        return true;
    mw_place place = mw_tree_place(tree, value->origin);
    mw_ledger_row *row =
        mw_ledger_row_of(ledger, mw_ledger_key_of(place.tag, place.subfield, place.element));
    if (row)
        row->counts[mw_fate_of(tree->states[value->origin])]++;
    return row != NULL;
}

static inline bool count_field(mw_day_book *book, const mw_tree *tree, const mw_value *field)
{
    unsigned number = field->number == MW_HIDDEN_TAG ? mw_tag_number(field->tag) : field->number;
    if (number == MW_OTHER_TAG)
        return count_in_rows(&book->rest, tree, field);
    page *own = open_page(&book->pages[number]);
    if (!own)
        return false;
    if (!field->count) {
        count_one(own, tree->states[field->origin], 0);
        return true;
    }
    return !count_values(own, tree, (size_t)(field->children - tree->values), field->count) ||
           count_elements(own, tree, field);
}

/* Values that one rule dropped mostly follow one another. */
static bool count_reasons(mw_ledger *ledger, const mw_tree *tree, bool is_all_accounted)
{
    const mw_rule *dropper = NULL;
    uint64_t count = 0;
    const mw_state *end = tree->states + tree->count;
    for (const mw_state *at = memchr(tree->states, MW_DROPPED, tree->count); at && at < end; at++) {
        size_t origin = (size_t)(at - tree->states);
        if (*at != MW_DROPPED ||
            !(is_all_accounted || mw_tree_field_of(tree, (mw_lineage)origin)->is_accounted))
            continue;
        if (count && tree->dropped_by[origin] != dropper) {
            if (!mw_ledger_add_reason(ledger, mw_drop_reason(dropper), count))
                return false;
            count = 0;
        }
        dropper = tree->dropped_by[origin];
        count++;
    }
    return !count || mw_ledger_add_reason(ledger, mw_drop_reason(dropper), count);
}

bool mw_day_book_enter(mw_day_book *book, const mw_tree *tree)
{
    mw_list fields = mw_tree_fields(tree);
    bool is_all_accounted = true;
    for (const mw_value *field = fields.items; fields.count; fields.count--, field++)
        if (!field->is_accounted)
            is_all_accounted = false;
        else if (!count_field(book, tree, field))
            return false;
    return count_reasons(&book->rest, tree, is_all_accounted);
}
