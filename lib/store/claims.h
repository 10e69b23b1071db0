/*
 * Claims: keys, such as barcodes and identifiers, that belong to the first accepted record of a run
 * that uses them.
 *
 * In its turn a record claims straight from the run's table. Ahead of its turn it assumes that no
 * other record has the key, and logs that for mw_claims_confirm. A key that it has found taken
 * stays so, and the thread remembers a few, since one that many records ask for would fail every
 * batch.
 */
#ifndef MW_STORE_CLAIMS_H
#define MW_STORE_CLAIMS_H

#include "core/hash_table.h"
#include "store/store.h"

/* One thread's. Zeroed, it has no table, and compares keys only within a record. */
typedef struct mw_claims {
    mw_store_table *table;
    bool is_in_turn;
    size_t scope;
    mw_hash_table own;          /* the record's keys in this scope, with their owners */
    struct mw_key_claim *items; /* all the record's claims that succeeded */
    size_t count;
    size_t capacity;
    size_t scope_start;
    mw_hash_table taken; /* some keys that earlier records are known to have */
    struct mw_key_claim *taken_items;
    mw_arena taken_arena;
    mw_arena arena;
    mw_buffer scratch;
    mw_status status; /* the first failure, which mw_claims_end gives */
    mw_error error;
} mw_claims;

void mw_claims_begin(mw_claims *claims, bool is_in_turn);

/* Keys clash only within a scope, such as one target's, and there within a kind. */
void mw_claims_enter(mw_claims *claims, size_t scope);

/* Gives the key's earlier owner, until the record ends. If none, `owner`, never empty, gets it. */
mw_text mw_claim(mw_claims *claims, mw_text kind, mw_text key, mw_text owner);

/* Gives back what the record has claimed since it entered the scope. */
void mw_claims_withdraw(mw_claims *claims);

/* A record that is not accepted gives back all its claims. */
MW_MUST_USE mw_status mw_claims_end(mw_claims *claims, bool is_accepted, mw_buffer *log,
                                    mw_error *error);
void mw_claims_free(mw_claims *claims);

/* In its turn: enters a log's claims if every key was free, and else none of them. */
MW_MUST_USE mw_status mw_claims_confirm(mw_store_table *table, mw_text log, bool *holds,
                                        mw_error *error);

#endif
