/* Compiles expressions: checks their shapes, and folds what the parameters decide. */
#include "core/accents.h"
#include "table/compile/compiler.h"

static bool is_constant(const mw_expr *expr)
{
    return expr->kind == MW_EXPR_CONSTANT;
}

static bool is_nothing(const mw_expr *expr)
{
    return is_constant(expr) && !expr->constant.count;
}

static mw_expr *copy(mw_compiler *compiler, const mw_expr *written)
{
    return memcpy(MW_BUILD_NEW(compiler->build, mw_expr), written, sizeof *written);
}

static const mw_expr *truth(mw_compiler *compiler, bool holds, mw_location at)
{
    return mw_expr_constant(compiler->build, holds ? MW_TEXT("yes") : MW_NO_TEXT, at);
}

static void take_shape(mw_expr *expr, const mw_expr *from)
{
    expr->shape = from->shape;
    expr->tags = from->tags;
}

/* Widens the shape of `expr` to cover the values of `other` too. */
static void widen_shape(mw_compiler *compiler, mw_expr *expr, const mw_expr *other)
{
    if (is_nothing(other))
        return;
    if (expr->shape != other->shape) {
        bool both_fields =
            expr->shape && other->shape && expr->shape->is_field && other->shape->is_field;
        expr->shape = both_fields ? &mw_field_shape : NULL;
    }
    if (!expr->tags || !other->tags) {
        expr->tags = NULL;
        return;
    }
    mw_tag_set *both = MW_BUILD_NEW(compiler->build, mw_tag_set);
    *both = *expr->tags;
    mw_tag_set_merge(both, other->tags);
    expr->tags = both;
}

static bool covers(const mw_tag_set *set, const mw_tag_set *part)
{
    for (size_t i = 0; i < MW_COUNT(set->bits); i++)
        if (part->bits[i] & ~set->bits[i])
            return false;
    return true;
}

static bool overlap(const mw_tag_set *a, const mw_tag_set *b)
{
    for (size_t i = 0; i < MW_COUNT(a->bits); i++)
        if (a->bits[i] & b->bits[i])
            return true;
    return false;
}

const mw_expr *mw_compile_tag_source(mw_compiler *compiler, const mw_scope *scope,
                                     const mw_tag_set *tags, mw_location at)
{
    if (tags)
        mw_note_named(compiler, tags, at);
    if (tags && scope->group && scope->group->tags && covers(scope->group->tags, tags))
        return scope->group;
    if (tags && !scope->is_dead)
        mw_tag_set_merge(&compiler->table->wanted, tags);
    mw_expr *record = mw_expr_new(compiler->build, MW_EXPR_RECORD, at);
    record->shape = &mw_field_shape;
    return record;
}

const mw_expr *mw_compile_current_field(mw_compiler *compiler, const mw_scope *scope,
                                        mw_location at)
{
    if (!scope->field)
        mw_build_fail(compiler->build, at,
                      "there is no current field here: give the tag, as in 200$a");
    return scope->field;
}

void mw_check_elements(mw_compiler *compiler, const mw_tag_set *tags, const mw_selector *selector,
                       mw_location at)
{
    if (!compiler->element_declarations)
        return; /* a profile about COMARC, laid over a table for another format */
    for (const mw_element_choice *choice = selector->choices; choice; choice = choice->next) {
        mw_code_set unknown = choice->elements;
        bool takes_all = mw_code_set_has(&unknown, '\0'), has_elements = false;
        for (const mw_rule_list *link = compiler->element_declarations; link; link = link->next) {
            const mw_element_choice *known = link->rule->selector->choices;
            for (; known && (!tags || overlap(tags, link->rule->tags)); known = known->next)
                if (known->subfield == choice->subfield) {
                    has_elements = true;
                    mw_code_set_remove(&unknown, known->elements);
                }
        }
        if (!has_elements)
            mw_build_fail(compiler->build, at, "$%c has no elements in this field",
                          choice->subfield);
        for (int code = '0'; code <= 'z' && !takes_all; code++)
            if (mw_code_set_has(&unknown, (char)code))
                mw_build_fail(compiler->build, at, "$%c has no element \\%c in this field",
                              choice->subfield, code);
    }
}

