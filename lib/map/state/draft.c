/* The records that a table writes, while they are being written. */
#include "map/state/draft.h"

#include <stdlib.h>

enum {
    /* ISO 2709 allows 99,999 bytes. The rest is spare, for a charset that needs more than UTF-8. */
    LONGEST_RECORD = 97000,
    LONGEST_FIELD = 9999,
    DIRECTORY_ENTRY = 12
};

void mw_draft_clear(mw_draft *draft)
{
    draft->all.field_count = draft->all.subfield_count = draft->record_count = 0;
    draft->text_size = 0;
    draft->field = NULL;
    draft->embed_code = '\0';
    draft->failed = draft->has_long_record = false;
}

void mw_draft_free(mw_draft *draft)
{
    mw_record_free(&draft->all);
    free(draft->records);
    *draft = (mw_draft){0};
}

void mw_draft_add_control(mw_draft *draft, const char tag[3], mw_text data)
{
    if (mw_record_add_control(&draft->all, tag, data))
        draft->all.fields[draft->all.field_count - 1].first = 0;
    else
        draft->failed = true;
}

/* Fills in the subfield that opens an embedded field: its tag, then its indicators or its data. */
static void close_embedded(mw_draft *draft, const mw_open_field *field, mw_arena *arena)
{
    mw_text rest = field->data.size ? field->data : (mw_text){field->indicators, 2};
    draft->all.subfields[field->first - 1].value =
        mw_arena_format(arena, "%s%.*s", field->tag, MW_SHOW(rest));
}

void mw_draft_close_unusual_field(mw_draft *draft, const mw_open_field *open, mw_arena *arena)
{
    if (draft->failed)
        return;
    if (draft->all.subfield_count == open->first && !open->data.size)
        draft->all.subfield_count -= open->host != NULL;
    else if (open->host)
        close_embedded(draft, open, arena);
    else
        mw_draft_add_control(draft, open->tag, open->data);
}

void mw_draft_begin_record(mw_draft *draft, const mw_table *table)
{
    mw_record *all = &draft->all;
    draft->first_field = all->field_count;
    draft->first_subfield = all->subfield_count;
    mw_record_clear(all);
    for (size_t i = 0; table->to_format && i < MW_LEADER_SIZE; i++)
        if (table->to_format->leader[i])
            all->leader[i] = table->to_format->leader[i];
    all->field_count = draft->first_field;
    all->subfield_count = draft->first_subfield;
    for (size_t i = 0; i < table->column_count; i++)
        mw_draft_add_control(draft, "col", MW_NO_TEXT);
}

/* A record, of which only the counts are known until the arrays have stopped moving. */
static void add_record(mw_draft *draft, bool has_leader)
{
    if (!MW_RESERVE(draft->records, draft->record_capacity, draft->record_count + 1)) {
        draft->failed = true;
        return;
    }
    mw_record *record = &draft->records[draft->record_count++];
    *record = (mw_record){.has_leader = has_leader,
                          .field_count = draft->all.field_count - draft->first_field,
                          .subfield_count = draft->all.subfield_count - draft->first_subfield};
    memcpy(record->leader, draft->all.leader, MW_LEADER_SIZE);
}

static inline unsigned sort_key(const mw_table *table, const mw_field *field)
{
    unsigned number = mw_field_number(field);
    return mw_tag_set_has(&table->unsorted, number) ? number / 100 * 100 : number;
}

enum {
    FEW_FIELDS = 64
};

