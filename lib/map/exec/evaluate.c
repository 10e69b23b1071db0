/* The ops that neither select nor call: constants, lists, choices, comparisons and loops. */
#include "map/exec/evaluate.h"

#include "map/exec/punctuate.h"

mw_list mw_give_constant(mw_step *step, const mw_op *op)
{
    (void)step;
    return op->constant.list;
}

mw_list mw_give_variable(mw_step *step, const mw_op *op)
{
    return step->variables[op->input_slot].list;
}

const mw_op mw_nothing_op = {.evaluate = mw_give_constant};

/* For an op's last act. With a single call, the compiler makes a jump of it. */
MW_IN_LINE static mw_list go_on_with(mw_step *step, const mw_op *op)
{
    if (mw_is_ruled_out(step, op->needs, op->guard_slot))
        op = &mw_nothing_op;
    return op->evaluate(step, op);
}

mw_list mw_join_pieces(mw_step *step, const mw_text *pieces, size_t count, mw_lineage origin)
{
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += pieces[i].size;
    char *text = mw_arena_alloc(&step->text, size), *end = text;
    if (!text)
        return MW_NOTHING;
    for (size_t i = 0; i < count; i++)
        end = mw_put_text(end, pieces[i]);
    return mw_list_of(step, (mw_text){text, size}, origin);
}

mw_list mw_fill_template(mw_step *step, const mw_op *op)
{
    size_t count = op->items.count;
    mw_text few[MW_SHORT_LIST];
    mw_text *pieces =
        count <= MW_SHORT_LIST ? few : mw_arena_alloc(&step->scratch, count * sizeof *pieces);
    if (!pieces)
        return MW_NOTHING;
    mw_lineage origin = 0;
    const mw_op *item = op->items.first;
    for (size_t i = 0; i < count; i++, item++)
        if (mw_is_literal(item))
            pieces[i] = item->constant.text;
        else if (!mw_take_piece(step, mw_run_op(step, item), &pieces[i], &origin))
            return MW_NOTHING;
    return mw_join_pieces(step, pieces, count, origin);
}

mw_list mw_list_items(mw_step *step, const mw_op *op)
{
    mw_collector all = {0};
    for (const mw_op *item = op->items.first, *end = item + op->items.count; item < end; item++)
        mw_collect(step, &all, mw_run_op(step, item));
    return all.list;
}

mw_list mw_list_few_items(mw_step *step, const mw_op *op)
{
    mw_list lists[MW_SHORT_LIST];
    size_t count = mw_run_items(step, op, lists);
    return op->items.separator ? mw_join_items(step, lists, count, op->items.separator)
                               : mw_concatenate_items(step, lists, count);
}

mw_list mw_if_among(const mw_value *value, mw_list wanted)
{
    for (size_t i = 0; i < wanted.count; i++)
        if (mw_is_same_code(value->text, wanted.items[i].text))
            return mw_one(value);
    return MW_NOTHING;
}

mw_list mw_those_among(mw_step *step, mw_list values, mw_list wanted)
{
    if (values.count == 1)
        return mw_if_among(values.items, wanted);
    mw_collector found = {0};
    for (size_t i = 0; i < values.count; i++)
        mw_collect(step, &found, mw_if_among(&values.items[i], wanted));
    return found.list;
}

mw_list mw_select_equal(mw_step *step, const mw_op *op)
{
    mw_list values = mw_input_of(step, op);
    return values.count ? mw_those_among(step, values, mw_run_op(step, op->codes.others)) : values;
}

mw_list mw_if_among_constants(mw_step *step, const mw_op *op, const mw_value *value)
{
    (void)step;
    return mw_if_among_codes(value, &op->codes.singles, op->codes.others->constant.list);
}

mw_list mw_select_among_constants(mw_step *step, const mw_op *op)
{
    return mw_for_each(step, op, mw_input_of(step, op), mw_if_among_constants);
}

mw_list mw_select_marked(mw_step *step, const mw_op *op)
{
    return mw_first_marked(mw_input_of(step, op), op->codes.mark, &op->codes.singles);
}

mw_list mw_select_own_mark(mw_step *step, const mw_op *op)
{
    return mw_mark_if_among(mw_value_in(step, op->input_slot), op->codes.mark, &op->codes.singles);
}

