/* Tells users where their names meet the stock tables', and of rules that can do nothing. */
#include "table/compile/compiler.h"
#include "table/syntax/naming.h"

mw_standing mw_standing_of(mw_compiler *compiler, mw_text name)
{
    mw_build *build = compiler->build;
    if (!compiler->released) {
        compiler->released = mw_parse_stock_aside(build, MW_TEXT("compatibility/released.map"));
        for (const mw_rule *list = compiler->released; list; list = list->next) {
            mw_code *names = list->codes->codes;
            list->codes->codes = NULL;
            mw_code_list_add(build, list->codes, names);
        }
    }
    mw_standing standing = MW_OFFERED; /* the first list; the helpers are the second */
    for (const mw_rule *list = compiler->released; list; list = list->next, standing = MW_HELPER)
        if (mw_code_find(list->codes, name)->is_same)
            return standing;
    return MW_LATER;
}

/* Once for each subject. */
static void warn(mw_compiler *compiler, mw_problem_code code, mw_location at, mw_text words)
{
    enum {
        MOST_WARNINGS = 100
    };
    mw_build *build = compiler->build;
    if (compiler->warned.count == MOST_WARNINGS)
        return;
    mw_text message = mw_build_format(build, "%.*s: %.*s",
                                      MW_SHOW(mw_location_name(at, build->arena)), MW_SHOW(words));
    mw_hash_entry *entry =
        mw_build_entry(build, &compiler->warned,
                       mw_build_format(build, "%s:%u", at.file->path, (unsigned)at.start));
    if (entry->item)
        return;
    mw_table_warning **end = &compiler->table->warnings;
    while (*end)
        end = &(*end)->next;
    entry->item = *end = MW_BUILD_NEW(build, mw_table_warning);
    **end = (mw_table_warning){code, message, NULL};
}

void mw_note_capture(mw_compiler *compiler, mw_text name, mw_location given, mw_location use)
{
    const mw_file *owner = given.file->owner;
    if (use.file->is_stock && owner && owner->is_profile &&
        mw_standing_of(compiler, name) == MW_HELPER)
        warn(compiler, MW_PROBLEM_CAPTURED_NAME, given,
             mw_build_format(compiler->build,
                             "\"%.*s\" takes the place of a helper of that name, which %.*s uses",
                             MW_SHOW(name),
                             MW_SHOW(mw_location_name(use, compiler->build->arena))));
}

void mw_refuse_clash(mw_compiler *compiler, const mw_definition *definition, mw_location use)
{
    const mw_rule *own = definition->statement;
    if (use.file->is_stock && !own->at.file->is_stock)
        mw_build_fail(compiler->build, own->at,
                      "\"%.*s\" takes the place of another kind of thing, which %.*s needs; rename "
                      "it, or put \"private\" before it",
                      MW_SHOW(own->name), MW_SHOW(mw_location_name(use, compiler->build->arena)));
}

void mw_note_named(mw_compiler *compiler, const mw_tag_set *tags, mw_location at)
{
    enum {
        MOST_NAMED = 99 /* a hundred or more are taken as they come */
    };
    int count = 0;
    for (size_t i = 0; i < MW_COUNT(tags->bits); i++)
        count += __builtin_popcountll(tags->bits[i]);
    if (count <= MOST_NAMED && !(at.file->owner && at.file->owner->is_profile))
        mw_tag_set_merge(&compiler->table->named, tags);
}

/* A tidy sees the source. One for fields that the target only writes was meant for the output. */
static void check_tidy(mw_compiler *compiler, const mw_rule *tidy)
{
    const mw_table *table = compiler->table, *outer = compiler->request->outer;
    for (size_t i = 0; i < MW_COUNT(tidy->tags->bits); i++) {
        uint64_t written = table->written.bits[i] | (outer ? outer->written.bits[i] : 0);
        if (tidy->tags->bits[i] & ~(written & ~table->named.bits[i]))
            return;
    }
    warn(compiler, MW_PROBLEM_NO_EFFECT, tidy->at,
         mw_build_format(compiler->build,
                         "a tidy changes the source, and from %s this field is only written; "
                         "change it with \"amend\" and \"replace\"",
                         table->from->name));
}

/* What follows a `|` is never a variable, so it can be looked for without a scope. */
static void check_calls(mw_compiler *compiler, const mw_expr *expr, unsigned depth)
{
    if (!expr || depth > MW_NESTING_LIMIT)
        return;
    if (expr->kind == MW_EXPR_NAME && expr->left && !mw_is_function(compiler, expr->name) &&
        !mw_definition_at(compiler, expr->name, MW_NAME_OF_VALUE, expr->at))
        warn(compiler, MW_PROBLEM_NO_EFFECT, expr->at,
             mw_build_format(compiler->build,
                             "nothing uses this define, and its \"%.*s\" is unknown",
                             MW_SHOW(expr->name)));
    const mw_expr *parts[] = {expr->left, expr->right, expr->otherwise};
    for (size_t i = 0; i < MW_COUNT(parts); i++)
        check_calls(compiler, parts[i], depth + 1);
    for (const mw_operand *item = expr->items; item; item = item->next)
        check_calls(compiler, item->expr, depth + 1);
}

/* A profile's unused define is a fault already, unless some other target uses it. */
static bool is_idle_define(const mw_definition *definition)
{
    const mw_file *owner = definition->statement->at.file->owner;
    return definition->statement->kind == MW_DECLARE_DEFINE && !definition->is_used && owner &&
           !owner->is_profile;
}

void mw_warn_of_idle_rules(mw_compiler *compiler)
{
    const mw_hash_entry *entry = NULL;
    while ((entry = mw_hash_next(&compiler->definitions, entry)))
        for (const mw_definition *known = entry->item; known; known = known->next)
            if (is_idle_define(known))
                check_calls(compiler, known->statement->value, 0);

    /* Of a target's tables, one judges: the first of its chain, if it has one. */
    const mw_table_request *request = compiler->request;
    bool judges = request->route
                      ? mw_is_main_chain(request->route, request->formats)
                      : !mw_has_first_table(compiler->table, request->formats) && !request->as_is;
    for (const mw_rule_list *link = compiler->site_tidies; link && judges; link = link->next)
        check_tidy(compiler, link->rule);
}
