/* Evaluates expressions. */
#include "map/function.h"
#include "map/punctuate.h"

/* The stretch of the record in which all the fields with these few tags stand. */
static mw_list stretch_with_tags(const mw_tree *tree, const mw_expr *expr)
{
    size_t first = SIZE_MAX, last = 0;
    for (size_t i = 0; i < expr->few_tag_count; i++) {
        const mw_tag_range *range = &tree->tag_ranges[expr->few_tags[i]];
        if (range->serial != tree->serial)
            continue;
        first = range->first < first ? range->first : first;
        last = range->last > last ? range->last : last;
    }
    return last ? (mw_list){tree->values + first, last - first + 1} : MW_NOTHING;
}

static mw_list select_fields(mw_step *step, const mw_expr *expr)
{
    mw_list fields =
        expr->few_tag_count ? stretch_with_tags(&step->tree, expr) : mw_evaluate(step, expr->left);
    if (fields.count == 1)
        return (mw_list){fields.items, mw_tag_set_has(expr->tags, fields.items->number)};
    mw_collector found = {0};
    for (size_t i = 0; i < fields.count; i++)
        if (mw_tag_set_has(expr->tags, fields.items[i].number))
            mw_collect(step, &found, mw_one(&fields.items[i]));
    return found.list;
}

static void collect_elements(mw_step *step, mw_collector *found, const mw_value *subfield,
                             const mw_code_set *codes)
{
    for (size_t i = 0; i < subfield->count; i++) {
        const mw_value *element = &subfield->children[i];
        if (mw_code_set_has(codes, element->code) && element->text.size)
            mw_collect(step, found, mw_one(element));
    }
}

static mw_list select_subfields(mw_step *step, const mw_expr *expr)
{
    const mw_selector *selector = expr->selector;
    mw_code_set either = selector->whole;
    mw_code_set_merge(&either, selector->partial);
    mw_list fields = mw_evaluate(step, expr->left);
    mw_collector found = {0};
    for (size_t i = 0; i < fields.count; i++) {
        const mw_value *field = &fields.items[i];
        for (size_t k = 0; k < field->count; k++) {
            const mw_value *subfield = &field->children[k];
            if (!mw_code_set_has(&either, subfield->code) || !subfield->text.size ||
                !mw_belongs(subfield, field, selector))
                continue;
            if (mw_code_set_has(&selector->whole, subfield->code))
                mw_collect(step, &found, mw_one(subfield));
            else
                collect_elements(step, &found, subfield,
                                 mw_chosen_elements(selector, subfield->code));
        }
    }
    return found.list;
}

static mw_list select_elements(mw_step *step, const mw_expr *expr)
{
    mw_list subfields = mw_evaluate(step, expr->left);
    mw_collector found = {0};
    for (size_t i = 0; i < subfields.count; i++)
        collect_elements(step, &found, &subfields.items[i], &expr->selector->whole);
    return found.list;
}

static mw_list select_members(mw_step *step, const mw_expr *expr)
{
    mw_list groups = mw_evaluate(step, expr->left);
    mw_collector found = {0};
    for (size_t i = 0; i < groups.count; i++)
        mw_collect(step, &found, (mw_list){groups.items[i].children, groups.items[i].count});
    return found.list;
}

static mw_list select_parts(mw_step *step, const mw_expr *expr)
{
    const mw_decoded_shape *shape = (const mw_decoded_shape *)expr->left->shape;
    mw_list values = mw_evaluate(step, expr->left);
    if (values.count == 1)
        return shape->read(step, values.items, expr->part);
    mw_collector found = {0};
    for (size_t i = 0; i < values.count; i++)
        mw_collect(step, &found, shape->read(step, &values.items[i], expr->part));
    return found.list;
}

static mw_text characters_at(mw_text text, mw_stretch span)
{
    size_t end = span.start + span.width;
    if (end > text.size)
        return MW_NO_TEXT;
    if (mw_is_ascii(mw_text_head(text, end)))
        return (mw_text){text.data + span.start, span.width};
    text = mw_text_after(text, mw_text_characters(text, span.start).size);
    text = mw_text_characters(text, span.width);
    return mw_text_length(text) == span.width ? text : MW_NO_TEXT;
}

