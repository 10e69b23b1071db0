/* Claims. A log has each claim's key and then its owner, which is empty if it was given back. */
#include "store/claims.h"

#include <stdlib.h>

#include "store/packing.h"

typedef struct mw_key_claim {
    mw_text key; /* with its scope and kind */
    mw_text owner;
} claim;

void mw_claims_begin(mw_claims *claims, bool is_in_turn)
{
    mw_arena_reset(&claims->arena);
    claims->is_in_turn = is_in_turn && claims->table;
    claims->count = 0;
    claims->status = MW_OK;
    mw_claims_enter(claims, 0);
}

void mw_claims_enter(mw_claims *claims, size_t scope)
{
    claims->scope = scope;
    claims->scope_start = claims->count;
    claims->own = (mw_hash_table){.arena = &claims->arena};
}

static void note(mw_claims *claims, mw_status status)
{
    if (claims->status == MW_OK)
        claims->status = status;
}

static mw_text keep_scratch(mw_claims *claims)
{
    if (claims->scratch.failed)
        note(claims, MW_NO_MEMORY);
    return mw_arena_copy(&claims->arena, mw_buffer_text(&claims->scratch));
}

/* Enters the claim in the run's table, or gives the owner that is there. */
static mw_text enter_in_turn(mw_claims *claims, claim made)
{
    mw_status status = mw_store_add(claims->table, made.key, made.owner, &claims->error);
    if (status != MW_REJECTED) {
        note(claims, status);
        return MW_NO_TEXT;
    }
    note(claims, mw_store_get(claims->table, made.key, &claims->scratch, &claims->error));
    return keep_scratch(claims);
}

static void remember_taken(mw_claims *claims, mw_text key, mw_text owner)
{
    enum {
        MOST = 256
    };
    mw_arena *arena = &claims->taken_arena;
    if (!claims->taken_items || claims->taken.count == MOST) {
        mw_arena_reset(arena);
        claims->taken = (mw_hash_table){.arena = arena};
        claims->taken_items = MW_NEW(arena, claim, MOST);
    }
    claim kept = {mw_arena_copy(arena, key), mw_arena_copy(arena, owner)};
    mw_hash_entry *entry =
        arena->failed ? NULL : mw_hash_add(&claims->taken, mw_text_key(kept.key));
    if (entry)
        claims->taken_items[entry->number = claims->taken.count - 1] = kept;
    else
        note(claims, MW_NO_MEMORY);
}

mw_text mw_claim(mw_claims *claims, mw_text kind, mw_text key, mw_text owner)
{
    mw_buffer_clear(&claims->scratch);
    mw_pack_number(&claims->scratch, claims->scope);
    mw_pack_text(&claims->scratch, kind);
    mw_buffer_add(&claims->scratch, key);
    claim made = {keep_scratch(claims), mw_arena_copy(&claims->arena, owner)};
    if (claims->status != MW_OK)
        return MW_NO_TEXT;
    const mw_hash_entry *own = mw_hash_find(&claims->own, mw_text_key(made.key));
    if (own)
        return claims->items[own->number].owner;
    const mw_hash_entry *known = mw_hash_find(&claims->taken, mw_text_key(made.key));
    if (known)
        return mw_arena_copy(&claims->arena, claims->taken_items[known->number].owner);
    mw_text earlier = claims->is_in_turn ? enter_in_turn(claims, made) : MW_NO_TEXT;
    if (earlier.size) {
        remember_taken(claims, made.key, earlier);
        return earlier;
    }
    mw_hash_entry *entry = mw_hash_add(&claims->own, mw_text_key(made.key));
    if (entry && MW_RESERVE(claims->items, claims->capacity, claims->count + 1))
        claims->items[entry->number = claims->count++] = made;
    else
        note(claims, MW_NO_MEMORY);
    return MW_NO_TEXT;
}

static void give_back(mw_claims *claims, size_t first)
{
    for (claim *made = claims->items + first; first++ < claims->count; made++) {
        if (claims->is_in_turn && made->owner.size && claims->status == MW_OK)
            claims->status = mw_store_remove(claims->table, made->key, &claims->error);
        made->owner = MW_NO_TEXT;
    }
}

void mw_claims_withdraw(mw_claims *claims)
{
    if (claims->scope_start < claims->count)
        give_back(claims, claims->scope_start);
    mw_claims_enter(claims, claims->scope);
}

mw_status mw_claims_end(mw_claims *claims, bool is_accepted, mw_buffer *log, mw_error *error)
{
    if (!is_accepted && claims->count)
        give_back(claims, 0);
    for (size_t i = 0; !claims->is_in_turn && i < claims->count; i++) {
        mw_pack_text(log, claims->items[i].key);
        mw_pack_text(log, claims->items[i].owner);
    }
    if (claims->status == MW_NO_MEMORY || claims->arena.failed || log->failed)
        return mw_fail_memory(error);
    if (claims->status != MW_OK)
        *error = claims->error;
    return claims->status;
}

void mw_claims_free(mw_claims *claims)
{
    free(claims->items);
    mw_arena_free(&claims->arena);
    mw_arena_free(&claims->taken_arena);
    mw_buffer_free(&claims->scratch);
}

static claim unpack_claim(mw_unpacker *log)
{
    mw_text key = mw_unpack_text(log);
    return (claim){key, mw_unpack_text(log)};
}

/* MW_REJECTED if the key was not free. */
static mw_status confirm_one(mw_store_table *table, claim made, mw_error *error)
{
    if (made.owner.size)
        return mw_store_add(table, made.key, made.owner, error);
    mw_status status = mw_store_get(table, made.key, NULL, error);
    return status == MW_OK ? MW_REJECTED : status == MW_END ? MW_OK : status;
}

mw_status mw_claims_confirm(mw_store_table *table, mw_text log, bool *holds, mw_error *error)
{
    mw_status status = MW_OK;
    size_t confirmed = 0;
    for (mw_unpacker all = {log, false}; status == MW_OK && all.rest.size;)
        confirmed += (status = confirm_one(table, unpack_claim(&all), error)) == MW_OK;
    if ((*holds = status != MW_REJECTED))
        return status;
    status = MW_OK;
    for (mw_unpacker undone = {log, false}; status == MW_OK && confirmed--;) {
        claim made = unpack_claim(&undone);
        if (made.owner.size)
            status = mw_store_remove(table, made.key, error);
    }
    return status;
}
