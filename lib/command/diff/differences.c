/* Counts a comparison's records and changed fields, in bounded memory. */
#include "command/diff/differences.h"

#include <stdlib.h>

enum {
    EXAMPLE_SIZE_LIMIT = 8 * 1024 * 1024 /* bytes in all, after which no example is begun */
};

const char *mw_difference_name(mw_difference difference)
{
    static const char *const names[] = {"same", "changed", "added", "removed"};
    return names[difference];
}

static mw_field_differences *field_named(mw_differences *all, mw_text name)
{
    const mw_hash_entry *known = mw_hash_find(&all->field_numbers, mw_text_key(name));
    if (known)
        return &all->fields[known->number];
    name = mw_arena_copy(&all->arena, name);
    if (all->arena.failed || !MW_RESERVE(all->fields, all->field_capacity, all->field_count + 1))
        return NULL;
    mw_hash_entry *added = mw_hash_add(&all->field_numbers, mw_text_key(name));
    if (!added)
        return NULL;
    added->number = all->field_count++;
    all->fields[added->number] = (mw_field_differences){.name = name};
    return &all->fields[added->number];
}

static mw_text keep(mw_differences *all, mw_text text)
{
    all->example_size += sizeof text + text.size;
    return mw_arena_copy(&all->arena, text);
}

static void add_example(mw_differences *all, mw_field_differences *field, mw_text id,
                        const mw_field_change *change)
{
    if (field->example_count == MW_EXAMPLE_LIMIT || all->example_size > EXAMPLE_SIZE_LIMIT)
        return;
    if (!field->examples) {
        all->example_size += MW_EXAMPLE_LIMIT * sizeof *field->examples;
        if (!(field->examples = MW_NEW(&all->arena, mw_change_example, MW_EXAMPLE_LIMIT)))
            return;
    }
    mw_change_example *example = &field->examples[field->example_count++];
    *example = (mw_change_example){keep(all, id), {.name = field->name}};
    for (mw_side side = 0; side < MW_SIDE_COUNT; side++) {
        mw_text *contents = MW_NEW(&all->arena, mw_text, change->counts[side]);
        for (size_t i = 0; contents && i < change->counts[side]; i++)
            contents[example->change.counts[side]++] = keep(all, change->contents[side][i]);
        example->change.contents[side] = contents;
    }
}

bool mw_differences_add(mw_differences *all, mw_text id, mw_difference difference,
                        mw_field_changes changes)
{
    uint64_t number = all->counts[difference]++;
    if ((difference == MW_ADDED || difference == MW_REMOVED) && number < MW_LISTED_ID_LIMIT)
        all->first_ids[difference][number] = mw_arena_copy(&all->arena, mw_excerpt(id));
    for (size_t i = 0; i < changes.count; i++) {
        const mw_field_change *change = &changes.items[i];
        mw_field_differences *field = field_named(all, change->name);
        if (!field)
            return false;
        /* A field that went and one of its name that came count as one that changed. */
        size_t gone = change->counts[MW_SIDE_OLD], come = change->counts[MW_SIDE_NEW];
        size_t pairs = gone < come ? gone : come;
        field->records++;
        field->counts[MW_CHANGED] += pairs;
        field->counts[MW_ADDED] += come - pairs;
        field->counts[MW_REMOVED] += gone - pairs;
        add_example(all, field, id, change);
    }
    return !all->arena.failed;
}

static int by_name(const void *a, const void *b)
{
    return mw_field_name_order(((const mw_field_differences *)a)->name,
                               ((const mw_field_differences *)b)->name);
}

void mw_differences_sort(mw_differences *all)
{
    mw_hash_free(&all->field_numbers);
    if (all->field_count)
        qsort(all->fields, all->field_count, sizeof *all->fields, by_name);
}

void mw_differences_free(mw_differences *all)
{
    free(all->fields);
    mw_hash_free(&all->field_numbers);
    mw_arena_free(&all->arena);
}
