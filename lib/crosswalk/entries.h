/* The entries of a crosswalk: each way in which a table's rules take a source place. */
#ifndef MW_CROSSWALK_ENTRIES_H
#define MW_CROSSWALK_ENTRIES_H

#include "crosswalk/flow.h"

/* An entry's section is its source's first tag, or one of these. */
enum {
    MW_SECTION_RECORD = -2,
    MW_SECTION_LEADER = -1,
    MW_SECTION_RANGES = MW_TAG_COUNT,
    MW_SECTION_SUPPLIED
};

/* The texts are in Markdown. */
typedef struct mw_crosswalk_entry {
    int section;
    mw_text place; /* plain, for the order */
    mw_text tags;  /* the section's heading, if it goes by tag */
    mw_text source;
    mw_text target;
    mw_text fate;
    const mw_note *notes;
    mw_location rule;
    size_t order;
} mw_crosswalk_entry;

typedef struct mw_entries {
    mw_crosswalk_entry *items;
    size_t count;
    size_t capacity;
    const mw_used_codes *code_lists;
} mw_entries;

/*
 * In the order of sections and places. The caller frees `items`; the rest is in the arena, whose
 * `failed` says if memory ran out. `is_chained` is for the second table of a chain.
 */
mw_entries mw_entries_of(const mw_table *table, bool is_chained, mw_arena *arena);

#endif