/* Stable: by insertion, since fields come nearly in order, and by merging where they are many. */
static void sort_fields(const mw_table *table, mw_field *fields, size_t count, mw_arena *arena)
{
    if (count <= FEW_FIELDS) {
        unsigned keys[FEW_FIELDS];
        for (size_t i = 0, at; i < count; i++) {
            mw_field field = fields[i];
            unsigned key = sort_key(table, &field);
            for (at = i; at && keys[at - 1] > key; at--) {
                keys[at] = keys[at - 1];
                fields[at] = fields[at - 1];
            }
            keys[at] = key;
            fields[at] = field;
        }
        return;
    }
    size_t half = count / 2;
    sort_fields(table, fields, half, arena);
    sort_fields(table, fields + half, count - half, arena);
    mw_arena_checkpoint checkpoint = mw_arena_here(arena);
    mw_field *left = mw_arena_alloc(arena, half * sizeof *left);
    if (left)
        memcpy(left, fields, half * sizeof *left);
    for (size_t i = 0, k = half, to = 0; left && i < half; to++) {
        bool is_right = k < count && sort_key(table, &fields[k]) < sort_key(table, &left[i]);
        fields[to] = is_right ? fields[k++] : left[i++];
    }
    mw_arena_rewind(arena, checkpoint);
}

/* The bytes of text in the record being written. */
static uint64_t text_size(const mw_draft *draft)
{
    const mw_record *all = &draft->all;
    uint64_t size = 0;
    for (size_t i = draft->first_field; i < all->field_count; i++)
        size += all->fields[i].data.size;
    for (size_t i = draft->first_subfield; i < all->subfield_count; i++)
        size += all->subfields[i].value.size;
    return size;
}

void mw_draft_sort_fields(mw_draft *draft, const mw_table *table, mw_arena *arena)
{
    size_t count = draft->all.field_count - draft->first_field;
    bool is_all_unsorted = mw_tag_set_has(&table->unsorted, MW_OTHER_TAG);
    if (count && !table->column_count && !is_all_unsorted)
        sort_fields(table, draft->all.fields + draft->first_field, count, arena);
}

void mw_draft_end_unsorted_record(mw_draft *draft, bool has_leader)
{
    draft->text_size += text_size(draft);
    add_record(draft, has_leader);
}

static void end_whole_record(mw_draft *draft, const mw_table *table, uint64_t size, mw_arena *arena)
{
    draft->text_size += size;
    mw_draft_sort_fields(draft, table, arena);
    add_record(draft, true);
}

/* What the field takes in ISO 2709. */
static size_t field_size(const mw_field *field, const mw_subfield *subfields)
{
    size_t size = DIRECTORY_ENTRY + 1 + (field->is_control ? field->data.size : 2);
    for (size_t i = 0; i < field->count; i++)
        size += 2 + subfields[field->first + i].value.size;
    return size;
}

static void copy_field(mw_draft *draft, const mw_field *field, const mw_subfield *subfields,
                       mw_arena *arena)
{
    mw_open_field open = {.data = field->data};
    memcpy(open.tag, field->tag, sizeof open.tag);
    memcpy(open.indicators, field->indicators, sizeof open.indicators);
    mw_draft_open_field(draft, &open);
    for (size_t i = 0; i < field->count; i++)
        mw_draft_add_subfield(draft, subfields[field->first + i].code,
                              subfields[field->first + i].value);
    mw_draft_close_field(draft, &open, arena);
}

/* A record that has been taken back out of the draft, with its fields in two kinds. */
typedef struct oversized {
    mw_field *common; /* those that every part repeats */
    size_t common_count;
    mw_field *spread;
    size_t spread_count;
    mw_subfield *subfields;
} oversized;

static bool take_back(mw_draft *draft, const mw_table *table, oversized *whole, mw_arena *arena)
{
    mw_record *all = &draft->all;
    size_t fields = all->field_count - draft->first_field;
    size_t subfields = all->subfield_count - draft->first_subfield;
    *whole = (oversized){.common = MW_NEW(arena, mw_field, fields),
                         .spread = MW_NEW(arena, mw_field, fields),
                         .subfields = MW_NEW(arena, mw_subfield, subfields + 1)};
    if (!whole->common || !whole->spread || !whole->subfields)
        return false;
    for (size_t i = 0; i < subfields; i++)
        whole->subfields[i] = all->subfields[draft->first_subfield + i];
    for (size_t i = 0; i < fields; i++) {
        const mw_field *field = &all->fields[draft->first_field + i];
        if (mw_tag_set_has(table->spread->tags, mw_field_number(field)))
            whole->spread[whole->spread_count++] = *field;
        else
            whole->common[whole->common_count++] = *field;
    }
    all->field_count = draft->first_field;
    all->subfield_count = draft->first_subfield;
    return true;
}

