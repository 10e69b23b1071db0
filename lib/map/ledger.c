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

bool mw_ledger_add_reason(mw_ledger *ledger, mw_ledger_reason reason)
{
    size_t i = 0;
    while (i < ledger->reason_count && ledger->reasons[i].text.data != reason.text.data &&
           !mw_text_equal(ledger->reasons[i].text, reason.text))
        i++;
    if (i == ledger->reason_count) {
        if (!MW_RESERVE(ledger->reasons, ledger->reason_capacity, i + 1))
            return false;
        ledger->reasons[ledger->reason_count++] = (mw_ledger_reason){.text = reason.text};
    }
    ledger->reasons[i].count += reason.count;
    ledger->reasons[i].elsewhere += reason.elsewhere;
    return true;
}

bool mw_ledger_add_emptied(mw_ledger *ledger, mw_emptied emptied)
{
    for (size_t i = 0; i < ledger->emptied_count; i++)
        if (ledger->emptied[i].tidy == emptied.tidy) {
            ledger->emptied[i].count += emptied.count;
            return true;
        }
    if (!MW_RESERVE(ledger->emptied, ledger->emptied_capacity, ledger->emptied_count + 1))
        return false;
    ledger->emptied[ledger->emptied_count++] = emptied;
    return true;
}

bool mw_ledger_add_sample(mw_ledger_row *row, const mw_change_sample *sample)
{
    if (!row->samples && !(row->samples = calloc(MW_CHANGE_SAMPLES, sizeof *sample)))
        return false;
    if (row->sample_count < MW_CHANGE_SAMPLES)
        row->samples[row->sample_count++] = *sample;
    return true;
}

void mw_ledger_row_add(mw_ledger_row *sum, const mw_ledger_row *row)
{
    for (size_t fate = 0; fate < MW_FATE_COUNT; fate++)
        sum->counts[fate] += row->counts[fate];
    sum->changed += row->changed;
    sum->elsewhere += row->elsewhere;
}

bool mw_ledger_merge(mw_ledger *ledger, const mw_ledger *other)
{
    for (size_t i = 0; i < other->row_count; i++) {
        mw_ledger_row *row = mw_ledger_row_of(ledger, key_of(other->rows[i].place));
        if (!row)
            return false;
        mw_ledger_row_add(row, &other->rows[i]);
        for (size_t k = 0; k < other->rows[i].sample_count; k++)
            if (!mw_ledger_add_sample(row, &other->rows[i].samples[k]))
                return false;
    }
    for (size_t i = 0; i < other->emptied_count; i++)
        if (!mw_ledger_add_emptied(ledger, other->emptied[i]))
            return false;
    for (size_t i = 0; i < other->reason_count; i++)
        if (!mw_ledger_add_reason(ledger, other->reasons[i]))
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
    for (size_t i = 0; i < ledger->row_count; i++)
        free(ledger->rows[i].samples);
    free(ledger->rows);
    free(ledger->emptied);
    mw_hash_free(&ledger->index);
    free(ledger->reasons);
    *ledger = (mw_ledger){0};
}
