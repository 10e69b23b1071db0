/* The beginning and the end of a `check` or a `survey`. */
#include "command/inspect/inspection.h"

#include <stdlib.h>

#include "table/compile/formats.h"

mw_status mw_inspection_begin(mw_inspection *inspection, mw_job *job)
{
    *inspection = (mw_inspection){.job = job, .outputs.job = job};
    mw_job_begin_run(job);
    return mw_run_date_find(&job->results.date, &job->error);
}

static mw_status load_table(mw_inspection *inspection, const mw_format *format, bool is_check,
                            const mw_target_options *options)
{
    mw_job *job = inspection->job;
    const char *path = is_check ? format->check : format->survey;
    if (inspection->format_count == inspection->capacity &&
        !mw_array_grow(&inspection->tables, &inspection->capacity, inspection->format_count + 1,
                       sizeof(void *)))
        return mw_fail_memory(&job->error);
    mw_target **table = &inspection->tables[inspection->format_count++];
    *table = NULL;
    if (!path)
        return MW_OK;
    const mw_format *first = mw_inspection_first_user(options->formats, path, is_check);
    if (first != format) {
        *table = inspection->tables[first->number];
        return MW_OK;
    }
    mw_status status = mw_target_load(table, path, options, &job->error);
    job->results.is_public |= status == MW_OK && mw_target_is_public(*table);
    return status == MW_OK ? mw_targets_check(table, 1, options, &job->error) : status;
}

/* A profile may declare formats, so the list can grow on the way. */
mw_status mw_inspection_load(mw_inspection *inspection, bool is_check)
{
    mw_job *job = inspection->job;
    mw_target_options options = mw_options_for_targets(&job->options, &job->results.date);
    mw_status status = mw_formats_load(options.formats, &job->error);
    for (const mw_format *format = options.formats->first; status == MW_OK && format;
         format = format->next)
        status = load_table(inspection, format, is_check, &options);
    return status == MW_OK ? mw_options_find_formats(&job->options, &job->error) : status;
}

mw_mapper **mw_inspection_mappers_new(const mw_inspection *inspection)
{
    mw_mapper **mappers = calloc(inspection->format_count, sizeof(void *));
    for (size_t i = 0; mappers && i < inspection->format_count; i++)
        if (inspection->tables[i] && !(mappers[i] = mw_mapper_new(inspection->tables[i]))) {
            mw_inspection_mappers_free(inspection, mappers);
            return NULL;
        }
    return mappers;
}

void mw_inspection_mappers_free(const mw_inspection *inspection, mw_mapper **mappers)
{
    for (size_t i = 0; mappers && i < inspection->format_count; i++)
        mw_mapper_free(mappers[i]);
    free(mappers);
}

mw_status mw_inspection_open(mw_inspection *inspection)
{
    mw_status status = mw_output_set_add_listing(&inspection->outputs, &inspection->listing);
    for (size_t i = 0; status == MW_OK && i < inspection->format_count; i++)
        if (inspection->tables[i])
            status = mw_output_set_protect_tables(&inspection->outputs, inspection->tables[i]);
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
    for (size_t i = 0; i < inspection->format_count; i++) {
        size_t first = 0;
        while (inspection->tables[first] != inspection->tables[i])
            first++;
        if (first == i)
            mw_target_free(inspection->tables[i]);
    }
    free(inspection->tables);
    mw_output_set_free(&inspection->outputs);
    mw_buffer_free(&inspection->text);
}
