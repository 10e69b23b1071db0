/* The text of an explanation. */
#include "command/explain/explain.h"
#include "core/printable.h"

enum {
    LONGEST_TEXT = 100, /* characters of a written text, which may be shown for many values */
    MOST_STOPS = 20,
    MOST_SUPPLIED = 1000,
    INDENT = 12
};

static void add_quoted(mw_buffer *out, mw_text text, size_t longest)
{
    mw_text shown = mw_text_characters(text, longest);
    mw_buffer_add_byte(out, '"');
    mw_printable_add(out, shown);
    mw_buffer_add_string(out, shown.size < text.size ? "\"..." : "\"");
}

static void add_rule(mw_buffer *out, mw_text rule)
{
    if (rule.size) {
        mw_buffer_add_string(out, "  (");
        mw_printable_add(out, rule);
        mw_buffer_add_byte(out, ')');
    }
    mw_buffer_add_byte(out, '\n');
}

/* A field on a line of its own; or a cell or a line of text, whose tag means nothing. */
static void add_field(mw_buffer *out, const mw_record *record, size_t index,
                      const mw_target_output *output, mw_buffer *scratch)
{
    const mw_field *field = &record->fields[index];
    mw_output_kind kind = output ? output->kind : MW_OUTPUT_RECORDS;
    mw_buffer_clear(scratch);
    if (kind == MW_OUTPUT_RECORDS)
        mw_field_show(record, field, scratch);
    else if (!field->data.size)
        return;
    else if (kind == MW_OUTPUT_CSV)
        mw_buffer_format(scratch, "%.*s: %.*s", MW_SHOW(output->columns[index]),
                         MW_SHOW(field->data));
    else
        mw_buffer_add(scratch, field->data);
    mw_buffer_add_string(out, "    ");
    mw_printable_add(out, mw_buffer_text(scratch));
    mw_buffer_add_byte(out, '\n');
    out->failed |= scratch->failed;
}

/* `output` is NULL for a source record. */
static void add_record(mw_buffer *out, const mw_record *record, const mw_target_output *output)
{
    if (record->has_leader && (!output || output->kind == MW_OUTPUT_RECORDS)) {
        mw_buffer_add_string(out, "    LDR ");
        mw_printable_add(out, (mw_text){record->leader, MW_LEADER_SIZE});
        mw_buffer_add_byte(out, '\n');
    }
    mw_buffer scratch = {0};
    for (size_t i = 0; i < record->field_count; i++)
        add_field(out, record, i, output, &scratch);
    mw_buffer_free(&scratch);
}

void mw_explain_heading(mw_text id, const mw_record *record, bool is_rejected, mw_buffer *out)
{
    mw_buffer_add_string(out, "Record ");
    mw_printable_add(out, id);
    mw_buffer_format(out, " (%s)%s\n\n", record->format->name,
                     is_rejected ? " is rejected, so no target gets any of it" : "");
    add_record(out, record, NULL);
}

void mw_explain_problem(const mw_located_problem *finding, mw_buffer *out)
{
    const mw_problem_kind *kind = mw_problem_kind_of(finding->code);
    mw_buffer_format(out, "\n%s: ", mw_severity_name(finding->severity));
    if (*finding->field.text)
        mw_buffer_format(out, "field %s: ", finding->field.text);
    mw_printable_add(out, mw_text_of(finding->message));
    mw_buffer_format(out, " [%s]\n  %s\n", kind->code, kind->remedy);
}

typedef struct account {
    mw_buffer *out;
    const char *unit; /* what the target writes: a record, a row or a paragraph */
    size_t unit_count;
    size_t most_sites;
} account;

static void add_drop(const account *a, const mw_provenance *provenance, int indent)
{
    mw_buffer_format(a->out, "%*sdropped: ", indent, "");
    mw_printable_add(a->out, provenance->reason);
    add_rule(a->out, provenance->rule);
}

