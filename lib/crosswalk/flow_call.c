/* What the built-in functions do to a flow, in a cataloguer's words. */
#include "crosswalk/flow.h"
#include "crosswalk/markdown.h"

typedef enum effect {
    ASSEMBLES, /* like the next, but a mere detail */
    CARRIES,   /* the result is made of the values */
    MAKES,     /* it only tells something about them */
    READS_INDICATOR,
    TAKES_LEFTOVERS,
    TAKES_UNFINISHED,
    OPENS_LINK,
    READS_NUMBERING,
    READS_LOAN_NUMBERS,
    STATES_NUMBERING
} effect;

/* In the words, "%" is the next argument. A function that is not listed is called by its name. */
static const struct meaning {
    const char *name;
    const char *words;
    effect effect;
} meanings[] = {
    {"after", "what follows %", CARRIES},
    {"bare", "the text that is in no element", CARRIES},
    {"batches", "", CARRIES},
    {"before", "what precedes %", CARRIES},
    {"code", "the subfield's code", MAKES},
    {"copy-count", "read as a count of copies", CARRIES},
    {"count", "a count", MAKES},
    {"cyrillic", "in Cyrillic where due", CARRIES},
    {"data", "", CARRIES},
    {"date", "read as a date", CARRIES},
    {"digest", "a digest", MAKES},
    {"distinct", "without repeats", CARRIES},
    {"embedded", "", OPENS_LINK},
    {"expect", "with a warning unless it is like %", CARRIES},
    {"first", "the first", CARRIES},
    {"ind1", " ind1", READS_INDICATOR},
    {"ind2", " ind2", READS_INDICATOR},
    {"indicators", " indicators", READS_INDICATOR},
    {"is-repeat", "the tag", MAKES},
    {"is-reported", "the tag", MAKES},
    {"join", "joined", ASSEMBLES},
    {"last", "the last", CARRIES},
    {"latin", "with Cyrillic look-alikes made Latin", CARRIES},
    {"lendable-units", "", READS_LOAN_NUMBERS},
    {"length", "a length", MAKES},
    {"like", "if it is like %", CARRIES},
    {"loan-periods", "read as loan periods", CARRIES},
    {"lower", "in lower case", CARRIES},
    {"nonfiling", "the count of characters that do not file", MAKES},
    {"nonsort", "with its non-sort marks converted", CARRIES},
    {"only", "if there is just one", CARRIES},
    {"others", "all but the first", CARRIES},
    {"pad", "padded to % characters", CARRIES},
    {"pieces", "each code in it", CARRIES},
    {"place", "the name of the source's place", MAKES},
    {"price", "read as a price", CARRIES},
    {"public-note", "the public note in it", CARRIES},
    {"record-id", "the record's identifier or digest", MAKES},
    {"repeated", "those that repeat", CARRIES},
    {"replace", "with % replaced by %", CARRIES},
    {"roman", "in Roman numerals", CARRIES},
    {"serials", "", CARRIES},
    {"set-member", "read as a copy or a member of a set", CARRIES},
    {"sorted", "sorted", CARRIES},
    {"split", "split at %", CARRIES},
    {"staff-note", "the staff note in it", CARRIES},
    {"statement", "as a statement of holdings", STATES_NUMBERING},
    {"stretches", "", CARRIES},
    {"sum", "added up", CARRIES},
    {"switch-scripts", "in the scripts that its signs select", CARRIES},
    {"tag", "the source's tag", MAKES},
    {"trim", "trimmed", CARRIES},
    {"unfinished", "", TAKES_UNFINISHED},
    {"unforeseen", "", TAKES_LEFTOVERS},
    {"unused", "", TAKES_LEFTOVERS},
    {"upper", "in capitals", CARRIES},
    {"volume", "", READS_NUMBERING},
    {"without-notes", "without its notes", CARRIES},
    {"without-staff-notes", "without its staff notes", CARRIES},
    {"years", "read as years", CARRIES},
    {"years-statement", "as a statement of years", CARRIES},
    {"zero-fill", "filled with zeros to % digits", CARRIES},
};

/* Of fields, these choose which one is taken, and do nothing to its values. */
static const struct {
    const char *name;
    const char *words;
} field_choices[] = {
    {"first", "in the first such field"},
    {"last", "in the last such field"},
    {"others", "in a later such field"},
    {"sorted", ""},
};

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
};

bool mw_notes_choose_field(const mw_note *notes)
{
    for (size_t i = 0; i < MW_COUNT(field_choices); i++)
        if (mw_notes_have(notes, mw_text_of(field_choices[i].words)))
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
    return mw_arena_format(walk->arena, "%s%s", words.data, pattern);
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

static void apply(mw_walk *walk, const mw_expr *call, const struct meaning *meaning, mw_flow flow,
                  mw_flows *found)
{
    static const mw_tag_set any = {{[MW_OTHER_TAG / 64] = UINT64_C(1) << MW_OTHER_TAG % 64}};
    switch (meaning->effect) {
    case READS_INDICATOR:
        flow.kind = MW_FLOW_MARK;
        flow.text = mw_text_of(meaning->words);
        break;
    case TAKES_LEFTOVERS:
        flow.kind = MW_FLOW_LEFTOVER;
        break;
    case TAKES_UNFINISHED:
        flow.is_unfinished = true;
        break;
    case OPENS_LINK:
        flow.embedded = &any;
        break;
    case READS_NUMBERING:
        flow.arguments = with_arguments(walk, NULL, call->items, THIRD, ISSUES);
        break;
    case READS_LOAN_NUMBERS:
        flow.arguments =
            with_arguments(walk, flow.arguments, call->items, LOAN_NUMBERS, LOAN_NUMBERS);
        break;
    case STATES_NUMBERING:
        add_numbering(walk, found, &flow, THIRD, ISSUES);
        return;
    default:
        break;
    }
    mw_flows_add(walk, found, &flow);
}

mw_flows mw_flows_of_call(mw_walk *walk, const mw_expr *call)
{
    const char *name = call->function->name;
    struct meaning meaning = {name, NULL, CARRIES};
    for (size_t i = 0; i < MW_COUNT(meanings); i++)
        if (strcmp(name, meanings[i].name) == 0)
            meaning = meanings[i];
    mw_flows input = mw_flows_of(walk, call->left), found = {0};
    if (meaning.effect == MAKES && (input.count || call->function->always_gives))
        mw_flows_add(walk, &found, &(mw_flow){MW_FLOW_MADE, .text = mw_text_of(meaning.words)});
    if (meaning.effect == MAKES)
        return found;
    for (size_t i = 0; i < input.count; i++)
        apply(walk, call, &meaning, input.items[i], &found);
    if (walk->is_testing || meaning.effect == READS_INDICATOR)
        return found;
    for (size_t i = 0; i < MW_COUNT(field_choices); i++)
        if (found.count && found.items->kind == MW_FLOW_FIELD &&
            strcmp(name, field_choices[i].name) == 0)
            return mw_flows_noted(walk, found, mw_text_of(field_choices[i].words),
                                  MW_NOTE_CONDITION);
    return mw_flows_noted(walk, found,
                          meaning.words ? fill_in(walk, meaning.words, call->items)
                                        : mw_arena_format(walk->arena, "through `%s`", name),
                          meaning.effect == ASSEMBLES ? MW_NOTE_DETAIL : MW_NOTE_STEP);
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
