/* What line, json, mrk and bracket read and write, case by case; and CSV and plain text. */
#include "text_carriers.h"
#include "carrier/plain/plain.h"
#include "core/json_string.h"

#define LEADER "00000nam  2200000   450 "

/*
 * Each record is shown as its leader in parentheses, its fields, "?code" for each warning, and "|".
 * A rejected one is shown as "!code@line|", with the line on which it starts.
 */
static void assert_reads(const char *carrier, mw_text text, const char *expected)
{
    reading in;
    mw_buffer shown = {0};
    reading_open(&in, carrier, text);
    for (mw_status status; (status = reading_next(&in)) != MW_END;) {
        assert_true(status == MW_OK || status == MW_REJECTED);
        if (status == MW_OK && in.record.has_leader)
            mw_buffer_format(&shown, "(%.24s)", in.record.leader);
        if (status == MW_OK)
            show_fields(&in.record, &shown);
        for (size_t i = 0; i < in.problems.count; i++)
            mw_buffer_format(&shown, "%c%s", in.problems.items[i].rejects ? '!' : '?',
                             mw_problem_kind_of(in.problems.items[i].code)->code);
        if (status == MW_REJECTED)
            mw_buffer_format(&shown, "@%d", (int)in.frame.line);
        mw_buffer_add_byte(&shown, '|');
    }
    mw_buffer_add_byte(&shown, '\0');
    assert_string_equal(shown.data, expected);
    mw_buffer_free(&shown);
    reading_close(&in);
}

#define LINE(text, expected) assert_reads("line", MW_TEXT(text), expected)
#define MRK(text, expected) assert_reads("mrk", MW_TEXT(text), expected)
#define BRACKET(text, expected) assert_reads("bracket", MW_TEXT(text), expected)

/* To be readable, the JSON here has single quotes. */
static void assert_reads_json(const char *text, const char *expected)
{
    mw_buffer json = {0};
    for (; *text; text++)
        mw_buffer_add(&json, *text == '\'' ? MW_TEXT("\"") : (mw_text){text, 1});
    assert_reads("json", mw_buffer_text(&json), expected);
    mw_buffer_free(&json);
}

TEST(line_from_yaz_is_read_to_the_byte)
{
    LINE(LEADER "\n000    $x 7\n005  20 \n423  0 $1 2000  $a  Tide  $b  $c US $5.00 or $6\n\n",
         "(" LEADER ")000   <x>7;005= 20 ;423  0<1>2000 <a> Tide <b><c>US $5.00 or $6;|");
    LINE("(Length implementation should hold a number)\n" LEADER "\nCAT    $a  $b \n245 10\n",
         "(" LEADER ")CAT   <a><b>;245 10;|");
    LINE(LEADER "\n200 1  $a Tide $fOrel\n", "(" LEADER ")200 1 <a>Tide $fOrel;?bad-line|");
}

TEST(line_is_read_as_typed)
{
    static const char *const spellings[] = {
        "200 1# $a Tide $f Orel",           "200 1_ $aTide$fOrel\n",
        "200 1 $aTide $fOrel\r\n",          "2001#$aTide$fOrel\r",
        "200\t1#  $a Tide $fOrel\n\n",      "\n\n  200 1# $aTide $f Orel\n",
        "200 1  $a Tide\n    $f Orel\n\x1A"};
    for (size_t i = 0; i < MW_COUNT(spellings); i++)
        assert_reads("line", mw_text_of(spellings[i]), "200 1 <a>Tide<f>Orel;|");
    LINE("1 77\n10 $a86$d$25.00\n700  1 $a Orel\n\0\0\0",
         "001=77;010   <a>86<d>$25.00;700  1<a>Orel;|");
    LINE("LDR 00000nam##2200000###450#\n001 7\n", "(" LEADER ")001=7;|");
    LINE("00000nam  2200000   450\n001 7\n", "(" LEADER ")001=7;|");
    LINE("423 #0 $1 2000# $1 700 #1 $1 2139\n", "423  0<1>2000 <1>700 1<1>2139;|");
}