static mw_list select_positions(mw_step *step, const mw_expr *expr)
{
    mw_list values = mw_evaluate(step, expr->left);
    mw_collector found = {0};
    for (size_t i = 0; i < values.count; i++)
        mw_collect(step, &found,
                   mw_list_of(step, characters_at(values.items[i].text, expr->span),
                              values.items[i].origin));
    return found.list;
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

static mw_list select_equal(mw_step *step, const mw_expr *expr)
{
    mw_list values = mw_evaluate(step, expr->left);
    mw_list wanted = values.count ? mw_evaluate(step, expr->right) : MW_NOTHING;
    mw_collector found = {0};
    for (size_t i = 0; i < values.count; i++)
        for (size_t k = 0; k < wanted.count; k++)
            if (mw_text_equal(values.items[i].text, wanted.items[k].text)) {
                mw_collect(step, &found, mw_one(&values.items[i]));
                break;
            }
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

bool mw_test(mw_step *step, const mw_expr *condition)
{
    switch (condition->kind) {
    case MW_EXPR_NOT:
        return !mw_holds(step, condition->left);
    case MW_EXPR_OR:
        return mw_holds(step, condition->left) || mw_holds(step, condition->right);
    case MW_EXPR_IF:
        return mw_holds(step,
                        mw_holds(step, condition->left) ? condition->right : condition->otherwise);
    default:
        return mw_evaluate_unguarded(step, condition).count > 0;
    }
}

/* WHERE and EACH. */
static mw_list for_each_value(mw_step *step, const mw_expr *expr)
{
    mw_list values = mw_evaluate(step, expr->left);
    if (values.count == 1 && expr->kind == MW_EXPR_EACH) {
        mw_bind_value(step, expr->variable, values.items);
        return mw_evaluate(step, expr->right);
    }
    mw_collector found = {0};
    for (size_t i = 0; i < values.count; i++) {
        mw_bind_value(step, expr->variable, &values.items[i]);
        if (expr->kind == MW_EXPR_EACH)
            mw_collect(step, &found, mw_evaluate(step, expr->right));
        else if (mw_holds(step, expr->right))
            mw_collect(step, &found, mw_one(&values.items[i]));
    }
    return found.list;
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

static mw_list call(mw_step *step, const mw_expr *expr)
{
    const mw_function *function = (const mw_function *)expr->function;
    mw_list input = mw_evaluate(step, expr->left);
    if (!input.count && !function->signature.always_gives)
        return input;
    if (function->of_list && !function->signature.most)
        return function->of_list(step, input, NULL);
    mw_list arguments[MW_ARGUMENT_LIMIT];
    const mw_operand *item = expr->items;
    for (size_t i = 0; i < function->signature.most; i++) {
        arguments[i] = item ? mw_evaluate(step, item->expr) : MW_NOTHING;
        item = item ? item->next : NULL;
    }
    if (function->of_list)
        return function->of_list(step, input, arguments);

    mw_value *results = mw_new_values(step, input.count);
    size_t count = 0;
    for (size_t i = 0; results && i < input.count; i++) {
        mw_value *value = &results[count];
        *value = input.items[i];
        if (!expr->shape)
            value->count = 0; /* new text has no elements */
        count += function->of_value(step, value, arguments) && (value->text.size || expr->shape);
    }
    return (mw_list){results, count};
}

static void warn_of_code(mw_step *step, const mw_code_list *list, const mw_code *code,
                         const mw_value *value)
{
    if (code == list->otherwise)
        mw_warn_about(step, value->origin, MW_PROBLEM_UNKNOWN_CODE,
                      "\"%.*s\" is not in the code list %.*s", MW_SHOW(mw_excerpt(value->text)),
                      MW_SHOW(list->name));
    else
        mw_warn_about(step, value->origin, MW_PROBLEM_NO_EQUIVALENT,
                      "\"%.*s\" has no exact equivalent in the code list %.*s",
                      MW_SHOW(value->text), MW_SHOW(list->name));
}

static mw_list look_up(mw_step *step, const mw_expr *expr)
{
    mw_list values = mw_evaluate(step, expr->left);
    mw_collector found = {0};
    for (size_t i = 0; i < values.count; i++) {
        const mw_value *value = &values.items[i];
        const mw_code *code = mw_code_find(expr->codes, value->text);
        if (code->warns)
            warn_of_code(step, expr->codes, code, value);
        /* A stand-in does not account for the code, which stays for the table's fallback. */
        bool stands_in = code->is_nearest || (!code->is_same && (code->warns || !code->value.size));
        if (stands_in)
            mw_origin_raise(&step->tree, value->origin, MW_SET_ASIDE);
        if (code->is_same && !stands_in)
            mw_collect(step, &found, mw_one(value));
        else
            mw_collect(step, &found,
                       mw_list_of(step, code->is_same ? value->text : code->value,
                                  stands_in ? 0 : value->origin));
    }
    return found.list;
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
    return mw_evaluate(step, mw_holds(step, expr->left) ? expr->right : expr->otherwise);
}

mw_evaluator *const mw_evaluators[] = {
    [MW_EXPR_TEMPLATE] = fill_template,
    [MW_EXPR_LIST] = concatenate,
    [MW_EXPR_LEADER] = leader,
    [MW_EXPR_RECORD] = all_fields,
    [MW_EXPR_MEMBERS] = select_members,
    [MW_EXPR_FIELDS] = select_fields,
    [MW_EXPR_SUBFIELDS] = select_subfields,
    [MW_EXPR_ELEMENTS] = select_elements,
    [MW_EXPR_POSITIONS] = select_positions,
    [MW_EXPR_PART] = select_parts,
    [MW_EXPR_OR] = either,
    [MW_EXPR_NOT] = negate,
    [MW_EXPR_IF] = choose,
    [MW_EXPR_EQUAL] = select_equal,
    [MW_EXPR_MARKED] = select_marked,
    [MW_EXPR_WHERE] = for_each_value,
    [MW_EXPR_EACH] = for_each_value,
    [MW_EXPR_GROUP] = group,
    [MW_EXPR_PROBLEM] = raise_problem,
    [MW_EXPR_CALL] = call,
    [MW_EXPR_CODES] = look_up,
    [MW_EXPR_PHRASE] = mw_punctuated_text,
};
