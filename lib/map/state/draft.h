/* The records that a table writes for one source record, while they are being written. */
#ifndef MW_MAP_STATE_DRAFT_H
#define MW_MAP_STATE_DRAFT_H

#include "table/compile/table.h"

enum {
    MW_DRAFT_SUBFIELD_LIMIT = 1 << 23 /* one of the capacities that an array grows through */
};

/* A field that is being written. Its subfields are the draft's last ones. */
typedef struct mw_open_field {
    char tag[4];
    char indicators[2];
    size_t first;
    mw_text data;               /* if it has any, it is a control field */
    struct mw_open_field *host; /* the link that it is embedded in */
} mw_open_field;

/* Starts zeroed. All the records share the arrays of `all`, one span after another. */
typedef struct mw_draft {
    mw_record all; /* its leader is that of the record being written */
    size_t first_field;
    size_t first_subfield;
    mw_open_field *field;
    char embed_code; /* while embedding: the subfield that opens a field */

    mw_record *records; /* once finished, views into `all` */
    size_t record_count;
    size_t record_capacity;
    uint64_t text_size;   /* of their values, which are only slices until they are written */
    bool has_long_record; /* one that the table would spread, for ISO 2709 only */
    bool failed;          /* out of memory */
} mw_draft;

void mw_draft_clear(mw_draft *draft);
void mw_draft_free(mw_draft *draft);

void mw_draft_begin_record(mw_draft *draft, const mw_table *table);

/*
 * Sorts the record's fields. If they are too many for ISO 2709, a table that numbers the parts has
 * them spread over several records at once, so that every carrier has the same identifiers.
 */
void mw_draft_end_record(mw_draft *draft, const mw_table *table, mw_arena *arena);

/* Copies the records of a finished draft, spreading those that `has_long_record` speaks of. */
void mw_draft_spread(mw_draft *parts, const mw_draft *whole, const mw_table *table,
                     mw_arena *arena);

/* Its two halves, for a record whose order is the source's. */
void mw_draft_sort_fields(mw_draft *draft, const mw_table *table, mw_arena *arena);
void mw_draft_end_unsorted_record(mw_draft *draft, bool has_leader);

/* Makes `records` ready to read. */
void mw_draft_finish(mw_draft *draft, const mw_format *format);

/* The slow half of mw_draft_close_field: for a field that is embedded or has no subfields. */
void mw_draft_close_unusual_field(mw_draft *draft, const mw_open_field *open, mw_arena *arena);

void mw_draft_add_control(mw_draft *draft, const char tag[3], mw_text data);

static inline void mw_draft_add_subfield(mw_draft *draft, char code, mw_text value)
{
    mw_record *all = &draft->all;
    if (all->subfield_count < all->subfield_capacity ||
        (all->subfield_count < MW_DRAFT_SUBFIELD_LIMIT &&
         MW_RESERVE(all->subfields, all->subfield_capacity, all->subfield_count + 1)))
        all->subfields[all->subfield_count++] = (mw_subfield){value, code};
    else
        draft->failed = true;
}

static inline void mw_draft_open_field(mw_draft *draft, mw_open_field *field)
{
    field->host = draft->field;
    draft->field = field;
    if (MW_SELDOM(field->host))
        mw_draft_add_subfield(draft, draft->embed_code, MW_NO_TEXT);
    field->first = draft->all.subfield_count;
}

/* A field that has nothing in it is left out. */
static inline void mw_draft_close_field(mw_draft *draft, const mw_open_field *open, mw_arena *arena)
{
    mw_record *all = &draft->all;
    size_t count = all->subfield_count - open->first;
    draft->field = open->host;
    if (MW_SELDOM(!count || open->host)) {
        mw_draft_close_unusual_field(draft, open, arena);
        return;
    }
    if (!MW_RESERVE(all->fields, all->field_capacity, all->field_count + 1)) {
        draft->failed = true;
        return;
    }
    mw_field *field = &all->fields[all->field_count++];
    *field = (mw_field){.first = (uint32_t)(open->first - draft->first_subfield),
                        .count = (uint32_t)count};
    memcpy(field->tag, open->tag, sizeof field->tag);
    memcpy(field->indicators, open->indicators, sizeof field->indicators);
}

#endif
