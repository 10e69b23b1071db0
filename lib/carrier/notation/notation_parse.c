/* Walks the lines of one record in a text notation, and reads the parts that all spell alike. */
#include <inttypes.h>

#include "carrier/notation/notation.h"

/* Reads what stands between the tag and the first mark. False if it is more than indicators. */
static bool read_indicators(mw_text text, bool are_run_together, char indicators[2])
{
    mw_text signs = mw_text_trim(text);
    indicators[0] = indicators[1] = ' ';
    if (signs.size == 1) {
        size_t column = (size_t)(signs.data - text.data);
        indicators[column > (are_run_together ? 0U : 1U)] = signs.data[0];
    } else if (signs.size == 2 || (signs.size == 3 && signs.data[1] == ' ')) {
        indicators[0] = signs.data[0];
        indicators[1] = signs.data[signs.size - 1];
    } else if (signs.size) {
        return false;
    }
    for (size_t i = 0; i < 2; i++) {
        if (mw_is_blank_sign(indicators[i]))
            indicators[i] = ' ';
        if (indicators[i] != ' ' && !mw_is_graphic(indicators[i]))
            return false;
    }
    return true;
}

/* A leader opens with the record's length, which some systems leave unfilled. */
static bool is_bare_leader(mw_text text)
{
    /* With no status, and with blanks added or stripped at its end, it needs the other numbers. */
    bool has_layout = mw_text_starts(mw_text_after(text, 10), MW_TEXT("22")) &&
                      mw_text_starts(mw_text_after(text, 20), MW_TEXT("45"));
    if (text.size < 8 || !(text.size == MW_LEADER_SIZE || mw_is_letter(text.data[5]) || has_layout))
        return false;
    if (mw_count_digits(text) >= 5)
        return true;
    for (size_t i = 0; i < 5; i++)
        if (!text.data[i] || !strchr(" #_-*", text.data[i]))
            return false;
    return mw_text_starts(mw_text_after(text, 10), MW_TEXT("22")) &&
           mw_text_trim(mw_text_after(text, MW_LEADER_SIZE)).size == 0;
}

/* Any other word is taken for a tag only if two indicators and a mark follow it exactly. */
static bool is_plain_tag(const char tag[3])
{
    for (size_t i = 0; i < 3; i++)
        if (!mw_is_digit(tag[i]) && !(tag[i] >= 'A' && tag[i] <= 'Z'))
            return false;
    return true;
}

mw_notation_line mw_line_classify_tagged(mw_text text, mw_mark_finder *first_mark)
{
    enum {
        REACH = 24 /* how far from the tag the first mark may stand */
    };
    mw_notation_line line = {.kind = MW_LINE_UNKNOWN, .content = mw_text_trim_start(text)};
    mw_text start = line.content;
    bool has_tag = mw_take_tag(&line.content, line.tag);
    bool is_apart = !line.content.size || mw_is_space(line.content.data[0]);
    if (mw_text_starts(start, MW_TEXT("LEADER ")) || mw_text_starts(start, MW_TEXT("LEADER\t")))
        return (mw_notation_line){.kind = MW_LINE_LEADER,
                                  .content = mw_text_after(start, strlen("LEADER "))};
    if (has_tag && is_apart && memcmp(line.tag, "LDR", 3) == 0)
        return (mw_notation_line){.kind = MW_LINE_LEADER,
                                  .content = mw_text_after(line.content, 1)};

    mw_text near = mw_text_head(line.content, REACH);
    size_t mark = first_mark(near);
    char indicators[2];
    line.is_marked = has_tag && mark < near.size &&
                     (is_plain_tag(line.tag) || (is_apart && mark == 4)) &&
                     read_indicators(mw_text_head(near, mark), !is_apart, indicators);
    if (!line.is_marked && is_bare_leader(text))
        return (mw_notation_line){.kind = MW_LINE_LEADER, .content = text};
    if (!line.is_marked && is_bare_leader(start))
        return (mw_notation_line){.kind = MW_LINE_LEADER, .content = start};

    size_t tag_size = start.size - line.content.size;
    if (line.is_marked || (has_tag && is_apart && is_plain_tag(line.tag) && tag_size != 2))
        line.kind = MW_LINE_FIELD;
    line.is_bare_digit = !line.is_marked && tag_size == 1;
    return line;
}

mw_place mw_line_place(const mw_line_reading *reading, char subfield)
{
    const mw_record *record = reading->target->record;
    size_t last = record->field_count - 1;
    return mw_place_of(record->fields[last].tag, subfield, last);
}

mw_status mw_line_add_field(const mw_line_reading *reading, const char tag[3], mw_text signs,
                            bool are_run_together)
{
    char indicators[2];
    (void)read_indicators(signs, are_run_together, indicators);
    return mw_record_add_field(reading->target->record, tag, indicators[0], indicators[1])
               ? MW_OK
               : MW_NO_MEMORY;
}

