/* A job's options, which are set by name. */
#ifndef MW_JOB_OPTIONS_H
#define MW_JOB_OPTIONS_H

#include "carrier/reader.h"
#include "carrier/writer.h"
#include "map/target.h"

typedef struct mw_strings {
    const char **items;
    size_t count;
    size_t capacity;
} mw_strings;

/* As they were typed. What they mean depends on the server, so a fetch checks them as it starts. */
typedef struct mw_fetch_options {
    const char *query;
    const char *query_language;
    const char *syntax;
    const char *schema;
    const char *limit;
    const char *page_size;
    const char *timeout;
    const char *retries;
    const char *credentials;
    const char *cacert;
    bool is_insecure;
    const char *keep_source;
    bool is_oai;
    bool is_full;
    const char *oai_set;
    const char *since;
    const char *until;
} mw_fetch_options;

enum {
    MW_SHARE_UNIT = 1000000 /* a share of all the records is counted in millionths */
};

typedef struct mw_reject_limit {
    const char *typed; /* NULL if there is none */
    bool is_share;
    uint64_t most;
} mw_reject_limit;

typedef struct mw_feed_options {
    const char *state;
    bool is_partial;
    bool resends;
    bool allows_deletions;
} mw_feed_options;

/* Starts zeroed. An option that was not given is NULL, false or 0. */
typedef struct mw_options {
    mw_arena arena; /* holds every string */

    mw_strings given; /* the name and the value of each in turn, for a copy to be made from */

    mw_strings inputs;
    mw_fetch_options fetch;
    mw_read_options read;
    const char *from;
    mw_formats formats;
    mw_pipe_texts pipes;

    mw_strings targets;      /* the TARGET of each --to */
    mw_strings target_files; /* and its FILE, or NULL */
    mw_strings profiles;
    mw_strings lookup_names;   /* "authorities", "hosts" or the NAME of a --lookup */
    mw_strings lookup_files;   /* and its FILE */
    const mw_lookups *lookups; /* those of the run that is loading its targets */
    mw_strings conditions;     /* of --where */
    const char *ids;
    mw_setting *settings;
    size_t setting_count;
    size_t setting_capacity;

    const char *output;
    mw_write_options write;
    bool is_stream;
    uint64_t part_size; /* in records */
    mw_feed_options feed;
    const char *rejects;
    const char *problems; /* the work list */
    mw_strings reports;
    const char *explain;        /* a record's identifier */
    const char *explain_output; /* where its explanation goes, if not to `output` */
    const char *profile_draft;  /* a survey's */
    mw_strings ignored;         /* a diff's lists of places */
    mw_strings against;         /* and the profiles of its new side */
    bool as_json;               /* a survey or a diff */
    bool lists_all;             /* a check */

    bool strict;
    mw_problem_set accepted; /* warnings that are only counted */
    mw_reject_limit max_rejects;
    mw_strings protected; /* files that no output may replace */
    size_t jobs;
} mw_options;

MW_MUST_USE mw_status mw_options_set(mw_options *options, const char *name, const char *value,
                                     mw_error *error);

/* `copy` starts zeroed, and is to be freed even if this fails. */
MW_MUST_USE mw_status mw_options_copy(mw_options *copy, const mw_options *options, mw_error *error);
void mw_options_free(mw_options *options);

/* Gives `read` its formats. The targets must be loaded, since one may declare what `from` names. */
MW_MUST_USE mw_status mw_options_find_formats(mw_options *options, mw_error *error);

typedef struct mw_run_date {
    char text[9];  /* YYYYMMDD */
    char time[17]; /* YYYYMMDDhhmmss.0, as field 005 has it */
} mw_run_date;

/* The day of SOURCE_DATE_EPOCH in UTC, else today where the machine stands. */
MW_MUST_USE mw_status mw_run_date_find(mw_run_date *date, mw_error *error);

/* The result points into both arguments. */
mw_target_options mw_options_for_targets(mw_options *options, const mw_run_date *date);

/* Keeps the text of a target's files, so that it compiles the same again. False is no memory. */
MW_MUST_USE bool mw_keep_table_files(const mw_target *target, mw_pipe_texts *texts);

#endif
