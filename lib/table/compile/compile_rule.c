/* Compiles the rules that steer: names, branches, loops, field rules and records. */
#include "table/compile/compiler.h"

void mw_sequence_add(mw_sequence *sequence, mw_rule *statement)
{
    *(sequence->last ? &sequence->last->next : &sequence->first) = statement;
    sequence->last = statement;
}

mw_rule *mw_emit(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                 mw_sequence *out)
{
    mw_rule *compiled = MW_BUILD_NEW(compiler->build, mw_rule);
    *compiled = *rule;
    compiled->next = compiled->body = compiled->otherwise = NULL;
    compiled->is_kept = scope->is_kept;
    if (out)
        mw_sequence_add(out, compiled);
    return compiled;
}

/* A scope for rules that run only sometimes, or several times. */
static mw_scope nested(const mw_scope *scope)
{
    mw_scope inner = *scope;
    inner.is_top = false;
    inner.owner = NULL;
    return inner;
}

static mw_rule *compile_block(mw_compiler *compiler, mw_scope scope, const mw_rule *rules)
{
    mw_sequence body = {0};
    mw_compile_rules(compiler, &scope, rules, &body);
    return body.first;
}

static void compile_when(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                         mw_sequence *out)
{
    const mw_expr *test = mw_compile_condition(compiler, scope, rule->value);
    bool is_constant = test->kind == MW_EXPR_CONSTANT;
    mw_rule *when = mw_emit(compiler, scope, rule, is_constant ? NULL : out);
    when->value = test;
    if (!rule->otherwise)
        when->guard = test->guard;
    for (int is_else = 0; is_else < 2; is_else++) {
        const mw_rule *rules = is_else ? rule->otherwise : rule->body;
        mw_branch *branch = MW_BUILD_NEW(compiler->build, mw_branch);
        *branch = (mw_branch){when, is_else, scope->branch};
        bool always_runs = is_constant && (test->constant.count == 0) == is_else;
        mw_scope inner = always_runs ? *scope : nested(scope);
        inner.branch = branch;
        inner.is_dead |= is_constant && !always_runs;
        if (always_runs)
            mw_compile_rules(compiler, &inner, rules, out);
        else
            *(is_else ? &when->otherwise : &when->body) = compile_block(compiler, inner, rules);
    }
}

static void compile_for_each(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                             mw_sequence *out)
{
    mw_rule *loop = mw_emit(compiler, scope, rule, out);
    mw_scope inner = nested(scope);
    loop->value = mw_compile_expr(compiler, scope, rule->value);
    loop->guard = loop->value->guard;
    loop->variable = mw_bind_each(compiler, &inner, rule, loop->value);
    loop->body = compile_block(compiler, inner, rule->body);
}

static void compile_tabulate(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule)
{
    if (!scope->is_top && !scope->is_dead)
        mw_build_fail(compiler->build, rule->at, "\"tabulate\" belongs at the top level");
    mw_rule *loop = mw_emit(compiler, scope, rule, NULL);
    mw_scope inner = nested(scope);
    loop->value = mw_compile_expr(compiler, scope, rule->value);
    loop->variable = mw_bind_each(compiler, &inner, rule, loop->value);
    inner.loop = NULL;
    for (size_t i = 0; i < MW_COUNT(rule->axes); i++)
        loop->axes[i] = mw_compile_expr(compiler, &inner, rule->axes[i]);
    if (scope->is_dead)
        return;
    mw_rule_list *link = MW_BUILD_NEW(compiler->build, mw_rule_list);
    *link = (mw_rule_list){loop, compiler->table->tabulations};
    compiler->table->tabulations = link;
}

static void add_to_plans(mw_compiler *compiler, const mw_rule *rule)
{
    for (unsigned tag = 0; tag < MW_TAG_COUNT; tag++) {
        if (!rule->tags->bits[tag / 64])
            tag += 63;
        if (tag >= MW_TAG_COUNT || !mw_tag_set_has(rule->tags, tag))
            continue;
        mw_rule_list **end = &compiler->table->plans[tag].rules;
        while (*end && !(rule->replaces && (*end)->rule->at.file != rule->at.file))
            end = &(*end)->next;
        *end = MW_BUILD_NEW(compiler->build, mw_rule_list);
        (*end)->rule = rule;
    }
}

