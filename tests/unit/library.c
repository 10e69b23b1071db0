/* The public interface, used as a program outside the project would use it. */
#include <inttypes.h>
#include <pthread.h>

#include "marcwalk.h"
#include "scratch.h"

#define GOOD "00000nam  2200000   450 \n001 17\n200 1  $a Čebele $e  $f Ana Kos\n\n"
#define DOUBTFUL "001 18\n300    no mark\n\n"
#define BAD "001 19\nnot a field\n\n"

typedef struct heard {
    char text[512];
} heard;

static void hear(void *context, const mw_problem *problem)
{
    char *text = ((heard *)context)->text;
    size_t used = strlen(text);
    (void)snprintf(text + used, sizeof(heard) - used, "%s %s id %s record %" PRIu64 ";",
                   mw_problem_text(problem, "severity"), mw_problem_text(problem, "code"),
                   mw_problem_text(problem, "id"), mw_problem_number(problem, "record"));
    assert_non_null(
        strstr(mw_problem_text(problem, "display"), mw_problem_text(problem, "message")));
    assert_null(mw_problem_text(problem, "colour"));
}

static mw_job *job_with(const char *name, const char *value)
{
    mw_job *job = mw_job_new();
    assert_non_null(job);
    assert_int_equal(mw_job_set(job, name, value), MW_OK);
    return job;
}

static mw_reader *reader_of(mw_job *job, const char *text)
{
    mw_reader *reader;
    assert_int_equal(mw_reader_open_memory(job, text, strlen(text), &reader), MW_OK);
    return reader;
}

static const mw_record *next_of(mw_reader *reader)
{
    const mw_record *record;
    assert_int_equal(mw_reader_next(reader, &record), MW_OK);
    return record;
}

static mw_text value_of(const mw_record *record, size_t field, size_t subfield)
{
    mw_text value;
    value.data = mw_subfield_value(record, field, subfield, &value.size);
    return value;
}

static mw_text bytes_of(const mw_writer *writer)
{
    mw_text bytes;
    bytes.data = mw_writer_bytes(writer, &bytes.size);
    return bytes;
}

TEST(fields_can_be_walked)
{
    mw_job *job = job_with("input-carrier", "line");
    mw_reader *reader = reader_of(job, GOOD);
    const mw_record *record = next_of(reader);
    assert_memory_equal(mw_record_leader(record) + 5, "nam", 3);
    assert_int_equal(mw_record_field_count(record), 2);

    size_t size;
    assert_string_equal(mw_field_tag(record, 0), "001");
    assert_memory_equal(mw_field_data(record, 0, &size), "17", 2);
    assert_int_equal(size, 2);
    assert_int_equal(mw_field_indicator(record, 0, 1), 0);

    assert_null(mw_field_data(record, 1, &size));
    assert_int_equal(mw_field_indicator(record, 1, 1), '1');
    assert_int_equal(mw_field_indicator(record, 1, 2), ' ');
    assert_int_equal(mw_field_subfield_count(record, 1), 3);
    assert_int_equal(mw_subfield_code(record, 1, 2), 'f');
    assert_text(value_of(record, 1, 0), "Čebele");
    assert_text(value_of(record, 1, 1), "");
    assert_non_null(value_of(record, 1, 1).data);

    assert_null(mw_field_tag(record, 2));
    assert_int_equal(mw_field_indicator(record, 1, 3), 0);
    assert_int_equal(mw_subfield_code(record, 1, 3), 0);
    assert_null(value_of(record, 2, 0).data);
    mw_reader_close(reader);
    mw_job_free(job);
}

TEST(a_reader_tells_problems_and_goes_on)
{
    mw_job *job = job_with("input-carrier", "line");
    heard problems = {""};
    mw_job_on_problem(job, hear, &problems);
    mw_reader *reader = reader_of(job, BAD DOUBTFUL DOUBTFUL);
    const mw_record *record;
    assert_int_equal(mw_reader_next(reader, &record), MW_REJECTED);
    assert_null(record);
    assert_null(mw_record_leader(next_of(reader)));
    assert_int_equal(mw_job_set(job, "strict", NULL), MW_OK);
    assert_int_equal(mw_reader_next(reader, &record), MW_REJECTED);
    assert_int_equal(mw_reader_next(reader, &record), MW_END);
    assert_int_equal(mw_reader_next(reader, &record), MW_END);
    assert_string_equal(problems.text, "error bad-line id 19 record 1;"
                                       "warning bad-line id 18 record 2;"
                                       "error bad-line id 18 record 3;");
    mw_reader_close(reader);
    mw_job_free(job);
}

