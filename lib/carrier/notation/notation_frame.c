/* Finds the lines of a text notation, and which of them make one record. */
#include "carrier/common/leader.h"
#include "carrier/notation/notation.h"

enum {
    HEAD_SIZE = 64 * 1024, /* what a bid, and the choice of the line end, look at */
    GAP_LIMIT = 4096,      /* more blank bytes than this always end a record */
    FURTHEST = MW_RECORD_LIMIT + 2 * GAP_LIMIT,
    CTRL_Z = 0x1A
};

enum {
    HEADING_RANK = 1,
    LEADER_RANK,
    FIELD_RANK
};

char mw_line_end_of(mw_text text)
{
    bool has_only_cr =
        text.size && !memchr(text.data, '\n', text.size) && memchr(text.data, '\r', text.size);
    return has_only_cr ? '\r' : '\n';
}

static bool is_padding(char c)
{
    return c == '\r' || c == '\0' || c == CTRL_Z;
}

/* Files that were joined keep their padding and their byte-order marks in mid-stream. */
static mw_text without_padding(mw_text line)
{
    while (line.size && is_padding(line.data[line.size - 1]))
        line.size--;
    while (line.size && is_padding(line.data[0]))
        line = mw_text_after(line, 1);
    return mw_text_starts(line, MW_TEXT("\xEF\xBB\xBF")) ? mw_text_after(line, 3) : line;
}

mw_text mw_line_take(mw_text *rest, char line_end)
{
    const char *end = rest->size ? memchr(rest->data, line_end, rest->size) : NULL;
    mw_text line = end ? mw_text_head(*rest, (size_t)(end - rest->data)) : *rest;
    *rest = mw_text_after(*rest, line.size + 1);
    return without_padding(line);
}

mw_notation_line mw_line_classify(const mw_notation *notation, mw_text text)
{
    for (size_t i = 0; i < text.size; i++)
        if (!mw_is_space(text.data[i]) && !is_padding(text.data[i]))
            return notation->classify(text);
    return (mw_notation_line){.kind = MW_LINE_BLANK};
}

/* Every line of the head has a vote, so a damaged first record does not decide. */
int mw_notation_bid(const mw_notation *notation, mw_text head)
{
    head = mw_text_head(head, HEAD_SIZE);
    char line_end = mw_line_end_of(head);
    int lines = 0;
    int votes = 0;
    while (head.size) {
        mw_notation_line line = mw_line_classify(notation, mw_line_take(&head, line_end));
        if (line.kind == MW_LINE_BLANK || line.kind == MW_LINE_CONTINUATION ||
            line.kind == MW_LINE_REMARK)
            continue;
        lines++;
        if (line.is_marked || line.kind == MW_LINE_HEADING)
            votes += 2;
        else if (line.kind == MW_LINE_LEADER ||
                 (line.kind == MW_LINE_FIELD && mw_is_control_tag(line.tag)))
            votes++;
    }
    return votes && 4 * votes >= lines ? 20 + 35 * votes / lines : 0;
}

size_t mw_leader_field_count(mw_text leader)
{
    uint64_t base;
    if (!mw_text_number(mw_text_head(mw_text_after(leader, MW_BASE_POSITION), 5), &base) ||
        base <= MW_LEADER_SIZE || base % MW_ENTRY_SIZE != 1)
        return 0;
    return (size_t)(base - MW_LEADER_SIZE) / MW_ENTRY_SIZE;
}

/* A second identifier, after other fields or a hole, is a sign of the next record. */
static bool starts_over(const mw_outline *record, const mw_notation_line *line)
{
    return line->kind == MW_LINE_FIELD && record->has_identifier &&
           mw_is_identifier_tag(line->tag) &&
           (!mw_is_identifier_tag(record->last_tag) || record->meets_zeros);
}

/*
 * A blank line ends a record, unless a field follows that looks like the record's next. It might
 * also be what is left of a record that lost its start, so a leader that tells is believed.
 */
static bool bridges_gap(const mw_outline *record, const mw_notation_line *line)
{
    if (line->kind != MW_LINE_FIELD || starts_over(record, line))
        return false;
    if (record->is_opened && (record->is_double_spaced || !record->field_count))
        return true;
    if (record->fields_told)
        return record->field_count < record->fields_told;
    return (record->is_opened || record->has_identifier) && !mw_is_identifier_tag(line->tag) &&
           mw_tag_number(line->tag) != MW_OTHER_TAG && memcmp(line->tag, record->last_tag, 3) > 0;
}

static bool belongs(const mw_outline *record, const mw_notation_line *line, bool follows_gap)
{
    if (line->kind == MW_LINE_LEADER)
        return record->is_opened && !record->has_leader && !record->field_count;
    if (line->kind == MW_LINE_HEADING)
        return false;
    if (follows_gap)
        return bridges_gap(record, line);
    return !starts_over(record, line) || (record->is_opened && !record->stray_size);
}