mw_status mw_line_add_control(const mw_line_reading *reading, const char tag[3], mw_text data)
{
    if (!mw_record_add_control(reading->target->record, tag, data))
        return MW_NO_MEMORY;
    if (mw_is_data_tag(tag))
        mw_warn(reading->target->problems, MW_PROBLEM_BAD_LINE, mw_line_place(reading, 0),
                "line %" PRIu64 " has no subfield mark after its indicators, and was kept as a "
                "control field: \"%.*s\"",
                reading->number, MW_SHOW(mw_excerpt(data)));
    return MW_OK;
}

mw_status mw_line_add_unmarked(const mw_line_reading *reading, const char tag[3], mw_text data)
{
    char indicators[2];
    if (mw_is_data_tag(tag) && !mw_text_trim(mw_text_after(data, 2)).size &&
        read_indicators(data, true, indicators))
        return mw_line_add_field(reading, tag, data, true);
    return mw_line_add_control(reading, tag, data);
}

/* Digits alone are left as they are: COMARC also links by putting a record's ID here. */
bool mw_line_embedded_head(mw_text value, char head[MW_EMBEDDED_HEAD_SIZE])
{
    if (value.size < MW_EMBEDDED_HEAD_SIZE || mw_count_digits(value) < 3 ||
        mw_is_control_tag(value.data))
        return false;
    bool is_spaced = value.size == 6 && value.data[3] == ' ' && value.data[5] != ' ';
    mw_text signs = mw_text_after(value, is_spaced ? 4 : 3);
    memcpy(head, value.data, 3);
    return signs.size == 2 && read_indicators(signs, true, head + 3) &&
           !mw_text_equal(value, (mw_text){head, MW_EMBEDDED_HEAD_SIZE});
}

mw_status mw_line_add_typed_subfield(const mw_line_reading *reading, char code, mw_text value)
{
    char head[MW_EMBEDDED_HEAD_SIZE];
    if (code == '1' && mw_line_embedded_head(value, head))
        value = mw_arena_copy(reading->target->arena, (mw_text){head, sizeof head});
    return mw_record_add_subfield(reading->target->record, code, value) ? MW_OK : MW_NO_MEMORY;
}

/* Text that was copied from a web page looks right, so a message has to say what cannot be seen. */
static const char *unseen_cause(mw_text line)
{
    mw_text start = mw_text_head(line, MW_LEADER_SIZE);
    return mw_text_find(start, MW_TEXT("\xC2\xA0")) < start.size
               ? "; it has no-break spaces where blanks belong"
               : "";
}

static mw_status read_leader(const mw_line_reading *reading, mw_text text)
{
    while (text.size > MW_LEADER_SIZE && mw_is_space(text.data[text.size - 1]))
        text.size--;
    while (text.size > MW_LEADER_SIZE && mw_is_space(text.data[0]))
        text = mw_text_after(text, 1);
    /* Editors strip the blanks that end a line; the counts at 10 and 11 show that none moved. */
    bool is_valid = text.size == MW_LEADER_SIZE ||
                    (text.size >= 17 && text.size < MW_LEADER_SIZE && text.data[10] == '2' &&
                     text.data[11] == '2' && !mw_text_ends(text, MW_TEXT("4500")) &&
                     (text.size == MW_LEADER_SIZE - 1 || !mw_text_ends(text, MW_TEXT("450"))));
    if (!is_valid || !mw_text_is_printable(text))
        return mw_reject(reading->target->problems, MW_PROBLEM_BAD_LINE, MW_WHOLE_RECORD,
                         "the leader on line %" PRIu64 " is not 24 ASCII characters: \"%.*s\"%s",
                         reading->number, MW_SHOW(mw_excerpt(text)), unseen_cause(text));

    mw_record *record = reading->target->record;
    bool shows_blanks = memchr(text.data, ' ', text.size) || memchr(text.data, '\\', text.size);
    memset(record->leader, ' ', MW_LEADER_SIZE);
    for (size_t i = 0; i < text.size; i++)
        if (text.data[i] != '\\' && (shows_blanks || !mw_is_blank_sign(text.data[i])))
            record->leader[i] = text.data[i];
    record->has_leader = true;
    if (text.size == MW_LEADER_SIZE - 1 && mw_text_ends(text, MW_TEXT("450")))
        record->odd_leader =
            mw_arena_copy(reading->target->arena, (mw_text){record->leader, text.size});
    return MW_OK;
}

typedef struct line_walk {
    const mw_notation *notation;
    mw_line_reading reading;
    mw_text rest;
    char line_end;
    mw_text text; /* the line ahead */
    mw_notation_line line;
    uint64_t number;
    uint64_t first_gap; /* the number of the first blank line, or 0 */
    bool has_zeros;     /* the line ahead, with its padding */
    bool any_zeros;
    bool is_done;
} line_walk;

static void advance(line_walk *walk)
{
    mw_text before = walk->rest;
    walk->is_done = !before.size;
    walk->text = mw_line_take(&walk->rest, walk->line_end);
    walk->has_zeros =
        walk->any_zeros && before.size && memchr(before.data, '\0', before.size - walk->rest.size);
    walk->line = mw_line_classify(walk->notation, walk->text);
    walk->number++;
}

