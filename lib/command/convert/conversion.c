/* Plans a conversion, and takes it from its first byte to its last. */
#include "command/convert/conversion.h"

#include <inttypes.h>

#include "command/convert/emptied.h"
#include "feed/absences.h"
#include "job/located_problem.h"
#include "job/pipeline/input_files.h"

/* A target that is named twice is loaded, run and accounted for once. */
static mw_status find_target(mw_job *job, const char *name, const mw_target_options *options,
                             size_t *index)
{
    mw_results *results = &job->results;
    for (*index = 0; *index < results->target_count; ++*index)
        if (strcmp(results->targets[*index].name, name) == 0)
            return MW_OK;
    mw_target *target;
    mw_status status = mw_target_load(&target, name, options, &job->error);
    if (status == MW_OK)
        results->targets[results->target_count++] = (mw_target_result){name, .target = target};
    return status;
}

static mw_status load_as_is(mw_job *job, const mw_strings *conditions,
                            const mw_target_options *options, mw_target **target)
{
    mw_status status =
        mw_target_load_as_is(target, conditions ? conditions->items : NULL,
                             conditions ? conditions->count : 0, options, &job->error);
    if (status == MW_OK && !job->options.targets.count && mw_target_is_public(*target))
        return mw_fail(&job->error, MW_BAD_OPTION,
                       "audience=public leaves staff data out only in a conversion; add --to, or "
                       "--set audience=staff");
    return status;
}

mw_status mw_conversion_load_targets(mw_conversion *conversion)
{
    mw_job *job = conversion->job;
    mw_results *results = &job->results;
    const mw_strings *names = &job->options.targets;
    const mw_strings *conditions = &job->options.conditions;
    bool mends = !names->count && job->options.profiles.count;
    if (!names->count && !mends && !conditions->count && job->options.setting_count)
        return mw_fail(&job->error, MW_BAD_OPTION,
                       "--set has no effect without a target; add --to");
    mw_target_options options = mw_options_for_targets(&job->options, &results->date);
    results->targets = MW_NEW(&results->arena, mw_target_result, names->count + 1);
    mw_target **targets =
        MW_NEW(&results->arena, mw_target *, names->count + 2 + conversion->links.lookups.count);
    if (results->arena.failed)
        return mw_fail_memory(&job->error);
    for (size_t i = 0; i < names->count; i++) {
        size_t *index = &conversion->sinks[i].target;
        mw_status status = find_target(job, names->items[i], &options, index);
        if (status != MW_OK)
            return status;
        targets[*index] = results->targets[*index].target;
        results->is_public |= mw_target_is_public(targets[*index]);
    }
    size_t count = results->target_count;
    mw_status status = mends ? load_as_is(job, NULL, &options, &targets[count++])
                             : mw_targets_share_out(targets, count, &job->error);
    if (mends)
        results->targets[results->target_count++] =
            (mw_target_result){"mended", .target = targets[0]};
    if (status == MW_OK && conditions->count) {
        status = load_as_is(job, conditions, &options, &targets[count]);
        conversion->selection.conditions = targets[count++];
    }
    for (size_t i = 0; i < conversion->links.lookups.count; i++)
        if (conversion->links.keys[i])
            targets[count++] = conversion->links.keys[i];
    if (status == MW_OK)
        status = mw_targets_check(targets, count, &options, &job->error);
    return status == MW_OK ? mw_job_warn_of_tables(job, targets, count) : status;
}

static mw_status plan_sink(mw_conversion *conversion, size_t index, const char *file)
{
    mw_job *job = conversion->job;
    mw_results *results = &job->results;
    mw_sink *sink = &conversion->sinks[index];
    mw_status status = mw_output_set_add(&conversion->outputs, file, &sink->output);
    bool is_split = false;
    if (status == MW_OK && job->options.part_size)
        status = mw_output_set_split_last(&conversion->outputs, &is_split);
    sink->part_size = is_split ? job->options.part_size : 0;
    if (status != MW_OK)
        return status;
    const mw_target_result *target = results->target_count ? &results->targets[sink->target] : NULL;
    const mw_destination *destination = mw_output_destination(sink->output);
    status = mw_framing_init(&sink->framing, job, target ? target->target : NULL, destination);
    if (status == MW_OK)
        results->outputs[results->output_count++] =
            (mw_output_result){strcmp(file, "-") == 0 ? "standard output" : file,
                               sink->framing.options.carrier->name, target};
    return status;
}

static mw_status plan_sinks(mw_conversion *conversion)
{
    const mw_options *options = &conversion->job->options;
    const char *unnamed = options->output ? options->output : "-";
    bool has_unnamed = false, has_parts = false;
    for (size_t i = 0; i < conversion->sink_count; i++) {
        const char *file = options->targets.count ? options->target_files.items[i] : NULL;
        has_unnamed = has_unnamed || !file;
        mw_status status = plan_sink(conversion, i, file ? file : unnamed);
        if (status != MW_OK)
            return status;
        has_parts = has_parts || conversion->sinks[i].part_size;
    }
    if (options->part_size && !has_parts)
        return mw_fail(
            &conversion->job->error, MW_BAD_OPTION,
            "--split needs a file name with one %%d or %%03d for the number of the part, "
            "as in --to marc21=part-%%03d.mrc");
    if (options->output && !has_unnamed)
        return mw_fail(&conversion->job->error, MW_BAD_OPTION,
                       "nothing would go to --output %s, since each --to names its own file",
                       options->output);
    return MW_OK;
}

