/* The public converter. */
#include <stdlib.h>

#include "api/public.h"
#include "map/mapper.h"

struct mw_converter {
    mw_handle handle;
    const char *name;
    mw_target *first;  /* as it was opened: its writers point into it */
    mw_target *target; /* for `date`, which is compiled into it */
    mw_run_date date;
    size_t profile_count; /* of the job's, when it was opened */
    size_t setting_count;
    mw_pipe_texts files;
    mw_mapper *mapper;
    mw_mapped mapped;
};

static void unload(mw_converter *converter)
{
    mw_mapper_free(converter->mapper);
    if (converter->target != converter->first)
        mw_target_free(converter->target);
    converter->mapper = NULL;
    converter->target = NULL;
}

static mw_status load(mw_converter *converter, const mw_run_date *date)
{
    mw_job *job = converter->handle.job;
    mw_target_options options = mw_options_for_targets(&job->options, date);
    options.profile_count = converter->profile_count;
    options.setting_count = converter->setting_count;
    if (converter->first)
        options.pipes = &converter->files;
    unload(converter);
    mw_status status = mw_target_load(&converter->target, converter->name, &options, &job->error);
    if (status == MW_OK)
        status = mw_targets_check(&converter->target, 1, &options, &job->error);
    if (status != MW_OK)
        return status;
    converter->date = *date;
    converter->mapper = mw_mapper_new(converter->target);
    return converter->mapper ? MW_OK : mw_fail_memory(&job->error);
}

static mw_status load_for_today(mw_converter *converter)
{
    mw_run_date date;
    mw_status status = mw_run_date_find(&date, &converter->handle.job->error);
    if (status != MW_OK || (converter->mapper && strcmp(date.text, converter->date.text) == 0))
        return status;
    return load(converter, &date);
}

mw_status mw_converter_open(mw_job *job, const char *target, mw_converter **converter)
{
    if (!(*converter = malloc(sizeof **converter)))
        return mw_fail_memory(&job->error);
    **converter = (mw_converter){.handle.job = job,
                                 .profile_count = job->options.profiles.count,
                                 .setting_count = job->options.setting_count};
    mw_pipe_texts *files = &(*converter)->files;
    (*converter)->name = mw_arena_copy(&files->arena, mw_text_of(target)).data;
    mw_status status =
        files->arena.failed ? mw_fail_memory(&job->error) : load_for_today(*converter);
    (*converter)->first = (*converter)->target;
    if (status == MW_OK && !mw_keep_table_files((*converter)->first, files))
        status = mw_fail_memory(&job->error);
    if (status != MW_OK) {
        mw_converter_close(*converter);
        *converter = NULL;
    }
    return status;
}

mw_status mw_converter_run(mw_converter *converter, const mw_record *source, size_t *count)
{
    mw_status status = load_for_today(converter);
    if (status == MW_OK)
        status = mw_mapper_run(converter->mapper, source, &converter->handle.problems,
                               &converter->mapped);
    status = mw_handle_end_call(&converter->handle, status, source, NULL);
    if (status != MW_OK)
        converter->mapped.count = 0;
    *count = converter->mapped.count;
    return status;
}

const mw_record *mw_converter_record(const mw_converter *converter, size_t index)
{
    return index < converter->mapped.count ? &converter->mapped.records[index] : NULL;
}

const mw_target *mw_converter_target(const mw_converter *converter)
{
    return converter ? converter->first : NULL;
}

void mw_converter_close(mw_converter *converter)
{
    if (!converter)
        return;
    unload(converter);
    mw_target_free(converter->first);
    mw_arena_free(&converter->files.arena);
    mw_handle_free(&converter->handle);
    free(converter);
}
