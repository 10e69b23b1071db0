/* The keyed store, on SQLite. A transaction is always open. */
#include "store/store.h"

#include <pthread.h>
#include <sqlite3.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/arena.h"

enum {
    CACHE_KIB = 16 * 1024
};

enum statement {
    GET,
    PUT,
    ADD,
    REMOVE,
    WALK,
    STATEMENT_COUNT
};

struct mw_store_table {
    mw_store *store;
    sqlite3_stmt *statements[STATEMENT_COUNT];
    mw_store_table *next;
};

struct mw_store {
    sqlite3 *database;
    pthread_mutex_t lock; /* over each use of the database */
    mw_arena arena;
    mw_store_table *tables;
    const char *name; /* for messages */
    const char *path; /* NULL if it is temporary */
    bool is_unused;   /* we made the file, and have committed nothing to it */
};

static mw_status fail(const mw_store *store, int code, mw_error *error)
{
    switch (code & 0xFF) {
    case SQLITE_NOMEM:
        return mw_fail_memory(error);
    case SQLITE_BUSY:
        return mw_may_pass(error,
                           mw_fail(error, MW_IO_ERROR, "%s is in use by another run", store->name));
    case SQLITE_FULL:
        return mw_may_pass(
            error, mw_fail(error, MW_IO_ERROR, "cannot use %s: the disk is full", store->name));
    case SQLITE_NOTADB:
    case SQLITE_CORRUPT:
        return mw_fail(error, MW_BAD_INPUT, "%s is damaged, or is not marcwalk's", store->name);
    default:
        return mw_fail(error, MW_IO_ERROR, "cannot use %s: %s", store->name,
                       sqlite3_errmsg(store->database));
    }
}

MW_PRINTF(3, 4) static mw_status run(mw_store *store, mw_error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    mw_text sql = mw_arena_vformat(&store->arena, format, arguments);
    va_end(arguments);
    int code =
        store->arena.failed ? SQLITE_NOMEM : sqlite3_exec(store->database, sql.data, 0, 0, 0);
    return code == SQLITE_OK ? MW_OK : fail(store, code, error);
}

static mw_status ask(mw_store *store, const char *sql, int *answer, mw_error *error)
{
    sqlite3_stmt *statement;
    int code = sqlite3_prepare_v2(store->database, sql, -1, &statement, NULL);
    if (code == SQLITE_OK)
        code = sqlite3_step(statement);
    *answer = code == SQLITE_ROW ? sqlite3_column_int(statement, 0) : 0;
    mw_status status = code == SQLITE_ROW ? MW_OK : fail(store, code, error);
    sqlite3_finalize(statement);
    return status;
}

/* Opening and closing */

static mw_status open_database(mw_store **opened, const char *kind, const char *path,
                               mw_error *error)
{
    mw_store *store = *opened = malloc(sizeof *store);
    if (!store)
        return mw_fail_memory(error);
    *store = (mw_store){.lock = PTHREAD_MUTEX_INITIALIZER, .name = kind};
    if (path) {
        store->name = mw_arena_format(&store->arena, "the %s %s", kind, path).data;
        /* To SQLite, ":memory:" and "file:" are no paths. */
        store->path = mw_arena_format(&store->arena, "%s%s", *path == '/' ? "" : "./", path).data;
    }
    if (store->arena.failed)
        return mw_fail_memory(error);
    int code =
        sqlite3_open_v2(path ? store->path : "", &store->database,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX, NULL);
    if (code != SQLITE_OK)
        return fail(store, code, error);
    return run(store, error, "PRAGMA locking_mode = EXCLUSIVE; PRAGMA cache_size = -%d", CACHE_KIB);
}

static mw_status close_on_failure(mw_store **store, mw_status status)
{
    if (status != MW_OK) {
        mw_store_close(*store);
        *store = NULL;
    }
    return status;
}

mw_status mw_store_open_temporary(mw_store **store, mw_error *error)
{
    mw_status status = open_database(store, "a temporary file in TMPDIR", NULL, error);
    if (status == MW_OK)
        status = run(*store, error, "PRAGMA journal_mode = OFF; PRAGMA temp_store = FILE; BEGIN");
    return close_on_failure(store, status);
}

