/* A number takes seven bits a byte, lowest first, and a text follows its size. */
#include "store/packing.h"

enum {
    MORE_BYTES = 0x80,
    TAG_SIZE = 3
};

void mw_pack_number(mw_buffer *out, uint64_t number)
{
    for (; number >= MORE_BYTES; number >>= 7)
        mw_buffer_add_byte(out, (char)(number | MORE_BYTES));
    mw_buffer_add_byte(out, (char)number);
}

void mw_pack_text(mw_buffer *out, mw_text text)
{
    mw_pack_number(out, text.size);
    mw_buffer_add(out, text);
}

/* After its tag, a control field has 0 and its data, and a data field its subfields' count + 1. */
static void pack_field(mw_buffer *out, const mw_record *record, const mw_field *field)
{
    mw_pack_text(out, (mw_text){field->tag, TAG_SIZE});
    mw_pack_number(out, field->is_control ? 0 : (uint64_t)field->count + 1);
    mw_pack_text(out, field->is_control ? field->data : (mw_text){field->indicators, 2});
    for (size_t i = 0; i < field->count; i++) {
        const mw_subfield *subfield = mw_field_subfield(record, field, i);
        mw_pack_number(out, (unsigned char)subfield->code);
        mw_pack_text(out, subfield->value);
    }
}

void mw_pack_record(mw_buffer *out, const mw_record *record, const mw_tag_set *tags)
{
    mw_pack_text(out, (mw_text){record->leader, record->has_leader ? MW_LEADER_SIZE : 0});
    for (size_t i = 0; i < record->field_count; i++)
        if (!tags || mw_tag_set_has(tags, mw_tag_number(record->fields[i].tag)))
            pack_field(out, record, &record->fields[i]);
    mw_pack_text(out, MW_NO_TEXT);
}

uint64_t mw_unpack_number(mw_unpacker *from)
{
    uint64_t number = 0;
    for (unsigned shift = 0; !from->failed && from->rest.size && shift < 64; shift += 7) {
        unsigned char byte = (unsigned char)*from->rest.data;
        from->rest = mw_text_after(from->rest, 1);
        number |= (uint64_t)(byte % MORE_BYTES) << shift;
        if (byte < MORE_BYTES)
            return number;
    }
    *from = (mw_unpacker){MW_NO_TEXT, true};
    return 0;
}

mw_text mw_unpack_text(mw_unpacker *from)
{
    uint64_t size = mw_unpack_number(from);
    if (size > from->rest.size)
        *from = (mw_unpacker){MW_NO_TEXT, true};
    mw_text text = mw_text_head(from->rest, (size_t)size);
    from->rest = mw_text_after(from->rest, text.size);
    return text;
}

static bool unpack_field(mw_unpacker *from, const char *tag, mw_record *record)
{
    uint64_t count = mw_unpack_number(from);
    mw_text head = mw_unpack_text(from);
    if (!count)
        return mw_record_add_control(record, tag, head);
    if ((from->failed |= head.size != 2))
        return true;
    bool is_added = mw_record_add_field(record, tag, head.data[0], head.data[1]) != NULL;
    while (is_added && --count && !from->failed) {
        char code = (char)mw_unpack_number(from);
        is_added = mw_record_add_subfield(record, code, mw_unpack_text(from));
    }
    return is_added;
}

bool mw_unpack_record(mw_unpacker *from, mw_record *record)
{
    mw_record_clear(record);
    mw_text leader = mw_unpack_text(from), tag;
    if ((record->has_leader = leader.size == MW_LEADER_SIZE))
        memcpy(record->leader, leader.data, MW_LEADER_SIZE);
    while ((tag = mw_unpack_text(from)).size == TAG_SIZE)
        if (!unpack_field(from, tag.data, record))
            return false;
    from->failed |= tag.size != 0;
    return true;
}
