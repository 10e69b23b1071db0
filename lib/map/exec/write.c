/* The rules that put values into the draft: assignments to subfields, positions and whole texts. */
#include "map/exec/operations.h"
#include "text/scan.h"

static bool is_traced(const mw_exec *exec, mw_origin origin)
{
    return exec->is_traced && (origin || exec->traces_all);
}

static void add_trace(mw_exec *exec, const mw_action *action, mw_origin origin, mw_trace where)
{
    const mw_rule *rule = action->rule;
    where.origin = origin;
    where.rule = rule;
    where.state = action->state;
    const mw_open_field *field = exec->draft.field;
    bool is_in_field = field && (rule->kind != MW_RULE_ASSIGN || rule->to.kind <= MW_TO_DATA);
    memcpy(where.tag, is_in_field ? field->tag : rule->to.tag, sizeof where.tag);
    where.is_embedded = field && field->host;
    where.record = (uint32_t)exec->draft.record_count;
    if (MW_RESERVE(exec->traces, exec->trace_capacity, exec->trace_count + 1))
        exec->traces[exec->trace_count++] = where;
    else
        exec->failed = true;
}

void mw_note_written(mw_exec *exec, const mw_action *action, mw_origin origin, mw_trace where)
{
    mw_origin_raise(&exec->tree, origin, action->state);
    if (is_traced(exec, origin))
        add_trace(exec, action, origin, where);
}

void mw_put_subfield(mw_exec *exec, const mw_action *action, char code, const mw_value *value)
{
    if (!value->text.size)
        return;
    mw_origin_raise(&exec->tree, value->origin, action->state);
    if (is_traced(exec, value->origin))
        add_trace(exec, action, value->origin,
                  (mw_trace){.code = code,
                             .text = value->text,
                             .subfield = exec->draft.all.subfield_count});
    mw_draft_add_subfield(&exec->draft, code, value->text);
}

void mw_assign_subfields(mw_exec *exec, const mw_action *action)
{
    mw_list values = mw_run_op(exec, action->value);
    for (size_t i = 0; i < values.count; i++)
        mw_put_subfield(exec, action, action->rule->to.code, &values.items[i]);
}

/* An embedded field describes another item, and says nothing about this record. */
static bool is_out_of_place(const mw_exec *exec, const mw_action *action)
{
    return exec->draft.embed_code && action->rule->to.kind > MW_TO_DATA;
}

/* The text that the positions are in, which the first value to be written brings about; or NULL. */
static char *open_layout(mw_exec *exec, const mw_action *action)
{
    const mw_write_place *to = &action->rule->to;
    if (to->kind == MW_TO_INDICATOR)
        return exec->draft.field->indicators + to->code;
    if (to->kind == MW_TO_LEADER)
        return exec->draft.all.leader;
    char **slot = &exec->layouts[to->layout->slot];
    if (*slot)
        return *slot;
    const mw_value *base = exec->table->mends ? mw_mend_base(exec, to) : NULL;
    mw_text old = base ? base->text : MW_NO_TEXT;
    if (base && !mw_is_ascii(mw_text_head(old, to->layout->length))) {
        mw_warn_about(exec, base->origin, MW_PROBLEM_BAD_VALUE,
                      "\"%.*s\" is not in ASCII, so its positions were left as they are",
                      MW_SHOW(mw_excerpt(old)));
        return NULL;
    }
    size_t size = old.size > to->layout->length ? old.size : to->layout->length;
    if (!(*slot = mw_arena_alloc(&exec->text, size)))
        return NULL;
    mw_text text = {memset(*slot, ' ', size), size};
    mw_put_text(*slot, old);
    if (base && to->kind == MW_TO_SUBFIELD)
        add_trace(
            exec, action, base->origin,
            (mw_trace){.code = to->code, .text = text, .subfield = exec->draft.all.subfield_count});
    if (to->kind == MW_TO_SUBFIELD)
        mw_draft_add_subfield(&exec->draft, to->code, text);
    else if (to->kind == MW_TO_CONTROL)
        mw_draft_add_control(&exec->draft, to->tag, text);
    else
        exec->draft.field->data = text;
    return *slot;
}

