/* Follows values through a chain of two tables, to tell all in terms of the user's record. */
#include "map/state/exec_context.h"

mw_origin mw_chain_successor(const mw_exec *second, const mw_trace *trace)
{
    const mw_record *record = second->source;
    if (trace->code)
        return (mw_origin)(1 + record->field_count + trace->subfield);
    for (size_t i = 0; trace->data && i < record->field_count; i++)
        if (record->fields[i].data.data == trace->data &&
            memcmp(record->fields[i].tag, trace->tag, 3) == 0)
            return (mw_origin)(i + 1);
    return 0;
}

mw_place mw_source_place(const mw_exec *exec, mw_origin origin)
{
    origin = mw_origin_first(&exec->tree, origin);
    const mw_exec *first = exec->previous;
    if (!first || !origin)
        return mw_tree_place(&exec->tree, origin);
    for (size_t i = 0; i < first->trace_count; i++) {
        mw_origin made = mw_chain_successor(exec, &first->traces[i]);
        if (!made || !first->traces[i].origin ||
            (made != origin && exec->tree.values[made].parent != origin))
            continue;
        mw_place place = mw_source_place(first, first->traces[i].origin);
        if (made != origin)
            place.subfield = place.element = '\0';
        return place;
    }
    return MW_WHOLE_RECORD;
}

void mw_chain_propagate(mw_exec *first, const mw_exec *second)
{
    mw_tree *tree = &first->tree;
    for (size_t i = 0; i < tree->count; i++)
        if (tree->states[i] == MW_KEPT || tree->states[i] == MW_MAPPED)
            tree->states[i] = MW_SET_ASIDE;
    for (size_t i = 0; i < tree->pair_count; i++)
        tree->pairs[i].state = MW_UNTOUCHED;

    for (size_t i = 0; i < first->trace_count; i++) {
        const mw_trace *trace = &first->traces[i];
        if (!trace->origin)
            continue;
        mw_origin made = mw_chain_successor(second, trace);
        mw_state state = second->tree.states[made];
        if (state == MW_DROPPED)
            mw_origin_raise_all(tree, trace->origin, state, second->tree.dropped_by[made]);
        else
            mw_origin_raise(tree, trace->origin, state < trace->state ? state : trace->state);
    }
}

void mw_warn_plainly_about(mw_exec *exec, mw_origin origin, mw_problem_code code, mw_text message)
{
    mw_warn_plainly(exec->problems, code, mw_source_place(exec, origin), message);
    mw_origin_raise(&exec->tree, origin, MW_SET_ASIDE);
    for (origin = mw_origin_first(&exec->tree, origin); origin;) {
        exec->tree.values[origin].is_reported = true;
        origin = exec->tree.values[origin].parent;
    }
}

void mw_warn_about(mw_exec *exec, mw_origin origin, mw_problem_code code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    mw_text message = mw_arena_vformat(&exec->text, format, arguments);
    va_end(arguments);
    mw_warn_plainly_about(exec, origin, code, message);
}
