/* Chooses an output's carrier, and begins and ends it. */
#include "job/output/framing.h"

#include <unistd.h>

static mw_status choose_carrier(const mw_destination *destination,
                                const mw_carrier_writer **carrier, mw_error *error)
{
    if (destination && (*carrier = mw_carrier_writer_for_path(destination->name)) != NULL)
        return MW_OK;
    bool is_terminal =
        destination && destination->descriptor >= 0 && isatty(destination->descriptor);
    return mw_carrier_writer_named(is_terminal ? "line" : "marc", carrier, error);
}

mw_status mw_envelope_init(mw_envelope *envelope, mw_job *job, const mw_format_rules *formats,
                           const mw_target *target, const mw_destination *destination)
{
    mw_write_options *options = &envelope->options;
    *options = job->options.write;
    options->formats = formats;
    envelope->empty_format = job->options.has_format ? job->options.format : MW_FORMAT_COMARC;
    if (target) {
        const mw_target_output *output = mw_target_output_of(target);
        envelope->empty_format = output->format;
        options->columns = output->columns;
        options->column_count = output->column_count;
        options->guard_formulas = output->guard_formulas;
        if (output->kind != MW_OUTPUT_RECORDS) {
            options->carrier = output->kind == MW_OUTPUT_CSV ? &mw_csv_writer : &mw_text_writer;
            options->formats = NULL;
        }
    }
    mw_status status =
        options->carrier ? MW_OK : choose_carrier(destination, &options->carrier, &job->error);
    return status == MW_OK ? mw_record_writer_new(&envelope->writer, options, &job->error) : status;
}

void mw_envelope_free(mw_envelope *envelope)
{
    if (envelope->writer)
        mw_record_writer_free(envelope->writer);
}

void mw_envelope_begin(mw_envelope *envelope, mw_format format, mw_buffer *out)
{
    if (!envelope->has_begun)
        mw_record_writer_begin(envelope->writer, format, out);
    envelope->has_begun = true;
}

void mw_envelope_end(mw_envelope *envelope, mw_buffer *out)
{
    mw_envelope_begin(envelope, envelope->empty_format, out);
    mw_record_writer_end(envelope->writer, out);
}
