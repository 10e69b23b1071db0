/* The HTML report: one page that stands alone, to be read, printed and signed. */
#include "report/html.h"
#include "report/report.h"

/* Only `check` writes no output. */
static bool is_check(const mw_results *results)
{
    return !results->output_count;
}

void mw_html_begin(const char *title, const mw_results *results, mw_buffer *out)
{
    const char *day = results->date.text;
    mw_buffer_format(out,
                     "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                     "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                     "<meta http-equiv=\"Content-Security-Policy\" "
                     "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
                     "<title>%s, %.4s-%.2s-%.2s</title>\n<style>\n%s</style>\n</head>\n<body>\n"
                     "<header><h1>%s</h1><p>%.4s-%.2s-%.2s · marcwalk %s</p></header>\n<main>\n",
                     title, day, day + 4, day + 6, (const char *)mw_report_style, title, day,
                     day + 4, day + 6, mw_version());
}

void mw_html_end(mw_buffer *out)
{
    mw_buffer_add_string(out, "</main>\n</body>\n</html>\n");
}

static uint64_t problem_count(const mw_results *results, mw_severity severity)
{
    uint64_t count = 0;
    for (size_t i = 0; i < results->group_count; i++)
        count += results->groups[i].severity == severity ? results->groups[i].count : 0;
    return count;
}

static bool has_emptied(const mw_results *results)
{
    for (size_t i = 0; i < results->target_count; i++)
        if (results->targets[i].ledger.emptied_count)
            return true;
    return false;
}

static void add_verdict(const mw_results *results, mw_buffer *out)
{
    mw_ledger_row totals = mw_results_totals(results);
    uint64_t unmapped = totals.counts[MW_FATE_UNMAPPED],
             warnings = problem_count(results, MW_SEVERITY_WARNING);
    mw_escaped read = mw_html_count(results->read, "record");
    mw_buffer_format(out, "<section id=\"verdict\" class=\"%s\"><h2>",
                     results->rejected || unmapped ? "error"
                     : warnings || !results->read  ? "warning"
                                                   : "sound");
    if (!results->read)
        mw_buffer_add_string(out, "The input holds no records");
    else if (is_check(results) && !results->group_count)
        mw_buffer_format(out, "No findings in %s", read.text);
    else if (is_check(results))
        mw_buffer_format(
            out, "%s in %s",
            mw_html_count(warnings + problem_count(results, MW_SEVERITY_ERROR), "finding").text,
            read.text);
    else if (results->rejected)
        mw_buffer_format(out, "%s of %s rejected", mw_figure_of(results->rejected).text, read.text);
    else
        mw_buffer_format(out, "%s converted, none rejected",
                         mw_html_count(results->converted, "record").text);
    mw_buffer_add_string(out, "</h2><p>");
    if (results->rejected && is_check(results))
        mw_buffer_format(out, "%s could not be checked. ",
                         mw_html_count(results->rejected, "record").text);
    else if (results->rejected)
        mw_buffer_add_string(out, "A rejected record is in no output. ");
    if (unmapped)
        mw_buffer_format(out, "No rule took %s, which the output lacks. ",
                         mw_html_count(unmapped, "value").text);
    else if (has_emptied(results))
        mw_buffer_add_string(out, "A profile's tidy emptied values, which the output lacks. ");
    else if (results->target_count && results->converted)
        mw_buffer_add_string(out, "Every value of the converted records is accounted for. ");
    if (totals.changed)
        mw_buffer_add_string(out, "Rules <a href=\"#changed\">changed some values</a>. ");
    if (results->group_count)
        mw_buffer_format(out, "See the <a href=\"#problems\">%s of problem</a> below.",
                         results->group_count == 1
                             ? "one kind"
                             : mw_html_count(results->group_count, "kind").text);
    else
        mw_buffer_add_string(out, "No problem was found.");
    mw_buffer_add_string(out, "</p></section>\n");
}