static const mw_expr *compile_fields(mw_compiler *compiler, const mw_scope *scope, mw_expr *expr)
{
    if (!expr->left) {
        expr->left = mw_compile_tag_source(compiler, scope, expr->tags, expr->at);
    } else if (expr->left->kind == MW_EXPR_RECORD) {
        mw_scope whole = {.is_dead = scope->is_dead};
        expr->left = mw_compile_tag_source(compiler, &whole, expr->tags, expr->at);
    } else {
        expr->left = mw_as_fields(compiler, mw_compile_expr(compiler, scope, expr->left), expr->at);
    }
    expr->shape = expr->left->shape;
    return expr;
}

static const mw_expr *compile_subfields(mw_compiler *compiler, const mw_scope *scope, mw_expr *expr)
{
    if (!expr->left && scope->write && !scope->is_testing) {
        mw_code_set_merge(&scope->write->named, expr->selector->whole);
        mw_code_set_merge(&scope->write->named, expr->selector->partial);
    }
    expr->left =
        expr->left ? mw_as_fields(compiler, mw_compile_expr(compiler, scope, expr->left), expr->at)
                   : mw_compile_current_field(compiler, scope, expr->at);
    mw_check_elements(compiler, expr->left->tags, expr->selector, expr->at);
    return expr;
}

static const mw_expr *compile_part(mw_compiler *compiler, const mw_scope *scope, mw_expr *expr)
{
    expr->left = mw_compile_expr(compiler, scope, expr->left);
    const mw_shape *shape = expr->left->shape;
    mw_text known = MW_NO_TEXT;
    for (const mw_part *part = shape ? shape->parts : NULL; part && part->name; part++) {
        if (mw_text_is(expr->name, part->name)) {
            expr->part = (size_t)(part - shape->parts);
            expr->shape = part->shape;
            expr->tags = expr->left->tags;
            return expr;
        }
    }
    for (const mw_part *part = shape ? shape->parts : NULL; part && part->name; part++)
        known = mw_build_format(compiler->build, "%.*s%s%s", MW_SHOW(known),
                                known.size ? ", " : "; the parts are ", part->name);
    mw_build_fail(compiler->build, expr->at, "there is no part \"%.*s\" in %s%.*s",
                  MW_SHOW(expr->name), shape ? shape->name : "text", MW_SHOW(known));
}

/* A list or a template whose items are all constants. */
static const mw_expr *fold_items(mw_compiler *compiler, const mw_expr *expr, size_t count)
{
    mw_build *build = compiler->build;
    mw_value *values = mw_build_array(build, count + 1, sizeof *values);
    size_t size = 0;
    count = 0;
    for (const mw_operand *item = expr->items; item; item = item->next) {
        mw_list constant = item->expr->constant;
        if (expr->kind == MW_EXPR_TEMPLATE && constant.count != 1)
            return constant.count ? expr : item->expr;
        for (size_t i = 0; i < constant.count; i++) {
            values[count++] = constant.items[i];
            size += constant.items[i].text.size;
        }
    }
    if (expr->kind == MW_EXPR_LIST) {
        mw_expr *list = mw_expr_new(build, MW_EXPR_CONSTANT, expr->at);
        list->constant = (mw_list){values, count};
        return list;
    }
    char *text = mw_build_array(build, size + 1, 1), *end = text;
    for (size_t i = 0; i < count; end += values[i++].text.size)
        memcpy(end, values[i].text.data, values[i].text.size);
    return mw_expr_constant(build, (mw_text){text, size}, expr->at);
}

