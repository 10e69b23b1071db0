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

/* A dropped field has lost its number, and one that no rule reads has no tag either. */
static inline bool is_accounted(const mw_step *step, const mw_value *field)
{
    if (field->number != MW_HIDDEN_TAG)
        return mw_tag_set_has(&step->table->accounted, field->number);
    return field->tag[0] && mw_tag_set_has(&step->table->accounted, mw_tag_number(field->tag));
}

static void warn_of_unmapped(const mw_step *step, const char *target)
{
    const mw_tree *tree = &step->tree;
    for (size_t at = 0; (at = mw_tree_next_unused(tree, at + 1)) < tree->count;) {
        mw_lineage origin = (mw_lineage)at, field = origin;
        while (tree->values[field].parent)
            field = tree->values[field].parent;
        const mw_value *owner = &tree->values[field];
        if (!is_accounted(step, owner) && tree->values[origin].parent == field)
            at = owner->children[owner->count - 1].origin;
        if (is_accounted(step, owner))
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

/* Enters one record's values in a ledger. Those dropped by one rule mostly follow one another. */
typedef struct clerk {
    const mw_tree *tree;
    mw_ledger *ledger;
    const mw_rule *dropper;
    uint64_t dropped; /* by that rule, and not yet entered under its reason */
    bool failed;
} clerk;

static inline void enter_reason(clerk *c)
{
    if (c->dropped && !mw_ledger_add_reason(c->ledger, mw_drop_reason(c->dropper), c->dropped))
        c->failed = true;
    c->dropped = 0;
}

MW_IN_LINE static void enter(clerk *c, mw_lineage origin, mw_ledger_key key)
{
    mw_state state = c->tree->states[origin];
    if (state == MW_NOT_A_VALUE)
        return;
    mw_ledger_row *row = mw_ledger_row_of(c->ledger, key);
    if (row)
        row->counts[mw_fate_of(state)]++;
    else
        c->failed = true;
    if (state != MW_DROPPED)
        return;
    if (c->tree->dropped_by[origin] != c->dropper)
        enter_reason(c);
    c->dropper = c->tree->dropped_by[origin];
    c->dropped++;
}

mw_status mw_mapper_account(const mw_mapper *mapper, mw_ledger *ledger)
{
    clerk c = {.tree = &mapper->first->tree, .ledger = ledger};
    mw_list fields = mw_tree_fields(c.tree);
    for (const mw_value *field = fields.items; fields.count; fields.count--, field++) {
        if (!is_accounted(mapper->first, field))
            continue;
        mw_ledger_key of_field = mw_ledger_key_of(field->tag, '\0', '\0');
        enter(&c, field->origin, of_field);
        const mw_value *subfield = field->children;
        for (size_t left = field->count; left; left--, subfield++) {
            mw_ledger_key of_subfield = of_field | mw_ledger_key_of("\0\0", subfield->code, '\0');
            enter(&c, subfield->origin, of_subfield);
            for (size_t i = 0; i < subfield->count; i++)
                enter(&c, subfield->children[i].origin,
                      of_subfield | (unsigned char)subfield->children[i].code);
        }
    }
    enter_reason(&c);
    return c.failed ? MW_NO_MEMORY : MW_OK;
}
