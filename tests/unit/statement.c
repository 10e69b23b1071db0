/* Many volumes together: order, patterns, breaks and the holdings statement. */
#include "harness.h"

#include "arena_fixture.h"
#include "comarc/statement.h"
#include "comarc/succession.h"
#include "comarc/tokens.h"

#define Z39_71 ((mw_level_marks){MW_TEXT(":"), MW_TEXT(":")})
#define ISO_10324 ((mw_level_marks){MW_TEXT(":"), MW_TEXT(";")})

/* Takes "[top^]volume|year|issues[|completeness] ", the last being + or -. */
static mw_volume take_volume(mw_text *rest)
{
    mw_text text = mw_take_until(rest, ' ');
    *rest = mw_text_trim(*rest);
    mw_volume_source source = {0};
    if (mw_contains(text, '^')) {
        source.third_level = mw_take_until(&text, '^');
        mw_take(&text, '^');
    }
    mw_text *parts[] = {&source.second_level, &source.year, &source.issues};
    for (size_t i = 0; i < MW_COUNT(parts); i++) {
        *parts[i] = mw_take_until(&text, '|');
        mw_take(&text, '|');
    }
    if (text.size)
        source.completeness = mw_text_is(text, "+") ? MW_COMPLETE : MW_INCOMPLETE;
    mw_volume volume;
    bool is_refused = mw_parse_volume(&source, &volume, &arena) != NULL;
    assert_int_equal(is_refused, mw_text_is(source.issues, "jan-mar"));
    return volume;
}

/* A volume after ~ is not held: it only shows what was published. */
static mw_serial serial_of(const char *volumes)
{
    mw_text rest = mw_text_of(volumes);
    size_t most = rest.size / 4 + 1, count = 0, held = 0;
    mw_volume *list = MW_NEW(&arena, mw_volume, most);
    const mw_volume **all = (const mw_volume **)MW_NEW(&arena, const mw_volume *, most);
    const mw_volume **shelf = (const mw_volume **)MW_NEW(&arena, const mw_volume *, most);
    for (; rest.size; count++) {
        all[count] = &list[count];
        if (!mw_take(&rest, '~'))
            shelf[held++] = &list[count];
        list[count] = take_volume(&rest);
    }
    const mw_title *title =
        mw_study_title(&(mw_title_source){.volumes = all, .count = count}, &arena);
    for (size_t i = 0; i < count; i++)
        mw_respell_volume(title, &list[i]);
    mw_put_in_reading_order(shelf, held, &arena);
    return mw_arrange_serial(shelf, held, title, 1, &arena);
}

static mw_text stated(const char *volumes)
{
    mw_serial serial = serial_of(volumes);
    mw_statement statement = mw_serial_statement(&serial, Z39_71, &arena);
    assert_int_equal(statement.count, 1);
    return statement.pieces[0];
}

/* link.sequence=volume:issues, then n or g for a break. */
static mw_text entries_of(const char *volumes)
{
    static const char *const breaks[] = {"", "n", "g"};
    mw_serial serial = serial_of(volumes);
    mw_wording shown = mw_wording_in(&arena);
    for (const mw_entry *e = serial.entries; e < serial.entries + serial.entry_count; e++)
        mw_wording_join(&shown, MW_TEXT(" "),
                        mw_arena_format(&arena, "%zu.%zu=%.*s:%.*s%s", e->pattern->link,
                                        e->sequence, MW_SHOW(e->volume->levels[0].value),
                                        MW_SHOW(e->run->issues), breaks[e->after]));
    return shown.text;
}

TEST(volumes_are_put_in_reading_order)
{
    assert_text(entries_of("10||1 IX||1 11||1"), "1.1=IX:1 1.2=10:1 1.3=11:1");
    assert_text(entries_of("1|1952|1 40|1951|1"), "1.1=40:1n 1.2=1:1");
    assert_text(entries_of("2||1 3|1953|1 1|1951|1"), "1.1=1:1 1.2=2:1 1.3=3:1");
}

