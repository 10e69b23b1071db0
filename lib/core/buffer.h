/* Growable bytes and growable arrays. */
#ifndef MW_CORE_BUFFER_H
#define MW_CORE_BUFFER_H

#include "core/text.h"

/*
 * Starts zeroed. When it cannot grow, what was to be added is left out and `failed` stays set until
 * the buffer is cleared: write everything, then check once.
 */
typedef struct mw_buffer {
    char *data;
    size_t size;
    size_t capacity;
    bool failed;
} mw_buffer;

/* The slow half of mw_buffer_room. */
MW_MUST_USE char *mw_buffer_grow(mw_buffer *buffer, size_t size);

/* Room for `size` more bytes, or NULL. The caller adds what it wrote to buffer->size. */
MW_MUST_USE static inline char *mw_buffer_room(mw_buffer *buffer, size_t size)
{
    if (size >= buffer->capacity - buffer->size)
        return mw_buffer_grow(buffer, size);
    return buffer->data + buffer->size;
}

static inline void mw_buffer_add(mw_buffer *buffer, mw_text text)
{
    char *room = text.size ? mw_buffer_room(buffer, text.size) : NULL;
    if (room) {
        memcpy(room, text.data, text.size);
        buffer->size += text.size;
    }
}

static inline void mw_buffer_add_byte(mw_buffer *buffer, char byte)
{
    mw_buffer_add(buffer, (mw_text){&byte, 1});
}

static inline void mw_buffer_add_string(mw_buffer *buffer, const char *string)
{
    mw_buffer_add(buffer, mw_text_of(string));
}

void mw_buffer_add_number(mw_buffer *buffer, uint64_t number);
void mw_buffer_format(mw_buffer *buffer, const char *format, ...) MW_PRINTF(2, 3);

static inline mw_text mw_buffer_text(const mw_buffer *buffer)
{
    return buffer->size ? (mw_text){buffer->data, buffer->size} : MW_NO_TEXT;
}

static inline void mw_buffer_clear(mw_buffer *buffer)
{
    buffer->size = 0;
    buffer->failed = false;
}

void mw_buffer_free(mw_buffer *buffer);

/* The slow half of MW_RESERVE. `address` is that of the array's pointer. */
MW_MUST_USE bool mw_array_grow(void *address, size_t *capacity, size_t needed, size_t item_size);

/* Makes a malloc'ed array hold `needed` items. False leaves it as it was. */
#define MW_RESERVE(items, capacity, needed)                                                        \
    (!MW_SELDOM((needed) > (capacity)) ||                                                          \
     mw_array_grow(&(items), &(capacity), needed, sizeof *(items)))

#endif
