/* Builds a record from the elements and text of one frame of XML. */
#include "carrier/xml/xml_build.h"

#include "carrier/common/ascii.h"

enum {
    NO_CODE = '?', /* stands for a subfield code that is missing or is not one character */
    /* ISO 25577's embeddeddata is what ISO 2709 writes as a subfield 1 with tag and indicators. */
    EMBEDDING_CODE = '1'
};

/* The attributes of a field or subfield. */
typedef struct designation {
    mw_text tag;
    mw_text indicators[2];
    mw_text code;
    const mw_xml_attribute *unknown; /* the first that means something else, if any */
} designation;

static mw_xml_element parent(const mw_xml_builder *builder)
{
    return builder->depth ? builder->open[builder->depth - 1] : MW_XML_OTHER;
}

static bool takes_text(mw_xml_element element)
{
    return element == MW_XML_SUBFIELD || element == MW_XML_CONTROLFIELD || element == MW_XML_LEADER;
}

/* Whether a field is open, which is then the record's last. */
static bool is_in_field(const mw_xml_builder *builder)
{
    return builder->depth > 1 && builder->open[1] != MW_XML_LEADER;
}

static mw_place place(const mw_xml_builder *builder)
{
    const mw_record *record = builder->target->record;
    if (!is_in_field(builder) || !record->field_count)
        return MW_WHOLE_RECORD;
    size_t last = record->field_count - 1;
    if (parent(builder) != MW_XML_SUBFIELD)
        return mw_place_of(record->fields[last].tag, '\0', last);
    return mw_place_of(record->fields[last].tag, builder->code, last);
}

static void append(mw_xml_builder *builder, mw_text text)
{
    if (text.size > (size_t)(builder->limit - builder->next)) {
        builder->status = MW_NO_MEMORY;
        return;
    }
    memcpy(builder->next, text.data, text.size);
    builder->next += text.size;
}

static mw_text take_value(mw_xml_builder *builder)
{
    mw_text value = {builder->value, (size_t)(builder->next - builder->value)};
    builder->value = builder->next;
    return value;
}

static void add_subfield(mw_xml_builder *builder, char code, mw_text value)
{
    if (!mw_record_add_subfield(builder->target->record, code, value))
        builder->status = MW_NO_MEMORY;
}

static designation read_designation(const mw_xml_attribute *attributes, size_t count)
{
    designation found = {MW_NO_TEXT, {MW_NO_TEXT, MW_NO_TEXT}, MW_NO_TEXT, NULL};
    for (const mw_xml_attribute *each = attributes; each < attributes + count; each++) {
        if (MW_XML_NAME_IS(each->name, "code"))
            found.code = each->value;
        else if (MW_XML_NAME_IS(each->name, "tag"))
            found.tag = each->value;
        else if (MW_XML_NAME_IS(each->name, "ind1"))
            found.indicators[0] = each->value;
        else if (MW_XML_NAME_IS(each->name, "ind2"))
            found.indicators[1] = each->value;
        else if (!found.unknown && mw_text_trim(each->value).size && !mw_text_is(each->name, "id"))
            found.unknown = each;
    }
    return found;
}

/* Numbers written without their leading zeros get them back. */
static bool read_tag(mw_xml_builder *builder, mw_text written, char tag[3])
{
    mw_text text = mw_text_trim(written);
    uint64_t number;
    if (text.size < 3 && mw_text_number(text, &number)) {
        memset(tag, '0', 3);
        memcpy(tag + 3 - text.size, text.data, text.size);
        return true;
    }
    if (written.size == 3 && text.size)
        text = written;
    if (text.size == 3 && mw_is_printable(text.data[0]) && mw_is_printable(text.data[1]) &&
        mw_is_printable(text.data[2])) {
        memcpy(tag, text.data, 3);
        return true;
    }
    builder->status =
        mw_reject(builder->target->problems, MW_PROBLEM_BAD_ELEMENT, MW_WHOLE_RECORD,
                  "a field has the tag \"%.*s\", which is not three letters or digits",
                  MW_SHOW(mw_excerpt(written)));
    return false;
}

static char read_indicator(mw_xml_builder *builder, mw_text written)
{
    mw_text text = mw_text_trim(written);
    if (!text.size || (text.size == 1 && (text.data[0] == '#' || text.data[0] == '_')))
        return ' ';
    if (text.size == 1 && mw_is_printable(text.data[0]))
        return text.data[0];
    mw_warn(builder->target->problems, MW_PROBLEM_BAD_INDICATORS, place(builder),
            "the indicator \"%.*s\" is not one ASCII character, and was read as a blank",
            MW_SHOW(mw_excerpt(written)));
    return ' ';
}

