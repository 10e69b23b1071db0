/* Walks the state file for the records that the input did not have. */
#include "feed/absences.h"

#include "core/printable.h"
#include "feed/changes.h"
#include "job/located_problem.h"

enum {
    FEW_DELETIONS = 10, /* are always allowed */
    ALLOWED_SHARE = 10  /* and one record in this many */
};

typedef struct search {
    mw_feed *feed;
    bool are_gone; /* the absent ones */
    size_t target;
    mw_buffer prefix;
    mw_buffer log;
    mw_buffer scratch;
    mw_arena arena;
} search;

static mw_status visit(void *context, mw_text key, mw_text value)
{
    search *walk = context;
    mw_feed *feed = walk->feed;
    mw_error *error = &feed->job->error;
    mw_sent_list old;
    mw_arena_reset(&walk->arena);
    mw_status status = mw_sent_list_unpack(&feed->state, key, value, &walk->arena, &old, error);
    if (status != MW_OK)
        return status;
    for (size_t i = 0; i < old.count; i++)
        feed->targets[walk->target].held += old.items[i].status != MW_STATUS_DELETED;
    mw_text source_key = mw_text_after(key, walk->prefix.size);
    status = mw_store_get(feed->present, source_key, NULL, error);
    if (status != MW_END)
        return status == MW_OK ? mw_job_check_cancelled(feed->job) : status;
    bool is_gone;
    if ((status = mw_harvest_is_gone(&feed->harvest, source_key, walk->are_gone, &is_gone,
                                     error)) != MW_OK)
        return status;
    mw_buffer_clear(&walk->log);
    if (mw_log_absent(feed, walk->target, key, old, is_gone, &walk->log, &walk->scratch) != MW_OK)
        return mw_fail_memory(error);
    return mw_feed_take_log(feed, mw_buffer_text(&walk->log));
}

static mw_status check_share(const mw_feed *feed, const mw_feed_target *target)
{
    if (feed->job->options.feed.allows_deletions || target->going <= FEW_DELETIONS ||
        target->going * ALLOWED_SHARE <= target->held)
        return MW_OK;
    return mw_fail(&feed->job->error, MW_BAD_INPUT,
                   "%s of the %s records sent%s%s would be deleted, so nothing was changed; add "
                   "--allow-deletions if that is right, or --partial if the input has only some",
                   mw_figure_of(target->going).text, mw_figure_of(target->held).text,
                   *target->name ? " as " : "", target->name);
}

static mw_status search_target(search *walk)
{
    mw_feed *feed = walk->feed;
    const mw_feed_target *target = &feed->targets[walk->target];
    mw_buffer_clear(&walk->prefix);
    mw_add_target_prefix(&walk->prefix, target->name);
    if (walk->prefix.failed)
        return mw_fail_memory(&feed->job->error);
    mw_status status = mw_store_walk(feed->state.sent, mw_buffer_text(&walk->prefix), visit, walk,
                                     &feed->job->error);
    return status == MW_OK ? check_share(feed, target) : status;
}

/* A damaged record may have swallowed its neighbours, whatever identifier it shows. */
static const char *cause_of_doubt(const mw_feed *feed)
{
    const mw_results *results = &feed->job->results;
    if (results->rejected > feed->named_rejects)
        return "a rejected record could not be read, or has no identifier";
    for (size_t i = 0; i < results->group_count; i++)
        if (results->groups[i].code == MW_PROBLEM_PARTIAL_ANSWER)
            return "an input is only part of a server's answer";
    return NULL;
}

mw_status mw_feed_find_absences(mw_feed *feed)
{
    const char *doubt = feed->is_partial ? NULL : cause_of_doubt(feed);
    search walk = {feed, .are_gone = !feed->is_partial && !doubt};
    mw_status status = mw_harvest_settle(&feed->harvest, &feed->job->error);
    feed->job->results.unknown_deletions = feed->harvest.unknown_deletions;
    if (status == MW_OK && doubt && feed->state.run > 1)
        status = mw_job_warn(feed->job, MW_PROBLEM_DELETIONS_SUSPENDED,
                             "no record is deleted for being absent, since %s", doubt);
    for (; status == MW_OK && walk.target < feed->target_count; walk.target++)
        status = search_target(&walk);
    mw_buffer_free(&walk.prefix);
    mw_buffer_free(&walk.log);
    mw_buffer_free(&walk.scratch);
    mw_arena_free(&walk.arena);
    return status;
}
