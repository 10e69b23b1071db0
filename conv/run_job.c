/* Runs a subcommand that is a job. */
#include "run_job.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "console.h"
#include "job_file.h"

enum {
    SIGNAL_STATUS = 128 /* what a shell adds to a signal's number */
};

typedef struct request {
    mw_job *job;
    settings command_line;
    job_file file;
    bool is_quiet;
    char failure[8192];
} request;

/* A signal handler has no other way to these. */
static mw_job *_Atomic running;
static volatile sig_atomic_t caught;

static void interrupt(int number)
{
    caught = number;
    mw_job *job = running;
    if (job)
        mw_job_cancel(job);
}

/* Without SA_RESTART, so that a wait on a pipe ends. What nohup has ignored stays ignored. */
static void catch_signals(void)
{
    static const int numbers[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    for (size_t i = 0; i < sizeof numbers / sizeof numbers[0]; i++) {
        struct sigaction action;
        if (sigaction(numbers[i], NULL, &action) != 0 || action.sa_handler == SIG_IGN)
            continue;
        action = (struct sigaction){.sa_handler = interrupt};
        (void)sigemptyset(&action.sa_mask);
        (void)sigaction(numbers[i], &action, NULL);
    }
}

/* Ahead of the other arguments, so that a fault in those is logged in the form that is wanted. */
static void heed_log_format(const command_syntax *syntax, char **arguments)
{
    bool wants_json = false;
    for (char **at = arguments; *at && strcmp(*at, "--") != 0; at++)
        if (strcmp(*at, "--log-format") == 0)
            wants_json = at[1] && strcmp(at[1], "json") == 0;
        else if (strncmp(*at, "--log-format=", strlen("--log-format=")) == 0)
            wants_json = strcmp(*at, "--log-format=json") == 0;
    if (wants_json && option_named(syntax, "log-format"))
        console_log_json();
}

static int take_argument(void *context, const char *name, const char *value)
{
    settings *list = context;
    if (name && strcmp(name, "config") == 0 && settings_find(list, name))
        return console_fail("--config is given twice");
    return settings_add(list, (setting){name ? name : "input", value, 0})
               ? EXIT_DONE
               : console_fail("out of memory");
}

static int read_job_file(request *asked, const command_syntax *syntax)
{
    const setting *config = settings_find(&asked->command_line, "config");
    if (!config)
        return ARGUMENTS_READ;
    job_file_read(&asked->file, config->value, syntax);
    job_file_give_way(&asked->file, &asked->command_line);
    const setting *format = settings_find(&asked->file.lines, "log-format");
    if (format && strcmp(format->value, "json") == 0)
        console_log_json();
    return *asked->file.fault ? console_fail("%s", asked->file.fault) : ARGUMENTS_READ;
}

/* The message, after the place in the job file if `line` is not 0. */
static const char *placed(request *asked, size_t line, const char *message)
{
    if (!line)
        return message;
    (void)snprintf(asked->failure, sizeof asked->failure, "%s, line %zu: %s", asked->file.path,
                   line, message);
    return asked->failure;
}

/* NULL, or what is wrong with it. */
static const char *apply(request *asked, const setting *option)
{
    if (strcmp(option->name, "quiet") == 0) {
        asked->is_quiet = true;
        return NULL;
    }
    if (strcmp(option->name, "log-format") == 0)
        return strcmp(option->value, "text") == 0 || strcmp(option->value, "json") == 0
                   ? NULL
                   : "--log-format takes text or json";
    const char *name = strcmp(option->name, "config") == 0 ? "protect" : option->name;
    return mw_job_set(asked->job, name, option->value) == MW_OK ? NULL : mw_job_error(asked->job);
}

static int apply_all(request *asked, const settings *list)
{
    for (size_t i = 0; i < list->count; i++) {
        const char *fault = apply(asked, &list->items[i]);
        if (fault)
            return console_fail("%s", placed(asked, list->items[i].line, fault));
    }
    return ARGUMENTS_READ;
}

static bool is_about_file(const char *message)
{
    static const char *const starts[] = {"cannot open ", "cannot read ", "cannot write "};
    for (size_t i = 0; i < sizeof starts / sizeof starts[0]; i++)
        if (strncmp(message, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

static const char *cause_of_failure(request *asked, mw_status status)
{
    const char *message = mw_job_error(asked->job);
    bool is_in_options = status == MW_BAD_OPTION ||
                         (is_about_file(message) && !mw_job_number(asked->job, "retryable"));
    return placed(asked, is_in_options ? job_file_line_in(&asked->file, message) : 0, message);
}

static int run_watched(request *asked, mw_status (*work)(mw_job *job))
{
    console view;
    console_watch(&view, asked->job, asked->is_quiet);
    running = asked->job;
    catch_signals();
    mw_status status = work(asked->job);
    running = NULL;
    int exit_status = status == MW_OK         ? EXIT_DONE
                      : status == MW_REJECTED ? EXIT_REJECTED
                                              : EXIT_FAILED;
    console_end(&view, caught ? SIGNAL_STATUS + caught : exit_status,
                exit_status == EXIT_FAILED ? cause_of_failure(asked, status) : NULL);
    return exit_status;
}

int run_job(const command_syntax *syntax, char **arguments, mw_status (*work)(mw_job *job))
{
    heed_log_format(syntax, arguments);
    request asked = {.job = mw_job_new()};
    if (!asked.job)
        return console_fail("out of memory");
    int status = read_arguments(syntax, arguments, take_argument, &asked.command_line);
    if (status == ARGUMENTS_READ)
        status = read_job_file(&asked, syntax);
    if (status == ARGUMENTS_READ)
        status = apply_all(&asked, &asked.file.lines);
    if (status == ARGUMENTS_READ)
        status = apply_all(&asked, &asked.command_line);
    if (status == ARGUMENTS_READ)
        status = run_watched(&asked, work);
    mw_job_free(asked.job);
    job_file_free(&asked.file);
    free(asked.command_line.items);
    if (caught) {
        /* Dying of the signal, now that all is tidy, lets a shell stop the script that it runs. */
        (void)signal(caught, SIG_DFL);
        (void)raise(caught);
    }
    return status;
}