TEST(records_are_told_apart_whatever_the_blank_lines)
{
    LINE(LEADER "\n001 1\n" LEADER "\n001 2\n", "(" LEADER ")001=1;|(" LEADER ")001=2;|");
    LINE("001 1\n200 ## $aA\n001 2\n200 ## $aB\n", "001=1;200   <a>A;|001=2;200   <a>B;|");
    LINE("200 ## $aA\n\n \n\n300 ## $aB\n", "200   <a>A;|300   <a>B;|");
    LINE(LEADER "\n\n900 ## $aA\n\n200 ## $aB\n", "(" LEADER ")900   <a>A;200   <a>B;?bad-line|");
    LINE("00000nam  2200049   450 \n900 ## $aA\n\n200 ## $aB\n\n300 ## $aC\n",
         "(00000nam  2200049   450 )900   <a>A;200   <a>B;|300   <a>C;|");
    LINE("001 1\n\n200 ## $aA\n\n001 2\n", "001=1;200   <a>A;?bad-line|001=2;|");
}

TEST(a_bad_line_costs_only_its_record)
{
    LINE("001 1\nnot a field\n\n001 2\n200 ## $aB\n", "!bad-line@1|001=2;200   <a>B;|");
    LINE(LEADER "\n001 1\n200 ## $aA\n?0000nam\n001 2\n",
         "(" LEADER ")001=1;200   <a>A;|!bad-line@4|");
    LINE("00000nam 2200000 450\n200 ## $aA\n", "!bad-line@1|");
    LINE("200 ## $aSold for\nthe $5 price\n\n200 ## $aIn\n5 volumes\n", "!bad-line@1|!bad-line@4|");
    LINE("001 1\n200 1# Tide\n", "001=1;200=1# Tide;?bad-line|");
    MRK("=001  1\n200  \\\\$aA\n\n=001  2\n=200  123$aB\n\n=001  3\n",
        "!bad-line@1|!bad-line@4|001=3;|");
}

TEST(a_leader_shows_that_text_was_cut_short)
{
#define WHOLE "00043nam  2200037   450 \n001 1234"
#define SHOWN "(00043nam  2200037   450 )001="
    LINE(WHOLE "\n\n" WHOLE, SHOWN "1234;|" SHOWN "1234;|");
    LINE(WHOLE "\n\n00043nam  2200037   450 \n001 12", SHOWN "1234;|!truncated@4|");
    LINE("00043nam  2200037   450 \n001 12", SHOWN "12;?truncated|");
}

TEST(mrk_has_backslashes_for_blanks_outside_subfields)
{
    MRK("=LDR  00000nam\\\\2200000\\\\\\450\\\r\n=001  \\\\$an\r\n=008  a\\b{bsol}\r\n"
        "=996  #7$dl\\f2{bsol}n3$3{dollar}5 {lcub}acute{rcub}\r\n",
        "(" LEADER ")001   <a>n;008=a b\\;996  7<d>l\\f2\\n3<3>$5 {acute};|");
    MRK("=000  " LEADER "\n=200  1$a5 $ each\n", "(" LEADER ")200 1 <a>5 $ each;?bad-line|");
}

TEST(mrk_mnemonics_become_characters)
{
    MRK("=200  \\\\$a{Ccaron}{dstrok}{acute}c{E9}z{U+0416}{SHcy}{ljecy}{copy}{lcub}\n",
        "200   <a>ČđćžЖШљ©{;|");
    MRK("=200  \\\\$a{dotb}{circ}e {acute}{aelig} {uml}е\n", "200   <a>ệ ǽ ё;|");
    MRK("=200  \\\\$a{esc}(NmIR {esc}(B{dollar}5$b{1B}(N\n", "200   <a>Мир $5<b>\x1B(N;|");
    MRK("=200  \\\\$a{nosuch} {a, b} {\n", "200   <a>{nosuch} {a, b} {;?bad-line|");
}

TEST(bracket_is_read_as_bisis_spells_it)
{
    BRACKET("001 ## [a]c  [e]7 \n200 0# [a]Tide  [f][Ana] Orel \n215 ## [a][4], [8] str. \n",
            "001   <a>c<e>7;200 0 <a>Tide<f>[Ana] Orel;215   <a>[4], [8] str.;|");
    BRACKET("215 ## [a]XII, [4] str.[d]20 cm\n700 #1 [4]070[a]Orel\n992 ## [6][b]x\n",
            "215   <a>XII, [4] str.<d>20 cm;700  1<4>070<a>Orel;992   <6><b>x;|");
    BRACKET("423 #0 [1]  {{700 #1  a Orel b Ana 4 070 }}  [1]200 0#  [a]Tide\n",
            "423  0<1>700 1<a>Orel<b>Ana<4>070<1>2000 <a>Tide;|");
    BRACKET("423 #0 [1]  {{200 0#  a Plima i oseka }}\n",
            "423  0<1>2000 <a>Plima i oseka;?bad-line|");
}

