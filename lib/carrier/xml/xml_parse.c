/*
 * Parses one frame of XML with libxml2's SAX2 interface. A frame is parsed inside an element of our
 * own, where it cannot bring a document type: so no entity is ever defined, expanded or fetched.
 */
#include "carrier/xml/xml_parse.h"

#include <inttypes.h>
#include <libxml/globals.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include "carrier/common/leader.h"
#include "carrier/xml/libxml_error.h"

enum {
    TAG_LIMIT = 16 * 1024, /* bytes: libxml2's time is quadratic in a tag's attributes */
    NAME_LIMIT = 4096,     /* and in the number of different names that it knows */
    END_TAG_PIECE = MW_XML_PIECES - 2,
    NAMES_KEPT = 128, /* a context that has learnt more is not used again */
    /* The limits that HUGE lifts are below MW_RECORD_LIMIT. We keep our own. */
    OPTIONS = XML_PARSE_NONET | XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC
};

/* Within 250 bytes of the end, libxml2 asks for more at every step. Blanks cost least there. */
#define FOUR_TIMES(text) text text text text
#define PADDING FOUR_TIMES(FOUR_TIMES("                "))

/* SAX2 gives an attribute as five pointers. */
enum {
    LOCAL_NAME,
    PREFIX,
    URI,
    VALUE,
    VALUE_END,
    ATTRIBUTE_POINTERS
};

static mw_xml_parser *parser_of(void *libxml)
{
    return ((xmlParserCtxt *)libxml)->_private;
}

static mw_text text_between(const xmlChar *start, const xmlChar *end)
{
    return (mw_text){(const char *)start, (size_t)(end - start)};
}

/* While it substitutes no entities, libxml2 leaves an attribute's ampersands as "&#38;". */
static mw_text with_ampersands(mw_text value, mw_arena *arena)
{
    char *copy = memchr(value.data, '&', value.size) ? mw_arena_alloc(arena, value.size) : NULL;
    if (!copy)
        return value;
    size_t size = 0;
    for (size_t at = 0; at < value.size; at += value.data[at] == '&' ? strlen("&#38;") : 1)
        copy[size++] = value.data[at];
    return (mw_text){copy, size};
}

/* A prefix is passed over, as an element's is, unless the plain name is there too. */
static mw_text attribute_name(const xmlChar **attribute, const xmlChar **all, size_t count,
                              mw_arena *arena)
{
    for (size_t i = 0; attribute[PREFIX] && i < count; i++, all += ATTRIBUTE_POINTERS)
        if (!all[PREFIX] && xmlStrEqual(all[LOCAL_NAME], attribute[LOCAL_NAME]))
            return mw_arena_format(arena, "%s:%s", (const char *)attribute[PREFIX],
                                   (const char *)attribute[LOCAL_NAME]);
    return mw_text_of((const char *)attribute[LOCAL_NAME]);
}

static void on_start(void *libxml, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int default_count, const xmlChar **attributes)
{
    (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)default_count;
    mw_xml_parser *parser = parser_of(libxml);
    size_t count = (size_t)attribute_count;
    if (parser->depth++ == 0 || parser->builder.status != MW_OK)
        return;
    if (!MW_RESERVE(parser->attributes, parser->attribute_capacity, count + 1)) {
        parser->builder.status = MW_NO_MEMORY;
        return;
    }
    mw_arena *arena = parser->builder.target->arena;
    for (size_t i = 0; i < count; i++) {
        const xmlChar **attribute = attributes + i * ATTRIBUTE_POINTERS;
        mw_text value = text_between(attribute[VALUE], attribute[VALUE_END]);
        if (value.size >= strlen("&#38;"))
            value = with_ampersands(value, arena);
        parser->attributes[i] =
            (mw_xml_attribute){attribute_name(attribute, attributes, count, arena), value};
    }
    mw_xml_build_open(&parser->builder, mw_text_of((const char *)name), parser->attributes, count);
}

static void on_end(void *libxml, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    (void)name, (void)prefix, (void)uri;
    mw_xml_parser *parser = parser_of(libxml);
    if (--parser->depth && parser->builder.status == MW_OK)
        mw_xml_build_close(&parser->builder);
}

static void on_text(void *libxml, const xmlChar *text, int size)
{
    mw_xml_parser *parser = parser_of(libxml);
    if (parser->builder.status == MW_OK)
        mw_xml_build_text(&parser->builder, text_between(text, text + size));
}

