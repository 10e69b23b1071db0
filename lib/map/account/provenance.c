/* Works out the provenances of a record's values from the traces of the rules that wrote them. */
#include "map/account/provenance.h"

#include "map/route.h"
#include "table/syntax/naming.h"

/* The provenances through one table. The arrays go by origin. */
typedef struct leg {
    const mw_exec *exec;
    mw_arena *arena;
    mw_provenance *provenances;
    const mw_trace **last_seen; /* so that one trace makes one site for each value */
} leg;

void mw_mapper_trace(mw_mapper *mapper)
{
    for (size_t i = 0; i < mapper->target->route_count; i++)
        for (size_t k = 0; k < mapper->target->routes[i].step_count; k++)
            mapper->execs[i][k].is_traced = mapper->execs[i][k].traces_all = true;
}

static void start_provenance(const leg *l, const mw_tree *untouched, mw_origin origin)
{
    const mw_tree *tree = &l->exec->tree;
    mw_provenance *provenance = &l->provenances[origin];
    mw_place place = mw_tree_place(tree, origin);
    *provenance = (mw_provenance){place, untouched->values[origin].text, tree->values[origin].text,
                                  .fate = mw_fate_of(tree->states[origin]),
                                  .is_counted = mw_tree_field_of(tree, origin)->is_accounted};
    if (provenance->fate != MW_FATE_DROPPED)
        return;
    const mw_rule *rule = tree->dropped_by[origin];
    provenance->reason = mw_drop_reason(rule);
    provenance->rule = rule ? mw_location_name(rule->at, l->arena) : MW_NO_TEXT;
}

/* Rules tidy and drop values in the engine's own tree, so the first texts come from another. */
static bool start_leg(leg *l, const mw_exec *exec, mw_arena *arena)
{
    const mw_tree *tree = &exec->tree;
    *l = (leg){exec, arena, MW_NEW(arena, mw_provenance, tree->count),
               mw_arena_array(arena, tree->count + tree->pair_count, sizeof(void *))};
    mw_tree *untouched = MW_NEW(arena, mw_tree, 1);
    if (arena->failed)
        return false;
    mw_problems told_already = {0};
    arena->failed |=
        !mw_tree_build(untouched, &exec->program->tree_plan, exec->source, arena, &told_already);
    for (mw_origin origin = 1; !arena->failed && origin < tree->count; origin++)
        if (tree->states[origin] != MW_NOT_A_VALUE)
            start_provenance(l, untouched, origin);
    for (size_t i = 0; i < exec->change_count; i++) { /* a rule may have dropped the text since */
        const mw_change *change = &exec->changes[i];
        if (!change->tidy)
            continue;
        l->provenances[change->origin].tidied = change->after;
        l->provenances[change->origin].tidied_by = mw_location_name(change->tidy->at, arena);
    }
    mw_problems_free(&told_already);
    mw_tree_free(untouched);
    return !arena->failed;
}

static void add_site(const leg *l, mw_origin origin, const mw_trace *trace,
                     const mw_write_site *site)
{
    const mw_tree *tree = &l->exec->tree;
    for (; origin >= tree->count; origin = tree->pairs[origin - tree->count].left) {
        if (l->last_seen[origin] == trace)
            return;
        l->last_seen[origin] = trace;
        add_site(l, tree->pairs[origin - tree->count].right, trace, site);
    }
    if (l->last_seen[origin] == trace)
        return;
    l->last_seen[origin] = trace;
    const mw_value *value = &tree->values[origin];
    for (size_t i = 0; i < value->count && !value->is_field; i++)
        if (value->children[i].text.size || tree->states[value->children[i].origin] > MW_DROPPED)
            add_site(l, value->children[i].origin, trace, site);
    mw_write_site *copy = MW_NEW(l->arena, mw_write_site, 1);
    if (!copy)
        return;
    *copy = *site;
    copy->next = l->provenances[origin].sites;
    l->provenances[origin].sites = copy;
}

typedef enum reading {
    READS_NO_POSITIONS,
    READS_OTHER_POSITIONS,
    READS_THESE_POSITIONS
} reading;

static reading reading_of(const mw_expr *expr, mw_position_range span)
{
    if (!expr)
        return READS_NO_POSITIONS;
    if (expr->kind == MW_EXPR_POSITIONS && expr->left->kind == MW_EXPR_SUBFIELDS)
        return expr->span.start < span.start + span.width &&
                       span.start < expr->span.start + expr->span.width
                   ? READS_THESE_POSITIONS
                   : READS_OTHER_POSITIONS;
    reading most = READS_NO_POSITIONS, one;
    const mw_expr *parts[] = {expr->left, expr->right, expr->otherwise};
    for (size_t i = 0; i < MW_COUNT(parts); i++)
        most = (one = reading_of(parts[i], span)) > most ? one : most;
    for (const mw_operand *item = expr->items; item; item = item->next)
        most = (one = reading_of(item->expr, span)) > most ? one : most;
    return most;
}

