/* Chooses an output's carrier, and begins and ends it. */
#include "job/output/framing.h"

#include <unistd.h>

#include "carrier/plain/plain.h"

static mw_status choose_carrier(const mw_destination *destination,
                                const mw_carrier_writer **carrier, mw_error *error)
{
    if (destination && (*carrier = mw_carrier_writer_for_path(destination->name)) != NULL)
        return MW_OK;
    bool is_terminal =
        destination && destination->descriptor >= 0 && isatty(destination->descriptor);
    return mw_carrier_writer_named(is_terminal ? "line" : "marc", carrier, error);
}

/* A feed's rows end with what became of each. */
static bool add_change_column(mw_write_options *options, mw_arena *arena)
{
    mw_text *columns = MW_NEW(arena, mw_text, options->column_count + 1);
    if (!columns)
        return false;
    for (size_t i = 0; i < options->column_count; i++)
        columns[i] = options->columns[i];
    columns[options->column_count++] = MW_TEXT("change");
    options->columns = columns;
    return true;
}

mw_status mw_framing_init(mw_framing *framing, mw_job *job, const mw_target *target,
                          const mw_destination *destination)
{
    mw_write_options *options = &framing->options;
    *options = job->options.write;
    framing->empty_format = job->options.read.format;
    if (target) {
        const mw_target_output *output = mw_target_output_of(target);
        if (output->format)
            framing->empty_format = output->format;
        options->columns = output->columns;
        options->column_count = output->column_count;
        options->guard_formulas = output->guard_formulas;
        if (output->kind != MW_OUTPUT_RECORDS)
            options->carrier = output->kind == MW_OUTPUT_CSV ? &mw_csv_writer : &mw_text_writer;
        if (output->kind == MW_OUTPUT_CSV && job->results.is_feed && !job->results.finished &&
            !add_change_column(options, &job->results.arena))
            return mw_fail_memory(&job->error);
    }
    mw_status status =
        options->carrier ? MW_OK : choose_carrier(destination, &options->carrier, &job->error);
    return status == MW_OK ? mw_record_writer_new(&framing->writer, options, &job->error) : status;
}

void mw_framing_free(mw_framing *framing)
{
    if (framing->writer)
        mw_record_writer_free(framing->writer);
}

void mw_framing_begin(mw_framing *framing, const mw_format *format, mw_buffer *out)
{
    if (!framing->has_begun)
        mw_record_writer_begin(framing->writer, format, out);
    else if (framing->options.carrier->separator)
        mw_buffer_add_byte(out, framing->options.carrier->separator);
    framing->has_begun = true;
}

void mw_framing_end(mw_framing *framing, mw_buffer *out)
{
    if (!framing->has_begun)
        mw_framing_begin(framing, framing->empty_format, out);
    mw_record_writer_end(framing->writer, out);
}