static void add_sites(const account *a, const mw_provenance *provenance, int indent)
{
    mw_buffer *out = a->out;
    size_t count = 0;
    for (const mw_write_site *site = provenance->sites; site; site = site->next) {
        if (++count > a->most_sites)
            continue;
        bool is_midway = site->midway_format != NULL;
        mw_buffer_format(out, "%*s-> %s%s", indent, "", is_midway ? site->midway_format : "",
                         is_midway ? " " : "");
        mw_printable_add(out, site->place);
        mw_buffer_add_byte(out, ' ');
        add_quoted(out, site->text, LONGEST_TEXT);
        if (!is_midway && a->unit_count > 1)
            mw_buffer_format(out, " in %s %zu", a->unit, site->record + 1);
        mw_buffer_add_string(out, site->is_kept ? ", as a fallback" : "");
        add_rule(out, site->rule);
        if (site->onward && !site->onward->sites && site->onward->fate == MW_FATE_DROPPED)
            add_drop(a, site->onward, indent + 3);
        else if (site->onward && !site->onward->sites)
            mw_buffer_format(out, "%*sno rule takes it from there\n", indent + 3, "");
        else if (site->onward)
            add_sites(a, site->onward, indent + 3);
    }
    if (count > a->most_sites)
        mw_buffer_format(out, "%*s-> and %zu more place%s\n", indent, "", count - a->most_sites,
                         mw_plural(count - a->most_sites));
}

static void add_provenance(const account *a, const mw_provenance *provenance)
{
    mw_buffer *out = a->out;
    mw_buffer_format(out, "  %-*s%-10s", INDENT - 2, mw_place_show(provenance->place).text,
                     provenance->is_counted ? mw_fate_name(provenance->fate) : "copied");
    add_quoted(out, provenance->text, SIZE_MAX);
    if (provenance->tidied.size && !mw_text_equal(provenance->tidied, provenance->text)) {
        mw_buffer_add_string(out, ", tidied to ");
        add_quoted(out, provenance->tidied, SIZE_MAX);
        add_rule(out, provenance->tidied_by);
    } else {
        mw_buffer_add_byte(out, '\n');
    }
    add_sites(a, provenance, INDENT);
    if (!provenance->sites && provenance->fate == MW_FATE_DROPPED)
        add_drop(a, provenance, INDENT);
    else if (!provenance->sites &&
             provenance->fate != MW_FATE_MAPPED) /* mending carries those over */
        mw_buffer_format(out, "%*sno rule takes it\n", INDENT, "");
}

/* The tags of the fields that the target's ledger does not count, each run of them once. */
static void add_uncounted(mw_buffer *out, const mw_record *source, mw_provenances provenances)
{
    const char *last = NULL;
    for (size_t i = 0, k = 0; i < source->field_count; i++) {
        const mw_field *field = &source->fields[i];
        bool is_counted = !field->is_control && !field->count;
        for (; k < provenances.count && provenances.items[k].place.field == i; k++)
            is_counted |= provenances.items[k].is_counted;
        if (is_counted || (last && strcmp(last, field->tag) == 0))
            continue;
        mw_buffer_format(out, "%s %s", last ? "" : "\n  Left to other targets:", field->tag);
        last = field->tag;
    }
    mw_buffer_add_string(out, last ? "\n" : "");
}

void mw_explain_target(const mw_target_result *target, const mw_record *source, mw_mapped mapped,
                       mw_provenances provenances, mw_buffer *out)
{
    const mw_target_output *output = mw_target_output_of(target->target);
    account a = {out, mw_output_unit(output->kind), mapped.count, MOST_STOPS};
    mw_buffer_add_string(out, "\n==== ");
    mw_printable_add(out, mw_text_of(target->name));
    if (mapped.skipped)
        mw_buffer_add_string(out, ": skipped ====\n");
    else
        mw_buffer_format(out, ": %zu %s%s%s%s ====\n", mapped.count, a.unit,
                         mapped.count == 1 ? "" : "s", provenances.by_way_of ? ", by way of " : "",
                         provenances.by_way_of ? provenances.by_way_of : "");
    uint32_t field = UINT32_MAX;
    for (size_t i = 0; i < provenances.count; i++) {
        const mw_provenance *provenance = &provenances.items[i];
        if (!provenance->is_counted && !provenance->sites)
            continue;
        mw_buffer_add_string(out, provenance->place.field == field ? "" : "\n");
        field = provenance->place.field;
        add_provenance(&a, provenance);
    }
    a.most_sites = MOST_SUPPLIED;
    const char *heading = "\n  Supplied by the table:\n";
    for (size_t i = 0; i < provenances.table_count; i++)
        if (provenances.supplied[i].sites) {
            mw_buffer_add_string(out, heading);
            heading = "";
            add_sites(&a, &provenances.supplied[i], INDENT);
        }
    add_uncounted(out, source, provenances);
    for (size_t i = 0; i < mapped.count; i++) {
        mw_buffer_format(out, "\n  Result, %s %zu:\n", a.unit, i + 1);
        add_record(out, &mapped.records[i], output);
    }
}
