/* Writes ISO 2709. */
#include "carrier/iso2709.h"

static void put_digits(char *into, size_t width, size_t number)
{
    for (; width--; number /= 10)
        into[width] = (char)('0' + number % 10);
}

static mw_status write_record(const mw_write_context *context, const mw_record *record,
                              mw_buffer *out, mw_problems *problems)
{
    (void)context;
    size_t start = out->size;
    size_t base = MW_LEADER_SIZE + record->field_count * MW_ENTRY_SIZE + 1;
    if (!mw_buffer_room(out, base))
        return MW_NO_MEMORY;
    out->size += base;
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        size_t at = out->size;
        mw_buffer_add(out, field->is_control ? field->data : (mw_text){field->indicators, 2});
        for (size_t k = 0; k < field->count; k++) {
            const mw_subfield *subfield = mw_field_subfield(record, field, k);
            mw_buffer_add_byte(out, MW_SUBFIELD_START);
            mw_buffer_add_byte(out, subfield->code);
            mw_buffer_add(out, subfield->value);
        }
        mw_buffer_add_byte(out, MW_FIELD_END);
        if (out->size - at > MW_LONGEST_FIELD || out->size - start >= MW_LONGEST_RECORD)
            return mw_reject(problems, MW_PROBLEM_TOO_LONG, mw_place_of(field->tag, 0, i),
                             "too long for ISO 2709");
        char *entry = out->data + start + MW_LEADER_SIZE + i * MW_ENTRY_SIZE;
        memcpy(entry, field->tag, 3);
        put_digits(entry + 3, 4, out->size - at);
        put_digits(entry + 7, 5, at - start - base);
    }
    mw_buffer_add_byte(out, MW_RECORD_END);
    char *leader = out->data + start;
    memcpy(leader, record->leader, MW_LEADER_SIZE);
    put_digits(leader, 5, out->size - start);
    put_digits(leader + MW_BASE_POSITION, 5, base);
    leader[base - 1] = MW_FIELD_END;
    return out->failed ? MW_NO_MEMORY : MW_OK;
}

const mw_carrier_writer mw_iso2709_writer = {
    .name = "marc", .extensions = "mrc marc iso iso2709 dat mar uni", .write = write_record};
