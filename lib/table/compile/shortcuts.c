/*
 * Works out what lets the engine skip or shorten an expression. That never changes what it yields,
 * but one that is sure to yield nothing is not worked out, and so raises no warnings.
 */
#include "table/compile/compiler.h"

static const mw_guard no_guard = {0, 0};

void mw_assign_element_bits(mw_table *table, const mw_selector *declared)
{
    for (int subfield = 'a'; subfield <= 'z'; subfield++)
        for (const mw_element_choice *choice = declared->choices; choice; choice = choice->next)
            for (int code = '0'; choice->subfield == subfield && code <= 'z'; code++) {
                uint8_t *bit = &table->element_bits[subfield - 'a'][code];
                size_t next = MW_FIRST_ELEMENT_BIT + table->element_bit_count;
                if (*bit || next == MW_REPEAT_BIT ||
                    !mw_code_set_has(&choice->elements, (char)code))
                    continue;
                *bit = (uint8_t)next;
                table->element_bit_count++;
            }
}

static mw_presence presence_of_codes(const mw_table *table, const mw_code_set *codes, char subfield)
{
    mw_presence needs = 0;
    for (size_t word = 0; word < MW_COUNT(codes->bits); word++)
        for (uint64_t bits = codes->bits[word]; bits; bits &= bits - 1) {
            char code = (char)(64 * word + (size_t)__builtin_ctzll(bits));
            needs |= subfield ? mw_presence_of_element(table, subfield, code)
                              : mw_presence_of_subfield(code);
        }
    return needs;
}

mw_presence mw_presence_of_codes(const mw_code_set *codes)
{
    return presence_of_codes(NULL, codes, '\0');
}

mw_presence mw_presence_of_selector(const mw_table *table, const mw_selector *selector)
{
    mw_presence needs = presence_of_codes(table, &selector->whole, '\0');
    for (const mw_element_choice *choice = selector->choices; choice; choice = choice->next)
        needs |= presence_of_codes(table, &choice->elements, choice->subfield);
    return needs;
}

mw_presence mw_presence_of_tags(const mw_tag_set *tags)
{
    uint64_t all = 0;
    for (size_t i = 0; i < MW_COUNT(tags->bits); i++)
        all |= tags->bits[i];
    all |= all >> 32;
    all |= all >> 16;
    return (all | all >> 8) << MW_FIRST_TAG_BIT;
}

/* A guard on the variable whose presence covers all the fields that `fields` can yield. */
static mw_guard guard_on(const mw_expr *fields, mw_presence needs)
{
    while (fields->kind == MW_EXPR_MEMBERS || fields->kind == MW_EXPR_FIELDS ||
           fields->kind == MW_EXPR_WHERE ||
           (fields->kind == MW_EXPR_CALL && fields->function->keeps_shape))
        fields = fields->left;
    if (fields->kind == MW_EXPR_RECORD)
        return (mw_guard){needs, MW_RECORD_SLOT};
    return fields->kind == MW_EXPR_VARIABLE ? (mw_guard){needs, fields->variable->slot} : no_guard;
}

mw_guard mw_guard_of_loop(const mw_expr *fields, const mw_variable *variable, const mw_expr *inner)
{
    if (inner && inner->guard.needs && inner->guard.slot == variable->slot)
        return guard_on(fields, inner->guard.needs);
    return no_guard;
}

static bool is_nothing(const mw_expr *expr)
{
    return expr->kind == MW_EXPR_CONSTANT && !expr->constant.count;
}

static mw_guard either(mw_guard a, mw_guard b)
{
    return a.needs && b.needs && a.slot == b.slot ? (mw_guard){a.needs | b.needs, a.slot}
                                                  : no_guard;
}

static mw_guard guard_of_items(const mw_expr *expr)
{
    mw_guard guard = expr->items->expr->guard;
    for (const mw_operand *item = expr->items; item; item = item->next) {
        if (expr->kind == MW_EXPR_TEMPLATE && item->expr->guard.needs)
            return item->expr->guard;
        if (!is_nothing(item->expr))
            guard = either(guard, item->expr->guard);
    }
    return guard;
}

