/* The engine by itself: a table, a record made by hand, and what becomes of each value. */
#include "map/assemble/assemble.h"
#include "map/route.h"
#include "scratch.h"

typedef struct bench {
    mw_target *target;
    mw_mapper *mapper;
    mw_record source;
    mw_problems problems;
    mw_mapped mapped;
    mw_ledger ledger;
    mw_buffer shown;
} bench;

static bench start(const char *rules)
{
    bench b = {0};
    mw_buffer_format(&b.shown, "map 1\nfrom marc21\nto marc21\n%s\n%c", rules, '\0');
    put_file("t.map", b.shown.data, 1);
    mw_error error = {0};
    if (mw_target_load(&b.target, "t.map", &(mw_target_options){0}, &error) != MW_OK)
        fail_msg("%s", error.message);
    assert_non_null(b.mapper = mw_mapper_new(b.target));
    return b;
}

/* "245$aTitle$cAuthor|500$aNote". */
static mw_status run(bench *b, const char *fields)
{
    mw_record_clear(&b->source);
    b->source.format = b->target->table->from;
    for (const char *at = fields; *at; at += *at == '|') {
        assert_non_null(mw_record_add_field(&b->source, at, ' ', ' '));
        for (at += 3; *at == '$';) {
            size_t size = strcspn(at + 2, "$|");
            assert_true(mw_record_add_subfield(&b->source, at[1], (mw_text){at + 2, size}));
            at += 2 + size;
        }
    }
    mw_problems_clear(&b->problems);
    mw_status status = mw_mapper_run(b->mapper, &b->source, &b->problems, &b->mapped);
    assert_true(status != MW_OK || mw_mapper_count(b->mapper, (mw_counting){0}, &b->ledger));
    return status;
}

static mw_text written(bench *b, const char *fields)
{
    assert_int_equal(run(b, fields), MW_OK);
    mw_buffer_clear(&b->shown);
    for (size_t i = 0; i < b->mapped.count; i++)
        for (size_t k = 0; k < b->mapped.records[i].field_count; k++) {
            mw_buffer_add_string(&b->shown, k ? "|" : i ? " // " : "");
            mw_field_show(&b->mapped.records[i], &b->mapped.records[i].fields[k], &b->shown);
        }
    return mw_buffer_text(&b->shown);
}

static uint64_t counted(bench *b, const char *tag, char code, mw_fate fate)
{
    const mw_ledger_row *row = mw_ledger_row_of(&b->ledger, mw_ledger_key_of(tag, code, '\0'));
    assert_non_null(row);
    return row->counts[fate];
}

static void finish(bench *b)
{
    mw_mapper_free(b->mapper);
    mw_target_free(b->target);
    mw_record_free(&b->source);
    mw_problems_free(&b->problems);
    mw_ledger_free(&b->ledger);
    mw_buffer_free(&b->shown);
}

TEST(each_value_has_the_best_fate_that_a_rule_gave_it)
{
    bench b = start("drop 500$d because \"old\"\n"
                    "field 500 -> 590 { $a -> $a;  keep $a $k -> $x;  $t <- \"y\" if $u }");
    assert_text(written(&b, "500$a1$k2$d3$u4"), "590 ## $a 1 $x 1 $x 2 $t y");
    assert_int_equal(counted(&b, "500", 'a', MW_FATE_MAPPED), 1);
    assert_int_equal(counted(&b, "500", 'a', MW_FATE_KEPT), 0);
    assert_int_equal(counted(&b, "500", 'k', MW_FATE_KEPT), 1);
    assert_int_equal(counted(&b, "500", 'd', MW_FATE_DROPPED), 1);
    assert_int_equal(counted(&b, "500", 'u', MW_FATE_UNMAPPED), 1);
    assert_int_equal(b.problems.count, 1);
    assert_int_equal(b.problems.items->code, MW_PROBLEM_UNMAPPED);
    finish(&b);
}

TEST(a_text_accounts_for_all_that_it_was_made_from)
{
    bench b = start("write 590 { $a <- \"{500$a | distinct | join \"+\"}/{501$a | upper}\" }\n"
                    "write 591 { $a <- 502$a | count }");
    assert_text(written(&b, "500$ax$ay$ax|501$az|502$aq"), "590 ## $a x+y/Z|591 ## $a 1");
    assert_int_equal(counted(&b, "500", 'a', MW_FATE_MAPPED), 3);
    assert_int_equal(counted(&b, "501", 'a', MW_FATE_MAPPED), 1);
    assert_int_equal(counted(&b, "502", 'a', MW_FATE_UNMAPPED), 1);
    finish(&b);
}

