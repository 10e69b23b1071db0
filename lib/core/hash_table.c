/* A hash table with open addressing, which is never more than half full. */
#include "core/hash_table.h"

#include <stdlib.h>

enum {
    FIRST_CAPACITY = 16
};

static bool grow(mw_hash_table *table)
{
    mw_hash_table larger = *table;
    larger.capacity = table->capacity ? 2 * table->capacity : FIRST_CAPACITY;
    larger.entries = table->arena ? MW_NEW(table->arena, mw_hash_entry, larger.capacity)
                                  : calloc(larger.capacity, sizeof *larger.entries);
    if (!larger.entries)
        return false;
    for (const mw_hash_entry *entry = NULL; (entry = mw_hash_next(table, entry));)
        *mw_hash_place(&larger, entry->key) = *entry;
    mw_hash_table old = *table;
    table->entries = larger.entries;
    table->capacity = larger.capacity;
    mw_hash_free(&old);
    return true;
}

mw_hash_entry *mw_hash_add(mw_hash_table *table, mw_hash_key key)
{
    mw_hash_entry *entry = mw_hash_find(table, key);
    if (entry)
        return entry;
    if (2 * table->count >= table->capacity && !grow(table))
        return NULL;
    entry = mw_hash_place(table, key);
    entry->key = key;
    table->count++;
    return entry;
}

const mw_hash_entry *mw_hash_next(const mw_hash_table *table, const mw_hash_entry *entry)
{
    for (size_t at = entry ? (size_t)(entry - table->entries) + 1 : 0; at < table->capacity; at++)
        if (table->entries[at].key.hash)
            return &table->entries[at];
    return NULL;
}

void mw_hash_free(mw_hash_table *table)
{
    if (!table->arena)
        free(table->entries);
    *table = (mw_hash_table){.arena = table->arena};
}
