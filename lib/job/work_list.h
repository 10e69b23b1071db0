/* The work list that --problems writes: a row of CSV for every problem. */
#ifndef MW_JOB_WORK_LIST_H
#define MW_JOB_WORK_LIST_H

#include "job/results.h"

/* Starts zeroed. Rows wait here until the list's output takes them. */
typedef struct mw_work_list {
    mw_buffer rows;
    mw_buffer cell;
    bool has_header;
    mw_status (*drain)(void *output, mw_buffer *rows); /* NULL while there is no output */
    void *output;
} mw_work_list;

/* Adds the header, unless it has been. */
void mw_work_list_begin(mw_work_list *list);
MW_MUST_USE mw_status mw_work_list_add(mw_work_list *list, const mw_located_problem *problem,
                                       mw_error *error);

/* Leaves it zeroed. */
void mw_work_list_free(mw_work_list *list);

/* What the list calls a record, in the arena. NULL in a run that has no list. */
const char *mw_work_list_title(const mw_options *options, const mw_record *record, mw_arena *arena);

#endif
