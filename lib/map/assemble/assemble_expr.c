/* Makes the ops for expressions. */
#include "map/assemble/assemble.h"
#include "map/builtin/function.h"
#include "map/exec/operations.h"

static mw_evaluator *const evaluators[] = {
    [MW_EXPR_CONSTANT] = mw_give_constant,
    [MW_EXPR_TEMPLATE] = mw_fill_template,
    [MW_EXPR_LIST] = mw_list_items,
    [MW_EXPR_VARIABLE] = mw_give_variable,
    [MW_EXPR_LEADER] = mw_give_leader,
    [MW_EXPR_RECORD] = mw_give_variable,
    [MW_EXPR_TURN] = mw_give_turn,
    [MW_EXPR_MEMBERS] = mw_select_members,
    [MW_EXPR_FIELDS] = mw_select_fields,
    [MW_EXPR_SUBFIELDS] = mw_select_subfields,
    [MW_EXPR_ELEMENTS] = mw_select_elements,
    [MW_EXPR_POSITIONS] = mw_select_positions,
    [MW_EXPR_PART] = mw_select_parts,
    [MW_EXPR_OR] = mw_either,
    [MW_EXPR_NOT] = mw_negate,
    [MW_EXPR_IF] = mw_choose,
    [MW_EXPR_EQUAL] = mw_select_equal,
    [MW_EXPR_ATTRIBUTE] = mw_select_by_attribute,
    [MW_EXPR_WHERE] = mw_select_holding,
    [MW_EXPR_EACH] = mw_apply_to_each,
    [MW_EXPR_GROUP] = mw_group,
    [MW_EXPR_PROBLEM] = mw_raise_problem,
    [MW_EXPR_CALL] = mw_call,
    [MW_EXPR_CODES] = mw_look_up,
    [MW_EXPR_PHRASE] = mw_spell_phrase,
};

static void assemble_into(mw_assembler *a, mw_op *op, const mw_expr *expr, bool wants_first);

static void set_input(mw_assembler *a, mw_op *op, const mw_expr *input, bool wants_first)
{
    if (input->kind == MW_EXPR_VARIABLE)
        op->input_slot = input->variable->slot;
    else if (input->kind == MW_EXPR_RECORD)
        op->input_slot = MW_RECORD_SLOT;
    else
        op->left = mw_assemble_expr(a, input, wants_first);
}

static void set_items(mw_assembler *a, mw_op *op, bool wants_first)
{
    for (const mw_operand *item = op->expr->items; item; item = item->next)
        op->item_count++;
    if (!op->item_count)
        return;
    mw_op *row = mw_build_array(a->build, op->item_count, sizeof *row);
    op->items = row;
    for (const mw_operand *item = op->expr->items; item; item = item->next)
        assemble_into(a, row++, item->expr, wants_first);
}

mw_search mw_search_for(const mw_tag_set *tags)
{
    enum {
        FEW_TAGS = 6 /* more are found sooner by a look at every field */
    };
    mw_search search = {.tags = tags, .lowest_tag = MW_OTHER_TAG};
    for (size_t word = 0; word < MW_COUNT(tags->bits); word++) {
        uint64_t bits = tags->bits[word];
        if (!bits)
            continue;
        uint16_t lowest = (uint16_t)(64 * word + (size_t)__builtin_ctzll(bits));
        search.lowest_tag = lowest < search.lowest_tag ? lowest : search.lowest_tag;
        search.highest_tag = (uint16_t)(64 * word + 63 - (size_t)__builtin_clzll(bits));
    }
    search.is_by_tag = search.highest_tag < search.lowest_tag + FEW_TAGS;
    return search;
}

/* `200$a` is one search, and not a choice of fields and then of their subfields. */
static void set_search(mw_assembler *a, mw_op *op, bool wants_first)
{
    const mw_expr *expr = op->expr, *fields = expr->kind == MW_EXPR_FIELDS ? expr : expr->left;
    if (fields->kind == MW_EXPR_FIELDS) {
        op->search = mw_search_for(fields->tags);
        fields = fields->left;
        op->search.is_by_tag &= fields->kind == MW_EXPR_RECORD;
    }
    set_input(a, op, fields, false);
    op->search.wants_first = wants_first;
    if (expr->kind == MW_EXPR_SUBFIELDS)
        op->search.needs = mw_presence_of_selector(a->table, expr->selector);
}

static void set_call(mw_assembler *a, mw_op *op)
{
    const mw_function *function = (const mw_function *)op->expr->function;
    op->of_list = function->of_list;
    op->of_value = function->of_value;
    set_input(a, op, op->expr->left, function->signature.takes_first && !op->expr->items);
    set_items(a, op, false);
    if ((op->right = mw_assemble_expr(a, op->expr->right, true)))
        return;
    for (size_t i = 0; i < op->item_count; i++)
        if (op->items[i].expr->kind != MW_EXPR_CONSTANT)
            return;
    mw_list *constants = mw_build_array(a->build, MW_ARGUMENT_LIMIT, sizeof *constants);
    for (size_t i = 0; i < op->item_count; i++)
        constants[i] = op->items[i].expr->constant;
    op->constants = constants;
}

static void assemble_into(mw_assembler *a, mw_op *op, const mw_expr *expr, bool wants_first)
{
    *op = (mw_op){.evaluate = evaluators[expr->kind], .guard = expr->guard, .expr = expr};
    op->slot = expr->variable ? expr->variable->slot : MW_RECORD_SLOT;
    switch (expr->kind) {
    case MW_EXPR_TEMPLATE:
    case MW_EXPR_LIST:
        set_items(a, op, wants_first && expr->kind == MW_EXPR_LIST);
        break;
    case MW_EXPR_OR:
    case MW_EXPR_NOT:
    case MW_EXPR_IF:
        op->left = mw_assemble_expr(a, expr->left, wants_first || expr->kind != MW_EXPR_OR);
        op->right = mw_assemble_expr(a, expr->right, wants_first);
        op->otherwise = mw_assemble_expr(a, expr->otherwise, wants_first);
        break;
    case MW_EXPR_FIELDS:
    case MW_EXPR_SUBFIELDS:
        set_search(a, op, wants_first);
        break;
    case MW_EXPR_CALL:
        set_call(a, op);
        break;
    default:
        if (expr->kind == MW_EXPR_PART)
            op->read_part = ((const mw_decoded_shape *)expr->left->shape)->read;
        if (expr->left)
            set_input(a, op, expr->left, false);
        op->right = mw_assemble_expr(a, expr->right, expr->kind == MW_EXPR_WHERE);
    }
}

const mw_op *mw_assemble_expr(mw_assembler *assembler, const mw_expr *expr, bool wants_first)
{
    if (!expr)
        return NULL;
    mw_op *op = MW_BUILD_NEW(assembler->build, mw_op);
    assemble_into(assembler, op, expr, wants_first);
    return op;
}
