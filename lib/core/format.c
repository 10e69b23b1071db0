/* Finds a record's format, its identifier and the charset that it states. */
#include "core/format.h"

#include <inttypes.h>

#include "core/suggest.h"

const mw_format *mw_format_named(const mw_formats *formats, mw_text name)
{
    const mw_format *format = formats->first;
    while (format && !mw_text_is(name, format->name))
        format = format->next;
    return format;
}

void mw_formats_offer(const mw_formats *formats, mw_text typed, mw_buffer *out)
{
    mw_suggestion suggestion = {.typed = typed};
    for (const mw_format *format = formats->first; format; format = format->next) {
        mw_suggest(&suggestion, mw_text_of(format->name));
        mw_buffer_format(out, "%s%s",
                         !format->number ? ""
                         : format->next  ? ", "
                                         : " or ",
                         format->name);
    }
    mw_buffer_format(out, ", not \"%.*s\"%s", MW_SHOW(typed), mw_suggestion_hint(&suggestion).text);
}

void mw_formats_keep_stock(mw_formats *formats)
{
    for (mw_format *format = formats->first; format; format = format->next)
        if (format->number + 1 == formats->stock_count)
            format->next = NULL;
    formats->count = formats->stock_count;
    formats->recognitions = formats->stock_recognitions;
}

void mw_formats_free(mw_formats *formats)
{
    mw_arena_free(&formats->arena);
    *formats = (mw_formats){0};
}

/* The whole text, whatever positions the address has. */
static mw_text text_around(const mw_record *record, const mw_address *address)
{
    if (address->subfield)
        return mw_record_value(record, address->tag, address->subfield);
    if (address->tag[0] == 'L')
        return (mw_text){record->leader, record->has_leader ? MW_LEADER_SIZE : 0};
    const mw_field *field = mw_record_field(record, address->tag);
    return field && field->is_control ? field->data : MW_NO_TEXT;
}

/* Positions count bytes, since the record may not be decoded yet. */
mw_text mw_text_at(const mw_record *record, const mw_address *address)
{
    mw_text text = text_around(record, address);
    if (!address->width)
        return text;
    text = mw_text_head(mw_text_after(text, address->start), address->width);
    return text.size == address->width ? text : MW_NO_TEXT;
}

static bool has_field(const mw_record *record, const mw_tag_set *tags)
{
    for (size_t i = 0; i < record->field_count; i++)
        if (mw_tag_set_has(tags, mw_field_number(&record->fields[i])))
            return true;
    return false;
}

static bool has_value(const mw_record *record, const mw_clue *clue)
{
    mw_text text = mw_text_at(record, &clue->address);
    for (size_t i = 0; text.size && i < clue->value_count; i++)
        if (mw_text_equal(text, clue->values[i]))
            return true;
    return text.size && !clue->value_count;
}

static bool holds(const mw_record *record, const mw_clue *clue)
{
    switch (clue->kind) {
    case MW_CLUE_FIELD:
        return has_field(record, clue->tags);
    case MW_CLUE_DATA_FIELD: {
        const mw_field *field = mw_record_field(record, clue->address.tag);
        return field && !field->is_control;
    }
    case MW_CLUE_VALUE:
        return has_value(record, clue);
    case MW_CLUE_NOT:
        return !holds(record, clue->left);
    case MW_CLUE_AND:
        return holds(record, clue->left) && holds(record, clue->right);
    default:
        return holds(record, clue->left) || holds(record, clue->right);
    }
}

/* The first kind of `parent` that the record is recognised as. With NULL, of no parent. */
static const mw_format *recognise(const mw_formats *formats, const mw_format *parent,
                                  const mw_record *record)
{
    for (const mw_recognition *rule = formats->recognitions; rule; rule = rule->next)
        if (rule->format->parent == parent && (!rule->clue || holds(record, rule->clue)))
            return rule->format;
    return NULL;
}

const mw_format *mw_format_detect(const mw_formats *formats, const mw_record *record)
{
    const mw_format *found = NULL;
    for (const mw_format *kind; formats && (kind = recognise(formats, found, record));)
        found = kind;
    return found;
}

const mw_address *mw_charset_address(const mw_format *format, const mw_record *record)
{
    const mw_address *other = &format->charset.long_address;
    return other->width && mw_text_at(record, other).size ? other : &format->charset.address;
}

const char *mw_format_stated_charset(const mw_format *format, const mw_record *record)
{
    if (!format || !format->charset.code_count)
        return "";
    const mw_charset_statement *statement = &format->charset;
    const mw_address *address = mw_charset_address(format, record);
    mw_text stated = mw_text_after(text_around(record, address), address->start);
    /* The blanks that end a code are padding, which records fill with all sorts of things. */
    for (size_t i = 0; stated.size && i + 1 < statement->code_count; i++) {
        mw_text code = statement->codes[i].code;
        while (code.size && code.data[code.size - 1] == ' ')
            code.size--;
        if (mw_text_starts(stated, code))
            return statement->codes[i].charset.data;
    }
    return "";
}

static mw_text first_text(const mw_record *record, const mw_address *addresses, size_t count)
{
    mw_text text = MW_NO_TEXT;
    for (size_t i = 0; !text.size && i < count; i++)
        text = mw_text_trim(mw_text_at(record, &addresses[i]));
    return text;
}

mw_text mw_record_heading(const mw_record *record)
{
    const mw_format *format = record->format;
    return format ? first_text(record, format->headings, format->heading_count) : MW_NO_TEXT;
}

/* Formats that share their tags are easily misjudged, so it must have only the other's title. */
const mw_format *mw_format_belying(const mw_formats *formats, const mw_record *record)
{
    if (!record->format->heading_count || mw_record_heading(record).size)
        return NULL;
    const mw_format *other = mw_format_detect(formats, record);
    for (const mw_format *kind = other; kind; kind = kind->parent)
        if (kind == record->format)
            return NULL;
    return other && first_text(record, other->headings, other->heading_count).size ? other : NULL;
}

mw_text mw_record_own_id(const mw_record *record)
{
    static const mw_address usual = {.tag = "001"}; /* ISO 2709 itself keeps 001 for it */
    const mw_format *format = record->format;
    return format && format->id_count ? first_text(record, format->ids, format->id_count)
                                      : first_text(record, &usual, 1);
}

mw_text mw_record_id(const mw_record *record, mw_arena *arena)
{
    mw_text id = mw_record_own_id(record);
    if (id.size)
        return id;
    uint64_t hash = MW_HASH_START;
    for (size_t i = 0; i < record->field_count; i++) {
        const mw_field *field = &record->fields[i];
        hash = mw_text_hash(hash, (mw_text){field->tag, sizeof field->tag});
        hash =
            mw_text_hash(hash, field->is_control ? field->data : (mw_text){field->indicators, 2});
        for (size_t k = 0; k < field->count; k++) {
            const mw_subfield *subfield = mw_field_subfield(record, field, k);
            const char mark[] = {'\0', subfield->code};
            hash = mw_text_hash(mw_text_hash(hash, (mw_text){mark, 2}), subfield->value);
        }
    }
    return mw_arena_format(arena, "mw%016" PRIx64, hash);
}
