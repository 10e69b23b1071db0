/* A survey for people, and as JSON for scripts, whose keys are never renamed or removed. */
#include <inttypes.h>

#include "command/inspect/survey_job.h"
#include "core/format.h"
#include "core/json_string.h"
#include "core/printable.h"

enum {
    VALUES_SHOWN = 25
};

void mw_tally_add_places(const mw_tally *tally, mw_buffer *out)
{
    for (size_t i = 0; i < tally->places.row_count; i++) {
        mw_buffer_add_string(out, i ? ", " : "");
        mw_printable_add(out, mw_text_of(mw_place_show(tally->places.rows[i].place).text));
    }
}

static void add_tally(const mw_tally *tally, int width, mw_buffer *out)
{
    const mw_value_counts *values = &tally->values;
    mw_buffer_format(out, "\n%.*s", MW_SHOW(tally->subject.words));
    if (tally->places.row_count) {
        mw_buffer_add_string(out, " (");
        mw_tally_add_places(tally, out);
        mw_buffer_add_byte(out, ')');
    }
    mw_buffer_add_byte(out, '\n');
    uint64_t rest = values->unlisted;
    for (size_t i = 0; i < values->count; i++) {
        if (i >= VALUES_SHOWN) {
            rest += values->items[i].count;
            continue;
        }
        mw_buffer_format(out, "  %*s  ", width, mw_figure_of(values->items[i].count).text);
        mw_printable_add(out, values->items[i].text);
        mw_buffer_add_byte(out, '\n');
    }
    if (rest)
        mw_buffer_format(out, "  %*s  (other values%s)\n", width, mw_figure_of(rest).text,
                         values->unlisted ? "" : ", which --json lists");
}

/* Only all is 100% and only none is 0%, since the rare exceptions are what a survey is for. */
static void add_share(uint64_t part, uint64_t whole, mw_buffer *out)
{
    uint64_t percent = (200 * part + whole) / (2 * whole);
    if (percent == 0 || (percent == 100 && part < whole))
        mw_buffer_add_string(out, percent ? ">99%" : " <1%");
    else
        mw_buffer_format(out, "%3" PRIu64 "%%", percent);
}

static void add_census(const mw_survey_part *part, int width, mw_buffer *out)
{
    mw_buffer_format(out, "\n%-14s  %*s  %*s  share\n", "Fields", width, "times", width, "records");
    for (size_t i = 0; i < part->census.row_count; i++) {
        const mw_ledger_row *row = &part->census.rows[i];
        int indent = row->place.element ? 6 : row->place.subfield ? 4 : 2;
        mw_buffer_format(out, "%*s%-*s  %*s  %*s   ", indent, "", 14 - indent,
                         mw_place_show(row->place).text, width,
                         mw_figure_of(row->counts[MW_CENSUS_OCCURRENCES]).text, width,
                         mw_figure_of(row->counts[MW_CENSUS_RECORDS]).text);
        add_share(row->counts[MW_CENSUS_RECORDS], part->records, out);
        mw_buffer_add_byte(out, '\n');
    }
}

static void add_part(const mw_survey_part *part, mw_buffer *out)
{
    int width = (int)strlen("records");
    for (size_t i = 0; i < part->census.row_count; i++) {
        mw_figure most = mw_figure_of(part->census.rows[i].counts[MW_CENSUS_OCCURRENCES]);
        width = most.width > width ? most.width : width;
    }
    mw_buffer_format(out, "\n%s record%s in %s\n", mw_figure_of(part->records).text,
                     mw_plural(part->records), part->format->name);
    for (size_t i = 0; i < part->tally_count; i++)
        add_tally(&part->tallies[i], width, out);
    add_census(part, width, out);
}