TEST(a_change_of_caption_starts_a_pattern)
{
    const char *volumes = "v.\\1|| v.\\2|1952|n.\\1(maj),3 v.\\3||sv.\\1=9 t.\\4||sv.\\1";
    assert_text(entries_of(volumes), "1.1=1: 1.2=2:1g 1.3=2:3 2.1=3:1g 3.1=4:1");
    mw_serial serial = serial_of(volumes);
    const mw_pattern *first = &serial.patterns[0], *second = &serial.patterns[1];
    assert_int_equal(serial.pattern_count, 3);
    assert_int_equal(first->level_count, 2);
    assert_text(first->captions[0], "v.");
    assert_text(first->captions[1], "n.");
    assert_true(first->has_year && first->has_chronology && !first->has_alternative);
    assert_true(!second->has_year && !second->has_chronology && second->has_alternative);
    serial = serial_of("1<torn>||1,3");
    assert_true(serial.entries[0].opens_volume && !serial.entries[1].opens_volume);
}

TEST(breaks_between_volumes_are_marked)
{
    assert_text(entries_of("1|1951|1 3|1953|1 4|1960|1"), "1.1=1:1g 1.2=3:1n 1.3=4:1");
    assert_text(entries_of("1||1-4 2||3-4 3||1-2 4||1-4"),
                "1.1=1:1-4g 1.2=2:3-4 1.3=3:1-2g 1.4=4:1-4");
    assert_text(entries_of("1||1-4 2||,2-4 3||;2"), "1.1=1:1-4g 1.2=2:2-4n 1.3=3:2");
    assert_text(entries_of("|1951|1 |1952|1 |1954|1"), "1.1=:1 1.2=:1g 1.3=:1");
    assert_text(entries_of("1^1||1 1^2||1 2^2||1"), "1.1=1:1 1.2=1:1g 1.3=2:1");
}

TEST(a_refused_volume_is_no_gap)
{
    assert_text(entries_of("1||1 2||jan-mar 3||jan-mar 4||1"), "1.1=1:1 1.2=4:1");
    assert_text(entries_of("|1951|1 |1952|jan-mar |1953|1"), "1.1=:1 1.2=:1");
    assert_text(entries_of("1||1 2||jan-mar 4||1"), "1.1=1:1g 1.2=4:1");
    assert_text(entries_of("1||1 3||jan-mar 4||1"), "1.1=1:1g 1.2=4:1");
    assert_text(entries_of("1||jan-mar 3|| 3||jan-mar 3||5 4||1"), "1.1=3: 1.2=4:1");
}

TEST(copies_of_a_volume_are_stated_once)
{
    assert_text(entries_of("1||1-4,6+dod 1||1-4,6+dod"), "1.1=1:1-4g 1.2=1:6 1.3=1:dod");
    assert_text(entries_of("1||2,5 1||1-8"), "1.1=1:1-8");
    assert_text(entries_of("1||2<torn> 1||1-8"), "1.1=1:1-8 1.2=1:2");
    assert_text(stated("1||2<torn> 1||1-8"), "1:1-8");
    assert_text(stated("1||7-12 1||1-3,5-8"), "1:1-3,1:5-12");
    assert_text(stated("1||2,5 1||"), "1");
    assert_text(stated("1||1-4 2||3-4 2||1-2 1||1-4"), "1-2");
}

TEST(one_volume_is_stated_by_its_issues)
{
    assert_text(stated("v.\\8|1958|n.\\1-3,5;7"), "v.8:n.1-3(1958),v.8:n.5(1958);v.8:n.7(1958)");
    assert_text(stated("Band\\8||Heft\\1-2+dod+3/4+5"), "Band 8:Heft 1-5;Band 8:Heft dod");
    assert_text(stated("8|1958|1(jan)-3(mar)=21-23"), "8:1-3=21-23(1958:jan-mar)");
    assert_text(stated("|1958|n.\\1-3"), "1958:n.1-3");
    assert_text(stated("|1958-|"), "1958-");
    mw_serial serial = serial_of("v.\\8^pt.\\2|1958|n.\\1-3");
    assert_text(mw_serial_statement(&serial, Z39_71, &arena).pieces[0], "v.8:pt.2:n.1-3(1958)");
    assert_text(mw_serial_statement(&serial, ISO_10324, &arena).pieces[0], "v.8:pt.2;n.1-3(1958)");
}

