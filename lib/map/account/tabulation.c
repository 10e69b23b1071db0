/* Runs `tabulate` rules. They are apart from a table's other rules, and cost those nothing. */
#include "map/account/tabulation.h"

#include <stdio.h>
#include <stdlib.h>

#include "map/route.h"
#include "map/state/list.h"

static int compare_cells(const void *left, const void *right)
{
    const mw_cell *a = left, *b = right;
    int order = mw_text_compare(a->title, b->title);
    order = order ? order : strcmp(a->row, b->row);
    return order ? order : strcmp(a->column, b->column);
}

/* Leaves each cell once, in the order of titles, rows and columns. */
static void sort_cells(mw_tabulation *tabulation)
{
    mw_cell *cells = tabulation->cells;
    if (!tabulation->count)
        return;
    qsort(cells, tabulation->count, sizeof *cells, compare_cells);
    size_t last = 0;
    for (size_t i = 1; i < tabulation->count; i++) {
        if (compare_cells(&cells[last], &cells[i]) == 0)
            cells[last].count += cells[i].count;
        else
            cells[++last] = cells[i];
    }
    tabulation->count = tabulation->sorted = last + 1;
}

void mw_tabulation_next_record(mw_tabulation *tabulation)
{
    enum {
        SLACK = 256
    };
    if (tabulation->count > 2 * tabulation->sorted + SLACK)
        sort_cells(tabulation);
    tabulation->record_start = tabulation->count;
}

static bool add_cell(mw_tabulation *tabulation, const mw_cell *cell)
{
    if (!MW_RESERVE(tabulation->cells, tabulation->capacity, tabulation->count + 1))
        return false;
    tabulation->cells[tabulation->count++] = *cell;
    return true;
}

static void set_heading(char *heading, size_t size, mw_text text)
{
    bool is_cut = text.size >= size;
    if (is_cut)
        for (text.size = size - sizeof "…"; text.size && mw_is_continuation(text.data[text.size]);)
            text.size--;
    (void)snprintf(heading, size, "%.*s%s", MW_SHOW(text), is_cut ? "…" : "");
}

static bool run_rule(mw_tabulation *tabulation, mw_exec *exec, const mw_action *action)
{
    bool added = true;
    mw_list values = mw_run_op(exec, action->value);
    for (size_t i = 0; i < values.count && !exec->text.failed; i++) {
        mw_arena_checkpoint checkpoint = mw_arena_here(&exec->scratch);
        mw_bind_slot(exec, action->slot, &values.items[i]);
        mw_cell cell = {action->rule->text, .count = 1};
        set_heading(cell.column, sizeof cell.column,
                    mw_first_text(mw_run_op(exec, action->axes[1])));
        mw_list rows = mw_run_op(exec, action->axes[0]);
        for (size_t k = 0; k < rows.count; k++) {
            if (k && mw_text_equal(rows.items[k].text, rows.items[k - 1].text) && added) {
                tabulation->cells[tabulation->count - 1].count++;
                continue;
            }
            set_heading(cell.row, sizeof cell.row, rows.items[k].text);
            added = added && add_cell(tabulation, &cell);
        }
        mw_arena_rewind(&exec->scratch, checkpoint);
    }
    return added;
}

bool mw_tabulate(mw_tabulation *tabulation, mw_mapper *mapper)
{
    mw_exec *exec = mapper->first;
    mw_problems ignored = {0}, *problems = exec->problems;
    exec->problems = &ignored;
    size_t earlier = tabulation->count;
    bool added = true;
    for (const mw_action *action = exec->program->tabulations; action; action = action->next) {
        size_t i = tabulation->record_start;
        while (i < earlier && !mw_text_equal(tabulation->cells[i].title, action->rule->text))
            i++;
        if (i == earlier)
            added &= run_rule(tabulation, exec, action);
    }
    exec->problems = problems;
    mw_problems_free(&ignored);
    if (exec->scratch.is_full || exec->text.is_full) {
        tabulation->count = earlier;
        mw_warn(problems, MW_PROBLEM_NOT_TABULATED, MW_WHOLE_RECORD,
                "the record is converted, but the HTML report's tables leave out any so large");
        return added;
    }
    return added && !exec->failed && !exec->scratch.failed && !exec->text.failed;
}

bool mw_tabulation_merge(mw_tabulation *tabulation, const mw_tabulation *other)
{
    for (size_t i = 0; i < other->count; i++)
        if (!add_cell(tabulation, &other->cells[i]))
            return false;
    sort_cells(tabulation);
    return true;
}

void mw_tabulation_free(mw_tabulation *tabulation)
{
    free(tabulation->cells);
    *tabulation = (mw_tabulation){0};
}
