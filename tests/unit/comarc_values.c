/* The small grammars of holdings: dates, notes, prices, loans, copies and years. */
#include "harness.h"

#include "arena_fixture.h"
#include "comarc/call_number.h"
#include "comarc/copies.h"
#include "comarc/date.h"
#include "comarc/loan.h"
#include "comarc/notes.h"
#include "comarc/price.h"
#include "comarc/years.h"

/* `call` parses `text`, which is each of the strings in turn. */
#define assert_all_refused(call, ...)                                                              \
    do {                                                                                           \
        const char *texts[] = {__VA_ARGS__};                                                       \
        for (size_t i = 0; i < MW_COUNT(texts); i++) {                                             \
            mw_text text = mw_text_of(texts[i]);                                                   \
            if (!(call))                                                                           \
                fail_msg("accepted \"%s\"", texts[i]);                                             \
        }                                                                                          \
    } while (0)

TEST(formats_become_roman)
{
    const char *cases[][2] = {{"4", "IV"},  {" 2", "II"}, {"1994", "MCMXCIV"}, {"III", "III"},
                              {"2a", "2a"}, {"0", "0"},   {"4000", "4000"},    {"", ""}};
    for (size_t i = 0; i < MW_COUNT(cases); i++)
        assert_text(mw_roman_format(mw_text_of(cases[i][0]), &arena), cases[i][1]);
}

TEST(only_well_formed_numerals_have_a_value)
{
    for (unsigned n = 1; n < 4000; n++)
        assert_int_equal(mw_roman_value(mw_roman_format(mw_arena_format(&arena, "%u", n), &arena)),
                         n);
    assert_all_refused(!mw_roman_value(text), "IIII", "VV", "IXI", "VIV", "IC", "MMMM", "Xa", "");
}

TEST(dates_are_in_the_calendar)
{
    mw_date date;
    const char *spellings[] = {" 20000229 ", "29.02.2000", "29. 2. 2000.", "2000-02-29"};
    for (size_t i = 0; i < MW_COUNT(spellings); i++) {
        assert_null(mw_parse_date(mw_text_of(spellings[i]), &date));
        assert_memory_equal(date.digits, "20000229", 8);
    }
    assert_all_refused(mw_parse_date(text, &date), "29.02.1900", "1.2.03", "02/03/2001", "2001-2-3",
                       "001.02.2003", "1.2.2003.4", "2001");
    assert_all_refused(mw_parse_date(text, &date), "19000229", "20230229", "20230431", "20231301",
                       "20230001", "20230100", "00000101", "2023011", "202301011", "20230101x", "*",
                       "");
}

TEST(notes_part_from_the_value)
{
    /* The text, the bare value, the public notes, the staff notes, the text for the public. */
    const char *cases[][5] = {
        {" 1987 ", "1987", "", "", " 1987 "},
        {"1<a>+2<<b>>+3< c ><<d>>", "1+2+3", "a; c", "b; d", "1<a>+2+3< c >"},
        {"1<<never closed>+2", "1", "", "never closed>+2", "1"},
        {"1<a <<b>> c>+2", "1+2", "a  c", "b", "1<a  c>+2"},
        {"1<a<<b>>>+2", "1+2", "a", "b", "1<a>+2"},
        {"1<a <<b> c", "1", "a", "b> c", "1<a "},
        {"1<<a <b>>>+2", "1+2", "", "a <b>", "1+2"},
        {"1<<a <<b>> c>>+2", "1+2", "", "a <<b>> c", "1+2"},
        {"1<<a >> b>>+2", "1+2", "", "a >> b", "1+2"},
        {"1<<a < b > c>>", "1", "", "a < b > c", "1"},
        {"1<a <b> c>", "1", "a <b> c", "", "1<a <b> c>"},
        {"<><<>>", "", "", "", "<>"},
    };
    for (size_t i = 0; i < MW_COUNT(cases); i++) {
        mw_notes notes;
        assert_text(mw_split_notes(mw_text_of(cases[i][0]), &notes, &arena), cases[i][1]);
        assert_text(notes.public_note, cases[i][2]);
        assert_text(notes.staff_note, cases[i][3]);
        assert_text(mw_strip_staff_notes(mw_text_of(cases[i][0]), &arena), cases[i][4]);
    }
}

TEST(prices_are_normalised)
{
    /* The text, the currency, the amount, the discount, the note. */
    const char *cases[][5] = {
        {"EUR 3.407,25<first part>", "EUR", "3407.25", "", "first part"},
        {"RSD 1.048.000", "RSD", "1048000.00", "", ""},
        {" MKD990,5 ", "MKD", "990.50", "", ""},
        {"12500 SIT", "SIT", "12500.00", "", ""},
        {"0<CS\\4471>", "", "0.00", "", "CS\\4471"},
        {"EUR 007<a><<b>>", "EUR", "7.00", "", "a; b"},
        {"12 %<net>", "", "", "12", "net"},
        {"<7,5%>", "", "", "7.5", ""},
        {"EUR 20<5%>", "EUR", "20.00", "5", ""},
    };
    mw_price price;
    for (size_t i = 0; i < MW_COUNT(cases); i++) {
        assert_null(mw_parse_price(mw_text_of(cases[i][0]), &price, &arena));
        assert_text(price.currency, cases[i][1]);
        assert_text(price.amount, cases[i][2]);
        assert_text(price.discount, cases[i][3]);
        assert_text(price.note, cases[i][4]);
    }
    assert_all_refused(mw_parse_price(text, &price, &arena), "EUR 12.50", "EUR 1,215", "1,215.50",
                       "0.500", "1215.500", "EUR 5,", "EUR", "ten euros", "cca 20", "EUR 5 USD",
                       "EUR 1 200", "EUR -5", "100,5%", "<gift>", "");
}

