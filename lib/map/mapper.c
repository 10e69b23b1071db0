/* Runs a target's tables over one record after another, and counts what became of the values. */
#include <stdlib.h>

#include "map/exec/run.h"
#include "map/route.h"
#include "table/syntax/naming.h"

static bool add_execs(mw_mapper *mapper, size_t index)
{
    const mw_route *route = &mapper->target->routes[index];
    if (!route->step_count)
        return true;
    mw_exec *execs = mapper->execs[index] = calloc(route->step_count, sizeof *execs);
    for (size_t k = 0; execs && k < route->step_count; k++) {
        if (!mw_exec_init(&execs[k], route->steps[k]))
            return false;
        execs[k].is_traced |= k + 1 < route->step_count;
        execs[k].previous = k ? &execs[k - 1] : NULL;
        execs[k].target_name = mapper->target->name;
        execs[k].lookups = mapper->target->lookups;
    }
    return execs != NULL;
}

mw_mapper *mw_mapper_new(const mw_target *target)
{
    mw_mapper *mapper = calloc(1, sizeof *mapper);
    if (!mapper)
        return NULL;
    mapper->target = target;
    if (!(mapper->execs = calloc(target->route_count, sizeof(mw_exec *)))) {
        free(mapper);
        return NULL;
    }
    for (size_t i = 0; i < target->route_count; i++)
        if (!add_execs(mapper, i)) {
            mw_mapper_free(mapper);
            return NULL;
        }
    mw_mapper_use_claims(mapper, &mapper->own_claims);
    return mapper;
}

void mw_mapper_use_claims(mw_mapper *mapper, mw_claims *claims)
{
    mapper->claims = claims;
    for (size_t i = 0; i < mapper->target->route_count; i++)
        for (size_t k = 0; k < mapper->target->routes[i].step_count; k++)
            mapper->execs[i][k].claims = claims;
}

void mw_mapper_free(mw_mapper *mapper)
{
    if (!mapper)
        return;
    for (size_t i = 0; i < mapper->target->route_count; i++) {
        for (size_t k = 0; mapper->execs[i] && k < mapper->target->routes[i].step_count; k++)
            mw_exec_release(&mapper->execs[i][k]);
        free(mapper->execs[i]);
    }
    free(mapper->execs);
    mw_draft_free(&mapper->parts);
    mw_problems_free(&mapper->midway);
    mw_claims_free(&mapper->own_claims);
    free(mapper);
}

static void warn_of_unmapped(const mw_exec *exec, const char *target)
{
    const mw_tree *tree = &exec->tree;
    for (size_t at = 0; (at = mw_tree_next_unused(tree, at + 1)) < tree->count;) {
        mw_origin origin = (mw_origin)at;
        const mw_value *owner = mw_tree_field_of(tree, origin);
        if (!owner->is_accounted && tree->values[origin].parent == owner->origin)
            at = owner->children[owner->count - 1].origin;
        if (owner->is_accounted)
            mw_warn(exec->problems, MW_PROBLEM_UNMAPPED, mw_tree_place(tree, origin),
                    "no rule of %s takes \"%.*s\"", target,
                    MW_SHOW(mw_excerpt(tree->values[origin].text)));
    }
}

static void drop_all(mw_tree *tree, const mw_rule *skip)
{
    for (size_t i = 0; i < tree->count; i++)
        if (tree->states[i] != MW_NOT_A_VALUE) {
            tree->states[i] = MW_DROPPED;
            tree->dropped_by[i] = skip;
        }
}

static bool cut_to_fit(mw_mapper *mapper, mw_mapped *mapped)
{
    mw_exec *last = mapper->last;
    mw_draft *parts = &mapper->parts;
    mw_arena arena = {0};
    mw_draft_spread(parts, &last->draft, last->table, &arena);
    bool failed = parts->failed || arena.failed;
    mw_arena_free(&arena);
    *mapped = (mw_mapped){parts->records, parts->record_count, .uncut = mapped->records,
                          .uncut_count = mapped->count};
    return !failed;
}

