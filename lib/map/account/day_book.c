/* The day book. */
#include "map/account/day_book.h"

#include <stdlib.h>

#include "map/route.h"
#include "table/syntax/naming.h"

/* Values that were dropped for a reason; or, with a key, one whose tag is no number. */
typedef struct mw_remark {
    mw_ledger_key key;
    mw_fate fate;
    const mw_rule *dropper;
    uint64_t count;
} remark;

void mw_day_book_free(mw_day_book *book)
{
    mw_ledger_free(&book->rest);
    free(book->ticks);
    free(book->remarks);
}

/* Entering */

static inline bool add_remark(mw_day_book *book, remark added)
{
    if (!MW_RESERVE(book->remarks, book->remark_capacity, book->remark_count + 1))
        return false;
    book->remarks[book->remark_count++] = added;
    return true;
}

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

static bool enter_other_tags(mw_day_book *book, const mw_tree *tree)
{
    const mw_tag_range *range = &tree->tag_ranges[MW_OTHER_TAG];
    for (size_t origin = range->first; range->serial == tree->serial && origin <= range->last;
         origin++) {
        const mw_value *field = &tree->values[origin];
        if (field->is_accounted && mw_tag_number(field->tag) == MW_OTHER_TAG &&
            !remark_on_values(book, tree, field))
            return false;
    }
    return true;
}

/* Values that one rule dropped mostly follow one another. */
static bool enter_reasons(mw_day_book *book, const mw_tree *tree)
{
    const mw_state *states = tree->states;
    const size_t end = tree->count;
    for (size_t origin = tree->first_accounted; origin < end;) {
        const mw_state *next = memchr(states + origin, MW_DROPPED, end - origin);
        if (!next)
            break;
        origin = (size_t)(next - states);
        remark run = {.dropper = tree->dropped_by[origin]};
        for (; origin < end; origin++) {
            if (states[origin] == MW_NOT_A_VALUE)
                continue;
            if (states[origin] != MW_DROPPED || tree->dropped_by[origin] != run.dropper)
                break;
            run.count += tree->lines[origin] >= MW_FIRST_ACCOUNTED_LINE;
        }
        if (run.count && !add_remark(book, run))
            return false;
    }
    return true;
}

bool mw_day_book_enter(mw_day_book *book, const mw_tree *tree, mw_day_entry *entry)
{
    *entry = (mw_day_entry){.first_tick = book->tick_count, .first_remark = book->remark_count};
    if (!MW_RESERVE(book->ticks, book->tick_capacity, book->tick_count + tree->count) ||
        !enter_reasons(book, tree) || !enter_other_tags(book, tree))
        return false;
    const mw_line *lines = tree->lines;
    const mw_state *states = tree->states;
    mw_tick *ticks = book->ticks;
    size_t count = book->tick_count;
    for (size_t origin = tree->first_accounted, end = tree->count; origin < end; origin++) {
        ticks[count] = lines[origin] | (mw_tick)states[origin] << MW_LINE_BITS;
        count += states[origin] != MW_NOT_A_VALUE;
    }
    entry->tick_end = book->tick_count = count;
    entry->remark_end = book->remark_count;
    return true;
}

/* Settling and posting */

MW_OUT_OF_LINE static bool post_slot(struct mw_tick_count slot, mw_ledger *ledger)
{
    mw_line line = slot.tick % (1 << MW_LINE_BITS);
    unsigned number = line / MW_FIRST_ACCOUNTED_LINE - 1;
    if (!slot.count || number >= MW_OTHER_TAG)
        return true;
    const char tag[] = {(char)('0' + number / 100), (char)('0' + number / 10 % 10),
                        (char)('0' + number % 10)};
    char outer = (char)(line / MW_LINE_CODES % MW_LINE_CODES), own = (char)(line % MW_LINE_CODES);
    mw_ledger_row *row = mw_ledger_row_of(ledger, outer ? mw_ledger_key_of(tag, outer, own)
                                                        : mw_ledger_key_of(tag, own, '\0'));
    if (row)
        row->counts[mw_fate_of((mw_state)(slot.tick >> MW_LINE_BITS))] += slot.count;
    return row != NULL;
}

/* The subfields of a tag have slots side by side, and so have the elements of a subfield. */
static inline bool count_tick(mw_day_book *book, mw_tick tick)
{
    uint32_t start = tick / MW_LINE_CODES * UINT32_C(0x9E3779B1) >> (32 - MW_DAY_BOOK_BITS);
    struct mw_tick_count *slot = &book->slots[(start + tick) % MW_COUNT(book->slots)];
    if (MW_SELDOM(slot->tick != tick || slot->count == UINT32_MAX)) {
        if (!post_slot(*slot, &book->rest))
            return false;
        *slot = (struct mw_tick_count){tick, 0};
    }
    slot->count++;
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

static bool count_entry(mw_day_book *book, mw_day_entry entry)
{
    const mw_tick *ticks = book->ticks;
    for (size_t i = entry.first_tick; i < entry.tick_end; i++)
        if (!count_tick(book, ticks[i]))
            return false;
    for (size_t i = entry.first_remark; i < entry.remark_end; i++)
        if (!count_remark(&book->rest, &book->remarks[i]))
            return false;
    return true;
}

bool mw_day_book_settle(mw_day_book *book, mw_day_entry entry, bool is_accepted)
{
    bool is_counted = !is_accepted || count_entry(book, entry);
    if (entry.tick_end == book->tick_count && entry.remark_end == book->remark_count)
        book->tick_count = book->remark_count = 0;
    return is_counted;
}

bool mw_day_book_post(const mw_day_book *book, mw_ledger *ledger)
{
    for (size_t i = 0; i < MW_COUNT(book->slots); i++)
        if (!post_slot(book->slots[i], ledger))
            return false;
    return mw_ledger_merge(ledger, &book->rest);
}
