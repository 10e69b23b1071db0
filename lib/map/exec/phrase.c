/* Works out the punctuation of a phrase, and never doubles what the cataloguer has typed. */
#include "map/exec/phrase.h"

static const mw_clause *clause_for(const mw_clause *clause, char code, char previous)
{
    while (clause &&
           !(mw_code_set_has(&clause->codes, code) && mw_code_set_has(&clause->previous, previous)))
        clause = clause->next;
    return clause;
}

/* Without its blank, a sign may be text, as in "C++", unless it is the one that is due there. */
static bool needs_blank(const mw_clause *typed, mw_text due)
{
    return typed->kind == MW_CLAUSE_TYPED && !mw_text_equal(typed->sign, due);
}

static const mw_clause *take_trailing_sign(const mw_punctuation *punctuation, mw_text *text,
                                           mw_text due)
{
    if (!mw_code_set_has(&punctuation->sign_bytes, text->data[text->size - 1]))
        return NULL;
    for (const mw_clause *typed = punctuation->typed; typed; typed = typed->next) {
        if (text->size <= typed->sign.size || !mw_text_ends(*text, typed->sign))
            continue;
        size_t size = text->size - typed->sign.size;
        if (mw_is_space(typed->mark.data[0]) && !mw_is_space(text->data[size - 1]) &&
            needs_blank(typed, due))
            continue;
        *text = mw_text_trim(mw_text_head(*text, size));
        return typed;
    }
    return NULL;
}

static bool take_leading(mw_text *text, mw_text sign, bool needs_space)
{
    if (!sign.size || text->size <= sign.size || !mw_text_starts(*text, sign) ||
        (needs_space && !mw_is_space(text->data[sign.size])))
        return false;
    *text = mw_text_trim(mw_text_after(*text, sign.size));
    return true;
}

static const mw_clause *take_leading_sign(const mw_punctuation *punctuation, mw_text *text,
                                          mw_text due)
{
    if (mw_code_set_has(&punctuation->sign_bytes, text->data[0]))
        for (const mw_clause *typed = punctuation->typed; typed; typed = typed->next)
            if (take_leading(text, typed->sign, needs_blank(typed, due)))
                return typed;
    take_leading(text, due, true);
    return NULL;
}

/* The mark between two terms: the one that is due, unless one that prevails was typed. */
static mw_text mark_between(const mw_punctuation *punctuation, mw_term *left, mw_term *right,
                            const mw_clause *due)
{
    const mw_clause *trailing = take_trailing_sign(punctuation, &left->text, due->sign);
    const mw_clause *leading = take_leading_sign(punctuation, &right->text, due->sign);
    if (leading && leading->kind == MW_CLAUSE_PREVAILING)
        return leading->mark;
    return trailing && trailing->kind == MW_CLAUSE_PREVAILING ? trailing->mark : due->mark;
}

/* Puts a group's brackets round its terms, but for those that are there already. */
static void enclose(const mw_clause *group, mw_term *first, mw_term *last)
{
    ptrdiff_t depth = 0;
    bool is_opened = mw_text_starts(first->text, group->open);
    for (const mw_term *term = first; term <= last; term++)
        for (mw_text rest = term->text; rest.size; rest = mw_text_after(rest, 1)) {
            /* In "(Re)prints (new)" the first bracket is the text's own. */
            is_opened &= depth > 0 || rest.data == first->text.data;
            depth += mw_text_starts(rest, group->open);
            depth -= group->close.size && mw_text_starts(rest, group->close);
            if (!depth && term == last && mw_text_equal(rest, group->close))
                break;
        }
    if (!is_opened)
        first->open[0] = group->open;
    if (depth + !is_opened > 0 || !mw_text_ends(last->text, group->close))
        last->close[0] = group->close;
}

static mw_text changed_mark(const mw_punctuation *punctuation, const mw_term *term, mw_exec *exec)
{
    mw_text mark = term->mark;
    mw_text before = term->close[0].size   ? term->close[0]
                     : term->close[1].size ? term->close[1]
                                           : term->text;
    char last = before.data[before.size - 1];
    for (const mw_clause *change = punctuation->changes; change; change = change->next)
        if (change->ending.data[change->ending.size - 1] == last &&
            mw_text_starts(mark, change->mark) && mw_text_ends(before, change->ending)) {
            mark = mw_text_after(mark, change->mark.size);
            return change->changed.size ? mw_concatenate(exec, change->changed, mark, MW_NO_TEXT)
                                        : mark;
        }
    return mark;
}

/* What is omitted is what a subfield's code stands for. Inside a subfield, the marks stay. */
static bool is_spelled(const mw_punctuation *punctuation, const mw_term *term)
{
    return !punctuation->is_omitted || !term->subfield;
}

void mw_phrase_punctuate(const mw_punctuation *punctuation, mw_term *terms, size_t count,
                         mw_exec *exec)
{
    const mw_clause *group = NULL;
    mw_term *first = terms, *last = terms + count - 1;
    for (mw_term *term = terms; term <= last; term++) {
        char previous = (char)(term > terms ? term[-1].code : '\0');
        const mw_clause *own = clause_for(punctuation->marks, term->code, previous);
        const mw_clause *its_group = clause_for(punctuation->groups, term->code, previous);
        const mw_clause *due = its_group && its_group != group ? its_group : own;
        if (term > terms && due) {
            mw_text mark = mark_between(punctuation, term - 1, term, due);
            term[-1].mark = is_spelled(punctuation, term) ? mark : MW_NO_TEXT;
        }
        if (its_group != group) {
            if (group && is_spelled(punctuation, first))
                enclose(group, first, term - 1);
            group = its_group;
            first = term;
        }
        if (own && own->open.size && is_spelled(punctuation, term) &&
            !mw_text_starts(term->text, mw_text_trim(own->open))) {
            term->open[1] = own->open;
            term->close[1] = own->close;
        }
    }
    take_trailing_sign(punctuation, &last->text, MW_NO_TEXT);
    if (group && is_spelled(punctuation, first))
        enclose(group, first, last);
    if (punctuation->end && !punctuation->is_omitted)
        last->mark = punctuation->end->mark;
    for (mw_term *term = terms; term <= last; term++)
        if (term->mark.size && !mw_is_space(term->mark.data[0]))
            term->mark = changed_mark(punctuation, term, exec);
}

static inline char *put(char *end, mw_text text)
{
    for (size_t i = 0; i < text.size; i++)
        *end++ = text.data[i];
    return end;
}

mw_text mw_phrase_spell(const mw_term *terms, size_t count, mw_exec *exec)
{
    size_t size = 0;
    for (const mw_term *term = terms; term < terms + count; term++)
        size += term->open[0].size + term->open[1].size + term->text.size + term->close[1].size +
                term->close[0].size + term->mark.size;
    if (size == terms->text.size)
        return terms->text;
    char *text = mw_arena_alloc(&exec->text, size), *end = text;
    if (!text)
        return MW_NO_TEXT;
    for (const mw_term *term = terms; term < terms + count; term++) {
        end = put(put(end, term->open[0]), term->open[1]);
        memcpy(end, term->text.data, term->text.size);
        end = put(put(put(end + term->text.size, term->close[1]), term->close[0]), term->mark);
    }
    return mw_text_trim((mw_text){text, size});
}