static void compile_field_for(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                              const mw_tag_set *tags, mw_sequence *out)
{
    mw_rule *field = mw_emit(compiler, scope, rule, scope->is_top ? NULL : out);
    field->tags = tags;
    field->value = mw_compile_tag_source(compiler, scope, tags, rule->at);
    mw_scope inner = nested(scope);
    mw_expr fields = {.shape = &mw_field_shape, .tags = tags, .at = rule->at};
    field->variable = mw_bind_each(compiler, &inner, NULL, &fields);
    if (rule->condition)
        field->condition = mw_compile_condition(compiler, &inner, rule->condition);
    field->guard = mw_guard_of_loop(field->value, field->variable, field->condition);
    field->body = compile_block(compiler, inner, rule->body);
    if (scope->is_top)
        add_to_plans(compiler, field);
}

static void compile_field(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                          mw_sequence *out)
{
    if (rule->replaces && !scope->is_top && !scope->is_dead)
        mw_build_fail(compiler->build, rule->at, "\"replace field\" belongs at the top level");
    /* An amended tag gets a copy of the rule to itself, since `same` may write that tag. */
    mw_tag_set *others = MW_BUILD_NEW(compiler->build, mw_tag_set);
    *others = *rule->tags;
    for (unsigned tag = 0; compiler->amendments && tag < MW_OTHER_TAG; tag++) {
        if (!mw_tag_set_has(rule->tags, tag) || !mw_is_amended(compiler, tag))
            continue;
        mw_tag_set *alone = MW_BUILD_NEW(compiler->build, mw_tag_set);
        mw_tag_set_add(alone, tag);
        others->bits[tag / 64] ^= alone->bits[tag / 64];
        compile_field_for(compiler, scope, rule, alone, out);
    }
    bool is_only_for_amending = compiler->request->as_is && rule->at.file->is_stock && rule->body &&
                                rule->body->kind == MW_RULE_WRITE && !rule->body->body;
    if (!is_only_for_amending && memcmp(others, &(mw_tag_set){{0}}, sizeof *others) != 0)
        compile_field_for(compiler, scope, rule, others, out);
}

static void compile_record(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                           mw_sequence *out)
{
    if (scope->in_record || scope->write)
        mw_build_fail(compiler->build, rule->at, "a record cannot be written inside another");
    if (compiler->table->mends)
        mw_build_fail(compiler->build, rule->at, "without --to, each record stays one record");
    compiler->table->has_record_rules = true;
    mw_rule *record = mw_emit(compiler, scope, rule, out);
    mw_scope inner = nested(scope);
    inner.in_record = true;
    inner.owner = inner.record = mw_block_new(compiler, "");
    record->layouts.start = compiler->table->layout_count;
    mw_sequence body = {0};
    mw_place_amendments(compiler, &inner, MW_BLOCK_START, &body);
    mw_compile_rules(compiler, &inner, rule->body, &body);
    mw_place_amendments(compiler, &inner, MW_BLOCK_END, &body);
    record->body = body.first;
    record->layouts.width = compiler->table->layout_count - record->layouts.start;
}

static void compile_use(mw_compiler *compiler, mw_scope *scope, const mw_rule *rule,
                        mw_sequence *out)
{
    const mw_definition *named = mw_definition_use(compiler, rule->name, MW_NAME_OF_RULE, rule->at);
    if (!named) {
        mw_suggestion suggestion = {.typed = rule->name};
        mw_definitions_suggest(compiler, &suggestion, MW_NAME_OF_RULE, rule->at);
        mw_build_fail(compiler->build, rule->at, "there is no rule \"%.*s\"%s", MW_SHOW(rule->name),
                      mw_suggestion_hint(&suggestion).text);
    }
    const mw_binding *arguments = mw_bind_arguments(compiler, scope, named->statement, rule->value);
    const mw_shift *outer = scope->shift;
    if (rule->moved) {
        mw_shift *shift = MW_BUILD_NEW(compiler->build, mw_shift);
        *shift = (mw_shift){rule, outer};
        scope->shift = shift;
    }
    mw_compile_rules(compiler, scope, named->statement->body, out);
    scope->shift = outer;
    mw_check_unused_arguments(compiler, arguments, named->statement);
}

static void compile_tidy(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                         mw_sequence *out)
{
    mw_rule *tidy = mw_emit(compiler, scope, rule, out);
    mw_check_elements(compiler, rule->tags, rule->selector, rule->at);
    mw_scope inner = nested(scope);
    mw_expr values = {.at = rule->at};
    tidy->variable = mw_bind_each(compiler, &inner, NULL, &values);
    tidy->value = mw_compile_expr(compiler, &inner, rule->value);
    mw_find_spared_text(tidy);
    tidy->guard = (mw_guard){mw_presence_of_tags(rule->tags), MW_RECORD_SLOT};
}

