/* Writes plain text. A record is a paragraph, with one control field for each of its lines. */
#include "carrier/common/flatten.h"
#include "carrier/plain/plain.h"

static mw_status write_paragraph(const mw_write_context *context, const mw_record *record,
                                 mw_buffer *out, mw_problems *problems)
{
    (void)context;
    if (record->subfield_count)
        return mw_reject(problems, MW_PROBLEM_CANNOT_HOLD, MW_WHOLE_RECORD,
                         "plain text cannot hold subfields");
    size_t paragraph = out->size;
    for (size_t i = 0; i < record->field_count; i++) {
        /* A blank line would end the paragraph. */
        if (!mw_text_trim(record->fields[i].data).size)
            continue;
        size_t start = out->size;
        mw_buffer_add(out, record->fields[i].data);
        /* Running text loses nothing when a line break in it becomes a blank. */
        (void)mw_flatten_line(out, start);
        mw_buffer_add_byte(out, '\n');
    }
    if (out->size > paragraph)
        mw_buffer_add_byte(out, '\n');
    return MW_OK;
}

const mw_carrier_writer mw_text_writer = {
    .name = "text",
    .extensions = "txt",
    .write = write_paragraph,
};
