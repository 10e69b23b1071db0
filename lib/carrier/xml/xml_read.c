/* The XML reader's function table: how it knows XML, and how it keeps rejected records. */
#include "carrier/xml/xml.h"
#include "carrier/xml/xml_frame.h"
#include "carrier/xml/xml_parse.h"

/* Any XML is ours, since the framer can best say what it is if it is not MARC. */
static int bid(mw_text head)
{
    head = mw_text_after(head, mw_xml_count_filler(head));
    bool has_subfields = mw_text_find(head, MW_TEXT("subfield code=")) < head.size;
    /* A terminator that has strayed into a value must not make the file ISO 2709. */
    if (mw_text_starts(head, MW_TEXT("<")))
        return has_subfields ? 96 : 90;
    return has_subfields ? 20 : 0;
}

/* Each record keeps the namespaces that it had, in a collection of its own if need be. */
static void add_reject(const mw_frame *frame, bool is_first, mw_buffer *out)
{
    const mw_xml_context *context = frame->context;
    if (is_first)
        mw_buffer_format(out, "<?xml version=\"1.0\" encoding=\"%s\"?>\n", frame->usual_charset);
    if (is_first && context->defaults.size)
        mw_buffer_format(out, "<!DOCTYPE collection [%.*s]>\n", MW_SHOW(context->defaults));
    if (is_first)
        mw_buffer_add_string(out, "<collection>\n");
    if (!frame->bytes.size)
        return;
    if (context->namespaces.size && !frame->is_continuation)
        mw_buffer_format(out, "<collection%.*s>\n", MW_SHOW(context->namespaces));
    mw_buffer_add(out, frame->bytes);
    if (!frame->goes_on)
        mw_buffer_add_string(out, context->namespaces.size ? "\n</collection>\n" : "\n");
}

#define XML_READER(reader_name)                                                                    \
    {                                                                                              \
        .name = (reader_name), .yields_utf8 = true, .bid = bid,                                    \
        .framer_size = sizeof(mw_xml_framer), .framer_free = mw_xml_framer_free,                   \
        .parser_size = sizeof(mw_xml_parser), .parser_free = mw_xml_parser_free,                   \
        .frame = mw_xml_frame, .parse = mw_xml_parse, .rejects_add = add_reject,                   \
        .rejects_end = "</collection>\n",                                                          \
    }

const mw_carrier_reader mw_marcxml_reader = XML_READER("marcxml");
const mw_carrier_reader mw_marcxchange_reader = XML_READER("marcxchange");
