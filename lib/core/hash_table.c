/* A hash table with open addressing, which is never more than half full. */
#include "core/hash_table.h"

#include <stdlib.h>

enum {
    FIRST_CAPACITY = 16
};

/* The key's entry, or the free one where it belongs. */
static inline mw_hash_entry *entry_for(const mw_hash_table *table, mw_hash_key key)
{
    for (size_t at = (size_t)(key.hash ^ key.hash >> 32) >> 1;; at++) {
        mw_hash_entry *entry = &table->entries[at & (table->capacity - 1)];
        if (!entry->key.hash ||
            (entry->key.hash == key.hash && mw_text_equal(entry->key.text, key.text)))
            return entry;
    }
}

mw_hash_entry *mw_hash_find(const mw_hash_table *table, mw_hash_key key)
{
    mw_hash_entry *entry = table->count ? entry_for(table, key) : NULL;
    return entry && entry->key.hash ? entry : NULL;
}

static bool grow(mw_hash_table *table)
{
    mw_hash_table larger = *table;
    larger.capacity = table->capacity ? 2 * table->capacity : FIRST_CAPACITY;
    larger.entries = table->arena ? MW_NEW(table->arena, mw_hash_entry, larger.capacity)
                                  : calloc(larger.capacity, sizeof *larger.entries);
    if (!larger.entries)
        return false;
    for (const mw_hash_entry *entry = NULL; (entry = mw_hash_next(table, entry));)
        *entry_for(&larger, entry->key) = *entry;
    mw_hash_free(table);
    *table = larger;
    return true;
}

mw_hash_entry *mw_hash_add(mw_hash_table *table, mw_hash_key key)
{
    mw_hash_entry *entry = table->count ? entry_for(table, key) : NULL;
    if (entry && entry->key.hash)
        return entry;
    if (2 * table->count >= table->capacity && !grow(table))
        return NULL;
    entry = entry_for(table, key);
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
