/* Resolves names: variables, parameters, defines, code lists and functions, in that order. */
#include "table/compile/compiler.h"

static const char *shape_name(const mw_shape *shape)
{
    return shape ? shape->name : "text";
}

/* With no statement, the name is `it`. */
static void add_name(mw_compiler *compiler, mw_scope *scope, const mw_rule *statement,
                     const mw_expr *value)
{
    mw_binding *binding = MW_BUILD_NEW(compiler->build, mw_binding);
    *binding = (mw_binding){MW_TEXT("it"), value, .at = value->at, .outer = scope->names};
    if (statement) {
        binding->at = statement->at;
        binding->name = statement->name;
        binding->owner = statement->at.file->owner;
        binding->is_private = statement->is_private;
    }
    scope->names = binding;
}

mw_variable *mw_bind(mw_compiler *compiler, mw_scope *scope, const mw_rule *let,
                     const mw_expr *source)
{
    mw_expr *reference = mw_expr_new(compiler->build, MW_EXPR_VARIABLE, source->at);
    reference->variable = MW_BUILD_NEW(compiler->build, mw_variable);
    reference->variable->slot = compiler->table->variable_count++;
    reference->shape = source->shape;
    reference->tags = source->tags;
    add_name(compiler, scope, let, reference);
    reference->name = scope->names->name;
    return reference->variable;
}

mw_variable *mw_bind_each(mw_compiler *compiler, mw_scope *scope, const mw_rule *loop,
                          const mw_expr *source)
{
    mw_variable *variable = mw_bind(compiler, scope, NULL, source);
    const mw_expr *reference = scope->names->value;
    if (loop || (source->shape && source->shape->is_field))
        scope->loop = loop ? reference : NULL;
    if (loop && loop->name.size)
        add_name(compiler, scope, loop, reference);
    if (source->shape && (source->shape->is_field || source->shape->is_group))
        scope->field = mw_as_fields(compiler, reference, source->at);
    if (source->shape && source->shape->is_group)
        scope->group = scope->field;
    return variable;
}

typedef struct mw_argument {
    const mw_expr *written;
    mw_scope scope;     /* the caller's */
    mw_location within; /* the definition, outside which its name means nothing */
    bool is_used;
} mw_argument;

static size_t count_operands(const mw_operand *operand)
{
    size_t count = 0;
    for (; operand; operand = operand->next)
        count++;
    return count;
}

const mw_binding *mw_bind_arguments(mw_compiler *compiler, mw_scope *scope,
                                    const mw_rule *definition, const mw_expr *call)
{
    size_t wanted = 0;
    for (const mw_word *word = definition->words; word; word = word->next)
        wanted++;
    const mw_operand *given = call->items;
    if (wanted > 1 && given && !given->next && given->expr->kind == MW_EXPR_LIST)
        given = given->expr->items; /* X | NAME(A, B) */
    if (count_operands(given) != wanted)
        mw_build_fail(compiler->build, call->at, "%.*s, at %s:%zu, takes %zu argument%s, not %zu",
                      MW_SHOW(call->name), definition->at.file->path,
                      mw_location_line(definition->at), wanted, wanted == 1 ? "" : "s",
                      count_operands(given));
    const mw_scope caller = *scope;
    for (const mw_word *word = definition->words; word && given;
         word = word->next, given = given->next) {
        mw_binding *binding = MW_BUILD_NEW(compiler->build, mw_binding);
        *binding = (mw_binding){word->text, .argument = MW_BUILD_NEW(compiler->build, mw_argument),
                                .outer = scope->names};
        *binding->argument = (mw_argument){given->expr, caller, definition->at, false};
        scope->names = binding;
    }
    return scope->names;
}

void mw_check_unused_arguments(mw_compiler *compiler, const mw_binding *last,
                               const mw_rule *definition)
{
    for (const mw_word *word = definition->words; word; word = word->next, last = last->outer) {
        mw_scope scope = last->argument->scope;
        scope.is_dead = true;
        if (!last->argument->is_used)
            mw_compile_condition(compiler, &scope, last->argument->written);
    }
}

static const mw_expr *compile_argument(mw_compiler *compiler, const mw_scope *scope,
                                       mw_argument *argument)
{
    mw_scope own = argument->scope;
    own.is_testing |= scope->is_testing;
    own.is_dead |= scope->is_dead;
    argument->is_used = true;
    return mw_compile_expr(compiler, &own, argument->written);
}

