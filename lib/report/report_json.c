/* The JSON report. Scripts read its keys, so none is ever renamed or removed. */
#include <inttypes.h>

#include "core/json_string.h"
#include "report/report.h"

/* Starts an item of an object or an array on a line of its own. */
static void begin_item(mw_buffer *out, size_t index, int depth)
{
    mw_buffer_format(out, "%s\n%*s", index ? "," : "", 2 * depth, "");
}

static void end_items(mw_buffer *out, size_t count, int depth, char bracket)
{
    if (count)
        begin_item(out, 0, depth);
    mw_buffer_add_byte(out, bracket);
}

static void add_key(mw_buffer *out, mw_text key)
{
    mw_json_add_string(out, key);
    mw_buffer_add_string(out, ": ");
}

/* `before` is the punctuation and the key. */
static void add_string(mw_buffer *out, const char *before, const char *value)
{
    mw_buffer_add_string(out, before);
    mw_json_add_string(out, mw_text_of(value));
}

static void add_counts(mw_buffer *out, const mw_ledger_row *row)
{
    mw_buffer_format(
        out,
        "{\"read\": %" PRIu64 ", \"mapped\": %" PRIu64 ", \"kept\": %" PRIu64
        ", \"dropped\": %" PRIu64 ", \"unmapped\": %" PRIu64 ", \"changed\": %" PRIu64 "}",
        mw_ledger_row_read(row), row->counts[MW_FATE_MAPPED], row->counts[MW_FATE_KEPT],
        row->counts[MW_FATE_DROPPED], row->counts[MW_FATE_UNMAPPED], row->changed);
}

static void add_changes(mw_buffer *out, int depth, const mw_changes *changes)
{
    begin_item(out, 1, depth);
    mw_buffer_format(out,
                     "\"changes\": {\"new\": %" PRIu64 ", \"changed\": %" PRIu64
                     ", \"deleted\": %" PRIu64 "}",
                     changes->added, changes->changed, changes->deleted);
}

static void add_target(mw_buffer *out, const mw_results *results, const mw_target_result *target)
{
    const mw_ledger *ledger = &target->ledger;
    mw_ledger_row totals = mw_ledger_totals(ledger);
    add_key(out, mw_text_of(target->name));
    mw_buffer_format(out,
                     "{\n      \"written\": %" PRIu64 ",\n      \"skipped\": %" PRIu64
                     ",\n      \"values\": ",
                     target->written, target->skipped);
    add_counts(out, &totals);
    mw_buffer_format(out, ",\n      \"taken_elsewhere\": %" PRIu64, totals.elsewhere);
    if (results->is_feed)
        add_changes(out, 3, &target->changes);
    mw_buffer_add_string(out, ",\n      \"fields\": {");
    for (size_t i = 0; i < ledger->row_count; i++) {
        mw_place_name name = mw_place_show(ledger->rows[i].place);
        begin_item(out, i, 4);
        add_key(out, mw_text_of(name.text));
        add_counts(out, &ledger->rows[i]);
    }
    end_items(out, ledger->row_count, 3, '}');
    mw_buffer_add_string(out, ",\n      \"drop_reasons\": {");
    for (size_t i = 0; i < ledger->reason_count; i++) {
        begin_item(out, i, 4);
        add_key(out, ledger->reasons[i].text);
        mw_buffer_add_number(out, ledger->reasons[i].count);
    }
    end_items(out, ledger->reason_count, 3, '}');
    mw_buffer_add_string(out, "\n    }");
}

static void add_example(mw_buffer *out, const mw_located_problem *example)
{
    const mw_source_position *position = &example->position;
    add_string(out, "{\"file\": ", position->file);
    mw_buffer_format(out, ", \"record\": %" PRIu64 ", \"offset\": %" PRIu64 ", \"line\": ",
                     position->record, position->offset);
    if (position->line)
        mw_buffer_add_number(out, position->line);
    else
        mw_buffer_add_string(out, "null");
    add_string(out, ", \"id\": ", position->id);
    add_string(out, ", \"field\": ", example->field.text);
    add_string(out, ", \"message\": ", example->message);
    mw_buffer_add_byte(out, '}');
}

static void add_group(mw_buffer *out, const mw_problem_group *group)
{
    const mw_problem_kind *kind = mw_problem_kind_of(group->code);
    add_string(out, "{\n      \"code\": ", kind->code);
    add_string(out, ",\n      \"severity\": ", mw_severity_name(group->severity));
    mw_buffer_format(out, ",\n      \"count\": %" PRIu64, group->count);
    add_string(out, ",\n      \"cause\": ", kind->cause);
    add_string(out, ",\n      \"remedy\": ", kind->remedy);
    mw_buffer_add_string(out, ",\n      \"examples\": [");
    for (size_t i = 0; i < group->example_count; i++) {
        begin_item(out, i, 4);
        add_example(out, &group->examples[i]);
    }
    end_items(out, group->example_count, 3, ']');
    mw_buffer_add_string(out, "\n    }");
}

