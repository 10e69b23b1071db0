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

static mw_status drain_rows(void *output, mw_buffer *rows)
{
    if (!mw_output_is_open(output))
        return MW_OK;
    mw_status status = mw_output_write(output, rows);
    mw_buffer_clear(rows);
    return status;
}

static mw_status plan_work_list(mw_output_set *outputs)
{
    mw_job *job = outputs->job;
    mw_output *output;
    mw_status status = mw_output_set_add(outputs, job->options.problems, &output);
    if (status == MW_OK) {
        job->work_list.drain = drain_rows;
        job->work_list.output = output;
    }
    return status;
}

static mw_status end_other_outputs(const mw_report_file *files, mw_output_set *outputs)
{
    mw_job *job = outputs->job;
    mw_work_list *list = &job->work_list;
    mw_status status = MW_OK;
    if (list->output) {
        mw_work_list_begin(list);
        status = drain_rows(list->output, &list->rows);
    }
    for (size_t i = 0; status == MW_OK && i < outputs->count; i++) {
        bool is_report = false;
        for (size_t k = 0; k < job->options.reports.count; k++)
            is_report |= files[k].output == outputs->items[i];
        if (!is_report)
            status = mw_output_end_for_report(outputs->items[i]);
    }
    return status;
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
    return job->options.problems ? plan_work_list(outputs) : MW_OK;
}

mw_status mw_report_files_write(const mw_report_file *files, mw_output_set *outputs)
{
    mw_job *job = outputs->job;
    mw_status status = end_other_outputs(files, outputs);
    for (size_t i = 0; status == MW_OK && i < job->options.reports.count; i++) {
        mw_buffer_clear(&job->text);
        files[i].write(&job->results, &job->text);
        status = mw_output_write(files[i].output, &job->text);
    }
    return status;
}
