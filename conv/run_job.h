/* Runs a subcommand that is a job: its options, its messages, its signals and its exit status. */
#ifndef MW_CONV_RUN_JOB_H
#define MW_CONV_RUN_JOB_H

#include "arguments.h"
#include "marcwalk.h"

/* Operands are the job's inputs, and every option but "quiet" is the job's. */
int run_job(const command_syntax *syntax, char **arguments, mw_status (*work)(mw_job *job));

#endif
