/* Counts the fates of values by their place, and the reasons for which they were dropped. */
#include "map/ledger.h"

#include <stdlib.h>

#include "core/buffer.h"

static mw_ledger_key key_of(mw_place place)
{
    return mw_ledger_key_of(place.tag, place.subfield, place.element);
}

mw_ledger_row *mw_ledger_row_of(mw_ledger *ledger, mw_ledger_key key)
{
    mw_hash_entry *entry = mw_hash_find(&ledger->index, mw_number_key(key));
    if (entry)
        return &ledger->rows[entry->number];
    if (!MW_RESERVE(ledger->rows, ledger->row_capacity, ledger->row_count + 1) ||
        !(entry = mw_hash_add(&ledger->index, mw_number_key(key))))
        return NULL;
    const char tag[] = {(char)(key >> 32), (char)(key >> 24), (char)(key >> 16)};
    mw_ledger_row *row = &ledger->rows[ledger->row_count++];
    *row = (mw_ledger_row){.place = mw_place_of(tag, (char)(key >> 8), 0)};
    row->place.element = (char)key;
    entry->number = ledger->row_count - 1;
    return row;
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
        mw_ledger_row *row = mw_ledger_row_of(ledger, key_of(other->rows[i].place));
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
        for (size_t i = 0; i < ledger->row_count; i++) {
            mw_hash_key key = mw_number_key(key_of(ledger->rows[i].place));
            mw_hash_find(&ledger->index, key)->number = i;
        }
    }
    if (ledger->reason_count)
        qsort(ledger->reasons, ledger->reason_count, sizeof *ledger->reasons, compare_reasons);
}

void mw_ledger_free(mw_ledger *ledger)
{
    free(ledger->rows);
    mw_hash_free(&ledger->index);
    free(ledger->reasons);
    *ledger = (mw_ledger){0};
}