TEST(nothing_of_one_record_reaches_the_next)
{
    bench b = start("reject bad-value \"no\" when 999\n"
                    "write 590 { $a/00 <- 500$a;  $a/01 <- 501$a }");
    assert_text(written(&b, "500$a1|501$a2"), "590 ## $a 12");
    assert_int_equal(run(&b, "500$a5|999$ax"), MW_REJECTED);
    assert_text(written(&b, "501$a3"), "590 ## $a  3");
    finish(&b);
}

TEST(a_rule_keeps_its_variables_while_it_converts_an_embedded_field)
{
    bench b = start("embedded 773 $1\n"
                    "field 245 773 { let own = tag;  write same { embed as $1;  $a <- own } }");
    assert_text(written(&b, "773$1245  $aT"), "773 ## $1 245   $a 245 $a 773");
    finish(&b);
}

TEST(fields_are_sorted_by_tag_and_else_keep_their_order)
{
    bench b = start("field any -> same");
    for (size_t count = 2; count < 200; count += 31) {
        mw_buffer source = {0};
        for (size_t i = 0; i < count; i++)
            mw_buffer_format(&source, "%zu$a%03zu|", 500 + i * 7 % 5, i);
        mw_buffer_add_byte(&source, '\0');
        assert_int_equal(run(&b, source.data), MW_OK);
        const mw_record *record = b.mapped.records;
        assert_int_equal(record->field_count, count);
        for (const mw_field *field = record->fields + 1; field < record->fields + count; field++) {
            int order = strcmp(field[-1].tag, field->tag);
            if (!order)
                order = mw_text_compare(mw_field_subfield(record, field - 1, 0)->value,
                                        mw_field_subfield(record, field, 0)->value);
            assert_true(order < 0);
        }
        mw_buffer_free(&source);
    }
    finish(&b);
}

TEST(a_table_serves_a_second_program_as_it_did_the_first)
{
    bench b = start("codes c { a -> \"b\";  else -> same }\nfield 500 -> 590 { $a | c -> $b }");
    mw_arena arena = {0};
    mw_error error = {0};
    const mw_program *other;
    assert_int_equal(mw_assemble(&other, b.target->table, &arena, &error), MW_OK);
    assert_ptr_not_equal(other->body, b.target->program->body);
    mw_arena_free(&arena);
    assert_text(written(&b, "500$aa$az"), "590 ## $b b $b z");
    finish(&b);
}

TEST(a_hash_table_finds_each_key_as_it_grows)
{
    enum {
        COUNT = 1000
    };
    mw_arena arena = {0};
    mw_hash_table tables[] = {{0}, {.arena = &arena}};
    for (mw_hash_table *table = tables; table < tables + MW_COUNT(tables); table++) {
        assert_null(mw_hash_find(table, mw_number_key(0)));
        for (size_t i = 0; i < COUNT; i++) {
            mw_hash_add(table, mw_number_key((uint64_t)i << 40))->number = i;
            mw_hash_add(table, mw_text_key(mw_arena_format(&arena, "%zu", i)))->number = COUNT + i;
        }
        for (size_t i = 0; i < COUNT; i++) {
            mw_hash_key text = mw_text_key(mw_arena_format(&arena, "%zu", i));
            assert_int_equal(mw_hash_find(table, mw_number_key((uint64_t)i << 40))->number, i);
            assert_int_equal(mw_hash_add(table, text)->number, COUNT + i);
        }
        size_t seen = 0;
        for (const mw_hash_entry *entry = NULL; (entry = mw_hash_next(table, entry));)
            seen++;
        assert_int_equal(seen, 2 * COUNT);
        assert_null(mw_hash_find(table, mw_text_key(MW_NO_TEXT)));
        mw_hash_free(table);
    }
    mw_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(each_value_has_the_best_fate_that_a_rule_gave_it),
        SCRATCH_TEST(a_text_accounts_for_all_that_it_was_made_from),
        SCRATCH_TEST(nothing_of_one_record_reaches_the_next),
        SCRATCH_TEST(a_rule_keeps_its_variables_while_it_converts_an_embedded_field),
        SCRATCH_TEST(fields_are_sorted_by_tag_and_else_keep_their_order),
        SCRATCH_TEST(a_table_serves_a_second_program_as_it_did_the_first),
        cmocka_unit_test(a_hash_table_finds_each_key_as_it_grows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
