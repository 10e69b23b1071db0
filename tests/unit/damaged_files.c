/*
 * Puts holes of NULs, and cuts, all over a file in each carrier. Every reading must have each
 * record whole, or say that it has not.
 */
#include "text_carriers.h"

enum {
    RECORD_COUNT = 6,
    STRIDE = 7, /* every offset at a line's edge is tried, and one in so many of the others */
    SHORTEST_RECORD = 32
};

typedef struct catalogue {
    const char *carrier;
    bool has_leaders;
    mw_buffer bytes;
    size_t starts[RECORD_COUNT + 1];
    mw_buffer fields[RECORD_COUNT];
} catalogue;

static size_t below(size_t limit)
{
    static uint64_t seed = 2709;
    seed = seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (size_t)(seed >> 33) % limit;
}

static void add_typed_record(mw_buffer *out, size_t number)
{
    mw_buffer_format(out, "000 ## $x %zu\n001 ## $a n $b a\n200 1# $a Title %zu $f Ana Vrh\n",
                     number, number);
    for (size_t copy = below(4); copy; copy--)
        mw_buffer_format(out, "996 #1 $d lP\\n%zu $f %zu0%zu\n", below(1000), number, copy);
    mw_buffer_add_byte(out, '\n');
}

static mw_record_writer *writer_of(const char *carrier)
{
    mw_write_options options = {0};
    mw_record_writer *writer;
    mw_error error;
    assert_int_equal(mw_carrier_writer_named(carrier, &options.carrier, &error), MW_OK);
    assert_int_equal(mw_record_writer_new(&writer, &options, &error), MW_OK);
    return writer;
}

/* By way of ISO 2709, so that the leaders give the right lengths. */
static void make(catalogue *file, const char *carrier, bool has_leaders)
{
    static const mw_format format = {.name = "comarc", .marcxchange = "COMARC"};
    *file = (catalogue){.carrier = carrier, .has_leaders = has_leaders};
    mw_record_writer *writer = writer_of(carrier);
    mw_record_writer_begin(writer, &format, &file->bytes);
    for (size_t i = 0; i < RECORD_COUNT; i++) {
        mw_buffer typed = {0}, marc = {0}, one = {0};
        reading in;
        add_typed_record(&typed, i + 1);
        reading_open(&in, "line", mw_buffer_text(&typed));
        assert_int_equal(reading_next(&in), MW_OK);
        show_fields(&in.record, &file->fields[i]);
        assert_int_equal(write_record("marc", &in.record, &marc, &in.problems), MW_OK);
        memcpy(in.record.leader, marc.data, MW_LEADER_SIZE);
        in.record.has_leader = true;
        in.record.format = &format;
        assert_int_equal(mw_record_write(writer, &in.record, &one, &in.problems), MW_OK);
        mw_text text = mw_buffer_text(&one);
        if (i && file->bytes.data[0] == '[')
            mw_buffer_add_byte(&file->bytes, ',');
        if (!has_leaders)
            text = mw_text_after(text, mw_text_find(text, MW_TEXT("\n")) + 1);
        file->starts[i] = file->bytes.size;
        mw_buffer_add(&file->bytes, text);
        reading_close(&in);
        mw_buffer_free(&typed);
        mw_buffer_free(&marc);
        mw_buffer_free(&one);
    }
    file->starts[RECORD_COUNT] = file->bytes.size;
    mw_record_writer_end(writer, &file->bytes);
    mw_record_writer_free(writer);
}

static void discard(catalogue *file)
{
    mw_buffer_free(&file->bytes);
    for (size_t i = 0; i < RECORD_COUNT; i++)
        mw_buffer_free(&file->fields[i]);
}

typedef struct outcome {
    bool has[RECORD_COUNT];
    size_t whole;
    size_t false_records; /* accepted without a word, and not as they were written */
    bool has_said;
    bool has_failed;
} outcome;

static void note_record(const catalogue *file, const reading *in, outcome *result)
{
    mw_buffer shown = {0};
    show_fields(&in->record, &shown);
    size_t i = 0;
    while (i < RECORD_COUNT &&
           !mw_text_equal(mw_buffer_text(&shown), mw_buffer_text(&file->fields[i])))
        i++;
    if (i < RECORD_COUNT) {
        result->has[i] = true;
        result->whole++;
    }
    result->false_records += i == RECORD_COUNT && !in->problems.count;
    mw_buffer_free(&shown);
}

static outcome read_all(const catalogue *file, mw_text bytes)
{
    outcome result = {0};
    mw_error error;
    reading in = {.parser = mw_record_parser_new()};
    assert_int_equal(mw_input_open_memory(&in.input, "test", bytes, &error), MW_OK);
    mw_status status = mw_record_reader_open(&in.reader, in.input, &(mw_read_options){0}, &error);
    while (status == MW_OK || status == MW_REJECTED) {
        if ((status = reading_next(&in)) == MW_OK)
            note_record(file, &in, &result);
        result.has_said |= in.problems.count != 0;
    }
    mw_problem_code code;
    result.has_failed = status != MW_END;
    result.has_said |= result.has_failed || mw_record_reader_doubt(in.reader, &code, &error);
    reading_close(&in);
    return result;
}

static bool is_edge(const catalogue *file, size_t at)
{
    return !at || at == file->bytes.size || strchr("\n\x1d\x1e", file->bytes.data[at]) ||
           strchr("\n\x1d\x1e", file->bytes.data[at - 1]);
}

