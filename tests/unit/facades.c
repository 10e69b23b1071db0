/* The reader and the writer as the job uses them: with any source of bytes, and any format rules.
 */
#include "harness.h"

#include "carrier/iso2709/iso2709.h"
#include "carrier/reader.h"
#include "carrier/writer.h"

static const mw_charset_code codes[] = {
    {{"utf-8", 5}, {"UU", 2}}, {{"iso5426", 7}, {"II", 2}}, {{"", 0}, {"--", 2}}};

/* Invented formats, since the writer must know none of its own. */
static const mw_tag_set only_345 = {{[345 / 64] = UINT64_C(1) << 345 % 64}};
static const mw_format states_in_field = {
    .charset = {{"123", 'x', 2, 2}, codes, MW_COUNT(codes), false}, .divisible = &only_345};
static const mw_format states_in_leader = {
    .charset = {{"LDR", 0, 7, 2}, codes, MW_COUNT(codes), false}};

/* Appends a record of one field, with a subfield x for each value. */
static mw_status write_field(mw_buffer *out, const char *charset, const mw_format *format,
                             const char *tag, const mw_text *values, size_t count)
{
    mw_write_options options = {.carrier = &mw_iso2709_writer, .charset = charset};
    mw_record_writer *writer;
    mw_error error;
    assert_int_equal(mw_record_writer_new(&writer, &options, &error), MW_OK);
    mw_record record = {.format = format};
    mw_record_clear(&record);
    assert_non_null(mw_record_add_field(&record, tag, '1', '2'));
    for (size_t i = 0; i < count; i++)
        assert_true(mw_record_add_subfield(&record, 'x', values[i]));
    mw_problems problems = {0};
    mw_status status = mw_record_write(writer, &record, out, &problems);
    mw_problems_free(&problems);
    mw_record_free(&record);
    mw_record_writer_free(writer);
    return status;
}

typedef struct trickle {
    mw_text rest;
    size_t step;
} trickle;

static mw_status read_trickle(void *context, char *into, size_t size, size_t *got, mw_error *error)
{
    (void)error;
    trickle *source = context;
    mw_text part = mw_text_head(source->rest, size < source->step ? size : source->step);
    memcpy(into, part.data, *got = part.size);
    source->rest = mw_text_after(source->rest, part.size);
    return MW_OK;
}

/* Shows each record as its offset, its fields and its problems' codes, a record a line. */
static void read_all(mw_text bytes, size_t step, mw_buffer *shown)
{
    mw_error error;
    mw_input *input;
    mw_record_reader *reader;
    trickle source = {bytes, step};
    assert_int_equal(mw_input_open_source(&input, "test", read_trickle, &source, &error), MW_OK);
    assert_int_equal(mw_record_reader_open(&reader, input, &(mw_read_options){0}, &error), MW_OK);
    mw_record_parser *parser = mw_record_parser_new();
    mw_record record = {0};
    mw_arena arena = {0};
    mw_problems problems = {0};
    mw_frame frame;
    mw_status status;
    while ((status = mw_record_reader_next(reader, &frame, &error)) == MW_OK) {
        mw_problems_clear(&problems);
        status = mw_record_parse(parser, reader, &frame,
                                 &(mw_parse_target){&record, &arena, &problems}, &error);
        mw_buffer_format(shown, "%zu", (size_t)frame.offset);
        for (size_t i = 0; status == MW_OK && i < record.field_count; i++) {
            mw_buffer_add_byte(shown, '|');
            mw_field_show(&record, &record.fields[i], shown);
        }
        for (size_t i = 0; i < problems.count; i++)
            mw_buffer_format(shown, " [%s]", mw_problem_kind_of(problems.items[i].code)->code);
        mw_buffer_add_byte(shown, '\n');
    }
    assert_int_equal(status, MW_END);
    mw_problems_free(&problems);
    mw_arena_free(&arena);
    mw_record_free(&record);
    mw_record_parser_free(parser);
    mw_record_reader_close(reader);
    mw_input_close(input);
}

static void assert_declares(const char *charset, const char *value, const char *expected)
{
    mw_buffer out = {0};
    mw_text text = mw_text_of(value);
    assert_int_equal(write_field(&out, charset, &states_in_field, "123", &text, 1), MW_OK);
    assert_text(((mw_text){out.data + 41, out.size - 43}), expected);
    mw_buffer_free(&out);
}

