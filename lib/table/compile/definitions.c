/* The named things of a table: code lists, defines, parameters and named rules. */
#include <utf8proc.h>

#include "table/compile/compiler.h"

mw_overlay *mw_overlay_new(mw_compiler *compiler, mw_location at, mw_text complaint)
{
    mw_overlay *overlay = MW_BUILD_NEW(compiler->build, mw_overlay);
    *overlay = (mw_overlay){at, false, complaint.data, compiler->table->overlays};
    return compiler->table->overlays = overlay;
}

static bool is_named_rule(const mw_definition *definition)
{
    return definition->statement->kind == MW_DECLARE_RULE;
}

static mw_definition **slot_for(mw_compiler *compiler, mw_text name, bool is_rule)
{
    uint64_t bucket = mw_text_hash(MW_HASH_START, name) % MW_DEFINITION_BUCKETS;
    mw_definition **slot = &compiler->definitions[bucket];
    while (*slot &&
           (is_named_rule(*slot) != is_rule || !mw_text_equal((*slot)->statement->name, name)))
        slot = &(*slot)->next;
    return slot;
}

void mw_definitions_suggest(const mw_compiler *compiler, mw_suggestion *suggestion, bool is_rule)
{
    for (size_t i = 0; i < MW_DEFINITION_BUCKETS; i++)
        for (const mw_definition *known = compiler->definitions[i]; known; known = known->next)
            if (is_named_rule(known) == is_rule && !known->overlay)
                mw_suggest(suggestion, known->statement->name);
}

/* Notes that a statement is a fault unless some table has what it names. */
static mw_overlay *expect_name(mw_compiler *compiler, const mw_rule *statement,
                               const char *complaint)
{
    mw_suggestion suggestion = {.typed = statement->name};
    mw_definitions_suggest(compiler, &suggestion, statement->kind == MW_DECLARE_RULE);
    return mw_overlay_new(compiler, statement->at,
                          mw_build_format(compiler->build, "%s \"%.*s\"%s", complaint,
                                          MW_SHOW(statement->name),
                                          mw_suggestion_hint(&suggestion).text));
}

void mw_define(mw_compiler *compiler, const mw_rule *statement, int rank, bool in_profile)
{
    mw_build *build = compiler->build;
    if (statement->kind == MW_DECLARE_CODES) {
        mw_code *codes = statement->codes->codes;
        statement->codes->codes = NULL;
        mw_code_list_add(build, statement->codes, codes);
    }
    mw_definition **slot = slot_for(compiler, statement->name, statement->kind == MW_DECLARE_RULE);
    mw_definition *earlier = *slot;
    if (earlier && earlier->rank == rank &&
        (!in_profile || earlier->statement->at.file == statement->at.file))
        mw_build_fail(build, statement->at, "\"%.*s\" is already defined, at %s:%zu",
                      MW_SHOW(statement->name), earlier->statement->at.file->path,
                      mw_location_line(earlier->statement->at));
    if (earlier && earlier->rank < rank)
        return;
    mw_definition *definition = MW_BUILD_NEW(build, mw_definition);
    *definition = (mw_definition){.statement = statement, .rank = rank};
    if (in_profile) {
        definition->overlay =
            expect_name(compiler, statement, "no table and no rule uses the name");
        definition->overlay->is_used = earlier || statement->kind == MW_DECLARE_PARAMETER;
    }
    if (earlier && earlier->overlay)
        earlier->overlay->is_used = true;
    definition->next = earlier ? earlier->next : NULL;
    *slot = definition;
}

const mw_definition *mw_definition_use(mw_compiler *compiler, mw_text name, bool is_rule)
{
    const mw_definition *definition = *slot_for(compiler, name, is_rule);
    if (definition && definition->overlay)
        definition->overlay->is_used = true;
    return definition;
}

