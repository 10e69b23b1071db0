/* Writes answers. Programs read their keys, so none is ever renamed or removed. */
#include "command/service/reply.h"

#include "carrier/json/json.h"
#include "core/json_string.h"
#include "job/output/sink.h"

static mw_status write_row(const mw_write_context *context, const mw_record *record, mw_buffer *out,
                           mw_problems *problems)
{
    (void)problems;
    mw_buffer_add_byte(out, '{');
    for (size_t i = 0; i < record->field_count && i < context->column_count; i++) {
        mw_buffer_add_string(out, i ? "," : "");
        mw_json_add_string(out, context->columns[i]);
        mw_buffer_add_byte(out, ':');
        mw_json_add_string(out, record->fields[i].data);
    }
    mw_buffer_add_byte(out, '}');
    return MW_OK;
}

static mw_status write_lines(const mw_write_context *context, const mw_record *record,
                             mw_buffer *out, mw_problems *problems)
{
    (void)context, (void)problems;
    size_t count = 0;
    mw_buffer_add_byte(out, '[');
    for (size_t i = 0; i < record->field_count; i++)
        if (mw_text_trim(record->fields[i].data).size) {
            mw_buffer_add_string(out, count++ ? "," : "");
            mw_json_add_string(out, record->fields[i].data);
        }
    mw_buffer_add_byte(out, ']');
    return MW_OK;
}

mw_write_options mw_reply_write_options(const mw_target *target, const mw_options *options)
{
    static const mw_carrier_writer rows = {.name = "json", .write = write_row};
    static const mw_carrier_writer lines = {.name = "json", .write = write_lines};
    mw_target_output output = target ? *mw_target_output_of(target) : (mw_target_output){0};
    return (mw_write_options){.carrier = output.kind == MW_OUTPUT_CSV    ? &rows
                                         : output.kind == MW_OUTPUT_TEXT ? &lines
                                                                         : &mw_json_writer,
                              .normalization = options->write.normalization,
                              .columns = output.columns,
                              .column_count = output.column_count};
}

static void add_text(mw_buffer *out, const char *before, const char *text)
{
    mw_buffer_add_string(out, before);
    mw_json_add_string(out, mw_text_of(text));
}

/* Gives the format of the last of them. */
static const mw_format *add_records(mw_text encoded, mw_buffer *out)
{
    const mw_format *format = NULL;
    mw_text record;
    mw_buffer_add_string(out, ":[");
    for (size_t i = 0; mw_sink_decode(&encoded, &format, &record); i++) {
        mw_buffer_add_string(out, i ? "," : "");
        mw_buffer_add(out, mw_text_trim(record));
    }
    mw_buffer_add_byte(out, ']');
    return format;
}

static void add_targets(const mw_reply *reply, mw_buffer *out)
{
    const mw_results *plan = reply->plan;
    const mw_format *format = NULL;
    mw_buffer_add_string(out, ",\"targets\":{");
    for (size_t i = 0; i == 0 || i < plan->target_count; i++) {
        add_text(out, i ? "," : "", plan->target_count ? plan->targets[i].name : "source");
        format = add_records(mw_buffer_text(&reply->batch->yield.buffers[i]), out);
    }
    mw_buffer_add_byte(out, '}');
    if (reply->names_format && format)
        add_text(out, ",\"format\":", format->name);
}

static void add_problems(const mw_batch *batch, const mw_job *job, mw_buffer *out)
{
    size_t count = 0;
    mw_buffer_add_string(out, ",\"problems\":[");
    for (size_t i = 0; i < batch->problem_count; i++) {
        const mw_located_problem *problem = &batch->problems[i];
        if (job->run_problems.has[problem->code] ||
            (problem->severity == MW_SEVERITY_WARNING && job->options.accepted.has[problem->code]))
            continue;
        mw_buffer_add_string(out, count++ ? "," : "");
        add_text(out, "{\"severity\":", mw_severity_name(problem->severity));
        add_text(out, ",\"code\":", mw_problem_kind_of(problem->code)->code);
        add_text(out, ",\"field\":", problem->field.text);
        add_text(out, ",\"message\":", problem->message);
        mw_buffer_add_byte(out, '}');
    }
    mw_buffer_add_byte(out, ']');
}

void mw_reply_add(const mw_reply *reply, mw_job *job)
{
    const mw_batch *batch = reply->batch;
    mw_buffer *out = &job->answers;
    mw_text id = reply->id.size || !batch->problem_count
                     ? reply->id
                     : mw_text_of(batch->problems[0].position.id);
    mw_buffer_add_string(out, "{\"id\":");
    mw_json_add_string(out, id);
    add_text(out, ",\"status\":",
             batch->rejected  ? "rejected"
             : batch->skipped ? "skipped"
                              : "converted");
    add_targets(reply, out);
    add_problems(batch, job, out);
    mw_buffer_add_string(out, "}\n");
}
