/* Makes the ops for expressions, and chooses the quickest function that can evaluate each. */
#include "map/assemble/assemble.h"
#include "map/builtin/function.h"
#include "map/exec/call.h"
#include "map/exec/code_index.h"
#include "map/exec/evaluate.h"
#include "map/exec/select.h"

static mw_use every_value(mw_use use)
{
    return (mw_use){false, use.passed};
}

static mw_use first_value(mw_use use)
{
    return (mw_use){true, use.passed};
}

static bool is_one_value(const mw_expr *expr)
{
    return expr->kind == MW_EXPR_VARIABLE && expr->variable->is_single;
}

static void set_input(mw_assembler *a, mw_op *op, const mw_expr *input, mw_use use)
{
    if (input->kind == MW_EXPR_VARIABLE)
        op->input_slot = a->slots[input->variable->slot];
    else if (input->kind == MW_EXPR_RECORD)
        op->input_slot = MW_RECORD_SLOT;
    else
        op->input = mw_assemble_expr(a, input, use);
}

/* A copy of the values, near the ops that use them. */
static mw_list near_copy(mw_assembler *a, mw_list list)
{
    if (!list.count)
        return MW_NOTHING;
    if (list.count == 1 && mw_is_single(list.items->text))
        return mw_one(&mw_characters[(unsigned char)*list.items->text.data]);
    size_t size = 0;
    for (size_t i = 0; i < list.count; i++)
        size += list.items[i].text.size;
    mw_value *values = mw_assembler_room(a, list.count, sizeof *values);
    char *end = mw_assembler_small_room(a, size);
    for (size_t i = 0; i < list.count; i++) {
        values[i].text = (mw_text){end, list.items[i].text.size};
        end = mw_put_text(end, list.items[i].text);
    }
    return (mw_list){values, list.count};
}

/* Searches */

static void set_tags(mw_search *search, const mw_tag_set *tags)
{
    size_t lowest = MW_HIDDEN_TAG, highest = 0, count = 0;
    for (size_t word = 0; word < MW_COUNT(tags->bits); word++) {
        uint64_t bits = tags->bits[word];
        if (!bits)
            continue;
        lowest = count ? lowest : 64 * word + (size_t)__builtin_ctzll(bits);
        highest = 64 * word + 63 - (size_t)__builtin_clzll(bits);
        count += (size_t)__builtin_popcountll(bits);
    }
    search->lowest_tag = (uint16_t)(count ? lowest : 0);
    search->tag_span = (uint16_t)(highest - search->lowest_tag);
    search->tags = count == search->tag_span + 1U ? NULL : tags;
}

static void search_record(mw_op *op, const mw_tag_set *tags)
{
    enum {
        FEW_TAGS = 6
    };
    set_tags(&op->search, tags);
    op->input_slot = MW_RECORD_SLOT;
    op->search.reach = op->search.tag_span < FEW_TAGS ? MW_UNDER_TAGS : MW_IN_INPUT;
}

mw_op *mw_assemble_search(mw_assembler *assembler, const mw_tag_set *tags)
{
    mw_op *op = mw_assembler_room(assembler, 1, sizeof *op);
    search_record(op, tags);
    return op;
}

static void set_reach(mw_assembler *a, mw_op *op, const mw_expr *fields, const mw_tag_set *tags,
                      mw_use use)
{
    op->search.tag_span = UINT16_MAX;
    op->search.wants_first = use.wants_first;
    if (tags && fields->kind == MW_EXPR_RECORD) {
        search_record(op, tags);
        return;
    }
    if (tags)
        set_tags(&op->search, tags);
    if (fields->kind == MW_EXPR_MEMBERS && is_one_value(fields->left)) {
        op->search.reach = MW_IN_GROUP;
        fields = fields->left;
    }
    set_input(a, op, fields, every_value(use));
}

/* Whether each subfield and element that the selector takes has a bit to itself. */
static bool is_exact(const mw_table *table, const mw_selector *selector)
{
    mw_selector elements = {.partial = selector->partial, .choices = selector->choices};
    return !(mw_presence_of_codes(&selector->whole) & MW_OTHER_CODES) &&
           !(mw_presence_of_selector(table, &elements) & MW_SUBFIELD_BITS);
}

static mw_evaluator *search_subfields(mw_assembler *a, mw_op *op, const mw_expr *expr, mw_use use)
{
    const mw_expr *fields = expr->left;
    if (fields->kind == MW_EXPR_FIELDS)
        set_reach(a, op, fields->left, fields->tags, use);
    else
        set_reach(a, op, fields, NULL, use);
    op->search.needs = mw_presence_of_selector(a->table, expr->selector);
    op->search.selector = expr->selector;
    op->search.is_exact = is_exact(a->table, expr->selector);
    if (op->input || !op->search.is_exact)
        return mw_select_subfields;
    return is_one_value(fields) ? mw_select_own_exactly : mw_select_exactly;
}

