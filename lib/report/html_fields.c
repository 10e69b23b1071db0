/* The HTML report's account of each field: a bar for each tag, which opens to its subfields. */
#include "report/html.h"

enum {
    ROW_SIZE = 480 /* bytes, at most */
};

/* The rows from `first` that have its tag. */
static mw_ledger field_at(const mw_ledger *ledger, size_t first)
{
    mw_ledger field = {.rows = ledger->rows + first};
    while (first + field.row_count < ledger->row_count &&
           strcmp(field.rows[field.row_count].place.tag, field.rows->place.tag) == 0)
        field.row_count++;
    return field;
}

static void add_row(const char *element, const char *name, mw_ledger_row row, bool sets_apart,
                    mw_buffer *out)
{
    mw_buffer_format(out, "<%s class=\"row\"><b>%s</b>", element, mw_html(name).text);
    mw_html_fates(&row, sets_apart, out);
    mw_buffer_format(out, "</%s>\n", element);
}

/* What is unmapped is shown at once, and so is printed too. */
static void add_field(const mw_ledger *field, bool has_room, bool sets_apart, mw_buffer *out)
{
    mw_ledger_row totals = mw_ledger_totals(field);
    if (!has_room || (field->row_count == 1 && !field->rows->place.subfield)) {
        add_row("div", field->rows->place.tag, totals, sets_apart, out);
        return;
    }
    mw_buffer_add_string(out, totals.counts[MW_FATE_UNMAPPED] ? "<details open>" : "<details>");
    add_row("summary", field->rows->place.tag, totals, sets_apart, out);
    for (size_t i = 0; i < field->row_count; i++)
        add_row("div", mw_place_show(field->rows[i].place).text, field->rows[i], sets_apart, out);
    mw_buffer_add_string(out, "</details>\n");
}

static void add_reasons(const mw_ledger *ledger, mw_buffer *out)
{
    if (!ledger->reason_count)
        return;
    mw_buffer_add_string(out, "<h4>Why values were dropped</h4>\n<ul class=\"reasons\">\n");
    for (size_t i = 0; !mw_html_list_ends(i, ledger->reason_count, out); i++) {
        const mw_ledger_reason *reason = &ledger->reasons[i];
        mw_buffer_format(out, "<li><b>%s</b> %s",
                         mw_figure_of(reason->count - reason->elsewhere).text,
                         mw_html_text(reason->text).text);
        if (reason->elsewhere)
            mw_buffer_format(out, " <small>(and %s that another target took)</small>",
                             mw_figure_of(reason->elsewhere).text);
        mw_buffer_add_string(out, "</li>\n");
    }
    mw_buffer_add_string(out, "</ul>\n");
}

/* Subfields get only the room that the tags leave. */
static void add_target(const mw_target_result *target, size_t room, mw_buffer *out)
{
    const mw_ledger *ledger = &target->ledger;
    size_t end = out->size + room, tags_left = 0, i;
    for (i = 0; i < ledger->row_count; i += field_at(ledger, i).row_count)
        tags_left++;
    mw_buffer_format(out, "<h3>%s</h3>\n", mw_html(target->name).text);
    add_reasons(ledger, out);
    bool sets_apart = mw_ledger_totals(ledger).elsewhere > 0;
    mw_html_begin_ledger("", "field", sets_apart, out);
    for (i = 0; i < ledger->row_count && out->size < end; tags_left--) {
        mw_ledger field = field_at(ledger, i);
        add_field(&field, out->size + (field.row_count + tags_left) * ROW_SIZE < end, sets_apart,
                  out);
        i += field.row_count;
    }
    if (tags_left) {
        mw_ledger others = {.rows = ledger->rows + i, .row_count = ledger->row_count - i};
        add_row("div", mw_html_count(tags_left, "other").text, mw_ledger_totals(&others),
                sets_apart, out);
    }
    mw_buffer_add_string(out, "</div>\n");
}

void mw_html_fields(const mw_results *results, mw_buffer *out)
{
    size_t count = results->target_count;
    count = count < MW_HTML_TARGET_LIMIT ? count : MW_HTML_TARGET_LIMIT;
    if (!count || results->read == results->rejected)
        return;
    mw_buffer_add_string(out, "<section id=\"fields\"><h2>What became of each field</h2>\n"
                              "<p class=\"hint screen\">Open a field to see its subfields.</p>\n");
    for (size_t i = 0; i < count; i++)
        if (results->targets[i].ledger.row_count)
            add_target(&results->targets[i], MW_HTML_FIELDS_ROOM / count, out);
    mw_buffer_add_string(out, "</section>\n");
}