static mw_write_site site_of(const mw_trace *trace, mw_arena *arena)
{
    const mw_rule *rule = trace->rule;
    mw_text place = mw_destination_name(rule, mw_text_of(trace->tag), trace->code, arena);
    if (trace->is_embedded)
        place = mw_arena_format(arena, "embedded %.*s", MW_SHOW(place));
    return (mw_write_site){place,         trace->text,
                           trace->record, mw_location_name(rule->at, arena),
                           rule,          .is_kept = rule->is_kept};
}

/* Adds copies of the sites, but for those whose rules read other positions than `span`. */
static mw_write_site **add_copies(mw_write_site **end, const mw_write_site *site,
                                  mw_position_range span, mw_arena *arena)
{
    for (; site; site = site->next) {
        if ((span.width && reading_of(site->made_by->value, span) == READS_OTHER_POSITIONS) ||
            !(*end = MW_NEW(arena, mw_write_site, 1)))
            continue;
        **end = *site;
        end = &(*end)->next;
    }
    *end = NULL;
    return end;
}

/*
 * A coded subfield is one value to the next table, though many made it. So a value that filled
 * some of its positions goes on only by the rules that read those. A subfield with elements goes
 * on wherever they do.
 */
static const mw_provenance *onward_from(const mw_trace *trace, const leg *next)
{
    const mw_tree *tree = &next->exec->tree;
    mw_origin made = mw_chain_successor(next->exec, trace);
    if (!made || !mw_tag_set_has(&next->exec->table->wanted, mw_tag_number(trace->tag)))
        return NULL;
    const mw_value *parts = &tree->values[made];
    size_t count = 1;
    if (tree->states[made] == MW_NOT_A_VALUE) {
        count = parts->count;
        parts = parts->children;
    }
    mw_provenance *onward = count ? MW_NEW(next->arena, mw_provenance, 1) : NULL;
    if (!onward)
        return NULL;
    *onward = next->provenances[parts->origin];
    mw_write_site **end = &onward->sites;
    for (size_t i = 0; i < count; i++)
        end = add_copies(end, next->provenances[parts[i].origin].sites, trace->rule->to.span,
                         next->arena);
    return onward;
}

/* From the last trace to the first, since each site goes to the front of its list. */
static void add_sites(const leg *l, const leg *next)
{
    for (size_t i = l->exec->trace_count; i-- > 0;) {
        const mw_trace *trace = &l->exec->traces[i];
        mw_write_site site = site_of(trace, l->arena);
        site.onward = next ? onward_from(trace, next) : NULL;
        site.midway_format = next ? next->exec->table->from->name : NULL;
        add_site(l, trace->origin, trace, &site);
    }
}

static void gather(const leg *l, const mw_value *value, mw_provenance *items, size_t *count)
{
    if (l->exec->tree.states[value->origin] != MW_NOT_A_VALUE)
        items[(*count)++] = l->provenances[value->origin];
    for (size_t i = 0; i < value->count; i++)
        gather(l, &value->children[i], items, count);
}

mw_provenances mw_mapper_provenances(const mw_mapper *mapper, mw_arena *arena)
{
    mw_provenances found = {0};
    bool is_traced = mapper->last->is_traced && !mapper->last->skipped_by;
    size_t count = is_traced ? (size_t)(mapper->last - mapper->first) + 1 : 1;
    leg legs[MW_STEP_LIMIT] = {0};
    mw_provenance *items = MW_NEW(arena, mw_provenance, mapper->first->tree.count);
    mw_provenance *supplied = MW_NEW(arena, mw_provenance, count);
    for (size_t i = count; i-- > 0;) {
        if (!start_leg(&legs[i], &mapper->first[i], arena))
            return (mw_provenances){0};
        if (is_traced)
            add_sites(&legs[i], i + 1 < count ? &legs[i + 1] : NULL);
        supplied[i] = legs[i].provenances[0];
        const char *format = mapper->first[i].table->from->name;
        if (i && found.by_way_of)
            found.by_way_of = mw_arena_format(arena, "%s and %s", format, found.by_way_of).data;
        else if (i)
            found.by_way_of = format;
    }
    found.supplied = supplied;
    found.table_count = count;
    mw_list fields = mw_tree_fields(&mapper->first->tree);
    for (size_t i = 0; i < fields.count; i++)
        gather(legs, &fields.items[i], items, &found.count);
    found.items = items;
    return found;
}
