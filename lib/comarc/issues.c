/*
 * The grammar of a volume's issues: COMARC/H, section 997 m, and Appendix C for parts such as 7|II.
 * Blanks and notes may stand between any two tokens.
 *
 *     issues = [caption "\"] [list ["=" list]] ["#"]
 *     list   = [break] span {separator span} [break]
 *     span   = issue ["-" issue]
 *     issue  = ["["] (number {"/" number} | name) ["]"] ["(" chronology ")"]
 *
 * A break is "," or ";". A separator is a break, "+" or "_", or one of each. Where "=" comes more
 * than once, every span must have its own.
 */
#include "comarc/issues.h"

#include <utf8proc.h>

#include "comarc/tokens.h"

/* Beyond this, 1/1991 is no combined issue but a name. */
#define WIDEST_ISSUE 100

typedef struct parser {
    mw_text rest;
    bool in_brackets;
    mw_arena *arena;
} parser;

/* Takes a byte, or a whole note. */
static void take_token(mw_text *rest, bool *closed)
{
    mw_take_bytes(rest, mw_opens_with(*rest, '<') ? mw_note_size(*rest, closed) : 1);
}

static mw_text take_until_mark(mw_text *rest, char mark)
{
    mw_text start = *rest;
    bool closed;
    while (rest->size && rest->data[0] != mark)
        take_token(rest, &closed);
    return mw_taken(start, *rest);
}

static void skip_asides(parser *p)
{
    bool closed;
    while (p->rest.size && (mw_is_space(p->rest.data[0]) || p->rest.data[0] == '<'))
        take_token(&p->rest, &closed);
}

static bool take_mark(parser *p, char mark)
{
    skip_asides(p);
    return mw_take(&p->rest, mark);
}

/* The size of the character that opens `text`, if a number or a name may hold it. */
static size_t label_character(mw_text text)
{
    char c = text.data[0];
    if ((unsigned char)c < 0x80)
        return mw_is_digit(c) || mw_is_letter(c) || c == '|' || c == '.' || c == '/';
    int32_t code;
    utf8proc_ssize_t size =
        utf8proc_iterate((const uint8_t *)text.data, (utf8proc_ssize_t)text.size, &code);
    if (size <= 0)
        return 0;
    utf8proc_category_t category = utf8proc_category(code);
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_MN ? (size_t)size : 0;
}

static mw_text take_label(mw_text *rest)
{
    mw_text start = *rest;
    while (rest->size && mw_take_bytes(rest, label_character(*rest)).size)
        continue;
    return mw_taken(start, *rest);
}

/* Reads 7, 7/8, 7/9 and 7/8/9 as numbers. */
static mw_issue_kind kind_of(mw_issue *issue)
{
    mw_text rest = issue->label;
    if (!mw_take_number(&rest, &issue->from).size)
        return MW_NAMED;
    issue->to = issue->from;
    for (size_t slashes = 0; mw_take(&rest, '/'); slashes++) {
        uint32_t next;
        mw_take_number(&rest, &next);
        if (next <= issue->to || next - issue->from >= WIDEST_ISSUE ||
            (slashes && next != issue->from + slashes + 1))
            return MW_NAMED;
        issue->to = next;
    }
    return !rest.size ? MW_NUMBERED : mw_opens_with(rest, '|') ? MW_PART : MW_NAMED;
}

static const char *read_chronology(parser *p, mw_issue *issue)
{
    if (!take_mark(p, '('))
        return NULL;
    mw_notes notes;
    issue->chronology = mw_split_notes(take_until_mark(&p->rest, ')'), &notes, p->arena);
    if (!mw_take(&p->rest, ')') || mw_contains(issue->chronology, '('))
        return "a ) after the chronology";
    if (issue->chronology.size > MW_MAX_LABEL)
        return "a chronology of at most " MW_FIGURE(MW_MAX_LABEL) " bytes";
    return NULL;
}

static const char *read_issue(parser *p, mw_issue *issue)
{
    if (!p->in_brackets)
        p->in_brackets = take_mark(p, '[');
    skip_asides(p);
    *issue = (mw_issue){.supplied = p->in_brackets, .label = take_label(&p->rest)};
    mw_text label = issue->label;
    if (!label.size || label.data[0] == '.' || label.data[0] == '/' || label.data[0] == '|' ||
        label.data[label.size - 1] == '/')
        return "an issue's number or name";
    if (label.size > MW_MAX_LABEL)
        return "a name of at most " MW_FIGURE(MW_MAX_LABEL) " bytes";
    if (mw_take_while(&label, mw_is_digit).size > MW_MAX_DIGITS)
        return "an issue number of at most " MW_FIGURE(MW_MAX_DIGITS) " digits";
    issue->kind = kind_of(issue);
    if (issue->kind == MW_NAMED)
        issue->from = issue->to = 0;
    if (p->in_brackets && take_mark(p, ']'))
        p->in_brackets = false;
    const char *expected = read_chronology(p, issue);
    if (p->in_brackets && take_mark(p, ']'))
        p->in_brackets = false;
    return expected;
}

/* Section 997 m, under "-", allows a range only where the numbering rises one issue at a time. */
static const char *check_range(const mw_range *range)
{
    if (range->first.kind != MW_NUMBERED || range->last.kind != MW_NUMBERED)
        return "a number at each end of a range";
    if (range->last.from <= range->first.to)
        return "a range that rises";
    uint32_t width = mw_issue_width(&range->first);
    if (width != mw_issue_width(&range->last) || (range->last.from - range->first.from) % width)
        return "a range in even steps, such as 1-6 or 1/2-5/6";
    return NULL;
}

