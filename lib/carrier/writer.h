/* Turns records in UTF-8 into bytes in any carrier and charset. */
#ifndef MW_CARRIER_WRITER_H
#define MW_CARRIER_WRITER_H

#include "carrier/common/carrier.h"
#include "core/format.h"

typedef struct mw_write_options {
    const mw_carrier_writer *carrier;
    const char *charset;       /* NULL: UTF-8 */
    const char *normalization; /* "nfc", "nfd", or NULL to leave text as it is */
    bool is_bare;              /* this and the rest are as in mw_write_context */
    const mw_text *columns;
    size_t column_count;
    bool guard_formulas;
} mw_write_options;

/* MW_BAD_OPTION, with a suggestion, if there is no such carrier. */
MW_MUST_USE mw_status mw_carrier_writer_named(const char *name, const mw_carrier_writer **carrier,
                                              mw_error *error);

/* The carrier that a file's extension calls for, looking past ".gz", or NULL. */
const mw_carrier_writer *mw_carrier_writer_for_path(const char *path);

/* Each thread has its own. What the options point to must outlive it. */
typedef struct mw_record_writer mw_record_writer;

MW_MUST_USE mw_status mw_record_writer_new(mw_record_writer **writer,
                                           const mw_write_options *options, mw_error *error);
void mw_record_writer_free(mw_record_writer *writer);

/* What stands before the first record, which is in `format`, and after the last. */
void mw_record_writer_begin(mw_record_writer *writer, const mw_format *format, mw_buffer *out);
void mw_record_writer_end(mw_record_writer *writer, mw_buffer *out);

/* Appends the record, declaring its charset. MW_REJECTED and MW_NO_MEMORY append nothing. */
MW_MUST_USE mw_status mw_record_write(mw_record_writer *writer, const mw_record *record,
                                      mw_buffer *out, mw_problems *problems);

#endif
