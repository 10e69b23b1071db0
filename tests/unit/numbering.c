/* One volume's numbering: its levels, runs, lendable units and notes. */
#include "harness.h"

#include "arena_fixture.h"
#include "comarc/display.h"
#include "comarc/identity.h"
#include "comarc/tokens.h"
#include "comarc/units.h"

static mw_volume volume_of(char binding, const char *issues)
{
    mw_volume_source source = {
        .second_level = MW_TEXT("Let.\\4"), .issues = mw_text_of(issues), .binding = binding};
    mw_volume volume;
    const char *expected = mw_parse_volume(&source, &volume, &arena);
    if (expected)
        fail_msg("%s: expected %s", issues, expected);
    return volume;
}

static void show(mw_wording *shown, const char *before, mw_text text, const char *after)
{
    if (text.size)
        mw_wording_add(shown, mw_arena_format(&arena, "%s%.*s%s", before, MW_SHOW(text), after));
}

static void show_asides(mw_wording *shown, mw_text chronology, mw_notes notes)
{
    show(shown, "(", chronology, ")");
    show(shown, "<", notes.public_note, ">");
    show(shown, "<<", notes.staff_note, ">>");
}

static mw_text units_of(char binding, const char *issues)
{
    mw_volume volume = volume_of(binding, issues);
    mw_units units = mw_volume_units(&volume, &arena);
    mw_wording shown = mw_wording_in(&arena);
    for (size_t i = 0; i < units.count; i++) {
        mw_wording_join(&shown, MW_TEXT(" "), units.list[i].label);
        show_asides(&shown, units.list[i].chronology, units.list[i].notes);
    }
    return shown.text;
}

static mw_text runs_of(const char *issues)
{
    static const char *const breaks[] = {"", "non-gap", "gap"};
    mw_volume volume = volume_of('1', issues);
    mw_wording shown = mw_wording_in(&arena);
    mw_wording_add(&shown, mw_text_of(breaks[volume.before]));
    for (const mw_run *run = volume.runs; run < volume.runs + volume.run_count; run++) {
        mw_wording_join(&shown, MW_TEXT(" "), run->issues);
        show(&shown, "=", run->alternative, "");
        show_asides(&shown, run->chronology, run->notes);
        mw_wording_join(&shown, MW_TEXT(" "), mw_text_of(breaks[run->after]));
    }
    return shown.text;
}

TEST(unbound_issues_are_lent_one_by_one)
{
    assert_text(units_of('0', "sv.\\2,4-6+avg+7/8+9"), "2 4 5 6 avg 7/8 9");
    assert_text(units_of('0', "sv.\\ ;3/4-9/10"), "3/4 5/6 7/8 9/10");
    assert_text(units_of('0', "sv.\\1/3-7/9+10/11/12"), "1/3 4/6 7/9 10/11/12");
    assert_text(units_of('0', "sv.\\2-3,7=41-42,46"), "2 3 7");
    assert_text(units_of('0', "sv.\\[1-3]+[4](9.maj)#"), "1 2 3 4(9.maj)");
    assert_text(units_of('0', "98(2.feb)-101(5.feb)"), "98(2.feb) 99 100 101(5.feb)");
    assert_text(units_of('0', "1-2(jan-feb)"), "1 2");
    assert_text(units_of('0', "07-10"), "07 08 09 10");
    assert_text(units_of('0', "3|I.II+4|I+прил.2+jul/avg+5/2004"),
                "3|I.II 4|I прил.2 jul/avg 5/2004");
}

TEST(bound_issues_are_lent_together)
{
    assert_text(units_of('1', "sv.\\2,4-6_avg+7/8_9;11"), "2,4-6_avg 7/8_9;11");
    assert_text(units_of('1', "sv.\\ ,[2](feb) - 6(jun) + 7"), "2-6(feb-jun) 7");
    assert_text(units_of('1', "1-4,+6-8"), "1-4 6-8");
    assert_text(units_of('2', "sv.\\1-4_dod.+6"), "1-4_dod.+6");
    assert_text(units_of(' ', "sv.\\1-4+5"), "1-4+5");
}

TEST(a_volume_without_issues_is_one_unit)
{
    mw_volume volume = volume_of('0', "<yearbook>");
    assert_int_equal(mw_volume_units(&volume, &arena).count, 1);
    assert_false(volume.has_issues);
    assert_int_equal(volume.run_count, 1);
    assert_text(volume.notes.public_note, "yearbook");
    volume = volume_of('0', "sv.\\#");
    assert_true(volume.more_expected);
    assert_int_equal(volume.run_count, 0);
}

TEST(runs_ignore_the_binding)
{
    assert_text(runs_of("1-3+4_5-8+[9]+10"), "1-10");
    assert_text(runs_of("1/2+3/4-7/8"), "1/2-7/8");
    assert_text(runs_of("1-2_3/4_5+dod+6"), "1-2 3/4 5 dod 6");
    assert_text(runs_of("[1](jan)+[2](maj)+[3](sep)+4"), "[1]-[3](jan-sep) 4");
}

