/* The summary that ends a run, for people. */
#include "core/printable.h"
#include "report/report.h"

enum {
    ELSEWHERE_COLUMN = 4,
    CHANGED_COLUMN = 7,
    COLUMN_COUNT
};

static const char *const headings[COLUMN_COUNT] = {"records",   "values",  "mapped",   "kept",
                                                   "elsewhere", "dropped", "unmapped", "changed"};

static int wider(int a, int b)
{
    return a > b ? a : b;
}

void mw_summary_add_inputs(const mw_results *results, mw_buffer *out)
{
    mw_buffer_format(out, "Read %s record%s from ", mw_figure_of(results->read).text,
                     results->read == 1 ? "" : "s");
    if (results->input_count == 1) {
        const mw_input_result *input = &results->inputs[0];
        mw_printable_add(out, mw_text_of(input->name));
        if (results->read)
            mw_buffer_format(out, " (%s, %s)", input->carrier, input->charset);
    } else {
        mw_buffer_format(out, "%s files", mw_figure_of(results->input_count).text);
    }
}

static void add_outcome(const mw_results *results, mw_buffer *out)
{
    mw_buffer_format(out, ": %s converted", mw_figure_of(results->converted).text);
    if (results->skipped)
        mw_buffer_format(out, ", %s skipped", mw_figure_of(results->skipped).text);
    mw_buffer_format(out, ", %s rejected.\n", mw_figure_of(results->rejected).text);
}

static void add_output(const mw_output_result *output, mw_buffer *out)
{
    mw_printable_add(out, mw_text_of(output->name));
    mw_buffer_format(out, " (%s)", output->carrier);
}

static void figures_of(const mw_target_result *target, mw_figure figures[COLUMN_COUNT])
{
    mw_ledger_row totals = mw_ledger_totals(&target->ledger);
    const uint64_t numbers[COLUMN_COUNT] = {
        target->written,
        mw_ledger_row_read(&totals),
        totals.counts[MW_FATE_MAPPED],
        totals.counts[MW_FATE_KEPT],
        totals.elsewhere,
        totals.counts[MW_FATE_DROPPED] - totals.elsewhere,
        totals.counts[MW_FATE_UNMAPPED],
        totals.changed,
    };
    for (size_t i = 0; i < COLUMN_COUNT; i++)
        figures[i] = mw_figure_of(numbers[i]);
}

static int name_width_of(const mw_target_result *target)
{
    return (int)mw_text_length(mw_text_of(target->name));
}

static void add_targets(const mw_results *results, mw_buffer *out)
{
    mw_figure figures[COLUMN_COUNT];
    int name_width = (int)strlen("target"), widths[COLUMN_COUNT] = {0};
    for (size_t i = 0; i < results->target_count; i++) {
        name_width = wider(name_width, name_width_of(&results->targets[i]));
        figures_of(&results->targets[i], figures);
        for (size_t k = 0; k < COLUMN_COUNT; k++)
            widths[k] = wider(widths[k], wider(figures[k].width, (int)strlen(headings[k])));
    }
    mw_ledger_row totals = mw_results_totals(results);
    if (!totals.elsewhere)
        widths[ELSEWHERE_COLUMN] = 0;
    if (!totals.changed)
        widths[CHANGED_COLUMN] = 0;
    mw_buffer_format(out, "\n  %-*s", name_width, "target");
    for (size_t k = 0; k < COLUMN_COUNT; k++)
        if (widths[k])
            mw_buffer_format(out, "  %*s", widths[k], headings[k]);
    mw_buffer_add_string(out, "  written to\n");
    for (size_t i = 0; i < results->output_count; i++) {
        const mw_target_result *target = results->outputs[i].target;
        mw_buffer_add_string(out, "  ");
        mw_printable_add(out, mw_text_of(target->name));
        mw_buffer_format(out, "%*s  ", name_width - name_width_of(target), "");
        figures_of(target, figures);
        for (size_t k = 0; k < COLUMN_COUNT; k++)
            if (widths[k])
                mw_buffer_format(out, "%*s  ", widths[k], figures[k].text);
        add_output(&results->outputs[i], out);
        mw_buffer_add_byte(out, '\n');
    }
}

static void add_changes(const char *name, const mw_changes *changes, mw_buffer *out)
{
    mw_buffer_add_string(out, *name ? "Sent as " : "Sent");
    mw_printable_add(out, mw_text_of(name));
    mw_buffer_format(out, ": %s new, %s changed, %s deleted.\n", mw_figure_of(changes->added).text,
                     mw_figure_of(changes->changed).text, mw_figure_of(changes->deleted).text);
}

static void add_all_changes(const mw_results *results, mw_buffer *out)
{
    mw_buffer_add_byte(out, '\n');
    for (size_t i = 0; i < results->target_count; i++)
        add_changes(results->targets[i].name, &results->targets[i].changes, out);
    if (!results->target_count)
        add_changes("", &results->changes, out);
}

void mw_summary_add_problems(const mw_results *results, mw_buffer *out)
{
    int count_width = 0, code_width = 0;
    for (size_t i = 0; i < results->group_count; i++) {
        const mw_problem_group *group = &results->groups[i];
        count_width = wider(count_width, mw_figure_of(group->count).width);
        code_width = wider(code_width, (int)strlen(mw_problem_kind_of(group->code)->code));
    }
    mw_buffer_add_byte(out, '\n');
    for (size_t i = 0; i < results->group_count; i++) {
        const mw_problem_group *group = &results->groups[i];
        const mw_problem_kind *kind = mw_problem_kind_of(group->code);
        const char *severity = mw_severity_name(group->severity);
        mw_buffer_format(out, "  %*s %s%-*s  %-*s  %s\n", count_width,
                         mw_figure_of(group->count).text, severity,
                         (int)(strlen("warnings") - strlen(severity)), group->count == 1 ? "" : "s",
                         code_width, kind->code, kind->cause);
    }
}

static void add_rejects(const mw_results *results, mw_buffer *out)
{
    if (!results->rejects_name) {
        mw_buffer_add_string(out, "\nRejected records are in no output. "
                                  "To mend them, keep them with --rejects FILE.\n");
        return;
    }
    mw_buffer_add_string(out, "\nRejected records are in ");
    mw_printable_add(out, mw_text_of(results->rejects_name));
    mw_buffer_add_string(out, ", to mend and convert again.\n");
}

void mw_write_summary(const mw_results *results, mw_buffer *out)
{
    if (results->summary.size) {
        mw_buffer_add(out, results->summary);
        return;
    }
    mw_summary_add_inputs(results, out);
    add_outcome(results, out);
    if (results->unknown_deletions)
        mw_buffer_format(out, "Deleted headers of records unknown to the feed: %s.\n",
                         mw_figure_of(results->unknown_deletions).text);
    if (results->has_hits)
        mw_buffer_format(out, "The server found %s hit%s.\n", mw_figure_of(results->hits).text,
                         results->hits == 1 ? "" : "s");
    if (results->target_count) {
        add_targets(results, out);
    } else if (results->output_count) {
        mw_buffer_add_string(out, "Written to ");
        add_output(&results->outputs[0], out);
        mw_buffer_add_string(out, ".\n");
    }
    if (results->is_feed)
        add_all_changes(results, out);
    if (results->group_count)
        mw_summary_add_problems(results, out);
    if (results->rejected)
        add_rejects(results, out);
}
