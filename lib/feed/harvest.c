/* What a feed remembers of OAI-PMH. */
#include "feed/harvest.h"

#include <stdio.h>

#include "store/packing.h"

mw_status mw_harvest_open(mw_harvest *harvest, mw_store *state, mw_store *temporary,
                          mw_error *error)
{
    const struct {
        mw_store_table **table;
        mw_store *store;
        const char *name;
    } tables[] = {{&harvest->items, state, "oai_items"},
                  {&harvest->holders, state, "oai_holders"},
                  {&harvest->days, state, "oai_days"},
                  {&harvest->seen, temporary, "oai_seen"},
                  {&harvest->withdrawn, temporary, "oai_withdrawn"}};
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < MW_COUNT(tables); i++)
        status = mw_store_table_open(tables[i].table, tables[i].store, tables[i].name,
                                     MW_SHORT_VALUES, error);
    return status;
}

void mw_harvest_free(mw_harvest *harvest)
{
    mw_buffer_free(&harvest->key);
    mw_buffer_free(&harvest->value);
    mw_buffer_free(&harvest->holder);
}

/* Identifiers */

mw_status mw_harvest_take(mw_harvest *harvest, mw_text identifier, mw_text source_key,
                          mw_error *error)
{
    return mw_store_put(harvest->seen, identifier, source_key, error);
}

typedef struct holder {
    mw_text identifier;
    mw_text set;
} holder;

/* Both texts are empty if no identifier has the record. They last until the next call. */
static mw_status find_holder(mw_harvest *harvest, mw_text source_key, holder *found,
                             mw_error *error)
{
    mw_status status = mw_store_get(harvest->holders, source_key, &harvest->holder, error);
    mw_unpacker packed = {.rest = mw_buffer_text(&harvest->holder)};
    found->identifier = mw_unpack_text(&packed);
    found->set = mw_unpack_text(&packed);
    return status == MW_END ? MW_OK : status;
}

/* A record that has since come under another identifier is no longer this one's to take back. */
static mw_status release(mw_harvest *harvest, mw_text identifier, mw_text source_key,
                         mw_error *error)
{
    holder now;
    mw_status status = find_holder(harvest, source_key, &now, error);
    if (status != MW_OK || !mw_text_equal(now.identifier, identifier) ||
        (status = mw_store_remove(harvest->holders, source_key, error)) != MW_OK)
        return status;
    return mw_store_put(harvest->withdrawn, source_key, MW_NO_TEXT, error);
}

static mw_status hold(mw_harvest *harvest, mw_text identifier, mw_text source_key, mw_error *error)
{
    holder now;
    mw_status status = find_holder(harvest, source_key, &now, error);
    if (status != MW_OK ||
        (mw_text_equal(now.identifier, identifier) && mw_text_equal(now.set, harvest->set)))
        return status;
    mw_buffer_clear(&harvest->holder);
    mw_pack_text(&harvest->holder, identifier);
    mw_pack_text(&harvest->holder, harvest->set);
    return harvest->holder.failed ? mw_fail_memory(error)
                                  : mw_store_put(harvest->holders, source_key,
                                                 mw_buffer_text(&harvest->holder), error);
}

typedef struct settling {
    mw_harvest *harvest;
    mw_error *error;
} settling;

static mw_status settle_item(void *context, mw_text identifier, mw_text source_key)
{
    mw_harvest *harvest = ((settling *)context)->harvest;
    mw_error *error = ((settling *)context)->error;
    mw_status status = mw_store_get(harvest->items, identifier, &harvest->value, error);
    if (status != MW_OK && status != MW_END)
        return status;
    harvest->unknown_deletions += status == MW_END && !source_key.size;
    mw_text old = mw_buffer_text(&harvest->value);
    status = source_key.size ? hold(harvest, identifier, source_key, error) : MW_OK;
    if (status != MW_OK || mw_text_equal(old, source_key))
        return status;
    if (old.size && (status = release(harvest, identifier, old, error)) != MW_OK)
        return status;
    return mw_store_put(harvest->items, identifier, source_key, error);
}

mw_status mw_harvest_settle(mw_harvest *harvest, mw_error *error)
{
    return mw_store_walk(harvest->seen, MW_NO_TEXT, settle_item, &(settling){harvest, error},
                         error);
}

/* All of one set says nothing of the records that came in another. */
mw_status mw_harvest_is_gone(mw_harvest *harvest, mw_text source_key, bool is_whole, bool *is_gone,
                             mw_error *error)
{
    if ((*is_gone = is_whole && !harvest->set.size))
        return MW_OK;
    mw_status status = mw_store_get(harvest->withdrawn, source_key, NULL, error);
    *is_gone = status == MW_OK;
    if (status != MW_END || !is_whole)
        return status == MW_END ? MW_OK : status;
    holder last;
    status = find_holder(harvest, source_key, &last, error);
    *is_gone = mw_text_equal(last.set, harvest->set);
    return status;
}

/* Days */

static mw_status make_day_key(mw_harvest *harvest, const char *target, mw_error *error)
{
    mw_buffer_clear(&harvest->key);
    mw_pack_text(&harvest->key, mw_text_of(target));
    mw_buffer_add(&harvest->key, harvest->list);
    return harvest->key.failed ? mw_fail_memory(error) : MW_OK;
}

mw_status mw_harvest_find_day(mw_harvest *harvest, const char *target, char day[MW_DAY_SIZE],
                              mw_error *error)
{
    mw_status status = make_day_key(harvest, target, error);
    if (status == MW_OK)
        status = mw_store_get(harvest->days, mw_buffer_text(&harvest->key), &harvest->value, error);
    (void)snprintf(day, MW_DAY_SIZE, "%.*s", MW_SHOW(mw_buffer_text(&harvest->value)));
    return status == MW_END ? MW_OK : status;
}

static mw_status stop_at_first(void *context, mw_text key, mw_text value)
{
    (void)key, (void)value;
    *(bool *)context = true;
    return MW_END;
}

mw_status mw_harvest_has_days(mw_harvest *harvest, bool *has_any, mw_error *error)
{
    *has_any = false;
    mw_status status = mw_store_walk(harvest->days, MW_NO_TEXT, stop_at_first, has_any, error);
    return status == MW_END ? MW_OK : status;
}

mw_status mw_harvest_note_day(mw_harvest *harvest, const char *target, mw_error *error)
{
    if (!*harvest->day)
        return MW_OK;
    mw_status status = make_day_key(harvest, target, error);
    return status == MW_OK ? mw_store_put(harvest->days, mw_buffer_text(&harvest->key),
                                          mw_text_of(harvest->day), error)
                           : status;
}

mw_status mw_harvest_doubt_day(mw_harvest *harvest, const char *target, mw_error *error)
{
    if (!harvest->reaches_back)
        return MW_OK;
    mw_status status = make_day_key(harvest, target, error);
    return status == MW_OK ? mw_store_remove(harvest->days, mw_buffer_text(&harvest->key), error)
                           : status;
}