TEST(breaks_are_written_or_follow_from_a_jump)
{
    assert_text(runs_of("1,3;5+7_9"), "1 gap 3 non-gap 5 gap 7 gap 9");
    assert_text(runs_of(",2-3;"), "gap 2-3 non-gap");
    assert_text(runs_of(";2+dod+4"), "non-gap 2 dod gap 4");
    assert_text(runs_of("2;dod+4"), "2 non-gap dod 4");
    assert_text(runs_of("7-9+1-2"), "7-9 gap 1-2");
    assert_text(runs_of("1|I+1|II+2|I+4|I"), "1|I 1|II 2|I gap 4|I");
}

TEST(alternative_numbering_is_paired_issue_for_issue)
{
    assert_text(runs_of("2-4+5,7=41-44,46"), "2-5=41-44 gap 7=46");
    assert_text(runs_of("1-4=11-12,15-16"), "1-2=11-12 3-4=15-16");
    assert_text(runs_of("1-2+dod+3=11-13"), "1-2=11-12 dod 3=13");
    assert_text(runs_of("1-2=11-12+3=13,5=15"), "1-3=11-13 gap 5=15");
    assert_text(runs_of("1=11(maj)"), "1=11(maj)");
    assert_text(runs_of("1-4=11-12"), "1-4");
    assert_text(volume_of('0', "1-4=11-12<<odd>>#").unpaired_alternative, "11-12");
    assert_text(volume_of('0', "1-2=11-12").unpaired_alternative, "");
}

TEST(a_note_stays_with_what_it_follows)
{
    const char *issues = "sv.\\1-2<a\\b=1+2#(>+3<<c, d>>,<no 4>5(maj<<e>>)";
    assert_text(runs_of(issues), "1-2<a\\b=1+2#(> 3<no 4><<c, d>> gap 5(maj)<<e>>");
    assert_text(units_of('0', "1-2<torn>+3"), "1<torn> 2<torn> 3");
    assert_text(units_of('1', "1<a>_2<b>+3<<c>>"), "1_2<a; b> 3<<c>>");
    mw_volume volume = volume_of('0', "sv.<a>\\<<b>>1<c>#<d>");
    assert_text(volume.issue_caption, "sv.");
    assert_text(volume.notes.public_note, "a; d");
    assert_text(volume.notes.staff_note, "b");
    assert_text(volume.all_notes.public_note, "a; c; d");
}

TEST(levels_count_from_the_top)
{
    mw_volume_source source = {.third_level = MW_TEXT("God. \\ XIV<<a\\b>>"),
                               .second_level = MW_TEXT("2/3"),
                               .year = MW_TEXT("1977<printed 1978>")};
    mw_volume volume;
    assert_null(mw_parse_volume(&source, &volume, &arena));
    assert_int_equal(volume.level_count, 2);
    assert_text(volume.levels[0].caption, "God.");
    assert_text(volume.levels[0].value, "XIV");
    assert_int_equal(volume.levels[0].from, 14);
    assert_text(volume.levels[1].caption, "");
    assert_int_equal(volume.levels[1].to, 3);
    assert_text(volume.year, "1977");
    assert_text(volume.notes.public_note, "printed 1978");
    assert_text(volume.notes.staff_note, "a\\b");
    source.year = MW_TEXT("197?");
    assert_null(mw_parse_volume(&source, &volume, &arena));
    assert_text(volume.year, "197?");
    assert_non_null(volume.year_expected);
}

TEST(a_refusal_says_what_was_expected)
{
    const char *cases[][2] = {
        {"1-999999999", "at most 5000 issues"},
        {"1-5000+dod", "at most 5000 issues"},
        {"12345678901", "at most 9 digits"},
        {"6-2", "rises"},
        {"1-5/6", "even steps"},
        {"1/2-4/5", "even steps"},
        {"jan-mar", "a number at each end"},
        {"1-", "number or name"},
        {"1++2", "number or name"},
        {"1+", "number or name"},
        {"1=", "number or name"},
        {",", "number or name"},
        {"all issues", "between issues"},
        {"1-2-3", "between issues"},
        {"=4", "between issues"},
        {"1(jan", "a )"},
        {"[1", "a ]"},
        {"1#2", "after #"},
        {"1<<claimed+2", "end of the note"},
        {"1-4+dod.\\1", "only a caption"},
        {"1+2=3=4", "one ="},
        {"1-2=3+4=5", "as many"},
    };
    for (size_t i = 0; i < MW_COUNT(cases); i++) {
        mw_volume_source source = {.issues = mw_text_of(cases[i][0]), .binding = '0'};
        mw_volume volume;
        const char *expected = mw_parse_volume(&source, &volume, &arena);
        if (!expected || !strstr(expected, cases[i][1]))
            fail_msg("%s: %s", cases[i][0], expected ? expected : "accepted");
        assert_int_equal(volume.run_count, 0);
        assert_int_equal(mw_volume_units(&volume, &arena).count, 1);
    }
    mw_volume largest = volume_of('0', "1-5000");
    assert_int_equal(mw_volume_units(&largest, &arena).count, MW_MAX_ISSUES);
}

