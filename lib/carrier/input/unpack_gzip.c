/* Reads gzip (RFC 1952), of one member or several. */
#include "carrier/input/unpack.h"

#include <inttypes.h>
#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

/* Catalogues pack to between a fifth and a thirtieth of their size; a bomb to a thousandth. */
enum {
    FREE_ALLOWANCE = 64 * 1024 * 1024,
    HIGHEST_RATIO = 100
};

#define MAGIC MW_TEXT("\x1f\x8b")

typedef struct gunzip {
    mw_input_filter filter;
    z_stream stream;
    bool is_in_member;
    uint64_t unpacked;
} gunzip;

static mw_status fail(const gunzip *state, const char *cause, mw_error *error)
{
    const mw_input *below = state->filter.below;
    return mw_fail(error, MW_BAD_INPUT, "%s: at byte %" PRIu64 ", the gzip data %s",
                   mw_input_name(below), mw_input_offset(below), cause);
}

static mw_status inflate_some(gunzip *state, mw_text packed, mw_error *error)
{
    z_stream *stream = &state->stream;
    packed = mw_text_head(packed, UINT16_MAX);
    stream->next_in = (const Bytef *)packed.data;
    stream->avail_in = (uInt)packed.size;
    int result = inflate(stream, Z_NO_FLUSH);
    mw_input_consume(state->filter.below, packed.size - stream->avail_in);
    state->is_in_member = result != Z_STREAM_END;
    if (result == Z_STREAM_END)
        result = inflateReset(stream);
    if (result == Z_MEM_ERROR)
        return mw_fail_memory(error);
    if (result == Z_BUF_ERROR)
        return fail(state, "is cut short; copy the file again", error);
    return result == Z_OK ? MW_OK : fail(state, "is corrupt; copy the file again", error);
}

static mw_status read_unpacked(void *context, char *into, size_t size, size_t *got, mw_error *error)
{
    gunzip *state = context;
    mw_input *below = state->filter.below;
    state->stream.next_out = (Bytef *)into;
    state->stream.avail_out = (uInt)size;
    while (state->stream.avail_out == size) {
        mw_text packed;
        mw_status status = mw_input_peek(below, MAGIC.size, &packed, error);
        if (status != MW_OK)
            return status;
        if (state->is_in_member || mw_text_starts(packed, MAGIC))
            status = inflate_some(state, packed, error);
        else if (!packed.size)
            break;
        else if (packed.data[0] == '\0' || mw_is_space(packed.data[0])) /* a tape's padding */
            mw_input_consume(below, 1);
        else
            status = fail(state, "is followed by something else", error);
        if (status != MW_OK)
            return status;
    }
    *got = size - state->stream.avail_out;
    state->unpacked += *got;
    if (state->unpacked <= FREE_ALLOWANCE + HIGHEST_RATIO * mw_input_offset(below))
        return MW_OK;
    return mw_fail(
        error, MW_BAD_INPUT,
        "%s unpacks to over %d times its size, which is the limit; if it is a catalogue, "
        "unpack it with gunzip first",
        mw_input_name(below), HIGHEST_RATIO);
}

static void free_gunzip(mw_input_filter *filter)
{
    (void)inflateEnd(&((gunzip *)filter)->stream);
    free(filter);
}

mw_status mw_input_gunzip(mw_input *input, mw_error *error)
{
    enum {
        GZIP_ONLY = 16
    };
    mw_text head;
    mw_status status = mw_input_peek(input, MAGIC.size, &head, error);
    if (status != MW_OK || !mw_text_starts(head, MAGIC))
        return status;
    gunzip *state = calloc(1, sizeof *state);
    if (!state || inflateInit2(&state->stream, MAX_WBITS + GZIP_ONLY) != Z_OK) {
        free(state);
        return mw_fail_memory(error);
    }
    state->filter = (mw_input_filter){.read = read_unpacked, .free = free_gunzip};
    return mw_input_add_filter(input, &state->filter, error);
}
