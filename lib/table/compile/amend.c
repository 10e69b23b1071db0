/* Lays a user's `amend` and `replace` rules into the blocks that they change. */
#include "table/compile/compiler.h"

bool mw_is_amended(const mw_compiler *compiler, unsigned tag)
{
    for (const mw_amendment *a = compiler->amendments; a; a = a->next)
        if (a->tag[0] && mw_tag_number(a->tag) == tag)
            return true;
    return false;
}

mw_block *mw_block_new(mw_compiler *compiler, const char *tag)
{
    mw_block *block = MW_BUILD_NEW(compiler->build, mw_block);
    mw_amendment **end = &block->amendments;
    for (const mw_amendment *a = compiler->amendments; a; a = a->next) {
        if (strcmp(a->tag, tag) != 0)
            continue;
        *end = MW_BUILD_NEW(compiler->build, mw_amendment);
        **end = (mw_amendment){
            .tag = a->tag, .rule = a->rule, .overlay = a->overlay, .is_in_target = a->is_in_target};
        end = &(*end)->next;
    }
    return block;
}

static bool takes_place_of(mw_compiler *compiler, const mw_rule *replacement, const mw_rule *rule)
{
    const mw_write_place *new = &replacement->to, *old = &rule->to;
    if (!replacement->replaces || replacement->kind != MW_RULE_ASSIGN || new->kind != old->kind ||
        new->code != old->code || strcmp(new->tag, old->tag) != 0 ||
        !mw_text_equal(replacement->name, rule->name))
        return false;
    size_t new_end = new->span.start + new->span.width, old_end = old->span.start + old->span.width;
    if (!new->span.width || (new->span.start <= old->span.start &&old_end <= new_end))
        return old->span.width || !new->span.width;
    if (new->span.start < old_end && old->span.start < new_end)
        mw_build_fail(compiler->build, replacement->at,
                      "the rule at %s:%zu writes /%02zu-%02zu, so replace all of those positions",
                      rule->at.file->path, mw_location_line(rule->at), old->span.start,
                      old_end - 1);
    return false;
}

bool mw_is_displaced(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule)
{
    const mw_block *block = rule->to.kind <= MW_TO_DATA ? scope->write : scope->record;
    bool is_displaced = false;
    for (mw_amendment *a = block->amendments; a && !scope->is_amending; a = a->next)
        if (takes_place_of(compiler, a->rule, rule)) {
            a->is_hit |= !scope->is_dead;
            is_displaced = true;
        }
    return is_displaced;
}

void mw_displace_subfields(const mw_scope *scope, char code, mw_selector *selector)
{
    for (const mw_amendment *a = scope->write->amendments; a && !scope->is_amending; a = a->next) {
        const mw_rule *rule = a->rule;
        mw_code_set lost = {{0}};
        if (!rule->replaces)
            continue;
        if (rule->kind == MW_RULE_MOVE)
            lost = rule->selector->whole;
        else if (rule->to.kind == MW_TO_SUBFIELD && !code)
            mw_code_set_add(&lost, rule->to.code);
        else if (rule->to.kind == MW_TO_SUBFIELD && rule->to.code == code)
            lost = MW_ALL_CODES;
        mw_code_set_remove(&selector->whole, lost);
        mw_code_set_remove(&selector->partial, lost);
    }
}

/* A profile serves every target, so its additions to the record go only where they can. */
static bool suits_output(const mw_table *table, const mw_rule *rule)
{
    while ((rule->kind == MW_RULE_WHEN || rule->kind == MW_RULE_FOR_EACH) && rule->body)
        rule = rule->body;
    bool is_csv = mw_text_is(table->to, "csv"), is_text = mw_text_is(table->to, "text");
    if (rule->kind == MW_RULE_ASSIGN && rule->to.kind >= MW_TO_COLUMN)
        return rule->to.kind == MW_TO_COLUMN ? is_csv : is_text;
    bool writes_fields =
        rule->kind == MW_RULE_ASSIGN || rule->kind == MW_RULE_WRITE || rule->kind == MW_RULE_FIELD;
    return !writes_fields || (!is_csv && !is_text);
}

static bool is_due(const mw_compiler *compiler, const mw_amendment *a, mw_moment moment)
{
    if (moment == MW_BLOCK_START)
        return a->rule->kind == MW_RULE_DROP;
    if (a->is_hit || moment == MW_AFTER_RULE)
        return a->is_hit;
    return a->tag[0] || compiler->table->mends ||
           (!a->rule->replaces && suits_output(compiler->table, a->rule));
}

/*
 * A stock table that takes a format `by` another only copies it, whatever the tag. If that counted
 * as writing the field, no slip in an amendment's tag would ever be a fault.
 */
static bool only_copies(const mw_table_request *request)
{
    const mw_rule *route = request->route;
    return route && route->kind == MW_DECLARE_BY && route->at.file->is_stock;
}

static void note_use(mw_compiler *compiler, const mw_amendment *a)
{
    if (!a->tag[0] || !only_copies(compiler->request))
        a->overlay->is_used = true;
    else
        a->overlay->complaint =
            mw_build_format(compiler->build,
                            "no rule writes a field %s; add one with \"field\", or with \"replace "
                            "field\" if it is only copied from UNIMARC",
                            a->tag)
                .data;
}

void mw_place_amendments(mw_compiler *compiler, mw_scope *scope, mw_moment moment, mw_sequence *out)
{
    if (!scope->owner || scope->is_amending)
        return;
    scope->is_amending = true;
    for (mw_amendment *a = scope->owner->amendments; a; a = a->next)
        if (!a->is_placed && is_due(compiler, a, moment)) {
            a->is_placed = true;
            note_use(compiler, a);
            compiler->amending = a->is_in_target ? a->rule : NULL;
            mw_compile_rule(compiler, scope, a->rule, out);
            compiler->amending = NULL;
        }
    scope->is_amending = false;
}
