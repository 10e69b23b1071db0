/* Follows values through a chain of two tables, to tell all in terms of the user's record. */
#include "map/state/step.h"

mw_lineage mw_chain_successor(const mw_step *second, const mw_trace *trace)
{
    const mw_record *record = second->source;
    if (trace->code)
        return (mw_lineage)(1 + record->field_count + trace->subfield);
    for (size_t i = 0; trace->data && i < record->field_count; i++)
        if (record->fields[i].data.data == trace->data &&
            memcmp(record->fields[i].tag, trace->tag, 3) == 0)
            return (mw_lineage)(i + 1);
    return 0;
}

mw_place mw_source_place(const mw_step *step, mw_lineage origin)
{
    origin = mw_origin_first(&step->tree, origin);
    const mw_step *first = step->previous;
    if (!first || !origin)
        return mw_tree_place(&step->tree, origin);
    for (size_t i = 0; i < first->trace_count; i++) {
        mw_lineage made = mw_chain_successor(step, &first->traces[i]);
        if (!made || (made != origin && step->tree.values[made].parent != origin))
            continue;
        mw_place place = mw_source_place(first, first->traces[i].origin);
        if (made != origin)
            place.subfield = place.element = '\0';
        return place;
    }
    return MW_WHOLE_RECORD;
}

void mw_chain_propagate(mw_step *first, const mw_step *second)
{
    mw_tree *tree = &first->tree;
    for (size_t i = 0; i < tree->count; i++)
        if (tree->states[i] == MW_KEPT || tree->states[i] == MW_MAPPED)
            tree->states[i] = MW_SET_ASIDE;
    for (size_t i = 0; i < tree->pair_count; i++)
        tree->pairs[i].state = MW_UNTOUCHED;

    for (size_t i = 0; i < first->trace_count; i++) {
        const mw_trace *trace = &first->traces[i];
        mw_lineage made = mw_chain_successor(second, trace);
        mw_state state = second->tree.states[made];
        if (state == MW_DROPPED)
            mw_origin_raise_all(tree, trace->origin, state, second->tree.dropped_by[made]);
        else
            mw_origin_raise(tree, trace->origin, state < trace->state ? state : trace->state);
    }
}

void mw_warn_plainly_about(mw_step *step, mw_lineage origin, mw_problem_code code, mw_text message)
{
    mw_warn_plainly(step->problems, code, mw_source_place(step, origin), message);
    mw_origin_raise(&step->tree, origin, MW_SET_ASIDE);
    for (origin = mw_origin_first(&step->tree, origin); origin;) {
        step->tree.values[origin].is_reported = true;
        origin = step->tree.values[origin].parent;
    }
}

void mw_warn_about(mw_step *step, mw_lineage origin, mw_problem_code code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    mw_text message = mw_arena_vformat(&step->text, format, arguments);
    va_end(arguments);
    mw_warn_plainly_about(step, origin, code, message);
}
