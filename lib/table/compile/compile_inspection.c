/* Compiles `tally` and `known`. */
#include "table/compile/compiler.h"

void mw_compile_tally(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                      mw_sequence *out)
{
    if (!compiler->table->writes_nothing && !compiler->request->lookup)
        mw_build_fail(compiler->build, rule->at, "only the tables of check and survey can tally");
    mw_rule *tally = mw_emit(compiler, scope, rule, out);
    tally->value = mw_compile_expr(compiler, scope, rule->value);
    tally->guard = tally->value->guard;
    tally->is_of_sets = mw_text_equal(rule->name, compiler->table->complete);
    if (!rule->words)
        return;
    const mw_definition *list =
        mw_definition_use(compiler, rule->words->text, MW_NAME_OF_VALUE, rule->at);
    if (!list || list->statement->kind != MW_DECLARE_CODES)
        mw_build_fail(compiler->build, rule->words->at, "there is no code list \"%.*s\"",
                      MW_SHOW(rule->words->text));
    tally->codes = list->statement->codes;
}

void mw_declare_known(mw_table *table, const mw_rule *declaration)
{
    for (unsigned tag = 0; tag < MW_TAG_COUNT; tag++)
        if (mw_tag_set_has(declaration->tags, tag))
            table->plans[tag].known = declaration->known;
}
