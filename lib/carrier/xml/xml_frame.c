/* Finds each MARC record's bytes in XML. */
#include "carrier/xml/xml_frame.h"

#include <inttypes.h>
#include <stdio.h>

#include "carrier/xml/xml_extent.h"
#include "carrier/xml/xml_text.h"
#include "text/scan.h"

enum {
    EVIDENCE_SIZE = 1024 * 1024 /* how far to look for MARC before saying that there is none */
};

/* The bytes up to `end`, which are a frame or are passed over. */
typedef struct span {
    size_t end;
    bool is_frame;
    mw_xml_frame_kind kind;
    bool goes_on;
} span;

static span frame_of(mw_xml_frame_kind kind, size_t end)
{
    return (span){end, true, kind, false};
}

static span passed_over(size_t end)
{
    return (span){.end = end};
}

static void advance(mw_xml_framer *framer, size_t size)
{
    framer->lines_passed += mw_count_bytes(mw_text_head(framer->scan.ahead, size), '\n', '\n');
    mw_xml_scan_consume(&framer->scan, size);
}

static const char *input_name(const mw_xml_framer *framer)
{
    return mw_input_name(framer->scan.input);
}

/* How many open elements are round the document being read: none, unless it came escaped. */
static size_t outer_depth(const mw_xml_framer *framer)
{
    return framer->is_unpacking ? framer->outer.depth : 0;
}

static void close_scope(mw_xml_framer *framer, size_t depth)
{
    mw_xml_scope_close(&framer->scope, depth);
    mw_xml_envelope_close(&framer->envelope, depth, framer->paging);
}

/* Whether an item has given no frame yet. It gets one before it is left, so that it is counted. */
static bool owes_frame(const mw_xml_framer *framer)
{
    return framer->envelope.item_depth && !framer->envelope.item_has_frame;
}

static span owed_frame(const mw_xml_framer *framer)
{
    return frame_of(framer->envelope.is_deleted ? MW_XML_FRAME_DELETION : MW_XML_FRAME_NO_METADATA,
                    0);
}

/* What stands outside a record but should not, up to where things are in order again. */
static span stray(mw_xml_framer *framer, size_t at)
{
    mw_xml_record_body body = mw_xml_find_record_end(&framer->scan, &framer->scope, at);
    framer->has_marc |= body.has_parts;
    bool is_unfinished =
        framer->scope.depth || framer->awaits_root || framer->scan.ahead.data[0] == '<';
    bool is_cut = body.ending == MW_XML_CUT && is_unfinished;
    return frame_of(is_cut ? MW_XML_FRAME_CUT : MW_XML_FRAME_STRAY, body.end);
}

static span open_envelope(mw_xml_framer *framer, const mw_xml_markup *tag)
{
    framer->has_other_content |= framer->scope.depth && tag->element != MW_XML_COLLECTION;
    if (!tag->is_empty && !mw_xml_scope_open(&framer->scope, &framer->scan, tag))
        framer->scan.status =
            mw_fail(framer->scan.error, MW_BAD_INPUT,
                    "%s, line %" PRIu64 ": XML elements are nested deeper than the limit of %d",
                    input_name(framer), framer->lines_passed + 1, MW_XML_DEPTH_LIMIT);
    return passed_over(tag->end);
}

static span read_record(mw_xml_framer *framer, const mw_xml_markup *tag)
{
    mw_xml_record_body body = mw_xml_measure_record(&framer->scan, &framer->scope, tag);
    if (body.ending == MW_XML_IS_ENVELOPE)
        return tag->is_whole ? open_envelope(framer, tag) : frame_of(MW_XML_FRAME_STRAY, tag->end);
    framer->has_marc |= body.has_parts;
    if (framer->scope.depth)
        framer->scope.open[framer->scope.depth - 1].holds_records = true;
    if (body.ending != MW_XML_CLOSED)
        return frame_of(body.ending == MW_XML_CUT ? MW_XML_FRAME_CUT : MW_XML_FRAME_UNCLOSED,
                        body.end);
    bool is_foreign = body.has_others && !body.has_parts;
    return frame_of(is_foreign ? MW_XML_FRAME_FOREIGN : MW_XML_FRAME_RECORD, body.end);
}

