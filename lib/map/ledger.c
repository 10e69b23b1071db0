/* The ledger. */
#include "map/ledger.h"

#include <stdlib.h>

#include "core/buffer.h"

struct mw_ledger_slot {
    uint64_t key; /* 0 is free */
    size_t row;
};

/* In the order of the places' names. Tags are printable, so no key is 0. */
static uint64_t key_of(mw_place place)
{
    const unsigned char bytes[] = {(unsigned char)place.tag[0], (unsigned char)place.tag[1],
                                   (unsigned char)place.tag[2], (unsigned char)place.subfield,
                                   (unsigned char)place.element};
    uint64_t key = 1;
    for (size_t i = 0; i < sizeof bytes; i++)
        key = key << 8 | bytes[i];
    return key;
}

static struct mw_ledger_slot *slot_for(const mw_ledger *ledger, uint64_t key)
{
    size_t mask = 4 * ledger->row_capacity - 1;
    size_t at = (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> 40) & mask;
    while (ledger->index[at].key != key && ledger->index[at].key)
        at = (at + 1) & mask;
    return &ledger->index[at];
}

static void fill_index(mw_ledger *ledger)
{
    memset(ledger->index, 0, 4 * ledger->row_capacity * sizeof *ledger->index);
    for (size_t i = 0; i < ledger->row_count; i++) {
        uint64_t key = key_of(ledger->rows[i].place);
        *slot_for(ledger, key) = (struct mw_ledger_slot){key, i};
    }
}

static mw_ledger_row *add_row(mw_ledger *ledger, mw_place place)
{
    if (ledger->row_count == ledger->row_capacity) {
        size_t capacity = ledger->row_capacity;
        if (!MW_RESERVE(ledger->rows, capacity, ledger->row_count + 1))
            return NULL;
        struct mw_ledger_slot *index = malloc(4 * capacity * sizeof *index);
        if (!index)
            return NULL;
        free(ledger->index);
        ledger->index = index;
        ledger->row_capacity = capacity;
        fill_index(ledger);
    }
    place.field = 0;
    *slot_for(ledger, key_of(place)) = (struct mw_ledger_slot){key_of(place), ledger->row_count};
    ledger->rows[ledger->row_count] = (mw_ledger_row){.place = place};
    return &ledger->rows[ledger->row_count++];
}

mw_ledger_row *mw_ledger_row_of(mw_ledger *ledger, mw_place place)
{
    const struct mw_ledger_slot *slot = ledger->index ? slot_for(ledger, key_of(place)) : NULL;
    return slot && slot->key ? &ledger->rows[slot->row] : add_row(ledger, place);
}

bool mw_ledger_add_reason(mw_ledger *ledger, mw_text reason, uint64_t count)
{
    size_t i = 0;
    while (i < ledger->reason_count && ledger->reasons[i].text.data != reason.data &&
           !mw_text_equal(ledger->reasons[i].text, reason))
        i++;
    if (i == ledger->reason_count) {
        if (!MW_RESERVE(ledger->reasons, ledger->reason_capacity, i + 1))
            return false;
        ledger->reasons[ledger->reason_count++] = (mw_ledger_reason){reason, 0};
    }
    ledger->reasons[i].count += count;
    return true;
}

bool mw_ledger_merge(mw_ledger *ledger, const mw_ledger *other)
{
    for (size_t i = 0; i < other->row_count; i++) {
        mw_ledger_row *row = mw_ledger_row_of(ledger, other->rows[i].place);
        if (!row)
            return false;
        for (size_t fate = 0; fate < MW_FATE_COUNT; fate++)
            row->counts[fate] += other->rows[i].counts[fate];
    }
    for (size_t i = 0; i < other->reason_count; i++)
        if (!mw_ledger_add_reason(ledger, other->reasons[i].text, other->reasons[i].count))
            return false;
    return true;
}

static int compare_rows(const void *left, const void *right)
{
    uint64_t a = key_of(((const mw_ledger_row *)left)->place);
    uint64_t b = key_of(((const mw_ledger_row *)right)->place);
    return (a > b) - (a < b);
}

static int compare_reasons(const void *left, const void *right)
{
    return mw_text_compare(((const mw_ledger_reason *)left)->text,
                           ((const mw_ledger_reason *)right)->text);
}

void mw_ledger_sort(mw_ledger *ledger)
{
    if (ledger->row_count) {
        qsort(ledger->rows, ledger->row_count, sizeof *ledger->rows, compare_rows);
        fill_index(ledger);
    }
    if (ledger->reason_count)
        qsort(ledger->reasons, ledger->reason_count, sizeof *ledger->reasons, compare_reasons);
}

void mw_ledger_free(mw_ledger *ledger)
{
    free(ledger->rows);
    free(ledger->index);
    free(ledger->reasons);
    *ledger = (mw_ledger){0};
}