static mw_trace trace_of_layout(const mw_exec *exec, const mw_write_place *to, const char *layout)
{
    if (to->kind == MW_TO_INDICATOR)
        return (mw_trace){0};
    if (to->kind != MW_TO_SUBFIELD)
        return (mw_trace){.data = to->kind == MW_TO_LEADER ? NULL : layout};
    size_t index = exec->draft.field->first;
    while (index < exec->draft.all.subfield_count &&
           exec->draft.all.subfields[index].value.data != layout)
        index++;
    return (mw_trace){.code = to->code, .subfield = index};
}

static bool is_printable_ascii(mw_text text)
{
    for (size_t i = 0; i < text.size; i++)
        if (text.data[i] < ' ' || text.data[i] > '~')
            return false;
    return true;
}

static bool fits(mw_exec *exec, const mw_value *value, size_t width, size_t code_width,
                 size_t unfilled)
{
    mw_text text = value->text;
    if ((code_width ? text.size % code_width : text.size != width) || !is_printable_ascii(text)) {
        width = code_width ? code_width : width;
        mw_warn_about(exec, value->origin, MW_PROBLEM_BAD_VALUE,
                      "expected a code of %zu Latin character%s, but found \"%.*s\"", width,
                      width == 1 ? "" : "s", MW_SHOW(mw_excerpt(text)));
        return false;
    }
    if (text.size > unfilled)
        mw_warn_about(exec, value->origin, MW_PROBLEM_NO_ROOM,
                      "\"%.*s\" is one code too many for its positions", MW_SHOW(mw_excerpt(text)));
    return text.size <= unfilled;
}

static void put_positions(mw_exec *exec, const mw_action *action, const mw_value *value,
                          size_t used)
{
    const mw_write_place *to = &action->rule->to;
    char *layout = open_layout(exec, action);
    if (!layout)
        return;
    mw_put_text(layout + to->span.start + used, value->text);
    mw_origin_raise(&exec->tree, value->origin, action->state);
    if (is_traced(exec, value->origin)) {
        mw_trace where = trace_of_layout(exec, to, layout);
        where.text = value->text;
        add_trace(exec, action, value->origin, where);
    }
}

/* Writes the values that fit, and warns of the others. If none does, what follows `or` is tried. */
static bool put_fitting(mw_exec *exec, const mw_action *action, const mw_op *op)
{
    if (op->expr->kind == MW_EXPR_OR)
        return put_fitting(exec, action, op->left) || put_fitting(exec, action, op->right);
    const mw_write_place *to = &action->rule->to;
    size_t width = to->kind == MW_TO_INDICATOR ? 1 : to->span.width, used = 0;
    mw_list values = mw_run_op(exec, op);
    bool is_literal = op->expr->constant.count == 1; /* which the compiler has seen to fit */
    for (size_t i = 0; i < values.count; i++) {
        const mw_value *value = &values.items[i];
        if (is_literal ||
            (value->text.size && fits(exec, value, width, to->code_width, width - used))) {
            put_positions(exec, action, value, used);
            used += value->text.size;
        }
    }
    return used > 0;
}

void mw_assign_positions(mw_exec *exec, const mw_action *action)
{
    if (!is_out_of_place(exec, action))
        put_fitting(exec, action, action->value);
}

static void put_whole(mw_exec *exec, const mw_action *action, const mw_value *value)
{
    const mw_rule *rule = action->rule;
    mw_draft *draft = &exec->draft;
    mw_text text = value->text;
    if (!text.size || draft->failed)
        return;
    if (rule->to.kind == MW_TO_COLUMN) {
        mw_field *column = &draft->all.fields[draft->first_field + rule->to.column];
        column->data = mw_append(exec, column->data, MW_LIST_SEPARATOR, text);
    } else if (rule->to.kind == MW_TO_DATA) {
        text = draft->field->data = mw_append(exec, draft->field->data, MW_LIST_SEPARATOR, text);
    } else {
        mw_draft_add_control(draft, rule->to.kind == MW_TO_LINE ? "txt" : rule->to.tag, text);
    }
    mw_note_written(exec, action, value->origin,
                    (mw_trace){.text = value->text, .data = text.data});
}

/* A control field, a line, or a column. */
void mw_assign_whole(mw_exec *exec, const mw_action *action)
{
    if (is_out_of_place(exec, action))
        return;
    mw_list values = mw_run_op(exec, action->value);
    if (action->rule->to.kind == MW_TO_COLUMN || action->rule->to.kind == MW_TO_DATA)
        values = mw_join(exec, values, MW_LIST_SEPARATOR);
    for (size_t i = 0; i < values.count; i++)
        put_whole(exec, action, &values.items[i]);
}
