/* What a comparison has come to: its counts, and the changes by field with some examples. */
#ifndef MW_COMMAND_DIFF_DIFFERENCES_H
#define MW_COMMAND_DIFF_DIFFERENCES_H

#include "command/diff/field_changes.h"
#include "core/hash_table.h"
#include "job/results.h"

enum {
    MW_LISTED_ID_LIMIT = 100
};

/* What became of a record, or of a field. */
typedef enum mw_difference {
    MW_SAME,
    MW_CHANGED,
    MW_ADDED,
    MW_REMOVED,
    MW_DIFFERENCE_COUNT
} mw_difference;

const char *mw_difference_name(mw_difference difference);

typedef struct mw_change_example {
    mw_text id;
    mw_field_change change;
} mw_change_example;

typedef struct mw_field_differences {
    mw_text name;
    uint64_t records;
    uint64_t counts[MW_DIFFERENCE_COUNT]; /* of fields */
    mw_change_example *examples;          /* the first few */
    size_t example_count;
} mw_field_differences;

/* Starts zeroed, but for the names of the sides. */
typedef struct mw_differences {
    const char *sides[MW_SIDE_COUNT]; /* such as the files' names */
    uint64_t counts[MW_DIFFERENCE_COUNT];
    mw_text first_ids[MW_DIFFERENCE_COUNT][MW_LISTED_ID_LIMIT]; /* of the added and the removed */
    mw_field_differences *fields;
    size_t field_count;
    size_t field_capacity;
    mw_hash_table field_numbers;
    size_t example_size;
    mw_arena arena;
} mw_differences;

/* Counts a record. False means out of memory. */
MW_MUST_USE bool mw_differences_add(mw_differences *all, mw_text id, mw_difference difference,
                                    mw_field_changes changes);

/* Puts the fields in order. Nothing can be added afterwards. */
void mw_differences_sort(mw_differences *all);
void mw_differences_free(mw_differences *all);

static inline uint64_t mw_differences_total(const mw_differences *all)
{
    return all->counts[MW_CHANGED] + all->counts[MW_ADDED] + all->counts[MW_REMOVED];
}

/* diff_text.c: a record that differs, as lines or as an item of JSON; and the whole. */
typedef void mw_difference_writer(mw_text id, mw_difference difference, mw_field_changes changes,
                                  mw_buffer *out);
mw_difference_writer mw_write_difference_lines, mw_write_difference_json;

typedef void mw_differences_writer(const mw_differences *all, const mw_results *results,
                                   mw_buffer *out);
mw_differences_writer mw_write_diff_summary;
mw_differences_writer mw_write_diff_json_members; /* without the opening brace */

/* diff_page.c */
mw_differences_writer mw_write_diff_page;

#endif