static const char *read_span(parser *p, mw_span_list *list, mw_span span)
{
    const char *expected = read_issue(p, &span.range.first);
    span.range.last = span.range.first;
    if (!expected && take_mark(p, '-')) {
        expected = read_issue(p, &span.range.last);
        if (!expected)
            expected = check_range(&span.range);
    }
    if (expected)
        return expected;
    list->issue_count += mw_range_size(&span.range);
    if (list->issue_count > MW_MAX_ISSUES)
        return "at most " MW_FIGURE(MW_MAX_ISSUES) " issues in a volume";
    list->spans[list->count++] = span;
    return NULL;
}

static mw_break take_break(parser *p)
{
    return take_mark(p, ',') ? MW_GAP : take_mark(p, ';') ? MW_NON_GAP : MW_NO_BREAK;
}

static bool at_end_of_list(parser *p)
{
    skip_asides(p);
    return !p->rest.size || p->rest.data[0] == '=' || p->rest.data[0] == '#';
}

/* Takes a separator into `next`. False if no span has to follow. */
static bool take_separator(parser *p, mw_span *next)
{
    *next = (mw_span){.before = take_break(p)};
    next->after_plus = take_mark(p, '+');
    bool joined = next->after_plus || take_mark(p, '_');
    if (!next->before)
        next->before = take_break(p);
    return !at_end_of_list(p) ? joined || next->before : joined;
}

/* With `paired`, each span is followed by = and a span of that list. */
static const char *read_list(parser *p, mw_span_list *list, mw_span_list *paired)
{
    mw_span next = {.before = take_break(p)};
    skip_asides(p);
    for (bool more = true; more;) {
        mw_text start = p->rest;
        const char *expected = read_span(p, list, next);
        if (!expected && paired) {
            expected = take_mark(p, '=') ? read_span(p, paired, next) : "one = in the list";
            if (!expected && paired->issue_count != list->issue_count)
                expected = "as many issues after each = as before it";
        }
        if (expected)
            return expected;
        more = take_separator(p, &next);
        list->spans[list->count - 1].source = mw_taken(start, p->rest);
    }
    list->after = next.before;
    return p->in_brackets ? "a ] after the supplied number" : NULL;
}

typedef struct census {
    size_t spans; /* an upper bound */
    size_t equals_signs;
    bool notes_closed;
} census;

static census take_census(mw_text rest)
{
    census found = {.spans = 1, .notes_closed = true};
    for (bool in_chronology = false; rest.size; take_token(&rest, &found.notes_closed)) {
        char c = rest.data[0];
        in_chronology = c == '(' || (in_chronology && c != ')');
        found.equals_signs += c == '=' && !in_chronology;
        found.spans +=
            found.spans < MW_MAX_ISSUES && (c == '+' || c == '_' || c == ',' || c == ';');
    }
    return found;
}

/* In 1-4+pril.\1 the backslash ends no caption. */
static bool holds_numbering(mw_text caption)
{
    bool digit = false, mark = false;
    for (size_t i = 0; i < caption.size; i++) {
        digit |= mw_is_digit(caption.data[i]);
        mark |= mw_contains(MW_TEXT("-+_,;=("), caption.data[i]);
    }
    return digit && mark;
}

static const char *read_caption(parser *p, mw_issue_list *list)
{
    mw_text rest = p->rest;
    mw_text caption = take_until_mark(&rest, '\\');
    if (!mw_take(&rest, '\\'))
        return NULL;
    mw_notes notes;
    list->caption = mw_split_notes(caption, &notes, p->arena);
    p->rest = rest;
    if (list->caption.size > MW_MAX_LABEL)
        return "a caption of at most " MW_FIGURE(MW_MAX_LABEL) " bytes";
    return holds_numbering(list->caption) ? "only a caption before the backslash" : NULL;
}

static const char *read_lists(parser *p, census found, mw_issue_list *list)
{
    list->own.spans = MW_NEW(p->arena, mw_span, found.spans);
    if (found.equals_signs)
        list->alternative.spans = MW_NEW(p->arena, mw_span, found.spans);
    if (!list->own.spans || (found.equals_signs && !list->alternative.spans))
        return "memory for the list of issues";
    const char *expected =
        read_list(p, &list->own, found.equals_signs > 1 ? &list->alternative : NULL);
    list->tail = p->rest;
    if (expected || found.equals_signs != 1 || !take_mark(p, '='))
        return expected;
    mw_text start = p->rest;
    expected = read_list(p, &list->alternative, NULL);
    list->alternative_source = mw_taken(start, p->rest);
    return expected;
}

const char *mw_parse_issues(mw_text text, mw_issue_list *list, mw_arena *arena)
{
    *list = (mw_issue_list){.head = text};
    parser p = {.rest = text, .arena = arena};
    census found = take_census(text);
    if (!found.notes_closed)
        return "a > or >> at the end of the note";
    const char *expected = read_caption(&p, list);
    if (!expected && !at_end_of_list(&p))
        expected = read_lists(&p, found, list);
    if (expected)
        return expected;
    if (list->own.count)
        list->head.size = (size_t)(list->own.spans[0].source.data - text.data);
    list->more_expected = take_mark(&p, '#');
    skip_asides(&p);
    if (!p.rest.size)
        return NULL;
    return list->more_expected ? "nothing but notes after #" : "one of - + _ , ; between issues";
}
