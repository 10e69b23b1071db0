/* The HTML report's account of the values that rules changed, with the first few of each place. */
#include "report/html.h"

static void add_samples(const mw_ledger_row *row, mw_buffer *out)
{
    for (size_t i = 0; i < row->sample_count; i++) {
        const mw_change_sample *sample = &row->samples[i];
        const char *cut = sample->is_cut ? "…" : "";
        mw_buffer_format(out,
                         "<p><del>%s%s</del> → <ins>%s%s</ins> <small><bdi>%s</bdi></small></p>",
                         cut, mw_html(sample->before).text, cut, mw_html(sample->after).text,
                         mw_html(sample->id).text);
    }
}

static void add_target(const mw_target_result *target, size_t room, mw_buffer *out)
{
    const mw_ledger *ledger = &target->ledger;
    size_t end = out->size + room, left_out = 0;
    mw_buffer_format(out, "<h3>%s</h3>\n<table>\n", mw_html(target->name).text);
    for (size_t i = 0; i < ledger->row_count; i++) {
        const mw_ledger_row *row = &ledger->rows[i];
        left_out += row->changed && out->size >= end;
        if (!row->changed || left_out)
            continue;
        mw_buffer_format(out, "<tr><th scope=\"row\"><code>%s</code></th><td>%s of %s</td><td>",
                         mw_html(mw_place_show(row->place).text).text,
                         mw_figure_of(row->changed).text,
                         mw_figure_of(mw_ledger_row_read(row)).text);
        add_samples(row, out);
        mw_buffer_add_string(out, "</td></tr>\n");
    }
    mw_buffer_add_string(out, "</table>\n");
    if (left_out)
        mw_buffer_format(out, "<p class=\"hint\">The JSON report has the %s.</p>\n",
                         mw_html_count(left_out, "other").text);
}

void mw_html_changes(const mw_results *results, mw_buffer *out)
{
    size_t count = results->target_count;
    count = count < MW_HTML_TARGET_LIMIT ? count : MW_HTML_TARGET_LIMIT;
    if (!mw_results_totals(results).changed)
        return;
    mw_buffer_add_string(out,
                         "<section id=\"changed\"><h2>Values that were changed</h2>\n"
                         "<p class=\"hint\">A rule tidied these before they were written.</p>\n");
    for (size_t i = 0; i < count; i++)
        if (mw_ledger_totals(&results->targets[i].ledger).changed)
            add_target(&results->targets[i], MW_HTML_CHANGES_ROOM / count, out);
    mw_buffer_add_string(out, "</section>\n");
}
