/* A service: a conversion that is loaded once, and then answers for records on any thread. */
#ifndef MW_COMMAND_SERVICE_SERVICE_H
#define MW_COMMAND_SERVICE_SERVICE_H

#include "command/service/responder.h"

/* As mw_service_open. A stream's may have several targets, since it writes only answers. */
MW_MUST_USE mw_status mw_service_load(mw_job *job, bool is_stream, mw_service **service);

mw_read_options mw_service_read_options(const mw_service *service);

/* Sees that no output would overwrite a file that the service has read. */
MW_MUST_USE mw_status mw_service_protect(const mw_service *service, const mw_output_set *outputs);

/* Lends a responder whose tables have today's date. A failure is worded in `job`. */
MW_MUST_USE mw_status mw_service_borrow(mw_service *service, mw_job *job, mw_responder **responder);

/* Takes it back. One whose last `status` was a failure is not lent again. */
void mw_service_give_back(mw_service *service, mw_responder *responder, mw_status status);

/* convert --stream. As mw_job_convert returns. */
MW_MUST_USE mw_status mw_convert_stream(mw_job *job);

#endif
