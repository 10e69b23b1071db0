/* Ends a call of a public reader, converter or writer. */
#include "api/public.h"

#include "job/located_problem.h"

static mw_status tell(mw_handle *handle, const mw_record *record, bool is_whole,
                      mw_source_position position)
{
    mw_job *job = handle->job;
    position.id = mw_id_for_messages(record, is_whole, &handle->arena);
    mw_status status = handle->arena.failed ? MW_NO_MEMORY : MW_OK;
    bool has_error = false;
    for (size_t i = 0; status == MW_OK && i < handle->problems.count; i++) {
        mw_located_problem located =
            mw_locate_problem(&handle->problems.items[i], position, &job->options);
        if (!has_error && located.severity == MW_SEVERITY_ERROR)
            (void)mw_fail(&job->error, MW_REJECTED, "%s", located.message);
        has_error |= located.severity == MW_SEVERITY_ERROR;
        status = mw_job_announce(job, &located);
    }
    mw_arena_reset(&handle->arena);
    return status;
}

mw_status mw_handle_end_call(mw_handle *handle, mw_status status, const mw_record *record,
                             const mw_source_position *position)
{
    bool is_whole = !position || status == MW_OK;
    status = mw_verdict(status, &handle->problems, &handle->job->options);
    if (handle->problems.count && (status == MW_OK || status == MW_REJECTED) &&
        tell(handle, record, is_whole, position ? *position : (mw_source_position){.file = ""}) !=
            MW_OK)
        status = MW_NO_MEMORY;
    mw_problems_clear(&handle->problems);
    return status == MW_NO_MEMORY ? mw_fail_memory(&handle->job->error) : status;
}

void mw_handle_free(mw_handle *handle)
{
    mw_problems_free(&handle->problems);
    mw_arena_free(&handle->arena);
}
