/* The inside of a target and of a mapper, for the rest of this layer. */
#ifndef MW_MAP_ROUTE_H
#define MW_MAP_ROUTE_H

#include "map/mapper.h"
#include "map/state/exec_context.h"

enum {
    MW_STEP_LIMIT = 6
};

/* The tables that a record in one source format goes through. None means that it cannot. */
typedef struct mw_route {
    const mw_format *format;
    const mw_program *steps[MW_STEP_LIMIT];
    size_t step_count;
    bool is_partial; /* a chain whose last table accounts for only some fields */
    mw_text fault;   /* why there are none, if a user's file is the cause */
} mw_route;

struct mw_target {
    const char *name;
    const mw_table *table;     /* the one that was asked for */
    const mw_program *program; /* of that table */
    mw_route *routes;          /* for the formats that it names, in the order of their list */
    size_t route_count;
    bool is_as_is;   /* it mends or tests records in their own formats */
    bool *leaves;    /* by a format's number: another of the run's targets is for such records */
    mw_rule leaving; /* the `skip` that they are counted under */
    mw_formats *formats;
    mw_formats own_formats; /* if it was given none */
    mw_target_output output;
    const mw_lookups *lookups;
    mw_arena arena;
};

/* routes.c */

/* Compiles the tables that the target's own table names, and joins them into its routes. */
MW_MUST_USE mw_status mw_routes_compose(mw_target *target, mw_table_request request,
                                        mw_error *error);

/* Makes the error the route's fault, so that it costs only the records in that format. */
MW_MUST_USE mw_status mw_route_close(mw_target *target, mw_route *route, mw_error *error);

/* The route for a format, or else for the nearest that it is a kind of. NULL if there is none. */
const mw_route *mw_route_for(const mw_target *target, const mw_format *format);

/* Each table of the target's routes once, then NULL. */
const mw_table *mw_target_table_at(const mw_target *target, size_t index);

/* target.c */

/* Each parameter of the target's tables once, then NULL. */
const mw_parameter *mw_target_parameter_at(const mw_target *target, size_t index);

static inline mw_fate mw_fate_of(mw_state state)
{
    static const mw_fate fates[] = {[MW_UNTOUCHED] = MW_FATE_UNMAPPED,
                                    [MW_SET_ASIDE] = MW_FATE_UNMAPPED,
                                    [MW_DROPPED] = MW_FATE_DROPPED,
                                    [MW_KEPT] = MW_FATE_KEPT,
                                    [MW_MAPPED] = MW_FATE_MAPPED};
    return fates[state];
}

struct mw_mapper {
    const mw_target *target;
    mw_exec **execs; /* for each route, one for each step */
    mw_exec *first;  /* of the last run */
    mw_exec *last;
    mw_claims *claims;
    mw_claims own_claims; /* until it is given others */
    mw_problems midway;   /* of the steps before a table that accounts for only some fields */
    mw_draft parts;       /* its records, where they are cut for ISO 2709 */
};

#endif
