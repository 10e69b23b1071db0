/* What a run came to. */
#include "job/results.h"

#include <stdlib.h>

static const char *keep(mw_results *results, const char *string)
{
    return mw_arena_copy(&results->arena, mw_text_of(string)).data;
}

const mw_input_result *mw_results_add_input(mw_results *results, mw_input_result input)
{
    input = (mw_input_result){keep(results, input.name), keep(results, input.carrier),
                              .charset = keep(results, input.charset)};
    if (results->arena.failed ||
        !MW_RESERVE(results->inputs, results->input_capacity, results->input_count + 1))
        return NULL;
    results->inputs[results->input_count] = input;
    return &results->inputs[results->input_count++];
}

bool mw_results_add_file(mw_results *results, mw_run_file file)
{
    for (size_t i = 0; file.role != MW_FILE_OUTPUT && i < results->file_count; i++)
        if (strcmp(results->files[i].path, file.path) == 0)
            return true;
    file.path = keep(results, file.path);
    if (results->arena.failed ||
        !MW_RESERVE(results->files, results->file_capacity, results->file_count + 1))
        return false;
    results->files[results->file_count++] = file;
    return true;
}

mw_digester mw_results_digester(const mw_results *results)
{
    mw_digester digester = {0};
    if (results->options && results->options->reports.count)
        mw_digester_start(&digester);
    return digester;
}

static mw_problem_group *group_of(mw_results *results, const mw_located_problem *located)
{
    mw_problem_group *group = results->groups, *end = group + results->group_count;
    for (; group < end && group->severity <= located->severity; group++)
        if (group->code == located->code && group->severity == located->severity)
            return group;
    mw_located_problem *examples = MW_NEW(&results->arena, mw_located_problem, MW_EXAMPLE_LIMIT);
    if (!examples)
        return NULL;
    memmove(group + 1, group, (size_t)(end - group) * sizeof *group);
    *group = (mw_problem_group){located->code, located->severity, .examples = examples};
    results->group_count++;
    return group;
}

const mw_problem_group *mw_results_add_problem(mw_results *results,
                                               const mw_located_problem *located)
{
    mw_problem_group *group = group_of(results, located);
    if (!group)
        return NULL;
    if (group->example_count < MW_EXAMPLE_LIMIT) {
        mw_located_problem example = *located;
        example.position.title = NULL;
        example.position.file = keep(results, located->position.file);
        example.position.id = keep(results, located->position.id);
        /* A message may quote staff data, even from a line that could not be read as a field. */
        bool may_quote = located->code != MW_PROBLEM_TIDY_EMPTIED;
        example.message = results->is_public && may_quote ? mw_problem_kind_of(located->code)->cause
                                                          : keep(results, located->message);
        if (results->arena.failed)
            return NULL;
        group->examples[group->example_count++] = example;
    }
    group->count++;
    return group;
}

mw_ledger_row mw_ledger_totals(const mw_ledger *ledger)
{
    mw_ledger_row totals = {.counts = {0}};
    for (size_t i = 0; i < ledger->row_count; i++)
        mw_ledger_row_add(&totals, &ledger->rows[i]);
    return totals;
}

mw_ledger_row mw_results_totals(const mw_results *results)
{
    mw_ledger_row totals = results->values;
    for (size_t i = 0; i < results->target_count; i++) {
        mw_ledger_row own = mw_ledger_totals(&results->targets[i].ledger);
        mw_ledger_row_add(&totals, &own);
    }
    return totals;
}

uint64_t mw_ledger_row_read(const mw_ledger_row *row)
{
    uint64_t read = 0;
    for (size_t fate = 0; fate < MW_FATE_COUNT; fate++)
        read += row->counts[fate];
    return read;
}

const char *mw_severity_name(mw_severity severity)
{
    return severity == MW_SEVERITY_ERROR ? "error" : "warning";
}

const char *mw_fate_name(mw_fate fate)
{
    static const char *const names[MW_FATE_COUNT] = {"unmapped", "dropped", "kept", "mapped"};
    return names[fate];
}

const char *mw_output_unit(mw_output_kind kind)
{
    return kind == MW_OUTPUT_CSV ? "row" : kind == MW_OUTPUT_TEXT ? "paragraph" : "record";
}

void mw_sampler_free(mw_sampler *sampler)
{
    for (size_t i = 0; i < MW_SAMPLES; i++)
        mw_buffer_free(&sampler->samples[i].html);
    mw_tabulation_free(&sampler->tabulation);
}

void mw_results_free(mw_results *results)
{
    for (size_t i = 0; i < results->target_count; i++) {
        mw_ledger_free(&results->targets[i].ledger);
        if (results->targets[i].target)
            mw_target_free(results->targets[i].target);
    }
    mw_sampler_free(&results->sampler);
    free(results->inputs);
    free(results->files);
    mw_arena_free(&results->arena);
    memset(results, 0, sizeof *results);
}