static mw_status plan_rejects(mw_conversion *conversion)
{
    mw_job *job = conversion->job;
    if (!job->options.rejects)
        return MW_OK;
    job->results.rejects_name = job->options.rejects;
    return mw_output_set_add(&conversion->outputs, job->options.rejects,
                             &conversion->rejects.output);
}

static mw_status plan_reports(mw_conversion *conversion)
{
    return mw_report_files_plan(&conversion->reports, &conversion->outputs);
}

static mw_status protect_tables(mw_conversion *conversion)
{
    const mw_results *results = &conversion->job->results;
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < results->target_count; i++)
        status = mw_output_set_protect_tables(&conversion->outputs, results->targets[i].target);
    return status;
}

static mw_status open_store(mw_conversion *conversion)
{
    mw_job *job = conversion->job;
    if (!job->results.target_count && !job->options.feed.state)
        return MW_OK;
    mw_status status = mw_store_open_temporary(&conversion->store, &job->error);
    if (status != MW_OK)
        return status;
    return mw_store_table_open(&conversion->claims, conversion->store, "claims", MW_SHORT_VALUES,
                               &job->error);
}

/* This comes before the outputs are looked at, so that no other run of the feed can change them. */
static mw_status open_feed(mw_conversion *conversion)
{
    mw_job *job = conversion->job;
    const mw_feed_options *options = &job->options.feed;
    const char *needs_state = options->is_partial         ? "partial"
                              : options->resends          ? "resend"
                              : options->allows_deletions ? "allow-deletions"
                                                          : NULL;
    if (!options->state && needs_state)
        return mw_fail(&job->error, MW_BAD_OPTION, "--%s is for a feed; add --state FILE",
                       needs_state);
    conversion->feed.is_partial = job->options.ids || job->options.fetch.limit;
    return options->state ? mw_feed_open(&conversion->feed, job, conversion->store) : MW_OK;
}

static mw_status check_feed_outputs(mw_conversion *conversion)
{
    if (!conversion->job->results.is_feed)
        return MW_OK;
    return mw_feed_check_outputs(&conversion->feed, &conversion->outputs, conversion->sinks,
                                 conversion->sink_count);
}

static mw_status prepare(mw_conversion *conversion)
{
    mw_job *job = conversion->job;
    mw_results *results = &job->results;
    size_t count = job->options.targets.count ? job->options.targets.count : 1;
    conversion->sinks = MW_NEW(&results->arena, mw_sink, count);
    results->outputs = MW_NEW(&results->arena, mw_output_result, count);
    if (results->arena.failed)
        return mw_fail_memory(&job->error);
    conversion->sink_count = count;
    return mw_run_date_find(&results->date, &job->error);
}

mw_status mw_conversion_load(mw_conversion *conversion, mw_job *job)
{
    *conversion = (mw_conversion){.job = job, .outputs.job = job, .rejects.job = job};
    mw_job_begin_run(job);
    mw_status status = prepare(conversion);
    if (status == MW_OK)
        status = mw_links_plan(&conversion->links, job);
    if (status == MW_OK)
        status = mw_conversion_load_targets(conversion);
    return status == MW_OK ? mw_options_find_formats(&job->options, &job->error) : status;
}

mw_status mw_conversion_plan(mw_conversion *conversion, mw_job *job)
{
    static mw_status (*const steps[])(mw_conversion *) = {open_store, open_feed, plan_sinks,
                                                          plan_rejects, plan_reports};
    mw_status status = mw_conversion_load(conversion, job);
    for (size_t i = 0; status == MW_OK && i < MW_COUNT(steps); i++)
        status = steps[i](conversion);
    return status;
}

mw_status mw_conversion_protect(mw_conversion *conversion)
{
    mw_status status = protect_tables(conversion);
    if (status == MW_OK)
        status = mw_selection_read_ids(&conversion->selection, &conversion->outputs);
    return status == MW_OK ? check_feed_outputs(conversion) : status;
}

static bool is_mapped_by_any(const mw_results *results, const char *tag)
{
    for (size_t i = 0; i < results->target_count; i++) {
        const mw_ledger *ledger = &results->targets[i].ledger;
        for (size_t k = 0; k < ledger->row_count; k++)
            if (ledger->rows[k].counts[MW_FATE_MAPPED] &&
                strcmp(ledger->rows[k].place.tag, tag) == 0)
                return true;
    }
    return false;
}