TEST(bracket_is_read_as_cobiss_dumps_it)
{
    BRACKET("1. ID=41\n001   [a]n [b]a\n2000  [a]Tide and\n     123 [e]time\n     [f]Orel\n"
            "700 1 [a]Orel\n70111[a]Kos\n  2. ID=42\n700 1 [a] Vrabec [4] 070\n",
            "000   <x>41;001   <a>n<b>a;200 0 <a>Tide and 123<e>time<f>Orel;700  1<a>Orel;"
            "701 11<a>Kos;|000   <x>42;700  1<a>Vrabec<4>070;|");
    BRACKET("ID=41 by ANA\n300   [a]See ID=42\n", "000   <x>41;300   <a>See ID=42;?bad-line|");
}

#define ONE "{'fields':[{'001':'1'}]}"

TEST(json_is_read_in_every_layout)
{
    assert_reads_json(ONE "\n" ONE "\n", "001=1;|001=1;|");
    assert_reads_json(ONE ONE, "001=1;|001=1;|");
    assert_reads_json("[" ONE ",\r\n" ONE "]\n[]\x1A", "001=1;|001=1;|");
    assert_reads_json("[ ]", "");
    assert_reads_json("{\n 'fields': [\n {\n '10': {'subfields': [{'a': 'A'}, {'b': 5}],\n"
                      "'ind2': 1, 'ind1': null}}],\n 'leader': '" LEADER "'\n}",
                      "(" LEADER ")010  1<a>A<b>5;|");
}

TEST(json_escapes_are_undone)
{
    assert_reads_json("{'fields':[{'001':'\\u010D\\ud834\\udd1e\\n\\\\\\/\\'{'}]}",
                      "001=č\xF0\x9D\x84\x9E\n\\/\"{;|");
    assert_reads_json("{'fields':[{'001':'\\ud834\\u0041'}]}", "001=\xEF\xBF\xBD"
                                                               "A;?bad-json|");
    assert_reads_json("{'fields':[{'001':'\\x'}]}", "!bad-json@1|");
}

TEST(json_says_what_it_does_not_take)
{
    assert_reads_json("{'fields':[{'200':{'ind3':'x'}}],'_id':{'n':[1,true]}}",
                      "200   ;?unknown-key?unknown-key|");
    assert_reads_json("{'leader':'" LEADER "'}", "!bad-json@1|");
    assert_reads_json("{'leader':'short','fields':[]}", "!bad-json@1|");
    assert_reads_json("{'fields':[{'2000':'x'}]}", "!bad-json@1|");
    assert_reads_json("{'fields':[{'200':{'subfields':[{'ab':'x'}]}}]}", "!bad-json@1|");
    assert_reads_json("{'fields':[{'001':'1\n" ONE, "!truncated@1|001=1;|");
    assert_reads_json("{'n':1,'fields':[{'001':'1'\n{'n':2,'leader':'','fields':[]}",
                      "?unknown-key!truncated@1|?unknown-key|");
    assert_reads_json("[" ONE ",\n", "001=1;|!truncated@2|");
    assert_reads_json("[" ONE ",\n{'fiel", "001=1;|!truncated@2|");
}

/* Writes a record that has 001 "7 7" and a 200 with `title` and an author. */
static void assert_writes(const char *carrier, const char *title, const char *expected,
                          size_t warnings)
{
    mw_record record = {0};
    mw_buffer out = {0};
    mw_problems problems = {0};
    mw_record_clear(&record);
    assert_true(mw_record_add_control(&record, "001", MW_TEXT("7 7")) &&
                mw_record_add_field(&record, "200", '1', ' ') &&
                mw_record_add_subfield(&record, 'a', mw_text_of(title)) &&
                mw_record_add_subfield(&record, 'f', MW_TEXT("Orel")));
    assert_int_equal(write_record(carrier, &record, &out, &problems), MW_OK);
    assert_text(mw_buffer_text(&out), expected);
    assert_int_equal(problems.count, warnings);
    mw_problems_free(&problems);
    mw_buffer_free(&out);
    mw_record_free(&record);
}

