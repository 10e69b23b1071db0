/* Runs the `example` blocks of a target's tables as tests. */
#include "map/example.h"

#include "map/expectation.h"
#include "map/route.h"

/* What an example's record became. */
typedef struct outcome {
    const mw_target *target;
    mw_mapped mapped;
    mw_problems problems;
    mw_buffer scratch;
} outcome;

/* Walks the expected values beside those found. */
typedef struct comparison {
    const mw_word *expected;
    mw_position_range span;
    bool agrees;
} comparison;

static void compare(comparison *c, mw_text found)
{
    if (c->span.width) {
        found = mw_text_after(found, mw_text_characters(found, c->span.start).size);
        found = mw_text_characters(found, c->span.width);
    }
    c->agrees &= c->expected && mw_text_equal(c->expected->text, found);
    if (c->expected)
        c->expected = c->expected->next;
}

static void compare_place(comparison *c, const mw_record *record, const mw_write_place *where)
{
    if (where->kind == MW_TO_LEADER)
        compare(c, (mw_text){record->leader, MW_LEADER_SIZE});
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        if (strcmp(field->tag, where->tag) != 0)
            continue;
        if (!where->code)
            compare(c, field->is_control ? field->data : (mw_text){field->indicators, 2});
        for (size_t k = 0; k < field->count; k++)
            if (mw_field_subfield(record, field, k)->code == where->code)
                compare(c, mw_field_subfield(record, field, k)->value);
    }
}

static bool has_values(const outcome *out, const mw_expectation *expectation)
{
    const mw_target_output *output = &out->target->output;
    comparison c = {expectation->values, expectation->where.span, true};
    for (size_t i = 0; i < out->mapped.count; i++) {
        const mw_record *record = &out->mapped.records[i];
        if (expectation->kind == MW_EXPECT_VALUES)
            compare_place(&c, record, &expectation->where);
        for (size_t k = 0; k < output->column_count; k++)
            if (mw_text_equal(output->columns[k], expectation->text))
                compare(&c, record->fields[k].data);
    }
    return c.agrees && !c.expected;
}

static void show_field(const outcome *out, const mw_record *record, size_t index, mw_buffer *to)
{
    const mw_target_output *output = &out->target->output;
    if (output->kind == MW_OUTPUT_CSV)
        mw_buffer_format(to, "%.*s: ", MW_SHOW(output->columns[index]));
    if (output->kind == MW_OUTPUT_RECORDS)
        mw_field_show(record, &record->fields[index], to);
    else
        mw_buffer_add(to, record->fields[index].data);
}

static bool has_line(outcome *out, mw_text line)
{
    for (size_t i = 0; i < out->mapped.count; i++)
        for (size_t k = 0; k < out->mapped.records[i].field_count; k++) {
            out->scratch.size = 0;
            show_field(out, &out->mapped.records[i], k, &out->scratch);
            if (mw_text_equal(mw_text_trim(mw_buffer_text(&out->scratch)), mw_text_trim(line)))
                return true;
        }
    return false;
}

static bool announces(const mw_expectation *expectation, const mw_record_problem *problem)
{
    return expectation->kind == (problem->rejects ? MW_EXPECT_REJECTION : MW_EXPECT_WARNING) &&
           expectation->problem == problem->code;
}

static bool is_met(outcome *out, const mw_expectation *expectation)
{
    if (expectation->kind == MW_EXPECT_FIELD || expectation->kind == MW_EXPECT_LINE)
        return has_line(out, expectation->text);
    if (expectation->kind == MW_EXPECT_VALUES || expectation->kind == MW_EXPECT_COLUMN)
        return has_values(out, expectation);
    if (expectation->kind == MW_EXPECT_RECORDS)
        return out->mapped.count == expectation->count;
    for (size_t i = 0; i < out->problems.count; i++)
        if (announces(expectation, &out->problems.items[i]))
            return true;
    return false;
}

/* An example gives only the fields that it is about, so warnings of what it lacks are normal. */
static bool is_surprise(const mw_example *example, const mw_record_problem *problem)
{
    for (const mw_expectation *e = example->expectations; e; e = e->next)
        if (announces(e, problem))
            return false;
    return problem->rejects || problem->place.tag[0];
}

static void complain(mw_buffer *to, const mw_example *example, mw_location at)
{
    mw_buffer_format(to, "%s%s:%zu: example \"%.*s\": ", at.file->is_stock ? "tables/" : "",
                     at.file->path, mw_location_line(at), MW_SHOW(example->declaration->text));
}

