/* What ZOOM does not pass on of an SRU server's answer. */
#include "fetch/sru_answer.h"

#include <libxml/parser.h>
#include <stdio.h>
#include <strings.h>
#include <yaz/diagsrw.h>

#define DIAGNOSTIC_LIST "info:srw/diagnostic/1/"

enum {
    PRINTED_LIMIT = 8192, /* bytes of an answer that ZOOM prints */
    ROOT_WITHIN = 256     /* bytes of a record, after which its root's name has been seen */
};

static xmlDoc *parse_beginning(mw_text xml)
{
    xml = mw_text_head(xml, PRINTED_LIMIT);
    return xmlReadMemory(xml.data, (int)xml.size, NULL, NULL,
                         XML_PARSE_RECOVER | XML_PARSE_NONET | XML_PARSE_NOERROR |
                             XML_PARSE_NOWARNING);
}

static bool is_named(const xmlNode *node, const char *name)
{
    return node && node->type == XML_ELEMENT_NODE && xmlStrEqual(node->name, BAD_CAST name);
}

/* Namespaces are ignored, as they differ between SRU's versions. */
static const xmlNode *child(const xmlNode *parent, const char *name)
{
    const xmlNode *node = parent ? parent->children : NULL;
    while (node && !is_named(node, name))
        node = node->next;
    return node;
}

static mw_text text_of(const xmlNode *element)
{
    const xmlNode *node = element ? element->children : NULL;
    while (node && ((node->type != XML_TEXT_NODE && node->type != XML_CDATA_SECTION_NODE) ||
                    !node->content || xmlIsBlankNode(node)))
        node = node->next;
    return node ? mw_text_trim(mw_text_of((const char *)node->content)) : MW_NO_TEXT;
}

static void read_diagnostic(mw_sru_diagnostic *diagnostic, const xmlNode *node,
                            const mw_credentials *credentials)
{
    *diagnostic = (mw_sru_diagnostic){.is_present = node != NULL};
    mw_text uri = text_of(child(node, "uri")), message = text_of(child(node, "message"));
    mw_text details = text_of(child(node, "details"));
    uint64_t number;
    if (mw_text_starts(uri, MW_TEXT(DIAGNOSTIC_LIST)) &&
        mw_text_number(mw_text_after(uri, strlen(DIAGNOSTIC_LIST)), &number) && number < INT32_MAX)
        diagnostic->number = (int)number;
    if (!message.size && diagnostic->number)
        message = mw_text_of(yaz_diag_srw_str(diagnostic->number));
    (void)snprintf(diagnostic->words, sizeof diagnostic->words, "diagnostic %s%s%s%s%s",
                   mw_quote_words(credentials, uri).text, message.size ? ": " : "",
                   mw_quote_words(credentials, message).text, details.size ? ": " : "",
                   mw_quote_words(credentials, details).text);
}

static void read_body(mw_sru_answer *answer, const mw_credentials *credentials)
{
    xmlDoc *document = parse_beginning(answer->body);
    const xmlNode *root = xmlDocGetRootElement(document);
    if (is_named(root, "Envelope"))
        root = child(child(root, "Body"), "searchRetrieveResponse");
    answer->is_sru = is_named(root, "searchRetrieveResponse");
    answer->has_count = mw_text_number(text_of(child(root, "numberOfRecords")), &answer->count);
    const xmlNode *first = child(child(root, "records"), "record");
    if (!mw_text_number(text_of(child(first, "recordPosition")), &answer->first_position))
        answer->first_position = 0;
    const xmlNode *list = is_named(root, "diagnostics") ? root : child(root, "diagnostics");
    read_diagnostic(&answer->diagnostic, child(list, "diagnostic"), credentials);
    xmlFreeDoc(document);
}

static mw_text header(mw_text headers, const char *name)
{
    size_t size = strlen(name);
    while (headers.size) {
        mw_text line = mw_text_head(headers, mw_text_find(headers, MW_TEXT("\n")));
        if (line.size >= size && strncasecmp(line.data, name, size) == 0)
            return mw_text_trim(mw_text_after(line, size));
        headers = mw_text_after(headers, line.size + 1);
    }
    return MW_NO_TEXT;
}

static mw_text after(mw_text text, mw_text mark)
{
    return mw_text_after(text, mw_text_find(text, mark) + mark.size);
}

void mw_sru_answer_read(mw_sru_answer *answer, mw_text transcript,
                        const mw_credentials *credentials)
{
    *answer = (mw_sru_answer){.location = MW_NO_TEXT, .body = MW_NO_TEXT};
    mw_text printed =
        mw_text_head(after(transcript, MW_TEXT("-- HTTP response:\n")), PRINTED_LIMIT);
    mw_text headers = mw_text_head(printed, mw_text_find(printed, MW_TEXT("\r\n\r\n")));
    uint64_t status, size;
    if (!mw_text_number(mw_text_head(after(headers, MW_TEXT(" ")), 3), &status) ||
        !mw_text_number(header(headers, "Content-Length:"), &size))
        return;
    answer->http_status = (int)status;
    answer->location = header(headers, "Location:");
    if (!mw_text_number(header(headers, "Retry-After:"), &answer->retry_after))
        answer->retry_after = 0;
    /* ZOOM stops at a zero byte, and may go on to print our next request, with its credentials. */
    mw_text body = mw_text_head(mw_text_after(printed, headers.size + 4), (size_t)size);
    answer->body = mw_text_head(body, mw_text_find(body, MW_TEXT("(binary data)\n")));
    read_body(answer, credentials);
}

bool mw_sru_surrogate_read(mw_sru_diagnostic *diagnostic, mw_text record,
                           const mw_credentials *credentials)
{
    mw_text head = mw_text_head(record, ROOT_WITHIN);
    if (mw_text_find(head, MW_TEXT("diagnostic")) == head.size)
        return false;
    xmlDoc *document = parse_beginning(mw_text_trim(record));
    const xmlNode *root = xmlDocGetRootElement(document);
    read_diagnostic(diagnostic, is_named(root, "diagnostic") ? root : child(root, "diagnostic"),
                    credentials);
    xmlFreeDoc(document);
    return diagnostic->is_present;
}