static void spread_record(mw_draft *draft, const mw_table *table, size_t space, mw_arena *arena)
{
    oversized whole;
    if (!take_back(draft, table, &whole, arena))
        return;
    for (size_t next = 0, part = 1; next < whole.spread_count; part++) {
        draft->first_field = draft->all.field_count;
        draft->first_subfield = draft->all.subfield_count;
        for (size_t i = 0; i < whole.common_count; i++) {
            mw_field field = whole.common[i];
            if (part > 1 && strcmp(field.tag, table->spread->to.tag) == 0)
                field.data = mw_arena_format(arena, "%.*s.%zu", MW_SHOW(field.data), part);
            copy_field(draft, &field, whole.subfields, arena);
        }
        for (size_t used = 0; next < whole.spread_count; next++) {
            size_t size = field_size(&whole.spread[next], whole.subfields);
            if (used && used + size > space)
                break;
            copy_field(draft, &whole.spread[next], whole.subfields, arena);
            used += size;
        }
        end_whole_record(draft, table, text_size(draft), arena);
    }
}

static void end_long_record(mw_draft *draft, const mw_table *table, mw_arena *arena)
{
    const mw_record *all = &draft->all;
    size_t sizes[2] = {MW_LEADER_SIZE + 2, 0}; /* of what is repeated, and of what is spread */
    for (size_t i = draft->first_field; i < all->field_count; i++) {
        const mw_field *field = &all->fields[i];
        sizes[mw_tag_set_has(table->spread->tags, mw_field_number(field))] +=
            field_size(field, field->count ? all->subfields + draft->first_subfield : NULL);
    }
    /* Where what is repeated leaves no space, splitting cannot help, and the writer will say so. */
    if (sizes[0] + sizes[1] > LONGEST_RECORD && sizes[0] + LONGEST_FIELD < LONGEST_RECORD)
        spread_record(draft, table, LONGEST_RECORD - sizes[0], arena);
    else
        end_whole_record(draft, table, text_size(draft), arena);
}

void mw_draft_end_record(mw_draft *draft, const mw_table *table, mw_arena *arena)
{
    uint64_t size = text_size(draft);
    size_t pieces = draft->all.field_count - draft->first_field + draft->all.subfield_count -
                    draft->first_subfield;
    bool is_long = table->spread &&
                   MW_LEADER_SIZE + 2 + size + (DIRECTORY_ENTRY + 3) * pieces > LONGEST_RECORD;
    if (is_long && table->spread->to.tag[0]) {
        end_long_record(draft, table, arena);
        return;
    }
    draft->has_long_record |= is_long;
    end_whole_record(draft, table, size, arena);
}

void mw_draft_spread(mw_draft *parts, const mw_draft *whole, const mw_table *table, mw_arena *arena)
{
    mw_draft_clear(parts);
    for (size_t i = 0; i < whole->record_count && !parts->failed; i++) {
        const mw_record *record = &whole->records[i];
        mw_draft_begin_record(parts, table);
        memcpy(parts->all.leader, record->leader, MW_LEADER_SIZE);
        for (size_t k = 0; k < record->field_count; k++)
            copy_field(parts, &record->fields[k], record->subfields, arena);
        end_long_record(parts, table, arena);
    }
    mw_draft_finish(parts, table->to_format);
}

void mw_draft_finish(mw_draft *draft, const mw_format *format)
{
    size_t fields = 0, subfields = 0;
    for (size_t i = 0; i < draft->record_count; i++) {
        mw_record *record = &draft->records[i];
        record->format = format;
        record->fields = record->field_count ? draft->all.fields + fields : NULL;
        record->subfields = record->subfield_count ? draft->all.subfields + subfields : NULL;
        fields += record->field_count;
        subfields += record->subfield_count;
    }
}
