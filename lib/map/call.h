/* Calls of the built-in functions, and look-ups in code lists. */
#ifndef MW_MAP_CALL_H
#define MW_MAP_CALL_H

#include "map/step.h"

mw_evaluator mw_call, mw_look_up;

/* For a call whose arguments are all constants, and stand ready in the op. */
mw_evaluator mw_call_on_list, mw_call_on_several, mw_call_on_each;

#endif
