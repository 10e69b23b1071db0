/* Reads ISO 2709. */
#include "carrier/iso2709.h"

static int bid(mw_text head)
{
    return memchr(head.data, MW_FIELD_END, head.size) ? 90 : 0;
}

static mw_status frame(void *framer, mw_input *input, mw_frame *found, mw_error *error)
{
    (void)framer;
    mw_text bytes;
    mw_status status = mw_input_peek(input, MW_LONGEST_RECORD, &bytes, error);
    if (status != MW_OK)
        return status;
    while (bytes.size && mw_is_space(bytes.data[0])) {
        mw_input_consume(input, 1);
        bytes = mw_text_after(bytes, 1);
    }
    if (!bytes.size)
        return MW_END;
    const char *end = memchr(bytes.data, MW_RECORD_END, bytes.size);
    bytes.size = end ? (size_t)(end - bytes.data) + 1 : bytes.size;
    *found = (mw_frame){.bytes = bytes, .offset = mw_input_offset(input)};
    mw_input_consume(input, bytes.size);
    return MW_OK;
}

static bool add_field(mw_record *record, const char *tag, mw_text content)
{
    if (content.size < 4 || content.data[2] != MW_SUBFIELD_START)
        return mw_record_add_control(record, tag, content);
    if (!mw_record_add_field(record, tag, content.data[0], content.data[1]))
        return false;
    for (mw_text rest = mw_text_after(content, 3); rest.size;) {
        size_t size = mw_text_find(rest, MW_TEXT("\x1f"));
        if (!mw_record_add_subfield(record, rest.data[0],
                                    mw_text_after(mw_text_head(rest, size), 1)))
            return false;
        rest = mw_text_after(rest, size + 1);
    }
    return true;
}

static mw_status parse(void *parser, const mw_frame *found, const mw_parse_target *target)
{
    (void)parser;
    mw_text bytes = found->bytes;
    size_t base = mw_text_find(bytes, MW_TEXT("\x1e")) + 1;
    if (base > bytes.size || base <= MW_LEADER_SIZE || base % MW_ENTRY_SIZE != 1 ||
        bytes.data[bytes.size - 1] != MW_RECORD_END)
        return mw_reject(target->problems, MW_PROBLEM_BAD_DIRECTORY, MW_WHOLE_RECORD,
                         "the record is damaged");
    memcpy(target->record->leader, bytes.data, MW_LEADER_SIZE);
    target->record->has_leader = true;
    for (const char *entry = bytes.data + MW_LEADER_SIZE; *entry != MW_FIELD_END;
         entry += MW_ENTRY_SIZE) {
        uint64_t size, start;
        if (!mw_text_number((mw_text){entry + 3, 4}, &size) ||
            !mw_text_number((mw_text){entry + 7, 5}, &start) || !size ||
            base + start + size > bytes.size)
            return mw_reject(target->problems, MW_PROBLEM_BAD_DIRECTORY, MW_WHOLE_RECORD,
                             "the directory is damaged");
        if (!add_field(target->record, entry, (mw_text){bytes.data + base + start, size - 1}))
            return MW_NO_MEMORY;
    }
    return MW_OK;
}

const mw_carrier_reader mw_iso2709_reader = {
    .name = "marc", .bid = bid, .frame = frame, .parse = parse};
