/*
 * Rules as machine code.
 *
 * The interpreter spends much of its time reading ops and going from one to the next. So `make`
 * writes the stock tables' rules as C: a routine for each op and action, with its slots, guards and
 * codes as constants. A routine calls the same functions as its op would, so only its control flow
 * is its own. What cannot be a constant, such as a text or a code list, it finds among its links.
 *
 * When any table is assembled, each rule is written again, as a recipe and not as text. A rule
 * whose recipe is word for word that of a compiled routine is given that routine, and the others
 * are interpreted. So a profile or a parameter slows only the rules that it reshapes.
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

/* What `make` has compiled, which is nothing after configure's --disable-routines. */
extern const mw_native_set mw_natives;

/* Gathers the routines of several tables as C. */
typedef struct mw_listing mw_listing;

/* Starts zeroed but for the first two. */
typedef struct mw_translator {
    mw_build *build;
    mw_listing *listing; /* if not NULL, routines are listed there and not looked for */
    uint64_t *words;     /* the recipes of the routines in hand, the innermost last */
    size_t word_count;
    size_t word_capacity;
    mw_link *links; /* of the outermost, which include those of all that it calls */
    size_t link_count;
    size_t link_capacity;
} mw_translator;

/* Gives an assembled action its routine, if one has been compiled. */
void mw_translate_action(mw_translator *translator, mw_action *action);

/* The same for an op that the interpreter evaluates: gives one to use in its place, or itself. */
const mw_op *mw_translate_op(mw_translator *translator, const mw_op *op);

#endif