/* Goes on reading in the unescaped copy of the element that ends at `end`. */
static void begin_unpacking(mw_xml_framer *framer, size_t end)
{
    mw_xml_scan *scan = &framer->scan;
    mw_buffer_clear(&framer->unpacked);
    mw_xml_unescape(mw_text_head(scan->ahead, end), &framer->unpacked);
    mw_input *input = NULL;
    scan->status = framer->unpacked.failed
                       ? mw_fail_memory(scan->error)
                       : mw_input_open_memory(&input, input_name(framer),
                                              mw_buffer_text(&framer->unpacked), scan->error);
    if (scan->status != MW_OK)
        return;
    uint64_t lines_before = framer->lines_passed;
    framer->outer.offset = mw_input_offset(scan->input);
    advance(framer, end);
    framer->outer.scan = *scan;
    framer->outer.lines_passed = framer->lines_passed;
    framer->outer.depth = framer->scope.depth;
    framer->lines_passed = lines_before;
    framer->is_unpacking = true;
    *scan = (mw_xml_scan){.input = input, .error = scan->error};
}

static void end_unpacking(mw_xml_framer *framer)
{
    mw_input_close(framer->scan.input);
    framer->outer.scan.error = framer->scan.error;
    framer->scan = framer->outer.scan;
    framer->lines_passed = framer->outer.lines_passed;
    framer->is_unpacking = false;
    close_scope(framer, framer->outer.depth);
}

/* A payload that holds no MARC is a frame, so that the totals count it. */
static span read_payload(mw_xml_framer *framer, const mw_xml_markup *tag)
{
    mw_xml_content inside = mw_xml_look_inside(&framer->scan, tag);
    if (!inside.end)
        return open_envelope(framer, tag);
    if (inside.has_diagnostic)
        return frame_of(MW_XML_FRAME_DIAGNOSTIC, inside.end);
    if (!inside.has_elements && !framer->is_unpacking) {
        begin_unpacking(framer, inside.end);
        return passed_over(0);
    }
    mw_text text = mw_text_trim(mw_xml_scan_text(&framer->scan, tag->end, inside.end));
    bool is_empty = !text.size || mw_text_starts(text, MW_TEXT("</"));
    bool is_counted = is_empty && framer->envelope.item_depth;
    return is_counted ? passed_over(inside.end) : frame_of(MW_XML_FRAME_FOREIGN, inside.end);
}

/* In an item, or with no records, it stands for what is missing. Beside records it only remarks. */
static span read_diagnostic(mw_xml_framer *framer, const mw_xml_markup *tag)
{
    mw_xml_content inside = mw_xml_look_inside(&framer->scan, tag);
    if (!inside.end)
        return open_envelope(framer, tag);
    mw_text element = mw_text_head(framer->scan.ahead, inside.end);
    const mw_xml_envelope *envelope = &framer->envelope;
    bool is_remark =
        framer->paging && envelope->page_depth && envelope->page.items && !envelope->item_depth;
    mw_buffer words = {0};
    mw_xml_words(element, &words);
    bool is_idle = mw_xml_is_idle_diagnostic(mw_buffer_text(&words));
    if (is_remark && !is_idle && !*framer->paging->complaint.message)
        (void)mw_fail(&framer->paging->complaint, MW_OK,
                      "beside its records, the server says: \"%.*s\"",
                      MW_SHOW(mw_text_characters(mw_buffer_text(&words), MW_XML_WORDS_LIMIT)));
    if (words.failed)
        framer->scan.status = mw_fail_memory(framer->scan.error);
    mw_buffer_free(&words);
    return is_idle || is_remark ? passed_over(inside.end)
                                : frame_of(MW_XML_FRAME_DIAGNOSTIC, inside.end);
}

/* Such as an error page among the pages of an answer. 0 unless the tag opens one. */
static size_t measure_other_document(mw_xml_framer *framer, const mw_xml_markup *tag)
{
    bool may_be_root = !framer->scope.depth || mw_xml_is_html(mw_xml_scan_name(&framer->scan, tag));
    return tag->element == MW_XML_OTHER && may_be_root
               ? mw_xml_measure_other_document(&framer->scan, tag)
               : 0;
}

/* Whether an element not called `record` stands where one should, and opens with a field. */
static bool is_misnamed_record(mw_xml_framer *framer, const mw_xml_markup *tag)
{
    if (tag->element != MW_XML_OTHER || tag->is_empty || framer->scope.depth == 0)
        return false;
    mw_xml_markup child = mw_xml_scan_next(&framer->scan, tag->end);
    return child.kind == MW_XML_START_TAG && mw_xml_is_record_part(child.element);
}

