/*
 * Pairs the equal fields of two records, and keeps the longest run of pairs that is in the same
 * order on both sides. All other fields are changes. The time is n log n in the number of fields.
 */
#include "command/diff/field_changes.h"

#include <stdlib.h>

#include "command/diff/comparable.h"
#include "core/hash_table.h"

typedef struct entry {
    mw_comparable_field field;
    mw_side side;
    size_t index;
    bool is_kept;
    struct entry *next_equal; /* of an old field */
    struct entry *partner;    /* of a new field */
    struct entry *before;     /* in the longest run that ends with a new field */
} entry;

typedef struct entries {
    entry *items;
    size_t count;
} entries;

static entries unpack(mw_text record, mw_side side, mw_arena *arena)
{
    size_t count = 0;
    for (mw_unpacker from = {record, false}; from.rest.size; count++)
        (void)mw_comparable_next(&from);
    entries all = {MW_NEW(arena, entry, count), 0};
    for (mw_unpacker from = {record, false}; all.items && all.count < count; all.count++)
        all.items[all.count] = (entry){mw_comparable_next(&from), side, .index = all.count};
    return all;
}

static bool is_leader(mw_text name)
{
    return mw_text_is(name, "LDR");
}

static bool has_leader(entries all)
{
    return all.count && is_leader(all.items->field.name);
}

static void drop_first(entries *all)
{
    *all = (entries){all->items + 1, all->count - 1};
}

static bool are_equal(const entry *a, const entry *b)
{
    return mw_text_equal(a->field.packed, b->field.packed);
}

/* Some carriers have no leader, so leaders count only where both records have one. */
static void drop_equal_ends(entries *old, entries *new)
{
    if (has_leader(*old) != has_leader(*new))
        drop_first(has_leader(*old) ? old : new);
    while (old->count && new->count && are_equal(old->items, new->items)) {
        drop_first(old);
        drop_first(new);
    }
    while (old->count && new->count &&
           are_equal(&old->items[old->count - 1], &new->items[new->count - 1]))
        old->count--, new->count--;
}

/* Of several equal fields, the first goes with the first. */
static void find_partners(entries old, entries new, mw_arena *arena)
{
    mw_hash_table unpaired = {.arena = arena};
    for (size_t i = old.count; i-- > 0;) {
        mw_hash_entry *equals = mw_hash_add(&unpaired, mw_text_key(old.items[i].field.packed));
        if (!equals)
            return;
        old.items[i].next_equal = equals->item;
        equals->item = &old.items[i];
    }
    for (size_t i = 0; i < new.count; i++) {
        mw_hash_entry *equals = mw_hash_add(&unpaired, mw_text_key(new.items[i].field.packed));
        if (equals && (new.items[i].partner = equals->item))
            equals->item = new.items[i].partner->next_equal;
    }
}

/* The longest increasing subsequence of the partners' indexes, by patience sorting. */
static void keep_longest_run(entries new, mw_arena *arena)
{
    entry **ends = MW_NEW(arena, entry *, new.count); /* of the best run of each length */
    if (!ends)
        return;
    size_t longest = 0;
    for (entry *item = new.items; item < new.items + new.count; item++) {
        if (!item->partner)
            continue;
        size_t low = 0, high = longest;
        while (low < high) {
            size_t middle = low + (high - low) / 2;
            if (ends[middle]->partner->index < item->partner->index)
                low = middle + 1;
            else
                high = middle;
        }
        item->before = low ? ends[low - 1] : NULL;
        ends[low] = item;
        longest += low == longest;
    }
    for (entry *item = longest ? ends[longest - 1] : NULL; item; item = item->before)
        item->is_kept = item->partner->is_kept = true;
}

int mw_field_name_order(mw_text a, mw_text b)
{
    if (is_leader(a) || is_leader(b))
        return is_leader(b) - is_leader(a);
    int order = memcmp(a.data, b.data, a.size < b.size ? a.size : b.size);
    return order ? order : (a.size > b.size) - (a.size < b.size);
}

static int by_name(const void *first, const void *second)
{
    const entry *a = first, *b = second;
    int order = mw_field_name_order(a->field.name, b->field.name);
    if (order || a->side != b->side)
        return order ? order : a->side == MW_SIDE_OLD ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static mw_field_changes group_by_name(entries changed, mw_arena *arena)
{
    mw_field_changes changes = {MW_NEW(arena, mw_field_change, changed.count), 0};
    mw_text *shown = MW_NEW(arena, mw_text, changed.count);
    if (arena->failed)
        return (mw_field_changes){0};
    qsort(changed.items, changed.count, sizeof(entry), by_name);
    mw_buffer text = {0};
    for (size_t i = 0; i < changed.count; i++) {
        const entry *item = &changed.items[i];
        if (!i || !mw_text_equal(item->field.name, item[-1].field.name))
            changes.items[changes.count++].name = item->field.name;
        mw_field_change *change = &changes.items[changes.count - 1];
        if (!change->counts[item->side]++)
            change->contents[item->side] = &shown[i];
        text.size = 0;
        mw_comparable_show(item->field.content, &text);
        shown[i] = mw_arena_copy(arena, mw_buffer_text(&text));
    }
    arena->failed |= text.failed;
    mw_buffer_free(&text);
    return arena->failed ? (mw_field_changes){0} : changes;
}

mw_field_changes mw_field_changes_find(const mw_text records[MW_SIDE_COUNT], mw_arena *arena)
{
    entries sides[MW_SIDE_COUNT];
    for (mw_side side = 0; side < MW_SIDE_COUNT; side++)
        sides[side] = unpack(records[side], side, arena);
    entries *old = &sides[MW_SIDE_OLD], *new = &sides[MW_SIDE_NEW];
    drop_equal_ends(old, new);
    entries changed = {MW_NEW(arena, entry, old->count + new->count), 0};
    if (arena->failed)
        return (mw_field_changes){0};
    find_partners(*old, *new, arena);
    keep_longest_run(*new, arena);
    for (mw_side side = 0; side < MW_SIDE_COUNT; side++)
        for (size_t i = 0; i < sides[side].count; i++)
            if (!sides[side].items[i].is_kept)
                changed.items[changed.count++] = sides[side].items[i];
    return group_by_name(changed, arena);
}
