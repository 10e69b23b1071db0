/* Turns records in UTF-8 into bytes in any carrier and charset. */
#include "carrier/writer.h"

#include <stdlib.h>
#include <strings.h>

#include "core/suggest.h"

struct mw_record_writer {
    mw_write_options options;
    mw_write_context context;
};

mw_status mw_carrier_writer_named(const char *name, const mw_carrier_writer **carrier,
                                  mw_error *error)
{
    mw_suggestion suggestion = {.typed = mw_text_of(name)};
    for (size_t i = 0; (*carrier = mw_carrier_writers[i]); i++) {
        if (strcmp((*carrier)->name, name) == 0)
            return MW_OK;
        mw_suggest(&suggestion, mw_text_of((*carrier)->name));
    }
    return mw_fail(error, MW_BAD_OPTION, "unknown output carrier \"%s\"%s", name,
                   mw_suggestion_hint(&suggestion).text);
}

static bool has_extension(mw_text path, mw_text extension)
{
    if (path.size <= extension.size)
        return false;
    const char *dot = path.data + path.size - extension.size - 1;
    return *dot == '.' && strncasecmp(dot + 1, extension.data, extension.size) == 0;
}

const mw_carrier_writer *mw_carrier_writer_for_path(const char *path)
{
    mw_text name = mw_text_of(path);
    if (has_extension(name, MW_TEXT("gz")))
        name.size -= strlen(".gz");
    for (size_t i = 0; mw_carrier_writers[i]; i++)
        for (mw_text list = mw_text_of(mw_carrier_writers[i]->extensions); list.size;) {
            size_t size = mw_text_find(list, MW_TEXT(" "));
            if (has_extension(name, mw_text_head(list, size)))
                return mw_carrier_writers[i];
            list = mw_text_after(list, size + 1);
        }
    return NULL;
}

mw_status mw_record_writer_new(mw_record_writer **writer, const mw_write_options *options,
                               mw_error *error)
{
    if (!(*writer = malloc(sizeof **writer)))
        return mw_fail_memory(error);
    **writer = (mw_record_writer){.options = *options,
                                  .context = {.charset = "UTF-8",
                                              .columns = options->columns,
                                              .column_count = options->column_count,
                                              .guard_formulas = options->guard_formulas}};
    return MW_OK;
}

void mw_record_writer_free(mw_record_writer *writer)
{
    free(writer);
}

void mw_record_writer_begin(mw_record_writer *writer, mw_format format, mw_buffer *out)
{
    if (writer->options.carrier->begin)
        writer->options.carrier->begin(&writer->context, format, out);
}

void mw_record_writer_end(mw_record_writer *writer, mw_buffer *out)
{
    if (writer->options.carrier->end)
        writer->options.carrier->end(&writer->context, out);
}

mw_status mw_record_write(mw_record_writer *writer, const mw_record *record, mw_buffer *out,
                          mw_problems *problems)
{
    size_t start = out->size;
    mw_status status = writer->options.carrier->write(&writer->context, record, out, problems);
    if (out->failed)
        status = MW_NO_MEMORY;
    if (status != MW_OK)
        out->size = start;
    return status;
}