TEST(each_writer_spells_its_notation)
{
#define BLANK "00000     2200000   450 "
    assert_writes("line", "$5 č", BLANK "\n001 7 7\n200 1  $a $5 č $f Orel\n\n", 0);
    assert_writes("line", "A\nB", BLANK "\n001 7 7\n200 1  $a A B $f Orel\n\n", 1);
    assert_writes("line", "A $5", BLANK "\n001 7 7\n200 1  $a A $5 $f Orel\n\n", 1);
    assert_writes("bracket", "A [4] B", "001 7 7\n200 1# [a]A [4] B  [f]Orel\n\n", 0);
    assert_writes("bracket", "A  [b]", "001 7 7\n200 1# [a]A  [b]  [f]Orel\n\n", 1);
    assert_writes("mrk", "$\\{}\n",
                  "=LDR  00000\\\\\\\\\\2200000\\\\\\450\\\n=001  7\\7\n"
                  "=200  1\\$a{dollar}{bsol}{lcub}{rcub}{0A}$fOrel\n\n",
                  0);
    assert_writes("json", "\"č",
                  "{\"leader\":\"" BLANK
                  "\",\"fields\":[{\"001\":\"7 7\"},{\"200\":{\"ind1\":\"1\","
                  "\"ind2\":\" \",\"subfields\":[{\"a\":\"\\\"č\"},{\"f\":\"Orel\"}]}}]}\n",
                  0);
}

TEST(bracket_does_not_take_a_leader_for_a_heading)
{
    BRACKET("LDR 00000naID=2200000   450 \n001 14\n200 1# [a]Tide\n",
            "(00000naID=2200000   450 )001=14;200 1 <a>Tide;|");
}

TEST(bracket_keeps_a_late_identifier_in_its_record)
{
    mw_record record = {0};
    mw_buffer out = {0};
    mw_problems problems = {0};
    mw_record_clear(&record);
    assert_true(mw_record_add_control(&record, "001", MW_TEXT("1")) &&
                mw_record_add_field(&record, "200", '1', ' ') &&
                mw_record_add_subfield(&record, 'a', MW_TEXT("Tide")) &&
                mw_record_add_control(&record, "001", MW_TEXT("2")));
    assert_int_equal(write_record("bracket", &record, &out, &problems), MW_OK);
    assert_reads("bracket", mw_buffer_text(&out), "(" BLANK ")001=1;200 1 <a>Tide;001=2;|");
    mw_problems_free(&problems);
    mw_buffer_free(&out);
    mw_record_free(&record);
}

/* With NULL for `data`, the field has indicators and no subfields. */
static size_t count_warnings(const char *carrier, const char *tag, const char *data)
{
    mw_record record = {0};
    mw_buffer out = {0};
    mw_problems problems = {0};
    mw_record_clear(&record);
    assert_true(data ? mw_record_add_control(&record, tag, mw_text_of(data))
                     : mw_record_add_field(&record, tag, '1', '2') != NULL);
    assert_int_equal(write_record(carrier, &record, &out, &problems), MW_OK);
    size_t count = problems.count;
    mw_problems_free(&problems);
    mw_buffer_free(&out);
    mw_record_free(&record);
    return count;
}

TEST(a_field_that_would_read_back_as_the_other_kind_gets_a_warning)
{
    static const char *const carriers[] = {"marc", "line", "mrk", "bracket"};
    for (size_t i = 0; i < MW_COUNT(carriers); i++) {
        assert_int_equal(count_warnings(carriers[i], "041", "12"), 1);
        assert_int_equal(count_warnings(carriers[i], "009", NULL), 1);
        assert_int_equal(count_warnings(carriers[i], "041", "123"), 0);
        assert_int_equal(count_warnings(carriers[i], "041", NULL), 0);
        assert_int_equal(count_warnings(carriers[i], "009", "12"), 0);
    }
    assert_int_equal(count_warnings("line", "700", " 0 "), 1);
    assert_int_equal(count_warnings("json", "041", "12"), 0);
}