static char read_code(mw_xml_builder *builder, mw_text written)
{
    mw_text text = written.size == 1 ? written : mw_text_trim(written);
    if (text.size == 1 && mw_is_printable(text.data[0]))
        return text.data[0];
    builder->code = NO_CODE;
    if (text.size)
        mw_warn(builder->target->problems, MW_PROBLEM_BAD_SUBFIELD_CODE, place(builder),
                "the subfield code \"%.*s\" is not one ASCII character; its value was kept as $%c",
                MW_SHOW(mw_excerpt(written)), NO_CODE);
    else
        mw_warn(builder->target->problems, MW_PROBLEM_BAD_SUBFIELD_CODE, place(builder),
                "a subfield has no code; its value was kept as $%c", NO_CODE);
    return NO_CODE;
}

static bool is_embedded(const mw_xml_builder *builder)
{
    return builder->depth > 2 && builder->open[2] == MW_XML_EMBEDDED;
}

static void open_field(mw_xml_builder *builder, const designation *field)
{
    mw_record *record = builder->target->record;
    char head[5];
    if (!read_tag(builder, field->tag, head))
        return;
    if (!is_embedded(builder) && !mw_record_add_field(record, head, ' ', ' ')) {
        builder->status = MW_NO_MEMORY;
        return;
    }
    if (parent(builder) == MW_XML_CONTROLFIELD) {
        if (is_embedded(builder))
            append(builder, (mw_text){head, 3});
        return;
    }
    head[3] = read_indicator(builder, field->indicators[0]);
    head[4] = read_indicator(builder, field->indicators[1]);
    if (is_embedded(builder)) {
        append(builder, (mw_text){head, sizeof head});
        add_subfield(builder, EMBEDDING_CODE, take_value(builder));
    } else {
        memcpy(record->fields[record->field_count - 1].indicators, head + 3, 2);
    }
}

static void close_control_field(mw_xml_builder *builder, mw_text data)
{
    mw_record *record = builder->target->record;
    if (is_embedded(builder)) {
        add_subfield(builder, EMBEDDING_CODE, data);
        return;
    }
    record->fields[record->field_count - 1].is_control = true;
    record->fields[record->field_count - 1].data = data;
}

/* Blanks are positions, so only the layout round a leader that is too long is taken off. */
static mw_text without_layout(mw_text text)
{
    if (text.size <= MW_LEADER_SIZE)
        return text;
    mw_text trimmed = mw_text_trim(text);
    bool starts_whole = trimmed.size >= MW_LEADER_SIZE - 1;
    return starts_whole ? trimmed : text;
}

static void close_leader(mw_xml_builder *builder, mw_text written)
{
    mw_record *record = builder->target->record;
    mw_problems *problems = builder->target->problems;
    if (!mw_text_trim(written).size)
        return;
    if (is_embedded(builder)) {
        mw_warn(problems, MW_PROBLEM_UNKNOWN_XML, place(builder),
                "the embedded leader \"%.*s\" was left out", MW_SHOW(mw_excerpt(written)));
        return;
    }
    if (record->has_leader) {
        builder->status = mw_reject(problems, MW_PROBLEM_BAD_ELEMENT, MW_WHOLE_RECORD,
                                    "there is a second leader, as if two records had run together");
        return;
    }
    record->has_leader = true;
    mw_text rest = without_layout(written);
    if (rest.size != MW_LEADER_SIZE || !mw_text_is_printable(rest))
        record->odd_leader = mw_arena_copy(builder->target->arena, rest);
    for (size_t i = 0; i < MW_LEADER_SIZE && rest.size; i++) {
        mw_text character = mw_text_characters(rest, 1);
        record->leader[i] = (char)(mw_is_printable(character.data[0]) ? character.data[0] : ' ');
        rest = mw_text_after(rest, character.size);
    }
}

/* Text between a field's subfields is kept like a subfield with no code. */
static void flush_stray_text(mw_xml_builder *builder)
{
    if (builder->value == builder->next)
        return;
    mw_text text = mw_text_trim(take_value(builder));
    if (parent(builder) == MW_XML_DATAFIELD) {
        add_subfield(builder, NO_CODE, text);
        mw_warn(builder->target->problems, MW_PROBLEM_UNKNOWN_XML, place(builder),
                "the text \"%.*s\" is in no subfield, and was kept as $%c",
                MW_SHOW(mw_excerpt(text)), NO_CODE);
    } else {
        mw_warn(builder->target->problems, MW_PROBLEM_UNKNOWN_XML, place(builder),
                "the text \"%.*s\" is in no field, and was left out", MW_SHOW(mw_excerpt(text)));
    }
}

