/* Seeded properties of line, json, mrk and bracket: round trips and damage. */
#include "text_carriers.h"

static const char *const carriers[] = {"line", "json", "mrk", "bracket"};

/* Knuth's MMIX generator. */
static size_t below(uint64_t *seed, size_t limit)
{
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (size_t)((*seed >> 32) * limit >> 32);
}

#define PICK(seed, array) ((array)[below(seed, MW_COUNT(array))])

/* Text that is made of every notation's own signs. */
static mw_text hostile_text(uint64_t *seed, mw_arena *arena)
{
    static const char *const pieces[] = {
        " ", " ", "  ", "$",  "$a", " $b ", "[",    "[c]",      "[4]",     "]",   "\\",   "{",
        "}", "#", "_",  "\"", "\t", "{{",   "}}",   "{dollar}", "{acute}", "700", "1",    "ID=5",
        "=", "(", ")",  "a",  "č",  "Ж",    "Tide", "𝄞",        "\\u0041", "LDR", "\x1F", "\x1B(N"};
    static const char breaks[] = "\n\r\x1A";
    mw_buffer text = {0};
    for (size_t count = below(seed, 5); count; count--)
        mw_buffer_add_string(&text, PICK(seed, pieces));
    if (!below(seed, 30))
        mw_buffer_add_byte(&text, PICK(seed, breaks));
    mw_text copy = mw_arena_copy(arena, mw_buffer_text(&text));
    mw_buffer_free(&text);
    return copy;
}

/* An indicator or a code: now and then any printable character. */
static char hostile_sign(uint64_t *seed, const char *usual)
{
    static const char odd[] = " $#_\\[]{}\"=(A";
    const char *choice = below(seed, 20) ? usual : odd;
    return choice[below(seed, strlen(choice))];
}

static void make_hostile(uint64_t *seed, mw_record *record, mw_arena *arena)
{
    static const char *const control_tags[] = {"001", "005", "008", "FMT"};
    static const char *const data_tags[] = {"000", "001", "010", "200", "423", "996", "CAT"};
    mw_record_clear(record);
    record->has_leader = true;
    record->leader[5] = 'n';
    for (size_t fields = 1 + below(seed, 3); fields; fields--) {
        if (!below(seed, 4)) {
            const char *tag = PICK(seed, control_tags);
            assert_true(mw_record_add_control(record, tag, hostile_text(seed, arena)));
            continue;
        }
        const char *tag = PICK(seed, data_tags);
        char first = hostile_sign(seed, " 01");
        assert_non_null(mw_record_add_field(record, tag, first, hostile_sign(seed, " 01")));
        for (size_t subfields = 1 + below(seed, 3); subfields; subfields--) {
            char code = hostile_sign(seed, "ab14");
            assert_true(mw_record_add_subfield(record, code, hostile_text(seed, arena)));
        }
    }
}

static void assert_same(const mw_record *read, const mw_record *written, mw_text text)
{
    mw_buffer got = {0};
    mw_buffer wanted = {0};
    show_fields(read, &got);
    show_fields(written, &wanted);
    if (mw_text_compare(mw_buffer_text(&got), mw_buffer_text(&wanted)) != 0)
        fail_msg("wrote %.*s\nas\n%.*s\nand read %.*s", MW_SHOW(mw_buffer_text(&wanted)),
                 MW_SHOW(text), MW_SHOW(mw_buffer_text(&got)));
    assert_memory_equal(read->leader, written->leader, MW_LEADER_SIZE);
    mw_buffer_free(&got);
    mw_buffer_free(&wanted);
}

/* Gives how many of `count` records were written without a problem. */
static size_t round_trip(const char *carrier, size_t count)
{
    uint64_t seed = 1;
    size_t silent = 0;
    mw_record record = {0};
    mw_arena arena = {0};
    mw_buffer out = {0};
    mw_problems problems = {0};
    for (size_t i = 0; i < count; i++) {
        make_hostile(&seed, &record, &arena);
        if (write_record(carrier, &record, &out, &problems) == MW_OK) {
            reading in;
            reading_open_as(&in, carrier, mw_buffer_text(&out));
            mw_status status = reading_next(&in);
            if (status != MW_OK)
                fail_msg("wrote what cannot be read:\n%.*s", MW_SHOW(mw_buffer_text(&out)));
            if (!problems.count)
                assert_same(&in.record, &record, mw_buffer_text(&out));
            silent += !problems.count;
            assert_int_equal(reading_next(&in), MW_END);
            reading_close(&in);
        }
        mw_problems_clear(&problems);
        mw_buffer_clear(&out);
        mw_arena_reset(&arena);
    }
    mw_problems_free(&problems);
    mw_buffer_free(&out);
    mw_arena_free(&arena);
    mw_record_free(&record);
    return silent;
}

