/* Growable bytes and growable arrays. */
#include "core/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

bool mw_array_grow(void *address, size_t *capacity, size_t needed, size_t item_size)
{
    if (needed > SIZE_MAX / 2 / item_size)
        return false;
    size_t larger = *capacity ? *capacity : 16;
    while (larger < needed)
        larger *= 2;
    void *items;
    memcpy(&items, address, sizeof items);
    items = realloc(items, larger * item_size);
    if (!items)
        return false;
    memcpy(address, &items, sizeof items);
    *capacity = larger;
    return true;
}

char *mw_buffer_grow(mw_buffer *buffer, size_t size)
{
    if (size > SIZE_MAX / 2 ||
        !MW_RESERVE(buffer->data, buffer->capacity, buffer->size + size + 1)) {
        buffer->failed = true;
        return NULL;
    }
    return buffer->data + buffer->size;
}

void mw_buffer_add_number(mw_buffer *buffer, uint64_t number)
{
    char digits[20];
    size_t start = sizeof digits;
    do
        digits[--start] = (char)('0' + number % 10);
    while (number /= 10);
    mw_buffer_add(buffer, (mw_text){digits + start, sizeof digits - start});
}

void mw_buffer_format(mw_buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *room = size < 0 ? NULL : mw_buffer_room(buffer, (size_t)size + 1);
    if (!room) {
        buffer->failed = true;
        return;
    }
    va_start(arguments, format);
    (void)vsnprintf(room, (size_t)size + 1, format, arguments);
    va_end(arguments);
    buffer->size += (size_t)size;
}

void mw_buffer_free(mw_buffer *buffer)
{
    free(buffer->data);
    *buffer = (mw_buffer){0};
}
