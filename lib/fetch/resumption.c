/* Fits a fetch to its feed. */
#include "fetch/resumption.h"

#include <inttypes.h>

/* The address may hold a token, so only a digest of it goes into the state file. */
static mw_text name_list(mw_request *request)
{
    return mw_arena_format(&request->arena, "%016" PRIx64 " %s %s",
                           mw_text_hash(MW_HASH_START, mw_text_of(request->address)),
                           request->schema, request->oai_set ? request->oai_set : "");
}

/* The earliest of the targets' days. None if one is new, since that one needs everything. */
static mw_status find_last_day(mw_feed *feed, mw_datestamp *last)
{
    for (size_t i = 0; i < feed->target_count; i++) {
        char text[MW_DAY_SIZE];
        mw_datestamp day;
        mw_status status =
            mw_harvest_find_day(&feed->harvest, feed->targets[i].name, text, &feed->job->error);
        if (status != MW_OK || !mw_datestamp_read(mw_text_of(text), &day)) {
            *last = (mw_datestamp){""};
            return status;
        }
        if (!i || strcmp(day.text, last->text) < 0)
            *last = day;
    }
    return MW_OK;
}

static mw_status resume_harvest(mw_feed *feed, mw_request *request, mw_session *session)
{
    const mw_options *options = &feed->job->options;
    const mw_fetch_options *fetch = &options->fetch;
    mw_harvest *harvest = &feed->harvest;
    harvest->list = name_list(request);
    harvest->set = request->oai_set ? mw_text_of(request->oai_set) : MW_NO_TEXT;
    if (request->arena.failed)
        return mw_fail_memory(&feed->job->error);
    mw_datestamp last = {""};
    bool has_harvested;
    mw_status status = find_last_day(feed, &last);
    if (status != MW_OK ||
        (status = mw_harvest_has_days(harvest, &has_harvested, &feed->job->error)) != MW_OK)
        return status;

    bool leaves_gap = options->ids || (fetch->since && strcmp(request->since.text, last.text) > 0);
    session->harvest = leaves_gap ? NULL : harvest;
    /* A day's overlap, for servers that filter by another zone's clock. The state absorbs it. */
    if (!fetch->since && !fetch->is_full && !options->feed.resends)
        request->since = mw_datestamp_day_before(last);
    if (fetch->until && strcmp(request->since.text, request->until.text) > 0 && !fetch->since)
        request->since = mw_datestamp_day(request->until);
    harvest->reaches_back = strcmp(request->since.text, mw_datestamp_day_before(last).text) < 0;
    if (harvest->reaches_back)
        memcpy(harvest->day, last.text, MW_DAY_SIZE);
    request->relies_on_deletions = !fetch->is_full;
    /* A first harvest is a full one, but that of a further list must not delete the others. */
    feed->is_partial |=
        fetch->since || fetch->until || fetch->limit || (has_harvested && !fetch->is_full);
    return MW_OK;
}

mw_status mw_resume_feed(mw_feed *feed, mw_request *request, mw_session *session)
{
    if (request->kind == MW_OAI_SERVER)
        return resume_harvest(feed, request, session);
    feed->is_partial = true;
    return MW_OK;
}