static void close_unknown(mw_xml_builder *builder)
{
    mw_problems *problems = builder->target->problems;
    mw_text name = mw_excerpt(builder->unknown_name);
    if (takes_text(parent(builder))) {
        mw_warn(problems, MW_PROBLEM_UNKNOWN_XML, place(builder),
                "the element <%.*s> within a value was left out, and its text kept", MW_SHOW(name));
        return;
    }
    mw_text text = mw_text_trim(take_value(builder));
    if (text.size && parent(builder) == MW_XML_DATAFIELD) {
        add_subfield(builder, NO_CODE, text);
        mw_warn(problems, MW_PROBLEM_UNKNOWN_XML, place(builder),
                "the element <%.*s> is not MARC's; its text was kept as $%c", MW_SHOW(name),
                NO_CODE);
    } else {
        mw_warn(problems, MW_PROBLEM_UNKNOWN_XML, place(builder),
                "the element <%.*s> is not MARC's, and was left out with its text \"%.*s\"",
                MW_SHOW(name), MW_SHOW(mw_excerpt(text)));
    }
}

static bool belongs_in(mw_xml_element element, mw_xml_element outer)
{
    if (element == MW_XML_SUBFIELD || element == MW_XML_EMBEDDED)
        return outer == MW_XML_DATAFIELD;
    if (element == MW_XML_RECORD)
        return outer == MW_XML_OTHER;
    return outer == MW_XML_RECORD || outer == MW_XML_EMBEDDED;
}

void mw_xml_build_begin(mw_xml_builder *builder, const mw_parse_target *target, size_t size)
{
    builder->target = target;
    builder->depth = builder->unknown_depth = 0;
    builder->value = builder->next = mw_arena_alloc(target->arena, size + 1);
    builder->limit = builder->value ? builder->value + size : NULL;
    builder->status = builder->value ? MW_OK : MW_NO_MEMORY;
}

void mw_xml_build_open(mw_xml_builder *builder, mw_text name, const mw_xml_attribute *attributes,
                       size_t count)
{
    mw_problems *problems = builder->target->problems;
    mw_xml_element element = mw_xml_element_named(name);
    if (builder->depth + builder->unknown_depth == MW_XML_DEPTH_LIMIT) {
        builder->status =
            mw_reject(problems, MW_PROBLEM_BAD_XML, place(builder),
                      "elements are nested deeper than the limit of %d", MW_XML_DEPTH_LIMIT);
        return;
    }
    if (!builder->unknown_depth && !takes_text(parent(builder)))
        flush_stray_text(builder);
    if (element > MW_XML_RECORD) {
        if (builder->unknown_depth++ == 0)
            builder->unknown_name = name;
        return;
    }
    if (builder->unknown_depth || !belongs_in(element, parent(builder))) {
        builder->status = mw_reject(problems, MW_PROBLEM_BAD_ELEMENT, place(builder),
                                    "a <%.*s> stands where MARC allows none", MW_SHOW(name));
        return;
    }
    builder->open[builder->depth++] = element;
    if (!mw_xml_is_record_part(element))
        return;
    designation found = read_designation(attributes, count);
    if (element == MW_XML_SUBFIELD)
        builder->code = read_code(builder, found.code);
    else if (element != MW_XML_LEADER)
        open_field(builder, &found);
    if (found.unknown && builder->status == MW_OK)
        mw_warn(problems, MW_PROBLEM_UNKNOWN_XML, place(builder),
                "the attribute %.*s=\"%.*s\" was left out",
                MW_SHOW(mw_excerpt(found.unknown->name)),
                MW_SHOW(mw_excerpt(found.unknown->value)));
}

/* XML's only characters up to the blank are white space. */
static bool is_layout(mw_text text)
{
    for (size_t i = 0; i < text.size; i++)
        if ((unsigned char)text.data[i] > ' ')
            return false;
    return true;
}

void mw_xml_build_text(mw_xml_builder *builder, mw_text text)
{
    if (takes_text(parent(builder)) || builder->value != builder->next || !is_layout(text))
        append(builder, text);
}

void mw_xml_build_close(mw_xml_builder *builder)
{
    if (builder->unknown_depth) {
        if (--builder->unknown_depth == 0)
            close_unknown(builder);
        return;
    }
    switch (parent(builder)) {
    case MW_XML_SUBFIELD:
        add_subfield(builder, builder->code, take_value(builder));
        break;
    case MW_XML_CONTROLFIELD:
        close_control_field(builder, take_value(builder));
        break;
    case MW_XML_LEADER:
        close_leader(builder, take_value(builder));
        break;
    default:
        flush_stray_text(builder);
    }
    builder->depth--;
}
