/* One page of an SRU or OAI-PMH answer, taken apart. */
#include "fetch/answer.h"

#include <stdlib.h>
#include <strings.h>

#include "carrier/input/unpack.h"
#include "carrier/xml/xml_scan.h"
#include "carrier/xml/xml_text.h"
#include "fetch/quote.h"

enum {
    OTHERS_LIMIT = 10000 /* elements outside the items that are noted */
};

/* A walk through a page's tags. Places are offsets in it, and 0 stands for none. */
typedef struct walk {
    mw_answer *answer;
    mw_text page;
    bool is_oai;
    int open_tokens; /* unless it ends as 0, the token is damaged, and the list would seem to end */
    size_t root_start;
    size_t item_start;
    size_t payload_start;
    size_t payload_end;
    size_t diagnostic_start;
    size_t record_start; /* of the last tag, if that opened a `record` */
} walk;

static mw_text between(const walk *at, size_t start, size_t end)
{
    return mw_text_after(mw_text_head(at->page, end), start);
}

static void add_text(mw_answer *answer, mw_text **list, size_t *count, size_t *capacity,
                     mw_text text)
{
    if (MW_RESERVE(*list, *capacity, *count + 1))
        (*list)[(*count)++] = text;
    else
        answer->failed = true;
}

static void end_item(walk *at, size_t end)
{
    mw_answer *answer = at->answer;
    if (!at->item_start)
        return;
    mw_text payload = at->payload_start
                          ? between(at, at->payload_start, at->payload_end ? at->payload_end : end)
                          : MW_NO_TEXT;
    if (MW_RESERVE(answer->items, answer->item_capacity, answer->item_count + 1))
        answer->items[answer->item_count++] =
            (mw_answer_item){between(at, at->item_start, end), payload};
    else
        answer->failed = true;
    at->item_start = at->payload_start = at->payload_end = 0;
}

/* Even in a record that has lost its end tags, these show that the list has gone on. */
static void recover(walk *at, const mw_xml_markup *tag, mw_text name)
{
    bool opens_item = at->is_oai ? tag->element == MW_XML_HEADER
                                 : tag->element == MW_XML_SCHEMA || tag->element == MW_XML_PAYLOAD;
    if (tag->kind == MW_XML_START_TAG && opens_item && at->record_start > at->item_start) {
        end_item(at, at->record_start);
        at->item_start = at->record_start;
    } else if (at->is_oai && mw_text_is(name, "resumptionToken")) {
        end_item(at, tag->start);
    }
}

static void step_in_item(walk *at, const mw_xml_markup *tag)
{
    bool is_payload = tag->element == (at->is_oai ? MW_XML_METADATA : MW_XML_PAYLOAD);
    if (is_payload && tag->kind == MW_XML_START_TAG && !at->payload_start)
        at->payload_start = tag->start;
    if (is_payload && at->payload_start && (tag->kind == MW_XML_END_TAG || tag->is_empty))
        at->payload_end = tag->end;
    else if (tag->element == MW_XML_RECORD && tag->kind == MW_XML_END_TAG &&
             (!at->payload_start || at->payload_end))
        end_item(at, tag->end);
}

static void step_outside(walk *at, const mw_xml_markup *tag)
{
    mw_answer *answer = at->answer;
    bool starts = tag->kind == MW_XML_START_TAG;
    if (tag->element == MW_XML_RECORD && starts) {
        at->item_start = tag->start;
        if (tag->is_empty)
            end_item(at, tag->end);
    } else if (tag->element == MW_XML_DIAGNOSTIC) {
        /* The innermost counts: Sudoc's `diagnostics` has the parts of one straight in it. */
        if (starts)
            at->diagnostic_start = tag->start + 1;
        if (at->diagnostic_start && (!starts || tag->is_empty)) {
            add_text(answer, &answer->diagnostics, &answer->diagnostic_count,
                     &answer->diagnostic_capacity, between(at, at->diagnostic_start - 1, tag->end));
            at->diagnostic_start = 0;
        }
    } else if (starts && answer->other_count < OTHERS_LIMIT) {
        add_text(answer, &answer->others, &answer->other_count, &answer->other_capacity,
                 mw_text_after(at->page, tag->start));
    }
}