static const mw_expr *compile_items(mw_compiler *compiler, const mw_scope *scope, mw_expr *expr)
{
    const mw_operand *written = expr->items, **end = &expr->items;
    size_t constants = 0;
    bool all_constant = true, has_shape = false;
    for (; written; written = written->next) {
        mw_operand *item = MW_BUILD_NEW(compiler->build, mw_operand);
        item->expr = mw_compile_expr(compiler, scope, written->expr);
        *end = item;
        end = &item->next;
        expr->item_count++;
        all_constant &= is_constant(item->expr);
        constants += item->expr->constant.count;
        if (expr->kind == MW_EXPR_TEMPLATE || is_nothing(item->expr))
            continue;
        if (has_shape)
            widen_shape(compiler, expr, item->expr);
        else
            take_shape(expr, item->expr);
        has_shape = true;
    }
    return all_constant ? fold_items(compiler, expr, constants) : expr;
}

/* A define whose argument picks one of many rows has all the others dead, at each of its uses. */
static bool was_checked(mw_compiler *compiler, const mw_scope *scope, const mw_expr *written)
{
    if (!written->at.file->is_stock || !scope->names || !scope->names->argument)
        return false;
    compiler->checked_branches.arena = compiler->build->arena;
    mw_hash_entry *entry =
        mw_hash_add(&compiler->checked_branches, mw_number_key((uintptr_t)written));
    return entry && entry->number++;
}

/* A branch that is compiled to check it, though a constant may have ruled it out. */
static const mw_expr *compile_branch(mw_compiler *compiler, const mw_scope *scope,
                                     const mw_expr *written, bool is_dead)
{
    if (is_dead && was_checked(compiler, scope, written))
        return truth(compiler, false, written->at);
    mw_scope inner = *scope;
    inner.is_dead |= is_dead;
    return mw_compile_expr(compiler, &inner, written);
}

static const mw_expr *compile_or(mw_compiler *compiler, const mw_scope *scope, mw_expr *expr)
{
    const mw_expr *left = expr->left = mw_compile_expr(compiler, scope, expr->left);
    expr->right = compile_branch(compiler, scope, expr->right, left->constant.count > 0);
    if (is_nothing(left))
        return expr->right;
    if (is_constant(left) || is_nothing(expr->right))
        return left;
    take_shape(expr, left);
    widen_shape(compiler, expr, expr->right);
    return expr;
}

/* `right if left else otherwise`, of which `left and right` is the case with no `else`. */
static const mw_expr *compile_if(mw_compiler *compiler, const mw_scope *scope, mw_expr *expr)
{
    const mw_expr *test = expr->left = mw_compile_condition(compiler, scope, expr->left);
    expr->right = compile_branch(compiler, scope, expr->right, is_nothing(test));
    expr->otherwise =
        expr->otherwise ? compile_branch(compiler, scope, expr->otherwise, test->constant.count > 0)
                        : truth(compiler, false, expr->at);
    if (is_constant(test))
        return test->constant.count ? expr->right : expr->otherwise;
    take_shape(expr, is_nothing(expr->right) ? expr->otherwise : expr->right);
    widen_shape(compiler, expr, expr->otherwise);
    return expr;
}

/* For values that are only looked at. */
static const mw_expr *compile_unwritten(mw_compiler *compiler, const mw_scope *scope,
                                        const mw_expr *expr)
{
    mw_scope inner = *scope;
    inner.is_testing = true;
    return mw_compile_expr(compiler, &inner, expr);
}

static const mw_expr *compile_equal(mw_compiler *compiler, const mw_scope *scope, mw_expr *expr)
{
    expr->left = mw_compile_expr(compiler, scope, expr->left);
    expr->right = compile_unwritten(compiler, scope, expr->right);
    take_shape(expr, expr->left);
    mw_list left = expr->left->constant, right = expr->right->constant;
    if (!is_constant(expr->left) || !is_constant(expr->right) || left.count > 1)
        return expr;
    mw_arena *arena = compiler->build->arena;
    for (size_t i = 0; i < right.count && left.count; i++)
        if (mw_text_equal(mw_composed(left.items[0].text, arena),
                          mw_composed(right.items[i].text, arena)))
            return expr->left;
    return truth(compiler, false, expr->at);
}

