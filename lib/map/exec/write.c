/* The rules that put values into the draft: assignments to subfields, positions and whole texts. */
#include "map/exec/write.h"

#include "map/exec/evaluate.h"

static inline mw_state state_from(const mw_rule *rule)
{
    return rule->is_kept ? MW_KEPT : MW_MAPPED;
}

void mw_note_written(mw_step *step, const mw_rule *rule, mw_lineage origin, mw_trace where)
{
    where.origin = origin;
    where.rule = rule;
    where.state = state_from(rule);
    mw_origin_raise(&step->tree, origin, where.state);
    if (!step->is_traced || !origin)
        return;
    const mw_open_field *field = step->draft.field;
    bool is_in_field = field && (rule->kind != MW_RULE_ASSIGN || rule->to.kind <= MW_TO_DATA);
    memcpy(where.tag, is_in_field ? field->tag : rule->to.tag, sizeof where.tag);
    where.is_embedded = field && field->host;
    where.record = (uint32_t)step->draft.record_count;
    if (MW_RESERVE(step->traces, step->trace_capacity, step->trace_count + 1))
        step->traces[step->trace_count++] = where;
    else
        step->failed = true;
}

char *mw_start_layout(mw_step *step, const mw_write_place *to)
{
    char **slot = &step->layouts[to->layout->slot];
    if (!(*slot = mw_arena_alloc(&step->text, to->layout->length)))
        return *slot;
    mw_text text = {memset(*slot, ' ', to->layout->length), to->layout->length};
    if (to->kind == MW_TO_SUBFIELD)
        mw_draft_add_subfield(&step->draft, to->code, text);
    else if (to->kind == MW_TO_CONTROL)
        mw_draft_add_control(&step->draft, to->tag, text);
    else
        step->draft.field->data = text;
    return *slot;
}

static mw_trace trace_of_layout(const mw_step *step, const mw_write_place *to, const char *layout)
{
    if (to->kind != MW_TO_SUBFIELD)
        return (mw_trace){.data = to->kind == MW_TO_LEADER ? NULL : layout};
    size_t index = step->draft.field->first;
    while (index < step->draft.all.subfield_count &&
           step->draft.all.subfields[index].value.data != layout)
        index++;
    return (mw_trace){.code = to->code, .subfield = index};
}

MW_OUT_OF_LINE static bool fits(mw_step *step, const mw_value *value, size_t width,
                                size_t code_width, size_t room)
{
    mw_text text = value->text;
    if ((code_width ? text.size % code_width : text.size != width) ||
        !mw_is_printable_ascii(text)) {
        width = code_width ? code_width : width;
        mw_warn_about(step, value->origin, MW_PROBLEM_BAD_VALUE,
                      "expected a code of %zu Latin character%s, but found \"%.*s\"", width,
                      width == 1 ? "" : "s", MW_SHOW(mw_excerpt(text)));
        return false;
    }
    if (text.size > room)
        mw_warn_about(step, value->origin, MW_PROBLEM_NO_ROOM,
                      "\"%.*s\" is one code too many for its positions", MW_SHOW(mw_excerpt(text)));
    return text.size <= room;
}

MW_OUT_OF_LINE static void trace_positions(mw_step *step, const mw_rule *rule,
                                           const mw_value *value, const char *layout)
{
    mw_trace where =
        rule->to.kind == MW_TO_INDICATOR ? (mw_trace){0} : trace_of_layout(step, &rule->to, layout);
    where.text = value->text;
    mw_note_written(step, rule, value->origin, where);
}

static void put_value(mw_step *step, const mw_action *action, const mw_value *value, size_t used)
{
    char *layout = mw_open_layout(step, action, action->to);
    if (layout)
        mw_put_text(layout + action->positions.start + used, value->text);
    if (!step->is_traced)
        mw_origin_raise(&step->tree, value->origin, action->state);
    else if (layout && value->origin)
        trace_positions(step, action->rule, value, layout);
}

