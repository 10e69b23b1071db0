/* A stream of bytes to peek at and consume. */
#include "carrier/input/input.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/buffer.h"
#include "text/scan.h"

enum {
    FIRST_READ_SIZE = 4 * 1024, /* so that reading one record takes little memory */
    READ_SIZE = 256 * 1024
};

struct mw_input {
    char *name;
    mw_input_source *source;
    void *context;
    bool (*is_waiting)(void *context); /* may be NULL */
    int descriptor;                    /* a file that was opened here, or -1 */
    mw_text memory;                    /* what is left of an input in memory */
    mw_buffer buffer;
    size_t start; /* of the bytes in `buffer` not yet consumed */
    uint64_t offset;
    uint64_t wide_offset; /* the same before a filter made UTF-8 of it */
    mw_input_filter *filter;
    mw_zeros zeros;
    bool ended;
};

static mw_status read_file(void *context, char *into, size_t size, size_t *got, mw_error *error)
{
    const mw_input *input = context;
    ssize_t count;
    do
        count = read(input->descriptor < 0 ? STDIN_FILENO : input->descriptor, into, size);
    while (count < 0 && errno == EINTR);
    if (count < 0)
        return mw_fail_system(error, "read", input->name);
    *got = (size_t)count;
    return MW_OK;
}

static mw_status read_memory(void *context, char *into, size_t size, size_t *got, mw_error *error)
{
    (void)error;
    mw_input *input = context;
    mw_text part = mw_text_head(input->memory, size);
    if (part.size)
        memcpy(into, part.data, part.size);
    input->memory = mw_text_after(input->memory, part.size);
    *got = part.size;
    return MW_OK;
}

/* A source with no context of its own gets the input. */
static mw_input *new_input(const char *name, mw_input_source *source, void *context)
{
    mw_input *input = malloc(sizeof *input);
    char *copy = strdup(name);
    if (!input || !copy) {
        free(input);
        free(copy);
        return NULL;
    }
    *input = (mw_input){
        .name = copy, .source = source, .context = context ? context : input, .descriptor = -1};
    return input;
}

mw_status mw_input_open_source(mw_input **input, const char *name, mw_input_source *source,
                               void *context, mw_error *error)
{
    *input = new_input(name, source, context);
    return *input ? MW_OK : mw_fail_memory(error);
}

mw_status mw_input_open_memory(mw_input **input, const char *name, mw_text bytes, mw_error *error)
{
    if (!(*input = new_input(name, read_memory, NULL)))
        return mw_fail_memory(error);
    (*input)->memory = bytes;
    return MW_OK;
}

mw_status mw_input_open_file(mw_input **input, const char *path, mw_error *error)
{
    bool is_standard = strcmp(path, "-") == 0;
    if (!(*input = new_input(is_standard ? "standard input" : path, read_file, NULL)))
        return mw_fail_memory(error);
    if (is_standard || ((*input)->descriptor = open(path, O_RDONLY | O_CLOEXEC)) >= 0)
        return MW_OK;
    mw_status status = mw_fail_system(error, "open", path);
    mw_input_close(*input);
    *input = NULL;
    return status;
}

void mw_input_close(mw_input *input)
{
    while (input) {
        mw_input *below = input->filter ? input->filter->below : NULL;
        if (input->filter)
            input->filter->free(input->filter);
        if (input->descriptor >= 0)
            (void)close(input->descriptor);
        mw_buffer_free(&input->buffer);
        free(input->name);
        free(input);
        input = below;
    }
}