static mw_status warn_of_items_left_out(mw_job *job)
{
    const mw_results *results = &job->results;
    for (size_t i = 0; i < results->target_count; i++) {
        const mw_target_result *own = &results->targets[i];
        for (size_t k = 0; k < own->ledger.row_count; k++) {
            const char *tag = own->ledger.rows[k].place.tag;
            if (mw_target_reads_as_item(own->target, tag) && !is_mapped_by_any(results, tag))
                return mw_job_warn(job, MW_PROBLEM_ITEMS_LEFT_OUT,
                                   "the source has items in %s, and no target converted any", tag);
        }
    }
    return MW_OK;
}

static mw_status check_rejects(mw_job *job)
{
    const mw_reject_limit *limit = &job->options.max_rejects;
    uint64_t read = job->results.read, rejected = job->results.rejected;
    if (!limit->typed || (limit->is_share ? rejected * MW_SHARE_UNIT <= limit->most * read
                                          : rejected <= limit->most))
        return MW_OK;
    return mw_fail(&job->error, MW_BAD_INPUT,
                   "%" PRIu64 " of %" PRIu64
                   " records were rejected, which is more than --max-rejects %s allows",
                   rejected, read, limit->typed);
}

static mw_status write_endings(mw_conversion *conversion)
{
    mw_results *results = &conversion->job->results;
    results->converted = results->read - results->rejected - results->skipped;
    for (size_t i = 0; i < results->target_count; i++)
        mw_ledger_sort(&results->targets[i].ledger);

    bool converts = conversion->job->options.targets.count > 0;
    mw_status status = converts ? warn_of_items_left_out(conversion->job) : MW_OK;
    if (status == MW_OK)
        status = mw_warn_of_emptied(conversion->job);
    if (status == MW_OK && conversion->rejects.output)
        status = mw_rejects_end(&conversion->rejects);
    for (size_t i = 0; status == MW_OK && i < conversion->sink_count; i++)
        status = mw_sink_end(&conversion->sinks[i]);
    return status == MW_OK ? mw_report_files_write(conversion->reports, &conversion->outputs)
                           : status;
}

static bool writes_only_files(const mw_conversion *conversion)
{
    for (size_t i = 0; i < conversion->sink_count; i++)
        if (!mw_destination_is_file(mw_output_destination(conversion->sinks[i].output)))
            return false;
    return true;
}

/* The state is committed as late as can be, but before a receiver could have any record. */
static mw_status publish_feed(mw_conversion *conversion)
{
    mw_feed *feed = &conversion->feed;
    bool commits_first = !writes_only_files(conversion);
    mw_status status = mw_feed_find_absences(feed);
    if (status == MW_OK && commits_first)
        status = mw_feed_commit(feed);
    if (status == MW_OK)
        status = mw_feed_write(feed, conversion->sinks, conversion->sink_count);
    if (status == MW_OK)
        status = write_endings(conversion);
    if (status == MW_OK && !commits_first)
        status = mw_feed_commit(feed);
    if (status == MW_OK)
        status = mw_output_set_publish(&conversion->outputs);
    return status == MW_OK ? mw_feed_confirm(feed) : status;
}

static mw_status publish(mw_conversion *conversion)
{
    mw_status status = write_endings(conversion);
    return status == MW_OK ? mw_output_set_publish(&conversion->outputs) : status;
}

mw_status mw_conversion_run(mw_conversion *conversion, mw_supplier supplier)
{
    mw_job *job = conversion->job;
    mw_stage stage = mw_selection_stage(mw_conversion_stage(conversion));
    stage.linker = conversion->links.linker;
    stage.takes_filled = true;
    mw_status status = mw_links_read(&conversion->links, &conversion->outputs);
    if (status == MW_OK)
        status = mw_output_set_open(&conversion->outputs);
    if (status == MW_OK)
        status = mw_pipeline_run(job, supplier, &stage);
    if (status == MW_OK)
        status = mw_selection_end(&conversion->selection, job);
    if (status == MW_OK)
        status = check_rejects(job);
    if (status == MW_OK)
        status = job->results.is_feed ? publish_feed(conversion) : publish(conversion);
    if (status != MW_OK)
        return status;
    job->results.finished = true;
    return job->results.rejected ? MW_REJECTED : MW_OK;
}

void mw_conversion_free(mw_conversion *conversion)
{
    for (size_t i = 0; i < conversion->sink_count; i++)
        mw_sink_free(&conversion->sinks[i]);
    mw_rejects_free(&conversion->rejects);
    mw_links_free(&conversion->links);
    mw_selection_free(&conversion->selection);
    mw_output_set_free(&conversion->outputs);
    mw_feed_free(&conversion->feed);
    mw_store_close(conversion->store);
}

mw_status mw_convert_files(mw_job *job)
{
    mw_conversion conversion;
    mw_status status = mw_conversion_plan(&conversion, job);
    if (status == MW_OK)
        status = mw_conversion_protect(&conversion);
    if (status == MW_OK)
        status = mw_selection_set_limit(&conversion.selection, job);
    if (status == MW_OK)
        status = mw_input_files_check(job, &conversion.outputs);
    if (status == MW_OK)
        status = mw_conversion_run(&conversion, mw_input_files(job));
    mw_conversion_free(&conversion);
    return status;
}
