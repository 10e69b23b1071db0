/* A stream of bytes to peek at and consume. All of the readers' buffering lives here. */
#ifndef MW_CARRIER_INPUT_INPUT_H
#define MW_CARRIER_INPUT_INPUT_H

#include "carrier/input/zeros.h"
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

/*
 * For a source that gives only whole records. While `is_waiting` says so of its context, a peek
 * that has a record to show does not ask for more, and so takes it for the input's last.
 */
void mw_input_pause_when(mw_input *input, bool (*is_waiting)(void *context));
void mw_input_close(mw_input *input);

/*
 * Shows the bytes not yet consumed: at least `size` of them, unless the input ends first, and often
 * more. They stay valid until the next peek.
 */
MW_MUST_USE mw_status mw_input_peek(mw_input *input, size_t size, mw_text *bytes, mw_error *error);

/* The same, past a record that is consumed but not yet answered for. So it may pause with none. */
MW_MUST_USE mw_status mw_input_peek_beyond(mw_input *input, size_t size, mw_text *bytes,
                                           mw_error *error);

/* Passes over bytes that the last peek showed. */
void mw_input_consume(mw_input *input, size_t size);

/* The same for what stands between records, whose NULs are noted; and the noting alone. */
void mw_input_skip_filler(mw_input *input, size_t size);
void mw_input_note_filler(mw_input *input, size_t size);
const mw_zeros *mw_input_zeros(const mw_input *input);

const char *mw_input_name(const mw_input *input);

/* How many bytes have been consumed. */
uint64_t mw_input_offset(const mw_input *input);

/*
 * Stands between an input and its readers. `read` is an mw_input_source whose context is the filter
 * itself, which may start a larger struct, and takes its bytes from `below`.
 */
typedef struct mw_input_filter {
    mw_input_source *read;
    void (*free)(struct mw_input_filter *filter);
    unsigned unit; /* 2 or 4 if it turns UTF-16 or UTF-32 into UTF-8; otherwise 0 */
    mw_input *below;
} mw_input_filter;

/* From now the input shows what the filter makes of it. It frees the filter, even on failure. */
MW_MUST_USE mw_status mw_input_add_filter(mw_input *input, mw_input_filter *filter,
                                          mw_error *error);

/*
 * Where a byte that the last peek showed lies in the file. That differs from its `offset` in UTF-16
 * and UTF-32. A compressed file's offsets count its bytes as unpacked.
 */
uint64_t mw_input_file_offset(const mw_input *input, uint64_t offset);

#endif
