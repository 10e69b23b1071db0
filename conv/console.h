/* Standard error: failures, problems, progress and the summary. */
#ifndef CONV_CONSOLE_H
#define CONV_CONSOLE_H

#include <stdbool.h>

#include "marcwalk.h"

/* From now on everything is told as events of the JSON log, and a failure is the last. */
void console_log_json(void);

/* Prints one line, whatever the arguments hold, and gives EXIT_FAILED. */
int console_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints the job's error, and gives EXIT_FAILED. */
int console_fail_job(mw_job *job);

/* Flushes standard output, and gives the exit status. */
int console_end_output(void);

typedef struct console {
    mw_job *job;
    bool is_quiet;
    bool has_printed;
    uint64_t unshown_errors;
    double started; /* seconds */
    double drawn;   /* when the progress was last drawn */
    bool shows_progress;
} console;

/* Shows the job's problems and, on a terminal, its progress. `view` must outlive the run. */
void console_watch(console *view, mw_job *job, bool is_quiet);

/* Takes the progress away, and prints the summary, or the `cause` of a failure. */
void console_end(console *view, int status, const char *cause);

#endif
