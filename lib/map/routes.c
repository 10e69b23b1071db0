/* Joins the tables that a target names into a route for each source format. */
#include "map/assemble/assemble.h"
#include "map/route.h"

/* A table that several routes pass through is compiled once. */
typedef struct compiled {
    const mw_rule *declaration;
    const mw_program *program;
    const struct compiled *next;
} compiled;

typedef struct composer {
    mw_target *target;
    mw_table_request request;
    const compiled *compiled;
    mw_error *error;
} composer;

mw_status mw_route_close(mw_target *target, mw_route *route, mw_error *error)
{
    mw_text message = mw_text_of(error->message); /* its first line has the place and the cause */
    route->step_count = 0;
    route->fault =
        mw_arena_copy(&target->arena, mw_text_head(message, mw_text_find(message, MW_TEXT("\n"))));
    return target->arena.failed ? mw_fail_memory(error) : MW_OK;
}

static const mw_rule *route_declared(const mw_table *table, const mw_format *format)
{
    for (const mw_rule_list *route = table->routes; route; route = route->next)
        if (mw_text_is(route->rule->words->text, format->name))
            return route->rule;
    return NULL;
}

static bool has_columns_of(const mw_table *table, const mw_table *other)
{
    bool is_same = table->column_count == other->column_count;
    for (size_t i = 0; is_same && i < table->column_count; i++)
        is_same = mw_text_equal(table->columns[i], other->columns[i]);
    return is_same;
}

static mw_status compile_named(composer *c, const mw_rule *declaration, const mw_program **program)
{
    for (const compiled *known = c->compiled; known; known = known->next)
        if (known->declaration->kind == declaration->kind &&
            known->declaration->at.file->owner == declaration->at.file->owner &&
            mw_text_equal(known->declaration->text, declaration->text)) {
            *program = known->program;
            return MW_OK;
        }
    mw_arena *arena = &c->target->arena;
    const mw_table *table;
    c->request.route = declaration;
    mw_status status = mw_table_compile(&table, &c->request, arena, c->error);
    if (status != MW_OK || (status = mw_assemble(program, table, arena, c->error)) != MW_OK)
        return status;
    compiled *link = MW_NEW(arena, compiled, 1);
    if (!link)
        return mw_fail_memory(c->error);
    *link = (compiled){declaration, *program, c->compiled};
    c->compiled = link;
    return MW_OK;
}

/* What is wrong with a table as the next step for records in `format`, or NULL. */
static const char *misfit(const composer *c, const mw_rule *declaration, const mw_table *table,
                          const mw_format *format)
{
    const mw_table *own = c->target->table;
    const char *other_formats = "that table has another \"from\" or \"to\"";
    if (declaration->kind == MW_DECLARE_BY && !has_columns_of(own, table))
        return "that table must write the same columns";
    if (table->from != format)
        return other_formats;
    if (declaration->kind == MW_DECLARE_BY)
        return mw_text_equal(table->to, own->to) ? NULL : other_formats;
    if (!table->to_format || (!declaration->body && table->to_format != own->from &&
                              !route_declared(own, table->to_format)))
        return other_formats;
    return table->has_record_rules ? "that table must write exactly one record" : NULL;
}

/* After the tables that a `via` names, a record goes on as any other in the format that it has. */
static mw_status compose(composer *c, mw_route *route)
{
    const mw_table *own = c->target->table;
    const mw_format *format = route->format;
    for (const mw_rule *step = NULL; step || format != own->from; step = step->body) {
        step = step ? step : route_declared(own, format);
        if (route->step_count + 1 == MW_STEP_LIMIT)
            return mw_fail_at(c->error, step->at, "this route goes round, or has too many tables");
        const mw_program **program = &route->steps[route->step_count++];
        mw_status status = compile_named(c, step, program);
        if (status != MW_OK)
            return status;
        const char *fault = misfit(c, step, (*program)->table, format);
        if (fault)
            return mw_fail_at(c->error, step->at, fault);
        if (step->kind == MW_DECLARE_BY)
            return MW_OK;
        if (c->request.is_stock && step->at.file->is_stock && route->format == own->to_format &&
            !own->has_record_rules)
            return mw_fail_at(c->error, step->at,
                              "a format never reaches itself by way of another");
        format = (*program)->table->to_format;
    }
    route->steps[route->step_count++] = c->target->program;
    return MW_OK;
}

/* A user's file may use names that only the target's main tables have, and suit no other format. */
static bool may_not_suit(const composer *c, const mw_rule *declaration)
{
    const mw_table_request *request = &c->request;
    if (declaration->kind == MW_DECLARE_BY && request->is_stock)
        return request->profile_count > 0;
    return declaration->at.file->is_stock && !mw_is_main_chain(declaration, request->formats) &&
           (request->profile_count || !request->is_stock);
}

mw_status mw_routes_compose(mw_target *target, mw_table_request request, mw_error *error)
{
    if (!(target->routes = MW_NEW(&target->arena, mw_route, target->formats->count)))
        return mw_fail_memory(error);
    request.outer = target->table;
    composer c = {target, request, .error = error};
    for (const mw_format *format = target->formats->first; format; format = format->next) {
        const mw_rule *declaration = route_declared(target->table, format);
        if (format != target->table->from && !declaration)
            continue;
        mw_route *route = &target->routes[target->route_count++];
        route->format = format;
        mw_status status = compose(&c, route);
        if (status == MW_BAD_TABLE && declaration && may_not_suit(&c, declaration))
            status = mw_route_close(target, route, error);
        if (status != MW_OK)
            return status;
        for (unsigned tag = 0; route->step_count > 1 && tag < MW_TAG_COUNT; tag++)
            route->is_partial |=
                !mw_tag_set_has(&route->steps[route->step_count - 1]->table->accounted, tag);
    }
    return MW_OK;
}

/* By name, since a program may pass one job's records to another's converter. */
const mw_route *mw_route_for(const mw_target *target, const mw_format *format)
{
    for (; format; format = format->parent)
        for (size_t i = 0; i < target->route_count; i++)
            if (strcmp(target->routes[i].format->name, format->name) == 0)
                return &target->routes[i];
    return NULL;
}

static bool is_in_routes(const mw_route *routes, size_t count, const mw_program *program)
{
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < routes[i].step_count; k++)
            if (routes[i].steps[k] == program)
                return true;
    return false;
}

const mw_table *mw_target_table_at(const mw_target *target, size_t index)
{
    for (size_t i = 0; i < target->route_count; i++)
        for (size_t k = 0; k < target->routes[i].step_count; k++) {
            const mw_program *program = target->routes[i].steps[k];
            if (!is_in_routes(target->routes, i, program) && index-- == 0)
                return program->table;
        }
    return NULL;
}
