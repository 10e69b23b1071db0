/* A framing: the carrier of one output, and what stands before and after its records. */
#ifndef MW_JOB_OUTPUT_FRAMING_H
#define MW_JOB_OUTPUT_FRAMING_H

#include "job/job.h"
#include "job/output/destination.h"

/* Starts zeroed. */
typedef struct mw_framing {
    mw_write_options options;
    mw_record_writer *writer;
    const mw_format *empty_format; /* what an output with no records claims to be in */
    bool has_begun;
} mw_framing;

/*
 * Chooses the carrier. `target` is NULL for unmapped records, and `destination` for memory. The
 * target must outlive the framing, which is to be freed even if this fails.
 */
MW_MUST_USE mw_status mw_framing_init(mw_framing *framing, mw_job *job, const mw_target *target,
                                      const mw_destination *destination);
void mw_framing_free(mw_framing *framing);

/* Appends what precedes a record: the beginning, for a first one in `format`, or a separator. */
void mw_framing_begin(mw_framing *framing, const mw_format *format, mw_buffer *out);
void mw_framing_end(mw_framing *framing, mw_buffer *out);

#endif
