/* Slices, the arena, problems, identifiers and suggestions. */
#include "harness.h"

#include "core/format.h"
#include "core/problem.h"
#include "core/suggest.h"

TEST(positions_count_characters)
{
    assert_int_equal(mw_text_length(MW_TEXT("čšž1")), 4);
    assert_text(mw_text_characters(MW_TEXT("čšž1"), 2), "čš");
    assert_text(mw_text_characters(MW_TEXT("č"), 5), "č");
}

TEST(find_gives_the_size_when_there_is_no_match)
{
    assert_int_equal(mw_text_find(MW_TEXT("a<b<<c"), MW_TEXT("<<")), 3);
    assert_int_equal(mw_text_find(MW_TEXT("a<b<"), MW_TEXT("<<")), 4);
}

TEST(the_hash_is_fnv_1a)
{
    assert_int_equal(mw_text_hash(MW_HASH_START, MW_TEXT("foobar")), 0x85944171f73967e8);
}

TEST(an_arena_keeps_what_precedes_a_mark)
{
    mw_arena arena = {0};
    mw_text kept = mw_arena_format(&arena, "%0300d", 7);
    mw_arena_checkpoint checkpoint = mw_arena_here(&arena);
    for (int i = 0; i < 100; i++)
        assert_non_null(mw_arena_array(&arena, 1000, (size_t)i));
    mw_arena_rewind(&arena, checkpoint);
    assert_int_equal(kept.size, 300);
    assert_text(mw_text_after(kept, 297), "007");
    assert_null(mw_arena_array(&arena, SIZE_MAX, 2));
    assert_true(arena.failed);
    mw_arena_free(&arena);
}

TEST(a_problem_raised_twice_is_listed_once)
{
    mw_problems problems = {0};
    for (int record = 0; record < 2; record++) {
        for (size_t i = 0; i < 200; i++)
            mw_warn(&problems, MW_PROBLEM_BAD_VALUE, mw_place_of("996", 'o', i % 100), "no date");
        assert_int_equal(problems.count, 100);
        mw_problems_clear(&problems);
    }
    mw_problems_free(&problems);
}

TEST(the_identifier_is_the_first_that_the_format_names_else_a_digest)
{
    mw_arena arena = {0};
    static const mw_address ids[] = {{"000", .subfield = 'x'}, {"001", .subfield = 'e'}};
    mw_record record = {.format = &(mw_format){.ids = ids, .id_count = MW_COUNT(ids)}};
    assert_non_null(mw_record_add_field(&record, "001", ' ', ' '));
    assert_true(mw_record_add_subfield(&record, 'a', MW_TEXT("n")));
    assert_int_equal(mw_record_id(&record, &arena).size, 18);
    assert_true(mw_record_add_subfield(&record, 'e', MW_TEXT("77")));
    assert_text(mw_record_id(&record, &arena), "77");
    assert_non_null(mw_record_add_field(&record, "000", ' ', ' '));
    assert_true(mw_record_add_subfield(&record, 'x', MW_TEXT("1234")));
    assert_text(mw_record_id(&record, &arena), "1234");
    mw_record_free(&record);
    mw_arena_free(&arena);
}

TEST(only_a_near_name_is_suggested)
{
    mw_suggestion near = {.typed = MW_TEXT("unimrac")}, far = {.typed = MW_TEXT("dublin")};
    const char *names[] = {"marc21", "unimarc-holdings", "unimarc"};
    for (size_t i = 0; i < MW_COUNT(names); i++) {
        mw_suggest(&near, mw_text_of(names[i]));
        mw_suggest(&far, mw_text_of(names[i]));
    }
    assert_text(near.best, "unimarc");
    assert_int_equal(far.best.size, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(positions_count_characters),
        cmocka_unit_test(find_gives_the_size_when_there_is_no_match),
        cmocka_unit_test(the_hash_is_fnv_1a),
        cmocka_unit_test(an_arena_keeps_what_precedes_a_mark),
        cmocka_unit_test(a_problem_raised_twice_is_listed_once),
        cmocka_unit_test(the_identifier_is_the_first_that_the_format_names_else_a_digest),
        cmocka_unit_test(only_a_near_name_is_suggested),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