static bool is_plain_text(mw_text text)
{
    for (size_t at = 0; at < text.size;) {
        utf8proc_int32_t point;
        utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)text.data + at,
                                                 (utf8proc_ssize_t)(text.size - at), &point);
        if (size < 0 || point < ' ')
            return false;
        at += (size_t)size;
    }
    return true;
}

/* Says what is wrong with a value for a parameter, or gives NULL. */
static const char *objection(mw_build *build, const mw_rule *declaration, mw_text value)
{
    if (!is_plain_text(value))
        return mw_build_format(build, "%.*s must be one line of text in UTF-8",
                               MW_SHOW(declaration->name))
            .data;
    mw_text choices = MW_NO_TEXT;
    for (const mw_word *word = declaration->words; word; word = word->next) {
        if (mw_text_equal(word->text, value))
            return NULL;
        const char *joint = !choices.size ? "" : word->next ? ", " : " or ";
        choices =
            mw_build_format(build, "%.*s%s%.*s", MW_SHOW(choices), joint, MW_SHOW(word->text));
    }
    if (!declaration->words)
        return NULL;
    return mw_build_format(build, "%.*s cannot be \"%.*s\": it is %.*s", MW_SHOW(declaration->name),
                           MW_SHOW(value), MW_SHOW(choices))
        .data;
}

static mw_text value_in_force(mw_compiler *compiler, const mw_rule *declaration,
                              const mw_rule *changes)
{
    mw_build *build = compiler->build;
    mw_list preset = declaration->value->constant;
    mw_text value = preset.count ? preset.items[0].text : MW_NO_TEXT;
    const char *wrong;
    for (const mw_rule *set = changes; set; set = set->next) {
        if (set->kind != MW_DECLARE_SET || !mw_text_equal(set->name, declaration->name))
            continue;
        if ((wrong = objection(build, declaration, value = set->text)))
            mw_build_fail(build, set->at, "%s", wrong);
    }
    for (size_t i = 0; i < compiler->request->setting_count; i++) {
        const mw_setting *setting = &compiler->request->settings[i];
        if (!mw_text_equal(setting->name, declaration->name))
            continue;
        if ((wrong = objection(build, declaration, setting->value)))
            mw_build_stop(build, mw_fail(build->error, MW_BAD_OPTION, "%s", wrong));
        value = mw_build_format(build, "%.*s", MW_SHOW(setting->value));
    }
    return value;
}

static void settle_parameter(mw_compiler *compiler, mw_definition *definition,
                             const mw_rule *changes)
{
    mw_parameter **place = &compiler->table->parameters;
    while (*place && mw_text_compare((*place)->declaration->name, definition->statement->name) < 0)
        place = &(*place)->next;
    mw_parameter *parameter = MW_BUILD_NEW(compiler->build, mw_parameter);
    *parameter = (mw_parameter){definition->statement,
                                value_in_force(compiler, definition->statement, changes), *place};
    definition->parameter = *place = parameter;
}

static void apply_change(mw_compiler *compiler, const mw_rule *change)
{
    bool is_set = change->kind == MW_DECLARE_SET;
    const mw_definition *named = *slot_for(compiler, change->name, false);
    bool fits =
        named && named->statement->kind == (is_set ? MW_DECLARE_PARAMETER : MW_DECLARE_CODES);
    expect_name(compiler, change, is_set ? "there is no parameter" : "there is no code list")
        ->is_used = fits;
    if (!fits || is_set)
        return;
    mw_code_list *list = named->statement->codes;
    mw_code_list_add(compiler->build, list, change->codes->codes);
    if (change->codes->otherwise)
        list->otherwise = change->codes->otherwise;
}

void mw_definitions_settle(mw_compiler *compiler, const mw_rule *changes)
{
    for (size_t i = 0; i < MW_DEFINITION_BUCKETS; i++)
        for (mw_definition *known = compiler->definitions[i]; known; known = known->next)
            if (known->statement->kind == MW_DECLARE_PARAMETER)
                settle_parameter(compiler, known, changes);
    for (const mw_rule *change = changes; change; change = change->next)
        apply_change(compiler, change);
}
