/* The named things of a table: code lists, defines, parameters and named rules. */
#include <utf8proc.h>

#include "table/compile/compiler.h"

mw_overlay *mw_overlay_new(mw_compiler *compiler, mw_location at, mw_text complaint)
{
    mw_overlay *overlay = MW_BUILD_NEW(compiler->build, mw_overlay);
    *overlay = (mw_overlay){at, false, complaint.data, .next = compiler->table->overlays};
    return compiler->table->overlays = overlay;
}

static const mw_file *owner_of(const mw_definition *definition)
{
    return definition->statement->at.file->owner;
}

static bool is_of_kind(const mw_definition *definition, mw_name_kind kind)
{
    if (kind == MW_NAME_OF_PARAMETER)
        return definition->statement->kind == MW_DECLARE_PARAMETER;
    return (definition->statement->kind == MW_DECLARE_RULE) == (kind == MW_NAME_OF_RULE);
}

static mw_name_kind kind_of(const mw_rule *statement)
{
    return statement->kind == MW_DECLARE_RULE ? MW_NAME_OF_RULE : MW_NAME_OF_VALUE;
}

typedef enum visibility {
    HIDDEN,
    LAST_RESORT,
    STOCK,
    PUBLIC, /* of another user's file */
    OWN
} visibility;

/*
 * A user's table may be an edited copy of a stock file that includes the others, so between a table
 * and the stock a private name still serves where there is no other.
 */
static visibility visibility_to(const mw_file *owner, const mw_definition *definition)
{
    const mw_file *other = owner_of(definition);
    if (other == owner)
        return OWN;
    if (!definition->is_private)
        return other ? PUBLIC : STOCK;
    bool involves_profile = (owner && owner->is_profile) || (other && other->is_profile);
    return involves_profile ? HIDDEN : LAST_RESORT;
}

static mw_definition *most_visible(mw_definition *named, mw_name_kind kind, const mw_file *owner)
{
    mw_definition *best = NULL;
    for (; named; named = named->next)
        if (is_of_kind(named, kind) &&
            visibility_to(owner, named) > (best ? visibility_to(owner, best) : HIDDEN))
            best = named;
    return best;
}

const mw_definition *mw_definition_at(const mw_compiler *compiler, mw_text name, mw_name_kind kind,
                                      mw_location at)
{
    const mw_hash_entry *entry = mw_hash_find(&compiler->definitions, mw_text_key(name));
    return entry ? most_visible(entry->item, kind, at.file->owner) : NULL;
}

const mw_definition *mw_definition_use(mw_compiler *compiler, mw_text name, mw_name_kind kind,
                                       mw_location at)
{
    const mw_hash_entry *entry = mw_hash_find(&compiler->definitions, mw_text_key(name));
    mw_definition *definition = entry ? most_visible(entry->item, kind, at.file->owner) : NULL;
    if (!definition)
        return NULL;
    definition->is_used = true;
    if (definition->overlay)
        definition->overlay->is_used = true;
    if (!definition->statement->at.file->is_stock &&
        (kind == MW_NAME_OF_RULE || !mw_is_function(compiler, name)))
        mw_note_capture(compiler, name, definition->statement->at, at);
    return definition;
}

void mw_definitions_suggest(const mw_compiler *compiler, mw_suggestion *suggestion,
                            mw_name_kind kind, mw_location at)
{
    for (const mw_hash_entry *entry = NULL;
         (entry = mw_hash_next(&compiler->definitions, entry));) {
        const mw_definition *known = most_visible(entry->item, kind, at.file->owner);
        if (known && !known->overlay)
            mw_suggest(suggestion, known->statement->name);
    }
}

/* Notes that a statement is a fault unless some table has what it names. */
static mw_overlay *expect_name(mw_compiler *compiler, const mw_rule *statement,
                               const char *complaint)
{
    mw_overlay *overlay = mw_overlay_new(
        compiler, statement->at,
        mw_build_format(compiler->build, "%s \"%.*s\"", complaint, MW_SHOW(statement->name)));
    overlay->named_by = statement;
    return overlay;
}

/* Each takes a look at every name, and only the first fault is ever told. */
void mw_suggest_for_unused(mw_compiler *compiler)
{
    size_t left = 50;
    for (mw_overlay *overlay = compiler->table->overlays; overlay && left;
         overlay = overlay->next) {
        const mw_rule *statement = overlay->named_by;
        if (!statement || overlay->is_used)
            continue;
        mw_suggestion suggestion = {.typed = statement->name};
        mw_definitions_suggest(compiler, &suggestion, kind_of(statement), statement->at);
        overlay->complaint = mw_build_format(compiler->build, "%s%s", overlay->complaint,
                                             mw_suggestion_hint(&suggestion).text)
                                 .data;
        left--;
    }
}

/*
 * Whether only one of two definitions of a name can stand. tables/compatibility/released.map says
 * when a stock one gives way; and no code list can do the work of a parameter or a punctuation.
 */
