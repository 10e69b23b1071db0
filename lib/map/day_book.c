/* The day book. */
#include "map/day_book.h"

#include <stdlib.h>

#include "map/route.h"
#include "table/naming.h"

enum {
    CODE_COUNT = 128
};

/* One byte of every counter on a page. */
typedef uint8_t plane[MW_NOT_A_VALUE + 1][CODE_COUNT];

/* The subfields of a tag, or the elements of a subfield. The data of a control field has code 0. */
typedef struct mw_page {
    struct mw_page *elements[CODE_COUNT];
    plane planes[sizeof(uint64_t)]; /* the lowest first, which is nearly all that is touched */
} page;

/* Values that were dropped for a reason; or, with a key, one that has no page. */
typedef struct mw_remark {
    mw_ledger_key key;
    mw_fate fate;
    const mw_rule *dropper;
    uint64_t count;
} remark;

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
    free(book->ticks);
    free(book->remarks);
}

static bool post_line(const mw_day_book *book, const page *own, size_t code, mw_ledger_key key,
                      mw_ledger *ledger)
{
    for (int state = MW_UNTOUCHED; state < MW_NOT_A_VALUE; state++) {
        uint64_t count = 0;
        for (size_t i = book->highest_plane + 1; i-- > 0;)
            count = count << 8 | own->planes[i][state][code];
        if (!count)
            continue;
        mw_ledger_row *row = mw_ledger_row_of(ledger, key);
        if (!row)
            return false;
        row->counts[mw_fate_of((mw_state)state)] += count;
    }
    return true;
}

static bool post_page(const mw_day_book *book, const page *own, const char tag[3],
                      mw_ledger *ledger)
{
    for (size_t code = 0; own && code < CODE_COUNT; code++) {
        if (!post_line(book, own, code, mw_ledger_key_of(tag, (char)code, '\0'), ledger))
            return false;
        for (size_t element = 0; own->elements[code] && element < CODE_COUNT; element++)
            if (!post_line(book, own->elements[code], element,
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
        if (!post_page(book, book->pages[number], tag, ledger))
            return false;
    }
    return mw_ledger_merge(ledger, &book->rest);
}

static inline page *open_page(page **place)
{
    return *place ? *place : (*place = calloc(1, sizeof(page)));
}

static inline bool add_remark(mw_day_book *book, remark added)
{
    if (!MW_RESERVE(book->remarks, book->remark_capacity, book->remark_count + 1))
        return false;
    book->remarks[book->remark_count++] = added;
    return true;
}

/* Gives whether any of them has elements. */
static inline bool tick_values(mw_day_book *book, page *own, const mw_tree *tree,
                               const mw_value *parent)
{
    const size_t first = parent->children->origin, count = parent->count;
    const mw_state *states = tree->states + first;
    const unsigned char *codes = (const unsigned char *)tree->codes + first;
    uint8_t **ticks = book->ticks + book->tick_count;
    book->tick_count += count;
    bool has_elements = false;
    for (size_t i = 0; i < count; i++) {
        has_elements |= states[i] == MW_NOT_A_VALUE;
        ticks[i] = &own->planes[0][states[i]][codes[i] % CODE_COUNT];
    }
    return has_elements;
}

MW_OUT_OF_LINE static bool tick_elements(mw_day_book *book, page *own, const mw_tree *tree,
                                         const mw_value *field)
{
    for (const mw_value *subfield = field->children, *end = subfield + field->count; subfield < end;
         subfield++) {
        if (!subfield->count)
            continue;
        page *below = open_page(&own->elements[(unsigned char)subfield->code % CODE_COUNT]);
        if (!below)
            return false;
        tick_values(book, below, tree, subfield);
    }
    return true;
}

/* For a tag that has no page. */
MW_OUT_OF_LINE static bool remark_on_values(mw_day_book *book, const mw_tree *tree,
                                            const mw_value *value)
{
    for (size_t i = 0; i < value->count; i++)
        if (!remark_on_values(book, tree, &value->children[i]))
            return false;
    mw_state state = tree->states[value->origin];
    if (state == MW_NOT_A_VALUE)
        return true;
    mw_place place = mw_tree_place(tree, value->origin);
    return add_remark(book, (remark){mw_ledger_key_of(place.tag, place.subfield, place.element),
                                     .fate = mw_fate_of(state)});
}

static inline bool enter_field(mw_day_book *book, const mw_tree *tree, const mw_value *field)
{
    unsigned number = field->number == MW_HIDDEN_TAG ? mw_tag_number(field->tag) : field->number;
    if (number == MW_OTHER_TAG)
        return remark_on_values(book, tree, field);
    page *own = open_page(&book->pages[number]);
    if (!own)
        return false;
    if (!field->count) {
        book->ticks[book->tick_count++] = own->planes[0][tree->states[field->origin]];
        return true;
    }
    return !tick_values(book, own, tree, field) || tick_elements(book, own, tree, field);
}

/* Values that one rule dropped mostly follow one another. */
static bool enter_reasons(mw_day_book *book, const mw_tree *tree, bool is_all_accounted)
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
            if (!add_remark(book, (remark){.dropper = dropper, .count = count}))
                return false;
            count = 0;
        }
        dropper = tree->dropped_by[origin];
        count++;
    }
    return !count || add_remark(book, (remark){.dropper = dropper, .count = count});
}

bool mw_day_book_enter(mw_day_book *book, const mw_tree *tree, mw_entry *entry)
{
    *entry = (mw_entry){.first_tick = book->tick_count, .first_remark = book->remark_count};
    if (!MW_RESERVE(book->ticks, book->tick_capacity, book->tick_count + tree->count))
        return false;
    mw_list fields = mw_tree_fields(tree);
    bool is_all_accounted = true;
    for (const mw_value *field = fields.items; fields.count; fields.count--, field++)
        if (!field->is_accounted)
            is_all_accounted = false;
        else if (!enter_field(book, tree, field))
            return false;
    if (!enter_reasons(book, tree, is_all_accounted))
        return false;
    entry->tick_end = book->tick_count;
    entry->remark_end = book->remark_count;
    return true;
}

static bool count_remark(mw_ledger *ledger, const remark *own)
{
    if (!own->key)
        return mw_ledger_add_reason(ledger, mw_drop_reason(own->dropper), own->count);
    mw_ledger_row *row = mw_ledger_row_of(ledger, own->key);
    if (row)
        row->counts[own->fate]++;
    return row != NULL;
}

MW_OUT_OF_LINE static void carry(mw_day_book *book, uint8_t *counter)
{
    size_t reached = 1;
    while (++counter[reached * sizeof(plane)] == 0)
        reached++;
    book->highest_plane = reached > book->highest_plane ? reached : book->highest_plane;
}

static bool count_entry(mw_day_book *book, mw_entry entry)
{
    uint8_t *const *ticks = book->ticks;
    for (size_t i = entry.first_tick; i < entry.tick_end; i++)
        if (MW_SELDOM(++*ticks[i] == 0))
            carry(book, ticks[i]);
    for (size_t i = entry.first_remark; i < entry.remark_end; i++)
        if (!count_remark(&book->rest, &book->remarks[i]))
            return false;
    return true;
}

bool mw_day_book_settle(mw_day_book *book, mw_entry entry, bool is_accepted)
{
    bool is_counted = !is_accepted || count_entry(book, entry);
    if (entry.tick_end == book->tick_count && entry.remark_end == book->remark_count)
        book->tick_count = book->remark_count = 0;
    return is_counted;
}