TEST(a_number_or_name_given_twice_is_found)
{
    assert_text(volume_of('0', "7-9+1-6+dod1+dod2+3|I+3|II").repeated, "");
    assert_text(volume_of('0', "9+1-6+4/5").repeated, "4/5");
    assert_text(volume_of('0', "dod+1+dod").repeated, "dod");
}

TEST(a_loan_number_finds_its_unit)
{
    mw_volume volume = volume_of('0', "1-10+Dod.1+dod.1");
    mw_units units = mw_volume_units(&volume, &arena);
    const struct {
        const char *name;
        size_t index;
    } cases[] = {{"10", 9},  {" [02] (feb)<x>", 1}, {"sv.\\3", 2}, {"dod.1", 11}, {"DOD.1", 10},
                 {"11", 12}, {"1-10", 12},          {"", 12}};
    for (size_t i = 0; i < MW_COUNT(cases); i++)
        assert_int_equal(mw_find_unit(&units, mw_text_of(cases[i].name), &arena), cases[i].index);
    volume = volume_of('1', "1-3+[4]-6_dod");
    units = mw_volume_units(&volume, &arena);
    assert_int_equal(mw_find_unit(&units, MW_TEXT("4 - 6_dod"), &arena), 1);
    volume = volume_of('2', "1-3");
    units = mw_volume_units(&volume, &arena);
    assert_int_equal(mw_find_unit(&units, MW_NO_TEXT, &arena), 0);
}

TEST(slips_with_one_meaning_are_read_as_the_clean_form)
{
    assert_text(runs_of("1–4+5—6<a–b>"), "1-4 5-6<a–b>");
    assert_text(units_of('0', "br. 1-2"), "1 2");
    assert_text(units_of('0', "бр.1-2"), "1 2");
    assert_null(volume_of('0', "br.1-2").other_reading);
    assert_text(units_of('0', "br.1+2"), "1 2");
    assert_non_null(volume_of('0', "br.1+2").other_reading);
    assert_text(units_of('0', "pril.1+pril.2"), "pril.1 pril.2");
    assert_text(units_of('0', "pril.1+1-2"), "pril.1 1 2");
    assert_text(mw_display_level(MW_TEXT("God.5<x>"), NULL, &arena), "God. 5");
    assert_text(mw_display_level(MW_TEXT("Tom \\ IV"), NULL, &arena), "Tom IV");
}

TEST(a_number_with_its_year_is_no_combined_issue)
{
    assert_text(runs_of("1/98+2/98+5/98"), "1/98 2/98 gap 5/98");
    assert_text(runs_of("1/12+3/12"), "1/12 gap 3/12");
    assert_text(runs_of("1/02+3/2002"), "1/02 gap 3/2002");
    assert_text(runs_of("7/9+10/12"), "7/9-10/12");
    assert_text(volume_of('0', "1/98+3/98").repeated, "");
}

static mw_text shown(const char *issues)
{
    mw_volume volume = volume_of('1', issues);
    return mw_display_issues(&volume, &arena);
}

TEST(a_reader_is_shown_none_of_the_grammar)
{
    assert_text(shown("no.\\ ,3-4#"), "no. 3-4");
    assert_text(shown(";3_4/5+7<x>;9_dod"), "3, 4/5,7;9, dod");
    assert_text(shown("[1](jan)-3(mar)=11-13"), "[1](jan)-3(mar)=11-13");
    assert_text(shown("no.\\#"), "");
}

static bool are_copies(const char *one, const char *other)
{
    mw_volume a = volume_of('1', one), b = volume_of('2', other);
    return mw_text_equal(mw_piece_key(&a, &arena), mw_piece_key(&b, &arena));
}

TEST(copies_are_known_however_they_are_bound)
{
    assert_true(are_copies("br.\\1-6+7/8+9-12+Dod", "Br.\\ 01–12_dod<torn>"));
    assert_false(are_copies("1-6", "7-12"));
    assert_false(are_copies("1-6,8", "1-8"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unbound_issues_are_lent_one_by_one),
        cmocka_unit_test(bound_issues_are_lent_together),
        cmocka_unit_test(a_volume_without_issues_is_one_unit),
        cmocka_unit_test(runs_ignore_the_binding),
        cmocka_unit_test(breaks_are_written_or_follow_from_a_jump),
        cmocka_unit_test(alternative_numbering_is_paired_issue_for_issue),
        cmocka_unit_test(a_note_stays_with_what_it_follows),
        cmocka_unit_test(levels_count_from_the_top),
        cmocka_unit_test(a_refusal_says_what_was_expected),
        cmocka_unit_test(a_number_or_name_given_twice_is_found),
        cmocka_unit_test(a_loan_number_finds_its_unit),
        cmocka_unit_test(slips_with_one_meaning_are_read_as_the_clean_form),
        cmocka_unit_test(a_number_with_its_year_is_no_combined_issue),
        cmocka_unit_test(a_reader_is_shown_none_of_the_grammar),
        cmocka_unit_test(copies_are_known_however_they_are_bound),
    };
    return cmocka_run_group_tests(tests, NULL, free_arena);
}
