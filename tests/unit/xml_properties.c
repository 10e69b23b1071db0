/* What holds for any record written as XML, and for any damage to one. The seeds are fixed. */
#include "carrier/xml/xml.h"
#include "carrier/xml/xml_escape.h"
#include "xml_harness.h"

enum {
    RECORD_COUNT = 5
};

static const mw_format formats[] = {{.name = "schemaless"},
                                    {.marcxchange = "UNIMARC"},
                                    {.fits_marcxml = true, .marcxchange = "MARC21"}};

static size_t pick(uint64_t *seed, size_t count)
{
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (size_t)(*seed >> 33) % count;
}

static mw_text random_value(uint64_t *seed, mw_arena *arena)
{
    static const char *const pieces[] = {" ",
                                         "\t",
                                         "\r",
                                         "\n",
                                         "\r\n",
                                         "&",
                                         "<",
                                         ">",
                                         "\"",
                                         "'",
                                         "]]>",
                                         "&amp;",
                                         "&#13;",
                                         "<!--",
                                         "</record>",
                                         "Ljubljana ",
                                         "Žiče ",
                                         "Београд ",
                                         "\xC2\x88",
                                         "\xC2\x85",
                                         "\xE2\x80\xA8",
                                         "\xEF\xBB\xBF",
                                         "\xEF\xBF\xBD",
                                         "\xF0\x9D\x84\x9E",
                                         "\x7F"};
    mw_buffer value = {0};
    /* Now and then a value is longer than the pieces in which libxml2 reads. */
    for (size_t count = pick(seed, pick(seed, 40) ? 8 : 3000); count; count--)
        mw_buffer_add_string(&value, pieces[pick(seed, MW_COUNT(pieces))]);
    mw_text copy = mw_arena_copy(arena, mw_buffer_text(&value));
    mw_buffer_free(&value);
    return copy;
}

static void random_record(uint64_t *seed, mw_record *record, mw_arena *arena)
{
    static const char *const tags[] = {"000", "001", "005", "200", "996", "CAT", "<&\""};
    static const char indicators[] = " 01a|&<\"'";
    mw_record_clear(record);
    record->format = &formats[pick(seed, MW_COUNT(formats))];
    record->has_leader = pick(seed, 2);
    record->leader[9] = indicators[pick(seed, strlen(indicators))];
    for (size_t fields = 1 + pick(seed, 5); fields; fields--) {
        const char *tag = tags[pick(seed, MW_COUNT(tags))];
        if (pick(seed, 4) == 0) {
            assert_true(mw_record_add_control(record, tag, random_value(seed, arena)));
            continue;
        }
        assert_non_null(
            mw_record_add_field(record, tag, indicators[pick(seed, strlen(indicators))], ' '));
        for (size_t count = pick(seed, 4); count; count--) {
            char code = (char)(' ' + pick(seed, '~' - ' ' + 1));
            assert_true(mw_record_add_subfield(record, code, random_value(seed, arena)));
        }
    }
}

/* A document, and for each record and the end, where it starts there and in the expected text. */
typedef struct catalogue {
    mw_buffer xml;
    mw_buffer shown;
    size_t xml_start[RECORD_COUNT + 1];
    size_t shown_start[RECORD_COUNT + 1];
} catalogue;

static catalogue random_catalogue(uint64_t *seed)
{
    const mw_carrier_writer *writers[] = {&mw_marcxml_writer, &mw_marcxchange_writer,
                                          &mw_xml_writer};
    const mw_carrier_writer *writer = writers[pick(seed, MW_COUNT(writers))];
    const mw_write_context context = {.charset = "UTF-8"};
    catalogue made = {0};
    mw_record record = {0};
    mw_arena arena = {0};
    mw_problems problems = {0};
    writer->begin(&context, &formats[pick(seed, MW_COUNT(formats))], &made.xml);
    for (size_t i = 0; i < RECORD_COUNT; i++) {
        random_record(seed, &record, &arena);
        made.xml_start[i] = made.xml.size;
        made.shown_start[i] = made.shown.size;
        assert_int_equal(writer->write(&context, &record, &made.xml, &problems), MW_OK);
        show_record(&record, &made.shown);
    }
    made.xml_start[RECORD_COUNT] = made.xml.size;
    made.shown_start[RECORD_COUNT] = made.shown.size;
    writer->end(&context, &made.xml);
    mw_problems_free(&problems);
    mw_arena_free(&arena);
    mw_record_free(&record);
    return made;
}

static void catalogue_free(catalogue *made)
{
    mw_buffer_free(&made->xml);
    mw_buffer_free(&made->shown);
}