static void take_in(mw_outline *record, const mw_notation_line *line, size_t size, bool follows_gap)
{
    record->stray_size = line->kind == MW_LINE_UNKNOWN ? size : 0;
    if (line->kind == MW_LINE_LEADER || line->kind == MW_LINE_HEADING)
        record->is_opened = true;
    if (line->kind == MW_LINE_LEADER) {
        record->has_leader = true;
        record->fields_told = mw_leader_field_count(line->content);
    }
    if (line->kind == MW_LINE_FIELD) {
        record->is_double_spaced =
            follows_gap && (record->is_double_spaced || !record->field_count);
        record->has_identifier |= mw_is_identifier_tag(line->tag);
        memcpy(record->last_tag, line->tag, 3);
        record->field_count++;
    }
}

/* The bytes of an input that are in view. */
typedef struct window {
    mw_line_framer *framer;
    mw_input *input;
    mw_error *error;
    mw_text bytes;
    bool is_all;
    bool follows_zeros; /* the record in hand does */
} window;

static mw_status widen(window *view, size_t size)
{
    mw_status status = mw_input_peek(view->input, size, &view->bytes, view->error);
    view->is_all = view->bytes.size < size;
    return status;
}

static void pass_over(window *view, size_t size)
{
    view->follows_zeros |= mw_find_byte(mw_text_head(view->bytes, size), 0, '\0') < size;
    mw_input_skip_filler(view->input, size);
    view->bytes = mw_text_after(view->bytes, size);
}

/*
 * The line that starts at `at`, with its line end, or as much as reaches a little past the limit.
 * It is empty at the end of the input.
 */
static mw_status line_at(window *view, size_t at, mw_text *line)
{
    for (;;) {
        mw_text rest = mw_text_after(mw_text_head(view->bytes, FURTHEST), at);
        const char *end = memchr(rest.data, view->framer->line_end, rest.size);
        *line = end ? mw_text_head(rest, (size_t)(end - rest.data) + 1) : rest;
        if (end || view->is_all || view->bytes.size >= FURTHEST)
            return MW_OK;
        mw_status status = widen(view, view->bytes.size + view->bytes.size / 2 + 1);
        if (status != MW_OK)
            return status;
    }
}

static mw_text without_end(mw_text line, char line_end)
{
    if (line.size && line.data[line.size - 1] == line_end)
        line.size--;
    return without_padding(line);
}

/* Consumes line ends and padding, however much there is. */
static mw_status skip_padding(window *view)
{
    for (;;) {
        size_t size = 0;
        for (; size < view->bytes.size; size++) {
            char c = view->bytes.data[size];
            if (c == view->framer->line_end)
                view->framer->lines_passed++;
            else if (!is_padding(c))
                break;
        }
        pass_over(view, size);
        if (view->bytes.size || view->is_all)
            return MW_OK;
        mw_status status = widen(view, 1);
        if (status != MW_OK)
            return status;
    }
}

/* Consumes all that stands before the next record. MW_END if there is none. */
static mw_status find_record(const mw_notation *notation, window *view)
{
    for (;;) {
        mw_text text = MW_NO_TEXT;
        mw_status status = skip_padding(view);
        if (status == MW_OK)
            status = line_at(view, 0, &text);
        if (status != MW_OK)
            return status;
        if (!text.size)
            return MW_END;
        mw_line_kind kind =
            mw_line_classify(notation, without_end(text, view->framer->line_end)).kind;
        if (kind != MW_LINE_BLANK && kind != MW_LINE_REMARK)
            return MW_OK;
        pass_over(view, text.size);
        view->framer->lines_passed++;
    }
}

/* A tag that is not spelled in full may be the end of another, and ranks last. */
static unsigned rank_of(const mw_notation_line *line, mw_text text)
{
    if (line->kind == MW_LINE_HEADING || line->kind == MW_LINE_LEADER)
        return line->kind == MW_LINE_HEADING ? HEADING_RANK : LEADER_RANK;
    bool has_tag = line->kind == MW_LINE_FIELD && mw_text_find(text, (mw_text){line->tag, 3}) <= 1;
    return FIELD_RANK + (has_tag ? mw_tag_number(line->tag) : MW_OTHER_TAG);
}

/* Whether the NULs at `at`, if there are any, may stand in the place of lines. */
static bool is_hole(const window *view, size_t at, mw_text line)
{
    return !mw_is_padding_run(mw_input_offset(view->input) + at, mw_count_zeros(line));
}

