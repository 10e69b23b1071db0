/* A fetch: a conversion whose one input is the records that a server sends. */
#include "command/convert/conversion.h"
#include "fetch/download.h"
#include "fetch/resumption.h"

static mw_status plan_files(mw_conversion *conversion, mw_session *session)
{
    const mw_fetch_options *options = &conversion->job->options.fetch;
    mw_status status =
        options->keep_source
            ? mw_output_set_add(&conversion->outputs, options->keep_source, &session->kept_source)
            : MW_OK;
    if (status == MW_OK)
        status = mw_output_set_protect_path(&conversion->outputs, options->credentials);
    return status == MW_OK ? mw_output_set_protect_path(&conversion->outputs, options->cacert)
                           : status;
}

mw_status mw_job_fetch(mw_job *job)
{
    mw_conversion conversion;
    mw_request request = {.limit = 0};
    mw_session session = {.job = job, .request = &request};
    mw_status status = mw_conversion_plan(&conversion, job);
    conversion.expects_stubs = true;
    if (status == MW_OK)
        status = mw_request_make(&request, job);
    if (status == MW_OK && job->results.is_feed)
        status = mw_resume_feed(&conversion.feed, &request, &session);
    if (status == MW_OK)
        status = plan_files(&conversion, &session);
    if (status == MW_OK)
        status = mw_conversion_protect(&conversion);
    if (status == MW_OK)
        status = mw_conversion_run(&conversion, mw_download(&session));
    mw_request_free(&request);
    mw_conversion_free(&conversion);
    return status;
}