static void add_total(const char *name, uint64_t count, mw_buffer *out)
{
    mw_buffer_format(out, "<div><dt>%s</dt><dd>%s</dd></div>\n", name, mw_figure_of(count).text);
}

static void add_changes(const mw_results *results, mw_buffer *out)
{
    mw_changes all = results->changes;
    for (size_t i = 0; i < results->target_count; i++) {
        all.added += results->targets[i].changes.added;
        all.changed += results->targets[i].changes.changed;
        all.deleted += results->targets[i].changes.deleted;
    }
    add_total("sent as new", all.added, out);
    add_total("sent as changed", all.changed, out);
    add_total("sent as deleted", all.deleted, out);
}

static void add_totals(const mw_results *results, mw_buffer *out)
{
    mw_buffer_add_string(out, "<dl id=\"totals\">\n");
    add_total(results->read == 1 ? "record read" : "records read", results->read, out);
    add_total(is_check(results) ? "checked" : "converted", results->converted, out);
    if (results->skipped)
        add_total("skipped", results->skipped, out);
    add_total(is_check(results) ? "not checked" : "rejected", results->rejected, out);
    uint64_t warnings = problem_count(results, MW_SEVERITY_WARNING);
    add_total(warnings == 1 ? "warning" : "warnings", warnings, out);
    if (results->is_feed)
        add_changes(results, out);
    mw_buffer_add_string(out, "</dl>\n");
}

static void add_targets(const mw_results *results, mw_buffer *out)
{
    if (!results->target_count)
        return;
    bool sets_apart = mw_results_totals(results).elsewhere > 0;
    mw_html_begin_ledger("id=\"targets\" ", "target", sets_apart, out);
    for (size_t i = 0; i < results->target_count && i < MW_HTML_TARGET_LIMIT; i++) {
        const mw_target_result *target = &results->targets[i];
        mw_ledger_row totals = mw_ledger_totals(&target->ledger);
        const char *unit = mw_output_unit(mw_target_output_of(target->target)->kind);
        mw_buffer_format(out, "<div class=\"row\"><b>%s <small>%s</small></b>",
                         mw_html(target->name).text, mw_html_count(target->written, unit).text);
        mw_html_fates(&totals, sets_apart, out);
        mw_buffer_add_string(out, "</div>\n");
    }
    if (results->target_count > MW_HTML_TARGET_LIMIT)
        mw_buffer_format(
            out, "<p class=\"hint\">The JSON report has the %s.</p>\n",
            mw_html_count(results->target_count - MW_HTML_TARGET_LIMIT, "other target").text);
    mw_buffer_format(
        out,
        "</div>\n<ul class=\"legend\">\n"
        "<li><i class=\"mapped\"></i><b>mapped</b> to a place of its own</li>\n"
        "<li><i class=\"kept\"></i><b>kept</b> in a fallback place</li>\n%s"
        "<li><i class=\"dropped\"></i><b>dropped</b> by a rule, for a reason</li>\n"
        "<li><i class=\"unmapped\"></i><b>unmapped</b>: no rule took it</li>\n</ul>\n",
        sets_apart
            ? "<li><i class=\"elsewhere\"></i><b>elsewhere</b>: another target took it</li>\n"
            : "");
}