static bool is_visible(const mw_binding *binding, mw_location at)
{
    if (!binding->argument)
        return !binding->is_private || binding->owner == at.file->owner;
    mw_location within = binding->argument->within;
    return at.file == within.file && at.start >= within.start && at.start < within.end;
}

const mw_expr *mw_as_fields(mw_compiler *compiler, const mw_expr *expr, mw_location at)
{
    if (expr->shape && expr->shape->is_field)
        return expr;
    if (!expr->shape || !expr->shape->is_group)
        mw_build_fail(compiler->build, at, "this needs fields, but is given %s",
                      shape_name(expr->shape));
    mw_expr *members = mw_expr_new(compiler->build, MW_EXPR_MEMBERS, expr->at);
    members->left = expr;
    members->shape = &mw_field_shape;
    members->tags = expr->tags;
    return members;
}

static const mw_signature *find_function(mw_compiler *compiler, mw_text name)
{
    mw_hash_table *functions = &compiler->functions;
    const mw_signature *function;
    if (!functions->count)
        for (mw_function_walk walk = {0}; (function = compiler->request->function(&walk));)
            mw_build_entry(compiler->build, functions, mw_text_of(function->name))->item =
                (void *)function;
    const mw_hash_entry *entry = mw_hash_find(functions, mw_text_key(name));
    return entry ? entry->item : NULL;
}

bool mw_is_function(mw_compiler *compiler, mw_text name)
{
    return find_function(compiler, name) != NULL;
}

const mw_expr *mw_hidden_variable(const mw_scope *scope, const mw_rule *let)
{
    const mw_file *owner = let->at.file->owner;
    for (const mw_binding *known = scope->names;
         known && owner && owner->is_profile && scope->is_top; known = known->outer)
        if (!known->owner && !known->argument && !known->is_private &&
            mw_text_equal(known->name, let->name)) {
            known->value->variable->is_used = true;
            return known->value;
        }
    return NULL;
}

_Noreturn static void fail_unknown(mw_compiler *compiler, const mw_scope *scope,
                                   const mw_expr *expr)
{
    mw_suggestion suggestion = {.typed = expr->name};
    for (const mw_binding *binding = scope->names; binding; binding = binding->outer)
        if (is_visible(binding, expr->at))
            mw_suggest(&suggestion, binding->name);
    mw_definitions_suggest(compiler, &suggestion, MW_NAME_OF_VALUE, expr->at);
    const mw_signature *function;
    for (mw_function_walk walk = {0}; (function = compiler->request->function(&walk));)
        mw_suggest(&suggestion, mw_text_of(function->name));
    bool is_code = expr->name.size <= 2; /* more likely than a slip for a name as short */
    mw_text complaint = mw_build_format(
        compiler->build, "the name \"%.*s\" is unknown%s", MW_SHOW(expr->name),
        suggestion.best.size && !is_code ? mw_suggestion_hint(&suggestion).text
                                         : "; if it is text, put it in double quotes");
    if (compiler->amending && !compiler->request->route &&
        mw_has_first_table(compiler->table, compiler->request->formats)) {
        mw_passed_back *passed = MW_BUILD_NEW(compiler->build, mw_passed_back);
        *passed = (mw_passed_back){compiler->amending->at, complaint, compiler->passed_back};
        compiler->passed_back = passed;
    }
    mw_build_fail(compiler->build, expr->at, "%s", complaint.data);
}

static const mw_expr *compile_input(mw_compiler *compiler, const mw_scope *scope,
                                    const mw_expr *expr, const mw_signature *function)
{
    mw_build *build = compiler->build;
    if (!expr->left && scope->field && mw_text_is(expr->name, "position"))
        return scope->field;
    if (!expr->left && function->takes == &mw_field_shape)
        return scope->field ? scope->field : mw_compile_tag_source(compiler, scope, NULL, expr->at);
    if (!expr->left)
        mw_build_fail(build, expr->at, "give this function its values, as in $a | %s",
                      function->name);
    const mw_expr *input = mw_compile_expr(compiler, scope, expr->left);
    if (function->takes == &mw_field_shape)
        return mw_as_fields(compiler, input, expr->at);
    if (function->takes && function->takes != input->shape)
        mw_build_fail(build, expr->at, "%s needs %s, but is given %s", function->name,
                      function->takes->name, shape_name(input->shape));
    return input;
}