TEST(line_labels_a_leader_that_looks_like_a_field)
{
    static const char leader[] = "00000$am  2200000   450 ";
    mw_record record = {0};
    mw_buffer out = {0};
    mw_problems problems = {0};
    mw_record_clear(&record);
    memcpy(record.leader, leader, MW_LEADER_SIZE);
    assert_true(mw_record_add_control(&record, "001", MW_TEXT("1")));
    assert_int_equal(write_record("line", &record, &out, &problems), MW_OK);
    assert_reads("line", mw_buffer_text(&out), "(00000$am  2200000   450 )001=1;|");
    mw_problems_free(&problems);
    mw_buffer_free(&out);
    mw_record_free(&record);
}

TEST(a_json_string_is_always_valid)
{
    mw_buffer out = {0};
    mw_json_add_string(&out, MW_TEXT("\0\x1F\t\\ž\xFF\xED\xA0\x80\xC5"));
    assert_text(mw_buffer_text(&out),
                "\"\\u0000\\u001f\\t\\\\ž\\ufffd\\ufffd\\ufffd\\ufffd\\ufffd\"");
    mw_buffer_free(&out);
}

static void assert_row(const mw_carrier_writer *writer, bool guard, const char *first,
                       const char *second, const char *expected)
{
    const mw_text columns[] = {MW_TEXT("id"), MW_TEXT("a,b")};
    mw_write_context context = {.columns = columns, .column_count = 2, .guard_formulas = guard};
    mw_record row = {0};
    mw_buffer out = {0};
    assert_true(mw_record_add_control(&row, "000", mw_text_of(first)) &&
                mw_record_add_control(&row, "000", mw_text_of(second)));
    if (writer->begin)
        writer->begin(&context, NULL, &out);
    assert_int_equal(writer->write(&context, &row, &out, NULL), MW_OK);
    assert_text(mw_buffer_text(&out), expected);
    mw_buffer_free(&out);
    mw_record_free(&row);
}

TEST(csv_is_quoted_and_guarded)
{
#define HEADER "id,\"a,b\"\r\n"
    assert_row(&mw_csv_writer, true, "", "1-2", HEADER ",1-2\r\n");
    assert_row(&mw_csv_writer, true, "5\" \"", "a\nb", HEADER "\"5\"\" \"\"\",\"a\nb\"\r\n");
    assert_row(&mw_csv_writer, true, "=A(1,2)", " @x", HEADER "\"'=A(1,2)\",' @x\r\n");
    assert_row(&mw_csv_writer, true, "+1", "-1", HEADER "'+1,'-1\r\n");
    assert_row(&mw_csv_writer, false, "=1", "-1", HEADER "=1,-1\r\n");
}

TEST(a_paragraph_holds_no_blank_line)
{
    assert_row(&mw_text_writer, false, "Tide", "A\n\nB", "Tide\nA  B\n\n");
    assert_row(&mw_text_writer, false, "", "Tide", "Tide\n\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(line_from_yaz_is_read_to_the_byte),
        cmocka_unit_test(line_is_read_as_typed),
        cmocka_unit_test(records_are_told_apart_whatever_the_blank_lines),
        cmocka_unit_test(a_bad_line_costs_only_its_record),
        cmocka_unit_test(a_leader_shows_that_text_was_cut_short),
        cmocka_unit_test(mrk_has_backslashes_for_blanks_outside_subfields),
        cmocka_unit_test(mrk_mnemonics_become_characters),
        cmocka_unit_test(bracket_is_read_as_bisis_spells_it),
        cmocka_unit_test(bracket_is_read_as_cobiss_dumps_it),
        cmocka_unit_test(json_is_read_in_every_layout),
        cmocka_unit_test(json_escapes_are_undone),
        cmocka_unit_test(json_says_what_it_does_not_take),
        cmocka_unit_test(each_writer_spells_its_notation),
        cmocka_unit_test(bracket_does_not_take_a_leader_for_a_heading),
        cmocka_unit_test(bracket_keeps_a_late_identifier_in_its_record),
        cmocka_unit_test(a_field_that_would_read_back_as_the_other_kind_gets_a_warning),
        cmocka_unit_test(line_labels_a_leader_that_looks_like_a_field),
        cmocka_unit_test(a_json_string_is_always_valid),
        cmocka_unit_test(csv_is_quoted_and_guarded),
        cmocka_unit_test(a_paragraph_holds_no_blank_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
