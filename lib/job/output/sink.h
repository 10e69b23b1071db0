/* A sink: one output of a conversion, which gives each of its parts a beginning and an end. */
#ifndef MW_JOB_OUTPUT_SINK_H
#define MW_JOB_OUTPUT_SINK_H

#include "job/output/framing.h"
#include "job/output/output.h"

/* Starts zeroed. */
typedef struct mw_sink {
    mw_output *output;
    mw_framing framing;
    size_t target;      /* its index in the results, if there are any targets */
    uint64_t part_size; /* in records; 0 if the output is not split */
    uint64_t in_part;
    const struct mw_sink *follows; /* if not NULL, long records are cut as they are for that one */
    mw_buffer scratch;
} mw_sink;

/* On any thread: appends a record as mw_sink_write takes it. Otherwise as mw_record_write. */
MW_MUST_USE mw_status mw_sink_encode(mw_record_writer *writer, const mw_record *record,
                                     mw_buffer *out, mw_problems *problems);

/* Takes the first of those off `encoded`, unless there is none. */
bool mw_sink_decode(mw_text *encoded, const mw_format **format, mw_text *record);

/* Writes any number of encoded records. */
MW_MUST_USE mw_status mw_sink_write(mw_sink *sink, mw_text encoded);
MW_MUST_USE mw_status mw_sink_end(mw_sink *sink);
void mw_sink_free(mw_sink *sink);

#endif