/* Whether its op gives no more than one value, where only the first is wanted. */
static bool stops_at_first(const mw_expr *expr)
{
    return expr->kind == MW_EXPR_FIELDS || expr->kind == MW_EXPR_SUBFIELDS;
}

/* Calls and codes */

static mw_evaluator *list_items(mw_assembler *a, mw_op *op, const mw_expr *expr, mw_use use);
static size_t flatten(mw_assembler *a, mw_op *row, const mw_expr *expr, mw_expr_kind kind,
                      mw_use use);

static bool joins_short_list(mw_assembler *a, const mw_expr *call, mw_use use)
{
    return call->function->joins && call->left->kind == MW_EXPR_LIST &&
           (!call->items || call->items->expr->kind == MW_EXPR_CONSTANT) &&
           flatten(a, NULL, call->left, MW_EXPR_LIST, use) <= MW_SHORT_LIST;
}

static mw_evaluator *call(mw_assembler *a, mw_op *op, const mw_expr *expr, mw_use use)
{
    const mw_function *function = (const mw_function *)expr->function;
    if (joins_short_list(a, expr, use)) {
        mw_text *separator = mw_assembler_small_room(a, sizeof *separator);
        *separator =
            expr->items ? mw_first_text(near_copy(a, expr->items->expr->constant)) : MW_NO_TEXT;
        op->items.separator = separator;
        return list_items(a, op, expr->left, every_value(use));
    }
    if (function->signature.takes_first) {
        mw_assemble_into(a, op, expr->left, first_value(use));
        if (stops_at_first(expr->left))
            return op->evaluate;
        *op = (mw_op){.input = memcpy(mw_assembler_room(a, 1, sizeof *op), op, sizeof *op)};
    } else {
        set_input(a, op, expr->left, every_value(use));
    }
    if ((op->call.takes_list = function->of_list != NULL))
        op->call.of_list = function->of_list;
    else
        op->call.of_value = function->of_value;
    op->call.count = (uint8_t)function->signature.most;
    op->call.always_gives = function->signature.always_gives;
    op->call.gives_text = !expr->shape;

    bool all_constant = true;
    for (const mw_operand *item = expr->items; item; item = item->next)
        all_constant &= item->expr->kind == MW_EXPR_CONSTANT;
    if (!all_constant) {
        mw_op *argument = mw_assembler_room(a, op->call.count, sizeof *argument);
        op->call.arguments = argument;
        for (const mw_operand *item = expr->items; item; item = item->next)
            mw_assemble_into(a, argument++, item->expr, every_value(use));
        while (argument < op->call.arguments + op->call.count)
            argument++->evaluate = mw_give_constant;
        return mw_call;
    }
    static const mw_list none[MW_ARGUMENT_LIMIT];
    op->call.constants = none;
    if (expr->items) {
        mw_list *constant = mw_assembler_small_room(a, op->call.count * sizeof *constant);
        op->call.constants = constant;
        for (const mw_operand *item = expr->items; item; item = item->next)
            *constant++ = near_copy(a, item->expr->constant);
    }
    if (function->of_value)
        return mw_call_on_each;
    return function->signature.keeps_one ? mw_call_on_several : mw_call_on_list;
}

/* As `ind1 in 0 1` does. */
static bool compares_own_indicator(const mw_expr *equal)
{
    mw_mark mark = equal->left->kind == MW_EXPR_CALL ? equal->left->function->mark : MW_NO_MARK;
    return (mark == MW_MARK_FIRST_INDICATOR || mark == MW_MARK_SECOND_INDICATOR) &&
           is_one_value(equal->left->left) && equal->right->kind == MW_EXPR_CONSTANT;
}

static mw_evaluator *compare(mw_assembler *a, mw_op *op, const mw_expr *expr, mw_use use)
{
    mw_list wanted = expr->right->constant;
    for (size_t i = 0; i < wanted.count; i++)
        if (mw_is_single(wanted.items[i].text))
            mw_code_set_add(&op->codes.singles, wanted.items[i].text.data[0]);
    if (compares_own_indicator(expr)) {
        set_input(a, op, expr->left->left, use);
        op->codes.mark = expr->left->function->mark;
        return mw_select_own_mark;
    }
    set_input(a, op, expr->left, every_value(use));
    op->codes.others = mw_assemble_expr(a, expr->right, every_value(use));
    return expr->right->kind == MW_EXPR_CONSTANT ? mw_select_among_constants : mw_select_equal;
}

static mw_evaluator *look_up(mw_assembler *a, mw_op *op, const mw_expr *expr, mw_use use)
{
    set_input(a, op, expr->left, every_value(use));
    op->glossary = mw_code_index_of(a->build, expr->codes);
    return mw_look_up;
}

