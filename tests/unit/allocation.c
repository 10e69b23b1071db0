/*
 * Fails each of the library's allocations in turn. A call must then give MW_NO_MEMORY and leave no
 * file, or else give the usual result. The linker's --wrap sends the allocations here.
 */
#include <stdatomic.h>
#include <stdlib.h>

#include "marcwalk.h"
#include "scratch.h"

#define RECORDS                                                                                    \
    "000    $x 1\n001    $a n $b a $c m $d 0\n200 1  $a Čebele\n\n"                               \
    "000    $x 2\n300    no mark\n\n"                                                              \
    "000    $x 3\nnot a field\n\n"

/* Allocations to go until the one that fails. It passes 0 only once. */
static atomic_long countdown;

#define WRAP(type, name, parameters, arguments)                                                    \
    type real_##name parameters __asm__("__real_" #name);                                          \
    type wrap_##name parameters __asm__("__wrap_" #name);                                          \
    type wrap_##name parameters                                                                    \
    {                                                                                              \
        return --countdown == 0 ? NULL : real_##name arguments;                                    \
    }

WRAP(void *, malloc, (size_t size), (size))
WRAP(void *, calloc, (size_t count, size_t size), (count, size))
WRAP(void *, realloc, (void *memory, size_t size), (memory, size))
WRAP(void *, aligned_alloc, (size_t alignment, size_t size), (alignment, size))
WRAP(char *, strdup, (const char *string), (string))

/* Reads the file "in", and writes these. */
typedef mw_status attempt(mw_job *job);
static const char *const outputs[] = {"out.gz", "second", "rejects", "report.json"};

/* Options are names and values in turn. Gives a digest of the outputs, or 0 for MW_NO_MEMORY. */
static uint64_t outcome_of(attempt *run, const char *const *options)
{
    size_t inputs = visit_files(false);
    mw_job *job = mw_job_new();
    mw_status status = job ? MW_OK : MW_NO_MEMORY;
    for (; status == MW_OK && *options; options += 2)
        status = mw_job_set(job, options[0], options[1]);
    if (status == MW_OK)
        status = run(job);
    if (job && status > MW_REJECTED)
        assert_string_equal(mw_job_error(job), "out of memory");
    mw_job_free(job);

    uint64_t digest = 0;
    if (status > MW_REJECTED)
        assert_int_equal(status, MW_NO_MEMORY);
    for (size_t i = 0; status <= MW_REJECTED && i < MW_COUNT(outputs); i++)
        if (access(outputs[i], F_OK) == 0) {
            digest = digest * 31 + digest_file(outputs[i]);
            assert_int_equal(unlink(outputs[i]), 0);
        }
    assert_int_equal(visit_files(false), inputs);
    return digest;
}

static void fail_every(long step, attempt *run, const char *const *options)
{
    countdown = 0;
    uint64_t usual = outcome_of(run, options);
    assert_int_not_equal(usual, 0);
    long failures = 0;
    for (long number = 1; countdown <= 0; number += step) {
        countdown = number;
        uint64_t outcome = outcome_of(run, options);
        if (outcome && outcome != usual)
            fail_msg("the output changed silently when allocation %ld failed", number);
        failures += !outcome;
    }
    countdown = 0;
    assert_true(failures > 10);
}

static void fail_each(attempt *run, const char *const *options)
{
    fail_every(1, run, options);
}

#define FILES "input", "in", "output", "out.gz", "rejects", "rejects", "report", "report.json"

TEST(in_a_job)
{
    put_file("in", RECORDS, 2);
    fail_each(mw_job_convert, (const char *[]){FILES, "jobs", "1", NULL});
}

TEST(in_a_job_with_threads)
{
    put_file("in", RECORDS, 1000);
    fail_each(mw_job_convert, (const char *[]){FILES, "jobs", "2", NULL});
}

TEST(in_a_job_with_a_stock_target)
{
    put_file("in",
             RECORDS "000    $x 4\n001    $a n $b a $c s $d 0\n200 1  $a Vestnik\n"
                     "997 11 $d lA\\n12 $f 7 $j Vol.\\2 $k 1999 $m no.\\1-3+5\n\n",
             1);
    /* Every attempt compiles the table anew, which is slow. */
    fail_every(getenv("MARCWALK_THOROUGH") ? 1 : 5, mw_job_convert,
               (const char *[]){FILES, "to", "marc21-holdings", "set", "library=50001", NULL});
}

TEST(in_a_job_with_several_records_in_hand)
{
    put_file("in", RECORDS "000    $x 4\n200 1  $a bad\n\n", 100);
    put_file("one.map",
             "map 1\nfrom comarc\nto unimarc\nfield 200 -> same\ndrop 0XX 300 \"rest\"\n", 1);
    put_file("two.map",
             "map 1\nfrom comarc\nto unimarc\naccount 000\n001 <- id\n"
             "reject bad-value \"bad\" when 200$a = \"bad\"\n",
             1);
    fail_each(mw_job_convert,
              (const char *[]){FILES, "to", "one.map", "to", "two.map=second", "jobs", "2", NULL});
}

static mw_status copy_records(mw_job *job)
{
    mw_reader *reader;
    mw_writer *writer = NULL;
    mw_status status = mw_reader_open_file(job, "in", &reader);
    if (status == MW_OK)
        status = mw_writer_open_file(job, NULL, "out.gz", &writer);
    while (status == MW_OK || status == MW_REJECTED) {
        const mw_record *record;
        if ((status = mw_reader_next(reader, &record)) == MW_OK)
            status = mw_writer_add(writer, record);
    }
    if (status == MW_END)
        status = mw_writer_finish(writer);
    mw_writer_close(writer);
    mw_reader_close(reader);
    return status;
}

TEST(record_by_record)
{
    put_file("in", RECORDS, 2);
    fail_each(copy_records, (const char *[]){"output-carrier", "marcxml", NULL});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(in_a_job),
        SCRATCH_TEST(in_a_job_with_threads),
        SCRATCH_TEST(in_a_job_with_a_stock_target),
        SCRATCH_TEST(in_a_job_with_several_records_in_hand),
        SCRATCH_TEST(record_by_record),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
