/* The ops that do not select: constants, lists, choices, comparisons, loops and calls. */
#include "core/accents.h"
#include "map/exec/operations.h"

mw_list mw_give_constant(mw_exec *exec, const mw_op *op)
{
    (void)exec;
    return op->expr->constant;
}

mw_list mw_give_variable(mw_exec *exec, const mw_op *op)
{
    return exec->variables[op->slot].list;
}

mw_list mw_give_turn(mw_exec *exec, const mw_op *op)
{
    return mw_number_of(exec, exec->variables[op->slot].turn, 0);
}

mw_list mw_give_leader(mw_exec *exec, const mw_op *op)
{
    (void)op;
    const mw_record *source = exec->source;
    return mw_list_of(exec, (mw_text){source->leader, source->has_leader ? MW_LEADER_SIZE : 0}, 0);
}

mw_list mw_fill_template(mw_exec *exec, const mw_op *op)
{
    mw_text *pieces = mw_arena_alloc(&exec->scratch, op->item_count * sizeof *pieces);
    if (!pieces)
        return MW_NOTHING;
    mw_origin origin = 0;
    size_t size = 0;
    for (size_t i = 0; i < op->item_count; i++) {
        mw_list piece = mw_run_op(exec, &op->items[i]);
        if (piece.count > 1)
            piece = mw_join(exec, piece, MW_LIST_SEPARATOR);
        if (!piece.count)
            return MW_NOTHING;
        pieces[i] = piece.items->text;
        size += pieces[i].size;
        origin = mw_origin_join(&exec->tree, origin, piece.items->origin);
    }
    char *text = mw_arena_alloc(&exec->text, size), *end = text;
    if (!text)
        return MW_NOTHING;
    for (size_t i = 0; i < op->item_count; i++)
        end = mw_put_text(end, pieces[i]);
    return mw_list_of(exec, (mw_text){text, size}, origin);
}

mw_list mw_list_items(mw_exec *exec, const mw_op *op)
{
    mw_collector all = {0};
    for (size_t i = 0; i < op->item_count; i++)
        mw_collect(exec, &all, mw_run_op(exec, &op->items[i]));
    return all.list;
}

mw_list mw_either(mw_exec *exec, const mw_op *op)
{
    mw_list first = mw_run_op(exec, op->left);
    return first.count ? first : mw_run_op(exec, op->right);
}

mw_list mw_negate(mw_exec *exec, const mw_op *op)
{
    return mw_yes_if(!mw_run_op(exec, op->left).count);
}

mw_list mw_choose(mw_exec *exec, const mw_op *op)
{
    return mw_run_op(exec, mw_run_op(exec, op->left).count ? op->right : op->otherwise);
}

static bool is_among(mw_exec *exec, mw_text text, mw_list wanted)
{
    for (size_t i = 0; i < wanted.count; i++)
        if (mw_text_equal(text, wanted.items[i].text))
            return true;
    if (mw_is_ascii(text))
        return false;
    mw_arena_checkpoint checkpoint = mw_arena_here(&exec->scratch);
    text = mw_composed(text, &exec->scratch);
    bool is_found = false;
    for (size_t i = 0; i < wanted.count && !is_found; i++)
        is_found = mw_text_equal(text, mw_composed(wanted.items[i].text, &exec->scratch));
    mw_arena_rewind(&exec->scratch, checkpoint);
    return is_found;
}

mw_list mw_select_equal(mw_exec *exec, const mw_op *op)
{
    mw_list values = mw_input_of(exec, op);
    mw_list wanted = values.count ? mw_run_op(exec, op->right) : MW_NOTHING;
    mw_collector found = {0};
    for (size_t i = 0; i < values.count; i++)
        if (is_among(exec, values.items[i].text, wanted))
            mw_collect(exec, &found, mw_one(&values.items[i]));
    return found.list;
}

mw_list mw_select_by_attribute(mw_exec *exec, const mw_op *op)
{
    mw_list values = mw_input_of(exec, op);
    mw_attribute attribute = op->expr->function->attribute;
    for (size_t i = 0; i < values.count; i++) {
        const mw_value *value = &values.items[i];
        char own = (char)(attribute == MW_ATTRIBUTE_CODE
                              ? value->code
                              : value->indicators[attribute == MW_ATTRIBUTE_SECOND_INDICATOR]);
        if (mw_code_set_has(&op->expr->selector->whole, own))
            return mw_one(value);
    }
    return MW_NOTHING;
}

/* What the right operand gives when `it` is the value. */
static inline mw_list apply(mw_exec *exec, const mw_op *op, const mw_value *value)
{
    mw_bind_slot(exec, op->slot, value);
    return mw_run_op(exec, op->right);
}

