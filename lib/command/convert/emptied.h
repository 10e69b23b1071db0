/* Warns, at the end of a conversion, of each tidy of a profile that emptied values. */
#ifndef MW_COMMAND_CONVERT_EMPTIED_H
#define MW_COMMAND_CONVERT_EMPTIED_H

#include "job/job.h"

MW_MUST_USE mw_status mw_warn_of_emptied(mw_job *job);

#endif
