/* Follows values through a chain of tables, to tell all in terms of the user's record. */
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

/* By the record, since the tree has no subfields for a field that the table does not read. */
static bool field_has(const mw_exec *exec, mw_origin field, mw_origin subfield)
{
    const mw_record *record = exec->source;
    if (field > record->field_count)
        return false;
    size_t start = 1 + record->field_count + record->fields[field - 1].first;
    return subfield >= start && subfield < start + record->fields[field - 1].count;
}

/* The first trace that made the value, a part of it, or the subfield that it is an element of. */
static const mw_trace *trace_behind(const mw_exec *exec, mw_origin origin)
{
    const mw_exec *first = exec->previous;
    const mw_trace *found = NULL;
    for (size_t i = 0; i < first->trace_count && !found; i++) {
        mw_origin made = mw_chain_successor(exec, &first->traces[i]);
        if (made && first->traces[i].origin &&
            (made == origin || field_has(exec, origin, made) ||
             (first->traces[i].code && made == exec->tree.values[origin].parent)))
            found = &first->traces[i];
    }
    return found;
}

mw_place mw_source_place(const mw_exec *exec, mw_origin origin)
{
    origin = mw_origin_first(&exec->tree, origin);
    if (!exec->previous || !origin)
        return mw_tree_place(&exec->tree, origin);
    const mw_trace *trace = trace_behind(exec, origin);
    if (!trace)
        return MW_WHOLE_RECORD;
    mw_place place = mw_source_place(exec->previous, trace->origin);
    if (trace->code && exec->tree.values[origin].is_field)
        place.subfield = place.element = '\0';
    return place;
}

static void forget_pair_states(mw_tree *tree)
{
    for (size_t i = 0; i < tree->pair_count; i++)
        tree->pairs[i].state = MW_UNTOUCHED;
}

/* A pair's state says that it has been seen. */
static void account_for(mw_tree *tree, mw_origin origin)
{
    for (; origin >= tree->count; origin = tree->pairs[origin - tree->count].left) {
        mw_origin_pair *pair = &tree->pairs[origin - tree->count];
        if (pair->state != MW_UNTOUCHED)
            return;
        pair->state = MW_SET_ASIDE;
        account_for(tree, pair->right);
    }
    tree->values[mw_tree_field_of(tree, origin)->origin].is_accounted = true;
}

/* The field that a trace went to, or NULL if the table does not read it or it is the leader. */
static const mw_value *successor_field(const mw_exec *second, const mw_trace *trace)
{
    mw_origin made = mw_chain_successor(second, trace);
    return made && mw_tag_set_has(&second->table->wanted, mw_tag_number(trace->tag))
               ? mw_tree_field_of(&second->tree, made)
               : NULL;
}

void mw_chain_narrow(mw_exec *first, const mw_exec *second)
{
    mw_tree *tree = &first->tree;
    for (size_t i = 1; i <= tree->field_count; i++)
        tree->values[i].is_accounted = false;
    forget_pair_states(tree);
    for (size_t i = 0; i < first->trace_count; i++) {
        const mw_trace *trace = &first->traces[i];
        const mw_value *field = trace->origin ? successor_field(second, trace) : NULL;
        if (field && field->is_accounted)
            account_for(tree, trace->origin);
    }
}

/* For a subfield with elements, the one that fared worst, unless all were dropped. */
static mw_origin decisive_value(const mw_exec *second, const mw_trace *trace)
{
    const mw_tree *tree = &second->tree;
    mw_origin made = mw_chain_successor(second, trace);
    if (tree->states[made] != MW_NOT_A_VALUE || !trace->code || !successor_field(second, trace))
        return made;
    const mw_value *subfield = &tree->values[made];
    for (size_t i = 0; i < subfield->count; i++) {
        mw_origin element = subfield->children[i].origin;
        if (!i || tree->states[made] == MW_DROPPED ||
            (tree->states[element] != MW_DROPPED && tree->states[element] < tree->states[made]))
            made = element;
    }
    return made;
}

void mw_chain_propagate(mw_exec *first, const mw_exec *second)
{
    mw_tree *tree = &first->tree;
    for (size_t i = 0; i < tree->count; i++)
        if (tree->states[i] == MW_KEPT || tree->states[i] == MW_MAPPED)
            tree->states[i] = MW_SET_ASIDE;
    forget_pair_states(tree);

    for (size_t i = 0; i < first->trace_count; i++) {
        const mw_trace *trace = &first->traces[i];
        if (!trace->origin)
            continue;
        mw_origin made = decisive_value(second, trace);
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
