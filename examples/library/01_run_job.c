/*
 * Runs a whole job, as "marcwalk convert INPUT --to TARGET=FILE..." does, and hears its problems.
 *
 *     cc 01_run_job.c -o run_job $(pkg-config --cflags --libs marcwalk)
 *     ./run_job export.xml marc21=bib.mrc marc21-holdings=holdings.mrc
 */
#include <stdio.h>

#include <marcwalk.h>

static void tell(void *context, const mw_problem *problem)
{
    (void)fprintf((FILE *)context, "%s: %s\n", mw_problem_text(problem, "severity"),
                  mw_problem_text(problem, "display"));
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        (void)fputs("usage: run_job INPUT TARGET=FILE...\n", stderr);
        return 1;
    }
    mw_job *job = mw_job_new();
    if (!job)
        return 1;
    mw_job_on_problem(job, tell, stderr);

    mw_status status = mw_job_set(job, "input", argv[1]);
    for (int i = 2; status == MW_OK && i < argc; i++)
        status = mw_job_set(job, "to", argv[i]);
    if (status == MW_OK)
        status = mw_job_convert(job);

    /* After MW_REJECTED too the run has finished, and its files are in place. */
    const char *summary = mw_job_text(job, "summary");
    if (status > MW_REJECTED)
        (void)fprintf(stderr, "%s\n", mw_job_error(job));
    else if (summary)
        (void)fputs(summary, stdout);
    mw_job_free(job);
    return status == MW_OK ? 0 : status == MW_REJECTED ? 2 : 1;
}