/* Lists, choices and loops */

static bool is_nothing(const mw_expr *expr)
{
    return expr->kind == MW_EXPR_CONSTANT && !expr->constant.count;
}

/* Lays out `a, (b, c)` or `a or b or c` as one row, or with NULL only counts it. */
static size_t flatten(mw_assembler *a, mw_op *row, const mw_expr *expr, mw_expr_kind kind,
                      mw_use use)
{
    if (expr->kind != kind) {
        if (row)
            mw_assemble_into(a, row, expr, use);
        return 1;
    }
    size_t count = 0;
    if (kind == MW_EXPR_OR) {
        count = flatten(a, row, expr->left, kind, use);
        return count + flatten(a, row ? row + count : NULL, expr->right, kind, use);
    }
    for (const mw_operand *item = expr->items; item; item = item->next)
        count += flatten(a, row ? row + count : NULL, item->expr, kind, use);
    return count;
}

static void set_items(mw_assembler *a, mw_op *op, const mw_expr *expr, mw_use use)
{
    bool is_template = expr->kind == MW_EXPR_TEMPLATE;
    op->items.count = is_template ? expr->item_count : flatten(a, NULL, expr, expr->kind, use);
    mw_op *row = mw_assembler_room(a, op->items.count, sizeof *row);
    op->items.first = row;
    if (!is_template)
        flatten(a, row, expr, expr->kind, use);
    for (const mw_operand *item = expr->items; is_template && item; item = item->next)
        mw_assemble_into(a, row++, item->expr, every_value(use));
}

/* The guards of a short list's items stand together, so that no op is touched to pass it over. */
static mw_evaluator *list_items(mw_assembler *a, mw_op *op, const mw_expr *expr, mw_use use)
{
    set_items(a, op, expr, use);
    if (op->items.count > MW_SHORT_LIST)
        return mw_list_items;
    mw_op *items = (mw_op *)op->items.first;
    mw_presence *needs = mw_assembler_small_room(a, op->items.count * sizeof *needs);
    op->items.needs = needs;
    for (size_t i = op->items.count; i-- > 0;)
        op->input_slot = items[i].needs ? items[i].guard_slot : op->input_slot;
    for (size_t i = 0; i < op->items.count; i++) {
        bool is_lifted = items[i].needs && items[i].guard_slot == op->input_slot &&
                         !(items[i].needs & MW_OTHER_CODES);
        needs[i] = is_lifted ? items[i].needs : MW_OTHER_CODES;
        items[i].needs = is_lifted ? 0 : items[i].needs;
    }
    return mw_list_few_items;
}

static const mw_op *branch(mw_assembler *a, const mw_expr *expr, mw_use use)
{
    return is_nothing(expr) ? &mw_nothing_op : mw_assemble_expr(a, expr, use);
}

/* Whether a test only looks at the tag, an indicator or the code of one value. */
static bool is_a_look(const mw_expr *test)
{
    mw_search tags = {0};
    if (test->kind == MW_EXPR_FIELDS)
        set_tags(&tags, test->tags);
    return (test->kind == MW_EXPR_MARKED || (test->kind == MW_EXPR_FIELDS && !tags.tags)) &&
           is_one_value(test->left);
}

static mw_evaluator *set_test(mw_assembler *a, mw_op *op, const mw_expr *test, mw_use use)
{
    if (!is_a_look(test)) {
        op->input = mw_assemble_expr(a, test, first_value(use));
        return mw_choose;
    }
    set_input(a, op, test->left, use);
    if (test->kind == MW_EXPR_MARKED) {
        op->mark = test->function->mark;
        op->choice.marks = test->selector->whole;
        return mw_choose_by_mark;
    }
    mw_search tags = {0};
    set_tags(&tags, test->tags);
    op->choice.lowest_tag = tags.lowest_tag;
    op->choice.tag_span = tags.tag_span;
    return mw_choose_by_tag;
}

static mw_evaluator *choose(mw_assembler *a, mw_op *op, const mw_expr *expr, mw_use use)
{
    bool is_negated;
    mw_evaluator *evaluate = set_test(a, op, mw_without_nots(expr->left, &is_negated), use);
    op->choice.then = branch(a, is_negated ? expr->otherwise : expr->right, use);
    op->choice.otherwise = branch(a, is_negated ? expr->right : expr->otherwise, use);
    return evaluate;
}

static void set_loop(mw_assembler *a, mw_op *op, const mw_expr *expr, mw_use use)
{
    set_input(a, op, expr->left, every_value(use));
    op->loop.slot = mw_assembler_enter_loop(a, expr->variable);
    op->loop.expr = expr;
    if (expr->kind == MW_EXPR_WHERE)
        op->loop.body = mw_assemble_expr(a, mw_without_nots(expr->right, &op->loop.is_negated),
                                         first_value(use));
    else
        op->loop.body = mw_assemble_expr(a, expr->right, every_value(use));
    a->loops--;
}

