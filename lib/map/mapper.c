/* Runs a target's tables over one record after another, and counts what became of the values. */
#include <stdlib.h>

#include "map/exec/run.h"
#include "map/route.h"
#include "table/syntax/naming.h"

mw_mapper *mw_mapper_new(const mw_target *target)
{
    mw_mapper *mapper = calloc(1, sizeof *mapper);
    if (!mapper)
        return NULL;
    mapper->target = target;
    if (!(mapper->execs = calloc(target->route_count, sizeof *mapper->execs))) {
        free(mapper);
        return NULL;
    }
    for (size_t i = 0; i < target->route_count; i++) {
        const mw_route *route = &target->routes[i];
        mw_exec *execs = mapper->execs[i];
        if ((route->first && !mw_exec_init(&execs[0], route->programs[0])) ||
            (route->second && !mw_exec_init(&execs[1], route->programs[1]))) {
            mw_mapper_free(mapper);
            return NULL;
        }
        execs[0].is_traced |= route->second != NULL;
        execs[0].lookups = execs[1].lookups = target->lookups;
        execs[1].previous = &execs[0];
        execs[0].target_name = execs[1].target_name = target->name;
    }
    mw_mapper_use_claims(mapper, &mapper->own_claims);
    return mapper;
}

void mw_mapper_use_claims(mw_mapper *mapper, mw_claims *claims)
{
    mapper->claims = claims;
    for (size_t i = 0; i < mapper->target->route_count; i++)
        mapper->execs[i][0].claims = mapper->execs[i][1].claims = claims;
}

void mw_mapper_free(mw_mapper *mapper)
{
    for (size_t i = 0; mapper && i < mapper->target->route_count; i++) {
        mw_exec_release(&mapper->execs[i][0]);
        mw_exec_release(&mapper->execs[i][1]);
    }
    if (mapper) {
        free(mapper->execs);
        mw_draft_free(&mapper->parts);
    }
    if (mapper)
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
    if (!route || !route->first)
        return mw_reject(problems, MW_PROBLEM_WRONG_FORMAT, MW_WHOLE_RECORD,
                         "the record is in %s, which the target %s does not take%s%.*s",
                         source->format ? source->format->name : "no format", mapper->target->name,
                         fault.size ? " with this profile: " : "", MW_SHOW(fault));

    mw_claims_begin(&mapper->own_claims, false);
    mw_exec *first = mapper->first = mapper->last = mapper->execs[route - mapper->target->routes];
    mw_status status = mw_exec_run(first, source, problems);
    if (status == MW_OK && route->second && !first->skipped_by) {
        status = mw_exec_run(++mapper->last, first->draft.records, problems);
        if (status == MW_OK)
            mw_chain_propagate(first, mapper->last);
    }
    if (status != MW_OK)
        return status;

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