/* What the body gives when `it` is the value. */
static inline mw_list apply(mw_step *step, const mw_op *op, const mw_value *value)
{
    mw_bind_slot(step, op->loop.slot, value);
    return mw_run_op(step, op->loop.body);
}

mw_list mw_apply_to_each(mw_step *step, const mw_op *op)
{
    return mw_for_each(step, op, mw_input_of(step, op), apply);
}

static inline mw_list if_holding(mw_step *step, const mw_op *op, const mw_value *value)
{
    return (mw_list){value, (apply(step, op, value).count > 0) != op->loop.is_negated};
}

mw_list mw_select_holding(mw_step *step, const mw_op *op)
{
    return mw_for_each(step, op, mw_input_of(step, op), if_holding);
}

/* A group's text is its key. The groups, and the fields in each, keep the source's order. */
mw_list mw_groups_of(mw_step *step, const mw_op *op, mw_list fields)
{
    mw_value *keys = fields.count ? mw_new_values(step, 3 * fields.count) : NULL;
    if (!keys)
        return MW_NOTHING;
    for (size_t i = 0; i < fields.count; i++) {
        mw_bind_slot(step, op->loop.slot, &fields.items[i]);
        keys[i].text =
            mw_first_text(mw_join(step, mw_run_op(step, op->loop.body), MW_LIST_SEPARATOR));
    }
    size_t count;
    const size_t *classes = mw_classify(step, (mw_list){keys, fields.count}, &count);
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

mw_list mw_group(mw_step *step, const mw_op *op)
{
    return mw_groups_of(step, op, mw_input_of(step, op));
}

mw_list mw_raise_for_each(mw_step *step, const mw_op *op, mw_list values)
{
    enum {
        LONGEST_MESSAGE = 400
    };
    const mw_expr *expr = op->loop.expr;
    for (size_t i = 0; i < values.count; i++) {
        mw_lineage origin = values.items[i].origin;
        mw_bind_slot(step, op->loop.slot, &values.items[i]);
        mw_text message =
            mw_text_characters(mw_first_text(mw_run_op(step, op->loop.body)), LONGEST_MESSAGE);
        if (!message.size)
            message = mw_text_of(mw_problem_kind_of(expr->problem)->cause);
        if (expr->rejects) {
            mw_reject(step->problems, expr->problem, mw_source_place(step, origin), "%.*s",
                      MW_SHOW(message));
            step->is_rejected = step->is_stopped = true;
        } else {
            mw_warn_plainly_about(step, origin, expr->problem, message);
        }
    }
    return values;
}

mw_list mw_raise_problem(mw_step *step, const mw_op *op)
{
    return mw_raise_for_each(step, op, mw_input_of(step, op));
}

mw_list mw_give_leader(mw_step *step, const mw_op *op)
{
    (void)op;
    const mw_record *source = step->source;
    return mw_list_of(step, (mw_text){source->leader, source->has_leader ? MW_LEADER_SIZE : 0}, 0);
}

mw_list mw_first_of(mw_step *step, const mw_op *op)
{
    const mw_op *item = op->items.first;
    for (const mw_op *last = item + op->items.count - 1; item < last; item++) {
        mw_list list = mw_run_op(step, item);
        if (list.count)
            return list;
    }
    return go_on_with(step, item);
}

mw_list mw_negate(mw_step *step, const mw_op *op)
{
    return mw_yes_if(!mw_run_op(step, op->input).count);
}

mw_list mw_choose(mw_step *step, const mw_op *op)
{
    return go_on_with(step,
                      mw_run_op(step, op->input).count ? op->choice.then : op->choice.otherwise);
}

mw_list mw_choose_by_mark(mw_step *step, const mw_op *op)
{
    char mark = mw_mark_of(mw_value_in(step, op->input_slot), op->mark);
    return go_on_with(step, mw_code_set_has(&op->choice.marks, mark) ? op->choice.then
                                                                     : op->choice.otherwise);
}

mw_list mw_choose_by_tag(mw_step *step, const mw_op *op)
{
    bool has_tag = mw_has_tag_from(mw_value_in(step, op->input_slot), op->choice.lowest_tag,
                                   op->choice.tag_span);
    return go_on_with(step, has_tag ? op->choice.then : op->choice.otherwise);
}

mw_list mw_spell_phrase(mw_step *step, const mw_op *op)
{
    return mw_punctuated_text(step, op->expr, mw_input_of(step, op));
}
