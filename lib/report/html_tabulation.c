/* The HTML report's tabulations, such as items by location and status. */
#include <stdlib.h>

#include "report/html.h"

enum {
    MOST_ROWS = 100,
    MOST_COLUMNS = 20
};

/* Neighbouring cells with one heading, and their sum. */
typedef struct line {
    const char *heading;
    const mw_cell *cells;
    size_t cell_count;
    uint64_t total;
} line;

static int compare_headings(const void *left, const void *right)
{
    return strcmp(((const line *)left)->heading, ((const line *)right)->heading);
}

static int compare_totals(const void *left, const void *right)
{
    uint64_t a = ((const line *)left)->total, b = ((const line *)right)->total;
    return a != b ? (a < b) - (a > b) : compare_headings(left, right);
}

/* The rows or the columns of some cells, largest first. The caller frees them. */
static line *lines_of(line whole, bool are_rows, size_t *count, mw_buffer *out)
{
    line *lines = calloc(whole.cell_count, sizeof *lines);
    *count = 0;
    if (!lines) {
        out->failed = true;
        return NULL;
    }
    for (size_t i = 0; i < whole.cell_count; i++) {
        const mw_cell *cell = &whole.cells[i];
        lines[i] = (line){are_rows ? cell->row : cell->column, cell, 1, cell->count};
    }
    if (!are_rows) /* the cells are in the order of their rows already */
        qsort(lines, whole.cell_count, sizeof *lines, compare_headings);
    for (size_t i = 0; i < whole.cell_count; i++) {
        if (*count && compare_headings(&lines[*count - 1], &lines[i]) == 0) {
            lines[*count - 1].total += lines[i].total;
            lines[*count - 1].cell_count++;
        } else {
            lines[(*count)++] = lines[i];
        }
    }
    qsort(lines, *count, sizeof *lines, compare_totals);
    return lines;
}

static void add_row(line row, uint64_t largest, mw_buffer *out)
{
    mw_buffer_format(out, "<tr><th scope=\"row\">%s</th><td class=\"figure\">%s</td><td>",
                     mw_html(row.heading).text, mw_figure_of(row.total).text);
    if (largest)
        mw_buffer_format(out, "<i class=\"share\" style=\"width:%u%%\"></i>",
                         (unsigned)(100 * row.total / largest));
    size_t count, i;
    line *columns = lines_of(row, false, &count, out);
    for (i = 0; i < count && i < MOST_COLUMNS; row.total -= columns[i++].total)
        mw_buffer_format(out, "<span class=\"part\"><b>%s</b> %s</span> ",
                         mw_figure_of(columns[i].total).text, mw_html(columns[i].heading).text);
    if (i < count)
        mw_buffer_format(out, "<span class=\"part\"><b>%s</b> other%s</span>",
                         mw_figure_of(row.total).text, mw_plural(row.total));
    mw_buffer_add_string(out, "</td></tr>\n");
    free(columns);
}

static void add_table(line whole, size_t end, mw_buffer *out)
{
    mw_buffer_format(out,
                     "<section><h2>%s</h2>\n<table class=\"tabulation\"><tbody class=\"all\">\n",
                     mw_html_text(whole.cells->title).text);
    add_row(whole, 0, out);
    mw_buffer_add_string(out, "</tbody><tbody>\n");
    size_t count, i;
    line *rows = lines_of(whole, true, &count, out);
    for (i = 0; i < count && i < MOST_ROWS && out->size < end; whole.total -= rows[i++].total)
        add_row(rows[i], rows->total, out);
    if (i < count)
        mw_buffer_format(
            out, "<tr><th scope=\"row\">%s</th><td class=\"figure\">%s</td><td></td></tr>\n",
            mw_html_count(count - i, "other").text, mw_figure_of(whole.total).text);
    mw_buffer_add_string(out, "</tbody></table></section>\n");
    free(rows);
}

void mw_html_tabulations(const mw_tabulation *tabulation, mw_buffer *out)
{
    size_t end = out->size + MW_HTML_TABULATIONS_ROOM;
    for (size_t i = 0; i < tabulation->count && out->size < end;) {
        line whole = {"All", .cells = &tabulation->cells[i]};
        for (;
             i < tabulation->count && mw_text_equal(tabulation->cells[i].title, whole.cells->title);
             i++, whole.cell_count++)
            whole.total += tabulation->cells[i].count;
        if (whole.cell_count)
            add_table(whole, end, out);
    }
}
