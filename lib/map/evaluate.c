/* Evaluates expressions. */
#include "map/call.h"
#include "map/function.h"
#include "map/punctuate.h"
#include "map/select.h"

static mw_list constant(mw_step *step, const mw_expr *expr)
{
    (void)step;
    return expr->constant;
}

static mw_list variable(mw_step *step, const mw_expr *expr)
{
    return step->variables[expr->variable->slot].list;
}

static mw_list fill_template(mw_step *step, const mw_expr *expr)
{
    mw_text *pieces = mw_arena_alloc(&step->scratch, expr->item_count * sizeof *pieces);
    size_t count = 0, size = 0;
    mw_lineage origin = 0;
    for (const mw_operand *item = expr->items; pieces && item; item = item->next) {
        mw_list piece = mw_evaluate(step, item->expr);
        if (piece.count > 1)
            piece = mw_join(step, piece, MW_LIST_SEPARATOR);
        if (!piece.count)
            return MW_NOTHING;
        pieces[count++] = piece.items->text;
        size += piece.items->text.size;
        origin = mw_origin_join(&step->tree, origin, piece.items->origin);
    }
    char *text = mw_arena_alloc(&step->text, size), *end = text;
    for (size_t i = 0; text && i < count; i++)
        end = mw_put_text(end, pieces[i]);
    return mw_list_of(step, (mw_text){text, text ? size : 0}, origin);
}

static mw_list concatenate(mw_step *step, const mw_expr *expr)
{
    mw_collector all = {0};
    for (const mw_operand *item = expr->items; item; item = item->next)
        mw_collect(step, &all, mw_evaluate(step, item->expr));
    return all.list;
}

static inline mw_list if_among(const mw_value *value, mw_list wanted)
{
    for (size_t i = 0; i < wanted.count; i++)
        if (mw_is_same_code(value->text, wanted.items[i].text))
            return mw_one(value);
    return MW_NOTHING;
}

static mw_list select_equal(mw_step *step, const mw_expr *expr)
{
    mw_list values = mw_evaluate(step, expr->left);
    if (!values.count)
        return values;
    mw_list wanted = mw_evaluate(step, expr->right);
    if (values.count == 1)
        return if_among(values.items, wanted);
    mw_collector found = {0};
    for (size_t i = 0; i < values.count; i++)
        mw_collect(step, &found, if_among(&values.items[i], wanted));
    return found.list;
}

static mw_list select_marked(mw_step *step, const mw_expr *expr)
{
    mw_list values = mw_evaluate(step, expr->left);
    mw_mark mark = expr->function->mark;
    for (size_t i = 0; i < values.count; i++) {
        const mw_value *value = &values.items[i];
        const char *c = mark == MW_MARK_CODE ? &value->code
                                             : &value->indicators[mark == MW_MARK_SECOND_INDICATOR];
        if (mw_code_set_has(&expr->selector->whole, *c))
            return mw_one(value);
    }
    return MW_NOTHING;
}

/* What `right` gives when `it` is the value. */
static inline mw_list apply(mw_step *step, const mw_expr *expr, const mw_value *value)
{
    mw_bind_value(step, expr->variable, value);
    return mw_evaluate(step, expr->right);
}

static mw_list apply_to_each(mw_step *step, const mw_expr *expr)
{
    return mw_for_each(step, expr, mw_evaluate(step, expr->left), apply);
}

static inline mw_list if_holding(mw_step *step, const mw_expr *expr, const mw_value *value)
{
    return (mw_list){value, apply(step, expr, value).count > 0};
}

static mw_list select_holding(mw_step *step, const mw_expr *expr)
{
    return mw_for_each(step, expr, mw_evaluate(step, expr->left), if_holding);
}

/* A group's text is its key. The groups, and the fields in each, keep the source's order. */
static mw_list group(mw_step *step, const mw_expr *expr)
{
    mw_list fields = mw_evaluate(step, expr->left);
    mw_value *keys = fields.count ? mw_new_values(step, 3 * fields.count) : NULL;
    if (!keys)
        return MW_NOTHING;
    for (size_t i = 0; i < fields.count; i++) {
        mw_bind_value(step, expr->variable, &fields.items[i]);
        keys[i].text =
            mw_first_text(mw_join(step, mw_evaluate(step, expr->right), MW_LIST_SEPARATOR));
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

static mw_list raise_problem(mw_step *step, const mw_expr *expr)
{
    enum {
        LONGEST_MESSAGE = 400
    };
    mw_list values = mw_evaluate(step, expr->left);
    for (size_t i = 0; i < values.count; i++) {
        mw_lineage origin = values.items[i].origin;
        mw_bind_value(step, expr->variable, &values.items[i]);
        mw_text message =
            mw_text_characters(mw_first_text(mw_evaluate(step, expr->right)), LONGEST_MESSAGE);
        if (!message.size)
            message = mw_text_of(mw_problem_kind_of(expr->problem)->cause);
        if (expr->rejects) {
            mw_reject(step->problems, expr->problem, mw_source_place(step, origin), "%.*s",
                      MW_SHOW(message));
            step->is_rejected = step->is_stopped = true;
        } else {
            mw_warn_about(step, origin, expr->problem, "%.*s", MW_SHOW(message));
        }
    }
    return values;
}

static mw_list leader(mw_step *step, const mw_expr *expr)
{
    (void)expr;
    const mw_record *source = step->source;
    return mw_list_of(step, (mw_text){source->leader, source->has_leader ? MW_LEADER_SIZE : 0}, 0);
}

static mw_list all_fields(mw_step *step, const mw_expr *expr)
{
    (void)expr;
    return mw_tree_fields(&step->tree);
}

static mw_list either(mw_step *step, const mw_expr *expr)
{
    mw_list left = mw_evaluate(step, expr->left);
    return left.count ? left : mw_evaluate(step, expr->right);
}

static mw_list negate(mw_step *step, const mw_expr *expr)
{
    return mw_yes_if(!mw_holds(step, expr->left));
}

static mw_list choose(mw_step *step, const mw_expr *expr)
{
    while (!mw_holds(step, expr->left)) {
        expr = expr->otherwise;
        if (expr->kind != MW_EXPR_IF)
            return mw_evaluate(step, expr);
    }
    return mw_evaluate(step, expr->right);
}

mw_evaluator *const mw_evaluators[] = {
    [MW_EXPR_CONSTANT] = constant,
    [MW_EXPR_VARIABLE] = variable,
    [MW_EXPR_TEMPLATE] = fill_template,
    [MW_EXPR_LIST] = concatenate,
    [MW_EXPR_LEADER] = leader,
    [MW_EXPR_RECORD] = all_fields,
    [MW_EXPR_MEMBERS] = mw_select_members,
    [MW_EXPR_ELEMENTS] = mw_select_elements,
    [MW_EXPR_POSITIONS] = mw_select_positions,
    [MW_EXPR_PART] = mw_select_parts,
    [MW_EXPR_OR] = either,
    [MW_EXPR_NOT] = negate,
    [MW_EXPR_IF] = choose,
    [MW_EXPR_EQUAL] = select_equal,
    [MW_EXPR_MARKED] = select_marked,
    [MW_EXPR_WHERE] = select_holding,
    [MW_EXPR_EACH] = apply_to_each,
    [MW_EXPR_GROUP] = group,
    [MW_EXPR_PROBLEM] = raise_problem,
    [MW_EXPR_CODES] = mw_look_up,
    [MW_EXPR_PHRASE] = mw_punctuated_text,
};