TEST(a_file_gets_the_bytes_that_memory_gets_and_only_when_finished)
{
    mw_job *job = job_with("output-carrier", "marcxml");
    mw_reader *reader = reader_of(job, GOOD);
    const mw_record *record = next_of(reader);
    mw_writer *memory, *file, *abandoned;
    assert_int_equal(mw_writer_open_memory(job, NULL, &memory), MW_OK);
    assert_int_equal(mw_writer_open_file(job, NULL, "out", &file), MW_OK);
    assert_int_equal(mw_writer_open_file(job, NULL, "abandoned", &abandoned), MW_OK);
    assert_int_equal(mw_writer_add(memory, record), MW_OK);
    assert_int_equal(mw_writer_add(file, record), MW_OK);
    assert_int_equal(mw_writer_add(abandoned, record), MW_OK);
    assert_int_equal(access("out", F_OK), -1);

    assert_int_equal(mw_writer_finish(memory), MW_OK);
    assert_int_equal(mw_writer_finish(file), MW_OK);
    assert_int_equal(mw_writer_add(memory, record), MW_IO_ERROR);
    assert_true(mw_text_ends(bytes_of(memory), MW_TEXT("</collection>\n")));
    assert_int_equal(digest_file("out"), mw_text_hash(MW_HASH_START, bytes_of(memory)));
    mw_writer_close(memory);
    mw_writer_close(file);
    mw_writer_close(abandoned);
    assert_int_equal(visit_files(false), 1);
    mw_reader_close(reader);

    assert_int_equal(mw_reader_open_file(job, "out", &reader), MW_OK);
    assert_text(value_of(next_of(reader), 1, 2), "Ana Kos");
    mw_reader_close(reader);
    mw_job_free(job);
}

TEST(an_empty_input_is_told_of_and_a_json_array_is_whole)
{
    mw_job *job = job_with("output-carrier", "json-array");
    heard problems = {""};
    mw_job_on_problem(job, hear, &problems);
    mw_reader *reader = reader_of(job, "");
    const mw_record *record;
    assert_int_equal(mw_reader_next(reader, &record), MW_END);
    assert_string_equal(problems.text, "warning empty-input id  record 0;");
    mw_reader_close(reader);

    mw_writer *writer;
    reader = reader_of(job, "001 1\n\n001 2\n\n");
    assert_int_equal(mw_writer_open_memory(job, NULL, &writer), MW_OK);
    assert_int_equal(mw_writer_add(writer, next_of(reader)), MW_OK);
    assert_int_equal(mw_writer_add(writer, next_of(reader)), MW_OK);
    assert_int_equal(mw_writer_finish(writer), MW_OK);
    assert_text(bytes_of(writer),
                "[\n{\"leader\":\"00000     2200000   450 \",\"fields\":[{\"001\":\"1\"}]},"
                "\n{\"leader\":\"00000     2200000   450 \",\"fields\":[{\"001\":\"2\"}]}\n]\n");
    mw_writer_close(writer);
    mw_reader_close(reader);
    mw_job_free(job);
}

TEST(a_converter_makes_records_for_a_writer)
{
    put_file("words.map",
             "map 1\nfrom unimarc\nto csv\nparameter who = \"\"\naccount 700\n"
             "record for each 700 { column who <- who; column name <- $a }\n",
             1);
    mw_job *job = job_with("set", "who=author");
    assert_int_equal(mw_job_set(job, "from", "unimarc"), MW_OK);
    mw_reader *reader = reader_of(job, "001 17\n700  1 $a Kos\n700  1 $a Vran\n\n");
    mw_converter *converter;
    mw_writer *writer;
    size_t count;
    assert_int_equal(mw_converter_open(job, "words.map", &converter), MW_OK);
    assert_int_equal(mw_writer_open_memory(job, converter, &writer), MW_OK);
    assert_int_equal(mw_converter_run(converter, next_of(reader), &count), MW_OK);
    assert_int_equal(count, 2);
    assert_null(mw_converter_record(converter, count));
    for (size_t i = 0; i < count; i++)
        assert_int_equal(mw_writer_add(writer, mw_converter_record(converter, i)), MW_OK);
    assert_int_equal(mw_writer_finish(writer), MW_OK);
    assert_text(bytes_of(writer), "who,name\r\nauthor,Kos\r\nauthor,Vran\r\n");
    mw_writer_close(writer);
    mw_converter_close(converter);
    mw_reader_close(reader);
    mw_job_free(job);
}

