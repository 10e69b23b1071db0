/* The built-in functions that read a description with ISBD's marks typed into it. */
#include "map/builtin/function.h"
#include "text/isbd_marks.h"
#include "text/scripts.h"

/* Each list has words between blanks. */
static bool is_listed(mw_text word, mw_list lists)
{
    for (size_t i = 0; i < lists.count && word.size; i++) {
        mw_text list = lists.items[i].text;
        for (size_t at = 0; (at += mw_text_find(mw_text_after(list, at), word)) < list.size; at++) {
            size_t end = at + word.size;
            if ((!at || list.data[at - 1] == ' ') && (end == list.size || list.data[end] == ' '))
                return true;
        }
    }
    return false;
}

/* A full stop before another mark is not ISBD's, and so belongs to the text. */
static bool unpunctuated(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    bool had_mark;
    mw_text text = mw_without_marks(value->text, &had_mark), word;
    if (!had_mark && mw_doubtful_stop(text, &word) && !is_listed(word, arguments[0]))
        text = mw_text_trim(mw_text_head(text, text.size - 1));
    if (!text.size) /* a mark alone leaves nothing for a fallback to keep */
        mw_origin_raise(&exec->tree, value->origin, MW_MAPPED);
    value->text = text;
    return true;
}

static bool unbracketed(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)exec;
    mw_text pairs = mw_first_text(arguments[0]);
    for (size_t i = 0; i + 1 < pairs.size; i += 2)
        value->text = mw_without_brackets(value->text, pairs.data[i], pairs.data[i + 1]);
    return true;
}

typedef struct element {
    char mark;
    bool is_after_slash;
} element;

static mw_list read_element(mw_exec *exec, const mw_value *value, size_t part)
{
    const element *found = value->detail;
    return part == 0 ? mw_list_of(exec, (mw_text){&found->mark, found->mark != 0}, 0)
                     : mw_yes_if(found->is_after_slash);
}

static const mw_decoded_shape element_shape = {
    {"an ISBD element",
     .parts = (const mw_part[]){{"mark", NULL}, {"is-after-slash", NULL}, {NULL, NULL}}},
    read_element};

/* The mark that ends the subfield before. Those with digits for codes are no part of the text. */
static char mark_before(const mw_tree *tree, const mw_value *value)
{
    if (!value->parent || !tree->values[value->parent].is_field)
        return 0;
    mw_origin first = tree->values[value->parent].children->origin;
    for (mw_origin origin = value->origin; origin-- > first;)
        if (tree->values[origin].text.size && !mw_is_digit(tree->values[origin].code))
            return mw_closing_mark(tree->values[origin].text);
    return 0;
}

static mw_list isbd_elements(mw_exec *exec, mw_list values, const mw_list *arguments)
{
    mw_text marks = mw_first_text(arguments[0]);
    mw_collector found = {0};
    bool is_after_slash = false;
    for (const mw_value *value = values.items; values.count; values.count--, value++) {
        char mark = mw_opening_mark(value->text);
        mark = (char)(mark ? mark : mark_before(&exec->tree, value));
        for (mw_text rest = value->text; rest.size;) {
            element *detail = mw_arena_alloc(&exec->text, sizeof *detail);
            mw_value *piece = mw_new_values(exec, 1);
            if (!detail || !piece)
                return MW_NOTHING;
            is_after_slash |= mark == '/';
            *detail = (element){mark, is_after_slash};
            *piece = *value;
            piece->text =
                mw_text_head(rest, marks.size ? mw_first_element(rest, marks) : rest.size);
            piece->detail = detail;
            mw_collect(exec, &found, mw_one(piece));
            mark = piece->text.data[piece->text.size - 1];
            rest = mw_text_trim(mw_text_after(rest, piece->text.size));
        }
    }
    return found.list;
}

static bool mark_nonfiling(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    mw_text digit = mw_first_text(arguments[0]), text = value->text;
    bool is_marked = mw_text_starts(text, MW_TEXT("\xC2\x98")) ||
                     mw_text_starts(text, MW_TEXT("\xC2\x88")) ||
                     mw_text_starts(text, MW_TEXT("<<"));
    if (digit.size != 1 || digit.data[0] < '1' || digit.data[0] > '9' || is_marked)
        return true;
    size_t span = mw_nonfiling_span(text, (size_t)(digit.data[0] - '0'));
    if (!span)
        mw_warn_about(exec, value->origin, MW_PROBLEM_BAD_VALUE,
                      "%c characters are said not to file, but \"%.*s\" has no such article",
                      digit.data[0], MW_SHOW(mw_excerpt(text)));
    else
        value->text =
            mw_concatenate(exec,
                           mw_concatenate(exec, mw_first_text(arguments[1]),
                                          mw_text_head(text, span), mw_first_text(arguments[2])),
                           mw_text_after(text, span), MW_NO_TEXT);
    return true;
}

static mw_list scripts(mw_exec *exec, mw_list values, const mw_list *arguments)
{
    (void)arguments;
    mw_script_counts counts = {0};
    for (size_t i = 0; i < values.count; i++)
        mw_count_scripts(&counts, values.items[i].text);
    mw_collector found = {0};
    for (const char *name; (name = mw_take_commonest_script(&counts));)
        mw_collect(exec, &found, mw_list_of(exec, mw_text_of(name), 0));
    return found.list;
}

const mw_function mw_mark_functions[] = {
    {{"unpunctuated", .most = 1, .only_tests = true, .words = "without ISBD's marks"},
     .of_value = unpunctuated},
    {{"unbracketed", 1, 1, .words = "without the brackets %"}, .of_value = unbracketed},
    {{"isbd-elements", .most = 1, .gives = &element_shape.shape, .words = "each element in it"},
     .of_list = isbd_elements},
    {{"mark-nonfiling", 3, 3, .words = "with non-sort marks round its article"},
     .of_value = mark_nonfiling},
    {{"scripts", .words = "the scripts of its letters", .effect = MW_MAKES}, .of_list = scripts},
    {{NULL}, NULL, NULL},
};
