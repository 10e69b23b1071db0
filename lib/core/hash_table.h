/* A hash table from texts or numbers to whatever its user keeps. Nothing is removed singly. */
#ifndef MW_CORE_HASH_TABLE_H
#define MW_CORE_HASH_TABLE_H

#include "core/arena.h"

typedef struct mw_hash_key {
    uint64_t hash; /* never 0, which is that of a free entry */
    mw_text text;  /* borrowed; empty for a number, whose hash is its own */
} mw_hash_key;

static inline mw_hash_key mw_text_key(mw_text text)
{
    return (mw_hash_key){mw_text_hash(MW_HASH_START, text) | 1, text};
}

/* For any number but UINT64_MAX. An odd factor gives no two of them the same hash. */
static inline mw_hash_key mw_number_key(uint64_t number)
{
    return (mw_hash_key){.hash = (number + 1) * UINT64_C(0x9E3779B97F4A7C15)};
}

typedef struct mw_hash_entry {
    mw_hash_key key;
    union { /* NULL or 0 in a new entry */
        void *item;
        size_t number;
    };
} mw_hash_entry;

/* Starts zeroed, but for the arena if its memory is to come from one. */
typedef struct mw_hash_table {
    mw_arena *arena;
    mw_hash_entry *entries;
    size_t capacity; /* 0 or a power of two */
    size_t count;
} mw_hash_table;

/* The key's entry, or the free one where it belongs, in a table that has a capacity. */
static inline mw_hash_entry *mw_hash_place(const mw_hash_table *table, mw_hash_key key)
{
    for (size_t at = (size_t)(key.hash ^ key.hash >> 32) >> 1;; at++) {
        mw_hash_entry *entry = &table->entries[at & (table->capacity - 1)];
        if (!entry->key.hash ||
            (entry->key.hash == key.hash && mw_text_equal(key.text, entry->key.text)))
            return entry;
    }
}

/* NULL if the key is not there. An entry may move when another is added. */
static inline mw_hash_entry *mw_hash_find(const mw_hash_table *table, mw_hash_key key)
{
    mw_hash_entry *entry = table->count ? mw_hash_place(table, key) : NULL;
    return entry && entry->key.hash ? entry : NULL;
}

/* The key's entry, which is made if it is new. NULL means out of memory. */
MW_MUST_USE mw_hash_entry *mw_hash_add(mw_hash_table *table, mw_hash_key key);

/* The entry after `entry`, or the first after NULL, in no useful order. NULL after the last. */
const mw_hash_entry *mw_hash_next(const mw_hash_table *table, const mw_hash_entry *entry);

/* Empties the table. It can be used again. */
void mw_hash_free(mw_hash_table *table);

#endif