static mw_guard guard_of(const mw_table *table, const mw_expr *expr)
{
    mw_guard guard;
    switch (expr->kind) {
    case MW_EXPR_TEMPLATE:
    case MW_EXPR_LIST:
        return guard_of_items(expr);
    case MW_EXPR_FIELDS:
        return guard_on(expr->left, mw_presence_of_tags(expr->tags));
    case MW_EXPR_SUBFIELDS:
        return guard_on(expr->left, mw_presence_of_selector(table, expr->selector));
    case MW_EXPR_ATTRIBUTE:
        if (expr->function->attribute != MW_ATTRIBUTE_CODE || expr->left->kind != MW_EXPR_VARIABLE)
            return expr->left->guard;
        return guard_on(expr->left, mw_presence_of_selector(table, expr->selector));
    case MW_EXPR_OR:
        return either(expr->left->guard, expr->right->guard);
    case MW_EXPR_IF:
        guard = expr->left->guard.needs ? expr->left->guard : expr->right->guard;
        return is_nothing(expr->otherwise) ? guard : either(guard, expr->otherwise->guard);
    case MW_EXPR_WHERE:
    case MW_EXPR_EACH:
        guard = mw_guard_of_loop(expr->left, expr->variable, expr->right);
        return guard.needs ? guard : expr->left->guard;
    case MW_EXPR_CALL:
        if (expr->function->needs && expr->left->kind == MW_EXPR_VARIABLE)
            return guard_on(expr->left, expr->function->needs);
        return expr->function->always_gives ? no_guard : expr->left->guard;
    case MW_EXPR_NOT:
        return no_guard;
    default:
        return expr->left ? expr->left->guard : no_guard;
    }
}

void mw_add_shortcuts(const mw_table *table, mw_expr *expr)
{
    expr->guard = guard_of(table, expr);
}

/* `tag = "997"` and `ind2 in 1 3` look at the field, rather than making texts to compare. */
static const mw_expr *as_look(mw_compiler *compiler, const mw_expr *equal)
{
    const mw_expr *call = equal->left;
    if (call->kind != MW_EXPR_CALL || !call->function->attribute ||
        equal->right->kind != MW_EXPR_CONSTANT)
        return equal;
    bool is_tag = call->function->attribute == MW_ATTRIBUTE_TAG;
    mw_tag_set *tags = MW_BUILD_NEW(compiler->build, mw_tag_set);
    mw_selector *wanted = MW_BUILD_NEW(compiler->build, mw_selector);
    for (size_t i = 0; i < equal->right->constant.count; i++) {
        mw_text text = equal->right->constant.items[i].text;
        if (text.size != (is_tag ? 3 : 1) || (is_tag && mw_tag_number(text.data) == MW_OTHER_TAG))
            return equal;
        if (is_tag)
            mw_tag_set_add(tags, mw_tag_number(text.data));
        else
            mw_code_set_add(&wanted->whole, text.data[0]);
    }
    mw_expr *look =
        mw_expr_new(compiler->build, is_tag ? MW_EXPR_FIELDS : MW_EXPR_ATTRIBUTE, equal->at);
    look->left = call->left;
    look->function = call->function;
    look->tags = tags;
    look->selector = wanted;
    mw_add_shortcuts(compiler->table, look);
    return look;
}

const mw_expr *mw_as_test(mw_compiler *compiler, const mw_expr *expr)
{
    if (expr->kind == MW_EXPR_EQUAL)
        return as_look(compiler, expr);
    if (expr->kind != MW_EXPR_OR && expr->kind != MW_EXPR_IF)
        return expr;
    mw_expr *test = memcpy(MW_BUILD_NEW(compiler->build, mw_expr), expr, sizeof *expr);
    test->right = mw_as_test(compiler, expr->right);
    if (expr->kind == MW_EXPR_OR)
        test->left = mw_as_test(compiler, expr->left);
    else
        test->otherwise = mw_as_test(compiler, expr->otherwise);
    mw_add_shortcuts(compiler->table, test);
    return test;
}

void mw_find_spared_text(mw_rule *tidy)
{
    const mw_expr *expr = tidy->value;
    for (; expr->kind == MW_EXPR_CALL && expr->function->seeks_from; expr = expr->left) {
        size_t index = 1;
        for (const mw_operand *item = expr->items; item; item = item->next, index++) {
            if (item->expr->kind != MW_EXPR_CONSTANT)
                return;
            mw_list signs = index >= expr->function->seeks_from ? item->expr->constant : MW_NOTHING;
            for (size_t i = 0; i < signs.count; i++)
                if ((unsigned char)signs.items[i].text.data[0] < 0x80)
                    return;
        }
    }
    tidy->spares_plain_text = expr->kind == MW_EXPR_VARIABLE && expr->variable == tidy->variable;
}