static void step(walk *at, const mw_xml_markup *tag, mw_text name)
{
    mw_answer *answer = at->answer;
    if (!answer->root.size) {
        /* SOAP's wrapping */
        if (tag->kind != MW_XML_START_TAG || mw_text_is(name, "Envelope") ||
            mw_text_is(name, "Body"))
            return;
        answer->root = mw_text_after(at->page, tag->start);
        at->root_start = tag->start;
        at->is_oai = mw_text_is(name, "OAI-PMH");
    }
    if (tag->element == MW_XML_RESPONSE && tag->is_whole &&
        (tag->kind == MW_XML_END_TAG || tag->is_empty)) {
        end_item(at, tag->start);
        answer->root = between(at, at->root_start, tag->end);
        answer->is_whole = at->open_tokens == 0;
        return;
    }
    if (mw_text_is(name, "resumptionToken") && !tag->is_empty)
        at->open_tokens += tag->kind == MW_XML_START_TAG ? 1 : -1;
    if (at->item_start)
        recover(at, tag, name);
    if (at->item_start)
        step_in_item(at, tag);
    else
        step_outside(at, tag);
    at->record_start =
        tag->element == MW_XML_RECORD && tag->kind == MW_XML_START_TAG ? tag->start : 0;
}

mw_status mw_answer_read(mw_answer *answer, mw_buffer *page, mw_error *error)
{
    answer->page = page;
    answer->root = MW_NO_TEXT;
    answer->is_whole = false;
    answer->item_count = answer->diagnostic_count = answer->other_count = 0;
    walk at = {.answer = answer, .page = mw_buffer_text(page)};
    mw_xml_scan scan = {.error = error};
    scan.status = mw_input_open_memory(&scan.input, "", at.page, error);
    while (scan.status == MW_OK && !answer->is_whole && mw_xml_scan_reaches(&scan, 0)) {
        mw_xml_markup tag = mw_xml_scan_next(&scan, 0);
        size_t size = tag.end, offset = (size_t)mw_input_offset(scan.input);
        if (tag.kind == MW_XML_START_TAG || tag.kind == MW_XML_END_TAG) {
            mw_text name = mw_xml_scan_local_name(&scan, &tag);
            tag.start += offset;
            tag.end += offset;
            step(&at, &tag, name);
        }
        mw_xml_scan_consume(&scan, size);
    }
    mw_input_close(scan.input);
    return scan.status == MW_OK && answer->failed ? mw_fail_memory(error) : scan.status;
}

/* Pages are joined into one input, so each is put into a form that says its own charset. */
static mw_status make_joinable(mw_http *http, mw_error *error)
{
    mw_input *input;
    const char *wide;
    bool has_mark;
    mw_text page;
    mw_status status =
        mw_input_open_memory(&input, "the answer", mw_buffer_text(&http->body), error);
    if (status == MW_OK)
        status = mw_input_narrow(input, &wide, &has_mark, error);
    if (status == MW_OK)
        status = mw_input_peek(input, 4 * http->body.size + 1, &page, error);
    if (status == MW_OK) {
        page = mw_text_after(page, mw_xml_count_filler(page));
        mw_text declaration = mw_text_starts(page, MW_TEXT("<?xml "))
                                  ? mw_text_head(page, mw_text_find(page, MW_TEXT("?>")) + 2)
                                  : MW_NO_TEXT;
        const char *charset = wide || has_mark ? "UTF-8" : http->charset;
        bool is_said = mw_xml_attribute_value(declaration, "encoding").size ||
                       strcasecmp(charset, "UTF-8") == 0;
        mw_buffer_clear(&http->body);
        if (wide || (*charset && !is_said)) {
            mw_buffer_format(&http->body, "<?xml version=\"1.0\" encoding=\"%s\"?>", charset);
            page = mw_text_after(page, declaration.size);
        }
        mw_buffer_add(&http->body, page);
    }
    mw_input_close(input);
    return status == MW_OK && http->body.failed ? mw_fail_memory(error) : status;
}