static mw_status fill(mw_input *input, mw_error *error)
{
    mw_buffer *buffer = &input->buffer;
    /* Moving only when that frees a good share keeps the time linear under a long look ahead. */
    if (input->start > buffer->size / 4) {
        buffer->size -= input->start;
        memmove(buffer->data, buffer->data + input->start, buffer->size);
        input->start = 0;
    }
    uint64_t so_far = FIRST_READ_SIZE + input->offset + buffer->size;
    size_t size = so_far < READ_SIZE ? (size_t)so_far : READ_SIZE;
    char *room = mw_buffer_room(buffer, size);
    if (!room)
        return mw_fail_memory(error);
    size_t got = 0;
    mw_status status = input->source(input->context, room, size, &got, error);
    buffer->size += got;
    input->ended = status == MW_OK && got == 0;
    return status;
}

void mw_input_pause_when(mw_input *input, bool (*is_waiting)(void *context))
{
    input->is_waiting = is_waiting;
}

static mw_text unconsumed(const mw_input *input)
{
    return mw_text_after(mw_buffer_text(&input->buffer), input->start);
}

static bool pauses(const mw_input *input, bool has_record)
{
    return input->is_waiting && (has_record || mw_text_trim(unconsumed(input)).size) &&
           input->is_waiting(input->context);
}

static mw_status peek(mw_input *input, size_t size, bool has_record, mw_text *bytes,
                      mw_error *error)
{
    mw_status status = MW_OK;
    while (status == MW_OK && !input->ended && input->buffer.size - input->start < size &&
           !pauses(input, has_record))
        status = fill(input, error);
    *bytes = unconsumed(input);
    return status;
}

mw_status mw_input_peek(mw_input *input, size_t size, mw_text *bytes, mw_error *error)
{
    return peek(input, size, false, bytes, error);
}

mw_status mw_input_peek_beyond(mw_input *input, size_t size, mw_text *bytes, mw_error *error)
{
    return peek(input, size, true, bytes, error);
}

/* How many bytes some of the buffer's were, before the filter made UTF-8 of them. */
static uint64_t wide_size(const mw_input *input, size_t start, size_t size)
{
    mw_text bytes = mw_text_head(mw_text_after(mw_buffer_text(&input->buffer), start), size);
    size_t surrogates = input->filter->unit == 2 ? mw_count_bytes(bytes, 0xF0, 0xF4) : 0;
    return (uint64_t)(size - mw_count_bytes(bytes, 0x80, 0xBF) + surrogates) * input->filter->unit;
}

void mw_input_consume(mw_input *input, size_t size)
{
    if (input->filter && input->filter->unit)
        input->wide_offset += wide_size(input, input->start, size);
    input->start += size;
    input->offset += size;
}

void mw_input_note_filler(mw_input *input, size_t size)
{
    mw_text bytes = mw_text_after(mw_buffer_text(&input->buffer), input->start);
    mw_zeros_note(&input->zeros, mw_text_head(bytes, size), input->offset);
}

void mw_input_skip_filler(mw_input *input, size_t size)
{
    mw_input_note_filler(input, size);
    mw_input_consume(input, size);
}

const mw_zeros *mw_input_zeros(const mw_input *input)
{
    return &input->zeros;
}

const char *mw_input_name(const mw_input *input)
{
    return input->name;
}

uint64_t mw_input_offset(const mw_input *input)
{
    return input->offset;
}

uint64_t mw_input_file_offset(const mw_input *input, uint64_t offset)
{
    if (!input->filter || !input->filter->unit)
        return offset;
    uint64_t back = offset < input->offset ? input->offset - offset : 0;
    size_t size = back < input->start ? (size_t)back : input->start;
    return input->wide_offset - wide_size(input, input->start - size, size);
}

mw_status mw_input_add_filter(mw_input *input, mw_input_filter *filter, mw_error *error)
{
    mw_input *below = new_input(input->name, NULL, NULL);
    if (!below) {
        filter->free(filter);
        return mw_fail_memory(error);
    }
    char *name = below->name;
    *below = *input;
    below->name = name;
    if (below->context == input)
        below->context = below;
    filter->below = below;
    *input = (mw_input){.name = input->name,
                        .source = filter->read,
                        .context = filter,
                        .filter = filter,
                        .descriptor = -1};
    return MW_OK;
}
