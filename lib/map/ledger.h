/* The ledger: what became of the values of each subfield and element, over a run. */
#ifndef MW_MAP_LEDGER_H
#define MW_MAP_LEDGER_H

#include "core/hash_table.h"
#include "core/problem.h"

/* In rising order: a value that goes to several places counts as the best of them. */
typedef enum mw_fate {
    MW_FATE_UNMAPPED,
    MW_FATE_DROPPED,
    MW_FATE_KEPT,
    MW_FATE_MAPPED,
    MW_FATE_COUNT
} mw_fate;

enum {
    MW_CHANGE_SAMPLES = 3 /* for each place */
};

/* The starts of a changed value's texts, or their later parts if it is cut. */
typedef struct mw_change_sample {
    char id[128];
    char before[320];
    char after[320];
    bool is_cut;
} mw_change_sample;

typedef struct mw_ledger_row {
    mw_place place;
    uint64_t counts[MW_FATE_COUNT]; /* their sum is the number read */
    uint64_t changed;               /* of those written: a rule gave them other text first */
    uint64_t elsewhere;             /* of those dropped: another target of the run wrote them */
    mw_change_sample *samples;
    size_t sample_count;
} mw_ledger_row;

typedef struct mw_ledger_reason {
    mw_text text; /* a drop rule's, which belongs to the target */
    uint64_t count;
    uint64_t elsewhere;
} mw_ledger_reason;

/* A profile's tidy that left nothing of some values, and gave no reason. */
typedef struct mw_emptied {
    const struct mw_rule *tidy;
    uint64_t count;
} mw_emptied;

/* A place as a number, in the order of the places' names. Tags are printable, so no key is 0. */
typedef uint64_t mw_ledger_key;

static inline mw_ledger_key mw_ledger_key_of(const char tag[3], char subfield, char element)
{
    const unsigned char *t = (const unsigned char *)tag;
    return (uint64_t)t[0] << 32 | (uint64_t)t[1] << 24 | (uint64_t)t[2] << 16 |
           (uint64_t)(unsigned char)subfield << 8 | (unsigned char)element;
}

/* Starts zeroed. */
typedef struct mw_ledger {
    mw_ledger_row *rows;
    size_t row_count;
    size_t row_capacity;
    mw_hash_table index; /* the rows' numbers */
    mw_ledger_reason *reasons;
    size_t reason_count;
    size_t reason_capacity;
    mw_emptied *emptied;
    size_t emptied_count;
    size_t emptied_capacity;
} mw_ledger;

/* The row of a place, added if it is new. NULL means out of memory. */
MW_MUST_USE mw_ledger_row *mw_ledger_row_of(mw_ledger *ledger, mw_ledger_key key);

MW_MUST_USE bool mw_ledger_add_reason(mw_ledger *ledger, mw_ledger_reason reason);
MW_MUST_USE bool mw_ledger_add_emptied(mw_ledger *ledger, mw_emptied emptied);

/* Keeps a copy, unless the row has enough. */
MW_MUST_USE bool mw_ledger_add_sample(mw_ledger_row *row, const mw_change_sample *sample);

/* Adds the counts, and not the samples. */
void mw_ledger_row_add(mw_ledger_row *sum, const mw_ledger_row *row);

/* Adds one batch's ledger to the run's. False means out of memory. */
MW_MUST_USE bool mw_ledger_merge(mw_ledger *ledger, const mw_ledger *other);

/* Puts the rows and the reasons in the order of their names, for a report. */
void mw_ledger_sort(mw_ledger *ledger);
void mw_ledger_free(mw_ledger *ledger);

#endif