static const mw_xml_context *context_of(const mw_frame *frame)
{
    return frame->context;
}

/* libxml2's words where they are plain, but not its line numbers, which count from the frame. */
static mw_status reject_as_ill_formed(const mw_xml_parser *parser, mw_libxml_error *error)
{
    mw_problems *problems = parser->builder.target->problems;
    uint64_t line = parser->frame->line + (uint64_t)(error->line > 1 ? error->line - 1 : 0);
    if (error->code == XML_ERR_TAG_NAME_MISMATCH && error->str1 && error->str2)
        return mw_reject(problems, MW_PROBLEM_BAD_XML, MW_WHOLE_RECORD,
                         "ill-formed XML at line %" PRIu64 ": </%.60s> comes where </%.60s> is due",
                         line, error->str2, error->str1);
    if (error->code == XML_ERR_UNDECLARED_ENTITY && error->str1)
        return mw_reject(problems, MW_PROBLEM_BAD_XML, MW_WHOLE_RECORD,
                         "the entity &%.60s; at line %" PRIu64
                         " is not one of XML's own five, and no other is expanded",
                         error->str1, line);
    mw_text cause = mw_text_of(error->message ? error->message : "");
    cause = mw_text_characters(mw_text_head(cause, mw_text_find(cause, MW_TEXT("\n"))), 120);
    if (error->code == XML_ERR_ENTITYREF_SEMICOL_MISSING ||
        mw_text_starts(cause, MW_TEXT("xmlParseEntityRef")))
        cause = MW_TEXT("an ampersand is not written as &amp;");
    else if (mw_text_starts(cause, MW_TEXT("StartTag")))
        cause = MW_TEXT("a \"<\" starts no tag, and is not written as &lt;");
    return mw_reject(problems, MW_PROBLEM_BAD_XML, MW_WHOLE_RECORD,
                     "ill-formed XML at line %" PRIu64 ": %.*s", line,
                     MW_SHOW(mw_text_trim(cause)));
}

/* What is less than fatal concerns namespaces, and names are matched without them. */
static void on_error(void *libxml, mw_libxml_error *error)
{
    mw_xml_parser *parser = parser_of(libxml);
    if (parser->builder.status != MW_OK)
        return;
    if (error->code == XML_ERR_NO_MEMORY)
        parser->builder.status = MW_NO_MEMORY;
    else if (error->level == XML_ERR_FATAL)
        parser->builder.status = reject_as_ill_formed(parser, error);
}

static void ignore_error(void *context, mw_libxml_error *error)
{
    (void)context, (void)error;
}

static int count_names(const mw_xml_parser *parser)
{
    return xmlDictSize(parser->libxml->dict);
}

/* Ending the input at the first failure is the safe way to stop libxml2. */
static int on_read(void *context, char *into, int room)
{
    mw_xml_parser *parser = context;
    if (parser->builder.status == MW_OK && count_names(parser) > NAME_LIMIT)
        parser->builder.status =
            mw_reject(parser->builder.target->problems, MW_PROBLEM_BAD_XML, MW_WHOLE_RECORD,
                      "the record has more different names than the limit of about %d", NAME_LIMIT);
    size_t size = 0;
    for (size_t i = 0; i < MW_COUNT(parser->unread) && parser->builder.status == MW_OK; i++) {
        mw_text part = mw_text_head(parser->unread[i], (size_t)room - size);
        if (part.size)
            memcpy(into + size, part.data, part.size);
        parser->unread[i] = mw_text_after(parser->unread[i], part.size);
        size += part.size;
    }
    return (int)size;
}

static xmlParserCtxt *new_context(mw_xml_parser *parser)
{
    xmlParserCtxt *libxml = xmlNewParserCtxt();
    if (!libxml)
        return NULL;
    *libxml->sax = (xmlSAXHandler){.initialized = XML_SAX2_MAGIC,
                                   .startElementNs = on_start,
                                   .endElementNs = on_end,
                                   .characters = on_text,
                                   .ignorableWhitespace = on_text,
                                   .serror = on_error};
    libxml->_private = parser;
    return libxml;
}

static void drop_context(mw_xml_parser *parser)
{
    xmlFreeParserCtxt(parser->libxml);
    parser->libxml = NULL;
}

