/* Records on request: services, and what a converter that is kept must get right. */
#include <pthread.h>

#include "marcwalk.h"
#include "scratch.h"

#define GOOD "00000nam  2200000   450 \n001 17\n200 1  $a Čebele\n300    $a Note\n\n"
#define OTHER "00000nam  2200000   450 \n001 18\n200 1  $a Ose\n\n"
#define BAD "001 19\nnot a field\n\n"
#define DATED "map 1\nfrom unimarc\nto unimarc\nwrite 900 ## { $a <- today }\n"

static mw_job *job_of(const char *const *options)
{
    mw_job *job = mw_job_new();
    assert_non_null(job);
    for (; *options; options += 2)
        assert_int_equal(mw_job_set(job, options[0], options[1]), MW_OK);
    return job;
}

#define JOB(...) job_of((const char *[]){__VA_ARGS__, NULL})

/* Frees the job, which the service does not need. */
static mw_service *service_of(mw_job *job)
{
    mw_service *service;
    if (mw_service_open(job, &service) != MW_OK)
        fail_msg("%s", mw_job_error(job));
    mw_job_free(job);
    return service;
}

static bool has(mw_text text, const char *part)
{
    return mw_text_find(text, mw_text_of(part)) < text.size;
}

static mw_status ask(mw_service *service, mw_job *job, const char *source, mw_text *output)
{
    return mw_service_convert(service, job, source, strlen(source), &output->data, &output->size);
}

TEST(one_call_gives_bytes_problems_and_counts)
{
    mw_service *service = service_of(JOB("to", "marc21", "output-carrier", "xml", "bare", NULL));
    mw_job *job = mw_job_new();
    mw_text output;
    for (int i = 0; i < 2; i++) {
        assert_int_equal(ask(service, job, BAD GOOD, &output), MW_REJECTED);
        assert_true(mw_text_starts(output, MW_TEXT("<record xmlns=")) && has(output, "Čebele"));
        assert_non_null(strstr(mw_job_error(job), "not a field"));
        assert_non_null(strstr(mw_job_text(job, "answers"), "\"id\":\"19\",\"status\":\"rejected"));
        assert_int_equal(mw_job_number(job, "converted"), 1);
        assert_int_equal(mw_job_number(job, "rejected"), 1);
        assert_true(mw_job_number(job, "mapped") >= 3);
    }
    assert_int_equal(ask(service, job, "<html><body/></html>", &output), MW_BAD_INPUT);
    assert_int_equal(output.size + mw_job_number(job, "mapped"), 0);
    assert_int_equal(ask(service, job, GOOD, &output), MW_OK);
    mw_service_close(service);
    mw_job_free(job);
}

enum {
    THREADS = 8,
    REQUESTS = 50
};

/* Gives NULL if any answer is wrong. */
static void *ask_often(void *service)
{
    mw_job *job = mw_job_new();
    bool is_right = true;
    for (int i = 0; is_right && i < REQUESTS; i++) {
        mw_text output;
        is_right = ask(service, job, OTHER BAD GOOD, &output) == MW_REJECTED &&
                   has(output, "Čebele") && !has(output, "Ose") &&
                   mw_job_number(job, "skipped") == 1;
    }
    mw_job_free(job);
    return is_right ? service : NULL;
}

/* The second round starts on another day, so the threads race to compile the tables again. */
TEST(threads_share_the_tables)
{
    put_file("ids", "17\n18\n", 1);
    put_file("hosts", GOOD, 1);
    mw_service *service =
        service_of(JOB("to", "marc21", "ids", "ids", "where", "300$a", "hosts", "hosts"));
    for (int round = 0; round < 2; round++) {
        pthread_t threads[THREADS];
        for (int i = 0; i < THREADS; i++)
            assert_int_equal(pthread_create(&threads[i], NULL, ask_often, service), 0);
        for (int i = 0; i < THREADS; i++) {
            void *result;
            assert_int_equal(pthread_join(threads[i], &result), 0);
            assert_non_null(result);
        }
        assert_int_equal(setenv("SOURCE_DATE_EPOCH", "86400", 1), 0);
    }
    mw_service_close(service);
}

TEST(the_date_is_that_of_the_call_though_the_table_is_gone)
{
    static const char *const days[][2] = {{"0", "19700101"}, {"3456000", "19700210"}};
    put_file("dated.map", DATED, 1);
    mw_service *service = service_of(JOB("to", "dated.map"));
    mw_job *job = JOB("from", "unimarc"), *request = mw_job_new();
    mw_converter *converter;
    mw_reader *reader;
    const mw_record *source;
    assert_int_equal(mw_converter_open(job, "dated.map", &converter), MW_OK);
    assert_int_equal(mw_reader_open_memory(job, GOOD, strlen(GOOD), &reader), MW_OK);
    assert_int_equal(mw_reader_next(reader, &source), MW_OK);
    assert_int_equal(unlink("dated.map"), 0);
    assert_int_equal(mw_job_set(job, "set", "too=late"), MW_OK);
    for (size_t i = 0; i < MW_COUNT(days); i++) {
        assert_int_equal(setenv("SOURCE_DATE_EPOCH", days[i][0], 1), 0);
        mw_text text;
        size_t count;
        assert_int_equal(ask(service, request, GOOD, &text), MW_OK);
        assert_true(has(text, days[i][1]));
        assert_int_equal(mw_converter_run(converter, source, &count), MW_OK);
        text.data = mw_subfield_value(mw_converter_record(converter, 0), 0, 0, &text.size);
        assert_text(text, days[i][1]);
    }
    mw_reader_close(reader);
    mw_converter_close(converter);
    mw_service_close(service);
    mw_job_free(request);
    mw_job_free(job);
}

TEST(the_error_is_that_of_the_record_just_rejected)
{
    mw_job *job = mw_job_new();
    mw_reader *reader;
    const mw_record *record;
    assert_int_equal(mw_reader_open_memory(job, "%PDF-1.4\n", 9, &reader), MW_BAD_INPUT);
    assert_int_equal(mw_reader_open_memory(job, BAD GOOD, strlen(BAD GOOD), &reader), MW_OK);
    assert_int_equal(mw_reader_next(reader, &record), MW_REJECTED);
    assert_non_null(strstr(mw_job_error(job), "not a field"));
    mw_reader_close(reader);
    mw_job_free(job);
}

TEST(an_explanation_goes_to_the_output)
{
    put_file("in", GOOD, 1);
    mw_job *job = JOB("input", "in", "to", "marc21", "explain", "17", "output", "out");
    assert_int_equal(mw_job_convert(job), MW_OK);
    mw_job_free(job);
    char text[4096];
    FILE *file = fopen("out", "r");
    assert_non_null(file);
    assert_true(has((mw_text){text, fread(text, 1, sizeof text, file)}, "Čebele"));
    assert_int_equal(fclose(file), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_call_gives_bytes_problems_and_counts),
        SCRATCH_TEST(threads_share_the_tables),
        SCRATCH_TEST(the_date_is_that_of_the_call_though_the_table_is_gone),
        cmocka_unit_test(the_error_is_that_of_the_record_just_rejected),
        SCRATCH_TEST(an_explanation_goes_to_the_output),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
