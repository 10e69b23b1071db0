/* An arena: many small allocations that are given back together. */
#ifndef MW_CORE_ARENA_H
#define MW_CORE_ARENA_H

#include <stdarg.h>

#include "core/text.h"

typedef struct mw_arena_block mw_arena_block;

/*
 * Starts zeroed. A failed allocation gives NULL or empty text and sets `failed`, which stays set
 * until the next reset, so that a long computation can check once at its end.
 */
typedef struct mw_arena {
    mw_arena_block *block;
    mw_arena_block *spare;
    char *next;
    size_t left;
    size_t held;  /* bytes in all its blocks */
    size_t limit; /* if not 0, an allocation fails rather than take `held` past it */
    bool failed;
    bool is_full; /* it failed at its limit */
} mw_arena;

typedef struct mw_arena_checkpoint {
    mw_arena_block *block;
    char *next;
    size_t left;
} mw_arena_checkpoint;

/* The slow half of mw_arena_alloc. */
MW_MUST_USE void *mw_arena_alloc_block(mw_arena *arena, size_t size);

/* Uninitialised memory, aligned for pointers and 64-bit integers. */
MW_MUST_USE static inline void *mw_arena_alloc(mw_arena *arena, size_t size)
{
    if (MW_SELDOM(size >= arena->left))
        return mw_arena_alloc_block(arena, size);
    size_t rounded = (size + 7) & ~(size_t)7;
    void *memory = arena->next;
    arena->next += rounded;
    arena->left -= rounded;
    return memory;
}

/* A zeroed array. */
MW_MUST_USE void *mw_arena_array(mw_arena *arena, size_t count, size_t size);
#define MW_NEW(arena, type, count) ((type *)mw_arena_array(arena, count, sizeof(type)))

/* Copies, each with a terminator after its last byte. */
mw_text mw_arena_copy(mw_arena *arena, mw_text text);
mw_text mw_arena_format(mw_arena *arena, const char *format, ...) MW_PRINTF(2, 3);
mw_text mw_arena_vformat(mw_arena *arena, const char *format, va_list arguments) MW_PRINTF(2, 0);

static inline mw_arena_checkpoint mw_arena_here(const mw_arena *arena)
{
    return (mw_arena_checkpoint){arena->block, arena->next, arena->left};
}

/* The slow half of mw_arena_rewind. */
void mw_arena_drop_blocks(mw_arena *arena, const mw_arena_block *kept);

/* Gives back everything allocated since `checkpoint`. */
static inline void mw_arena_rewind(mw_arena *arena, mw_arena_checkpoint checkpoint)
{
    if (MW_SELDOM(arena->block != checkpoint.block))
        mw_arena_drop_blocks(arena, checkpoint.block);
    arena->next = checkpoint.next;
    arena->left = checkpoint.left;
}

/* Gives back everything, keeping one block for the next record. */
void mw_arena_reset(mw_arena *arena);
void mw_arena_free(mw_arena *arena);

#endif
