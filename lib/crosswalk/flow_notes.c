/* Notes on a flow, and conditions in words. */
#include "crosswalk/flow.h"
#include "crosswalk/markdown.h"

bool mw_notes_have(const mw_note *notes, mw_text words)
{
    while (notes && !mw_text_equal(notes->words, words))
        notes = notes->earlier;
    return notes != NULL;
}

const mw_note *mw_note_add(mw_walk *walk, const mw_note *notes, mw_text words, mw_note_kind kind)
{
    if (walk->is_testing || !words.size || mw_notes_have(notes, words))
        return notes;
    mw_note *note = MW_NEW(walk->arena, mw_note, 1);
    if (!note)
        return notes;
    *note = (mw_note){words, kind, notes};
    return note;
}

/* Adds the notes to `merged`, but for the conditions that `other` lacks. */
static const mw_note *add_shared(mw_walk *walk, const mw_note *merged, const mw_note *notes,
                                 const mw_note *other, bool *has_own_condition)
{
    if (!notes)
        return merged;
    merged = add_shared(walk, merged, notes->earlier, other, has_own_condition);
    if (notes->kind != MW_NOTE_CONDITION || mw_notes_have(other, notes->words))
        return mw_note_add(walk, merged, notes->words, notes->kind);
    *has_own_condition = true;
    return merged;
}

const mw_note *mw_notes_merge(mw_walk *walk, const mw_note *a, const mw_note *b)
{
    if (a == b)
        return a;
    bool a_has_own = false, b_has_own = false;
    const mw_note *merged =
        add_shared(walk, add_shared(walk, NULL, a, b, &a_has_own), b, a, &b_has_own);
    return a_has_own && b_has_own
               ? mw_note_add(walk, merged, MW_TEXT(MW_IT_DEPENDS), MW_NOTE_CONDITION)
               : merged;
}

static mw_text alternatives(mw_walk *walk, mw_flows flows)
{
    mw_text words = MW_NO_TEXT;
    for (size_t i = 0; i < flows.count; i++) {
        const mw_flow *flow = &flows.items[i];
        mw_text name = flow->kind == MW_FLOW_LITERAL
                           ? mw_markdown_literal(flow->text, walk->arena)
                           : mw_markdown_code(mw_flow_name(flow, walk->arena), walk->arena);
        if (!name.size)
            return MW_NO_TEXT;
        words = mw_arena_format(walk->arena, "%s%s%s", words.data,
                                !i                    ? ""
                                : i + 1 < flows.count ? ", "
                                                      : " or ",
                                name.data);
    }
    return words;
}

static mw_text source_of(mw_walk *walk, const mw_expr *expr)
{
    return mw_markdown_source(mw_location_text(expr->at), walk->arena);
}

static bool is_plain_call(const mw_expr *call)
{
    static const char *const names[] = {"first", "distinct", "join", "trim",
                                        "ind1",  "ind2",     "data", "embedded"};
    for (size_t i = 0; i < MW_COUNT(names); i++)
        if (strcmp(call->function->name, names[i]) == 0)
            return true;
    return false;
}

static mw_text subject(mw_walk *walk, const mw_expr *expr)
{
    mw_text step = MW_NO_TEXT;
    if (expr->kind == MW_EXPR_VARIABLE && !mw_text_is(expr->name, "it"))
        return mw_markdown_code(expr->name, walk->arena);
    if (expr->kind == MW_EXPR_PHRASE)
        return subject(walk, expr->left);
    if (expr->kind == MW_EXPR_CALL && expr->function->gives && !is_plain_call(expr))
        return subject(walk, expr->left); /* a decoder, which the part's name implies */
    if (expr->kind == MW_EXPR_CALL && strcmp(expr->function->name, "like") == 0)
        return mw_arena_format(walk->arena, "%s like %s", subject(walk, expr->left).data,
                               subject(walk, expr->items->expr).data);
    if (expr->kind == MW_EXPR_PART)
        step = expr->name;
    else if (expr->kind == MW_EXPR_CODES)
        step = expr->codes->name;
    else if (expr->kind == MW_EXPR_CALL && !is_plain_call(expr))
        step = mw_text_of(expr->function->name);
    if (step.size)
        return mw_arena_format(walk->arena, "`%.*s` of %s", MW_SHOW(step),
                               subject(walk, expr->left).data);
    bool chooses =
        expr->kind == MW_EXPR_WHERE || expr->kind == MW_EXPR_IF || expr->kind == MW_EXPR_EACH;
    mw_text names = chooses ? MW_NO_TEXT : alternatives(walk, mw_flows_of(walk, expr));
    return names.size ? names : source_of(walk, expr);
}

