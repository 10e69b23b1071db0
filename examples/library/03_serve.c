/*
 * Converts records on request, as an SRU server would: the tables are compiled once, and each
 * request is a thread that makes one call. Here the requests are the arguments.
 *
 *     cc -pthread 03_serve.c -o serve $(pkg-config --cflags --libs marcwalk)
 *     ./serve "$(cat one.xml)" "$(cat another.mrc)"
 */
#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include <marcwalk.h>

enum {
    MOST_THREADS = 32
};

static mw_service *service;

static void tell(void *context, const mw_problem *problem)
{
    (void)context;
    (void)fprintf(stderr, "%s: %s\n", mw_problem_text(problem, "severity"),
                  mw_problem_text(problem, "display"));
}

static void *answer(void *request)
{
    const char *source = (const char *)request, *record;
    size_t size;
    mw_job *job = mw_job_new();
    if (!job)
        return NULL;
    mw_job_on_problem(job, tell, NULL);
    if (mw_service_convert(service, job, source, strlen(source), &record, &size) == MW_OK)
        (void)printf("%.*s<!-- %" PRIu64 " values mapped -->\n", (int)size, record,
                     mw_job_number(job, "mapped"));
    else
        (void)fprintf(stderr, "no answer: %s\n", mw_job_error(job));
    mw_job_free(job);
    return NULL;
}

static mw_status open_service(void)
{
    /* One record is too little to tell a charset by, so a service names it. */
    static const char *const options[][2] = {{"to", "marc21"},
                                             {"set", "library=50001"},
                                             {"input-charset", "utf-8"},
                                             {"output-carrier", "marcxml"},
                                             {"bare", NULL}};
    mw_job *job = mw_job_new();
    if (!job)
        return MW_NO_MEMORY;
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < sizeof options / sizeof options[0]; i++)
        status = mw_job_set(job, options[i][0], options[i][1]);
    if (status == MW_OK)
        status = mw_service_open(job, &service);
    if (status != MW_OK)
        (void)fprintf(stderr, "%s\n", mw_job_error(job));
    mw_job_free(job);
    return status;
}

int main(int argc, char **argv)
{
    if (argc < 2 || argc > MOST_THREADS + 1) {
        (void)fprintf(stderr, "usage: serve RECORD..., %d at most\n", MOST_THREADS);
        return 1;
    }
    if (open_service() != MW_OK)
        return 1;
    pthread_t threads[MOST_THREADS];
    int count = 0;
    while (count + 1 < argc && pthread_create(&threads[count], NULL, answer, argv[count + 1]) == 0)
        count++;
    for (int i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
    mw_service_close(service);
    return count + 1 < argc;
}