void mw_write_survey_text(const mw_survey *survey, mw_buffer *out)
{
    const mw_results *results = survey->results;
    for (size_t i = 0; i < results->input_count; i++) {
        const mw_input_result *input = &results->inputs[i];
        mw_printable_add(out, mw_text_of(input->name));
        if (*input->carrier)
            mw_buffer_format(out, ": carrier %s, charset %s\n", input->carrier, input->charset);
        else
            mw_buffer_add_string(out, ": empty\n");
    }
    for (size_t i = 0; i < survey->part_count; i++)
        add_part(&survey->parts[i], out);
}

/* Starts a member of an object, on a line of its own. */
static void add_key(mw_buffer *out, size_t index, int depth, mw_text key)
{
    mw_buffer_format(out, "%s\n%*s", index ? "," : "", 2 * depth, "");
    mw_json_add_string(out, key);
    mw_buffer_add_string(out, ": ");
}

static void add_json_tally(const mw_tally *tally, mw_buffer *out)
{
    mw_buffer_add_string(out, "{\n          \"places\": [");
    for (size_t i = 0; i < tally->places.row_count; i++) {
        mw_buffer_add_string(out, i ? ", " : "");
        mw_json_add_string(out, mw_text_of(mw_place_show(tally->places.rows[i].place).text));
    }
    mw_buffer_add_string(out, "],\n          \"code_list\": ");
    if (tally->subject.code_list.size)
        mw_json_add_string(out, tally->subject.code_list);
    else
        mw_buffer_add_string(out, "null");
    mw_buffer_format(out, ",\n          \"unlisted\": %" PRIu64 ",\n          \"counts\": {",
                     tally->values.unlisted);
    for (size_t i = 0; i < tally->values.count; i++) {
        add_key(out, i, 6, tally->values.items[i].text);
        mw_buffer_add_number(out, tally->values.items[i].count);
    }
    mw_buffer_add_string(out, "\n          }\n        }");
}

static void add_json_part(const mw_survey_part *part, mw_buffer *out)
{
    mw_buffer_format(out, "{\n      \"records\": %" PRIu64 ",\n      \"values\": {", part->records);
    for (size_t i = 0; i < part->tally_count; i++) {
        add_key(out, i, 4, part->tallies[i].subject.name);
        add_json_tally(&part->tallies[i], out);
    }
    mw_buffer_add_string(out, "\n      },\n      \"fields\": {");
    for (size_t i = 0; i < part->census.row_count; i++) {
        const mw_ledger_row *row = &part->census.rows[i];
        add_key(out, i, 4, mw_text_of(mw_place_show(row->place).text));
        mw_buffer_format(out, "{\"count\": %" PRIu64 ", \"records\": %" PRIu64 "}",
                         row->counts[MW_CENSUS_OCCURRENCES], row->counts[MW_CENSUS_RECORDS]);
    }
    mw_buffer_add_string(out, "\n      }\n    }");
}

void mw_write_survey_json(const mw_survey *survey, mw_buffer *out)
{
    const mw_results *results = survey->results;
    mw_buffer_add_string(out, "{\n  \"inputs\": [");
    for (size_t i = 0; i < results->input_count; i++) {
        const mw_input_result *input = &results->inputs[i];
        mw_buffer_format(out, "%s\n    {\"file\": ", i ? "," : "");
        mw_json_add_string(out, mw_text_of(input->name));
        mw_buffer_format(out, ", \"carrier\": \"%s\", \"charset\": ", input->carrier);
        mw_json_add_string(out, mw_text_of(input->charset));
        mw_buffer_add_byte(out, '}');
    }
    mw_buffer_format(out,
                     "\n  ],\n  \"records\": {\"read\": %" PRIu64 ", \"rejected\": %" PRIu64
                     "},\n  \"formats\": {",
                     results->read, results->rejected);
    for (size_t i = 0; i < survey->part_count; i++) {
        add_key(out, i, 2, mw_text_of(survey->parts[i].format->name));
        add_json_part(&survey->parts[i], out);
    }
    mw_buffer_add_string(out, "\n  }\n}\n");
}
