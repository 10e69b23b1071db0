/* Packs numbers, texts and records into bytes for a store. State files hold this form for good. */
#ifndef MW_STORE_PACKING_H
#define MW_STORE_PACKING_H

#include "core/record.h"

void mw_pack_number(mw_buffer *out, uint64_t number);
void mw_pack_text(mw_buffer *out, mw_text text);

/* Its leader and fields, but not its format. `tags` may be NULL, which takes every field. */
void mw_pack_record(mw_buffer *out, const mw_record *record, const mw_tag_set *tags);

/* Past the end, or past a fault, it gives zeros and empty texts: unpack all, then check once. */
typedef struct mw_unpacker {
    mw_text rest;
    bool failed;
} mw_unpacker;

uint64_t mw_unpack_number(mw_unpacker *from);
mw_text mw_unpack_text(mw_unpacker *from);

/* Clears the record first. Its values point into the packed bytes. False means out of memory. */
MW_MUST_USE bool mw_unpack_record(mw_unpacker *from, mw_record *record);

#endif