static mw_status check_kind(mw_store *store, mw_store_kind kind, mw_error *error)
{
    int id, version = 0, is_sound = 0;
    mw_status status = ask(store, "PRAGMA application_id", &id, error);
    if (status == MW_OK && id != kind.application_id)
        return mw_fail(error, MW_BAD_INPUT, "%s is not marcwalk's", store->name);
    if (status == MW_OK)
        status = ask(store, "PRAGMA user_version", &version, error);
    if (status == MW_OK && version > kind.version)
        return mw_fail(error, MW_BAD_INPUT,
                       "%s is from a newer marcwalk: it has version %d, and this one reads %d",
                       store->name, version, kind.version);
    if (status == MW_OK)
        status = ask(store, "SELECT quick_check = 'ok' FROM pragma_quick_check", &is_sound, error);
    if (status == MW_OK && (!is_sound || version < 1))
        return fail(store, SQLITE_CORRUPT, error);
    return status;
}

/* The size is looked at under the lock, once the journal of a run that was killed is undone. */
static mw_status take_file(mw_store *store, mw_store_kind kind, bool existed, mw_error *error)
{
    mw_status status = run(store, error, "PRAGMA synchronous = EXTRA; BEGIN EXCLUSIVE");
    if (status != MW_OK)
        return status;
    struct stat about;
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): mw_fail_memory never gives MW_OK */
    if (stat(store->path, &about) != 0)
        return mw_fail_system(error, "use", store->name);
    if (about.st_size)
        return check_kind(store, kind, error);
    store->is_unused = !existed;
    return run(store, error, "PRAGMA application_id = %d; PRAGMA user_version = %d",
               kind.application_id, kind.version);
}

mw_status mw_store_open_file(mw_store **store, const char *path, mw_store_kind kind,
                             mw_error *error)
{
    *store = NULL;
    struct stat about;
    bool exists = stat(path, &about) == 0;
    if (exists && !S_ISREG(about.st_mode))
        return mw_fail(error, MW_BAD_OPTION, "the %s %s is not a plain file", kind.name, path);
    mw_status status = open_database(store, kind.name, path, error);
    if (status == MW_OK)
        status = take_file(*store, kind, exists, error);
    return close_on_failure(store, status);
}

mw_status mw_store_commit(mw_store *store, mw_error *error)
{
    mw_status status = run(store, error, "COMMIT");
    store->is_unused &= status != MW_OK;
    return status == MW_OK ? run(store, error, "BEGIN") : status;
}

void mw_store_close(mw_store *store)
{
    if (!store)
        return;
    for (mw_store_table *table = store->tables; table; table = table->next)
        for (size_t i = 0; i < STATEMENT_COUNT; i++)
            sqlite3_finalize(table->statements[i]);
    if (store->is_unused)
        (void)unlink(store->path); /* while no other run can have it */
    sqlite3_close(store->database);
    pthread_mutex_destroy(&store->lock);
    mw_arena_free(&store->arena);
    free(store);
}

/* Tables */

mw_status mw_store_table_open(mw_store_table **opened, mw_store *store, const char *name,
                              mw_value_size size, mw_error *error)
{
    static const char *const around_name[STATEMENT_COUNT][2] = {
        [GET] = {"SELECT value FROM", "WHERE key = ?1"},
        [PUT] = {"INSERT INTO", "VALUES (?1, ?2) ON CONFLICT (key) DO UPDATE SET value = ?2"},
        [ADD] = {"INSERT OR IGNORE INTO", "VALUES (?1, ?2)"},
        [REMOVE] = {"DELETE FROM", "WHERE key = ?1"},
        [WALK] = {"SELECT key, value FROM", "WHERE key >= ?1 ORDER BY key"},
    };
    mw_store_table *table = *opened = MW_NEW(&store->arena, mw_store_table, 1);
    if (!table)
        return mw_fail_memory(error);
    *table = (mw_store_table){store, .next = store->tables};
    store->tables = table;
    pthread_mutex_lock(&store->lock);
    mw_status status =
        run(store, error, "CREATE TABLE IF NOT EXISTS %s (key BLOB PRIMARY KEY, value BLOB) %s",
            name, size == MW_SHORT_VALUES ? "WITHOUT ROWID" : "");
    for (size_t i = 0; status == MW_OK && i < STATEMENT_COUNT; i++) {
        mw_text sql =
            mw_arena_format(&store->arena, "%s %s %s", around_name[i][0], name, around_name[i][1]);
        int code = store->arena.failed ? SQLITE_NOMEM
                                       : sqlite3_prepare_v2(store->database, sql.data, -1,
                                                            &table->statements[i], NULL);
        status = code == SQLITE_OK ? MW_OK : fail(store, code, error);
    }
    pthread_mutex_unlock(&store->lock);
    return status;
}

