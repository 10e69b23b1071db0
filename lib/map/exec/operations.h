/* The functions that do the work of ops and actions. lib/map/assemble gives each its own. */
#ifndef MW_MAP_EXEC_OPERATIONS_H
#define MW_MAP_EXEC_OPERATIONS_H

#include "map/state/list.h"

/* evaluate.c */
mw_evaluator mw_give_constant, mw_give_variable, mw_give_leader, mw_give_turn;
mw_evaluator mw_fill_template, mw_list_items, mw_either, mw_choose, mw_negate;
mw_evaluator mw_select_equal, mw_select_by_attribute;
mw_evaluator mw_apply_to_each, mw_select_holding, mw_group, mw_raise_problem, mw_call;

/* select.c */
mw_evaluator mw_select_fields, mw_select_subfields, mw_select_elements;
mw_evaluator mw_select_members, mw_select_parts, mw_select_positions;

/* The span of the record that holds all the fields with the search's tags, and maybe others. */
mw_list mw_fields_by_tag(const mw_tree *tree, const mw_search *search);

/* look_up.c */
mw_evaluator mw_look_up;

/* run.c */
mw_runner mw_run_let, mw_run_when, mw_run_for_each, mw_run_field, mw_run_dispatch;
mw_runner mw_run_record, mw_run_write, mw_run_embed;
mw_runner mw_run_drop, mw_run_keep, mw_run_raise, mw_run_skip, mw_run_tally;

/* write.c */
mw_runner mw_assign_positions, mw_assign_subfields, mw_assign_whole;

/* Accounts for a value that an action has written. */
void mw_note_written(mw_exec *exec, const mw_action *action, mw_origin origin, mw_trace where);
void mw_put_subfield(mw_exec *exec, const mw_action *action, char code, const mw_value *value);

/* mend.c */

void mw_mend_begin(mw_exec *exec);
void mw_mend_end(mw_exec *exec);

/* The source value whose positions an assignment changes, or NULL if it starts from blanks. */
const mw_value *mw_mend_base(const mw_exec *exec, const mw_write_place *to);

/* Closes a field that stands for a source field, and was written since `first_trace`. */
void mw_mend_close_field(mw_exec *exec, const mw_value *source, const mw_open_field *open,
                         size_t first_trace);

/* move.c */
mw_runner mw_move;

/* punctuate.c */
mw_evaluator mw_spell_phrase;
mw_runner mw_move_punctuated;

/* tidy.c and unmark.c */
mw_runner mw_tidy, mw_unmark;

/* Notes, for the report, that a value of the tree is getting this text, if it has other. */
void mw_note_change(mw_exec *exec, const mw_value *value, mw_text after, const mw_rule *tidy);

#endif
