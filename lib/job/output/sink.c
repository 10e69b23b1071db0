/* Writes a conversion's records to one output, and starts a new part when one is full. */
#include "job/output/sink.h"

/* Stands before the bytes of each encoded record. */
typedef struct label {
    const mw_format *format;
    size_t size;
} label;

mw_status mw_sink_encode(mw_record_writer *writer, const mw_record *record, mw_buffer *out,
                         mw_problems *problems)
{
    size_t start = out->size;
    label own = {record->format, 0};
    mw_buffer_add(out, (mw_text){(const char *)&own, sizeof own});
    mw_status status = out->failed ? MW_NO_MEMORY : mw_record_write(writer, record, out, problems);
    if (status != MW_OK || out->failed) {
        out->size = start;
        return out->failed ? MW_NO_MEMORY : status;
    }
    own.size = out->size - start - sizeof own;
    memcpy(out->data + start, &own, sizeof own);
    return MW_OK;
}

mw_status mw_sink_end(mw_sink *sink)
{
    mw_buffer_clear(&sink->scratch);
    mw_framing_end(&sink->framing, &sink->scratch);
    return mw_output_write(sink->output, &sink->scratch);
}

static mw_status next_part(mw_sink *sink)
{
    mw_status status = mw_sink_end(sink);
    sink->framing.has_begun = false;
    sink->in_part = 0;
    return status == MW_OK ? mw_output_next_part(sink->output) : status;
}

static mw_status write_record(mw_sink *sink, const mw_format *format, mw_text bytes)
{
    mw_status status =
        sink->part_size && sink->in_part == sink->part_size ? next_part(sink) : MW_OK;
    if (status != MW_OK)
        return status;
    sink->in_part++;
    mw_buffer_clear(&sink->scratch);
    mw_framing_begin(&sink->framing, format, &sink->scratch);
    status = mw_output_write(sink->output, &sink->scratch);
    return status == MW_OK ? mw_output_write_text(sink->output, bytes) : status;
}

bool mw_sink_decode(mw_text *encoded, const mw_format **format, mw_text *record)
{
    label own;
    if (encoded->size < sizeof own)
        return false;
    memcpy(&own, encoded->data, sizeof own);
    *format = own.format;
    *record = (mw_text){encoded->data + sizeof own, own.size};
    *encoded = mw_text_after(*encoded, sizeof own + own.size);
    return true;
}

mw_status mw_sink_write(mw_sink *sink, mw_text encoded)
{
    mw_status status = MW_OK;
    const mw_format *format;
    for (mw_text record; status == MW_OK && mw_sink_decode(&encoded, &format, &record);)
        status = write_record(sink, format, record);
    return status;
}

void mw_sink_free(mw_sink *sink)
{
    mw_framing_free(&sink->framing);
    mw_buffer_free(&sink->scratch);
}