static void run_libxml(mw_xml_parser *parser)
{
    if (!parser->libxml && !(parser->libxml = new_context(parser))) {
        parser->builder.status = MW_NO_MEMORY;
        return;
    }
    /* With these handlers it builds no document, and so returns none. */
    (void)xmlCtxtReadIO(parser->libxml, on_read, NULL, parser, NULL, NULL, OPTIONS);
    /* It fails without a word only when it cannot allocate. */
    if (parser->builder.status == MW_OK &&
        (!parser->libxml->wellFormed || parser->depth || parser->unread[END_TAG_PIECE].size))
        parser->builder.status = MW_NO_MEMORY;
    if (parser->builder.status != MW_OK || count_names(parser) > NAMES_KEPT)
        drop_context(parser);
}

/* Errors that belong to no parser go to the thread's handler, which by default prints them. */
static void run_libxml_quietly(mw_xml_parser *parser)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, xmlInitParser);
    xmlStructuredErrorFunc handler = xmlStructuredError;
    void *handler_context = xmlStructuredErrorContext;
    xmlSetStructuredErrorFunc(NULL, ignore_error);
    run_libxml(parser);
    xmlSetStructuredErrorFunc(handler_context, handler);
}

static bool has_long_tag(mw_text xml)
{
    while (xml.size > TAG_LIMIT) {
        xml = mw_text_after(xml, mw_text_find(xml, MW_TEXT("<")) + 1);
        if (xml.size <= TAG_LIMIT || xml.data[0] == '!' || xml.data[0] == '?')
            continue;
        mw_text tag = mw_text_head(xml, mw_text_find(xml, MW_TEXT("<")));
        if (tag.size > TAG_LIMIT && mw_xml_tag_size(tag) > TAG_LIMIT)
            return true;
    }
    return false;
}

static mw_status read_record(mw_xml_parser *parser, const mw_frame *frame,
                             const mw_parse_target *target)
{
    if (has_long_tag(frame->bytes))
        return mw_reject(target->problems, MW_PROBLEM_BAD_XML, MW_WHOLE_RECORD,
                         "a tag is longer than the limit of %d KiB", TAG_LIMIT / 1024);
    parser->frame = frame;
    parser->depth = 0;
    const mw_xml_context *context = context_of(frame);
    const mw_text pieces[MW_XML_PIECES] = {
        context->defaults.size ? MW_TEXT("<!DOCTYPE collection [") : MW_NO_TEXT,
        context->defaults,
        context->defaults.size ? MW_TEXT("]>") : MW_NO_TEXT,
        MW_TEXT("<collection"),
        context->namespaces,
        MW_TEXT(">"),
        frame->bytes,
        [END_TAG_PIECE] = MW_TEXT("</collection>"),
        MW_TEXT(PADDING),
    };
    memcpy(parser->unread, pieces, sizeof pieces);
    /* In a damaged record, what is put after the frame may become the text of an open value. */
    size_t size = 0;
    for (size_t i = 0; i < MW_COUNT(parser->unread); i++)
        size += parser->unread[i].size;
    mw_xml_build_begin(&parser->builder, target, size);
    if (parser->builder.status == MW_OK)
        run_libxml_quietly(parser);
    return target->arena->failed ? MW_NO_MEMORY : parser->builder.status;
}

/* Reads as much as will name a record that is rejected for a reason that the framer knows. */
static mw_status read_for_name(mw_xml_parser *parser, const mw_frame *frame,
                               const mw_parse_target *target)
{
    mw_problems unheard = {0};
    mw_status status =
        read_record(parser, frame, &(mw_parse_target){target->record, target->arena, &unheard});
    mw_problems_free(&unheard);
    return status;
}

static mw_status reject_with_words(const mw_frame *frame, mw_problems *problems,
                                   mw_problem_code code, const char *introduction)
{
    mw_buffer words = {0};
    mw_xml_words(frame->bytes, &words);
    mw_text shown = mw_text_characters(mw_buffer_text(&words), MW_XML_WORDS_LIMIT);
    mw_status status = words.failed ? MW_NO_MEMORY
                                    : mw_reject(problems, code, MW_WHOLE_RECORD, "%s: \"%.*s\"",
                                                introduction, MW_SHOW(shown));
    mw_buffer_free(&words);
    return status;
}

static mw_status reject_other_document(const mw_frame *frame, mw_problems *problems)
{
    mw_text root = mw_xml_element_name(frame->bytes);
    const char *description = mw_xml_describe_root(root);
    char introduction[160];
    (void)snprintf(introduction, sizeof introduction,
                   "this is not MARC, but %s with the root element <%.*s>",
                   description ? description : "XML", MW_SHOW(mw_text_characters(root, 20)));
    return reject_with_words(frame, problems, MW_PROBLEM_NOT_A_RECORD, introduction);
}