static mw_status measure_record(const mw_notation *notation, window *view, mw_outline *record)
{
    uint64_t lines = 0;
    size_t last_start = 0, last_size = 0; /* of the record's last line, without its padding */
    for (size_t at = 0; at - record->size <= GAP_LIMIT;) {
        mw_text text;
        mw_status status = line_at(view, at, &text);
        if (status != MW_OK || !text.size)
            return status;
        mw_text bare = without_end(text, view->framer->line_end);
        mw_notation_line line = mw_line_classify(notation, bare);
        if (record->goes_on)
            line.kind = MW_LINE_CONTINUATION;
        bool follows_gap = at > record->size;
        if (!text.data[0] && record->size && !record->goes_on &&
            (follows_gap || line.kind == MW_LINE_BLANK || !belongs(record, &line, false))) {
            record->meets_zeros = !follows_gap && is_hole(view, at, text);
            break;
        }
        at += text.size;
        lines++;
        if (line.kind == MW_LINE_BLANK)
            continue;
        size_t cut =
            mw_line_find_cut(record, (mw_text){view->bytes.data + last_start, last_size}, &line);
        if (cut) {
            record->size = last_start + cut;
            record->lines--;
            record->is_abutted = true;
            break;
        }
        if (record->size && !belongs(record, &line, follows_gap)) {
            record->is_abutted = !follows_gap;
            /* What stands just before the next record's identifier is its damaged leader. */
            if (!follows_gap && record->stray_size && !record->meets_zeros &&
                starts_over(record, &line)) {
                record->size -= record->stray_size;
                record->lines--;
            }
            break;
        }
        if (!record->size) {
            mw_line_note_opening(record, &line, bare);
            record->rank = rank_of(&line, bare);
        }
        record->meets_zeros = mw_find_byte(text, 0, '\0') < text.size;
        take_in(record, &line, text.size, follows_gap);
        last_start = bare.size ? (size_t)(bare.data - view->bytes.data) : 0;
        last_size = bare.size;
        record->size = at;
        record->lines = lines;
        /* The cut is within a line, so that the continuation is not empty and starts no record. */
        if ((record->goes_on = at > MW_RECORD_LIMIT)) {
            record->size--;
            record->lines--;
            break;
        }
    }
    return MW_OK;
}

/* What follows NULs must start as earlier records did; the first, by its 001 at the latest. */
static bool has_lost_its_start(const window *view, const mw_outline *record)
{
    unsigned usual = view->framer->usual_rank ? view->framer->usual_rank : FIELD_RANK + 1;
    return view->follows_zeros && record->rank > usual;
}

/* NULL if nothing about the record's ends is in doubt. */
static const mw_open_end *open_end_of(const window *view, const mw_outline *record)
{
    static const mw_open_end ends[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    static const mw_open_end ends_at_hole = MW_ENDS_AT_HOLE, starts_at_hole = MW_STARTS_AT_HOLE;
    const mw_outline *before = &view->framer->last;
    if (has_lost_its_start(view, record))
        return &starts_at_hole;
    if (record->meets_zeros)
        return &ends_at_hole;
    bool is_last = view->is_all && view->bytes.size == record->size;
    if (!record->size || (!is_last && !record->is_abutted))
        return NULL;
    char last = view->bytes.data[record->size - 1];
    bool is_in_line = last != view->framer->line_end && last != CTRL_Z;
    bool leaders_tell = before->fields_told && before->fields_told == before->field_count;
    bool lacks_fields = record->field_count < record->fields_told && (is_last || leaders_tell);
    if (!is_in_line && !lacks_fields)
        return NULL;
    return &ends[(is_in_line ? MW_ENDS_IN_LINE : 0) | (leaders_tell ? MW_LEADERS_TELL : 0) |
                 (before->size ? MW_RECORD_PRECEDES : 0) | (is_last ? 0 : MW_RECORD_FOLLOWS)];
}

mw_status mw_notation_frame(const mw_notation *notation, mw_line_framer *framer, mw_input *input,
                            mw_frame *frame, mw_error *error)
{
    window view = {.framer = framer,
                   .input = input,
                   .error = error,
                   .follows_zeros = framer->last.meets_zeros ||
                                    (!framer->line_end && mw_input_zeros(input)->run_size)};
    mw_status status = widen(&view, framer->line_end ? 1 : HEAD_SIZE);
    if (status != MW_OK)
        return status;
    if (!framer->line_end)
        framer->line_end = mw_line_end_of(mw_text_head(view.bytes, HEAD_SIZE));

    mw_outline record = {0};
    if (frame->is_continuation) {
        record = framer->last;
        record.size = 0;
    } else {
        status = find_record(notation, &view);
    }
    if (status == MW_OK)
        status = measure_record(notation, &view, &record);
    if (status != MW_OK)
        return status;

    *frame = (mw_frame){.bytes = mw_text_head(view.bytes, record.size),
                        .offset = mw_input_offset(input),
                        .line = framer->lines_passed + 1,
                        .context = open_end_of(&view, &record),
                        .goes_on = record.goes_on};
    if (!has_lost_its_start(&view, &record) && !record.meets_zeros)
        framer->usual_rank = record.rank;
    framer->last = record;
    framer->lines_passed += record.lines;
    mw_input_consume(input, record.size);
    return MW_OK;
}

void mw_notation_rejects_add(const mw_frame *frame, bool is_first, mw_buffer *out)
{
    (void)is_first;
    char last = mw_line_end_of(frame->bytes);
    mw_text line_end =
        mw_text_ends(frame->bytes, MW_TEXT("\r\n")) ? MW_TEXT("\r\n") : (mw_text){&last, 1};
    mw_buffer_add(out, frame->bytes);
    /* A record that was cut short stays so, and is rejected again, until it is mended. */
    const mw_open_end *end = frame->context;
    if ((!end || *end >= MW_ENDS_AT_HOLE) && !frame->goes_on)
        mw_buffer_add(out, line_end);
}
