/* A stream of bytes to peek at and consume. All of the readers' buffering lives here. */
#ifndef MW_CARRIER_INPUT_H
#define MW_CARRIER_INPUT_H

#include "core/error.h"

typedef struct mw_input mw_input;

/* Puts up to `size` bytes in `into` and their number in `*got`; 0 bytes is the end. */
typedef mw_status mw_input_source(void *context, char *into, size_t size, size_t *got,
                                  mw_error *error);

/* The path "-" is standard input. */
MW_MUST_USE mw_status mw_input_open_file(mw_input **input, const char *path, mw_error *error);

/* `bytes` and `context` must outlive the input. `name` is for messages, and is copied. */
MW_MUST_USE mw_status mw_input_open_memory(mw_input **input, const char *name, mw_text bytes,
                                           mw_error *error);
MW_MUST_USE mw_status mw_input_open_source(mw_input **input, const char *name,
                                           mw_input_source *source, void *context, mw_error *error);
void mw_input_close(mw_input *input);

/*
 * Shows the bytes not yet consumed: at least `size` of them, unless the input ends first, and often
 * more. They stay valid until the next peek.
 */
MW_MUST_USE mw_status mw_input_peek(mw_input *input, size_t size, mw_text *bytes, mw_error *error);

/* Passes over bytes that the last peek showed. */
void mw_input_consume(mw_input *input, size_t size);

const char *mw_input_name(const mw_input *input);

/* How many bytes have been consumed. */
uint64_t mw_input_offset(const mw_input *input);

/* Whether the bytes shown are UTF-8 made from another charset, whatever they declare. */
bool mw_input_is_transcoded(const mw_input *input);

/* How far into the file the reading has come, compressed or not. A `size` of 0 is unknown. */
typedef struct mw_input_progress {
    uint64_t done;
    uint64_t size;
} mw_input_progress;
mw_input_progress mw_input_progress_of(const mw_input *input);

#endif
