/* Look-ups. A key's value lists the numbers of its records, each of which is a key in turn. */
#include "store/lookup.h"

#include "store/packing.h"

/* Its highest byte comes first, so that each record is added at the end. */
typedef struct record_number {
    char bytes[5];
} record_number;

static record_number number_of(uint64_t count)
{
    record_number number;
    for (size_t i = sizeof number.bytes; i-- > 0; count >>= 8)
        number.bytes[i] = (char)count;
    return number;
}

mw_lookup *mw_lookup_named(const mw_lookups *lookups, mw_text name)
{
    for (size_t i = 0; lookups && i < lookups->count; i++)
        if (mw_text_is(name, lookups->items[i].name))
            return &lookups->items[i];
    return NULL;
}

mw_status mw_lookup_add_record(mw_lookup *lookup, mw_text id, const mw_record *record,
                               const mw_tag_set *tags, mw_error *error)
{
    record_number number = number_of(++lookup->count);
    mw_buffer packed = {0};
    mw_pack_text(&packed, id);
    mw_pack_record(&packed, record, tags);
    mw_status status = packed.failed
                           ? mw_fail_memory(error)
                           : mw_store_put(lookup->records, (mw_text){number.bytes, sizeof number},
                                          mw_buffer_text(&packed), error);
    mw_buffer_free(&packed);
    return status;
}

mw_status mw_lookup_add_key(mw_lookup *lookup, mw_text key, mw_error *error)
{
    record_number number = number_of(lookup->count);
    mw_text own = {number.bytes, sizeof number};
    mw_status status = mw_store_add(lookup->keys, key, own, error);
    if (status != MW_REJECTED)
        return status;
    mw_buffer numbers = {0};
    status = mw_store_get(lookup->keys, key, &numbers, error);
    if (status == MW_OK && !mw_text_ends(mw_buffer_text(&numbers), own) &&
        numbers.size < MW_MATCH_LIMIT * sizeof number) {
        mw_buffer_add(&numbers, own);
        status = numbers.failed ? mw_fail_memory(error)
                                : mw_store_put(lookup->keys, key, mw_buffer_text(&numbers), error);
    }
    mw_buffer_free(&numbers);
    return status;
}

mw_status mw_lookup_find(const mw_lookup *lookup, mw_text key, mw_buffer *found, mw_error *error)
{
    if (!lookup->count)
        return MW_OK;
    mw_buffer numbers = {0}, record = {0};
    mw_status status = mw_store_get(lookup->keys, key, &numbers, error);
    for (size_t at = 0; status == MW_OK && at < numbers.size; at += sizeof(record_number)) {
        status = mw_store_get(lookup->records, (mw_text){numbers.data + at, sizeof(record_number)},
                              &record, error);
        mw_buffer_add(found, mw_buffer_text(&record));
    }
    mw_buffer_free(&numbers);
    mw_buffer_free(&record);
    return found->failed ? mw_fail_memory(error) : status == MW_END ? MW_OK : status;
}
