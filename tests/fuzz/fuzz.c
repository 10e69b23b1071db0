/* What the fuzz targets share: reading records from memory, and checking what comes of them. */
#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>

#include "carrier/common/ascii.h"
#include "carrier/plain/plain.h"
#include "map/mapper.h"
#include "table/compile/formats.h"
#include "text/scan.h"

void fail(const char *file, int line, const char *promise)
{
    (void)fprintf(stderr, "%s:%d: broken promise: %s\n", file, line, promise);
    abort();
}

static bool has_error(const mw_problems *problems)
{
    for (size_t i = 0; i < problems->count; i++)
        if (problems->items[i].rejects)
            return true;
    return false;
}

/* What core/record.h promises of every record. */
static void require_sound(const mw_record *record)
{
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        REQUIRE(mw_text_is_printable((mw_text){field->tag, 3}));
        REQUIRE(mw_text_is_printable((mw_text){field->indicators, 2}));
        REQUIRE(!field->is_control || !(mw_scan(field->data) & MW_NOT_UTF8));
        for (size_t k = 0; k < field->count; k++) {
            const mw_subfield *subfield = mw_field_subfield(record, field, k);
            REQUIRE(mw_text_is_printable((mw_text){&subfield->code, 1}));
            REQUIRE(!(mw_scan(subfield->value) & MW_NOT_UTF8));
        }
    }
}

static size_t visit_frames(mw_record_reader *reader, record_visitor *visit, void *context)
{
    mw_record_parser *parser = mw_record_parser_new();
    mw_record record = {0};
    mw_arena arena = {0};
    mw_problems problems = {0};
    mw_frame frame;
    mw_error error;
    size_t count = 0;
    while (mw_record_reader_next(reader, &frame, &error) == MW_OK) {
        /* In a block of its own, so that a parser which looks past its frame is caught. */
        char *bytes = malloc(frame.bytes.size ? frame.bytes.size : 1);
        REQUIRE(parser && bytes);
        if (frame.bytes.size)
            frame.bytes.data = memcpy(bytes, frame.bytes.data, frame.bytes.size);
        mw_problems_clear(&problems);
        mw_arena_reset(&arena);
        mw_status status = mw_record_parse(parser, reader, &frame,
                                           &(mw_parse_target){&record, &arena, &problems}, &error);
        REQUIRE(status == (has_error(&problems) ? MW_REJECTED : MW_OK));
        if (status == MW_OK) {
            require_sound(&record);
            visit(&record, context);
            count++;
        }
        free(bytes);
    }
    mw_problems_free(&problems);
    mw_arena_free(&arena);
    mw_record_free(&record);
    mw_record_parser_free(parser);
    return count;
}

size_t read_records(mw_text bytes, mw_read_options options, record_visitor *visit, void *context)
{
    mw_input *input;
    mw_record_reader *reader;
    mw_error error;
    static mw_formats formats;
    REQUIRE(mw_formats_load(&formats, &error) == MW_OK);
    options.formats = &formats;
    REQUIRE(mw_input_open_memory(&input, "input", bytes, &error) == MW_OK);
    mw_status status = mw_record_reader_open(&reader, input, &options, &error);
    REQUIRE(status == MW_OK || status == MW_BAD_INPUT);
    size_t count = status == MW_OK ? visit_frames(reader, visit, context) : 0;
    mw_record_reader_close(reader);
    mw_input_close(input);
    return count;
}

/* Appends the fields with separators that no value has, since they are not UTF-8. */
static void spell_fields(const mw_record *record, void *out)
{
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        mw_buffer_format(out, "\n\xFF%s%c", field->tag, field->is_control ? '=' : ' ');
        mw_buffer_add(out, field->is_control ? field->data : (mw_text){field->indicators, 2});
        for (size_t k = 0; k < field->count; k++) {
            mw_buffer_format(out, "\xFE%c", mw_field_subfield(record, field, k)->code);
            mw_buffer_add(out, mw_field_subfield(record, field, k)->value);
        }
    }
}

/* Writes a whole file of one record. `*is_exact` is whether the writer had nothing to say. */
static bool write_file(const mw_record *record, const mw_write_options *options, mw_buffer *file,
                       bool *is_exact)
{
    mw_record_writer *writer;
    mw_problems problems = {0};
    mw_error error;
    REQUIRE(mw_record_writer_new(&writer, options, &error) == MW_OK);
    mw_record_writer_begin(writer, record->format, file);
    mw_status status = mw_record_write(writer, record, file, &problems);
    REQUIRE(status == (has_error(&problems) ? MW_REJECTED : MW_OK));
    mw_record_writer_end(writer, file);
    *is_exact = true;
    for (size_t i = 0; i < problems.count; i++)
        *is_exact &= problems.items[i].code == MW_PROBLEM_NOT_IN_SCHEMA;
    mw_problems_free(&problems);
    mw_record_writer_free(writer);
    return status == MW_OK;
}

