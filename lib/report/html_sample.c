/* A sample record in the HTML report, before and after. */
#include "report/html.h"

enum {
    MOST_LINES = 50
};

/* One side of a sample. */
typedef struct pane {
    mw_buffer *out;
    size_t end;
    size_t lines;
    bool is_cut;
} pane;

static pane open_pane(const char *caption, size_t room, mw_buffer *out)
{
    mw_buffer_format(out, "<figure><figcaption>%s</figcaption>", caption);
    return (pane){out, out->size + room, 0, false};
}

static void close_pane(const pane *p)
{
    mw_buffer_add_string(p->out, p->is_cut   ? "\n<p class=\"cut\">The rest is not shown."
                                 : !p->lines ? "\n<p class=\"cut\">Nothing."
                                             : "");
    mw_buffer_add_string(p->out, "</figure>\n");
}

static bool has_room(pane *p)
{
    p->is_cut |= p->out->size >= p->end;
    return !p->is_cut;
}

/* Each line is a paragraph, which the next one ends. */
static bool start_line(pane *p, const char *class, mw_text label)
{
    p->is_cut |= ++p->lines > MOST_LINES;
    if (has_room(p))
        mw_buffer_format(p->out, "\n<p%s><b>%s</b>", class, mw_html_text(label).text);
    return !p->is_cut;
}

static bool start_field(pane *p, const mw_field *field, const char *class)
{
    char label[] = {field->tag[0], field->tag[1], field->tag[2], ' ', '#', '#'};
    for (size_t i = 0; i < 2; i++)
        if (field->indicators[i] != ' ')
            label[4 + i] = field->indicators[i];
    return start_line(p, class, (mw_text){label, field->is_control ? 3 : sizeof label});
}

static void add_value(pane *p, mw_text mark, const char *class, mw_text text)
{
    if (!has_room(p))
        return;
    if (mark.size)
        mw_buffer_format(p->out, " <u>%s</u>", mw_html_text(mark).text);
    mw_buffer_format(p->out, " <bdi%s>%s</bdi>", class, mw_html_text(text).text);
}

/* The public sees only the values that the target wrote, and only as the rules saw them. */
static void add_source(pane *p, const mw_record *source, mw_provenances provenances, bool is_public)
{
    static const char *const classes[MW_FATE_COUNT] = {[MW_FATE_UNMAPPED] = " class=\"unmapped\"",
                                                       [MW_FATE_DROPPED] = " class=\"dropped\"",
                                                       [MW_FATE_KEPT] = " class=\"kept\"",
                                                       [MW_FATE_MAPPED] = ""};
    uint32_t field = UINT32_MAX;
    for (size_t i = 0; i < provenances.count && !p->is_cut; i++) {
        const mw_provenance *provenance = &provenances.items[i];
        if (provenance->fate < MW_FATE_KEPT && (is_public || !provenance->is_counted))
            continue;
        if (provenance->place.field != field)
            start_field(p, &source->fields[field = provenance->place.field], "");
        mw_place_name name = mw_place_show(provenance->place);
        add_value(p, mw_text_after(mw_text_of(name.text), 3), classes[provenance->fate],
                  is_public ? provenance->tidied : provenance->text);
    }
}

static void add_result(pane *p, const mw_record *record, const mw_target_output *output)
{
    const char *class = " class=\"first\"";
    if (output->kind == MW_OUTPUT_RECORDS && start_line(p, class, MW_TEXT("LDR"))) {
        add_value(p, MW_NO_TEXT, "", (mw_text){record->leader, MW_LEADER_SIZE});
        class = "";
    }
    if (output->kind == MW_OUTPUT_CSV)
        start_line(p, class, MW_TEXT("row"));
    for (size_t i = 0; i < record->field_count && !p->is_cut; i++, class = "") {
        const mw_field *field = &record->fields[i];
        if (output->kind == MW_OUTPUT_RECORDS)
            start_field(p, field, class);
        else if (output->kind == MW_OUTPUT_TEXT)
            start_line(p, " class=\"prose\"", MW_NO_TEXT);
        if (field->data.size)
            add_value(p, output->kind == MW_OUTPUT_CSV ? output->columns[i] : MW_NO_TEXT, "",
                      field->data);
        for (size_t k = 0; k < field->count; k++) {
            const mw_subfield *subfield = mw_field_subfield(record, field, k);
            add_value(p, (mw_text){(const char[]){'$', subfield->code}, 2}, "", subfield->value);
        }
    }
}

void mw_html_sample_heading(mw_text id, bool has_warnings, mw_buffer *out)
{
    mw_buffer_format(out, "<h3>Record <bdi>%s</bdi>%s</h3>\n", mw_html_text(id).text,
                     has_warnings ? " <span class=\"badge warning\">has warnings</span>" : "");
}

void mw_html_sample(const mw_results *results, size_t target, const mw_record *source,
                    mw_provenances provenances, mw_mapped mapped, mw_buffer *out)
{
    size_t count = results->target_count;
    size_t room =
        MW_HTML_SAMPLE_ROOM / 2 / (count < MW_HTML_TARGET_LIMIT ? count : MW_HTML_TARGET_LIMIT);
    mw_buffer_add_string(out, "<div class=\"sample\">\n");
    pane before = open_pane("Before", room, out);
    add_source(&before, source, provenances, results->is_public);
    close_pane(&before);
    pane after = open_pane(mw_html(results->targets[target].name).text, room, out);
    for (size_t i = 0; i < mapped.count && !after.is_cut; i++)
        add_result(&after, &mapped.records[i],
                   mw_target_output_of(results->targets[target].target));
    close_pane(&after);
    mw_buffer_add_string(out, "</div>\n");
}