static span read_start_tag(mw_xml_framer *framer, const mw_xml_markup *tag)
{
    if (!framer->root[0])
        (void)snprintf(framer->root, sizeof framer->root, "%.*s",
                       MW_SHOW(mw_xml_scan_name(&framer->scan, tag)));
    if (tag->element != MW_XML_RECORD && !tag->is_whole)
        return stray(framer, mw_xml_is_record_part(tag->element) ? 0 : tag->end);
    framer->awaits_root = framer->has_doctype = false;
    if (tag->element == MW_XML_RECORD)
        return read_record(framer, tag);
    if (owes_frame(framer) && mw_xml_envelope_starts_item(&framer->envelope, &framer->scope, tag))
        return owed_frame(framer);
    size_t document_end = measure_other_document(framer, tag);
    if (document_end) {
        framer->has_other_content = true;
        return frame_of(MW_XML_FRAME_OTHER_DOCUMENT, document_end);
    }
    mw_xml_envelope_open(&framer->envelope, &framer->scan, &framer->scope, tag, framer->paging);
    framer->has_response |= framer->envelope.page_depth || framer->envelope.item_depth;
    if (tag->element == MW_XML_PAYLOAD ||
        (tag->element == MW_XML_METADATA && mw_xml_scope_parent(&framer->scope) == MW_XML_RECORD))
        return read_payload(framer, tag);
    if (tag->element == MW_XML_DIAGNOSTIC)
        return read_diagnostic(framer, tag);
    return is_misnamed_record(framer, tag) ? stray(framer, 0) : open_envelope(framer, tag);
}

static span read_end_tag(mw_xml_framer *framer, const mw_xml_markup *tag)
{
    if (!tag->is_whole)
        return stray(framer, tag->end);
    size_t depth = mw_xml_scope_find(&framer->scope, mw_xml_scan_name(&framer->scan, tag));
    if (!depth && tag->element == MW_XML_RECORD) /* all that is left of a record */
        return frame_of(MW_XML_FRAME_STRAY, tag->end);
    /* A header that is ill-formed may be what is left of two items. */
    if (owes_frame(framer) && depth != framer->scope.depth && !framer->is_unpacking)
        return frame_of(MW_XML_FRAME_STRAY, depth ? 0 : tag->end);
    if (depth <= outer_depth(framer))
        return passed_over(tag->end);
    if (owes_frame(framer) && depth <= framer->envelope.item_depth)
        return owed_frame(framer);
    close_scope(framer, depth - 1);
    return passed_over(tag->end);
}

static span read_declaration(mw_xml_framer *framer, const mw_xml_markup *declaration)
{
    mw_xml_element parent = mw_xml_scope_parent(&framer->scope);
    if (parent == MW_XML_PAYLOAD || parent == MW_XML_METADATA)
        return passed_over(declaration->end);
    /* The empty frame closes what is open, so that the declaration is passed the next time. */
    if (framer->scope.depth > outer_depth(framer))
        return frame_of(MW_XML_FRAME_CUT, 0);
    if (framer->is_unpacking)
        return passed_over(declaration->end);
    framer->awaits_root = true;
    mw_xml_scope_forget_defaults(&framer->scope);
    /* The reader has seen to the first document's, and reading a charset's name takes time. */
    mw_text text = mw_text_head(framer->scan.ahead, declaration->end);
    if (framer->root[0] && !mw_text_equal(text, mw_buffer_text(&framer->declaration))) {
        mw_buffer_clear(&framer->declaration);
        mw_buffer_add(&framer->declaration, text);
        framer->has_new_declaration = true;
    }
    return passed_over(declaration->end);
}

/* Of a document type only the attributes' defaults are read, so that no entity is ever defined. */
static span read_broken(mw_xml_framer *framer)
{
    mw_text ahead = framer->scan.ahead;
    bool declares = ahead.size > 2 && ahead.data[1] == '!' && mw_is_letter(ahead.data[2]);
    if (!declares || framer->scope.depth)
        return stray(framer, 1);
    size_t end = mw_xml_scan_doctype(&framer->scan, 0);
    /* A quotation that is left open must not swallow records. */
    if (mw_text_find(mw_text_head(framer->scan.ahead, end), MW_TEXT("field>")) < end)
        return stray(framer, 1);
    if (!framer->has_doctype)
        mw_xml_scope_forget_defaults(&framer->scope);
    if (!mw_xml_scope_take_defaults(&framer->scope, mw_text_head(framer->scan.ahead, end)))
        framer->scan.status =
            mw_fail(framer->scan.error, MW_BAD_INPUT,
                    "%s, line %" PRIu64 ": the document type has too many defaults for fields",
                    input_name(framer), framer->lines_passed + 1);
    framer->has_doctype = framer->awaits_root = true;
    return passed_over(end);
}