TEST(whole_volumes_make_one_range)
{
    assert_text(stated("v.\\1|1951|1-4 v.\\2|1952|1-2+3/4 v.\\3|1953|1-4"), "v.1(1951)-v.3(1953)");
    assert_text(stated("1||1-4 2||1-4 3||1-4 4||1-4 5||1-6 6||1-6"), "1-6");
    assert_text(stated("1||1-52 2||1-52 3||1-52 4||1-52 5||1-53 6||1-52 7||1-52 8||1-52 9||1-52"),
                "1-9");
    assert_text(stated("God.\\1||br.\\1-4 god.\\2||Br.\\1-4 God\\3||br.\\1-4"), "God.1-God.3");
    assert_text(stated("1||1-4 2||1-4 ~2||1-4 ~2||dod ~2||3 3||1-4"), "1-3");
    assert_text(stated("1||1-4|+ 2||1-3|+ 3||"), "1-3");
    assert_text(stated("|1951| |1952| |1954|"), "1951-1952,1954");
    assert_text(stated("1^1|| 1^2|| 2^1|| 2^2||"), "1:1-2:2");
    assert_text(stated("1||1-4+dod 2||1-4"), "1-2;1:dod");
}

TEST(a_partial_end_keeps_its_issues)
{
    assert_text(stated("1|1951|,3-4 2|1952|1-4 3|1953|1-2#"), "1:3(1951)-3:2(1953)");
    assert_text(stated("1||1-4 2||1,3-4 3||1-4"), "1:1-2:1,2:3-3:4");
    assert_text(stated("1||1-4 2||5-8 3||9-12 4||13-14"), "1:1-4:14");
    assert_text(stated("1||1-4 2||5-8"), "1:1-4;2:5-8");
    assert_text(stated("1||1-4=1-4 2||1-4=5-8"), "1:1=1-2:4=8");
    assert_text(stated("7|1951|1-2 7|1952|3-4"), "7:1(1951)-7:4(1952)");
}

TEST(nothing_is_claimed_without_evidence)
{
    assert_text(stated("1||1-4 2||1-4 3||1-2 4||1-4 5||1-4"), "1:1-3:2,4-5");
    assert_text(stated("1||1-4 2||1-2 3||1-2 4||1-4"), "1:1-4;2:1-2,3:1-2,4:1-4");
    assert_text(stated("1||1-4 2||1-2 3||3-4 4||1-4"), "1:1-4;2:1-2,3:3-4:4");
    assert_text(stated("1||1-4 2||1-4 3||1-2 4||1-2"), "1:1-3:2,4:1-2");
    assert_text(stated("1||1-4# 2||1-4"), "1:1-4,2:1-4");
    assert_text(stated("1||1-4 2||1-4|- 3||1-4"), "1:1-4,2:1-4,3:1-4");
    assert_text(stated("1|| 2|||- 3||"), "1,2,3");
    assert_text(stated("1||1-4 3||1-4"), "1:1-4,3:1-4");
    assert_text(stated("1|| 2||dod 3||"), "1,2:dod,3");
    assert_text(stated("1|| 2||5 3||"), "1,2:5,3");
    assert_text(stated("1||1,3 2||"), "1:1,1:3,2");
    assert_text(stated("1^1|| 2^1|| 2^2||"), "1:1,2:1-2:2");
    assert_text(stated("v.\\1|| t.\\2||"), "v.1;t.2");
    assert_text(stated("|1950/1951| |1952/1953|"), "1950/1951,1952/1953");
}

TEST(any_field_of_the_title_can_show_that_a_volume_had_more)
{
    assert_text(stated("|2001|1-6 |2002|1-6 ~|2002|7-12"), "2001:1-6,2002:1-6");
    assert_text(stated("1|2001|1-6 2|2002|1-6 ~|2002|7-12"), "1:1-6(2001),2:1-6(2002)");
    assert_text(stated("1||1-6 2||1-6 ~5||1-12"), "1:1-6,2:1-6");
    assert_text(stated("1||1-6|+ 2||1-6|+ ~1||7"), "1:1-6,2:1-6");
    assert_text(stated("7|2001| ~7|2002| 8|2002|"), "7(2001),8(2002)");
    assert_text(stated("1||1-6 2||1-6 ~1||jan-mar"), "1:1-6,2:1-6");
    assert_text(stated("1^1|| 1^2|| ~1^3|| 2^1|| 2^2||"), "1:1-1:2,2:1-2:2");
    assert_text(stated("1||1-4 2||5-8 ~2||4 3||9-12 4||13-16"), "1:1-4,2:5-4:16");
}

