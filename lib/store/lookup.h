/* Look-ups: named sets of records in a store, which tables find by their keys. */
#ifndef MW_STORE_LOOKUP_H
#define MW_STORE_LOOKUP_H

#include "core/record.h"
#include "store/store.h"

enum {
    MW_MATCH_LIMIT = 100 /* records under one key; further ones are not found by it */
};

/* Once it is filled, any thread may search it. With no tables it is empty. */
typedef struct mw_lookup {
    const char *name;
    mw_store_table *keys;
    mw_store_table *records;
    uint64_t count;
} mw_lookup;

typedef struct mw_lookups {
    mw_lookup *items;
    size_t count;
} mw_lookups;

/* NULL if there is none. `lookups` may be NULL. */
mw_lookup *mw_lookup_named(const mw_lookups *lookups, mw_text name);

/* Adds the fields with these tags, or all for NULL. Its keys follow. */
MW_MUST_USE mw_status mw_lookup_add_record(mw_lookup *lookup, mw_text id, const mw_record *record,
                                           const mw_tag_set *tags, mw_error *error);
MW_MUST_USE mw_status mw_lookup_add_key(mw_lookup *lookup, mw_text key, mw_error *error);

/* Appends each record that has the key, packed as its identifier and its fields. */
MW_MUST_USE mw_status mw_lookup_find(const mw_lookup *lookup, mw_text key, mw_buffer *found,
                                     mw_error *error);

#endif
