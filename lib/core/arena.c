/* The blocks of an arena: taking a new one, and giving them back. */
#include "core/arena.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    BLOCK_SIZE = 64 * 1024
};

struct mw_arena_block {
    mw_arena_block *previous;
    size_t size;
    uint64_t memory[];
};

static void *fail(mw_arena *arena)
{
    arena->failed = true;
    return NULL;
}

void *mw_arena_alloc_block(mw_arena *arena, size_t size)
{
    if (size > SIZE_MAX / 2)
        return fail(arena);
    size_t rounded = (size + 7) & ~(size_t)7;
    size_t capacity = rounded > BLOCK_SIZE ? rounded : BLOCK_SIZE;
    if (arena->limit && capacity > arena->limit - arena->held) {
        arena->is_full = true;
        return fail(arena);
    }
    mw_arena_block *block = capacity == BLOCK_SIZE ? arena->spare : NULL;
    if (block)
        arena->spare = NULL;
    else if (!(block = malloc(sizeof *block + capacity)))
        return fail(arena);
    block->previous = arena->block;
    block->size = capacity;
    arena->held += capacity;
    arena->block = block;
    arena->next = (char *)block->memory + rounded;
    arena->left = capacity - rounded;
    return block->memory;
}

void *mw_arena_array(mw_arena *arena, size_t count, size_t size)
{
    size_t total;
    if (__builtin_mul_overflow(count, size, &total))
        return fail(arena);
    void *memory = mw_arena_alloc(arena, total);
    return memory ? memset(memory, 0, total) : NULL;
}

mw_text mw_arena_copy(mw_arena *arena, mw_text text)
{
    char *copy = mw_arena_alloc(arena, text.size + 1);
    if (!copy)
        return MW_NO_TEXT;
    if (text.size)
        memcpy(copy, text.data, text.size);
    copy[text.size] = '\0';
    return (mw_text){copy, text.size};
}

mw_text mw_arena_vformat(mw_arena *arena, const char *format, va_list arguments)
{
    char small[256];
    va_list again;
    va_copy(again, arguments);
    int size = vsnprintf(small, sizeof small, format, arguments);
    char *text = size < 0 ? fail(arena) : mw_arena_alloc(arena, (size_t)size + 1);
    if (text && (size_t)size < sizeof small)
        memcpy(text, small, (size_t)size + 1);
    else if (text)
        (void)vsnprintf(text, (size_t)size + 1, format, again);
    va_end(again);
    return text ? (mw_text){text, (size_t)size} : MW_NO_TEXT;
}

mw_text mw_arena_format(mw_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    mw_text text = mw_arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

void mw_arena_drop_blocks(mw_arena *arena, const mw_arena_block *kept)
{
    while (arena->block != kept) {
        mw_arena_block *block = arena->block;
        arena->block = block->previous;
        arena->held -= block->size;
        if (!arena->spare && block->size == BLOCK_SIZE)
            arena->spare = block;
        else
            free(block);
    }
}

void mw_arena_reset(mw_arena *arena)
{
    mw_arena_block *only = arena->block;
    if (only && !only->previous && only->size == BLOCK_SIZE)
        mw_arena_rewind(arena, (mw_arena_checkpoint){only, (char *)only->memory, BLOCK_SIZE});
    else
        mw_arena_rewind(arena, (mw_arena_checkpoint){0});
    arena->failed = arena->is_full = false;
}

void mw_arena_free(mw_arena *arena)
{
    mw_arena_rewind(arena, (mw_arena_checkpoint){0});
    arena->failed = arena->is_full = false;
    free(arena->spare);
    arena->spare = NULL;
}
