/*
 * Rules as machine code.
 *
 * The engine spends much of its time going from one op to the next. So `make` writes the stock
 * tables' rules as C, in which each op calls the next by name and the C compiler can put them in
 * line. Such a routine calls the same functions as the op would, and finds its texts, code lists
 * and rules in the op, so only its control flow is its own.
 *
 * When any table is assembled, each rule is written again, as a recipe and not as text. A rule
 * whose recipe is word for word that of a compiled routine is given that routine, and the others
 * are interpreted. So a profile or a parameter costs only the speed of the rules that it reshapes.
 */
#ifndef MW_MAP_NATIVE_NATIVE_H
#define MW_MAP_NATIVE_NATIVE_H

#include "map/program.h"

typedef struct mw_native {
    uint64_t name;  /* a hash of the recipe */
    uint32_t start; /* of the recipe, in mw_natives.recipes */
    uint32_t length;
    mw_evaluator *evaluate; /* both are NULL if only other routines call it */
    mw_runner *run;
} mw_native;

typedef struct mw_native_set {
    const mw_native *routines; /* in the order of their names */
    size_t count;
    const uint64_t *recipes;
} mw_native_set;

/* What `make` has compiled. It is empty where the tables cannot be run during the build. */
extern const mw_native_set mw_natives;

/* Gathers the routines of several tables as C. */
typedef struct mw_listing mw_listing;

/* Starts zeroed. */
typedef struct mw_translator {
    mw_listing *listing; /* if not NULL, routines are listed there and not looked for */
    mw_buffer recipes;   /* of the routines in hand, the innermost last */
} mw_translator;

/* These give an action or an op its routine, if it has one. Its parts must be assembled. */
void mw_translate_action(mw_translator *translator, mw_action *action);
void mw_translate_op(mw_translator *translator, mw_op *op);

#endif