TEST(any_text_survives_json_and_mrk)
{
    assert_int_equal(round_trip("json", 1000), 1000);
    assert_int_equal(round_trip("mrk", 1000), 1000);
}

TEST(what_line_and_bracket_write_in_silence_reads_back)
{
    assert_in_range(round_trip("line", 3000), 1500, 2999);
    assert_in_range(round_trip("bracket", 3000), 1500, 2999);
}

enum {
    RECORDS = 5
};

static void make_plain(size_t number, mw_record *record)
{
    mw_text id = {&"0123456789"[number], 1};
    mw_record_clear(record);
    record->has_leader = true;
    memcpy(record->leader, "00102nam  2200061", 17);
    assert_true(
        mw_record_add_control(record, "001", id) && mw_record_add_field(record, "200", '1', ' ') &&
        mw_record_add_subfield(record, 'a', MW_TEXT("Tide \"and\" time")) &&
        mw_record_add_subfield(record, 'f', id) && mw_record_add_field(record, "700", ' ', '1') &&
        mw_record_add_subfield(record, 'a', MW_TEXT("Orel")));
}

/* Replaces a stretch of the record that starts at `start`, keeping the line ends after it. */
static void damage(uint64_t *seed, mw_buffer *file, size_t start)
{
    static const char *const noise[] = {"", "", "\"", "{", "}", "]", "[", "\n", "\\", "$", "?x?"};
    mw_buffer rest = {0};
    size_t end = start + mw_text_trim(mw_text_after(mw_buffer_text(file), start)).size;
    size_t from = start + below(seed, end - start);
    size_t to = from + below(seed, below(seed, 3) ? 2 : end - from + 1);
    mw_buffer_add(&rest, mw_text_after(mw_buffer_text(file), to));
    file->size = from;
    mw_buffer_add_string(file, PICK(seed, noise));
    mw_buffer_add(file, mw_buffer_text(&rest));
    mw_buffer_free(&rest);
}

/* Gives a bit for each plain record that is read unchanged, and counts the rejected. */
static unsigned read_intact(reading *in, size_t *reject_count)
{
    unsigned intact = 0;
    mw_buffer got = {0};
    mw_buffer wanted = {0};
    mw_record plain = {0};
    for (mw_status status; (status = reading_next(in)) != MW_END;) {
        assert_true(status == MW_OK || status == MW_REJECTED);
        if (status == MW_REJECTED) {
            ++*reject_count;
            continue;
        }
        mw_buffer_clear(&got);
        show_fields(&in->record, &got);
        for (size_t i = 0; i < RECORDS; i++) {
            make_plain(i, &plain);
            mw_buffer_clear(&wanted);
            show_fields(&plain, &wanted);
            intact |= (unsigned)mw_text_equal(mw_buffer_text(&got), mw_buffer_text(&wanted)) << i;
        }
    }
    mw_record_free(&plain);
    mw_buffer_free(&got);
    mw_buffer_free(&wanted);
    return intact;
}

static void damage_one_record(const char *carrier, uint64_t seed, size_t *reject_count)
{
    mw_buffer file = {0};
    mw_record record = {0};
    size_t victim = seed % RECORDS;
    for (size_t i = 0; i < RECORDS; i++) {
        size_t start = file.size;
        make_plain(i, &record);
        assert_int_equal(write_record(carrier, &record, &file, NULL), MW_OK);
        if (i == victim)
            damage(&seed, &file, start);
    }
    reading in;
    reading_open(&in, carrier, mw_buffer_text(&file));
    if ((read_intact(&in, reject_count) | 1U << victim) != (1U << RECORDS) - 1)
        fail_msg("record %zu cost a neighbour in\n%.*s", victim, MW_SHOW(mw_buffer_text(&file)));
    reading_close(&in);
    mw_record_free(&record);
    mw_buffer_free(&file);
}

TEST(a_damaged_record_costs_neither_a_neighbour_nor_the_bid)
{
    for (size_t i = 0; i < MW_COUNT(carriers); i++) {
        size_t reject_count = 0;
        for (uint64_t seed = 0; seed < 600; seed++)
            damage_one_record(carriers[i], seed, &reject_count);
        assert_true(reject_count > 60);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_text_survives_json_and_mrk),
        cmocka_unit_test(what_line_and_bracket_write_in_silence_reads_back),
        cmocka_unit_test(a_damaged_record_costs_neither_a_neighbour_nor_the_bid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
