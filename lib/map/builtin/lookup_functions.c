/* The built-in function that finds records in another file. */
#include "map/builtin/function.h"
#include "store/packing.h"
#include "text/unicode.h"

/* The values of a found record are no part of the source, so they have no origin. */
static mw_value field_value(mw_exec *exec, const mw_record *record, const mw_field *field)
{
    mw_value *subfields = field->count ? mw_new_values(exec, field->count) : NULL;
    mw_value value = {.text = field->data,
                      .children = subfields,
                      .presence = ~MW_REPEAT,
                      .count = subfields ? field->count : 0,
                      .number = (uint16_t)mw_tag_number(field->tag),
                      .indicators = {field->indicators[0], field->indicators[1]},
                      .is_field = true};
    memcpy(value.tag, field->tag, sizeof value.tag);
    for (size_t i = 0; i < value.count; i++) {
        const mw_subfield *subfield = mw_field_subfield(record, field, i);
        subfields[i] = (mw_value){.text = subfield->value,
                                  .presence = mw_presence_of_subfield(subfield->code),
                                  .code = subfield->code};
    }
    return value;
}

static void collect_records(mw_exec *exec, mw_collector *found, mw_text packed)
{
    mw_record record = {0};
    for (mw_unpacker from = {packed, false}; from.rest.size && !exec->failed;) {
        mw_value group = {.text = mw_unpack_text(&from), .presence = ~MW_REPEAT};
        exec->failed |= !mw_unpack_record(&from, &record);
        mw_value *fields = mw_new_values(exec, record.field_count + 1);
        for (; fields && group.count < record.field_count; group.count++)
            fields[group.count] = field_value(exec, &record, &record.fields[group.count]);
        group.children = fields;
        mw_collect_copy(exec, found, mw_one(&group));
    }
    mw_record_free(&record);
}

static mw_list lookup(mw_exec *exec, mw_list keys, const mw_list *arguments)
{
    const mw_lookup *file = mw_lookup_named(exec->lookups, mw_first_text(arguments[0]));
    if (!file || !file->count)
        return MW_NOTHING;
    mw_buffer key = {0}, packed = {0};
    mw_error error;
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < keys.count; i++) {
        mw_buffer_clear(&key);
        mw_normalize(mw_text_trim(keys.items[i].text), MW_NFC, &key);
        status =
            key.failed ? MW_NO_MEMORY : mw_lookup_find(file, mw_buffer_text(&key), &packed, &error);
    }
    mw_collector found = {0};
    if (status == MW_OK) {
        collect_records(exec, &found, mw_arena_copy(&exec->text, mw_buffer_text(&packed)));
    } else if (status == MW_NO_MEMORY) {
        exec->failed = true;
    } else {
        mw_reject(exec->problems, MW_PROBLEM_BROKEN_LINK, MW_WHOLE_RECORD, "%s", error.message);
        exec->is_rejected = exec->is_stopped = true;
    }
    mw_buffer_free(&key);
    mw_buffer_free(&packed);
    return found.list;
}

static mw_list record_format(mw_exec *exec, mw_list fields, const mw_list *arguments)
{
    (void)fields, (void)arguments;
    const mw_format *format = exec->source->format;
    return mw_list_of(exec, format ? mw_text_of(format->name) : MW_NO_TEXT, 0);
}

const mw_function mw_lookup_functions[] = {
    {{"lookup", 1, 1, .gives = &mw_group_shape, .names_lookup = true,
      .words = "the records with that key in %"},
     .of_list = lookup},
    {{"record-format", .takes = &mw_field_shape, .always_gives = true,
      .words = "the record's format"},
     .of_list = record_format},
    {{NULL}, NULL, NULL},
};