TEST(failures_are_worded_and_leave_no_handle)
{
    mw_job *job = job_with("jobs", "1");
    assert_int_equal(mw_job_set(job, "stirct", NULL), MW_BAD_OPTION);
    assert_string_equal(mw_job_error(job), "unknown option \"stirct\"; did you mean \"strict\"?");
    assert_int_equal(mw_job_set(job, "strict", "no"), MW_BAD_OPTION);
    assert_int_equal(mw_job_set(job, "to", NULL), MW_BAD_OPTION);

    mw_reader *reader;
    mw_converter *converter;
    mw_writer *writer;
    assert_int_equal(mw_reader_open_file(job, "missing", &reader), MW_IO_ERROR);
    assert_non_null(strstr(mw_job_error(job), "missing"));
    assert_int_equal(mw_converter_open(job, "nothing-like-it", &converter), MW_BAD_OPTION);
    assert_int_equal(mw_writer_open_file(job, NULL, "missing/out", &writer), MW_IO_ERROR);
    assert_true(!reader && !converter && !writer);
    assert_null(mw_job_text(job, "summary"));
    mw_reader_close(reader);
    mw_converter_close(converter);
    mw_writer_close(writer);
    mw_job_free(job);
    mw_job_free(NULL);
}

static mw_job *job_between(const char *input, const char *output)
{
    mw_job *job = job_with("input", input);
    assert_int_equal(mw_job_set(job, "output", output), MW_OK);
    assert_int_equal(mw_job_set(job, "jobs", "3"), MW_OK);
    return job;
}

static void note_progress(void *context, uint64_t records, uint64_t done, uint64_t size)
{
    memcpy(context, (uint64_t[]){records, done, size}, 3 * sizeof records);
}

TEST(a_job_runs_whole_and_can_run_again)
{
    put_file("in", GOOD BAD, 1);
    mw_job *job = job_between("in", "out");
    uint64_t progress[3];
    mw_job_on_progress(job, note_progress, progress);
    for (int run = 0; run < 2; run++) {
        heard problems = {""};
        mw_job_on_problem(job, hear, &problems);
        assert_int_equal(mw_job_convert(job), MW_REJECTED);
        assert_string_equal(problems.text, "error bad-line id 19 record 2;");
        assert_non_null(strstr(mw_job_text(job, "report"), "\"read\": 2, \"converted\": 1,"));
        assert_non_null(strstr(mw_job_text(job, "summary"), "1 converted, 1 rejected"));
        const uint64_t expected[] = {2, strlen(GOOD BAD), strlen(GOOD BAD)};
        assert_memory_equal(progress, expected, sizeof expected);
    }
    assert_null(mw_job_text(job, "poem"));
    mw_job_free(job);
}

static void cancel(void *job, const mw_problem *problem)
{
    (void)problem;
    mw_job_cancel(job);
}

TEST(a_cancelled_job_leaves_nothing)
{
    put_file("in", DOUBTFUL, 50000);
    mw_job *job = job_between("in", "out");
    mw_job_on_problem(job, cancel, job);
    assert_int_equal(mw_job_convert(job), MW_CANCELLED);
    assert_int_equal(visit_files(false), 1);
    mw_job_free(job);
}

static void *convert(void *job)
{
    return mw_job_convert(job) == MW_OK ? job : NULL;
}

TEST(jobs_run_side_by_side)
{
    put_file("in", GOOD DOUBTFUL, 8000);
    mw_job *jobs[] = {job_between("in", "a"), job_between("in", "b")};
    pthread_t other;
    void *result;
    assert_int_equal(pthread_create(&other, NULL, convert, jobs[0]), 0);
    assert_non_null(convert(jobs[1]));
    assert_int_equal(pthread_join(other, &result), 0);
    assert_non_null(result);
    assert_int_equal(digest_file("a"), digest_file("b"));
    mw_job_free(jobs[0]);
    mw_job_free(jobs[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields_can_be_walked),
        cmocka_unit_test(a_reader_tells_problems_and_goes_on),
        cmocka_unit_test(an_empty_input_is_told_of_and_a_json_array_is_whole),
        SCRATCH_TEST(a_file_gets_the_bytes_that_memory_gets_and_only_when_finished),
        SCRATCH_TEST(a_converter_makes_records_for_a_writer),
        SCRATCH_TEST(failures_are_worded_and_leave_no_handle),
        SCRATCH_TEST(a_job_runs_whole_and_can_run_again),
        SCRATCH_TEST(a_cancelled_job_leaves_nothing),
        SCRATCH_TEST(jobs_run_side_by_side),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