static void add_files(const mw_results *results, mw_buffer *out)
{
    mw_buffer_add_string(out, "<dt>Input</dt><dd><ul>\n");
    for (size_t i = 0; !mw_html_list_ends(i, results->input_count, out); i++) {
        const mw_input_result *input = &results->inputs[i];
        mw_buffer_format(out, "<li><code>%s</code> <small>%s%s%s</small></li>\n",
                         mw_html(input->name).text, input->carrier,
                         *input->carrier ? ", " : "empty",
                         *input->carrier ? mw_html(input->charset).text : "");
    }
    mw_buffer_add_string(out, is_check(results) ? "" : "</ul></dd>\n<dt>Output</dt><dd><ul>\n");
    for (size_t i = 0; !mw_html_list_ends(i, results->output_count, out); i++) {
        const mw_output_result *output = &results->outputs[i];
        mw_buffer_format(out, "<li><code>%s</code> <small>%s as %s</small></li>\n",
                         mw_html(output->name).text,
                         output->target ? mw_html(output->target->name).text : "the same records",
                         output->carrier);
    }
    if (results->rejects_name)
        mw_buffer_format(out, "<li><code>%s</code> <small>rejected records</small></li>\n",
                         mw_html(results->rejects_name).text);
    mw_buffer_add_string(out, "</ul></dd>\n<dt>Profiles</dt><dd><ul>\n");
    const mw_strings *profiles = &results->options->profiles;
    for (size_t i = 0; !mw_html_list_ends(i, profiles->count, out); i++)
        mw_buffer_format(out, "<li><code>%s</code></li>\n", mw_html(profiles->items[i]).text);
    mw_buffer_add_string(out, profiles->count ? "</ul></dd>\n" : "<li>none</li></ul></dd>\n");
}

static void add_setting(mw_setting setting, mw_buffer *out)
{
    mw_buffer_format(out, "<li><code>%s = \"%s\"</code></li>\n", mw_html_text(setting.name).text,
                     mw_html_text(setting.value).text);
}

/* Each different setting of the targets once: those that were changed, or all the others. */
static void add_settings(const mw_results *results, bool are_default, mw_buffer *out)
{
    mw_setting shown[MW_HTML_LIST_LIMIT], setting;
    size_t count = 0;
    bool is_default;
    for (size_t i = 0; i < results->target_count; i++)
        for (size_t k = 0;
             count <= MW_HTML_LIST_LIMIT &&
             mw_target_setting_at(results->targets[i].target, k, &setting, &is_default);
             k++) {
            bool is_new = is_default == are_default;
            for (size_t n = 0; n < count; n++)
                is_new &= !mw_text_equal(shown[n].name, setting.name) ||
                          !mw_text_equal(shown[n].value, setting.value);
            if (!is_new)
                continue;
            if (count < MW_HTML_LIST_LIMIT) {
                shown[count] = setting;
                add_setting(setting, out);
            }
            count++;
        }
    mw_buffer_add_string(out, count > MW_HTML_LIST_LIMIT ? "<li>and more</li>"
                              : count                    ? ""
                                                         : "<li>none</li>");
}

static void add_run(const mw_results *results, mw_buffer *out)
{
    mw_buffer_add_string(out, "<section id=\"run\"><h2>The run</h2>\n<dl>\n");
    add_files(results, out);
    if (results->target_count) {
        mw_buffer_add_string(out, "<dt>Parameters</dt><dd><ul class=\"inline\">\n");
        add_settings(results, false, out);
        mw_buffer_add_string(
            out, "</ul></dd>\n<dt>Left at default</dt><dd><ul class=\"inline faint\">\n");
        add_settings(results, true, out);
        mw_buffer_add_string(out, "</ul></dd>\n");
    }
    const mw_options *options = results->options;
    if (is_check(results) && options->setting_count) {
        mw_buffer_add_string(out, "<dt>Parameters</dt><dd><ul class=\"inline\">\n");
        for (size_t i = 0; !mw_html_list_ends(i, options->setting_count, out); i++)
            add_setting(options->settings[i], out);
        mw_buffer_add_string(out, "</ul></dd>\n");
    }
    if (options->strict)
        mw_buffer_add_string(out, "<dt>Strict</dt><dd>A warning rejects its record.</dd>\n");
    if (results->is_public)
        mw_buffer_add_string(out, "<dt>Audience</dt><dd>Public. This page shows no dropped value, "
                                  "and no message that could quote one.</dd>\n");
    mw_buffer_add_string(out, "</dl></section>\n"
                              "<div id=\"signature\"><span>Approved by</span><span>Date</span>"
                              "<span>Signature</span></div>\n");
}