TEST(a_declaration_counts_characters_and_invents_none)
{
    assert_declares(NULL, "ab..e", "abUUe");
    assert_declares(NULL, "čšžć", "čšUU");
    assert_declares(NULL, "ab.", "ab.");
    assert_declares("iso5426", "šb..", "\xCFsbII");
    assert_declares("cp852", "ab..", "ab--");
}

TEST(a_declaration_may_be_in_the_leader)
{
    mw_buffer out = {0};
    assert_int_equal(write_field(&out, NULL, &states_in_leader, "123", &MW_TEXT("abcd"), 1), MW_OK);
    assert_text(mw_buffer_text(&out),
                "00047  UU 2200037   450 123000900000\03612\037xabcd\036\035");
    mw_buffer_free(&out);
}

TEST(a_long_field_is_split_between_subfields_or_else_at_a_blank)
{
    static char words[12000];
    memset(words, 'w', sizeof words);
    words[9000] = words[9990] = words[9994] = ' ';
    words[11000] = '\x1e';
    const mw_text values[] = {{words, 6000}, {words, 6000}, {words, sizeof words}, {"end", 3}};
    mw_buffer out = {0}, shown = {0}, expected = {0};
    assert_int_equal(write_field(&out, NULL, &states_in_field, "345", values, 4), MW_OK);
    read_all(mw_buffer_text(&out), SIZE_MAX, &shown);
    words[11000] = ' ';
    mw_buffer_format(
        &expected,
        "0|345 12 $x %.6000s|345 12 $x %.6000s|345 12 $x %.9991s|345 12 $x %.2009s $x end\n", words,
        words, words, words + 9991);
    assert_int_equal(mw_text_compare(mw_buffer_text(&shown), mw_buffer_text(&expected)), 0);
    mw_buffer_free(&out);
    mw_buffer_free(&shown);
    mw_buffer_free(&expected);
}

TEST(a_long_field_that_cannot_be_split_leaves_nothing)
{
    static char word[9995];
    memset(word, 'w', sizeof word);
    mw_buffer out = {0};
    mw_text value = {word, sizeof word};
    assert_int_equal(write_field(&out, NULL, &states_in_field, "345", &value, 1), MW_REJECTED);
    word[5000] = ' ';
    assert_int_equal(write_field(&out, NULL, &states_in_field, "346", &value, 1), MW_REJECTED);
    assert_int_equal(out.size, 0);
    value.size--;
    assert_int_equal(write_field(&out, NULL, &states_in_field, "346", &value, 1), MW_OK);
    assert_memory_equal(out.data + 24, "346999900000", 12);
    mw_buffer_free(&out);
}

TEST(how_the_bytes_arrive_changes_nothing)
{
    enum {
        PLAIN_RECORDS = 3000
    };
    const mw_text plain = MW_TEXT("plain"), slovene = MW_TEXT("Šola, žaba, češnja, Žiče");
    mw_buffer bytes = {0}, whole = {0};
    for (size_t i = 0; i < PLAIN_RECORDS; i++) {
        assert_int_equal(write_field(&bytes, NULL, NULL, "200", &plain, 1), MW_OK);
        bytes.size -= i % 100 == 1 ? i / 100 : 0;
        mw_buffer_add_string(&bytes, i % 7 ? "" : "\r\n");
    }
    assert_int_equal(write_field(&bytes, "cp852", NULL, "200", &slovene, 1), MW_OK);
    read_all(mw_buffer_text(&bytes), SIZE_MAX, &whole);
    assert_true(mw_text_ends(mw_buffer_text(&whole), MW_TEXT("$x Šola, žaba, češnja, Žiče\n")));
    for (size_t step = 1; step < 5000; step *= 7) {
        mw_buffer shown = {0};
        read_all(mw_buffer_text(&bytes), step, &shown);
        assert_int_equal(mw_text_compare(mw_buffer_text(&shown), mw_buffer_text(&whole)), 0);
        mw_buffer_free(&shown);
    }
    mw_buffer_free(&bytes);
    mw_buffer_free(&whole);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_declaration_counts_characters_and_invents_none),
        cmocka_unit_test(a_declaration_may_be_in_the_leader),
        cmocka_unit_test(a_long_field_is_split_between_subfields_or_else_at_a_blank),
        cmocka_unit_test(a_long_field_that_cannot_be_split_leaves_nothing),
        cmocka_unit_test(how_the_bytes_arrive_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