static void compare_outcome(const mw_example *example, outcome *out, mw_example_results *results)
{
    mw_buffer *to = &results->failures;
    bool passes = true;
    for (const mw_expectation *e = example->expectations; e; e = e->next)
        if (!is_met(out, e)) {
            passes = false;
            complain(to, example, e->at);
            mw_buffer_format(to, "expected %.*s\n", MW_SHOW(mw_location_text(e->at)));
        }
    for (size_t i = 0; i < out->problems.count; i++) {
        const mw_record_problem *problem = &out->problems.items[i];
        if (!is_surprise(example, problem))
            continue;
        passes = false;
        complain(to, example, example->declaration->at);
        mw_buffer_format(to, "did not expect %s in %s: %s\n",
                         mw_problem_kind_of(problem->code)->code,
                         mw_place_show(problem->place).text, problem->message.data);
    }
    ++*(passes ? &results->passed : &results->failed);
    for (size_t i = 0; !passes && i < out->mapped.count; i++) {
        const mw_record *record = &out->mapped.records[i];
        if (out->target->output.kind == MW_OUTPUT_RECORDS)
            mw_buffer_format(to, "    LDR %.*s\n", MW_LEADER_SIZE, record->leader);
        for (size_t k = 0; k < record->field_count; k++) {
            mw_buffer_add_string(to, "    ");
            show_field(out, record, k, to);
            mw_buffer_add_string(to, k + 1 < record->field_count ? "\n" : "\n\n");
        }
    }
}

static mw_status run_on(const mw_target *target, const mw_example *example,
                        mw_example_results *results, mw_error *error)
{
    outcome out = {.target = target};
    mw_mapper *mapper = mw_mapper_new(target);
    bool has_run = mapper && mw_mapper_run(mapper, &example->record, &out.problems, &out.mapped) !=
                                 MW_NO_MEMORY;
    if (has_run)
        compare_outcome(example, &out, results);
    has_run &= !out.scratch.failed && !results->failures.failed;
    mw_mapper_free(mapper);
    mw_problems_free(&out.problems);
    mw_buffer_free(&out.scratch);
    return has_run ? MW_OK : mw_fail_memory(error);
}

/* Parameters are compiled in, so an example that sets any needs the target compiled again. */
static mw_status load_with_settings(mw_target **target, const char *name, mw_target_options options,
                                    const mw_rule *sets, mw_arena *arena, mw_error *error)
{
    size_t count = 0;
    for (const mw_rule *set = sets; set; set = set->next)
        count++;
    mw_setting *settings = MW_NEW(arena, mw_setting, count);
    if (!settings)
        return mw_fail_memory(error);
    options.settings = settings;
    options.setting_count = count;
    for (const mw_rule *set = sets; set; set = set->next)
        settings[--count] = (mw_setting){set->name, set->text};
    mw_status status = mw_target_load(target, name, &options, error);
    return status == MW_OK ? mw_targets_check(target, 1, &options, error) : status;
}

/* Without an 001, what is taken for the format of an empty record gives too little to tell. */
static const mw_format *format_of(const mw_target *target, const mw_table *table,
                                  const mw_record *record)
{
    const mw_format *format = mw_format_detect(target->formats, record);
    bool tells = mw_record_field(record, "001") ||
                 format != mw_format_detect(target->formats, &(mw_record){0});
    return tells ? format : table->from;
}

static mw_status run_example(const mw_target *target, const mw_table *table,
                             const mw_target_options *options, const mw_rule *declaration,
                             mw_example_results *results, mw_error *error)
{
    mw_arena arena = {0};
    mw_example example = {.declaration = declaration};
    mw_target *special = NULL;
    mw_status status = mw_example_read(&example, &arena, error);
    example.record.format = format_of(target, table, &example.record);
    if (status == MW_OK && declaration->body)
        status =
            load_with_settings(&special, target->name, *options, declaration->body, &arena, error);
    if (status == MW_OK)
        status = run_on(special ? special : target, &example, results, error);
    mw_target_free(special);
    mw_record_free(&example.record);
    mw_arena_free(&arena);
    return status;
}

mw_status mw_examples_run(const char *name, const mw_target_options *options,
                          mw_example_results *results, mw_error *error)
{
    mw_target_options dated = *options;
    dated.today = MW_TEXT("20200131");
    mw_target *target;
    mw_status status = mw_target_load(&target, name, &dated, error);
    if (status != MW_OK)
        return status;
    bool is_all_stock = !mw_target_file(target, 0);
    for (size_t i = 0; i < target->route_count; i++) {
        if (target->routes[i].step_count != 1) /* a step's examples show no target's output */
            continue;
        /* A profile's examples are in every table, and mean the target's own. */
        const mw_table *table = target->routes[i].steps[0]->table;
        for (const mw_rule_list *e = table->examples; e && status == MW_OK; e = e->next) {
            const mw_file *file = e->rule->at.file;
            if (file->is_stock ? is_all_stock : table == target->table || !file->owner->is_profile)
                status = run_example(target, table, &dated, e->rule, results, error);
        }
    }
    mw_target_free(target);
    return status;
}
