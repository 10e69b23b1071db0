/* `marcwalk diff`: plans the run, lists the differences as they come, and writes the reports. */
#include "command/diff/comparison.h"

#include <stdlib.h>

#include "core/printable.h"

static mw_status flush(mw_comparison *run, mw_output *output)
{
    mw_status status = output ? mw_output_write(output, &run->text) : MW_OK;
    mw_buffer_clear(&run->text);
    return status;
}

static mw_status add(mw_comparison *run, mw_text id, mw_difference difference,
                     mw_field_changes changes)
{
    bool as_json = run->job->options.as_json, is_first = !mw_differences_total(&run->differences);
    if (run->arena.failed || !mw_differences_add(&run->differences, id, difference, changes))
        return mw_fail_memory(&run->job->error);
    if (difference == MW_SAME)
        return MW_OK;
    if (as_json && !is_first)
        mw_buffer_add_byte(&run->text, ',');
    (as_json ? mw_write_difference_json : mw_write_difference_lines)(id, difference, changes,
                                                                     &run->text);
    return flush(run, run->listing);
}

mw_status mw_comparison_add_single(mw_comparison *run, mw_text id, mw_side side)
{
    return add(run, id, side == MW_SIDE_OLD ? MW_REMOVED : MW_ADDED, (mw_field_changes){0});
}

mw_status mw_comparison_add_pair(mw_comparison *run, mw_text id,
                                 const mw_text records[MW_SIDE_COUNT])
{
    mw_field_changes changes = {0};
    if (!mw_text_equal(records[MW_SIDE_OLD], records[MW_SIDE_NEW])) {
        mw_arena_reset(&run->arena);
        changes = mw_field_changes_find(records, &run->arena);
    }
    return add(run, id, changes.count ? MW_CHANGED : MW_SAME, changes);
}

/* Planning */

static mw_status plan_files(mw_comparison *run)
{
    const mw_options *options = &run->job->options;
    mw_error *error = &run->job->error;
    if (options->against.count || options->profiles.count || options->setting_count)
        return mw_fail(error, MW_BAD_OPTION,
                       "to compare two mappings, name their target with --to as well");
    if (options->inputs.count != MW_SIDE_COUNT)
        return mw_fail(error, MW_BAD_OPTION,
                       "diff takes two files, or else --to TARGET and --against PROFILE");
    size_t piped = 0;
    for (mw_side side = 0; side < MW_SIDE_COUNT; side++) {
        bool is_piped = strcmp(options->inputs.items[side], "-") == 0;
        run->differences.sides[side] = is_piped ? "standard input" : options->inputs.items[side];
        piped += is_piped;
    }
    return piped > 1 ? mw_fail(error, MW_BAD_OPTION, "only one file can be standard input") : MW_OK;
}

static mw_status load_mapping(mw_comparison *run, mw_side side, const mw_strings *profiles)
{
    mw_job *job = run->job;
    const char *name = job->options.targets.items[0];
    mw_target_options options = mw_options_for_targets(&job->options, &job->results.date);
    options.profiles = profiles->items;
    options.profile_count = profiles->count;
    mw_status status = mw_target_load(&run->targets[side], name, &options, &job->error);
    if (status != MW_OK)
        return status;
    job->results.is_public |= mw_target_is_public(run->targets[side]);
    mw_buffer_format(&run->text, "%s%s", name, profiles->count ? " with " : " alone");
    for (size_t i = 0; i < profiles->count; i++)
        mw_buffer_format(&run->text, "%s%s", i ? " and " : "", profiles->items[i]);
    run->differences.sides[side] =
        mw_arena_copy(&job->results.arena, mw_buffer_text(&run->text)).data;
    if (run->text.failed || job->results.arena.failed)
        return mw_fail_memory(&job->error);
    mw_buffer_clear(&run->text);
    return mw_targets_check(&run->targets[side], 1, &options, &job->error);
}

static mw_status plan_mappings(mw_comparison *run)
{
    const mw_options *options = &run->job->options;
    if (options->targets.count > 1 || options->target_files.items[0])
        return mw_fail(&run->job->error, MW_BAD_OPTION,
                       "diff takes one --to TARGET, and writes no records to a file");
    if (!options->against.count)
        return mw_fail(&run->job->error, MW_BAD_OPTION,
                       "name the profile to compare with, as in --against new.map");
    mw_status status = load_mapping(run, MW_SIDE_OLD, &options->profiles);
    return status == MW_OK ? load_mapping(run, MW_SIDE_NEW, &options->against) : status;
}

static mw_status find_formats(mw_comparison *run)
{
    return mw_options_find_formats(&run->job->options, &run->job->error);
}

