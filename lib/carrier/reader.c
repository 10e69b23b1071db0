/* Reads records in UTF-8 from an input in any carrier and charset. */
#include "carrier/reader.h"

#include <stdlib.h>

#include "carrier/iso2709.h"

struct mw_record_reader {
    mw_input *input;
    const mw_carrier_reader *carrier;
    void *framer;
};

struct mw_record_parser {
    const mw_carrier_reader *carrier;
    void *state;
};

static const mw_carrier_reader *carrier_named(const char *name)
{
    for (size_t i = 0; mw_carrier_readers[i]; i++)
        if (strcmp(mw_carrier_readers[i]->name, name) == 0)
            return mw_carrier_readers[i];
    return NULL;
}

mw_status mw_read_options_check(const mw_read_options *options, mw_error *error)
{
    if (options->carrier && !carrier_named(options->carrier))
        return mw_fail(error, MW_BAD_OPTION, "unknown input carrier \"%s\"", options->carrier);
    return MW_OK;
}

mw_status mw_record_reader_open(mw_record_reader **reader, mw_input *input,
                                const mw_read_options *options, mw_error *error)
{
    mw_text head;
    mw_status status = mw_read_options_check(options, error);
    if (status != MW_OK || (status = mw_input_peek(input, 65536, &head, error)) != MW_OK)
        return status;
    const mw_carrier_reader *carrier = mw_text_trim(head).size ? NULL : &mw_iso2709_reader;
    int best = 0;
    for (size_t i = 0; mw_carrier_readers[i]; i++) {
        int bid = mw_carrier_readers[i]->bid(mw_text_head(head, 65536));
        if (bid > best) {
            best = bid;
            carrier = mw_carrier_readers[i];
        }
    }
    if (options->carrier)
        carrier = carrier_named(options->carrier);
    if (!carrier)
        return mw_fail(error, MW_BAD_INPUT, "%s is not MARC", mw_input_name(input));
    void *framer = calloc(1, carrier->framer_size + 1);
    if (!framer || !(*reader = malloc(sizeof **reader))) {
        free(framer);
        return mw_fail_memory(error);
    }
    **reader = (mw_record_reader){input, carrier, framer};
    return MW_OK;
}

void mw_record_reader_close(mw_record_reader *reader)
{
    if (!reader)
        return;
    if (reader->carrier->framer_free)
        reader->carrier->framer_free(reader->framer);
    free(reader->framer);
    free(reader);
}

mw_status mw_record_reader_next(mw_record_reader *reader, mw_frame *frame, mw_error *error)
{
    return reader->carrier->frame(reader->framer, reader->input, frame, error);
}

const mw_carrier_reader *mw_record_reader_carrier(const mw_record_reader *reader)
{
    return reader->carrier;
}

const char *mw_record_reader_charset(const mw_record_reader *reader)
{
    (void)reader;
    return "utf-8";
}

mw_record_parser *mw_record_parser_new(void)
{
    return calloc(1, sizeof(mw_record_parser));
}

static void drop_state(mw_record_parser *parser)
{
    if (parser->state && parser->carrier->parser_free)
        parser->carrier->parser_free(parser->state);
    free(parser->state);
}

void mw_record_parser_free(mw_record_parser *parser)
{
    if (parser)
        drop_state(parser);
    free(parser);
}

mw_status mw_record_parse(mw_record_parser *parser, const mw_record_reader *reader,
                          const mw_frame *frame, const mw_parse_target *target, mw_error *error)
{
    if (!parser->state || parser->carrier != reader->carrier) {
        drop_state(parser);
        parser->carrier = reader->carrier;
        if (!(parser->state = calloc(1, reader->carrier->parser_size + 1)))
            return mw_fail_memory(error);
    }
    mw_record_clear(target->record);
    mw_status status = reader->carrier->parse(parser->state, frame, target);
    return status == MW_NO_MEMORY ? mw_fail_memory(error) : status;
}