/* The record is of a kind that another target of the run is for. */
static mw_status leave(mw_mapper *mapper, const mw_record *source, mw_mapped *mapped)
{
    const mw_target *target = mapper->target;
    const mw_route *own = mw_route_for(target, target->table->from);
    mapper->first = mapper->last = mapper->execs[own - target->routes];
    mw_claims_begin(&mapper->own_claims, false);
    mw_status status = mw_exec_skip(mapper->first, source, &target->leaving);
    if (status == MW_OK)
        drop_all(&mapper->first->tree, &target->leaving);
    mapped->skipped = true;
    return status;
}

/* Of what the earlier steps found, a target for items has no use for what is about descriptions. */
static void pass_on_problems(mw_mapper *mapper, mw_problems *problems)
{
    const mw_tree *tree = &mapper->first->tree;
    for (size_t i = 0; i < mapper->midway.count; i++) {
        const mw_record_problem *found = &mapper->midway.items[i];
        mw_place place = found->place;
        if (found->rejects)
            (void)mw_reject(problems, found->code, place, "%s", found->message.data);
        else if (place.tag[0] && place.field < tree->field_count &&
                 mw_tree_fields(tree).items[place.field].is_accounted)
            mw_warn_plainly(problems, found->code, place, found->message);
    }
    problems->failed |= mapper->midway.failed;
    mw_problems_clear(&mapper->midway);
}

static mw_status run_route(mw_mapper *mapper, const mw_route *route, const mw_record *source,
                           mw_problems *problems)
{
    mw_exec *first = mapper->first = mapper->execs[route - mapper->target->routes];
    mw_exec *end = &first[route->step_count - 1];
    bool is_partial = route->is_partial;
    mw_status status = MW_OK;
    for (mapper->last = first;; source = mapper->last++->draft.records) {
        mw_exec *exec = mapper->last;
        status = mw_exec_run(exec, source, is_partial && exec != end ? &mapper->midway : problems);
        if (status != MW_OK || exec == end || exec->skipped_by)
            break;
    }
    for (mw_exec *exec = mapper->last; status == MW_OK && exec != first; exec--) {
        if (is_partial)
            mw_chain_narrow(exec - 1, exec);
        mw_chain_propagate(exec - 1, exec);
    }
    if (is_partial)
        pass_on_problems(mapper, problems);
    first->problems = problems;
    return status;
}

mw_status mw_mapper_run(mw_mapper *mapper, const mw_record *source, mw_problems *problems,
                        mw_mapped *mapped)
{
    *mapped = (mw_mapped){0};
    const mw_route *route = mw_route_for(mapper->target, source->format);
    if (!route && source->format && mapper->target->leaves &&
        mapper->target->leaves[source->format->number])
        return leave(mapper, source, mapped);
    mw_text fault = route ? route->fault : MW_NO_TEXT;
    if (fault.size && mapper->target->is_as_is)
        return mw_reject(problems, MW_PROBLEM_WRONG_FORMAT, MW_WHOLE_RECORD,
                         "the record is in %s, for which this is a fault: %.*s",
                         source->format->name, MW_SHOW(fault));
    if (!route || !route->step_count)
        return mw_reject(problems, MW_PROBLEM_WRONG_FORMAT, MW_WHOLE_RECORD,
                         "the record is in %s, which the target %s does not take%s%.*s",
                         source->format ? source->format->name : "no format", mapper->target->name,
                         fault.size ? " with this profile: " : "", MW_SHOW(fault));

    mw_claims_begin(&mapper->own_claims, false);
    mw_status status = run_route(mapper, route, source, problems);
    if (status != MW_OK)
        return status;

    mw_exec *first = mapper->first;
    const mw_exec *last = mapper->last;
    if (last->skipped_by) {
        drop_all(&first->tree, last->skipped_by);
        mw_claims_withdraw(mapper->claims);
        mapped->skipped = true;
        return MW_OK;
    }
    warn_of_unmapped(first, mapper->target->name);
    *mapped = (mw_mapped){last->draft.records, last->draft.record_count, .skipped = false};
    if (last->draft.has_long_record && !cut_to_fit(mapper, mapped))
        return MW_NO_MEMORY;
    return problems->failed ? MW_NO_MEMORY : MW_OK;
}
