/* The state file, version 1: what each target has been sent. docs/feeds.md has its layout. */
#ifndef MW_FEED_STATE_FILE_H
#define MW_FEED_STATE_FILE_H

#include "core/arena.h"
#include "store/store.h"

/* The statuses of LDR/05, which every format shares. */
enum {
    MW_STATUS_NEW = 'n',
    MW_STATUS_CHANGED = 'c',
    MW_STATUS_DELETED = 'd'
};

/* One record or row, as it was last sent. */
typedef struct mw_sent {
    mw_text id;
    uint64_t digest;
    uint64_t run; /* the number of the run that sent it */
    char status;
    mw_text entered;  /* its date of entry */
    mw_text changed;  /* the time of its last change; empty if it has had none */
    mw_text format;   /* its name; empty for a row or a paragraph */
    mw_text deletion; /* the packed fields that its deletion has */
} mw_sent;

/* All that one source record became in one target. */
typedef struct mw_sent_list {
    mw_sent *items;
    size_t count;
} mw_sent_list;

/* Starts zeroed. Only the thread that opened it changes it. */
typedef struct mw_state_file {
    mw_store *store;
    mw_store_table *facts;
    mw_store_table *sent;
    mw_store_table *doubts;
    const char *path;
    char first_day[9]; /* of its first run, YYYYMMDD */
    uint64_t run;      /* this one's number, from 1 */
    uint64_t *runs_in_doubt;
    size_t doubt_count;
    size_t doubt_capacity;
} mw_state_file;

/* Opens and locks it. `path` must outlive it. It is to be closed even if this fails. */
MW_MUST_USE mw_status mw_state_file_open(mw_state_file *state, const char *path, mw_text today,
                                         mw_error *error);
void mw_state_file_close(mw_state_file *state);

/* Whether the run that sent it may have failed before the receiver could have it. */
bool mw_is_in_doubt(const mw_state_file *state, const mw_sent *sent);

/* Commits all changes, with this run in doubt; then, once its files are out, lifts the doubt. */
MW_MUST_USE mw_status mw_state_file_commit_in_doubt(mw_state_file *state, mw_error *error);
MW_MUST_USE mw_status mw_state_file_confirm(mw_state_file *state, mw_error *error);

/* A key in `sent` is a target's prefix and then a source record's key. Both append. */
void mw_add_target_prefix(mw_buffer *key, const char *target);
void mw_add_source_key(mw_buffer *key, const char *series, mw_text id);

void mw_sent_list_pack(mw_buffer *out, mw_text key, mw_sent_list list);

/* The list is in the arena, and points into `value`. MW_BAD_INPUT if that is damaged. */
MW_MUST_USE mw_status mw_sent_list_unpack(const mw_state_file *state, mw_text key, mw_text value,
                                          mw_arena *arena, mw_sent_list *list, mw_error *error);

#endif