static bool is_continued(const line_walk *walk, mw_line_kind by)
{
    return walk->line.kind == by && !walk->has_zeros;
}

/* Takes the lines of one kind that lie ahead, and gives `content` with each after one blank. */
static mw_text join_continuations(line_walk *walk, mw_text content, mw_line_kind by)
{
    size_t size = content.size;
    for (line_walk ahead = *walk; is_continued(&ahead, by); advance(&ahead))
        size += 1 + ahead.text.size;
    char *joined = mw_arena_alloc(walk->reading.target->arena, size);
    if (!joined)
        return content;
    memcpy(joined, content.data, content.size);
    for (size = content.size; is_continued(walk, by); advance(walk)) {
        mw_text more = mw_text_trim(walk->text);
        if (!size || joined[size - 1] != ' ')
            joined[size++] = ' ';
        memcpy(joined + size, more.data, more.size);
        size += more.size;
    }
    return (mw_text){joined, size};
}

/* Reads the line ahead, and those that continue it. */
static mw_status read_line(line_walk *walk)
{
    const mw_parse_target *target = walk->reading.target;
    mw_notation_line line = walk->line;
    mw_text text = walk->text;
    uint64_t number = walk->number;
    bool has_zeros = walk->has_zeros;
    walk->reading.number = number;
    advance(walk);
    size_t count = target->record->field_count;
    if (line.is_bare_digit && count && !mw_is_control_tag(target->record->fields[count - 1].tag))
        line.kind = MW_LINE_UNKNOWN;
    /* Zeros are what a lost block of a disk leaves, and may hide any number of lines. */
    if (has_zeros)
        return mw_reject(target->problems, MW_PROBLEM_STRAY_BYTES, MW_WHOLE_RECORD,
                         "line %" PRIu64 " has NUL bytes in it, where text may have been lost: "
                         "\"%.*s\"",
                         number, MW_SHOW(mw_excerpt(text)));
    switch (line.kind) {
    case MW_LINE_LEADER:
        return read_leader(&walk->reading, line.content);
    case MW_LINE_HEADING:
        if (walk->line.kind == MW_LINE_REST_OF_HEADING ||
            (walk->line.kind == MW_LINE_CONTINUATION && mw_is_rest_of_heading(walk->text)))
            line.content = join_continuations(walk, line.content, walk->line.kind);
        return walk->notation->read(&walk->reading, &line);
    case MW_LINE_FIELD:
        if (walk->line.kind == MW_LINE_CONTINUATION)
            line.content = join_continuations(walk, line.content, MW_LINE_CONTINUATION);
        return walk->notation->read(&walk->reading, &line);
    case MW_LINE_BLANK:
        walk->first_gap = walk->first_gap ? walk->first_gap : number;
        return MW_OK;
    case MW_LINE_REMARK:
        mw_warn(target->problems, MW_PROBLEM_BAD_LINE, MW_WHOLE_RECORD,
                "line %" PRIu64 " was left out as a remark: %.*s", number,
                MW_SHOW(mw_excerpt(text)));
        return MW_OK;
    default:
        return mw_reject(target->problems, MW_PROBLEM_BAD_LINE, MW_WHOLE_RECORD,
                         "line %" PRIu64 " is not a field such as \"%s\": \"%.*s\"%s", number,
                         walk->notation->example, MW_SHOW(mw_excerpt(text)), unseen_cause(text));
    }
}

mw_status mw_notation_parse(const mw_notation *notation, void *state, const mw_frame *frame,
                            const mw_parse_target *target)
{
    enum {
        FAULT_LIMIT = 10 /* after so many bad lines, more would tell nothing new */
    };
    line_walk walk = {.notation = notation,
                      .reading = {.target = target, .state = state},
                      .rest = frame->bytes,
                      .line_end = mw_line_end_of(frame->bytes),
                      .number = frame->line - 1,
                      .any_zeros = mw_find_byte(frame->bytes, 0, '\0') < frame->bytes.size};
    /* The lines after a bad one are read too: they may name the record, or need mending as well. */
    int faults = 0;
    for (advance(&walk); !walk.is_done && faults < FAULT_LIMIT;) {
        mw_status status = read_line(&walk);
        if (status == MW_NO_MEMORY || target->arena->failed)
            return MW_NO_MEMORY;
        faults += status == MW_REJECTED;
    }
    const mw_record *record = target->record;
    if (walk.first_gap &&
        mw_leader_field_count((mw_text){record->leader, MW_LEADER_SIZE}) != record->field_count)
        mw_warn(target->problems, MW_PROBLEM_BAD_LINE, MW_WHOLE_RECORD,
                "line %" PRIu64
                " is blank, but the fields after it were taken to be part of the same record",
                walk.first_gap);
    const mw_open_end *end = frame->context;
    if (end && !walk.any_zeros && mw_line_check_open_end(&walk.reading, *end) != MW_OK)
        return MW_REJECTED;
    return faults ? MW_REJECTED : MW_OK;
}