mw_list mw_apply_to_each(mw_exec *exec, const mw_op *op)
{
    return mw_for_each(exec, op, mw_input_of(exec, op), apply);
}

static inline mw_list if_holding(mw_exec *exec, const mw_op *op, const mw_value *value)
{
    return (mw_list){value, apply(exec, op, value).count > 0};
}

mw_list mw_select_holding(mw_exec *exec, const mw_op *op)
{
    return mw_for_each(exec, op, mw_input_of(exec, op), if_holding);
}

/* A group's text is its key. The groups, and the fields in each, keep the source's order. */
mw_list mw_group(mw_exec *exec, const mw_op *op)
{
    mw_list fields = mw_input_of(exec, op);
    mw_value *keys = fields.count ? mw_new_values(exec, 3 * fields.count) : NULL;
    if (!keys)
        return MW_NOTHING;
    for (size_t i = 0; i < fields.count; i++)
        keys[i].text =
            mw_first_text(mw_join(exec, apply(exec, op, &fields.items[i]), MW_LIST_SEPARATOR));
    size_t count;
    const size_t *classes = mw_classify(exec, (mw_list){keys, fields.count}, &count);
    if (!classes)
        return MW_NOTHING;
    mw_value *groups = keys + fields.count, *members = groups + fields.count;
    memset(groups, 0, count * sizeof *groups);
    for (size_t i = 0; i < fields.count; i++)
        groups[classes[i]].count++;
    /* Each group starts at the end of its share of `members`, and is filled backwards. */
    for (size_t i = 0, end = 0; i < count; i++)
        groups[i].children = members + (end += groups[i].count);
    for (size_t i = fields.count; i-- > 0;) {
        mw_value *own = &groups[classes[i]];
        members[--own->children - members] = fields.items[i];
        own->text = keys[i].text;
        own->presence |= fields.items[i].presence;
    }
    return (mw_list){groups, count};
}

mw_list mw_raise_problem(mw_exec *exec, const mw_op *op)
{
    enum {
        LONGEST_MESSAGE = 400
    };
    const mw_expr *expr = op->expr;
    mw_list values = mw_input_of(exec, op);
    for (size_t i = 0; i < values.count; i++) {
        mw_origin origin = values.items[i].origin;
        mw_text message =
            mw_text_characters(mw_first_text(apply(exec, op, &values.items[i])), LONGEST_MESSAGE);
        if (!message.size)
            message = mw_text_of(mw_problem_kind_of(expr->problem)->cause);
        if (expr->rejects) {
            mw_reject(exec->problems, expr->problem, mw_source_place(exec, origin), "%.*s",
                      MW_SHOW(message));
            exec->is_rejected = exec->is_stopped = true;
        } else {
            mw_warn_plainly_about(exec, origin, expr->problem, message);
        }
    }
    return values;
}

static mw_list change_each(mw_exec *exec, const mw_op *op, mw_list input, const mw_list *arguments)
{
    bool gives_text = !op->expr->shape;
    mw_value *results = mw_new_values(exec, input.count);
    size_t count = 0;
    for (size_t i = 0; results && i < input.count; i++) {
        mw_value *result = &results[count];
        *result = input.items[i];
        if (gives_text)
            result->count = 0; /* new text has no elements */
        count += op->of_value(exec, result, arguments) && (result->text.size || !gives_text);
    }
    return (mw_list){results, count};
}

/* For `by KEY`: one for each value, which is empty if it has none. */
static mw_list keys_of(mw_exec *exec, const mw_op *op, mw_list values)
{
    mw_value *keys = mw_new_values(exec, values.count);
    for (size_t i = 0; keys && i < values.count; i++)
        keys[i] = (mw_value){.text = mw_first_text(apply(exec, op, &values.items[i]))};
    return (mw_list){keys, keys ? values.count : 0};
}

mw_list mw_call(mw_exec *exec, const mw_op *op)
{
    mw_list input = mw_input_of(exec, op);
    if (!input.count && !op->expr->function->always_gives)
        return input;
    mw_list evaluated[MW_ARGUMENT_LIMIT];
    for (size_t i = 0; !op->constants && i < MW_ARGUMENT_LIMIT; i++)
        evaluated[i] = i < op->item_count ? mw_run_op(exec, &op->items[i]) : MW_NOTHING;
    if (op->right)
        evaluated[0] = keys_of(exec, op, input);
    const mw_list *arguments = op->constants ? op->constants : evaluated;
    return op->of_list ? op->of_list(exec, input, arguments)
                       : change_each(exec, op, input, arguments);
}
