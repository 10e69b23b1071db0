/* Turns records in UTF-8 into bytes in any carrier and charset. */
#include "carrier/writer.h"

#include <stdlib.h>
#include <strings.h>

#include "carrier/carriers.h"
#include "carrier/charset_statement.h"
#include "carrier/plain/plain.h"
#include "core/suggest.h"
#include "text/encode.h"
#include "text/scan.h"
#include "text/unicode.h"

enum {
    MOST_LACKING = 8 /* characters in a record; any more and it would be garbled */
};

struct mw_record_writer {
    mw_write_options options;
    mw_write_context context;
    mw_charset charset;
    mw_encoder *encoder; /* NULL for UTF-8 */
    mw_normal_form form;
    mw_record_copy own;
    mw_called_sets sets; /* by the record in hand, in MARC-8 */
    mw_buffer scratch;
    size_t lacking;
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

static mw_status check_charset(const mw_carrier_writer *carrier, const mw_charset *charset,
                               mw_error *error)
{
    /* Without a byte order in its name, iconv would start every record with a mark. */
    bool is_utf16 = strncmp(charset->name, "utf-16", strlen("utf-16")) == 0;
    const char *cause = NULL;
    if (charset->kind == MW_CHARSET_UTF8)
        return MW_OK;
    if (carrier->charsets == MW_WRITES_UTF8)
        cause = "it is UTF-8 by definition";
    else if (charset->kind == MW_CHARSET_WIDE && carrier->charsets == MW_WRITES_BY_VALUE)
        cause = "its leader and directory are single bytes of ASCII";
    else if (charset->kind == MW_CHARSET_WIDE && !is_utf16)
        cause = "of the charsets that do not hold ASCII as it is, only utf-16 is written";
    else if (carrier->charsets == MW_WRITES_XML && !is_utf16 &&
             (mw_charset_has_escapes(charset) || !charset->keeps_ascii))
        cause = "XML parsers do not read it";
    return cause ? mw_fail(error, MW_BAD_OPTION, "the carrier %s cannot be written in %s: %s",
                           carrier->name, charset->name, cause)
                 : MW_OK;
}

/* Whether any character can be written, if only as a reference. */
static bool holds_unicode(const mw_record_writer *writer)
{
    return writer->charset.kind == MW_CHARSET_UTF8 || writer->charset.kind == MW_CHARSET_WIDE ||
           writer->options.carrier->charsets == MW_WRITES_XML;
}

static mw_status choose_form(mw_record_writer *writer, mw_error *error)
{
    const char *name = writer->options.normalization;
    if (name && strcasecmp(name, "nfc") != 0 && strcasecmp(name, "nfd") != 0)
        return mw_fail(error, MW_BAD_OPTION, "unknown normal form \"%s\"; it is nfc or nfd", name);
    writer->form = !name ? MW_AS_IT_IS : strcasecmp(name, "nfc") == 0 ? MW_NFC : MW_NFD;
    if (holds_unicode(writer))
        return MW_OK;
    if (writer->form == MW_NFD && !mw_charset_has_escapes(&writer->charset))
        return mw_fail(error, MW_BAD_OPTION, "%s has no combining marks, so it cannot hold NFD",
                       writer->charset.name);
    writer->form = MW_NFC; /* the encoder takes letters apart where it must */
    return MW_OK;
}

/* Some charsets have letters in the place of signs, and UTF-7 spells them with several bytes. */
static mw_status check_signs(mw_record_writer *writer, mw_error *error)
{
    const mw_carrier_writer *carrier = writer->options.carrier;
    for (const char *sign = carrier->signs; sign && *sign && !holds_unicode(writer); sign++) {
        mw_buffer_clear(&writer->scratch);
        mw_encode(writer->encoder, (mw_text){sign, 1}, &writer->scratch, &(mw_lacking){0});
        if (writer->scratch.failed)
            return mw_fail_memory(error);
        if (!mw_text_equal(mw_buffer_text(&writer->scratch), (mw_text){sign, 1}))
            return mw_fail(error, MW_BAD_OPTION,
                           "the carrier %s cannot be written in %s, where the byte for %c is "
                           "something else",
                           carrier->name, writer->charset.name, *sign);
    }
    return MW_OK;
}

static mw_status start(mw_record_writer *writer, mw_error *error)
{
    const mw_write_options *options = &writer->options;
    mw_status status = mw_charset_find(&writer->charset,
                                       options->charset ? options->charset : mw_utf8.name, error);
    if (status != MW_OK ||
        (status = check_charset(options->carrier, &writer->charset, error)) != MW_OK ||
        (status = choose_form(writer, error)) != MW_OK)
        return status;
    bool is_utf8 = writer->charset.kind == MW_CHARSET_UTF8;
    writer->context = (mw_write_context){.charset = is_utf8 ? "UTF-8" : writer->charset.name,
                                         .is_bare = options->is_bare,
                                         .columns = options->columns,
                                         .column_count = options->column_count,
                                         .guard_formulas = options->guard_formulas};
    if (is_utf8)
        return MW_OK;
    if (options->is_bare && options->carrier->charsets == MW_WRITES_XML)
        return mw_fail(error, MW_BAD_OPTION,
                       "a bare record has no declaration, so it must be in UTF-8; leave out -t");
    writer->encoder = mw_encoder_new(&writer->charset, options->carrier->charsets == MW_WRITES_XML);
    return writer->encoder ? check_signs(writer, error) : mw_fail_memory(error);
}

mw_status mw_record_writer_new(mw_record_writer **writer, const mw_write_options *options,
                               mw_error *error)
{
    if (!(*writer = calloc(1, sizeof **writer)))
        return mw_fail_memory(error);
    (*writer)->options = *options;
    mw_status status = start(*writer, error);
    if (status != MW_OK) {
        mw_record_writer_free(*writer);
        *writer = NULL;
    }
    return status;
}

void mw_record_writer_free(mw_record_writer *writer)
{
    if (!writer)
        return;
    mw_encoder_free(writer->encoder);
    mw_record_free(&writer->own.record);
    mw_arena_free(&writer->own.arena);
    mw_buffer_free(&writer->scratch);
    free(writer);
}

static bool encodes_values(const mw_record_writer *writer)
{
    return writer->encoder && writer->options.carrier->charsets == MW_WRITES_BY_VALUE;
}

/* Encodes what the carrier has appended since `start`, unless its values were encoded already. */
static mw_lacking encode_output(mw_record_writer *writer, mw_buffer *out, size_t start)
{
    mw_lacking lacking = {0};
    if (!writer->encoder || encodes_values(writer))
        return lacking;
    mw_buffer_clear(&writer->scratch);
    mw_encode(writer->encoder, mw_text_after(mw_buffer_text(out), start), &writer->scratch,
              &lacking);
    out->size = start;
    out->failed |= writer->scratch.failed;
    mw_buffer_add(out, mw_buffer_text(&writer->scratch));
    return lacking;
}

void mw_record_writer_begin(mw_record_writer *writer, const mw_format *format, mw_buffer *out)
{
    if (writer->encoder)
        mw_encode_start(writer->encoder, out);
    size_t start = out->size;
    if (writer->options.carrier->begin)
        writer->options.carrier->begin(&writer->context, format, out);
    encode_output(writer, out, start);
}

void mw_record_writer_end(mw_record_writer *writer, mw_buffer *out)
{
    size_t start = out->size;
    if (writer->options.carrier->end)
        writer->options.carrier->end(&writer->context, out);
    encode_output(writer, out, start);
}

static void warn_of_lacking(mw_record_writer *writer, mw_lacking lacking, mw_place place,
                            mw_problems *problems)
{
    writer->lacking += lacking.count;
    if (lacking.count)
        mw_warn(problems, MW_PROBLEM_NOT_IN_CHARSET, place, "%s lacks U+%04X%s, written as \"?\"",
                writer->charset.name, (unsigned)lacking.first,
                lacking.count > 1 ? " and more, each" : ", which was");
    if (lacking.non_sort_marks)
        mw_warn(problems, MW_PROBLEM_NOT_IN_CHARSET, place,
                "%s lacks the non-sort marks, which were left out", writer->charset.name);
}

static bool is_marc8(const mw_record_writer *writer)
{
    return writer->charset.kind == MW_CHARSET_MARC8;
}

/* Normalises a value of the copy, and encodes it if the carrier wants that. */
static void convert_value(mw_record_writer *writer, size_t field, char code, mw_text *value,
                          mw_problems *problems)
{
    bool is_plain = mw_plain_prefix(*value) == value->size;
    bool encodes = encodes_values(writer) && !mw_charset_leaves_alone(&writer->charset, *value);
    mw_buffer *scratch = &writer->scratch;
    if (!is_plain && writer->form != MW_AS_IT_IS) {
        scratch->size = 0;
        mw_normalize(*value, writer->form, scratch);
        *value = mw_arena_copy(&writer->own.arena, mw_buffer_text(scratch));
    }
    mw_lacking lacking = {0};
    if (encodes || (is_marc8(writer) && !is_plain)) {
        scratch->size = 0;
        mw_encode(writer->encoder, *value, scratch, &lacking);
        if (is_marc8(writer))
            mw_note_called_sets(&writer->sets, mw_buffer_text(scratch));
    }
    if (encodes) {
        *value = mw_arena_copy(&writer->own.arena, mw_buffer_text(scratch));
        warn_of_lacking(writer, lacking,
                        mw_place_of(writer->own.record.fields[field].tag, code, field), problems);
    }
    if (!is_plain || encodes)
        writer->own.record.fields[field].raw = MW_NO_TEXT;
}

static bool convert_values(mw_record_writer *writer, const mw_record **record,
                           mw_problems *problems)
{
    if (!mw_take_copy(&writer->own, record))
        return false;
    mw_buffer_clear(&writer->scratch);
    if (is_marc8(writer))
        writer->sets = (mw_called_sets){0};
    for (size_t i = 0; i < writer->own.record.field_count; i++) {
        mw_field *field = &writer->own.record.fields[i];
        if (field->is_control)
            convert_value(writer, i, 0, &field->data, problems);
        for (size_t k = 0; k < field->count; k++) {
            mw_subfield *subfield = mw_field_subfield(&writer->own.record, field, k);
            convert_value(writer, i, subfield->code, &subfield->value, problems);
        }
    }
    if (is_marc8(writer) && !mw_list_called_sets(&writer->own, &writer->sets))
        return false;
    return !writer->scratch.failed && !writer->own.arena.failed;
}

static bool carries_records(const mw_record_writer *writer)
{
    return writer->options.carrier != &mw_csv_writer && writer->options.carrier != &mw_text_writer;
}

mw_status mw_record_write(mw_record_writer *writer, const mw_record *record, mw_buffer *out,
                          mw_problems *problems)
{
    mw_arena_reset(&writer->own.arena);
    writer->lacking = 0;
    /* An XML parser hands over Unicode whatever the file is in, so its records state that. */
    const char *stated = holds_unicode(writer) ? mw_utf8.name : writer->charset.name;
    if (!mw_state_charset(&writer->own, &record, stated, problems) ||
        ((writer->form != MW_AS_IT_IS || encodes_values(writer)) &&
         !convert_values(writer, &record, problems)))
        return MW_NO_MEMORY;
    size_t start = out->size;
    mw_status status = writer->options.carrier->write(&writer->context, record, out, problems);
    if (status == MW_OK && writer->encoder)
        warn_of_lacking(writer, encode_output(writer, out, start), MW_WHOLE_RECORD, problems);
    if (status == MW_OK && writer->lacking > MOST_LACKING)
        status = mw_reject(problems, MW_PROBLEM_NOT_IN_CHARSET, MW_WHOLE_RECORD,
                           "%s lacks %zu of the record's characters", writer->charset.name,
                           writer->lacking);
    if (status == MW_OK && out->size - start > MW_RECORD_LIMIT && carries_records(writer))
        status = mw_reject(problems, MW_PROBLEM_PAST_LIMIT, MW_WHOLE_RECORD,
                           "as %s the record would pass the limit of %d MiB, and not read back",
                           writer->options.carrier->name, MW_RECORD_LIMIT >> 20);
    if (out->failed)
        status = MW_NO_MEMORY;
    if (status != MW_OK)
        out->size = start;
    return status;
}
