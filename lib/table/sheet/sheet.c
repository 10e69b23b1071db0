/* Cuts a spreadsheet's CSV into rows and cells (RFC 4180, with any of three separators). */
#include "table/sheet/sheet.h"

typedef struct cutter {
    mw_build *build;
    const mw_file *file;
    size_t at;
    char separator;
    bool keeps_cells;  /* it is no mere trial of a separator */
    const char *fault; /* the first, which is only told once the separator is known */
    mw_location fault_at;
} cutter;

/* The end of the file reads as the end of a line. */
static char byte_at(const cutter *c, size_t at)
{
    return (char)(at < c->file->text.size ? c->file->text.data[at] : '\n');
}

static bool ends_cell(const cutter *c, size_t at)
{
    return byte_at(c, at) == '\n' || byte_at(c, at) == c->separator;
}

static mw_location place(const cutter *c, size_t start, size_t end)
{
    return (mw_location){c->file, (uint32_t)start, (uint32_t)end};
}

static void note_fault(cutter *c, size_t at, const char *fault)
{
    if (!c->fault) {
        c->fault = fault;
        c->fault_at = place(c, at, at);
    }
}

static void skip_blanks(cutter *c)
{
    while (!ends_cell(c, c->at) && mw_is_space(byte_at(c, c->at)))
        c->at++;
}

/* Text that is pasted into a cell often brings a no-break or zero-width space with it. */
static mw_text trim(mw_text text)
{
    const mw_text spaces[] = {MW_TEXT("\u00A0"), MW_TEXT("\u200B"), MW_TEXT("\uFEFF")};
    for (size_t before = SIZE_MAX; text.size < before;) {
        before = text.size;
        text = mw_text_trim(text);
        for (size_t i = 0; i < MW_COUNT(spaces); i++) {
            if (mw_text_starts(text, spaces[i]))
                text = mw_text_after(text, spaces[i].size);
            if (mw_text_ends(text, spaces[i]))
                text.size -= spaces[i].size;
        }
    }
    return text;
}

/* Takes what stands between the quote in hand and its partner, with its own quotes doubled. */
static mw_text take_quoted(cutter *c)
{
    size_t start = c->at++, size = c->file->text.size;
    while (c->at < size && (byte_at(c, c->at) != '"' || byte_at(c, c->at + 1) == '"'))
        c->at += byte_at(c, c->at) == '"' ? 2 : 1;
    mw_text text = mw_location_text(place(c, start + 1, c->at));
    if (c->at == size)
        note_fault(c, start, "this quote is never closed; add the other one, or delete it");
    else
        c->at++;
    skip_blanks(c);
    if (!ends_cell(c, c->at))
        note_fault(c, c->at,
                   "text follows a closing quote; put the whole cell in quotes, "
                   "and double each quote inside it");
    return text;
}

static mw_text undouble_quotes(mw_build *build, mw_text text)
{
    char *plain = mw_build_array(build, text.size + 1, 1);
    size_t size = 0;
    for (size_t i = 0; i < text.size; i += text.data[i] == '"' ? 2 : 1)
        plain[size++] = text.data[i];
    return (mw_text){plain, size};
}

static mw_sheet_cell take_cell(cutter *c)
{
    skip_blanks(c);
    size_t start = c->at;
    /* ="007" is how a spreadsheet is told to keep leading zeros. */
    c->at += byte_at(c, start) == '=' && byte_at(c, start + 1) == '"';
    bool is_quoted = byte_at(c, c->at) == '"';
    mw_text quoted = is_quoted ? undouble_quotes(c->build, take_quoted(c)) : MW_NO_TEXT;
    while (!ends_cell(c, c->at))
        c->at++;
    mw_location at = place(c, start, c->at);
    return (mw_sheet_cell){trim(is_quoted ? quoted : mw_location_text(at)), at, NULL};
}

static mw_sheet_row take_row(cutter *c)
{
    mw_sheet_row row = {.code = take_cell(c)};
    row.value.at = place(c, c->at, c->at);
    const mw_sheet_cell **end = &row.value.next;
    while (byte_at(c, c->at++) != '\n') {
        mw_sheet_cell cell = take_cell(c);
        if (!row.has_separator)
            row.value = cell;
        else if (!row.beyond.text.size)
            row.beyond = cell;
        if (row.has_separator && c->keeps_cells) {
            mw_sheet_cell *kept = MW_BUILD_NEW(c->build, mw_sheet_cell);
            *kept = cell;
            *end = kept;
            end = &kept->next;
        }
        row.has_separator = true;
    }
    return row;
}

/* How well the cutter's separator suits: most for rows of two cells, less for longer ones. */
static size_t rate(cutter c)
{
    mw_arena_checkpoint checkpoint = mw_arena_here(c.build->arena);
    size_t points = 0;
    while (c.at < c.file->text.size) {
        c.fault = NULL;
        mw_sheet_row row = take_row(&c);
        if (row.has_separator && !c.fault)
            points += row.beyond.text.size ? 2 : 3;
    }
    mw_arena_rewind(c.build->arena, checkpoint);
    return points;
}

static void find_separator(cutter *c)
{
    cutter trial = *c;
    size_t points[3], best = 0;
    for (size_t i = 0; i < MW_COUNT(points); i++) {
        trial.separator = "\t;,"[i];
        points[i] = rate(trial);
        if (i == 0 || points[i] > best) {
            best = points[i];
            c->separator = trial.separator;
        }
    }
    if (c->separator == ';' && points[2] == best)
        mw_build_fail(c->build, place(c, 0, 0),
                      "semicolons and commas would both make columns of this file; add a first "
                      "line that says which, sep=; or sep=,");
}

static bool take_separator_line(cutter *c)
{
    size_t quote = byte_at(c, 0) == '"';
    mw_text text = mw_text_after(c->file->text, quote);
    char named = byte_at(c, quote + strlen("sep="));
    if ((!mw_text_starts(text, MW_TEXT("sep=")) && !mw_text_starts(text, MW_TEXT("SEP="))) ||
        named == '\n' || named == '\r' || named == '"' || (unsigned char)named > '~')
        return false;
    c->separator = named;
    c->at = mw_text_find(c->file->text, MW_TEXT("\n"));
    return true;
}

mw_sheet_row *mw_sheet_rows(mw_build *build, const mw_file *file)
{
    cutter c = {.build = build, .file = file};
    if (!take_separator_line(&c))
        find_separator(&c);
    c.keeps_cells = true;
    mw_sheet_row *first = NULL, **end = &first;
    while (c.at < file->text.size) {
        mw_sheet_row row = take_row(&c);
        if (c.fault)
            mw_build_fail(build, c.fault_at, "%s", c.fault);
        if (!row.code.text.size && !row.value.text.size && !row.beyond.text.size)
            continue;
        *end = MW_BUILD_NEW(build, mw_sheet_row);
        **end = row;
        end = &(*end)->next;
    }
    return first;
}
