/* Ends a call of a public reader, converter or writer. */
#include "job/public.h"

#include "job/finding.h"

static mw_status tell(mw_step *step, const mw_record *record, bool is_whole, mw_origin origin)
{
    mw_job *job = step->job;
    origin.id = mw_finding_id(record, is_whole, &step->arena);
    mw_status status = step->arena.failed ? MW_NO_MEMORY : MW_OK;
    for (size_t i = 0; status == MW_OK && i < step->problems.count; i++) {
        mw_finding finding = mw_finding_of(&step->problems.items[i], origin, job->options.strict);
        status = mw_job_announce(job, &finding);
    }
    mw_arena_reset(&step->arena);
    return status;
}

mw_status mw_step_end(mw_step *step, mw_status status, const mw_record *record,
                      const mw_origin *origin)
{
    bool is_whole = !origin || status == MW_OK;
    status = mw_verdict(status, &step->problems, step->job->options.strict);
    if (step->problems.count && (status == MW_OK || status == MW_REJECTED) &&
        tell(step, record, is_whole, origin ? *origin : (mw_origin){.file = ""}) != MW_OK)
        status = MW_NO_MEMORY;
    mw_problems_clear(&step->problems);
    return status == MW_NO_MEMORY ? mw_fail_memory(&step->job->error) : status;
}

void mw_step_free(mw_step *step)
{
    mw_problems_free(&step->problems);
    mw_arena_free(&step->arena);
}