static mw_status plan_ignored(mw_comparison *run)
{
    const mw_strings *lists = &run->job->options.ignored;
    mw_text *columns = NULL;
    size_t count = 0, capacity = 0;
    mw_status status = MW_OK;
    for (mw_side side = 0; side < MW_SIDE_COUNT && run->targets[side]; side++) {
        const mw_target_output *output = mw_target_output_of(run->targets[side]);
        if (!MW_RESERVE(columns, capacity, count + output->column_count))
            status = mw_fail_memory(&run->job->error);
        for (size_t i = 0; status == MW_OK && i < output->column_count; i++)
            columns[count++] = output->columns[i];
    }
    for (size_t i = 0; status == MW_OK && i < lists->count; i++)
        status =
            mw_ignored_places_add(&run->ignored, lists->items[i], columns, count, &run->job->error);
    free(columns);
    return status;
}

static mw_status plan_outputs(mw_comparison *run)
{
    mw_status status = mw_report_files_plan(&run->reports, &run->outputs);
    if (status == MW_OK)
        status = mw_output_set_add_listing(&run->outputs, &run->listing);
    for (mw_side side = 0; status == MW_OK && side < MW_SIDE_COUNT && run->targets[side]; side++)
        status = mw_output_set_protect_tables(&run->outputs, run->targets[side]);
    if (status == MW_OK)
        status = mw_input_files_check(run->job, &run->outputs);
    return status == MW_OK ? mw_output_set_open(&run->outputs) : status;
}

/* Running */

static mw_status compare(mw_comparison *run)
{
    bool as_json = run->job->options.as_json;
    if (as_json)
        mw_buffer_add_string(&run->text, "{\n  \"differences\": [");
    mw_status status = run->targets[MW_SIDE_OLD] ? mw_compare_mappings(run) : mw_compare_files(run);
    if (status != MW_OK)
        return status;
    mw_differences_sort(&run->differences);
    if (as_json) {
        mw_buffer_add_string(&run->text, mw_differences_total(&run->differences) ? "\n  ]," : "],");
        mw_write_diff_json_members(&run->differences, &run->job->results, &run->text);
    }
    return flush(run, run->listing);
}

/* As after any failure no file is put in place, but what was listed to a stream is made whole. */
static mw_status refuse_unreadable(mw_comparison *run)
{
    uint64_t count = run->job->results.rejected;
    if (!count)
        return MW_OK;
    bool is_stream = run->listing && !mw_destination_is_file(mw_output_destination(run->listing));
    mw_status status = is_stream ? mw_output_end(run->listing) : MW_OK;
    return status != MW_OK
               ? status
               : mw_fail(&run->job->error, MW_BAD_INPUT,
                         "%s record%s could not be read, so the comparison is not whole",
                         mw_figure_of(count).text, mw_plural(count));
}

static mw_text keep_text(mw_comparison *run, mw_differences_writer *write)
{
    mw_results *results = &run->job->results;
    write(&run->differences, results, &run->text);
    results->arena.failed |= run->text.failed;
    mw_text kept = mw_arena_copy(&results->arena, mw_buffer_text(&run->text));
    mw_buffer_clear(&run->text);
    return kept;
}

static mw_status conclude(mw_comparison *run)
{
    mw_job *job = run->job;
    mw_results *results = &job->results;
    results->summary = keep_text(run, mw_write_diff_summary);
    mw_buffer_add_byte(&run->text, '{');
    results->report = keep_text(run, mw_write_diff_json_members);
    mw_status status = results->arena.failed ? mw_fail_memory(&job->error) : MW_OK;
    for (size_t i = 0; status == MW_OK && i < job->options.reports.count; i++) {
        if (run->reports[i].write == mw_write_html_report)
            mw_write_diff_page(&run->differences, results, &run->text);
        else
            mw_write_json_report(results, &run->text);
        status = flush(run, run->reports[i].output);
    }
    if (status == MW_OK)
        status = mw_output_set_publish(&run->outputs);
    results->finished = status == MW_OK;
    return status;
}

mw_status mw_job_diff(mw_job *job)
{
    mw_status (*const steps[])(mw_comparison *) = {job->options.targets.count ? plan_mappings
                                                                              : plan_files,
                                                   find_formats,
                                                   plan_ignored,
                                                   plan_outputs,
                                                   compare,
                                                   refuse_unreadable,
                                                   conclude};
    mw_comparison run = {.job = job, .outputs.job = job};
    mw_job_begin_run(job);
    mw_status status = mw_run_date_find(&job->results.date, &job->error);
    for (size_t i = 0; status == MW_OK && i < MW_COUNT(steps); i++)
        status = steps[i](&run);
    if (status == MW_OK && mw_differences_total(&run.differences))
        status = MW_REJECTED;
    for (mw_side side = 0; side < MW_SIDE_COUNT; side++)
        mw_target_free(run.targets[side]);
    free(run.ignored.items);
    mw_differences_free(&run.differences);
    mw_output_set_free(&run.outputs);
    mw_arena_free(&run.arena);
    mw_buffer_free(&run.text);
    return status;
}