/* A deletion becomes a record with the status d, and the OAI identifier in 001. */
static mw_status read_header(const mw_frame *frame, const mw_parse_target *target)
{
    enum {
        STATUS_POSITION = 5
    };
    mw_buffer text = {0};
    mw_text id = mw_arena_copy(
        target->arena, mw_xml_value(mw_xml_find_element(frame->bytes, "identifier"), &text));
    bool failed = text.failed || target->arena->failed;
    mw_buffer_free(&text);
    mw_record *record = target->record;
    if (failed || (id.size && !mw_record_add_control(record, "001", id)))
        return MW_NO_MEMORY;
    if (!frame->oai.is_deleted)
        return mw_reject(target->problems, MW_PROBLEM_SERVER_ERROR, MW_WHOLE_RECORD,
                         "the server sent the record%s%.*s empty, with no metadata",
                         id.size ? " " : "", MW_SHOW(mw_text_characters(id, MW_XML_WORDS_LIMIT)));
    if (!id.size)
        return mw_reject(target->problems, MW_PROBLEM_SERVER_ERROR, MW_WHOLE_RECORD,
                         "the server says that a record is deleted, but gives no identifier");
    const char *usual = frame->oai.usual_leader;
    memcpy(record->leader, usual ? usual : "00000dam  2200000   450 ", MW_LEADER_SIZE);
    memset(record->leader, '0', STATUS_POSITION);
    memset(record->leader + MW_BASE_POSITION, '0', 5);
    record->leader[STATUS_POSITION] = 'd';
    record->has_leader = true;
    return MW_OK;
}

static mw_status reject_frame(const mw_frame *frame, mw_problems *problems)
{
    mw_text start = mw_excerpt(frame->bytes);
    start = mw_text_trim(mw_text_head(start, mw_text_find(start, MW_TEXT("\n"))));
    switch (context_of(frame)->kind) {
    case MW_XML_FRAME_UNCLOSED:
        return mw_reject(problems, MW_PROBLEM_BAD_XML, MW_WHOLE_RECORD,
                         "ill-formed XML: the record at line %" PRIu64 " has no end tag",
                         frame->line);
    case MW_XML_FRAME_CUT:
        return mw_reject(problems, MW_PROBLEM_TRUNCATED, MW_WHOLE_RECORD, "the XML ends early, %s",
                         frame->bytes.size ? "in the middle of this record"
                                           : "before its last end tag: records may be missing");
    case MW_XML_FRAME_DIAGNOSTIC:
        return reject_with_words(frame, problems, MW_PROBLEM_SERVER_ERROR,
                                 "the server sent an error");
    case MW_XML_FRAME_FOREIGN:
        return reject_with_words(frame, problems, MW_PROBLEM_BAD_ELEMENT,
                                 "the record has no MARC fields, only this text");
    case MW_XML_FRAME_OTHER_DOCUMENT:
        return reject_other_document(frame, problems);
    case MW_XML_FRAME_HOLE:
        return mw_reject(problems, MW_PROBLEM_BAD_XML, MW_WHOLE_RECORD,
                         "the answer has zero bytes in it at line %" PRIu64
                         ": records may be missing",
                         frame->line);
    default:
        return mw_reject(problems, MW_PROBLEM_BAD_XML, MW_WHOLE_RECORD,
                         "\"%.*s\" at line %" PRIu64 " is in no <record> element", MW_SHOW(start),
                         frame->line);
    }
}

mw_status mw_xml_parse(void *state, const mw_frame *frame, const mw_parse_target *target)
{
    mw_xml_frame_kind kind = context_of(frame)->kind;
    if (kind == MW_XML_FRAME_DELETION || kind == MW_XML_FRAME_NO_METADATA)
        return read_header(frame, target);
    if (kind != MW_XML_FRAME_RECORD)
        return read_for_name(state, frame, target) == MW_NO_MEMORY
                   ? MW_NO_MEMORY
                   : reject_frame(frame, target->problems);
    mw_status status = read_record(state, frame, target);
    if (status == MW_OK && !target->record->has_leader && !target->record->field_count)
        return mw_reject(target->problems, MW_PROBLEM_BAD_ELEMENT, MW_WHOLE_RECORD,
                         "the record has neither a leader nor a field");
    return status;
}

void mw_xml_parser_free(void *state)
{
    mw_xml_parser *parser = state;
    drop_context(parser);
    free(parser->attributes);
}
