/* The files that tables are read from, places in them, and how a build fails. */
#ifndef MW_TABLE_SYNTAX_SOURCE_H
#define MW_TABLE_SYNTAX_SOURCE_H

#include <setjmp.h>

#include "core/arena.h"
#include "core/error.h"
#include "table/syntax/pipe_texts.h"

enum {
    MW_TABLE_SIZE_LIMIT = 16 * 1024 * 1024, /* bytes of all the files of one table */
    MW_INCLUDE_DEPTH_LIMIT = 16,
    MW_NESTING_LIMIT = 200,                   /* of blocks, expressions and named rules */
    MW_TABLE_MEMORY_LIMIT = 256 * 1024 * 1024 /* bytes that reading and compiling may take */
};

/* The tables that `make` compiles in, ending with a NULL path. */
typedef struct mw_stock_file {
    const char *path; /* below tables/ */
    const unsigned char *bytes;
    size_t size;
} mw_stock_file;
extern const mw_stock_file mw_stock_files[];

const mw_stock_file *mw_stock_file_at(mw_text path);

typedef struct mw_file {
    const char *path;
    mw_text text;
    bool is_stock;
    struct mw_file *next;
    /*
     * Files with one owner share their private names. It is the table or profile that the user
     * named, for it and for the files beside it that it includes; NULL for the stock tables.
     */
    const struct mw_file *owner;
    bool is_profile; /* said of an owner */
    mw_text bytes;   /* of a user's file, just as they were read */
} mw_file;

typedef struct mw_location {
    const mw_file *file;
    uint32_t start; /* byte offsets */
    uint32_t end;
} mw_location;

size_t mw_location_line(mw_location at);
mw_text mw_location_text(mw_location at);

/* Words "file:line:column: message", the line itself, and a caret. Returns MW_BAD_TABLE. */
mw_status mw_fail_at(mw_error *error, mw_location at, const char *message);

/*
 * One table being built. All its memory is the arena's, so a fault simply jumps out to `escape`
 * with the status set, and the parser and the compiler need not hand errors up.
 */
typedef struct mw_build {
    mw_arena *arena;
    mw_error *error;
    mw_status status;
    jmp_buf escape;
    mw_file *files;       /* all that have been read */
    mw_pipe_texts *pipes; /* or NULL */
    size_t bytes_read;
    size_t bytes_allocated;
    unsigned nesting;
} mw_build;

typedef void mw_build_task(mw_build *build, void *context);

/* Runs `task`, and catches its fault. */
MW_MUST_USE mw_status mw_build_run(mw_arena *arena, mw_build_task *task, void *context,
                                   mw_error *error);

_Noreturn void mw_build_fail(mw_build *build, mw_location at, const char *format, ...)
    MW_PRINTF(3, 4);

/* Leaves with a status whose error has been worded already. */
_Noreturn void mw_build_stop(mw_build *build, mw_status status);

/* These never return NULL. */
void *mw_build_array(mw_build *build, size_t count, size_t size) __attribute__((returns_nonnull));
#define MW_BUILD_NEW(build, type) ((type *)mw_build_array(build, 1, sizeof(type)))
mw_text mw_build_format(mw_build *build, const char *format, ...) MW_PRINTF(2, 3);

/* As mw_hash_add, for a table that lives in the build's arena. */
mw_hash_entry *mw_build_entry(mw_build *build, mw_hash_table *table, mw_text key);

/* Bracket every recursion, so that no table can overflow the stack. */
void mw_build_enter(mw_build *build, mw_location at);
void mw_build_leave(mw_build *build);

/* A stock table, which must exist. */
mw_file *mw_build_stock(mw_build *build, mw_text path);

/* A file that the user named. */
mw_file *mw_build_open(mw_build *build, const char *path);

/* A file that a table names: beside that table if it is there, else among the stock tables. */
mw_file *mw_build_find(mw_build *build, mw_text path, mw_location at);

/* Its path alone. */
const char *mw_build_locate(mw_build *build, mw_text path, mw_location at, bool *is_stock);

#endif
