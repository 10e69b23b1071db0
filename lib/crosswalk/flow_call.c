/* What the built-in functions do to a flow, in a cataloguer's words. */
#include "crosswalk/flow.h"
#include "crosswalk/markdown.h"

/* Ends the note of a function that picks among fields. */
#define SUCH_FIELD " such field"

/* The arguments of `volume` that hold numbering, and then that of `lendable-units`. */
enum {
    THIRD,
    SECOND,
    YEAR,
    ISSUES,
    LOAN_NUMBERS,
    SOURCE_COUNT
};

/* Which of those a part of a volume, a unit or a run is made of. Any other is made of none. */
static const struct {
    const char *name;
    size_t first;
    size_t last;
} numbering_parts[] = {
    {"alternative", ISSUES, ISSUES}, {"caption", ISSUES, ISSUES},
    {"chronology", ISSUES, ISSUES},  {"first", THIRD, ISSUES},
    {"label", ISSUES, ISSUES},       {"loan-number", LOAN_NUMBERS, LOAN_NUMBERS},
    {"public-note", ISSUES, ISSUES}, {"second", THIRD, ISSUES},
    {"staff-note", ISSUES, ISSUES},  {"strays", LOAN_NUMBERS, LOAN_NUMBERS},
    {"third", THIRD, ISSUES},        {"year", YEAR, YEAR},
    {"shown", ISSUES, ISSUES},
};

bool mw_notes_choose_field(const mw_note *notes)
{
    for (; notes; notes = notes->earlier)
        if (mw_text_ends(notes->words, MW_TEXT(SUCH_FIELD)))
            return true;
    return false;
}

static mw_text argument_words(mw_walk *walk, const mw_expr *argument)
{
    uint64_t number;
    mw_list constant = argument->constant;
    if (argument->kind != MW_EXPR_CONSTANT || constant.count > 1)
        return mw_markdown_source(mw_location_text(argument->at), walk->arena);
    mw_text text = constant.count ? constant.items->text : MW_NO_TEXT;
    return mw_text_number(text, &number) ? text : mw_markdown_literal(text, walk->arena);
}

static mw_text fill_in(mw_walk *walk, const char *pattern, const mw_operand *argument)
{
    mw_text words = MW_NO_TEXT;
    for (const char *mark; argument && (mark = strchr(pattern, '%')); argument = argument->next) {
        mw_text shown = argument_words(walk, argument->expr);
        words = mw_arena_format(walk->arena, "%s%.*s%.*s", words.data, (int)(mark - pattern),
                                pattern, MW_SHOW(shown));
        pattern = mark + 1;
    }
    mw_text rest = mw_text_of(pattern); /* without the place of an argument that was left out */
    rest = mw_text_head(rest, mw_text_find(rest, MW_TEXT(" %")));
    return mw_arena_format(walk->arena, "%s%.*s", words.data, MW_SHOW(rest));
}

static void add_numbering(mw_walk *walk, mw_flows *found, const mw_flow *volume, size_t first,
                          size_t last)
{
    for (size_t i = first; volume->arguments && i <= last; i++)
        for (size_t k = 0; k < volume->arguments[i].count; k++)
            mw_flows_add(walk, found, &volume->arguments[i].items[k]);
}

static const mw_flows *with_arguments(mw_walk *walk, const mw_flows *earlier,
                                      const mw_operand *argument, size_t first, size_t last)
{
    mw_flows *arguments = MW_NEW(walk->arena, mw_flows, SOURCE_COUNT);
    if (arguments && earlier)
        memcpy(arguments, earlier, SOURCE_COUNT * sizeof *arguments);
    for (size_t i = first; arguments && argument && i <= last; i++, argument = argument->next)
        arguments[i] = mw_flows_of(walk, argument->expr);
    return arguments;
}

static void apply(mw_walk *walk, const mw_expr *call, mw_flow flow, mw_flows *found)
{
    static const mw_tag_set any = {{[MW_OTHER_TAG / 64] = UINT64_C(1) << MW_OTHER_TAG % 64}};
    switch (call->function->effect) {
    case MW_READS_INDICATOR:
        flow.kind = MW_FLOW_MARK;
        flow.text = mw_text_of(call->function->words ? call->function->words : "");
        break;
    case MW_TAKES_LEFTOVERS:
        flow.kind = MW_FLOW_LEFTOVER;
        break;
    case MW_TAKES_UNFINISHED:
        flow.is_unfinished = true;
        break;
    case MW_OPENS_LINK:
        flow.embedded = &any;
        break;
    case MW_READS_NUMBERING:
        flow.arguments = with_arguments(walk, NULL, call->items, THIRD, ISSUES);
        break;
    case MW_READS_LOAN_NUMBERS:
        flow.arguments =
            with_arguments(walk, flow.arguments, call->items, LOAN_NUMBERS, LOAN_NUMBERS);
        break;
    case MW_STATES_NUMBERING:
        add_numbering(walk, found, &flow, THIRD, ISSUES);
        return;
    default:
        break;
    }
    mw_flows_add(walk, found, &flow);
}

mw_flows mw_flows_of_call(mw_walk *walk, const mw_expr *call)
{
    const mw_signature *function = call->function;
    const char *words = function->words ? function->words : "";
    mw_flows input = mw_flows_of(walk, call->left), found = {0};
    if (function->effect == MW_MAKES && (input.count || function->always_gives))
        mw_flows_add(walk, &found, &(mw_flow){MW_FLOW_MADE, .text = mw_text_of(words)});
    if (function->effect == MW_MAKES)
        return found;
    for (size_t i = 0; i < input.count; i++)
        apply(walk, call, input.items[i], &found);
    if (walk->is_testing || function->effect == MW_READS_INDICATOR)
        return found;
    if (function->picks && found.count && found.items->kind == MW_FLOW_FIELD) {
        mw_text which = mw_arena_format(walk->arena, "in %s" SUCH_FIELD, function->picks);
        return *function->picks ? mw_flows_noted(walk, found, which, MW_NOTE_CONDITION) : found;
    }
    return mw_flows_noted(walk, found, fill_in(walk, words, call->items),
                          function->effect == MW_ASSEMBLES ? MW_NOTE_DETAIL : MW_NOTE_STEP);
}

mw_flows mw_flows_of_part(mw_walk *walk, const mw_expr *part)
{
    mw_flows wholes = mw_flows_of(walk, part->left), found = {0};
    for (size_t i = 0; i < wholes.count; i++) {
        const mw_flow *whole = &wholes.items[i];
        size_t k = 0;
        while (k < MW_COUNT(numbering_parts) && !mw_text_is(part->name, numbering_parts[k].name))
            k++;
        if (!whole->arguments || part->shape)
            mw_flows_add(walk, &found, whole);
        else if (k < MW_COUNT(numbering_parts))
            add_numbering(walk, &found, whole, numbering_parts[k].first, numbering_parts[k].last);
        else
            mw_flows_add(
                walk, &found,
                &(mw_flow){MW_FLOW_MADE, .text = MW_TEXT("worked out from the numbering")});
    }
    return mw_flows_noted(
        walk, found,
        part->shape ? MW_NO_TEXT
                    : mw_arena_format(walk->arena, "its part `%.*s`", MW_SHOW(part->name)),
        MW_NOTE_DETAIL);
}