static void note_lookup(mw_compiler *compiler, const mw_scope *scope, mw_expr *call)
{
    const mw_expr *name = call->items->expr;
    if (name->kind != MW_EXPR_CONSTANT || name->constant.count != 1)
        mw_build_fail(compiler->build, name->at, "name the look-up by a text in double quotes");
    mw_tag_set *tags = MW_BUILD_NEW(compiler->build, mw_tag_set);
    for (unsigned tag = 0; tag < MW_TAG_COUNT; tag++)
        mw_tag_set_add(tags, tag);
    call->tags = tags;
    if (scope->is_dead)
        return;
    mw_word *used = MW_BUILD_NEW(compiler->build, mw_word);
    *used = (mw_word){
        .text = name->constant.items->text, .at = call->at, .next = compiler->table->lookups};
    compiler->table->lookups = used;
}

static const mw_expr *compile_call(mw_compiler *compiler, const mw_scope *scope,
                                   const mw_expr *expr, const mw_signature *function)
{
    mw_expr *call = mw_expr_new(compiler->build, MW_EXPR_CALL, expr->at);
    call->function = function;
    call->left = compile_input(compiler, scope, expr, function);
    call->shape = function->keeps_shape ? call->left->shape : function->gives;
    if (function->keeps_shape || function->gives != &mw_field_shape)
        call->tags = call->left->tags;

    mw_scope inner = *scope;
    inner.is_testing |= function->only_tests;
    size_t count = 0;
    const mw_operand **end = &call->items;
    for (const mw_operand *written = expr->items; written; written = written->next, count++) {
        mw_operand *argument = MW_BUILD_NEW(compiler->build, mw_operand);
        argument->expr = mw_compile_expr(compiler, &inner, written->expr);
        *end = argument;
        end = &argument->next;
    }
    if (count < function->least || count > function->most)
        mw_build_fail(
            compiler->build, expr->at, "%s takes %s%zu argument%s, not %zu", function->name,
            function->least == function->most ? ""
            : count < function->least         ? "at least "
                                              : "at most ",
            count < function->least ? function->least : function->most,
            (count < function->least ? function->least : function->most) == 1 ? "" : "s", count);
    if (expr->right) {
        inner.is_testing = true;
        call->variable = mw_bind_each(compiler, &inner, NULL, call->left);
        call->right = mw_compile_expr(compiler, &inner, expr->right);
    }
    if (function->names_lookup)
        note_lookup(compiler, scope, call);
    if (function->prepare)
        function->prepare(compiler->build, call);
    mw_add_shortcuts(compiler->table, call);
    return call;
}

static const mw_expr *compile_defined(mw_compiler *compiler, const mw_scope *scope,
                                      const mw_expr *expr, const mw_definition *definition)
{
    mw_build *build = compiler->build;
    const mw_rule *statement = definition->statement;
    if (expr->right)
        mw_build_fail(build, expr->at, "only the functions sorted, min and max take \"by\"");
    if (statement->kind == MW_DECLARE_DEFINE) {
        mw_scope inner = *scope;
        const mw_binding *arguments = mw_bind_arguments(compiler, &inner, statement, expr);
        mw_expr each = {
            .kind = MW_EXPR_EACH, .left = expr->left, .right = statement->value, .at = expr->at};
        const mw_expr *value =
            mw_compile_expr(compiler, &inner, expr->left ? &each : statement->value);
        mw_check_unused_arguments(compiler, arguments, statement);
        return value;
    }
    bool is_piped = expr->left != NULL;
    if (statement->kind == (is_piped ? MW_DECLARE_PARAMETER : MW_DECLARE_CODES))
        mw_refuse_clash(compiler, definition, expr->at);
    if (statement->kind == MW_DECLARE_CODES)
        return mw_compile_look_up(compiler, scope, expr, statement->codes);
    if (expr->items)
        mw_build_fail(build, expr->items->expr->at, "%.*s takes no arguments", MW_SHOW(expr->name));
    if (statement->kind == MW_DECLARE_PARAMETER) {
        if (expr->left)
            mw_build_fail(build, expr->at, "%.*s is a parameter, and cannot follow a \"|\"",
                          MW_SHOW(expr->name));
        return mw_expr_constant(build, definition->parameter->value, expr->at);
    }
    mw_expr *phrase = mw_expr_new(build, MW_EXPR_PHRASE, expr->at);
    phrase->left = expr->left ? mw_compile_expr(compiler, scope, expr->left)
                              : mw_compile_current_field(compiler, scope, expr->at);
    phrase->punctuation = mw_compile_punctuation(compiler, statement);
    return phrase;
}

