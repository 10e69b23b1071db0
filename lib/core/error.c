/* Words the error that ends a run, a stream or a table. */
#include "core/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>

mw_status mw_fail(mw_error *error, mw_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->may_pass = false;
    return status;
}

mw_status mw_fail_memory(mw_error *error)
{
    return mw_may_pass(error, mw_fail(error, MW_NO_MEMORY, "out of memory"));
}

mw_status mw_fail_system(mw_error *error, const char *action, const char *name)
{
    int number = errno;
    char reason[128];
    if (strerror_r(number, reason, sizeof reason) != 0)
        (void)snprintf(reason, sizeof reason, "error %d", number);
    mw_status status = mw_fail(error, MW_IO_ERROR, "cannot %s %s: %s", action, name, reason);
    error->may_pass = number == ENOSPC || number == EDQUOT || number == ENOMEM ||
                      number == EMFILE || number == ENFILE || number == EAGAIN || number == EBUSY ||
                      number == ESTALE || number == ETIMEDOUT;
    return status;
}