static mw_evaluator *with_input(mw_assembler *a, mw_op *op, const mw_expr *expr, mw_use use)
{
    set_input(a, op, expr->left, every_value(use));
    switch (expr->kind) {
    case MW_EXPR_MEMBERS:
        return mw_select_members;
    case MW_EXPR_ELEMENTS:
        op->codes.singles = expr->selector->whole;
        return mw_select_elements;
    case MW_EXPR_POSITIONS:
        op->span = expr->span;
        return mw_select_positions;
    case MW_EXPR_PART:
        op->part.read = ((const mw_decoded_shape *)expr->left->shape)->read;
        op->part.index = expr->part;
        return mw_select_parts;
    case MW_EXPR_MARKED:
        op->codes.singles = expr->selector->whole;
        op->codes.mark = expr->function->mark;
        return mw_select_marked;
    default:
        op->expr = expr;
        return mw_spell_phrase;
    }
}

/* Fills in all of the op but its guard and its function, which it gives. */
static mw_evaluator *fill_op(mw_assembler *a, mw_op *op, const mw_expr *expr, mw_use use)
{
    switch (expr->kind) {
    case MW_EXPR_CONSTANT:
        op->constant.list = near_copy(a, expr->constant);
        op->constant.text = mw_first_text(op->constant.list);
        return mw_give_constant;
    case MW_EXPR_VARIABLE:
    case MW_EXPR_RECORD:
        set_input(a, op, expr, use);
        return mw_give_variable;
    case MW_EXPR_LEADER:
        return mw_give_leader;
    case MW_EXPR_LIST:
        return list_items(a, op, expr, use);
    case MW_EXPR_TEMPLATE:
    case MW_EXPR_OR:
        set_items(a, op, expr, use);
        return expr->kind == MW_EXPR_TEMPLATE ? mw_fill_template : mw_first_of;
    case MW_EXPR_NOT:
        op->input = mw_assemble_expr(a, expr->left, first_value(use));
        return mw_negate;
    case MW_EXPR_FIELDS:
        set_reach(a, op, expr->left, expr->tags, use);
        return mw_select_fields;
    case MW_EXPR_SUBFIELDS:
        return search_subfields(a, op, expr, use);
    case MW_EXPR_IF:
        return choose(a, op, expr, use);
    case MW_EXPR_EQUAL:
        return compare(a, op, expr, use);
    case MW_EXPR_CALL:
        return call(a, op, expr, use);
    case MW_EXPR_CODES:
        return look_up(a, op, expr, use);
    case MW_EXPR_EACH:
        set_loop(a, op, expr, use);
        return mw_apply_to_each;
    case MW_EXPR_WHERE:
        set_loop(a, op, expr, use);
        return mw_select_holding;
    case MW_EXPR_GROUP:
    case MW_EXPR_PROBLEM:
        set_loop(a, op, expr, use);
        return expr->kind == MW_EXPR_GROUP ? mw_group : mw_raise_problem;
    default:
        return with_input(a, op, expr, use);
    }
}

const mw_expr *mw_without_nots(const mw_expr *test, bool *is_negated)
{
    for (*is_negated = false; test->kind == MW_EXPR_NOT; test = test->left)
        *is_negated = !*is_negated;
    return test;
}

mw_guard mw_assemble_guard(const mw_assembler *assembler, mw_guard guard, mw_use *use)
{
    guard.slot = assembler->slots[guard.slot];
    mw_guard passed = use->passed;
    if (!guard.needs ||
        (passed.needs && passed.slot == guard.slot && !(passed.needs & ~guard.needs)))
        return (mw_guard){0, 0};
    return use->passed = guard;
}

void mw_assemble_into(mw_assembler *assembler, mw_op *op, const mw_expr *expr, mw_use use)
{
    /* In `it | DEFINED`, the new `it` is the old one, so there is no loop. */
    for (; expr->kind == MW_EXPR_EACH && is_one_value(expr->left); expr = expr->right)
        assembler->slots[expr->variable->slot] = assembler->slots[expr->left->variable->slot];
    mw_guard guard = mw_assemble_guard(assembler, expr->guard, &use);
    op->evaluate = fill_op(assembler, op, expr, use);
    if (guard.needs) {
        op->needs = guard.needs;
        op->guard_slot = (uint32_t)guard.slot;
    }
}

const mw_op *mw_assemble_expr(mw_assembler *assembler, const mw_expr *expr, mw_use use)
{
    mw_op *op = mw_assembler_room(assembler, 1, sizeof *op);
    mw_assemble_into(assembler, op, expr, use);
    return op;
}