mw_status mw_answer_get(mw_answer *answer, mw_http *http, mw_session *session)
{
    mw_error *error = &session->job->error;
    mw_status status = mw_http_get(http, session);
    if (status != MW_OK || (status = make_joinable(http, error)) != MW_OK)
        return status;
    session->may_pass = mw_http_may_pass(http);
    return mw_answer_read(answer, &http->body, error);
}

mw_status mw_answer_check(const mw_answer *answer, const mw_http *http, mw_session *session,
                          const char *root, const char *protocol)
{
    bool has_root = mw_text_is(mw_xml_local_name(mw_xml_element_name(answer->root)), root);
    if (http->status == 200 && has_root && answer->is_whole)
        return MW_OK;
    if (http->status == 200 && (has_root || !http->body.size)) {
        session->may_pass = true;
        return MW_SESSION_FAIL(session, "the answer is cut short or damaged: <%s> is not whole",
                               root);
    }
    mw_quote page = mw_quote_page(&session->request->credentials, mw_buffer_text(&http->body));
    const char *colon = *page.text ? ": " : "";
    if (http->status == 200)
        return MW_SESSION_FAIL(session, "the answer is not %s%s%s", protocol, colon, page.text);
    return MW_SESSION_FAIL(session, "HTTP %ld%s%s%s", http->status,
                           http->went_without_password
                               ? " after a redirect to another host, which is given no password"
                               : "",
                           colon, page.text);
}

mw_text mw_answer_element(const mw_answer *answer, const char *local_name)
{
    for (size_t i = 0; i < answer->other_count; i++)
        if (mw_text_is(mw_xml_local_name(mw_xml_element_name(answer->others[i])), local_name))
            return answer->others[i];
    return MW_NO_TEXT;
}

mw_text mw_answer_value(mw_answer *answer, mw_text xml)
{
    mw_text value = mw_xml_value(xml, &answer->value);
    answer->failed |= answer->value.failed;
    return value;
}

mw_text mw_answer_value_in(mw_answer *answer, mw_text xml, const char *local_name)
{
    return mw_answer_value(answer, mw_xml_find_element(xml, local_name));
}

char *mw_answer_bytes(const mw_answer *answer, mw_text part)
{
    return answer->page->data + (part.data - answer->page->data);
}

void mw_answer_blank(const mw_answer *answer, mw_text part)
{
    char *bytes = part.size ? mw_answer_bytes(answer, part) : NULL;
    for (size_t i = 0; i < part.size; i++)
        if (bytes[i] != '\n')
            bytes[i] = ' ';
}

void mw_answer_pass_on(const mw_answer *answer, mw_buffer *records)
{
    mw_text page = mw_buffer_text(answer->page);
    size_t root_start = (size_t)(answer->root.data - page.data);
    size_t declaration_size =
        mw_text_starts(page, MW_TEXT("<?xml ")) ? mw_text_find(page, MW_TEXT("?>")) + 2 : 0;
    mw_answer_blank(answer, mw_text_after(mw_text_head(page, root_start), declaration_size));
    mw_answer_blank(answer, mw_text_after(page, root_start + answer->root.size));
    for (size_t i = 0; i < answer->diagnostic_count; i++)
        mw_answer_blank(answer, answer->diagnostics[i]);
    mw_buffer_add(records, page);
}

void mw_answer_free(mw_answer *answer)
{
    free(answer->items);
    free(answer->diagnostics);
    free(answer->others);
    mw_buffer_free(&answer->value);
}
