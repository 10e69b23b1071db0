/* What the command tells people, on standard error. */
#include "console.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "commands.h"
#include "json_log.h"

enum {
    WARNINGS_SHOWN = 3, /* of each code */
    ERRORS_SHOWN = 10
};

#define PROGRESS_DELAY 0.5 /* seconds, so that a short run shows none */
#define PROGRESS_PERIOD 0.2
#define LOGGED_PERIOD 1.0

#define RED "\033[1;31m"
#define YELLOW "\033[1;33m"
#define FAINT "\033[2m"
#define PLAIN "\033[0m"
#define CLEAR_LINE "\r\033[K"

static bool logs_json; /* there is one standard error, whoever fails */

void console_log_json(void)
{
    if (!logs_json)
        json_log_begin();
    logs_json = true;
}

static bool is_terminal(void)
{
    const char *kind = getenv("TERM");
    return isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0);
}

/* The escape sequence, or nothing where colour is not wanted (https://no-color.org). */
static const char *colour(const char *sequence)
{
    const char *refusal = getenv("NO_COLOR");
    return is_terminal() && !(refusal && *refusal) ? sequence : "";
}

static int print_failure(const char *message)
{
    if (logs_json)
        json_log_end(EXIT_FAILED, message, NULL);
    else
        (void)fprintf(stderr, "%smarcwalk:%s %s\n", colour(RED), colour(PLAIN), message);
    return EXIT_FAILED;
}

int console_fail(const char *format, ...)
{
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    for (char *at = message; *at; at++)
        if ((unsigned char)*at < ' ')
            *at = '?';
    return print_failure(message);
}

int console_fail_job(mw_job *job)
{
    return print_failure(mw_job_error(job));
}

int console_end_output(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return EXIT_DONE;
    return console_fail("cannot write standard output: %s", strerror(errno));
}

static double now(void)
{
    struct timespec moment = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &moment);
    return (double)moment.tv_sec + (double)moment.tv_nsec / 1e9;
}

static void clear_progress(console *view)
{
    if (view->shows_progress)
        (void)fputs(CLEAR_LINE, stderr);
    view->shows_progress = false;
}

static void show_progress(void *context, uint64_t records, uint64_t done, uint64_t size)
{
    console *view = context;
    double moment = now(), elapsed = moment - view->started;
    if (elapsed < PROGRESS_DELAY || moment - view->drawn < PROGRESS_PERIOD)
        return;
    view->drawn = moment;
    view->shows_progress = true;
    char share[16] = "", left[48] = "";
    if (done && done <= size) {
        uint64_t seconds = (uint64_t)(elapsed * (double)(size - done) / (double)done) + 1;
        (void)snprintf(share, sizeof share, "%3.0f%%  ", 100.0 * (double)done / (double)size);
        (void)snprintf(left, sizeof left, ", %" PRIu64 ":%02" PRIu64 " left", seconds / 60,
                       seconds % 60);
    }
    (void)fprintf(stderr, CLEAR_LINE "%s%" PRIu64 " records, %.0f a second%s", share, records,
                  (double)records / elapsed, left);
}

static void show_problem(void *context, const mw_problem *problem)
{
    console *view = context;
    const char *severity = mw_problem_text(problem, "severity");
    bool is_error = strcmp(severity, "error") == 0;
    uint64_t count = mw_problem_number(problem, "count");
    uint64_t limit = is_error ? ERRORS_SHOWN : WARNINGS_SHOWN;
    view->unshown_errors += is_error && count > limit;
    if (count > limit + 1)
        return;
    clear_progress(view);
    view->has_printed = true;
    if (count > limit) {
        (void)fprintf(stderr, "%sFurther %s %ss are only counted.%s\n", colour(FAINT),
                      mw_problem_text(problem, "code"), severity, colour(PLAIN));
        return;
    }
    (void)fprintf(stderr, "%s%s:%s %s\n", colour(is_error ? RED : YELLOW), severity, colour(PLAIN),
                  mw_problem_text(problem, "display"));
    if (count == 1)
        (void)fprintf(stderr, "  %s%s%s\n", colour(FAINT), mw_problem_text(problem, "remedy"),
                      colour(PLAIN));
}

static void show_retry(void *context, const char *cause, uint64_t tries, uint64_t seconds)
{
    (void)tries;
    clear_progress(context);
    (void)fprintf(stderr, "%sTrying again in %" PRIu64 " s: %s%s\n", colour(FAINT), seconds, cause,
                  colour(PLAIN));
}

static void log_problem(void *context, const mw_problem *problem)
{
    (void)context;
    json_log_problem(problem);
}

static void log_progress(void *context, uint64_t records, uint64_t done, uint64_t size)
{
    console *view = context;
    double moment = now();
    if (view->drawn > 0 && moment - view->drawn < LOGGED_PERIOD)
        return;
    view->drawn = moment;
    json_log_progress(records, done, size);
}

static void log_retry(void *context, const char *cause, uint64_t tries, uint64_t seconds)
{
    (void)context;
    json_log_retry(cause, tries, seconds);
}

void console_watch(console *view, mw_job *job, bool is_quiet)
{
    *view = (console){.job = job, .is_quiet = is_quiet, .started = now()};
    bool is_watched = !is_quiet && is_terminal();
    mw_job_on_problem(job, logs_json ? log_problem : show_problem, view);
    if (logs_json || is_watched)
        mw_job_on_retry(job, logs_json ? log_retry : show_retry, view);
    if (logs_json ? !is_quiet : is_watched)
        mw_job_on_progress(job, logs_json ? log_progress : show_progress, view);
}

void console_end(console *view, int status, const char *cause)
{
    if (logs_json) {
        json_log_end(status, cause, view->job);
        return;
    }
    clear_progress(view);
    const char *summary = cause ? NULL : mw_job_text(view->job, "summary");
    if (summary && !view->is_quiet)
        (void)fprintf(stderr, "%s%s", view->has_printed ? "\n" : "", summary);
    else if (view->unshown_errors)
        (void)fprintf(stderr, "Errors not shown: %" PRIu64 ".\n", view->unshown_errors);
    if (cause)
        (void)print_failure(cause);
}
