/* An envelope: the carrier of one output, and what stands before and after its records. */
#ifndef MW_JOB_OUTPUT_FRAMING_H
#define MW_JOB_OUTPUT_FRAMING_H

#include "job/output/destination.h"
#include "job/job.h"

/* Starts zeroed. */
typedef struct mw_envelope {
    mw_write_options options;
    mw_record_writer *writer;
    mw_format empty_format; /* what an output with no records claims to be in */
    bool has_begun;
} mw_envelope;

/*
 * Chooses the carrier. `target` is NULL for unmapped records, and `destination` for memory. The
 * target and the formats must outlive the envelope, which is to be freed even if this fails.
 */
MW_MUST_USE mw_status mw_envelope_init(mw_envelope *envelope, mw_job *job,
                                       const mw_format_rules *formats, const mw_target *target,
                                       const mw_destination *destination);
void mw_envelope_free(mw_envelope *envelope);

/* Appends the beginning, if that has not been done, for a first record in `format`. */
void mw_envelope_begin(mw_envelope *envelope, mw_format format, mw_buffer *out);
void mw_envelope_end(mw_envelope *envelope, mw_buffer *out);

#endif