static void fail_hole(const catalogue *file, size_t start, size_t end, const char *fault)
{
    mw_text bytes = mw_buffer_text(&file->bytes);
    mw_text before = mw_text_after(mw_text_head(bytes, start), start > 80 ? start - 80 : 0);
    fail_msg("%s: this hole %s: %.*s[%zu NULs]%.*s", file->carrier, fault, MW_SHOW(before),
             end - start, MW_SHOW(mw_text_head(mw_text_after(bytes, end), 80)));
}

static void try_hole(const catalogue *file, size_t start, size_t end)
{
    mw_buffer copy = {0};
    mw_buffer_add(&copy, mw_buffer_text(&file->bytes));
    if (copy.data)
        memset(copy.data + start, 0, end - start);
    outcome result = read_all(file, mw_buffer_text(&copy));
    mw_buffer_free(&copy);
    bool is_unseen = mw_is_padding_run(start, end - start);
    /* A file's first record has none before it to show how it should start. */
    bool is_false = result.false_records && (start >= file->starts[1] || !result.has_said);
    if (!is_unseen && (is_false || (result.whole < RECORD_COUNT && !result.has_said)))
        fail_hole(file, start, end, "went unseen");
    /* A record that the hole touches may go with it, and no other. */
    for (size_t i = 0; !result.has_failed && i < RECORD_COUNT; i++)
        if (!result.has[i] && (file->starts[i + 1] < start || file->starts[i] > end))
            fail_hole(file, start, end, "cost a sound record");
}

static void try_holes(const catalogue *file)
{
    size_t size = file->bytes.size;
    for (size_t start = 0; start < size; start++) {
        if (!is_edge(file, start) && below(STRIDE))
            continue;
        for (size_t tries = 0; tries < 12; tries++) {
            size_t end = start + 1 + below(tries < 4 && size - start > 64 ? 64 : size - start);
            while (tries % 4 && !is_edge(file, end))
                end++;
            try_hole(file, start, end);
        }
    }
    for (size_t first = 0; first < RECORD_COUNT; first++)
        for (size_t last = first + 1; last <= RECORD_COUNT; last++)
            try_hole(file, file->starts[first], file->starts[last]);
}

/* The cuts that docs/carriers.md says no reader can see. */
static bool is_unseen_cut(const catalogue *file, size_t size)
{
    mw_text kept = mw_text_head(mw_buffer_text(&file->bytes), size);
    if (file->starts[0] != 0)
        return false;
    for (size_t i = 1; i <= RECORD_COUNT; i++)
        if (size <= file->starts[i] &&
            !mw_text_trim((mw_text){kept.data + size, file->starts[i] - size}).size)
            return true;
    return !file->has_leaders && (size < file->starts[1] || mw_text_ends(kept, MW_TEXT("\n")));
}

static void try_cuts(const catalogue *file)
{
    for (size_t size = 0; size < file->bytes.size; size++) {
        if (!is_edge(file, size) && below(2))
            continue;
        outcome result = read_all(file, mw_text_head(mw_buffer_text(&file->bytes), size));
        if (!is_unseen_cut(file, size) &&
            (result.false_records || (result.whole < RECORD_COUNT && !result.has_said)))
            fail_msg("%s: the cut went unseen in %.*s", file->carrier, (int)size, file->bytes.data);
        for (size_t i = 0; i < RECORD_COUNT && file->starts[i + 1] <= size; i++)
            assert_true(result.has[i]);
    }
}

static void try_padding(const catalogue *file)
{
    enum {
        BLOCK = 2048
    };
    static const char zeros[BLOCK];
    if (file->starts[0] != 0)
        return;
    for (size_t is_tape = 0; is_tape < 2; is_tape++) {
        mw_buffer padded = {0};
        for (size_t i = 0; i < RECORD_COUNT; i++) {
            mw_buffer_add(&padded, (mw_text){file->bytes.data + file->starts[i],
                                             file->starts[i + 1] - file->starts[i]});
            mw_buffer_add(&padded, (mw_text){zeros, is_tape ? BLOCK - padded.size % BLOCK
                                                            : below(SHORTEST_RECORD)});
        }
        outcome result = read_all(file, mw_buffer_text(&padded));
        assert_int_equal(result.whole, RECORD_COUNT);
        assert_false(result.has_said);
        mw_buffer_free(&padded);
    }
}

static void in_each_carrier(void (*try)(const catalogue *file))
{
    static const char *const carriers[] = {"line", "mrk",     "bracket",     "marc",
                                           "json", "marcxml", "marcxchange", "json-array"};
    for (size_t i = 0; i < MW_COUNT(carriers); i++)
        for (int has_leaders = i >= 3; has_leaders < 2; has_leaders++) {
            catalogue file;
            make(&file, carriers[i], has_leaders);
            outcome sound = read_all(&file, mw_buffer_text(&file.bytes));
            assert_true(sound.whole == RECORD_COUNT && !sound.has_said);
            try(&file);
            discard(&file);
        }
}

TEST(a_hole_is_seen_and_costs_only_the_records_that_it_touches)
{
    in_each_carrier(try_holes);
}

TEST(a_cut_is_seen_and_costs_only_the_last_record)
{
    in_each_carrier(try_cuts);
}

TEST(padding_between_sound_records_is_passed_over)
{
    in_each_carrier(try_padding);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_hole_is_seen_and_costs_only_the_records_that_it_touches),
        cmocka_unit_test(a_cut_is_seen_and_costs_only_the_last_record),
        cmocka_unit_test(padding_between_sound_records_is_passed_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