TEST(any_record_survives_the_round_trip)
{
    uint64_t seed = 1;
    for (size_t round = 0; round < 250; round++) {
        catalogue made = random_catalogue(&seed);
        reading result = read_xml(mw_buffer_text(&made.xml), 1 + pick(&seed, 500));
        assert_int_equal(result.status, MW_END);
        assert_text(mw_buffer_text(&result.problems), "");
        assert_true(mw_text_equal(mw_buffer_text(&result.records), mw_buffer_text(&made.shown)));
        reading_free(&result);
        catalogue_free(&made);
    }
}

/* A stretch of one record is replaced with something harmful, or with nothing. */
static mw_buffer damage(uint64_t *seed, const catalogue *made, size_t victim)
{
    static const char *const harm[] = {"",
                                       "",
                                       "<",
                                       ">",
                                       "&",
                                       "\"",
                                       "/",
                                       "\x01",
                                       "\xFF",
                                       "<!--",
                                       "<![CDATA[",
                                       "<?",
                                       "<record>",
                                       "</record>",
                                       "<a>",
                                       "</a>",
                                       "</collection>",
                                       "<header>",
                                       "<!DOCTYPE '",
                                       "<error>",
                                       "<recordData>"};
    mw_text xml = mw_buffer_text(&made->xml);
    size_t limit = made->xml_start[victim + 1];
    size_t start = made->xml_start[victim];
    start += pick(seed, pick(seed, 4) ? limit - start : 12);
    size_t end = start + pick(seed, pick(seed, 2) ? 2 : limit - start + 1);
    mw_buffer damaged = {0};
    mw_buffer_add(&damaged, mw_text_head(xml, start));
    mw_buffer_add_string(&damaged, harm[pick(seed, MW_COUNT(harm))]);
    mw_buffer_add(&damaged, mw_text_after(xml, end));
    return damaged;
}

TEST(a_damaged_record_never_costs_a_neighbour)
{
    uint64_t seed = 2;
    for (size_t round = 0; round < 1200; round++) {
        catalogue made = random_catalogue(&seed);
        size_t victim = pick(&seed, RECORD_COUNT);
        mw_buffer damaged = damage(&seed, &made, victim);
        reading result = read_xml(mw_buffer_text(&damaged), 1 + pick(&seed, 5000));
        mw_text shown = mw_buffer_text(&made.shown);
        mw_text got = mw_buffer_text(&result.records);
        if (result.status != MW_END ||
            !mw_text_starts(got, mw_text_head(shown, made.shown_start[victim])) ||
            !mw_text_ends(got, mw_text_after(shown, made.shown_start[victim + 1])))
            fail_msg("round %zu: %s\n%.*s", round, result.error.message,
                     MW_SHOW(mw_text_after(mw_buffer_text(&damaged), made.xml_start[victim])));
        reading_free(&result);
        mw_buffer_free(&damaged);
        catalogue_free(&made);
    }
}

TEST(a_cut_at_any_byte_keeps_the_whole_records_and_rejects_the_rest)
{
    uint64_t seed = 3;
    catalogue made = random_catalogue(&seed);
    size_t whole = 0;
    for (size_t size = 1; size < made.xml.size - strlen("\n"); size++) {
        if (whole < RECORD_COUNT && size == made.xml_start[whole + 1] - strlen("\n"))
            whole++;
        reading result = read_xml((mw_text){made.xml.data, size}, SIZE_MAX);
        mw_text got = mw_buffer_text(&result.records);
        assert_int_equal(result.status, MW_END);
        assert_true(mw_text_starts(got, (mw_text){made.shown.data, made.shown_start[whole]}));
        assert_text(mw_text_after(got, made.shown_start[whole]), "rejected\n");
        assert_holds(mw_buffer_text(&result.problems), "truncated");
        reading_free(&result);
    }
    catalogue_free(&made);
}

TEST(the_word_scan_agrees_with_its_scalar_twin)
{
    static const char plain[] = "ab ~\x7F\x80\xEE\xF0\xFF%'=?;\xBC\xA6\x9F!zy";
    for (size_t size = 0; size < sizeof plain; size++)
        for (size_t at = 0; at <= size; at++)
            for (unsigned byte = 0; byte <= UINT8_MAX; byte++) {
                char text[sizeof plain];
                char by_words[sizeof plain] = "";
                char by_bytes[sizeof plain] = "";
                memcpy(text, plain, sizeof plain);
                text[at] = (char)byte;
                assert_int_equal(mw_xml_copy_plain(by_words, (mw_text){text, size}),
                                 mw_xml_copy_plain_bytes(by_bytes, (mw_text){text, size}));
                assert_memory_equal(by_words, by_bytes, sizeof plain);
            }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_record_survives_the_round_trip),
        cmocka_unit_test(a_damaged_record_never_costs_a_neighbour),
        cmocka_unit_test(a_cut_at_any_byte_keeps_the_whole_records_and_rejects_the_rest),
        cmocka_unit_test(the_word_scan_agrees_with_its_scalar_twin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