void mw_json_add_problems(const mw_results *results, mw_buffer *out)
{
    mw_buffer_add_string(out, "\"problems\": [");
    for (size_t i = 0; i < results->group_count; i++) {
        begin_item(out, i, 2);
        add_group(out, &results->groups[i]);
    }
    end_items(out, results->group_count, 1, ']');
}

static void add_file(mw_buffer *out, size_t index, const char *path, const mw_digest *digest)
{
    begin_item(out, index, 3);
    add_string(out, "{\"path\": ", path);
    if (*digest->text)
        mw_buffer_format(out, ", \"sha256\": \"%s\"}", digest->text);
    else
        mw_buffer_add_string(out, ", \"sha256\": null}");
}

static void add_files(mw_buffer *out, const mw_results *results, const char *key, mw_file_role role)
{
    size_t count = 0;
    mw_buffer_format(out, ",\n    \"%s\": [", key);
    for (size_t i = 0; i < results->file_count; i++)
        if (results->files[i].role == role)
            add_file(out, count++, results->files[i].path, &results->files[i].digest);
    end_items(out, count, 2, ']');
}

static void add_parameter(mw_buffer *out, mw_hash_table *seen, mw_setting setting)
{
    size_t count = seen->count;
    out->failed |= !mw_hash_add(seen, mw_text_key(setting.name));
    if (seen->count == count)
        return;
    begin_item(out, count, 3);
    add_key(out, setting.name);
    mw_json_add_string(out, setting.value);
}

/* Those in force in the targets, and then any others that were set, of which the last holds. */
static void add_parameters(mw_buffer *out, const mw_results *results)
{
    mw_hash_table seen = {0};
    mw_setting setting;
    bool is_default;
    mw_buffer_add_string(out, ",\n    \"parameters\": {");
    for (size_t i = 0; i < results->target_count; i++)
        for (size_t k = 0;
             mw_target_setting_at(results->targets[i].target, k, &setting, &is_default); k++)
            add_parameter(out, &seen, setting);
    for (size_t i = results->options->setting_count; i-- > 0;)
        add_parameter(out, &seen, results->options->settings[i]);
    end_items(out, seen.count, 2, '}');
    mw_hash_free(&seen);
}

static void add_run(mw_buffer *out, const mw_results *results)
{
    add_string(out, ",\n  \"run\": {\n    \"version\": ", mw_version());
    add_parameters(out, results);
    mw_buffer_add_string(out, ",\n    \"inputs\": [");
    for (size_t i = 0; i < results->input_count; i++)
        add_file(out, i, results->inputs[i].name, &results->inputs[i].digest);
    end_items(out, results->input_count, 2, ']');
    add_files(out, results, "profiles", MW_FILE_PROFILE);
    add_files(out, results, "other_files", MW_FILE_OTHER);
    add_files(out, results, "outputs", MW_FILE_OUTPUT);
    mw_buffer_add_string(out, "\n  }");
}

void mw_write_json_report(const mw_results *results, mw_buffer *out)
{
    if (results->report.size) {
        mw_buffer_add(out, results->report);
        return;
    }
    mw_buffer_format(out,
                     "{\n  \"records\": {\"read\": %" PRIu64 ", \"converted\": %" PRIu64
                     ", \"rejected\": %" PRIu64 ", \"skipped\": %" PRIu64 "},\n  \"targets\": {",
                     results->read, results->converted, results->rejected, results->skipped);
    for (size_t i = 0; i < results->target_count; i++) {
        begin_item(out, i, 2);
        add_target(out, results, &results->targets[i]);
    }
    end_items(out, results->target_count, 1, '}');
    mw_buffer_add_string(out, ",\n  ");
    mw_json_add_problems(results, out);
    add_run(out, results);
    if (results->is_feed && !results->target_count)
        add_changes(out, 1, &results->changes);
    if (results->unknown_deletions)
        mw_buffer_format(out, ",\n  \"unknown_deletions\": %" PRIu64, results->unknown_deletions);
    if (results->has_hits)
        mw_buffer_format(out, ",\n  \"hits\": %" PRIu64, results->hits);
    mw_buffer_add_string(out, "\n}\n");
}
