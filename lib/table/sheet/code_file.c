/* Makes a code list of a spreadsheet's rows. */
#include "table/sheet/code_file.h"

#include <utf8proc.h>

#include "table/parse/parser.h"
#include "table/sheet/sheet.h"
#include "table/syntax/spellings.h"

/* Takes the first character of text that is known to be UTF-8. */
static utf8proc_int32_t take_character(mw_text *text)
{
    utf8proc_int32_t point = 0;
    mw_text character = mw_text_characters(*text, 1);
    (void)utf8proc_iterate((const utf8proc_uint8_t *)character.data,
                           (utf8proc_ssize_t)character.size, &point);
    *text = mw_text_after(*text, character.size);
    return point;
}

static bool is_heading_word(const mw_code *words, mw_text word)
{
    for (; words; words = words->next) {
        mw_text typed = word, known = words->key;
        bool agrees = true;
        while (agrees && typed.size && known.size)
            agrees = utf8proc_tolower(take_character(&typed)) == take_character(&known);
        if (agrees && !typed.size && !known.size)
            return true;
    }
    return false;
}

/* Whether a cell says "Old code" or the like, and nothing else. */
static bool is_heading(const mw_code *words, mw_text text)
{
    size_t start = 0;
    for (size_t i = 0; i <= text.size; i++) {
        if (i < text.size && !strchr(" _-", text.data[i]))
            continue;
        if (!is_heading_word(words, mw_text_after(mw_text_head(text, i), start)))
            return false;
        start = i + 1;
    }
    return true;
}

static bool has_small_letter(mw_text text)
{
    while (text.size)
        if (utf8proc_category(take_character(&text)) == UTF8PROC_CATEGORY_LL)
            return true;
    return false;
}

/* Whether the first code is a word, where the others are capitals, figures or much shorter. */
static bool stands_out(const mw_sheet_row *first)
{
    enum {
        SHORTEST_WORD = 4
    };
    size_t length = mw_text_length(first->code.text);
    if (length < SHORTEST_WORD || !has_small_letter(first->code.text))
        return false;
    for (const mw_sheet_row *row = first->next; row; row = row->next)
        if (has_small_letter(row->code.text) && 2 * mw_text_length(row->code.text) > length)
            return false;
    return true;
}

/* The header row, or NULL. A title above one that is plainly a header is passed over. */
static const mw_sheet_row *find_header(mw_build *build, const mw_code_file *source,
                                       const mw_sheet_row *first)
{
    if (!first || source->header == MW_WITHOUT_HEADER)
        return NULL;
    const mw_code *words =
        mw_parse_stock_aside(build, MW_TEXT("spreadsheets/headings.map"))->codes->codes;
    if (!first->value.text.size && first->next && is_heading(words, first->next->code.text))
        return first->next;
    if (source->header == MW_WITH_HEADER || is_heading(words, first->code.text))
        return first;
    if (first->value.text.size && stands_out(first))
        mw_build_fail(build, first->code.at,
                      "\"%.*s\" may be a code or the heading of its column; say which by writing "
                      "\"with header\" or \"without header\" after the file's name, at %s:%zu",
                      MW_SHOW(mw_excerpt(first->code.text)), source->at.file->path,
                      mw_location_line(source->at));
    return NULL;
}

static void check_cell(mw_build *build, const mw_sheet_cell *cell)
{
    for (size_t i = 0; i < cell->text.size; i++)
        if ((unsigned char)cell->text.data[i] < ' ')
            mw_build_fail(build, cell->at,
                          "this cell holds a line break, a tab or another control character; "
                          "delete it, or look for a stray quote");
}

