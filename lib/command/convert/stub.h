/* Gives a format to the stub of a record deleted in OAI-PMH, which has no field to show it. */
#ifndef MW_COMMAND_CONVERT_STUB_H
#define MW_COMMAND_CONVERT_STUB_H

#include "job/pipeline/stage.h"

void mw_stub_choose_format(mw_task *task, const mw_options *options);

#endif
