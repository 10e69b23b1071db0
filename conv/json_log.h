/* --log-format json: what the command tells a monitor, as one event a line on standard error. */
#ifndef CONV_JSON_LOG_H
#define CONV_JSON_LOG_H

#include <stdbool.h>

#include "marcwalk.h"

/* Before anything is written to standard error. */
void json_log_begin(void);

void json_log_problem(const mw_problem *problem);
void json_log_progress(uint64_t records, uint64_t done, uint64_t size);
void json_log_retry(const char *cause, uint64_t tries, uint64_t seconds);

/* The last event. `job` is NULL if no run was started, and `cause` if the run finished. */
void json_log_end(int status, const char *cause, mw_job *job);

#endif
