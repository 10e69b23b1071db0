/*
 * Converts record by record, and prints the subfields of one field of each result.
 *
 *     cc 02_walk_fields.c -o walk_fields $(pkg-config --cflags --libs marcwalk)
 *     ./walk_fields export.xml marc21-holdings 852
 */
#include <stdio.h>
#include <string.h>

#include <marcwalk.h>

static void print_fields(const mw_record *record, const char *tag)
{
    for (size_t field = 0; field < mw_record_field_count(record); field++) {
        if (strcmp(mw_field_tag(record, field), tag) != 0)
            continue;
        (void)fputs(tag, stdout);
        for (size_t i = 0; i < mw_field_subfield_count(record, field); i++) {
            size_t size; /* a value has no terminator */
            const char *value = mw_subfield_value(record, field, i, &size);
            (void)printf(" $%c %.*s", mw_subfield_code(record, field, i), (int)size, value);
        }
        (void)putchar('\n');
    }
}

/* One source record may become several, or none. */
static mw_status convert_next(mw_reader *reader, mw_converter *converter, const char *tag)
{
    const mw_record *source;
    size_t count = 0;
    mw_status status = mw_reader_next(reader, &source);
    if (status == MW_OK)
        status = mw_converter_run(converter, source, &count);
    for (size_t i = 0; status == MW_OK && i < count; i++)
        print_fields(mw_converter_record(converter, i), tag);
    return status;
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        (void)fputs("usage: walk_fields INPUT TARGET TAG\n", stderr);
        return 1;
    }
    mw_job *job = mw_job_new();
    if (!job)
        return 1;
    mw_reader *reader = NULL;
    mw_converter *converter = NULL;
    mw_status status = mw_reader_open_file(job, argv[1], &reader);
    if (status == MW_OK)
        status = mw_converter_open(job, argv[2], &converter);

    /* A rejected record does not end the input. */
    unsigned long rejected = 0;
    while (status == MW_OK || status == MW_REJECTED) {
        status = convert_next(reader, converter, argv[3]);
        rejected += status == MW_REJECTED;
    }
    if (status != MW_END)
        (void)fprintf(stderr, "%s\n", mw_job_error(job));
    if (rejected)
        (void)fprintf(stderr, "rejected: %lu\n", rejected);

    mw_converter_close(converter);
    mw_reader_close(reader);
    mw_job_free(job);
    return status != MW_END ? 1 : rejected ? 2 : 0;
}
