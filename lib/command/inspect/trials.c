/* Runs the trial conversions of `check`, and picks their warnings of the source. */
#include "command/inspect/trials.h"

#include <stdlib.h>

#include "core/hash_table.h"
#include "map/account/tally.h"
#include "map/route.h"

static mw_status load_trial(mw_trials *trials, mw_job *job, mw_text word)
{
    const char *name = mw_arena_copy(&job->results.arena, word).data;
    if (job->results.arena.failed ||
        !MW_RESERVE(trials->items, trials->capacity, trials->count + 1))
        return mw_fail_memory(&job->error);
    mw_trial *trial = &trials->items[trials->count++];
    *trial = (mw_trial){name, NULL};
    mw_target_options options = mw_options_for_targets(&job->options, &job->results.date);
    mw_status status = mw_target_load(&trial->target, name, &options, &job->error);
    /* A site's profile need suit only the targets that the site converts to. */
    return status == MW_BAD_TABLE && options.profile_count ? MW_OK : status;
}

mw_status mw_trials_load(mw_trials *trials, mw_job *job, const mw_target *checks)
{
    mw_text names = MW_NO_TEXT;
    mw_parameter_note parameter;
    for (size_t i = 0; mw_inspection_parameter(checks, i, &parameter); i++)
        if (mw_text_is(parameter.name, "trial-targets"))
            names = parameter.value;
    mw_status status = MW_OK;
    while (status == MW_OK && (names = mw_text_trim(names)).size) {
        mw_text name = mw_text_head(names, mw_text_find(names, MW_TEXT(" ")));
        names = mw_text_after(names, name.size);
        status = load_trial(trials, job, name);
    }
    return status;
}

mw_status mw_trials_protect(const mw_trials *trials, const mw_output_set *outputs)
{
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < trials->count; i++)
        if (trials->items[i].target)
            status = mw_output_set_protect_tables(outputs, trials->items[i].target);
    return status;
}

void mw_trials_add_summary(const mw_trials *trials, mw_buffer *out)
{
    for (size_t i = 0; i < trials->count; i++)
        if (!trials->items[i].target)
            mw_buffer_format(out, "No record was tried on %s, which the profile does not suit.\n",
                             trials->items[i].name);
}

void mw_trials_free(mw_trials *trials)
{
    for (size_t i = 0; i < trials->count; i++)
        mw_target_free(trials->items[i].target);
    free(trials->items);
}

/*
 * The other codes say what the target lacks or demands, or else the checks have a rule of their own
 * for the same fault, as `unknown-subfield` is for `no-rule`.
 */
static bool is_fault_of_source(mw_problem_code code)
{
    static const mw_problem_code codes[] = {
        MW_PROBLEM_BAD_INDICATORS, MW_PROBLEM_UNKNOWN_CODE,      MW_PROBLEM_BAD_VALUE,
        MW_PROBLEM_BAD_DATE,       MW_PROBLEM_LOOK_ALIKE,        MW_PROBLEM_BAD_NUMBERING,
        MW_PROBLEM_BAD_PRICE,      MW_PROBLEM_STRAY_LOAN_NUMBER, MW_PROBLEM_BAD_STANDARD_NUMBER};
    for (size_t i = 0; i < MW_COUNT(codes); i++)
        if (code == codes[i])
            return true;
    return false;
}

/* Indicators have no place but their field's, so they are told from its other faults here. */
static mw_hash_key place_key(const mw_record_problem *problem)
{
    mw_place place = problem->place;
    uint64_t field = place.tag[0] ? (uint64_t)place.field + 1 : 0;
    return mw_number_key(field << 24 | (uint64_t)(unsigned char)place.subfield << 16 |
                         (uint64_t)(unsigned char)place.element << 8 |
                         (problem->code == MW_PROBLEM_BAD_INDICATORS));
}

static void add_findings(mw_trial_runner *runner, const char *target, mw_problems *findings)
{
    mw_hash_table taken = {.arena = &runner->arena};
    for (size_t i = 0; i < findings->count; i++)
        if (!mw_hash_add(&taken, place_key(&findings->items[i])))
            return;
    for (size_t i = 0; i < runner->warnings.count; i++) {
        const mw_record_problem *warning = &runner->warnings.items[i];
        if (is_fault_of_source(warning->code) && !mw_hash_find(&taken, place_key(warning)))
            mw_warn(findings, warning->code, warning->place, "on converting to %s, %s", target,
                    warning->message.data);
    }
}

bool mw_trials_run(mw_trial_runner *runner, const mw_record *record, mw_problems *findings)
{
    const mw_trials *trials = runner->trials;
    if (!runner->mappers && !(runner->mappers = calloc(trials->count + 1, sizeof(mw_mapper *))))
        return false;
    mw_arena_reset(&runner->arena);
    for (size_t i = 0; i < trials->count; i++) {
        const mw_target *target = trials->items[i].target;
        /* Another system's items are read in a layout, which is no part of the record's format. */
        const mw_route *route = target ? mw_route_for(target, record->format) : NULL;
        if (!route || route->is_partial)
            continue;
        if (!runner->mappers[i] && !(runner->mappers[i] = mw_mapper_new(target)))
            return false;
        mw_mapped mapped;
        mw_problems_clear(&runner->warnings);
        mw_status status = mw_mapper_run(runner->mappers[i], record, &runner->warnings, &mapped);
        if (status == MW_NO_MEMORY || runner->warnings.failed)
            return false;
        if (runner->warnings.count)
            add_findings(runner, trials->items[i].name, findings);
    }
    return !runner->arena.failed;
}

void mw_trial_runner_free(mw_trial_runner *runner)
{
    for (size_t i = 0; runner->mappers && i < runner->trials->count; i++)
        mw_mapper_free(runner->mappers[i]);
    free(runner->mappers);
    mw_problems_free(&runner->warnings);
    mw_arena_free(&runner->arena);
}