void require_round_trip(const mw_record *record, const char *carrier, const char *charset)
{
    mw_write_options options = {.charset = charset};
    mw_buffer file = {0}, before = {0}, after = {0};
    mw_error error;
    bool is_exact;
    REQUIRE(mw_carrier_writer_named(carrier, &options.carrier, &error) == MW_OK);
    /* Where a record states its charset, the writer changes it by design. */
    mw_record written = *record;
    mw_format unstated;
    if (!charset && record->format) {
        unstated = *record->format;
        unstated.charset.code_count = 0;
        written.format = &unstated;
    }
    if (write_file(&written, &options, &file, &is_exact)) {
        mw_read_options as_written = {.carrier = carrier, .charset = charset ? charset : "utf-8"};
        size_t count = read_records(mw_buffer_text(&file), as_written, spell_fields, &after);
        spell_fields(record, &before);
        /* Text for a code page is composed, so it may come back in another normal form. */
        bool reads_back =
            count == 1 && (!is_exact || charset ||
                           mw_text_equal(mw_buffer_text(&before), mw_buffer_text(&after)));
        if (!reads_back)
            (void)fprintf(stderr, "wrote:%.*s\nas %s:\n%.*s\nand read %zu:%.*s\n",
                          MW_SHOW(mw_buffer_text(&before)), carrier, MW_SHOW(mw_buffer_text(&file)),
                          count, MW_SHOW(mw_buffer_text(&after)));
        REQUIRE(reads_back);
    }
    mw_buffer_free(&file);
    mw_buffer_free(&before);
    mw_buffer_free(&after);
}

/* Whether the ledger has as many values for a subfield as the record has, or has its elements. */
static bool is_entered(const mw_ledger *ledger, const mw_record *record, const char *tag, char code)
{
    uint64_t present = 0, entered = 0;
    bool has_tag = false;
    for (const mw_field *field = record->fields; field < record->fields + record->field_count;
         field++)
        for (size_t k = 0; k < field->count && strcmp(field->tag, tag) == 0; k++) {
            const mw_subfield *subfield = mw_field_subfield(record, field, k);
            present += subfield->code == code && subfield->value.size;
        }
    for (const mw_ledger_row *row = ledger->rows; row < ledger->rows + ledger->row_count; row++) {
        if (strcmp(row->place.tag, tag) != 0)
            continue;
        has_tag = true;
        if (row->place.subfield == code && row->place.element)
            return true;
        for (size_t fate = 0; row->place.subfield == code && fate < MW_FATE_COUNT; fate++)
            entered += row->counts[fate];
    }
    return !has_tag || entered >= present; /* a target need not account for every tag */
}

static void require_totals(mw_mapper *mapper, const mw_record *record)
{
    mw_ledger ledger = {0};
    REQUIRE(mw_mapper_count(mapper, (mw_counting){.takes_samples = true}, &ledger));
    uint64_t dropped = 0, explained = 0;
    for (size_t i = 0; i < ledger.row_count; i++)
        dropped += ledger.rows[i].counts[MW_FATE_DROPPED];
    for (size_t i = 0; i < ledger.reason_count; i++)
        explained += ledger.reasons[i].count;
    REQUIRE(dropped == explained);
    for (size_t i = 0; ledger.row_count && i < record->field_count; i++)
        for (size_t k = 0; k < record->fields[i].count; k++)
            REQUIRE(is_entered(&ledger, record, record->fields[i].tag,
                               mw_field_subfield(record, &record->fields[i], k)->code));
    mw_ledger_free(&ledger);
}

static void require_writable(const mw_target_output *output, const mw_record *record)
{
    if (output->kind == MW_OUTPUT_RECORDS) {
        require_sound(record);
        require_round_trip(record, "marc", NULL);
        return;
    }
    mw_write_options options = {.carrier = output->kind == MW_OUTPUT_CSV ? &mw_csv_writer
                                                                         : &mw_text_writer,
                                .columns = output->columns,
                                .column_count = output->column_count,
                                .guard_formulas = output->guard_formulas};
    mw_buffer file = {0};
    bool is_exact;
    REQUIRE(write_file(record, &options, &file, &is_exact));
    REQUIRE(!(mw_scan(mw_buffer_text(&file)) & MW_NOT_UTF8));
    mw_buffer_free(&file);
}

bool require_sound_mapping(const mw_target *target, const mw_record *record)
{
    enum {
        MOST_CHECKED = 20 /* of the records that one source becomes, which may be thousands */
    };
    mw_mapper *mapper = mw_mapper_new(target);
    mw_problems problems = {0};
    mw_mapped mapped;
    REQUIRE(mapper);
    mw_status status = mw_mapper_run(mapper, record, &problems, &mapped);
    REQUIRE(status == (has_error(&problems) ? MW_REJECTED : MW_OK));
    if (status == MW_OK)
        require_totals(mapper, record);
    for (size_t i = 0; i < mapped.count && i < MOST_CHECKED; i++)
        require_writable(mw_target_output_of(target), &mapped.records[i]);
    mw_problems_free(&problems);
    mw_mapper_free(mapper);
    return status == MW_OK;
}
