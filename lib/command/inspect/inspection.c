/* The beginning and the end of a `check` or a `survey`. */
#include "command/inspect/inspection.h"

#include <unistd.h>

mw_status mw_inspection_begin(mw_inspection *inspection, mw_job *job)
{
    *inspection = (mw_inspection){.job = job, .outputs.job = job};
    mw_job_begin_run(job);
    return mw_run_date_find(&job->results.date, &job->error);
}

mw_status mw_inspection_load(mw_inspection *inspection, mw_format format, const char *table)
{
    mw_job *job = inspection->job;
    mw_target **target = &inspection->targets[format];
    mw_target_options options = mw_options_for_targets(&job->options, &job->results.date);
    mw_status status = mw_target_load(target, table, &options, &job->error);
    job->results.is_public |= status == MW_OK && mw_target_is_public(*target);
    return status == MW_OK ? mw_targets_check(target, 1, &options, &job->error) : status;
}

static mw_status plan_listing(mw_inspection *inspection)
{
    const char *name = inspection->job->options.output;
    for (size_t i = 0; !name && i < inspection->outputs.count; i++) {
        const mw_destination *other = mw_output_destination(inspection->outputs.items[i]);
        if (other->kind == MW_DESTINATION_DESCRIPTOR && other->descriptor == STDOUT_FILENO)
            return MW_OK;
    }
    return mw_output_set_add(&inspection->outputs, name ? name : "-", &inspection->listing);
}

mw_status mw_inspection_open(mw_inspection *inspection)
{
    mw_status status = plan_listing(inspection);
    for (size_t i = 0; status == MW_OK && i < MW_FORMAT_COUNT; i++)
        if (inspection->targets[i])
            status = mw_output_set_protect_tables(&inspection->outputs, inspection->targets[i]);
    if (status == MW_OK)
        status = mw_input_files_check(inspection->job, &inspection->outputs);
    if (status == MW_OK)
        status = mw_output_set_open(&inspection->outputs);
    /* Otherwise nothing is written before the end, so progress has the terminal to itself. */
    inspection->job->writes_to_terminal &= inspection->job->options.lists_all;
    return status;
}

mw_status mw_inspection_write(mw_inspection *inspection, mw_output *output)
{
    mw_status status = output ? mw_output_write(output, &inspection->text) : MW_OK;
    mw_buffer_clear(&inspection->text);
    return status;
}

mw_status mw_inspection_finish(mw_inspection *inspection)
{
    mw_results *results = &inspection->job->results;
    results->summary = mw_arena_copy(&results->arena, mw_buffer_text(&inspection->text));
    if (inspection->text.failed || results->arena.failed)
        return mw_fail_memory(&inspection->job->error);
    mw_status status = mw_output_set_publish(&inspection->outputs);
    results->finished = status == MW_OK;
    return status;
}

void mw_inspection_free(mw_inspection *inspection)
{
    for (size_t i = 0; i < MW_FORMAT_COUNT; i++)
        mw_target_free(inspection->targets[i]);
    mw_output_set_free(&inspection->outputs);
    mw_buffer_free(&inspection->text);
}