/* Text is the envelope's own business, except where records stand. */
static span read_text(mw_xml_framer *framer, size_t end)
{
    const mw_xml_scope *scope = &framer->scope;
    framer->has_other_content |= !framer->has_doctype;
    bool is_stray = scope->depth ? mw_xml_scope_parent(scope) == MW_XML_COLLECTION ||
                                       scope->open[scope->depth - 1].holds_records
                                 : !framer->has_doctype;
    return is_stray ? stray(framer, end) : passed_over(end);
}

static span read_next(mw_xml_framer *framer)
{
    mw_xml_markup markup = mw_xml_scan_next(&framer->scan, 0);
    if (markup.start) {
        size_t filler = mw_xml_count_filler(mw_text_head(framer->scan.ahead, markup.start));
        return filler ? passed_over(filler) : read_text(framer, markup.start);
    }
    switch (markup.kind) {
    case MW_XML_START_TAG:
        return read_start_tag(framer, &markup);
    case MW_XML_END_TAG:
        return read_end_tag(framer, &markup);
    case MW_XML_DECLARATION:
        return read_declaration(framer, &markup);
    case MW_XML_CDATA:
        return read_text(framer, markup.end);
    case MW_XML_BROKEN:
        return read_broken(framer);
    default:
        return passed_over(markup.end);
    }
}

/* Within an answer, what looks like a record may be deleted, and what looks idle may be a hole. */
static span heed_envelope(const mw_xml_framer *framer, span next)
{
    if (!framer->envelope.page_depth && !framer->envelope.item_depth)
        return next;
    bool is_deleted = framer->envelope.is_deleted &&
                      (next.kind == MW_XML_FRAME_RECORD || next.kind == MW_XML_FRAME_FOREIGN);
    if (next.is_frame && !is_deleted)
        return next;
    bool has_hole = next.end && memchr(framer->scan.ahead.data, '\0', next.end);
    return has_hole ? frame_of(MW_XML_FRAME_HOLE, next.end) : passed_over(next.end);
}

static mw_status refuse_as_not_marc(const mw_xml_framer *framer)
{
    const char *description = mw_xml_describe_root(mw_text_of(framer->root));
    return mw_fail(framer->scan.error, MW_BAD_INPUT,
                   "%s is not MARC: it is %s, with the root element <%s> and no MARC record%s",
                   input_name(framer), description ? description : "XML", framer->root,
                   framer->has_response ? "; ask the server for a MARC schema" : "");
}

static mw_status refuse_with_diagnostic(const mw_xml_framer *framer, size_t end)
{
    mw_buffer words = {0};
    mw_xml_words(mw_text_head(framer->scan.ahead, end), &words);
    mw_status status =
        mw_fail(framer->scan.error, MW_BAD_INPUT, "%s holds no records, but a server's error: %.*s",
                input_name(framer), MW_SHOW(mw_buffer_text(&words)));
    mw_buffer_free(&words);
    return status;
}

static bool mentions_subfields(mw_xml_scan *scan)
{
    (void)mw_xml_scan_reaches(scan, EVIDENCE_SIZE);
    return mw_text_find(scan->ahead, MW_TEXT("subfield")) < scan->ahead.size;
}

/* Among MARC records, anything else is one more reject. Without any, it is the input's fault. */
static mw_status check_for_marc(mw_xml_framer *framer, span next)
{
    if (framer->has_marc || framer->expects_marc)
        return MW_OK;
    bool is_diagnostic = next.kind == MW_XML_FRAME_DIAGNOSTIC;
    bool is_foreign = next.kind == MW_XML_FRAME_FOREIGN ||
                      (next.kind == MW_XML_FRAME_OTHER_DOCUMENT && !framer->has_response);
    if (!is_diagnostic && !is_foreign && !mw_xml_describe_root(mw_text_of(framer->root)))
        return MW_OK;
    framer->expects_marc = mentions_subfields(&framer->scan) ||
                           (framer->is_unpacking && mentions_subfields(&framer->outer.scan));
    if (framer->expects_marc || framer->scan.status != MW_OK)
        return framer->scan.status;
    return is_diagnostic ? refuse_with_diagnostic(framer, next.end) : refuse_as_not_marc(framer);
}

