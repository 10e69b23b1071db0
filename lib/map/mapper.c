/* Runs a target's tables over one record after another, and keeps the books. */
#include <stdlib.h>

#include "map/route.h"
#include "table/naming.h"

mw_mapper *mw_mapper_new(const mw_target *target)
{
    mw_mapper *mapper = calloc(1, sizeof *mapper);
    if (!mapper)
        return NULL;
    mapper->target = target;
    for (size_t format = 0; format < MW_FORMAT_COUNT; format++) {
        const mw_route *route = &target->routes[format];
        mw_step *steps = mapper->steps[format];
        if ((route->first && !mw_step_init(&steps[0], route->first)) ||
            (route->second && !mw_step_init(&steps[1], route->second))) {
            mw_mapper_free(mapper);
            return NULL;
        }
        steps[0].is_traced = route->second != NULL;
        steps[1].previous = &steps[0];
    }
    return mapper;
}

void mw_mapper_free(mw_mapper *mapper)
{
    for (size_t format = 0; mapper && format < MW_FORMAT_COUNT; format++) {
        mw_step_release(&mapper->steps[format][0]);
        mw_step_release(&mapper->steps[format][1]);
    }
    free(mapper);
}

static bool is_accounted(const mw_step *step, const char tag[3])
{
    return mw_tag_set_has(&step->table->accounted, mw_tag_number(tag));
}

static void warn_of_unmapped(const mw_step *step, const char *target)
{
    const mw_tree *tree = &step->tree;
    for (mw_lineage origin = 1; origin < tree->count; origin++) {
        if (tree->states[origin] > MW_SET_ASIDE)
            continue;
        mw_lineage field = origin;
        while (tree->values[field].parent)
            field = tree->values[field].parent;
        if (is_accounted(step, tree->values[field].tag))
            mw_warn(step->problems, MW_PROBLEM_UNMAPPED, mw_tree_place(tree, origin),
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

mw_status mw_mapper_run(mw_mapper *mapper, const mw_record *source, mw_problems *problems,
                        mw_mapped *mapped)
{
    *mapped = (mw_mapped){0};
    const mw_route *route = &mapper->target->routes[source->format];
    if (!route->first)
        return mw_reject(problems, MW_PROBLEM_WRONG_FORMAT, MW_WHOLE_RECORD,
                         "the record is in %s, which the target %s does not take",
                         mw_format_name(source->format), mapper->target->name);

    mw_step *first = mapper->first = mapper->last = mapper->steps[source->format];
    mw_status status = mw_step_run(first, source, problems);
    if (status == MW_OK && route->second && !first->skipped_by) {
        status = mw_step_run(++mapper->last, first->draft.records, problems);
        if (status == MW_OK)
            mw_chain_settle(first, mapper->last);
    }
    if (status != MW_OK)
        return status;

    const mw_step *last = mapper->last;
    if (last->skipped_by) {
        drop_all(&first->tree, last->skipped_by);
        mapped->skipped = true;
        return MW_OK;
    }
    warn_of_unmapped(first, mapper->target->name);
    *mapped = (mw_mapped){last->draft.records, last->draft.record_count, false};
    return problems->failed ? MW_NO_MEMORY : MW_OK;
}

static bool enter(const mw_tree *tree, mw_lineage origin, mw_place place, mw_ledger *ledger)
{
    mw_state state = tree->states[origin];
    if (state == MW_NOT_A_VALUE)
        return true;
    mw_ledger_row *row = mw_ledger_row_of(ledger, place);
    if (!row)
        return false;
    row->counts[mw_fate_of(state)]++;
    if (state != MW_DROPPED)
        return true;
    return mw_ledger_add_reason(ledger, mw_drop_reason(tree->dropped_by[origin]), 1);
}

mw_status mw_mapper_account(const mw_mapper *mapper, mw_ledger *ledger)
{
    const mw_tree *tree = &mapper->first->tree;
    mw_list fields = mw_tree_fields(tree);
    bool entered = true;
    for (size_t i = 0; i < fields.count; i++) {
        const mw_value *field = &fields.items[i];
        if (!is_accounted(mapper->first, field->tag))
            continue;
        mw_place place = mw_place_of(field->tag, '\0', 0);
        entered &= enter(tree, field->origin, place, ledger);
        for (size_t k = 0; k < field->count; k++) {
            const mw_value *subfield = &field->children[k];
            place.subfield = subfield->code;
            place.element = '\0';
            entered &= enter(tree, subfield->origin, place, ledger);
            for (size_t e = 0; e < subfield->count; e++) {
                place.element = subfield->children[e].code;
                entered &= enter(tree, subfield->children[e].origin, place, ledger);
            }
        }
    }
    return entered ? MW_OK : MW_NO_MEMORY;
}
