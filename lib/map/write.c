/* The rules that put values into the draft: assignments, positions and moves. */
#include "map/list.h"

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

static inline void put_subfield(mw_step *step, const mw_rule *rule, char code,
                                const mw_value *value)
{
    if (!value->text.size)
        return;
    if (step->is_traced)
        mw_note_written(step, rule, value->origin,
                        (mw_trace){.code = code,
                                   .text = value->text,
                                   .subfield = step->draft.all.subfield_count});
    else
        mw_origin_raise(&step->tree, value->origin, state_from(rule));
    mw_draft_add_subfield(&step->draft, code, value->text);
}

static bool is_printable_ascii(mw_text text)
{
    for (size_t i = 0; i < text.size; i++)
        if ((unsigned char)(text.data[i] - ' ') > '~' - ' ')
            return false;
    return true;
}

MW_OUT_OF_LINE static char *start_layout(mw_step *step, const mw_destination *to)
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

/* The text that the rule's positions are in, which the first value to be written brings about. */
static inline char *open_layout(mw_step *step, const mw_destination *to)
{
    if (to->kind == MW_TO_INDICATOR)
        return step->draft.field->indicators + to->code;
    if (to->kind == MW_TO_LEADER)
        return step->draft.all.leader;
    char *layout = step->layouts[to->layout->slot];
    return layout ? layout : start_layout(step, to);
}

