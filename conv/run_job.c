/* Runs a subcommand that is a job. */
#include "run_job.h"

#include <signal.h>
#include <stdatomic.h>
#include <string.h>

#include "commands.h"
#include "console.h"

typedef struct request {
    mw_job *job;
    bool is_quiet;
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

static int take_argument(void *context, const char *name, const char *value)
{
    request *asked = context;
    if (name && strcmp(name, "quiet") == 0)
        asked->is_quiet = true;
    else if (mw_job_set(asked->job, name ? name : "input", value) != MW_OK)
        return console_fail_job(asked->job);
    return EXIT_DONE;
}

static int run_watched(const request *asked, mw_status (*work)(mw_job *job))
{
    console view;
    console_watch(&view, asked->job, asked->is_quiet);
    running = asked->job;
    catch_signals();
    mw_status status = work(asked->job);
    running = NULL;
    console_end(&view, mw_job_text(asked->job, "summary"));
    if (status == MW_OK || status == MW_REJECTED)
        return status == MW_OK ? EXIT_DONE : EXIT_REJECTED;
    return console_fail_job(asked->job);
}

int run_job(const command_syntax *syntax, char **arguments, mw_status (*work)(mw_job *job))
{
    request asked = {.job = mw_job_new()};
    if (!asked.job)
        return console_fail("out of memory");
    int status = read_arguments(syntax, arguments, take_argument, &asked);
    if (status == ARGUMENTS_READ)
        status = run_watched(&asked, work);
    mw_job_free(asked.job);
    if (caught) {
        /* Dying of the signal, now that all is tidy, lets a shell stop the script that it runs. */
        (void)signal(caught, SIG_DFL);
        (void)raise(caught);
    }
    return status;
}