/* An input goes without its folder, which the run's list shows, unless that tells it apart. */
static const char *short_name(const mw_results *results, const char *path)
{
    const char *slash = strrchr(path, '/');
    if (!slash || results->input_count > MW_HTML_LIST_LIMIT)
        return path;
    for (size_t i = 0; i < results->input_count; i++) {
        const char *other = results->inputs[i].name;
        if (strcmp(other, path) != 0 && mw_text_ends(mw_text_of(other), mw_text_of(slash + 1)))
            return path;
    }
    return slash + 1;
}

static void add_example(const mw_results *results, const mw_located_problem *example,
                        mw_buffer *out)
{
    const mw_source_position *position = &example->position;
    mw_buffer_format(out, "<tr><th scope=\"row\"><bdi>%s</bdi> <small>",
                     mw_html(position->id).text);
    if (position->record)
        mw_buffer_format(out, "record %s", mw_figure_of(position->record).text);
    if (position->record && results->input_count > 1)
        mw_buffer_format(out, " of %s", mw_html(short_name(results, position->file)).text);
    mw_buffer_format(out, "</small></th><td><code>%s</code></td><td>%s</td></tr>\n",
                     mw_html(example->field.text).text,
                     results->is_public ? "" : mw_html(example->message).text);
}

void mw_html_problems(const mw_results *results, mw_buffer *out)
{
    if (!results->group_count)
        return;
    mw_buffer_add_string(out, "<section id=\"problems\"><h2>Problems</h2>\n");
    for (size_t i = 0; i < results->group_count; i++) {
        const mw_problem_group *group = &results->groups[i];
        const mw_problem_kind *kind = mw_problem_kind_of(group->code);
        const char *severity = mw_severity_name(group->severity);
        size_t end = out->size + MW_HTML_PROBLEMS_ROOM / results->group_count, shown = 0;
        mw_buffer_format(out,
                         "<article class=\"%s\"><h3><span class=\"badge %s\">%s</span> %s "
                         "<code>%s</code></h3>\n<p><b>Remedy:</b> %s</p>\n<table>\n",
                         severity, severity, mw_html_count(group->count, severity).text,
                         mw_html(kind->cause).text, kind->code, mw_html(kind->remedy).text);
        while (shown < group->example_count && out->size < end)
            add_example(results, &group->examples[shown++], out);
        mw_buffer_add_string(out, "</table>");
        if (shown < group->count)
            mw_buffer_format(out, "<p class=\"hint\">and %s more</p>",
                             mw_figure_of(group->count - shown).text);
        mw_buffer_add_string(out, "</article>\n");
    }
    mw_buffer_add_string(out, "</section>\n");
}

static void add_samples(const mw_results *results, mw_buffer *out)
{
    const mw_sample *samples = results->sampler.samples;
    if (!samples[0].rank && !samples[MW_CLEAN_SAMPLES].rank)
        return;
    mw_buffer_add_string(
        out, "<section id=\"samples\"><h2>Sample records, before and after</h2>\n"
             "<p class=\"hint\">Each source is shown as its target saw it. Values are "
             "marked as <bdi class=\"kept\">kept</bdi>, <bdi class=\"dropped\">dropped</bdi> "
             "or <bdi class=\"unmapped\">unmapped</bdi>; the others are mapped.</p>\n");
    for (size_t i = 0; i < MW_SAMPLES; i++)
        mw_buffer_add(out, mw_buffer_text(&samples[i].html));
    mw_buffer_add_string(out, "</section>\n");
}

void mw_write_html_report(const mw_results *results, mw_buffer *out)
{
    mw_html_begin(is_check(results) ? "Catalogue check" : "Conversion report", results, out);
    add_verdict(results, out);
    add_totals(results, out);
    add_targets(results, out);
    add_run(results, out);
    mw_html_fields(results, out);
    mw_html_changes(results, out);
    mw_html_problems(results, out);
    mw_html_tabulations(&results->sampler.tabulation, out);
    add_samples(results, out);
    mw_html_end(out);
}
