/* The rules that put values into the draft: assignments, positions and moves. */
#include "map/list.h"
#include "map/punctuate.h"

void mw_note_written(mw_step *step, const mw_rule *rule, mw_lineage origin, mw_trace where)
{
    where.origin = origin;
    where.rule = rule;
    where.state = rule->is_kept ? MW_KEPT : MW_MAPPED;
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
        mw_origin_raise(&step->tree, value->origin, rule->is_kept ? MW_KEPT : MW_MAPPED);
    mw_draft_add_subfield(&step->draft, code, value->text);
}

static bool is_printable_ascii(mw_text text)
{
    for (size_t i = 0; i < text.size; i++)
        if ((unsigned char)(text.data[i] - ' ') > '~' - ' ')
            return false;
    return true;
}

/* The text that the rule's positions are in, which the first value to be written brings about. */
static char *open_layout(mw_step *step, const mw_destination *to)
{
    if (to->kind == MW_TO_LEADER)
        return step->draft.all.leader;
    char **slot = &step->layouts[to->layout->slot];
    if (*slot || !(*slot = mw_arena_alloc(&step->text, to->layout->length)))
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

static mw_trace trace_of_layout(const mw_step *step, const mw_destination *to, const char *layout)
{
    if (to->kind != MW_TO_SUBFIELD || !step->is_traced)
        return (mw_trace){.data = to->kind == MW_TO_LEADER ? NULL : layout};
    size_t index = step->draft.field->first;
    while (index < step->draft.all.subfield_count &&
           step->draft.all.subfields[index].value.data != layout)
        index++;
    return (mw_trace){.code = to->code, .subfield = index};
}

static bool fits(mw_step *step, const mw_value *value, size_t width, size_t code_width, size_t room)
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

/* Gives whether anything was written. If nothing fits, what follows an `or` is tried. */
static bool fill_positions(mw_step *step, const mw_rule *rule, const mw_expr *expr)
{
    if (expr->kind == MW_EXPR_OR)
        return fill_positions(step, rule, expr->left) || fill_positions(step, rule, expr->right);
    const mw_destination *to = &rule->to;
    bool is_indicator = to->kind == MW_TO_INDICATOR;
    mw_stretch span = is_indicator ? (mw_stretch){(size_t)to->code, 1} : to->span;
    mw_list values = mw_evaluate(step, expr);
    size_t used = 0;
    for (size_t i = 0; i < values.count; i++) {
        const mw_value *value = &values.items[i];
        if (expr->kind != MW_EXPR_CONSTANT || i > 0)
            if (!value->text.size || !fits(step, value, span.width, to->step, span.width - used))
                continue;
        char *layout = is_indicator ? step->draft.field->indicators : open_layout(step, to);
        if (!layout)
            break;
        for (size_t k = 0; k < value->text.size; k++)
            layout[span.start + used++] = value->text.data[k];
        if (!value->origin)
            continue;
        mw_trace where = is_indicator ? (mw_trace){0} : trace_of_layout(step, to, layout);
        where.text = value->text;
        mw_note_written(step, rule, value->origin, where);
    }
    return used > 0;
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

void mw_assign(mw_step *step, const mw_rule *rule)
{
    mw_destination_kind kind = rule->to.kind;
    if (kind > MW_TO_DATA && step->draft.embed_code)
        return; /* an embedded field describes another item, and says nothing about this record */
    if (rule->to.span.width || kind == MW_TO_INDICATOR) {
        fill_positions(step, rule, rule->value);
        return;
    }
    mw_list values = mw_evaluate(step, rule->value);
    if (kind == MW_TO_COLUMN || kind == MW_TO_DATA)
        values = mw_join(step, values, MW_LIST_SEPARATOR);
    for (size_t i = 0; i < values.count; i++) {
        if (kind == MW_TO_SUBFIELD)
            put_subfield(step, rule, rule->to.code, &values.items[i]);
        else
            put_whole(step, rule, &values.items[i]);
    }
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

void mw_move(mw_step *step, const mw_rule *moves)
{
    if (moves->punctuation) {
        mw_punctuated_moves(step, moves);
        return;
    }
    mw_list fields = mw_evaluate(step, moves->value);
    for (size_t i = 0; i < fields.count; i++) {
        const mw_value *field = &fields.items[i];
        for (size_t k = 0; k < field->count; k++) {
            const mw_value *subfield = &field->children[k];
            char code = subfield->code;
            for (const mw_rule *move = moves->body; move; move = move->next)
                if (mw_code_set_has(&move->selector->whole, code) && subfield->text.size &&
                    mw_belongs(subfield, field, move->selector))
                    move_value(step, move, (char)(move->to.code ? move->to.code : code), subfield);
            if (subfield->count)
                move_elements(step, moves->body, subfield);
        }
    }
}
