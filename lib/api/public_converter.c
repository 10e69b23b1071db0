/* The public converter. */
#include <stdlib.h>

#include "api/public.h"
#include "map/mapper.h"

struct mw_converter {
    mw_handle handle;
    mw_target *target;
    mw_mapper *mapper;
    mw_mapped mapped;
};

static mw_status load(mw_converter *converter, const char *name)
{
    mw_job *job = converter->handle.job;
    mw_run_date date;
    mw_status status = mw_run_date_find(&date, &job->error);
    if (status != MW_OK)
        return status;
    mw_target_options options = mw_options_for_targets(&job->options, &date);
    mw_target *target;
    if ((status = mw_target_load(&target, name, &options, &job->error)) != MW_OK)
        return status;
    converter->target = target;
    if ((status = mw_targets_check(&target, 1, &options, &job->error)) != MW_OK)
        return status;
    converter->mapper = mw_mapper_new(target);
    return converter->mapper ? MW_OK : mw_fail_memory(&job->error);
}

mw_status mw_converter_open(mw_job *job, const char *target, mw_converter **converter)
{
    if (!(*converter = malloc(sizeof **converter)))
        return mw_fail_memory(&job->error);
    **converter = (mw_converter){.handle.job = job};
    mw_status status = load(*converter, target);
    if (status != MW_OK) {
        mw_converter_close(*converter);
        *converter = NULL;
    }
    return status;
}

mw_status mw_converter_run(mw_converter *converter, const mw_record *source, size_t *count)
{
    mw_status status =
        mw_mapper_run(converter->mapper, source, &converter->handle.problems, &converter->mapped);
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
    return converter ? converter->target : NULL;
}

void mw_converter_close(mw_converter *converter)
{
    if (!converter)
        return;
    if (converter->mapper)
        mw_mapper_free(converter->mapper);
    if (converter->target)
        mw_target_free(converter->target);
    mw_handle_free(&converter->handle);
    free(converter);
}