static int bind_text(sqlite3_stmt *statement, int number, mw_text text)
{
    return sqlite3_bind_blob64(statement, number, text.size ? text.data : "", text.size,
                               SQLITE_STATIC);
}

static mw_text column(sqlite3_stmt *statement, int number)
{
    const char *data = sqlite3_column_blob(statement, number);
    return data ? (mw_text){data, (size_t)sqlite3_column_bytes(statement, number)} : MW_NO_TEXT;
}

/* With the lock held: MW_OK with a row, or MW_END. `code` is the outcome of the binding. */
static mw_status step(mw_store *store, sqlite3_stmt *statement, int code, mw_error *error)
{
    if (code == SQLITE_OK)
        code = sqlite3_step(statement);
    return code == SQLITE_ROW ? MW_OK : code == SQLITE_DONE ? MW_END : fail(store, code, error);
}

mw_status mw_store_get(mw_store_table *table, mw_text key, mw_buffer *value, mw_error *error)
{
    sqlite3_stmt *statement = table->statements[GET];
    if (value)
        mw_buffer_clear(value);
    pthread_mutex_lock(&table->store->lock);
    mw_status status = step(table->store, statement, bind_text(statement, 1, key), error);
    if (status == MW_OK && value)
        mw_buffer_add(value, column(statement, 0));
    sqlite3_reset(statement);
    pthread_mutex_unlock(&table->store->lock);
    return value && value->failed ? mw_fail_memory(error) : status;
}

static mw_status change(mw_store_table *table, enum statement which, mw_text key, mw_text value,
                        mw_error *error)
{
    mw_store *store = table->store;
    sqlite3_stmt *statement = table->statements[which];
    pthread_mutex_lock(&store->lock);
    int code = bind_text(statement, 1, key);
    if (code == SQLITE_OK && which != REMOVE)
        code = bind_text(statement, 2, value);
    mw_status status = step(store, statement, code, error);
    if (status == MW_END)
        status = which == ADD && !sqlite3_changes(store->database) ? MW_REJECTED : MW_OK;
    sqlite3_reset(statement);
    pthread_mutex_unlock(&store->lock);
    return status;
}

mw_status mw_store_put(mw_store_table *table, mw_text key, mw_text value, mw_error *error)
{
    return change(table, PUT, key, value, error);
}

mw_status mw_store_add(mw_store_table *table, mw_text key, mw_text value, mw_error *error)
{
    return change(table, ADD, key, value, error);
}

mw_status mw_store_remove(mw_store_table *table, mw_text key, mw_error *error)
{
    return change(table, REMOVE, key, MW_NO_TEXT, error);
}

mw_status mw_store_walk(mw_store_table *table, mw_text prefix, mw_store_visitor *visit,
                        void *context, mw_error *error)
{
    mw_store *store = table->store;
    sqlite3_stmt *statement = table->statements[WALK];
    pthread_mutex_lock(&store->lock);
    int code = bind_text(statement, 1, prefix);
    mw_status status;
    while ((status = step(store, statement, code, error)) == MW_OK) {
        mw_text key = column(statement, 0), value = column(statement, 1);
        if (!mw_text_starts(key, prefix))
            break;
        pthread_mutex_unlock(&store->lock);
        status = visit(context, key, value);
        pthread_mutex_lock(&store->lock);
        if (status != MW_OK)
            break;
    }
    sqlite3_reset(statement);
    pthread_mutex_unlock(&store->lock);
    return status == MW_END ? MW_OK : status;
}
