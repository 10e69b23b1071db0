/* The rejects file. */
#include "job/output/rejects.h"

#include <inttypes.h>
#include <stdio.h>

#include "job/located_problem.h"

static mw_status flush(mw_rejects *rejects)
{
    mw_status status = mw_output_write(rejects->output, &rejects->bytes);
    rejects->size += rejects->bytes.size;
    mw_buffer_clear(&rejects->bytes);
    return status;
}

mw_status mw_rejects_end(mw_rejects *rejects)
{
    if (rejects->carrier && rejects->carrier->rejects_end)
        mw_buffer_add_string(&rejects->bytes, rejects->carrier->rejects_end);
    return flush(rejects);
}

/*
 * A file has one carrier, so rejects from unlike inputs will not read back
 * together. Failing the run would be out of proportion, and so would writing files that nobody
 * named: all the bytes are kept, and the user is told where to cut.
 */
static mw_status warn_if_unlike(mw_rejects *rejects, const mw_input_result *input,
                                mw_source_position position)
{
    const mw_input_result *last = &rejects->job->results.inputs[rejects->input];
    if (strcmp(last->carrier, input->carrier) == 0)
        return MW_OK;
    char message[256];
    (void)snprintf(message, sizeof message,
                   "at byte %" PRIu64 " the rejects file changes from %s to %s", rejects->size,
                   last->carrier, input->carrier);
    return mw_job_announce(rejects->job,
                           &(mw_located_problem){MW_PROBLEM_MIXED_REJECTS, MW_SEVERITY_WARNING,
                                                 position, .message = message});
}

mw_status mw_rejects_add(mw_rejects *rejects, const mw_carrier_reader *carrier,
                         const mw_frame *frame, uint64_t record)
{
    const mw_results *results = &rejects->job->results;
    size_t index = results->input_count - 1;
    bool is_first = !rejects->carrier || rejects->input != index;
    if (is_first && rejects->carrier) {
        const mw_input_result *input = &results->inputs[index];
        mw_status status = mw_rejects_end(rejects);
        if (status == MW_OK)
            status = warn_if_unlike(
                rejects, input,
                (mw_source_position){input->name, record, frame->offset, frame->line, .id = ""});
        if (status != MW_OK)
            return status;
    }
    rejects->carrier = carrier;
    rejects->input = index;
    if (carrier->rejects_add)
        carrier->rejects_add(frame, is_first, &rejects->bytes);
    else
        mw_buffer_add(&rejects->bytes, frame->bytes);
    return flush(rejects);
}

void mw_rejects_free(mw_rejects *rejects)
{
    mw_buffer_free(&rejects->bytes);
}