static void assert_period(mw_period period, uint32_t count, bool months, bool working_days)
{
    assert_true(period.given);
    assert_int_equal(period.count, count);
    assert_int_equal(period.months, months);
    assert_int_equal(period.working_days, working_days);
}

TEST(either_loan_period_may_be_left_out)
{
    mw_loan_periods periods;
    assert_null(mw_parse_loan_periods(MW_TEXT("*3d, 2m"), &periods));
    assert_period(periods.loan, 3, false, true);
    assert_period(periods.renewal, 2, true, false);
    assert_null(mw_parse_loan_periods(MW_TEXT(",*14d"), &periods));
    assert_false(periods.loan.given);
    assert_period(periods.renewal, 14, false, true);
    assert_null(mw_parse_loan_periods(MW_TEXT("0"), &periods));
    assert_period(periods.loan, 0, false, false);
    assert_false(periods.renewal.given);
    assert_all_refused(mw_parse_loan_periods(text, &periods), "7", "d", "*", "2w", "1d,2d,3d", ",",
                       "");
}

TEST(a_loan_number_may_name_a_unit)
{
    mw_loan_number number;
    assert_null(mw_parse_loan_number(MW_TEXT("0071 # 1-3_5"), &number));
    assert_text(number.barcode, "0071");
    assert_text(number.unit, "1-3_5");
    assert_null(mw_parse_loan_number(MW_TEXT("0072"), &number));
    assert_text(number.unit, "");
    assert_all_refused(mw_parse_loan_number(text, &number), "#4", " ");
}

TEST(a_copy_may_belong_to_a_set)
{
    mw_set_member member;
    assert_null(mw_parse_set_member(MW_TEXT("#000471#2#3/5#b#"), &member));
    assert_text(member.leader, "000471");
    assert_text(member.set, "2");
    assert_text(member.part, "3");
    assert_text(member.parts, "5");
    assert_text(member.copy, "b");
    assert_null(mw_parse_set_member(MW_TEXT("2"), &member));
    assert_text(member.leader, "");
    assert_text(member.copy, "2");
    assert_all_refused(mw_parse_set_member(text, &member), "#", "##1#1/2##", "#7#1#3/2##",
                       "#7#1#3##", "#7#x#1/2##", "#7#1#1/2##more");
}

TEST(the_stock_leaves_out_ordered_and_wanted_copies)
{
    mw_copy_count count;
    assert_null(mw_parse_copy_count(MW_TEXT("4"), &count));
    assert_int_equal(count.in_stock, 4);
    assert_null(mw_parse_copy_count(MW_TEXT("2, 1"), &count));
    assert_int_equal(count.in_stock, 3);
    assert_int_equal(count.of_kind[MW_COPIES_REPORTED_READING_ROOM], 1);
    assert_false(count.itemised);
    assert_null(mw_parse_copy_count(MW_TEXT("1/2,3/4,5,6,7,+8-9,10/11,12,13"), &count));
    assert_int_equal(count.in_stock, 91 - 7 - 9);
    assert_int_equal(count.of_kind[MW_COPIES_FOR_EXCHANGE], 8);
    assert_int_equal(count.of_kind[MW_COPIES_ON_ENQUIRY], 13);
    assert_true(count.itemised);
    assert_all_refused(mw_parse_copy_count(text, &count), "two", "1,2,3", "1/0,0/0,0", "-1",
                       "12345678901", "");
}

TEST(years_are_single_split_closed_or_open)
{
    const struct {
        const char *text;
        uint32_t first_from, first_to, last_from, last_to;
        bool open;
    } cases[] = {
        {"1964", 1964, 1964, 1964, 1964, false},
        {"[1964]-", 1964, 1964, 1964, 1964, true},
        {"1964 - 1970", 1964, 1964, 1970, 1970, false},
        {"1964/1966-1999/00", 1964, 1966, 1999, 2000, false},
    };
    mw_years years;
    for (size_t i = 0; i < MW_COUNT(cases); i++) {
        assert_null(mw_parse_years(mw_text_of(cases[i].text), &years));
        assert_int_equal(years.first.from, cases[i].first_from);
        assert_int_equal(years.first.to, cases[i].first_to);
        assert_int_equal(years.last.from, cases[i].last_from);
        assert_int_equal(years.last.to, cases[i].last_to);
        assert_int_equal(years.open, cases[i].open);
    }
    assert_all_refused(mw_parse_years(text, &years), "1970-1964", "1964/1964", "1964/1974", "64",
                       "-1964", "1964-70", "1964,1966", "196?", "[1964", "1964--", "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formats_become_roman),
        cmocka_unit_test(only_well_formed_numerals_have_a_value),
        cmocka_unit_test(dates_are_in_the_calendar),
        cmocka_unit_test(notes_part_from_the_value),
        cmocka_unit_test(prices_are_normalised),
        cmocka_unit_test(either_loan_period_may_be_left_out),
        cmocka_unit_test(a_loan_number_may_name_a_unit),
        cmocka_unit_test(a_copy_may_belong_to_a_set),
        cmocka_unit_test(the_stock_leaves_out_ordered_and_wanted_copies),
        cmocka_unit_test(years_are_single_split_closed_or_open),
    };
    return cmocka_run_group_tests(tests, NULL, free_arena);
}
