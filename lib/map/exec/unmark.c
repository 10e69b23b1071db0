/* Takes the non-sort marks out of the source, and remembers how much of a text does not file. */
#include "map/exec/operations.h"
#include "table/syntax/punctuation.h"

enum {
    MARK_LEAD = '\xC2', /* in UTF-8, of U+0088 and U+0098, and of U+0089 and U+009C */
    MOST_NONFILING = 9  /* an indicator is one digit */
};

static bool is_begin(char second)
{
    return second == '\x88' || second == '\x98';
}

static bool is_end(char second)
{
    return second == '\x89' || second == '\x9C';
}

static bool files(char c)
{
    return mw_is_letter(c) || mw_is_digit(c) || (unsigned char)c >= 0x80;
}

static size_t skip_signs(mw_text text, size_t at)
{
    while (at < text.size && !files(text.data[at]))
        at++;
    return at;
}

/* MARC 21 counts the blanks and signs around an article too, but never those alone. */
static uint8_t count_nonfiling(mw_text text, size_t span)
{
    if (skip_signs(text, 0) >= span)
        return 0;
    span = skip_signs(text, span);
    size_t count = mw_text_length(mw_text_trim(text)) -
                   mw_text_length(mw_text_trim(mw_text_after(text, span)));
    return (uint8_t)(span < text.size && count <= MOST_NONFILING ? count : 0);
}

static void rewrite(mw_exec *exec, const mw_rule *rule, const mw_value *value, mw_text text,
                    size_t span)
{
    if (span)
        exec->tree.values[value->origin].nonfiling = count_nonfiling(text, span);
    mw_tree_rewrite(&exec->tree, value->origin, text, rule, &exec->text);
}

static void remove_controls(mw_exec *exec, const mw_rule *rule, const mw_value *value)
{
    mw_text marked = value->text;
    char *text = mw_arena_alloc(&exec->text, marked.size);
    size_t size = 0, span = 0;
    bool is_leading = true, has_words = false;
    for (size_t i = 0; text && i < marked.size; i++) {
        char next = (char)(i + 1 < marked.size ? marked.data[i + 1] : '\0');
        if (marked.data[i] != MARK_LEAD || !(is_begin(next) || is_end(next))) {
            has_words |= files(text[size++] = marked.data[i]);
            continue;
        }
        if (is_end(next) && is_leading)
            span = size;
        is_leading &= is_begin(next) && !has_words;
        i++;
    }
    if (text && size < marked.size)
        rewrite(exec, rule, value, (mw_text){text, size}, span);
}

static void remove_signs(mw_exec *exec, const mw_rule *rule, const mw_value *value)
{
    const mw_clause *signs = rule->clauses;
    mw_text rest = mw_text_after(value->text, signs->open.size);
    size_t span = mw_text_find(rest, signs->close);
    if (span < rest.size)
        rewrite(exec, rule, value,
                mw_concatenate(exec, mw_text_head(rest, span),
                               mw_text_after(rest, span + signs->close.size), MW_NO_TEXT),
                span);
}

void mw_unmark(mw_exec *exec, const mw_action *action)
{
    const mw_rule *rule = action->rule;
    mw_list fields = mw_tree_fields(&exec->tree);
    for (const mw_value *field = fields.items; field < fields.items + fields.count; field++) {
        if (!mw_tag_set_has(rule->tags, field->number))
            continue;
        for (size_t i = 0; i < field->count; i++) {
            const mw_value *value = &field->children[i];
            if (!value->text.size || value->count)
                continue;
            if (rule->clauses && mw_text_starts(value->text, rule->clauses->open))
                remove_signs(exec, rule, value);
            else if (!rule->clauses && memchr(value->text.data, MARK_LEAD, value->text.size))
                remove_controls(exec, rule, value);
        }
    }
}
