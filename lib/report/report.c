/* Chooses each report's form by its file's name, and writes it. */
#include "report/report.h"

#include <strings.h>

static const struct {
    const char *extension;
    mw_report_writer *write;
} forms[] = {
    {".json", mw_write_json_report},
    {".html", mw_write_html_report},
    {".htm", mw_write_html_report},
};

static mw_report_writer *writer_for(const mw_destination *destination)
{
    mw_text name = mw_text_of(destination->name);
    if (mw_text_ends(name, MW_TEXT(".gz")))
        name.size -= strlen(".gz");
    for (size_t i = 0; i < MW_COUNT(forms); i++) {
        size_t size = strlen(forms[i].extension);
        if (name.size >= size &&
            strncasecmp(name.data + name.size - size, forms[i].extension, size) == 0)
            return forms[i].write;
    }
    return mw_destination_is_file(destination) ? NULL : mw_write_json_report;
}

mw_status mw_report_files_plan(mw_report_file **files, mw_output_set *outputs)
{
    mw_job *job = outputs->job;
    const mw_strings *names = &job->options.reports;
    *files = MW_NEW(&job->results.arena, mw_report_file, names->count);
    if (!*files)
        return mw_fail_memory(&job->error);
    for (size_t i = 0; i < names->count; i++) {
        mw_report_file *file = &(*files)[i];
        mw_status status = mw_output_set_add(outputs, names->items[i], &file->output);
        if (status != MW_OK)
            return status;
        if (!(file->write = writer_for(mw_output_destination(file->output))))
            return mw_fail(&job->error, MW_BAD_OPTION,
                           "--report takes a file whose name ends in .json or .html, not %s",
                           names->items[i]);
        job->results.is_sampled |= file->write == mw_write_html_report;
    }
    return MW_OK;
}

mw_status mw_report_files_write(const mw_report_file *files, mw_job *job)
{
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < job->options.reports.count; i++) {
        mw_buffer_clear(&job->text);
        files[i].write(&job->results, &job->text);
        status = mw_output_write(files[i].output, &job->text);
    }
    return status;
}
