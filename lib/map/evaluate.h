/* The ops that neither select nor call: constants, lists, choices, comparisons and loops. */
#ifndef MW_MAP_EVALUATE_H
#define MW_MAP_EVALUATE_H

#include "map/step.h"

mw_evaluator mw_give_constant, mw_give_variable, mw_give_leader;
mw_evaluator mw_fill_template, mw_list_items, mw_first_of;
mw_evaluator mw_choose, mw_negate;
mw_evaluator mw_select_equal, mw_select_among_constants, mw_select_marked;
mw_evaluator mw_apply_to_each, mw_select_holding, mw_group, mw_raise_problem;
mw_evaluator mw_spell_phrase;

#endif