bool mw_put_fitting(mw_step *step, const mw_action *action, mw_list values)
{
    size_t width = action->positions.width, used = 0;
    for (size_t i = 0; i < values.count; i++) {
        const mw_value *value = &values.items[i];
        if (!value->text.size || !fits(step, value, width, action->positions.step, width - used))
            continue;
        put_value(step, action, value, used);
        used += value->text.size;
    }
    return used > 0;
}

static void put_whole(mw_step *step, const mw_action *action, const mw_value *value)
{
    const mw_rule *rule = action->rule;
    mw_draft *draft = &step->draft;
    mw_text text = value->text;
    if (!text.size || draft->failed)
        return;
    if (rule->to.kind == MW_TO_COLUMN) {
        mw_field *column = &draft->all.fields[draft->first_field + rule->to.column];
        column->data = mw_append(step, column->data, MW_LIST_SEPARATOR, text);
    } else if (rule->to.kind == MW_TO_DATA) {
        text = draft->field->data = mw_append(step, draft->field->data, MW_LIST_SEPARATOR, text);
    } else {
        mw_draft_add_control(draft, rule->to.kind == MW_TO_LINE ? "txt" : rule->to.tag, text);
    }
    if (step->is_traced)
        mw_note_written(step, rule, value->origin,
                        (mw_trace){.text = value->text, .data = text.data});
    else
        mw_origin_raise(&step->tree, value->origin, action->state);
}

/* If nothing fits, what follows an `or` is tried. The compiler has seen that literals fit. */
void mw_assign_positions(mw_step *step, const mw_action *action)
{
    if (mw_is_out_of_place(step, action->to))
        return;
    const mw_op *choice = action->value;
    for (size_t left = action->positions.choice_count; left; left--, choice++) {
        if (mw_is_literal(choice)) {
            mw_put_positions(step, action, action->to, choice->constant.text);
            return;
        }
        if (mw_try_positions(step, action, action->to, mw_code_width(action),
                             mw_run_op(step, choice)))
            return;
    }
}

MW_OUT_OF_LINE static void put_each_subfield(mw_step *step, const mw_action *action, mw_list values)
{
    for (size_t i = 0; i < values.count; i++)
        mw_put_subfield(step, action->rule, action->state, action->code, &values.items[i]);
}

/* The usual case is written out, so that it needs nothing saved for a call. */
void mw_put_subfields(mw_step *step, const mw_action *action, mw_list values)
{
    mw_record *all = &step->draft.all;
    if (values.count != 1 || !values.items->text.size || step->is_traced ||
        all->subfield_count == all->subfield_capacity) {
        put_each_subfield(step, action, values);
        return;
    }
    mw_subfield *subfield = &all->subfields[all->subfield_count++];
    subfield->value = values.items->text;
    subfield->code = action->code;
    mw_origin_raise(&step->tree, values.items->origin, action->state);
}

void mw_assign_subfields(mw_step *step, const mw_action *action)
{
    mw_put_subfields(step, action, mw_run_op(step, action->value));
}

/* The values are not gathered into one list first. */
void mw_assign_listed_subfields(mw_step *step, const mw_action *action)
{
    mw_list lists[MW_SHORT_LIST];
    size_t count = mw_run_items(step, action->value, lists);
    for (size_t i = 0; i < count; i++)
        mw_put_subfields(step, action, lists[i]);
}

void mw_put_wholes(mw_step *step, const mw_action *action, mw_list values)
{
    if (action->to == MW_TO_COLUMN || action->to == MW_TO_DATA)
        values = mw_join(step, values, MW_LIST_SEPARATOR);
    for (size_t i = 0; i < values.count; i++)
        put_whole(step, action, &values.items[i]);
}

void mw_assign_whole(mw_step *step, const mw_action *action)
{
    if (!mw_is_out_of_place(step, action->to))
        mw_put_wholes(step, action, mw_run_op(step, action->value));
}

mw_runner *mw_assigner_for(const mw_action *assignment)
{
    if (assignment->positions.width)
        return mw_assign_positions;
    if (assignment->to != MW_TO_SUBFIELD)
        return mw_assign_whole;
    const mw_op *value = assignment->value;
    return value->evaluate == mw_list_few_items && !value->items.separator
               ? mw_assign_listed_subfields
               : mw_assign_subfields;
}