/* WHERE, EACH, GROUP and PROBLEM: `right` sees each value of `left` as `it`. */
static const mw_expr *compile_per_value(mw_compiler *compiler, const mw_scope *scope, mw_expr *expr)
{
    if (expr->left)
        expr->left = mw_compile_expr(compiler, scope, expr->left);
    else
        expr->left = scope->field ? scope->field : truth(compiler, true, expr->at);
    if (expr->kind == MW_EXPR_GROUP)
        expr->left = mw_as_fields(compiler, expr->left, expr->at);

    mw_scope inner = *scope;
    inner.is_testing |= expr->kind != MW_EXPR_EACH;
    expr->variable = mw_bind_each(compiler, &inner, NULL, expr->left);
    if (inner.field != scope->field)
        inner.write = NULL; /* its subfields are not those that `rest` speaks of */
    expr->right = mw_compile_expr(compiler, &inner, expr->right);
    if (expr->kind == MW_EXPR_WHERE)
        expr->right = mw_as_test(compiler, expr->right);
    take_shape(expr, expr->kind == MW_EXPR_EACH ? expr->right : expr->left);
    if (expr->kind == MW_EXPR_GROUP)
        expr->shape = &mw_group_shape;
    return expr;
}

static const mw_expr *compile(mw_compiler *compiler, const mw_scope *scope, mw_expr *expr)
{
    switch (expr->kind) {
    case MW_EXPR_TEMPLATE:
    case MW_EXPR_LIST:
        return compile_items(compiler, scope, expr);
    case MW_EXPR_FIELDS:
        return compile_fields(compiler, scope, expr);
    case MW_EXPR_SUBFIELDS:
        return compile_subfields(compiler, scope, expr);
    case MW_EXPR_ELEMENTS:
    case MW_EXPR_POSITIONS:
        expr->left = mw_compile_expr(compiler, scope, expr->left);
        return expr;
    case MW_EXPR_PART:
        return compile_part(compiler, scope, expr);
    case MW_EXPR_OR:
        return compile_or(compiler, scope, expr);
    case MW_EXPR_IF:
        return compile_if(compiler, scope, expr);
    case MW_EXPR_NOT:
        expr->left = mw_compile_condition(compiler, scope, expr->left);
        return is_constant(expr->left) ? truth(compiler, is_nothing(expr->left), expr->at) : expr;
    case MW_EXPR_EQUAL:
        return compile_equal(compiler, scope, expr);
    case MW_EXPR_RECORD:
        mw_build_fail(compiler->build, expr->at, "\"all\" goes before tags, as in all 998");
    default:
        return compile_per_value(compiler, scope, expr);
    }
}

const mw_expr *mw_compile_expr(mw_compiler *compiler, const mw_scope *scope, const mw_expr *expr)
{
    if (expr->kind == MW_EXPR_CONSTANT || expr->kind == MW_EXPR_LEADER)
        return expr;
    mw_build_enter(compiler->build, expr->at);
    mw_expr *own = expr->kind == MW_EXPR_NAME ? NULL : copy(compiler, expr);
    expr = own ? compile(compiler, scope, own) : mw_compile_name(compiler, scope, expr);
    if (own && expr == own)
        mw_add_shortcuts(compiler->table, own);
    mw_build_leave(compiler->build);
    return expr;
}

const mw_expr *mw_compile_condition(mw_compiler *compiler, const mw_scope *scope,
                                    const mw_expr *expr)
{
    return mw_as_test(compiler, compile_unwritten(compiler, scope, expr));
}