static void compile_let(mw_compiler *compiler, mw_scope *scope, const mw_rule *rule,
                        mw_sequence *out)
{
    mw_rule *let = mw_emit(compiler, scope, rule, out);
    let->value = mw_compile_expr(compiler, scope, rule->value);
    let->condition = mw_hidden_variable(scope, rule);
    let->variable = mw_bind(compiler, scope, rule, let->value);
}

/* DROP, KEEP and RAISE. A warning takes nothing away from `rest`. */
static void compile_verdict(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                            mw_sequence *out)
{
    mw_rule *verdict = mw_emit(compiler, scope, rule, out);
    mw_block *block = scope->write;
    mw_code_set named = block ? block->named : (mw_code_set){{0}};
    verdict->value = rule->kind == MW_RULE_RAISE
                         ? mw_compile_condition(compiler, scope, rule->value)
                         : mw_compile_expr(compiler, scope, rule->value);
    verdict->guard = verdict->value->guard;
    if (block && rule->kind == MW_RULE_DROP && !scope->owner &&
        rule->value->kind == MW_EXPR_SUBFIELDS && !rule->value->left &&
        !rule->value->selector->choices) {
        block->named = named; /* in a branch that may not run, `rest` must still take them */
        if (block->has_moves && !scope->is_dead)
            mw_code_set_merge(&block->maybe_dropped, rule->value->selector->whole);
    }
}

static void compile_finally(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule)
{
    if (!scope->is_top && !scope->is_dead)
        mw_build_fail(compiler->build, rule->at, "\"finally\" belongs at the top level");
    mw_scope inner = nested(scope);
    mw_sequence unused = {0};
    mw_compile_rules(compiler, &inner, rule->body, scope->is_dead ? &unused : &compiler->finally);
}

static void compile_by_kind(mw_compiler *compiler, mw_scope *scope, const mw_rule *rule,
                            mw_sequence *out)
{
    switch (rule->kind) {
    case MW_RULE_LET:
        compile_let(compiler, scope, rule, out);
        break;
    case MW_RULE_WHEN:
        compile_when(compiler, scope, rule, out);
        break;
    case MW_RULE_FOR_EACH:
        compile_for_each(compiler, scope, rule, out);
        break;
    case MW_RULE_TABULATE:
        compile_tabulate(compiler, scope, rule);
        break;
    case MW_RULE_FIELD:
        compile_field(compiler, scope, rule, out);
        break;
    case MW_RULE_RECORD:
        compile_record(compiler, scope, rule, out);
        break;
    case MW_RULE_USE:
        compile_use(compiler, scope, rule, out);
        break;
    case MW_RULE_FINALLY:
        compile_finally(compiler, scope, rule);
        break;
    case MW_RULE_TIDY:
        compile_tidy(compiler, scope, rule, out);
        break;
    case MW_RULE_WRITE:
        mw_compile_write(compiler, scope, rule, out);
        break;
    case MW_RULE_ASSIGN:
        mw_compile_assignment(compiler, scope, rule, out);
        break;
    case MW_RULE_MOVE:
        mw_compile_move(compiler, scope, rule, out);
        break;
    case MW_RULE_EMBED:
        mw_compile_embed(compiler, scope, rule, out);
        break;
    case MW_RULE_TALLY:
        mw_compile_tally(compiler, scope, rule, out);
        break;
    case MW_RULE_GUARD:
        compiler->table->guard_formulas |= !scope->is_dead;
        break;
    case MW_RULE_PUNCTUATE:
        mw_compile_punctuate(compiler, scope, rule, out);
        break;
    case MW_RULE_UNMARK:
    case MW_RULE_SKIP:
        mw_emit(compiler, scope, rule, out);
        break;
    default:
        compile_verdict(compiler, scope, rule, out);
    }
}

void mw_compile_rule(mw_compiler *compiler, mw_scope *scope, const mw_rule *rule, mw_sequence *out)
{
    mw_build_enter(compiler->build, rule->at);
    bool was_kept = scope->is_kept;
    scope->is_kept |= rule->is_kept;
    mw_rule *before = out->last;
    compile_by_kind(compiler, scope, rule, out);
    for (mw_rule *made = before ? before->next : out->first; made; made = made->next)
        made->only_on_source |= rule->only_on_source;
    scope->is_kept = was_kept;
    mw_build_leave(compiler->build);
}

void mw_compile_rules(mw_compiler *compiler, mw_scope *scope, const mw_rule *rules,
                      mw_sequence *out)
{
    for (const mw_rule *rule = rules; rule; rule = rule->next) {
        mw_compile_rule(compiler, scope, rule, out);
        mw_place_amendments(compiler, scope, MW_AFTER_RULE, out);
    }
}