static mw_text clause(mw_walk *walk, const mw_expr *expr, bool holds, const char *outer);

/* `and` or `or`. A side that is settled here goes unsaid. */
static mw_text junction(mw_walk *walk, const mw_expr *expr, bool holds, const char *outer)
{
    const char *word = (expr->kind == MW_EXPR_OR) == holds ? "or" : "and";
    if (mw_truth_of(walk, expr->left) != MW_SOMETIMES)
        return clause(walk, expr->right, holds, outer);
    if (mw_truth_of(walk, expr->right) != MW_SOMETIMES)
        return clause(walk, expr->left, holds, outer);
    bool is_bracketed = outer && strcmp(outer, word) != 0;
    return mw_arena_format(walk->arena, "%s%s %s %s%s", is_bracketed ? "(" : "",
                           clause(walk, expr->left, holds, word).data, word,
                           clause(walk, expr->right, holds, word).data, is_bracketed ? ")" : "");
}

static mw_text comparison(mw_walk *walk, mw_text what, bool holds, const char *verb, mw_text others)
{
    return mw_arena_format(walk->arena, "%s is %s%s%s", what.data, holds ? "" : "not ", verb,
                           others.data);
}

static mw_text clause(mw_walk *walk, const mw_expr *expr, bool holds, const char *outer)
{
    mw_arena *arena = walk->arena;
    if (expr->kind == MW_EXPR_NOT)
        return clause(walk, expr->left, !holds, outer);
    if (expr->kind == MW_EXPR_OR ||
        (expr->kind == MW_EXPR_IF && expr->otherwise->kind == MW_EXPR_CONSTANT &&
         !expr->otherwise->constant.count))
        return junction(walk, expr, holds, outer);
    if (expr->kind == MW_EXPR_EQUAL)
        return comparison(walk, subject(walk, expr->left), holds, "", subject(walk, expr->right));
    if (expr->kind == MW_EXPR_ATTRIBUTE)
        return comparison(walk, mw_markdown_code(mw_text_of(expr->function->name), arena), holds,
                          mw_code_count(expr->selector->whole) > 1 ? "one of " : "",
                          mw_markdown_code(mw_codes_name(expr->selector->whole, "", arena), arena));
    if (expr->kind == MW_EXPR_FIELDS && expr->function)
        return comparison(walk, MW_TEXT("the tag"), holds, "", mw_tags_name(expr->tags, arena));
    const char *function = expr->kind == MW_EXPR_CALL ? expr->function->name : "";
    mw_text words = mw_text_of(*function && expr->function->words ? expr->function->words : "");
    if (expr->items && mw_text_starts(words, MW_TEXT("if it is ")) &&
        mw_text_ends(words, MW_TEXT("%"))) {
        words = mw_text_after(mw_text_head(words, words.size - 1), strlen("if it is "));
        return comparison(walk, subject(walk, expr->left), holds, mw_arena_copy(arena, words).data,
                          subject(walk, expr->items->expr));
    }
    if (strcmp(function, "is-repeat") == 0)
        return comparison(walk, MW_TEXT("the field"), holds, "", MW_TEXT("a repeat"));
    mw_text name = expr->kind == MW_EXPR_VARIABLE ? expr->name : MW_NO_TEXT;
    if (mw_text_starts(name, MW_TEXT("is-")) || mw_text_starts(name, MW_TEXT("has-")))
        return mw_arena_format(arena, "%s`%.*s`", holds ? "" : "not ", MW_SHOW(name));
    return mw_arena_format(arena, "there is %s%s", holds ? "" : "no ", subject(walk, expr).data);
}

mw_text mw_condition_words(mw_walk *walk, const mw_expr *condition, bool holds)
{
    enum {
        LONGEST = 110 /* past this, the table's own shorthand reads better */
    };
    if (walk->is_testing)
        return MW_NO_TEXT;
    walk->is_testing = true;
    mw_text words = clause(walk, condition, holds, NULL);
    walk->is_testing = false;
    bool is_long = words.size > LONGEST && condition->kind != MW_EXPR_CALL &&
                   condition->kind != MW_EXPR_CODES && condition->kind != MW_EXPR_VARIABLE;
    return is_long ? mw_arena_format(walk->arena, "%s%s", holds ? "" : "unless ",
                                     source_of(walk, condition).data)
                   : words;
}
