/* The stock rules that `make` has compiled are found again, whatever the usual options say. */
#include "map/native/native.h"
#include "map/route.h"
#include "map/run.h"
#include "map/write.h"
#include "scratch.h"

typedef struct tally {
    size_t compiled;
    size_t interpreted; /* of the kinds that have routines */
} tally;

static void count_block(const mw_action *block, tally *sum);

static void count_action(const mw_action *action, tally *sum)
{
    mw_runner *const interpreters[] = {mw_run_block,
                                       mw_run_let,
                                       mw_run_when,
                                       mw_run_for_each,
                                       mw_run_field,
                                       mw_run_record,
                                       mw_run_write,
                                       mw_assign_whole,
                                       mw_assign_positions,
                                       mw_assign_subfields,
                                       mw_assign_listed_subfields};
    for (size_t i = 0; i < MW_COUNT(interpreters); i++)
        sum->interpreted += action->run == interpreters[i];
    for (size_t i = 0; i < mw_natives.count; i++)
        sum->compiled += action->run == mw_natives.routines[i].run;

    mw_rule_kind kind = action->rule ? action->rule->kind : MW_RULE_WHEN;
    if (kind == MW_RULE_WHEN) {
        count_block(action->when.body, sum);
        count_block(action->when.otherwise, sum);
    } else if (kind == MW_RULE_FOR_EACH || kind == MW_RULE_FIELD) {
        count_block(action->loop.body, sum);
    } else if (kind == MW_RULE_RECORD || kind == MW_RULE_WRITE) {
        count_block(action->write.body, sum);
    }
}

static void count_block(const mw_action *block, tally *sum)
{
    for (; block; block = block->is_last ? NULL : block + 1)
        count_action(block, sum);
}

static tally tally_of(const char *name, mw_target_options options)
{
    if (!mw_natives.count)
        skip();
    mw_target *target;
    mw_error error;
    options.today = MW_TEXT("20240229");
    if (mw_target_load(&target, name, &options, &error) != MW_OK)
        fail_msg("%s", error.message);
    tally sum = {0};
    count_block(target->table->actions, &sum);
    for (size_t number = 0; number < MW_TAG_COUNT; number++)
        if (target->table->plans[number].action)
            count_action(target->table->plans[number].action, &sum);
    mw_target_free(target);
    assert_true(sum.compiled > 100);
    return sum;
}

TEST(with_the_usual_settings)
{
    const mw_setting settings[] = {{MW_TEXT("library"), MW_TEXT("70123")},
                                   {MW_TEXT("audience"), MW_TEXT("public")}};
    for (size_t count = 0; count <= MW_COUNT(settings); count++) {
        mw_target_options options = {.settings = settings, .setting_count = count};
        assert_int_equal(tally_of("unimarc", options).interpreted, 0);
        assert_int_equal(tally_of("marc21-holdings", options).interpreted, 0);
    }
}

static size_t interpreted_under(const char *profile)
{
    put_file("site.map", profile, 1);
    mw_target_options options = {.profiles = (const char *[]){"site.map"}, .profile_count = 1};
    return tally_of("marc21-holdings", options).interpreted;
}

TEST(with_a_code_list_replaced)
{
    assert_int_equal(
        interpreted_under("map 1\ncodes location-code { OD -> \"MAIN\";  else -> same }\n"), 0);
}

TEST(but_for_the_rule_that_a_profile_reshapes)
{
    /* The one rule that uses it is assembled for each of 876, 877 and 878. */
    assert_int_equal(interpreted_under("map 1\ndefine accession-date = $o | last | trim | pad 9\n"),
                     3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_the_usual_settings),
        SCRATCH_TEST(with_a_code_list_replaced),
        SCRATCH_TEST(but_for_the_rule_that_a_profile_reshapes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
