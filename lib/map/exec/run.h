/* Runs a program over one record. */
#ifndef MW_MAP_EXEC_RUN_H
#define MW_MAP_EXEC_RUN_H

#include "map/state/exec_context.h"

MW_MUST_USE bool mw_exec_init(mw_exec *exec, const mw_program *program);
void mw_exec_release(mw_exec *exec);

/* MW_OK, MW_REJECTED or MW_NO_MEMORY. The records are then in exec->draft. */
MW_MUST_USE mw_status mw_exec_run(mw_exec *exec, const mw_record *source, mw_problems *problems);

/* Leaves the record out by that rule, and runs none. */
MW_MUST_USE mw_status mw_exec_skip(mw_exec *exec, const mw_record *source, const mw_rule *skip);

#endif
