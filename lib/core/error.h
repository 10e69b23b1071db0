/* Errors: why a whole run, stream or table failed. What befalls one record is a problem. */
#ifndef MW_CORE_ERROR_H
#define MW_CORE_ERROR_H

#include "core/text.h"
#include "marcwalk.h"

typedef struct mw_error {
    char message[2048];
    bool may_pass; /* the cause is the machine's or a server's, so the same run may work later */
} mw_error;

/* Each words the error and returns its status: `return mw_fail(error, MW_BAD_OPTION, ...)`. */
mw_status mw_fail(mw_error *error, mw_status status, const char *format, ...) MW_PRINTF(3, 4);
mw_status mw_fail_memory(mw_error *error);

/* Marks the error that was just worded: `return mw_may_pass(error, mw_fail(...))`. */
static inline mw_status mw_may_pass(mw_error *error, mw_status status)
{
    error->may_pass = true;
    return status;
}

/* "cannot ACTION NAME: what errno means", as MW_IO_ERROR. */
mw_status mw_fail_system(mw_error *error, const char *action, const char *name);

#endif
