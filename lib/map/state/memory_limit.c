/* Bounds the memory that one record may take in one table. */
#include "map/state/memory_limit.h"

/* By what is in use and not by capacities, so that no verdict depends on the records before. */
static bool is_past_limit(const mw_step *step)
{
    const mw_draft *draft = &step->draft;
    uint64_t size =
        (uint64_t)step->scratch.held + step->text.held + step->tree.count * sizeof(mw_value) +
        step->tree.pair_count * sizeof(mw_origin_pair) + step->trace_count * sizeof(mw_trace) +
        draft->record_count * sizeof(mw_record) + draft->all.field_count * sizeof(mw_field) +
        draft->all.subfield_count * sizeof(mw_subfield);
    return size > MW_STEP_MEMORY_LIMIT || step->scratch.is_full || step->text.is_full ||
           step->tree.is_full || draft->all.subfield_count == MW_DRAFT_SUBFIELD_LIMIT;
}

static bool has_failed(const mw_step *step)
{
    return step->failed || step->tree.failed || step->draft.failed || step->scratch.failed ||
           step->text.failed || step->problems->failed;
}

bool mw_step_is_within_limit(mw_step *step)
{
    step->is_past_limit |= is_past_limit(step);
    bool has_room = !step->is_past_limit && !has_failed(step);
    step->is_stopped |= !has_room;
    return has_room;
}

mw_status mw_step_check_memory(mw_step *step)
{
    if (mw_step_is_within_limit(step) && step->draft.text_size <= MW_STEP_OUTPUT_LIMIT)
        return MW_OK;
    if (has_failed(step) && !step->is_past_limit)
        return MW_NO_MEMORY;
    mw_draft_free(&step->draft);
    if (step->is_past_limit)
        return mw_reject(step->problems, MW_PROBLEM_PAST_LIMIT, MW_WHOLE_RECORD,
                         "converting the record takes more memory than the limit allows");
    return mw_reject(step->problems, MW_PROBLEM_PAST_LIMIT, MW_WHOLE_RECORD,
                     "the record would become more text than the limit of %d MiB",
                     MW_STEP_OUTPUT_LIMIT >> 20);
}