/* Whether the file that has this name keeps it to itself, so that no other's variable hides it. */
static bool is_own_name(mw_compiler *compiler, const mw_scope *scope, const mw_expr *expr)
{
    const mw_file *owner = expr->at.file->owner;
    for (const mw_binding *known = scope->names; known; known = known->outer)
        if (known->is_private && known->owner == owner && mw_text_equal(known->name, expr->name))
            return true;
    const mw_definition *definition =
        mw_definition_at(compiler, expr->name, MW_NAME_OF_VALUE, expr->at);
    if (definition && definition->statement->at.file->owner == owner)
        return definition->is_private ||
               (!owner && mw_standing_of(compiler, expr->name) == MW_LATER);
    const mw_signature *function = owner ? NULL : find_function(compiler, expr->name);
    return function && mw_standing_of(compiler, expr->name) == MW_LATER &&
           (function->takes == &mw_field_shape || mw_text_is(expr->name, "position"));
}

static const mw_binding *find_binding(mw_compiler *compiler, const mw_scope *scope,
                                      const mw_expr *expr)
{
    for (const mw_binding *known = scope->names; known; known = known->outer)
        if (mw_text_equal(known->name, expr->name) && is_visible(known, expr->at) &&
            (known->argument || known->owner == expr->at.file->owner ||
             !is_own_name(compiler, scope, expr)))
            return known;
    return NULL;
}

/* As with definitions, a table and the stock see each other's private variables as a last resort.
 */
static const mw_binding *find_private_binding(const mw_scope *scope, const mw_expr *expr)
{
    const mw_file *owner = expr->at.file->owner;
    if (expr->left || expr->items || (owner && owner->is_profile))
        return NULL;
    for (const mw_binding *known = scope->names; known; known = known->outer)
        if (known->is_private && !known->argument && !(known->owner && known->owner->is_profile) &&
            mw_text_equal(known->name, expr->name))
            return known;
    return NULL;
}

const mw_expr *mw_compile_name(mw_compiler *compiler, const mw_scope *scope, const mw_expr *expr)
{
    const mw_binding *known = expr->left ? NULL : find_binding(compiler, scope, expr);
    if (known) {
        if (expr->items)
            mw_build_fail(compiler->build, expr->at, "%.*s takes no arguments",
                          MW_SHOW(expr->name));
        if (known->argument)
            return compile_argument(compiler, scope, known->argument);
        mw_note_capture(compiler, expr->name, known->at, expr->at);
        known->value->variable->is_used = true;
        return known->value;
    }
    const mw_definition *definition =
        mw_definition_use(compiler, expr->name, MW_NAME_OF_VALUE, expr->at);
    /* A user's name hides a function from the user's files alone: a new function breaks nothing. */
    bool is_foreign =
        definition && expr->at.file->is_stock && !definition->statement->at.file->is_stock;
    /* A parameter cannot follow a "|", so it hides no function there. */
    bool is_misplaced =
        definition && expr->left && definition->statement->kind == MW_DECLARE_PARAMETER;
    const mw_signature *function =
        !definition || is_foreign || is_misplaced ? find_function(compiler, expr->name) : NULL;
    if (function && !expr->left && !expr->items && scope->loop &&
        mw_text_is(expr->name, "position")) {
        mw_expr *turn = mw_expr_new(compiler->build, MW_EXPR_TURN, expr->at);
        turn->variable = scope->loop->variable;
        return turn;
    }
    if (function)
        return compile_call(compiler, scope, expr, function);
    if (definition)
        return compile_defined(compiler, scope, expr, definition);
    if (!expr->left && mw_text_is(expr->name, "today"))
        return mw_expr_constant(
            compiler->build,
            mw_build_format(compiler->build, "%.*s", MW_SHOW(compiler->request->today)), expr->at);
    if (!(known = find_private_binding(scope, expr)))
        fail_unknown(compiler, scope, expr);
    known->value->variable->is_used = true;
    return known->value;
}
