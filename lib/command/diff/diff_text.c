/* Writes a comparison as lines and as JSON. Scripts read the keys, so none is ever renamed. */
#include <inttypes.h>

#include "command/diff/differences.h"
#include "core/json_string.h"
#include "core/printable.h"
#include "report/report.h"

enum {
    SUMMARY_FIELD_LIMIT = 40
};

void mw_write_difference_lines(mw_text id, mw_difference difference, mw_field_changes changes,
                               mw_buffer *out)
{
    mw_buffer_format(out, "%s ", mw_difference_name(difference));
    mw_printable_add(out, id);
    mw_buffer_add_byte(out, '\n');
    for (const mw_field_change *change = changes.items; changes.count--; change++)
        for (mw_side side = 0; side < MW_SIDE_COUNT; side++)
            for (size_t i = 0; i < change->counts[side]; i++) {
                mw_buffer_add_string(out, side == MW_SIDE_OLD ? "- " : "+ ");
                mw_printable_add(out, change->name);
                mw_buffer_add_byte(out, ' ');
                mw_printable_add(out, change->contents[side][i]);
                mw_buffer_add_byte(out, '\n');
            }
}

static void add_field_table(const mw_differences *all, mw_buffer *out)
{
    int width = (int)strlen("field");
    for (size_t i = 0; i < all->field_count; i++)
        if (all->fields[i].name.size > (size_t)width)
            width = (int)all->fields[i].name.size;
    mw_buffer_format(out, "\n  %-*s     records     changed       added     removed\n", width,
                     "field");
    for (size_t i = 0; i < all->field_count && i < SUMMARY_FIELD_LIMIT; i++) {
        const mw_field_differences *field = &all->fields[i];
        mw_buffer_format(out, "  %-*.*s %11s", width, MW_SHOW(field->name),
                         mw_figure_of(field->records).text);
        for (mw_difference kind = MW_CHANGED; kind < MW_DIFFERENCE_COUNT; kind++)
            mw_buffer_format(out, " %11s", mw_figure_of(field->counts[kind]).text);
        mw_buffer_add_byte(out, '\n');
    }
    if (all->field_count > SUMMARY_FIELD_LIMIT)
        mw_buffer_format(out, "  and %zu more, which --json and --report list\n",
                         all->field_count - SUMMARY_FIELD_LIMIT);
}

void mw_write_diff_summary(const mw_differences *all, const mw_results *results, mw_buffer *out)
{
    for (mw_side side = 0; side < MW_SIDE_COUNT; side++) {
        mw_buffer_add_string(out, side == MW_SIDE_OLD ? "From " : " to ");
        mw_printable_add(out, mw_text_of(all->sides[side]));
    }
    for (mw_difference kind = 0; kind < MW_DIFFERENCE_COUNT; kind++)
        mw_buffer_format(out, "%s %s %s", kind ? "," : ":", mw_figure_of(all->counts[kind]).text,
                         mw_difference_name(kind));
    mw_buffer_add_string(out, ".\n");
    if (all->field_count)
        add_field_table(all, out);
    if (results->group_count)
        mw_summary_add_problems(results, out);
}

/* JSON */

static void add_sides(const mw_field_change *change, mw_buffer *out)
{
    for (mw_side side = 0; side < MW_SIDE_COUNT; side++) {
        mw_buffer_add_string(out, side == MW_SIDE_OLD ? "\"old\": [" : ", \"new\": [");
        for (size_t i = 0; i < change->counts[side]; i++) {
            mw_buffer_add_string(out, i ? ", " : "");
            mw_json_add_string(out, change->contents[side][i]);
        }
        mw_buffer_add_byte(out, ']');
    }
}

void mw_write_difference_json(mw_text id, mw_difference difference, mw_field_changes changes,
                              mw_buffer *out)
{
    mw_buffer_add_string(out, "\n    {\"id\": ");
    mw_json_add_string(out, id);
    mw_buffer_format(out, ", \"change\": \"%s\", \"fields\": {", mw_difference_name(difference));
    for (size_t i = 0; i < changes.count; i++) {
        mw_buffer_add_string(out, i ? ", " : "");
        mw_json_add_string(out, changes.items[i].name);
        mw_buffer_add_string(out, ": {");
        add_sides(&changes.items[i], out);
        mw_buffer_add_byte(out, '}');
    }
    mw_buffer_add_string(out, "}}");
}

static void add_json_field(const mw_field_differences *field, mw_buffer *out)
{
    mw_json_add_string(out, field->name);
    mw_buffer_format(out, ": {\"records\": %" PRIu64, field->records);
    for (mw_difference kind = MW_CHANGED; kind < MW_DIFFERENCE_COUNT; kind++)
        mw_buffer_format(out, ", \"%s\": %" PRIu64, mw_difference_name(kind), field->counts[kind]);
    mw_buffer_add_string(out, ", \"examples\": [");
    for (size_t i = 0; i < field->example_count; i++) {
        mw_buffer_format(out, "%s\n      {\"id\": ", i ? "," : "");
        mw_json_add_string(out, field->examples[i].id);
        mw_buffer_add_string(out, ", ");
        add_sides(&field->examples[i].change, out);
        mw_buffer_add_byte(out, '}');
    }
    mw_buffer_add_string(out, "\n    ]}");
}

void mw_write_diff_json_members(const mw_differences *all, const mw_results *results,
                                mw_buffer *out)
{
    for (mw_difference kind = 0; kind < MW_DIFFERENCE_COUNT; kind++)
        mw_buffer_format(out, "\n  \"%s\": %" PRIu64 ",", mw_difference_name(kind),
                         all->counts[kind]);
    mw_buffer_format(out, "\n  \"unreadable\": %" PRIu64 ",\n  \"fields\": {", results->rejected);
    for (size_t i = 0; i < all->field_count; i++) {
        mw_buffer_add_string(out, i ? ",\n    " : "\n    ");
        add_json_field(&all->fields[i], out);
    }
    mw_buffer_add_string(out, all->field_count ? "\n  },\n  " : "},\n  ");
    mw_json_add_problems(results, out);
    mw_buffer_add_string(out, "\n}\n");
}