static void check_row(mw_build *build, const mw_sheet_row *row, bool has_remarks)
{
    mw_text code = mw_excerpt(row->code.text);
    check_cell(build, &row->code);
    check_cell(build, &row->value);
    if (!row->has_separator)
        mw_build_fail(build, row->value.at,
                      "this row has one column; write the code and what it becomes, with the same "
                      "comma, semicolon or tab between them in every row");
    if (!code.size)
        mw_build_fail(build, row->code.at,
                      "this row has no code in its first column; fill it in, or delete the row");
    if (!row->value.text.size)
        mw_build_fail(build, row->value.at,
                      "nothing says what \"%.*s\" becomes; fill in the second column, or delete "
                      "the row",
                      MW_SHOW(code));
    if (row->beyond.text.size && !has_remarks)
        mw_build_fail(build, row->beyond.at,
                      "this is a third column; put the value in quotes if this is part of it, or "
                      "give the column a heading if it holds remarks");
}

/* A row may come twice. Gives whether this one says anything new. */
static bool is_new(mw_build *build, const mw_sheet_row *row, const mw_code *earlier)
{
    if (earlier && earlier->at.file == row->code.at.file &&
        !mw_text_equal(earlier->value, row->value.text))
        mw_build_fail(build, row->code.at,
                      "\"%.*s\" already becomes \"%.*s\", on line %zu; delete one of the two rows",
                      MW_SHOW(mw_excerpt(earlier->key)), MW_SHOW(mw_excerpt(earlier->value)),
                      mw_location_line(earlier->at));
    return !earlier;
}

/* Whether the file is a bare list, as of ids. A blank or a bar may be meant to part two columns. */
static bool has_one_column(const mw_sheet_row *row)
{
    for (; row; row = row->next) {
        mw_text code = row->code.text;
        if (row->has_separator || memchr(code.data, ' ', code.size) ||
            memchr(code.data, '|', code.size))
            return false;
    }
    return true;
}

static const mw_code *later_columns(mw_build *build, const mw_sheet_cell *cell)
{
    const mw_code *first = NULL, **end = &first;
    for (; cell; cell = cell->next) {
        mw_code *column = MW_BUILD_NEW(build, mw_code);
        *column = (mw_code){.value = cell->text, .at = cell->at};
        *end = column;
        end = &column->next_column;
    }
    return first;
}

static void name_columns(mw_build *build, mw_code_list *list, const mw_sheet_row *header)
{
    mw_column_name **end = &list->columns;
    for (const mw_sheet_cell *cell = &header->value; cell; cell = cell->next) {
        *end = MW_BUILD_NEW(build, mw_column_name);
        (*end)->text = cell->text;
        end = &(*end)->next;
    }
}

/* The codes that the statement spells out beat the file's. */
static void add_rows(mw_build *build, mw_code_list *list, const mw_sheet_row *rows,
                     bool has_remarks)
{
    mw_hash_table seen = {0};
    bool is_bare = has_one_column(rows);
    mw_code **end = &list->codes;
    for (; *end; end = &(*end)->next)
        mw_build_entry(build, &seen, (*end)->key)->item = *end;
    for (const mw_sheet_row *row = rows; row; row = row->next) {
        if (is_bare)
            check_cell(build, &row->code);
        else
            check_row(build, row, has_remarks);
        mw_hash_entry *entry = mw_build_entry(build, &seen, row->code.text);
        if (!is_new(build, row, entry->item))
            continue;
        entry->item = *end = MW_BUILD_NEW(build, mw_code);
        **end = (mw_code){.key = row->code.text,
                          .value = row->value.text,
                          .is_same = is_bare,
                          .next_column = later_columns(build, row->value.next),
                          .at = row->code.at};
        end = &(*end)->next;
    }
}

void mw_read_code_file(mw_build *build, const mw_rule *statement, mw_code_file_decoder *decode)
{
    const mw_code_file *source = statement->code_file;
    if (!source)
        return;
    mw_file *file = mw_build_find(build, source->path, source->at);
    decode(build, source, file);
    const mw_sheet_row *rows = mw_sheet_rows(build, file),
                       *header = find_header(build, source, rows);
    if (header) {
        rows = header->next;
        name_columns(build, statement->codes, header);
    }
    if (!rows)
        mw_build_fail(build, source->at,
                      "this file has no codes; give it a row for each, with the code in the first "
                      "column and what it becomes in the second");
    add_rows(build, statement->codes, rows, header && header->beyond.text.size);
    mw_add_spellings(build, statement->codes);
}