/* The rest of a record that passed the limit. */
static span read_continuation(mw_xml_framer *framer)
{
    mw_xml_record_body body = mw_xml_find_record_end(&framer->scan, &framer->scope, 0);
    return frame_of(body.ending == MW_XML_CUT ? MW_XML_FRAME_CUT : MW_XML_FRAME_STRAY, body.end);
}

/* Whatever reaches the limit is handed over in pieces, unless it is only filler. */
static span within_limit(const mw_xml_framer *framer, span next)
{
    if (next.end < MW_RECORD_LIMIT ||
        (!next.is_frame && mw_xml_count_filler(framer->scan.ahead) == next.end))
        return next;
    return (span){MW_RECORD_LIMIT / 2, true, MW_XML_FRAME_STRAY, .goes_on = true};
}

static mw_status deliver(mw_xml_framer *framer, span next, mw_frame *frame)
{
    *frame = (mw_frame){
        .bytes = mw_text_head(framer->scan.ahead, next.end),
        .offset = framer->is_unpacking ? framer->outer.offset : mw_input_offset(framer->scan.input),
        .line = framer->lines_passed + 1,
        .context = mw_xml_scope_context(&framer->scope, next.kind),
        .declaration =
            framer->has_new_declaration ? mw_buffer_text(&framer->declaration) : MW_NO_TEXT,
        .goes_on = next.goes_on,
    };
    if (next.kind == MW_XML_FRAME_DELETION || next.kind == MW_XML_FRAME_NO_METADATA)
        frame->bytes = mw_buffer_text(&framer->envelope.header);
    mw_xml_envelope_mark(&framer->envelope, frame);
    frame->oai.is_deleted = next.kind == MW_XML_FRAME_DELETION;
    framer->has_new_declaration = false;
    advance(framer, next.end);
    if (next.kind == MW_XML_FRAME_CUT) {
        close_scope(framer, outer_depth(framer));
        framer->awaits_root = false;
    }
    return frame->context && !framer->declaration.failed && !framer->envelope.failed
               ? MW_OK
               : mw_fail_memory(framer->scan.error);
}

static mw_status finish(mw_xml_framer *framer, mw_frame *frame)
{
    if (framer->scan.status != MW_OK)
        return framer->scan.status;
    if (!framer->has_marc && !framer->has_response && framer->has_other_content)
        return refuse_as_not_marc(framer);
    if (framer->scope.depth || framer->awaits_root)
        return deliver(framer, frame_of(MW_XML_FRAME_CUT, 0), frame);
    return MW_END;
}

mw_status mw_xml_frame(void *state, mw_input *input, mw_frame *frame, mw_error *error)
{
    mw_xml_framer *framer = state;
    if (!framer->is_unpacking)
        framer->scan.input = input;
    framer->paging = frame->paging;
    framer->expects_marc |= frame->trusts_source;
    framer->scan.error = framer->outer.scan.error = error;
    framer->scan.ahead = framer->outer.scan.ahead = MW_NO_TEXT;
    for (;;) {
        if (!mw_xml_scan_reaches(&framer->scan, 0)) {
            if (!framer->is_unpacking || framer->scan.status != MW_OK)
                return finish(framer, frame);
            end_unpacking(framer);
            continue;
        }
        span next =
            within_limit(framer, frame->is_continuation ? read_continuation(framer)
                                                        : heed_envelope(framer, read_next(framer)));
        mw_status status =
            framer->scan.status == MW_OK ? check_for_marc(framer, next) : framer->scan.status;
        if (status != MW_OK)
            return status;
        if (next.is_frame)
            return deliver(framer, next, frame);
        mw_input_note_filler(framer->scan.input, next.end);
        advance(framer, next.end);
    }
}

void mw_xml_framer_free(void *state)
{
    mw_xml_framer *framer = state;
    if (framer->is_unpacking)
        mw_input_close(framer->scan.input);
    mw_buffer_free(&framer->unpacked);
    mw_buffer_free(&framer->declaration);
    mw_xml_scope_free(&framer->scope);
    mw_xml_envelope_free(&framer->envelope);
}
