/* Reads records in UTF-8 from an input in any carrier and charset. */
#ifndef MW_CARRIER_READER_H
#define MW_CARRIER_READER_H

#include "carrier/common/carrier.h"

typedef struct mw_read_options {
    const mw_formats *formats; /* those to tell apart; NULL leaves the records with none */
    const mw_format *format;   /* NULL: detect it */

    const char *carrier; /* NULL: detect it */
    const char *charset; /* NULL: detect it from the bytes */
    bool repair_double_encoding;
    mw_paging *paging;  /* gets the pages of servers' answers, unless it is NULL */
    bool trusts_source; /* it is known to send MARC, so each record that is not is only rejected */
} mw_read_options;

/* Frames one input, on one thread. It must outlive every use of its frames. */
typedef struct mw_record_reader mw_record_reader;

/* Parses frames from any reader. Each thread has its own. */
typedef struct mw_record_parser mw_record_parser;

/* MW_BAD_OPTION if the carrier or the charset is unknown. */
MW_MUST_USE mw_status mw_read_options_check(const mw_read_options *options, mw_error *error);

/* Unpacks the input if it is compressed, and detects the carrier. The input stays the caller's. */
MW_MUST_USE mw_status mw_record_reader_open(mw_record_reader **reader, mw_input *input,
                                            const mw_read_options *options, mw_error *error);
void mw_record_reader_close(mw_record_reader *reader);

/* MW_OK with a frame, MW_END, or the failure of the whole stream. */
MW_MUST_USE mw_status mw_record_reader_next(mw_record_reader *reader, mw_frame *frame,
                                            mw_error *error);

/* After MW_END: whether there is something to warn of in the input as a whole, and what. */
MW_MUST_USE bool mw_record_reader_doubt(const mw_record_reader *reader, mw_problem_code *code,
                                        mw_error *doubt);

const mw_carrier_reader *mw_record_reader_carrier(const mw_record_reader *reader);

/* The charset of the records so far. It is UTF-8 for as long as they are ASCII. */
const char *mw_record_reader_charset(const mw_record_reader *reader);

MW_MUST_USE mw_record_parser *mw_record_parser_new(void);
void mw_record_parser_free(mw_record_parser *parser);

/*
 * Fills the target's record with valid UTF-8, and finds its format. MW_REJECTED concerns this
 * record alone and comes with a problem, unless the frame is a continuation; any other failure is
 * the stream's, and comes with an error.
 */
MW_MUST_USE mw_status mw_record_parse(mw_record_parser *parser, const mw_record_reader *reader,
                                      const mw_frame *frame, const mw_parse_target *target,
                                      mw_error *error);

#endif