static bool are_rivals(mw_compiler *compiler, const mw_definition *a, const mw_definition *b)
{
    if (!is_of_kind(a, kind_of(b->statement)))
        return false;
    if (owner_of(a) == owner_of(b))
        return true;
    if (a->is_private || b->is_private || (owner_of(a) && owner_of(b)))
        return !a->is_private && !b->is_private;
    mw_rule_kind stock = (owner_of(a) ? b : a)->statement->kind,
                 users = (owner_of(a) ? a : b)->statement->kind;
    if (mw_standing_of(compiler, a->statement->name) == MW_LATER)
        return stock == users && stock != MW_DECLARE_PARAMETER;
    return users != MW_DECLARE_CODES ||
           (stock != MW_DECLARE_PARAMETER && stock != MW_DECLARE_PUNCTUATION);
}

void mw_define(mw_compiler *compiler, const mw_rule *statement, int rank, bool in_profile)
{
    mw_build *build = compiler->build;
    if (statement->kind == MW_DECLARE_CODES) {
        mw_code *codes = statement->codes->codes;
        statement->codes->codes = NULL;
        mw_code_list_add(build, statement->codes, codes);
    }
    bool is_parameter = statement->kind == MW_DECLARE_PARAMETER, replaces = false;
    mw_definition *definition = MW_BUILD_NEW(build, mw_definition);
    *definition = (mw_definition){statement, rank, .is_private = statement->is_private};
    mw_hash_entry *entry = mw_build_entry(build, &compiler->definitions, statement->name);
    for (const mw_definition *earlier = entry->item; earlier; earlier = earlier->next) {
        if (!are_rivals(compiler, earlier, definition))
            continue;
        if (earlier->rank < rank)
            return;
        if (earlier->rank == rank &&
            (!in_profile || earlier->statement->at.file == statement->at.file))
            mw_build_fail(build, statement->at, "\"%.*s\" is already defined, at %s:%zu",
                          MW_SHOW(statement->name), earlier->statement->at.file->path,
                          mw_location_line(earlier->statement->at));
        replaces = true;
    }
    if (in_profile) {
        definition->overlay =
            expect_name(compiler, statement, "no table and no rule uses the name");
        definition->overlay->is_used = replaces || is_parameter;
    }
    definition->next = entry->item;
    entry->item = definition;
    for (mw_definition **link = &definition->next; *link;) {
        if (!are_rivals(compiler, *link, definition)) {
            link = &(*link)->next;
            continue;
        }
        if ((*link)->overlay)
            (*link)->overlay->is_used = true;
        *link = (*link)->next;
    }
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

static mw_text value_in_force(mw_compiler *compiler, const mw_definition *definition,
                              const mw_rule *changes, bool takes_settings)
{
    mw_build *build = compiler->build;
    const mw_rule *declaration = definition->statement;
    mw_list preset = declaration->value->constant;
    mw_text value = preset.count ? preset.items[0].text : MW_NO_TEXT;
    const char *wrong;
    for (const mw_rule *set = changes; set; set = set->next) {
        if (set->kind != MW_DECLARE_SET ||
            mw_definition_at(compiler, set->name, MW_NAME_OF_PARAMETER, set->at) != definition)
            continue;
        if ((wrong = objection(build, declaration, value = set->text)))
            mw_build_fail(build, set->at, "%s", wrong);
    }
    for (size_t i = 0; takes_settings && i < compiler->request->setting_count; i++) {
        const mw_setting *setting = &compiler->request->settings[i];
        if (!mw_text_equal(setting->name, declaration->name))
            continue;
        if ((wrong = objection(build, declaration, setting->value)))
            mw_build_stop(build, mw_fail(build->error, MW_BAD_OPTION, "%s", wrong));
        value = mw_build_format(build, "%.*s", MW_SHOW(setting->value));
    }
    return value;
}

/* Where a user's parameter has the name of a later stock one, settings are for the user's. */
static void resolve_parameter(mw_compiler *compiler, mw_definition *definition,
                              mw_definition *namesakes, const mw_rule *changes)
{
    static const mw_file outsider;
    bool is_listed = most_visible(namesakes, MW_NAME_OF_PARAMETER, &outsider) == definition;
    mw_parameter *parameter = MW_BUILD_NEW(compiler->build, mw_parameter);
    parameter->declaration = definition->statement;
    parameter->value = value_in_force(compiler, definition, changes, is_listed);
    definition->parameter = parameter;
    if (!is_listed)
        return;
    mw_parameter **place = &compiler->table->parameters;
    while (*place && mw_text_compare((*place)->declaration->name, definition->statement->name) < 0)
        place = &(*place)->next;
    parameter->next = *place;
    *place = parameter;
}

static void apply_change(mw_compiler *compiler, const mw_rule *change)
{
    bool is_set = change->kind == MW_DECLARE_SET;
    const mw_definition *named = mw_definition_at(
        compiler, change->name, is_set ? MW_NAME_OF_PARAMETER : MW_NAME_OF_VALUE, change->at);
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

void mw_definitions_resolve(mw_compiler *compiler, const mw_rule *changes)
{
    for (const mw_hash_entry *entry = NULL; (entry = mw_hash_next(&compiler->definitions, entry));)
        for (mw_definition *known = entry->item; known; known = known->next)
            if (is_of_kind(known, MW_NAME_OF_PARAMETER))
                resolve_parameter(compiler, known, entry->item, changes);
    for (const mw_rule *change = changes; change; change = change->next)
        apply_change(compiler, change);
}
