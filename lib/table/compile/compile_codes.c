/* Compiles a look-up in a code list: in which of its columns, and in which direction. */
#include <strings.h>

#include "table/compile/compiler.h"
#include "table/syntax/spellings.h"

/* A row that lacks the column says nothing of it, but a lone `else` speaks for all. */
static mw_code *in_column(mw_build *build, const mw_code *row, size_t index, bool is_else)
{
    const mw_code head = *row, *outcome = row;
    for (size_t i = 0; outcome && i < index && (head.next_column || !is_else); i++)
        outcome = outcome->next_column;
    mw_code *code = MW_BUILD_NEW(build, mw_code);
    if (outcome)
        *code = *outcome;
    code->key = head.key;
    code->comes_back = head.comes_back;
    code->at = head.at;
    code->next = NULL;
    for (size_t i = 0; outcome && i < code->value.size; i++)
        if ((unsigned char)code->value.data[i] < ' ')
            mw_build_fail(
                build, outcome->at,
                "this cell holds a line break, a tab or another control character; delete it");
    return code;
}

static bool is_called(const mw_column_name *column, mw_text name)
{
    return column->text.size == name.size &&
           strncasecmp(column->text.data, name.data, name.size) == 0;
}

static const mw_code_list *column_of(mw_build *build, const mw_code_list *list, mw_text name,
                                     mw_location at)
{
    size_t index = 0;
    mw_text known = MW_NO_TEXT;
    const mw_column_name *column = list->columns;
    for (; column && !is_called(column, name); column = column->next, index++)
        known = mw_build_format(build, "%.*s%s%.*s", MW_SHOW(mw_text_head(known, 500)),
                                known.size ? ", " : "; its columns are ", MW_SHOW(column->text));
    if (!column)
        mw_build_fail(build, at, "the code list %.*s, at %s:%zu, has no column \"%.*s\"%.*s",
                      MW_SHOW(list->name), list->otherwise->at.file->path,
                      mw_location_line(list->otherwise->at), MW_SHOW(name), MW_SHOW(known));
    if (!index)
        return list;
    mw_code_list *view = MW_BUILD_NEW(build, mw_code_list);
    view->name = mw_build_format(build, "%.*s-%.*s", MW_SHOW(list->name), MW_SHOW(name));
    view->otherwise = in_column(build, list->otherwise, index, true);
    mw_code *codes = NULL, **end = &codes;
    for (const mw_code *row = list->codes; row; row = row->next, end = &(*end)->next)
        *end = in_column(build, row, index, false);
    mw_code_list_add(build, view, codes);
    return view;
}

/*
 * Of the codes that become one value, the last that is marked comes back. If none is, the value
 * draws a warning. That is a fault only where the list and the rule have one author, and the list
 * is no spreadsheet: a site's codes must never break a stock rule that reverses them.
 */
static void choose_between(mw_code *back, const mw_code *row)
{
    if (row->comes_back || !back->at.file) {
        *back = (mw_code){back->key, row->key, .comes_back = row->comes_back, .at = row->at,
                          .next = back->next};
    } else if (!back->comes_back) {
        *back = (mw_code){back->key, .warns = true, .at = row->at, .next = back->next};
    }
}

static const mw_code_list *reversed(mw_build *build, const mw_code_list *list, mw_location at)
{
    mw_code_list *view = MW_BUILD_NEW(build, mw_code_list);
    view->name = mw_build_format(build, "%.*s-reversed", MW_SHOW(list->name));
    mw_code *unknown = MW_BUILD_NEW(build, mw_code), **end = &view->codes;
    *unknown = (mw_code){.warns = list->otherwise->warns, .at = list->otherwise->at};
    view->otherwise = unknown;
    mw_hash_table seen = {0};
    for (const mw_code *row = list->codes, *before = NULL; row; before = row, row = row->next) {
        mw_text value = row->is_same ? row->key : row->value;
        if (row->warns || row->is_nearest || !value.size || mw_is_respelling(row, before))
            continue;
        mw_hash_entry *entry = mw_build_entry(build, &seen, value);
        if (!entry->item) {
            entry->item = *end = MW_BUILD_NEW(build, mw_code);
            (*end)->key = value;
            end = &(*end)->next;
        }
        choose_between(entry->item, row);
    }
    for (const mw_code *back = view->codes; back; back = back->next)
        if (back->warns && back->at.file->owner == at.file->owner &&
            mw_text_ends(mw_text_of(back->at.file->path), MW_TEXT(".map")))
            mw_build_fail(build, back->at,
                          "several codes become \"%.*s\", and %s:%zu reverses the list; put the "
                          "one that comes back in parentheses",
                          MW_SHOW(back->key), at.file->path, mw_location_line(at));
    mw_add_spellings(build, view);
    mw_code *codes = view->codes;
    view->codes = NULL;
    mw_code_list_add(build, view, codes);
    return view;
}

/* A column's name is a word, or text if a spreadsheet's heading has blanks. */
static mw_text word_of(const mw_expr *argument)
{
    if (argument->kind == MW_EXPR_NAME && !argument->left && !argument->items)
        return argument->name;
    return argument->constant.count ? argument->constant.items->text : MW_NO_TEXT;
}

const mw_expr *mw_compile_look_up(mw_compiler *compiler, const mw_scope *scope, const mw_expr *expr,
                                  const mw_code_list *list)
{
    mw_build *build = compiler->build;
    if (!expr->left)
        mw_build_fail(build, expr->at, "give this code list its codes, as in $a | %.*s",
                      MW_SHOW(expr->name));
    for (const mw_operand *item = expr->items; item; item = item->next) {
        mw_text word = word_of(item->expr);
        if (!item->next && mw_text_is(word, "reversed"))
            list = reversed(build, list, expr->at);
        else if (item == expr->items && word.size)
            list = column_of(build, list, word, item->expr->at);
        else
            mw_build_fail(build, item->expr->at,
                          "a code list takes only the name of a column, and then \"reversed\"");
    }
    mw_expr *lookup = mw_expr_new(build, MW_EXPR_CODES, expr->at);
    lookup->left = mw_compile_expr(compiler, scope, expr->left);
    lookup->codes = list;
    mw_add_shortcuts(compiler->table, lookup);
    return lookup;
}
