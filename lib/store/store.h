/*
 * The keyed store: tables of keys and values in one SQLite database, for what a run must remember
 * of more records than memory holds. Keys and values are any bytes.
 */
#ifndef MW_STORE_STORE_H
#define MW_STORE_STORE_H

#include "core/buffer.h"
#include "core/error.h"

/* Any thread may call mw_store_get. All else is for the thread that opened the store. */
typedef struct mw_store mw_store;
typedef struct mw_store_table mw_store_table;

/* A store in a nameless file of TMPDIR, which is made only when the cache overflows. */
MW_MUST_USE mw_status mw_store_open_temporary(mw_store **store, mw_error *error);

typedef struct mw_store_kind {
    const char *name; /* for messages: "state file" */
    int application_id;
    int version;
} mw_store_kind;

/*
 * Opens or makes a lasting store, and locks every other process out until it is closed. A file that
 * is damaged, of another kind or of a later version is refused, and left as it is.
 */
MW_MUST_USE mw_status mw_store_open_file(mw_store **store, const char *path, mw_store_kind kind,
                                         mw_error *error);

/* Puts all changes so far on the disk, or none of them. */
MW_MUST_USE mw_status mw_store_commit(mw_store *store, mw_error *error);

/* Discards what was not committed. It takes NULL too. */
void mw_store_close(mw_store *store);

typedef enum mw_value_size {
    MW_SHORT_VALUES, /* kept beside their keys */
    MW_LONG_VALUES   /* such as whole records: kept apart, in the order of their coming */
} mw_value_size;

/* Opens a table, and makes it if it is new. `name` is a word of SQL. The store owns the table. */
MW_MUST_USE mw_status mw_store_table_open(mw_store_table **table, mw_store *store, const char *name,
                                          mw_value_size size, mw_error *error);

/* Replaces the contents of `value`, which may be NULL. MW_END if there is no such key. */
MW_MUST_USE mw_status mw_store_get(mw_store_table *table, mw_text key, mw_buffer *value,
                                   mw_error *error);
MW_MUST_USE mw_status mw_store_put(mw_store_table *table, mw_text key, mw_text value,
                                   mw_error *error);

/* As mw_store_put, but a key that is there already keeps its value, and gives MW_REJECTED. */
MW_MUST_USE mw_status mw_store_add(mw_store_table *table, mw_text key, mw_text value,
                                   mw_error *error);
MW_MUST_USE mw_status mw_store_remove(mw_store_table *table, mw_text key, mw_error *error);

/* It may use any table, but not walk or change its own. A status other than MW_OK ends the walk. */
typedef mw_status mw_store_visitor(void *context, mw_text key, mw_text value);

/* Visits the keys that start with `prefix`, in the order of their bytes. */
MW_MUST_USE mw_status mw_store_walk(mw_store_table *table, mw_text prefix, mw_store_visitor *visit,
                                    void *context, mw_error *error);

#endif