TEST(a_few_volumes_that_agree_prove_no_pattern)
{
    assert_text(stated("1||1-8,10-11 2||12"), "1:1-8,1:10-11,2:12");
    assert_text(stated("1||1-4 2||1-2 3||1-2 4||1-2 5||1-4"), "1:1-4;2:1-2,3:1-2,4:1-2,5:1-4");
    assert_text(stated("1||1 2||1"), "1:1;2:1");
    assert_text(stated("1^1|| 2^2||"), "1:1;2:2");
    assert_text(stated("1||1/15 1||3/15"), "1:1/15;1:3/15");
}

TEST(a_long_statement_is_cut_at_gaps)
{
    mw_wording volumes = mw_wording_in(&arena), expected = mw_wording_in(&arena);
    for (int n = 1; n < 6000; n += 2) {
        mw_wording_add(&volumes, mw_arena_format(&arena, "%d||1;3 ", n));
        mw_wording_join(&expected, MW_TEXT(","), mw_arena_format(&arena, "%d:1;%d:3", n, n));
    }
    mw_serial serial = serial_of(mw_arena_copy(&arena, volumes.text).data);
    mw_statement statement = mw_serial_statement(&serial, Z39_71, &arena);
    mw_wording joined = mw_wording_in(&arena);
    for (size_t i = 0; i < statement.count; i++) {
        size_t least = i + 1 < statement.count ? MW_STATEMENT_PIECE - 20 : 1;
        assert_in_range(statement.pieces[i].size, least, MW_STATEMENT_PIECE);
        mw_wording_join(&joined, MW_TEXT(","), statement.pieces[i]);
    }
    assert_true(mw_text_equal(joined.text, expected.text));
}

TEST(a_statement_without_gaps_is_cut_after_a_semicolon)
{
    mw_wording volume = mw_wording_in(&arena);
    mw_wording_add(&volume, MW_TEXT("1||"));
    for (int n = 1000; n < 2000; n += 2)
        mw_wording_add(&volume, mw_arena_format(&arena, ";%d", n));
    mw_serial serial = serial_of(mw_arena_copy(&arena, volume.text).data);
    mw_statement statement = mw_serial_statement(&serial, Z39_71, &arena);
    assert_int_equal(statement.count, 2);
    assert_true(mw_text_ends(statement.pieces[0], MW_TEXT(";")));
    assert_int_equal(statement.pieces[0].size + statement.pieces[1].size, 500 * 7 - 1);
}

TEST(adjacent_years_are_no_gap)
{
    const char *cases[][2] = {
        {"1961-1964 1965 1967-1969 1970-", "1961-1965,1967-"},
        {"1980- 1961 1985 1961 1963-1970 1964-1965", "1961,1963-1970,1980-"},
        {"1961/1962 1962/1963-1964/1965 1966/1967", "1961/1962-1964/1965,1966/1967"},
        {"1961/1962 1963", "1961/1962-1963"},
    };
    for (size_t i = 0; i < MW_COUNT(cases); i++) {
        mw_years years[6];
        size_t count = 0;
        for (mw_text rest = mw_text_of(cases[i][0]); rest.size; rest = mw_text_trim(rest))
            assert_null(mw_parse_years(mw_take_until(&rest, ' '), &years[count++]));
        assert_text(mw_years_statement(years, count, &arena).pieces[0], cases[i][1]);
    }
    assert_int_equal(mw_years_statement(NULL, 0, &arena).count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(volumes_are_put_in_reading_order),
        cmocka_unit_test(a_change_of_caption_starts_a_pattern),
        cmocka_unit_test(breaks_between_volumes_are_marked),
        cmocka_unit_test(a_refused_volume_is_no_gap),
        cmocka_unit_test(copies_of_a_volume_are_stated_once),
        cmocka_unit_test(one_volume_is_stated_by_its_issues),
        cmocka_unit_test(whole_volumes_make_one_range),
        cmocka_unit_test(a_partial_end_keeps_its_issues),
        cmocka_unit_test(nothing_is_claimed_without_evidence),
        cmocka_unit_test(any_field_of_the_title_can_show_that_a_volume_had_more),
        cmocka_unit_test(a_few_volumes_that_agree_prove_no_pattern),
        cmocka_unit_test(a_long_statement_is_cut_at_gaps),
        cmocka_unit_test(a_statement_without_gaps_is_cut_after_a_semicolon),
        cmocka_unit_test(adjacent_years_are_no_gap),
    };
    return cmocka_run_group_tests(tests, NULL, free_arena);
}
