/* Bounds the memory that one record may take in one table. */
#include "map/state/memory_limit.h"

/* By what is in use and not by capacities, so that no verdict depends on the records before. */
static bool is_past_limit(const mw_exec *exec)
{
    const mw_draft *draft = &exec->draft;
    uint64_t size =
        (uint64_t)exec->scratch.held + exec->text.held + exec->tree.count * sizeof(mw_value) +
        exec->tree.pair_count * sizeof(mw_origin_pair) + exec->trace_count * sizeof(mw_trace) +
        draft->record_count * sizeof(mw_record) + draft->all.field_count * sizeof(mw_field) +
        draft->all.subfield_count * sizeof(mw_subfield);
    return size > MW_EXEC_MEMORY_LIMIT || exec->scratch.is_full || exec->text.is_full ||
           exec->tree.is_full || draft->all.subfield_count == MW_DRAFT_SUBFIELD_LIMIT;
}

static bool has_failed(const mw_exec *exec)
{
    return exec->failed || exec->tree.failed || exec->draft.failed || exec->scratch.failed ||
           exec->text.failed || exec->problems->failed;
}

bool mw_exec_is_within_limit(mw_exec *exec)
{
    exec->is_past_limit |= is_past_limit(exec);
    bool is_within = !exec->is_past_limit && !has_failed(exec);
    exec->is_stopped |= !is_within;
    return is_within;
}

mw_status mw_exec_check_memory(mw_exec *exec)
{
    if (mw_exec_is_within_limit(exec) && exec->draft.text_size <= MW_EXEC_OUTPUT_LIMIT)
        return MW_OK;
    if (has_failed(exec) && !exec->is_past_limit)
        return MW_NO_MEMORY;
    mw_draft_free(&exec->draft);
    if (exec->is_past_limit)
        return mw_reject(exec->problems, MW_PROBLEM_PAST_LIMIT, MW_WHOLE_RECORD,
                         "%s needs more memory for the record than the limit of %d MiB, or of %d "
                         "MiB for its lists or its text",
                         exec->target_name, MW_EXEC_MEMORY_LIMIT >> 20, MW_EXEC_ARENA_LIMIT >> 20);
    return mw_reject(exec->problems, MW_PROBLEM_PAST_LIMIT, MW_WHOLE_RECORD,
                     "in %s the record would become more text than the limit of %d MiB",
                     exec->target_name, MW_EXEC_OUTPUT_LIMIT >> 20);
}