static mw_trace trace_of_layout(const mw_step *step, const mw_destination *to, const char *layout)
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
    if ((code_width ? text.size % code_width : text.size != width) || !is_printable_ascii(text)) {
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

/* Writes a value that fits, `used` characters into the rule's positions. */
MW_IN_LINE static void put_positions(mw_step *step, const mw_rule *rule, const mw_value *value,
                                     size_t used)
{
    char *layout = open_layout(step, &rule->to);
    if (!layout)
        return;
    char *to = layout + rule->to.span.start + used;
    if (value->text.size == 1)
        *to = *value->text.data;
    else
        memcpy(to, value->text.data, value->text.size);
    if (value->origin && step->is_traced)
        trace_positions(step, rule, value, layout);
    else if (value->origin)
        mw_origin_raise(&step->tree, value->origin, state_from(rule));
}

static inline size_t width_of(const mw_destination *to)
{
    return to->kind == MW_TO_INDICATOR ? 1 : to->span.width;
}

/* Writes those of the values that fit, and warns of the others. Gives whether any did. */
MW_OUT_OF_LINE static bool put_fitting(mw_step *step, const mw_rule *rule, mw_list values,
                                       bool is_checked)
{
    size_t width = width_of(&rule->to), used = 0;
    for (size_t i = 0; i < values.count; i++) {
        const mw_value *value = &values.items[i];
        if (!is_checked || i > 0)
            if (!value->text.size || !fits(step, value, width, rule->to.step, width - used))
                continue;
        put_positions(step, rule, value, used);
        used += value->text.size;
    }
    return used > 0;
}

/* Gives whether anything was written. If nothing fits, what follows an `or` is tried. */
MW_IN_LINE static bool fill_with(mw_step *step, const mw_rule *rule, const mw_expr *expr)
{
    mw_list values = mw_evaluate(step, expr);
    if (!values.count)
        return false;
    mw_text text = values.items->text;
    bool is_checked = expr->kind == MW_EXPR_CONSTANT; /* by the compiler */
    if (values.count > 1 || (!is_checked && (rule->to.step || text.size != width_of(&rule->to) ||
                                             !is_printable_ascii(text))))
        return put_fitting(step, rule, values, is_checked);
    put_positions(step, rule, values.items, 0);
    return true;
}

static bool fill_positions(mw_step *step, const mw_rule *rule, const mw_expr *expr)
{
    for (; expr->kind == MW_EXPR_OR; expr = expr->right)
        if (expr->left->kind == MW_EXPR_OR ? fill_positions(step, rule, expr->left)
                                           : fill_with(step, rule, expr->left))
            return true;
    return fill_with(step, rule, expr);
}

static mw_text append(mw_step *step, mw_text text, mw_text separator, mw_text more)
{
    return text.size ? mw_concatenate(step, text, separator, more) : more;
}

/* A control field, a line, or a column. */
static void put_whole(mw_step *step, const mw_rule *rule, const mw_value *value)
{
    mw_draft *draft = &step->draft;
    mw_text text = value->text;
    if (!text.size || draft->failed)
        return;
    if (rule->to.kind == MW_TO_COLUMN) {
        mw_field *column = &draft->all.fields[draft->first_field + rule->to.column];
        column->data = append(step, column->data, MW_LIST_SEPARATOR, text);
    } else if (rule->to.kind == MW_TO_DATA) {
        text = draft->field->data = append(step, draft->field->data, MW_LIST_SEPARATOR, text);
    } else {
        mw_draft_add_control(draft, rule->to.kind == MW_TO_LINE ? "txt" : rule->to.tag, text);
    }
    mw_note_written(step, rule, value->origin, (mw_trace){.text = value->text, .data = text.data});
}

/* An embedded field describes another item, and says nothing about this record. */
static inline bool is_out_of_place(const mw_step *step, const mw_rule *rule)
{
    return step->draft.embed_code && rule->to.kind > MW_TO_DATA;
}

static void assign_positions(mw_step *step, const mw_rule *rule)
{
    if (!is_out_of_place(step, rule))
        fill_positions(step, rule, rule->value);
}

static void assign_literal_positions(mw_step *step, const mw_rule *rule)
{
    char *layout = is_out_of_place(step, rule) ? NULL : open_layout(step, &rule->to);
    mw_text text = rule->value->constant.items->text;
    for (size_t i = 0, start = rule->to.span.start; layout && i < text.size; i++)
        layout[start + i] = text.data[i];
}

static void assign_subfields(mw_step *step, const mw_rule *rule)
{
    mw_list values = mw_evaluate(step, rule->value);
    for (size_t i = 0; i < values.count; i++)
        put_subfield(step, rule, rule->to.code, &values.items[i]);
}

static void assign_whole(mw_step *step, const mw_rule *rule)
{
    mw_list values = is_out_of_place(step, rule) ? MW_NOTHING : mw_evaluate(step, rule->value);
    if (rule->to.kind == MW_TO_COLUMN || rule->to.kind == MW_TO_DATA)
        values = mw_join(step, values, MW_LIST_SEPARATOR);
    for (size_t i = 0; i < values.count; i++)
        put_whole(step, rule, &values.items[i]);
}

mw_runner *mw_assigner_for(const mw_rule *assignment)
{
    if (width_of(&assignment->to))
        return assignment->value->constant.count == 1 ? assign_literal_positions : assign_positions;
    return assignment->to.kind == MW_TO_SUBFIELD ? assign_subfields : assign_whole;
}

/* Adds the value to the field's last subfield with this code, if it has one. */
static bool join_subfield(mw_step *step, const mw_rule *rule, char code, const mw_value *value)
{
    mw_subfield *subfields = step->draft.all.subfields;
    for (size_t i = step->draft.all.subfield_count; i-- > step->draft.field->first;) {
        if (subfields[i].code != code)
            continue;
        subfields[i].value = append(step, subfields[i].value, rule->text, value->text);
        mw_note_written(step, rule, value->origin,
                        (mw_trace){.code = code, .text = subfields[i].value, .subfield = i});
        return true;
    }
    return false;
}

static inline void move_value(mw_step *step, const mw_rule *move, char code, const mw_value *value)
{
    mw_list values = mw_one(value);
    if (move->value) {
        mw_bind_value(step, move->variable, value);
        values = mw_evaluate(step, move->value);
    }
    for (size_t i = 0; i < values.count; i++)
        if (!move->text.data || !join_subfield(step, move, code, &values.items[i]))
            put_subfield(step, move, code, &values.items[i]);
}

static void move_elements(mw_step *step, const mw_rule *moves, const mw_value *subfield)
{
    for (size_t i = 0; i < subfield->count; i++) {
        const mw_value *element = &subfield->children[i];
        for (const mw_rule *move = moves; move && element->text.size; move = move->next)
            if (mw_code_set_has(&move->selector->partial, subfield->code) &&
                mw_code_set_has(mw_chosen_elements(move->selector, subfield->code), element->code))
                move_value(step, move, move->to.code, element);
    }
}

MW_OUT_OF_LINE static void move_subfield(mw_step *step, const mw_rule *moves, const mw_value *field,
                                         const mw_value *subfield)
{
    char code = subfield->code;
    for (const mw_rule *move = moves->body; move; move = move->next)
        if (mw_code_set_has(&move->selector->whole, code) && subfield->text.size &&
            mw_belongs(subfield, field, move->selector))
            move_value(step, move, (char)(move->to.code ? move->to.code : code), subfield);
    if (subfield->count)
        move_elements(step, moves->body, subfield);
}

static inline void move_field(mw_step *step, const mw_rule *moves, const mw_value *field)
{
    mw_state state = state_from(moves->body);
    const mw_value *subfield = field->children;
    for (size_t left = field->count; left; left--, subfield++) {
        char code = moves->copies[(unsigned char)subfield->code];
        if (code && subfield->text.size && !subfield->count &&
            subfield->is_embedded == field->is_embedded && !step->is_traced) {
            mw_state *own = &step->tree.states[subfield->origin];
            *own = *own < state ? state : *own;
            mw_draft_add_subfield(&step->draft, code, subfield->text);
        } else if (subfield->presence & moves->search.needs) {
            move_subfield(step, moves, field, subfield);
        }
    }
}

void mw_move(mw_step *step, const mw_rule *moves)
{
    mw_list fields = mw_evaluate(step, moves->value);
    for (size_t i = 0; i < fields.count; i++)
        move_field(step, moves, &fields.items[i]);
}
