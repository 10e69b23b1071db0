/* Finds the records of MARC-in-JSON: one a line, pretty-printed, run together or in arrays. */
#include "carrier/common/ascii.h"
#include "carrier/json/json.h"

enum {
    WRAPPER_LIMIT = 1024 * 1024 /* bytes before or after the array of records */
};

typedef struct json_framer {
    uint64_t lines_passed;
    uint64_t open_arrays;
    size_t wrappers; /* the objects and arrays that are open around those */
} json_framer;

/*
 * Whether the "{" that starts `text` opens a record. Inside a string the quotes would be escaped,
 * so this holds even where damage has left it unclear what is a string and what is not.
 */
static bool opens_record(mw_text text)
{
    text = mw_text_trim_start(mw_text_after(text, 1));
    if (text.size < 8 || text.data[7] != '"')
        return mw_text_starts(text, MW_TEXT("\"recordID\""));
    return mw_text_starts(text, MW_TEXT("\"leader\"")) ||
           mw_text_starts(text, MW_TEXT("\"fields\""));
}

static bool contains(mw_text text, const char *string)
{
    return mw_text_find(text, mw_text_of(string)) < text.size;
}

static int bid(mw_text head)
{
    mw_text start = mw_text_trim(head);
    if (mw_text_starts(start, MW_TEXT("["))) {
        start = mw_text_trim_start(mw_text_after(start, 1));
        if (mw_text_is(start, "]"))
            return 90;
    }
    bool is_object = mw_text_starts(start, MW_TEXT("{"));
    if (is_object && (opens_record(start) || contains(head, "\"recordID\"")))
        return 95;
    if (is_object && contains(head, "\"records\"") && !contains(mw_text_after(start, 1), "{"))
        return 20; /* a wrapper that holds none */
    if (!contains(head, "\"fields\"") ||
        !(contains(head, "\"subfields\"") || contains(head, "\"leader\"")))
        return 0;
    return is_object ? 90 : 15;
}

/* Whether the "{" at `at` starts the second line of `text`, and the first does not lead to it. */
static bool opens_second_line(mw_text text, size_t at, size_t first_line_size)
{
    if (at != first_line_size + 1)
        return false;
    mw_text first = mw_text_trim(mw_text_head(text, at));
    return !mw_text_ends(first, MW_TEXT("[")) && !mw_text_ends(first, MW_TEXT("},"));
}

/* The size of the damaged record that starts `text`: all up to the next one. */
static size_t measure_damaged(mw_text text)
{
    size_t first_line_size = text.size;
    for (size_t at = 1; at < text.size; at++) {
        if (text.data[at] == '\n' && first_line_size == text.size)
            first_line_size = at;
        if (text.data[at] == '{' &&
            (opens_record(mw_text_after(text, at)) || opens_second_line(text, at, first_line_size)))
            return at;
    }
    return text.size;
}

typedef enum shape {
    SHAPE_WHOLE,
    SHAPE_DAMAGED,
    SHAPE_UNFINISHED
} shape;

/* Moves `*at` from a string's opening quote to its closing one. */
static shape measure_string(mw_text text, size_t *at)
{
    static const bool stops[256] = {['"'] = true, ['\\'] = true, ['\n'] = true, ['{'] = true};
    for (size_t i = *at + 1; i < text.size; i++) {
        char c = text.data[i];
        if (!stops[(unsigned char)c])
            continue;
        if (c == '"') {
            *at = i;
            return SHAPE_WHOLE;
        }
        if (c == '\n' || (c == '{' && opens_record(mw_text_after(text, i))))
            return SHAPE_DAMAGED;
        i += c == '\\' && i + 1 < text.size && text.data[i + 1] != '{' && text.data[i + 1] != '\n';
    }
    return SHAPE_UNFINISHED;
}

/* Matches the brackets of the object that starts `text`. */
static shape measure_object(mw_text text, size_t *size)
{
    char closers[MW_JSON_DEPTH_LIMIT];
    size_t depth = 0;
    if (text.data[0] != '{')
        return SHAPE_DAMAGED;
    for (size_t at = 0; at < text.size; at++) {
        char c = text.data[at];
        if (c == '"') {
            shape string = measure_string(text, &at);
            if (string != SHAPE_WHOLE)
                return string;
        } else if (c == '{' || c == '[') {
            if (depth == sizeof closers ||
                (c == '{' && at && opens_record(mw_text_after(text, at))))
                return SHAPE_DAMAGED;
            closers[depth++] = c == '{' ? '}' : ']';
        } else if (c == '}' || c == ']') {
            if (!depth || closers[--depth] != c)
                return SHAPE_DAMAGED;
            *size = at + 1;
            if (!depth)
                return SHAPE_WHOLE;
        }
    }
    return SHAPE_UNFINISHED;
}

/* The size of the record that starts `text`, or 0 if it takes more text to tell. */
static size_t measure_record(mw_text text, bool is_all, bool is_continuation)
{
    size_t size = 0;
    shape found = is_continuation ? SHAPE_DAMAGED : measure_object(text, &size);
    if (found == SHAPE_WHOLE)
        return size;
    if (found == SHAPE_UNFINISHED && !is_all && text.size < MW_RECORD_LIMIT)
        return 0;
    size = measure_damaged(text);
    return size < text.size || is_all ? size : 0;
}

/* How much of the start of `text` stands between records. None of it can be data. */
static size_t pass_separators(json_framer *framer, mw_text text)
{
    size_t at = 0;
    for (; at < text.size; at++) {
        char c = text.data[at];
        if (c == '\n')
            framer->lines_passed++;
        else if (c == '[')
            framer->open_arrays++;
        else if (c == ']')
            framer->open_arrays -= framer->open_arrays > 0;
        /* Commas, padding, RFC 7464's separator, and the byte-order mark of a joined file. */
        else if (c == '{' || !(mw_is_space(c) || c == '\0' || strchr(",\x1A\x1E\xEF\xBB\xBF", c)))
            break;
    }
    return at;
}

static uint64_t count_lines(mw_text text)
{
    uint64_t count = 0;
    for (const char *end; (end = memchr(text.data, '\n', text.size)); count++)
        text = mw_text_after(text, (size_t)(end - text.data) + 1);
    return count;
}

static bool is_marc_key(mw_text string)
{
    return mw_text_is(string, "\"leader\"") || mw_text_is(string, "\"fields\"") ||
           mw_text_is(string, "\"subfields\"");
}

/*
 * Passes over what wraps the records, as in {"total": 2, "records": [...]}: up to the array of
 * records, or to the wrapper's end. Gives 0 if the text is anything else, such as a damaged record.
 */
static size_t pass_wrapper(json_framer *framer, mw_text text)
{
    size_t depth = framer->wrappers;
    mw_text key = MW_NO_TEXT;
    for (size_t at = 0; at < text.size; at++) {
        char c = text.data[at];
        mw_text rest = mw_text_trim_start(c == '[' ? mw_text_after(text, at + 1) : MW_NO_TEXT);
        bool holds_records = mw_text_starts(rest, MW_TEXT("{")) && opens_record(rest);
        if (c == '[' && (holds_records || mw_text_is(key, "\"records\""))) {
            framer->wrappers = depth;
            return at;
        }
        if (c == '"') {
            size_t start = at;
            if (measure_string(text, &at) != SHAPE_WHOLE ||
                is_marc_key(key = (mw_text){text.data + start, at + 1 - start}) ||
                memchr(key.data, '\0', key.size))
                return 0;
        } else if (c == '{' || c == '[') {
            depth++;
        } else if ((c == '}' || c == ']') && !--depth) {
            bool has_wrapped = framer->wrappers != 0;
            framer->wrappers = 0;
            return has_wrapped ? at + 1 : 0;
        } else if (!mw_is_space(c) && !mw_is_graphic(c)) {
            return 0;
        }
    }
    return 0;
}

/* Leaves `*text` at the next record, or empty at the end of the input. */
static mw_status find_record(json_framer *framer, mw_input *input, mw_text *text, mw_error *error)
{
    for (;;) {
        mw_status status = mw_input_peek(input, 1, text, error);
        if (status != MW_OK || !text->size)
            return status;
        size_t size = pass_separators(framer, *text);
        mw_input_skip_filler(input, size);
        *text = mw_text_after(*text, size);
        if (!text->size)
            continue;
        if (framer->open_arrays || (text->data[0] == '{' ? opens_record(*text) : !framer->wrappers))
            return MW_OK;
        if ((status = mw_input_peek(input, WRAPPER_LIMIT, text, error)) != MW_OK ||
            !(size = pass_wrapper(framer, mw_text_head(*text, WRAPPER_LIMIT))))
            return status;
        framer->lines_passed += count_lines(mw_text_head(*text, size));
        mw_input_consume(input, size);
    }
}

static mw_status frame_record(void *state, mw_input *input, mw_frame *frame, mw_error *error)
{
    json_framer *framer = state;
    mw_text text;
    bool is_continuation = frame->is_continuation;
    mw_status status = is_continuation ? mw_input_peek(input, 1, &text, error)
                                       : find_record(framer, input, &text, error);
    if (status != MW_OK)
        return status;
    *frame = (mw_frame){
        .bytes = MW_NO_TEXT, .offset = mw_input_offset(input), .line = framer->lines_passed + 1};
    if (!text.size) {
        status = framer->open_arrays || framer->wrappers ? MW_OK : MW_END;
        framer->open_arrays = framer->wrappers = 0;
        return status;
    }

    size_t size;
    text = mw_text_head(text, MW_RECORD_LIMIT);
    for (bool is_all = false;
         !(size = measure_record(text, is_all, is_continuation)) && text.size < MW_RECORD_LIMIT;) {
        size_t wanted = 2 * text.size < MW_RECORD_LIMIT ? 2 * text.size : MW_RECORD_LIMIT;
        if ((status = mw_input_peek(input, wanted, &text, error)) != MW_OK)
            return status;
        is_all = text.size < wanted;
        text = mw_text_head(text, MW_RECORD_LIMIT);
        /* A damaged last record takes the array's end with it, and is rejected in any case. */
        if (is_all && (is_continuation || measure_object(text, &size) != SHAPE_WHOLE) &&
            measure_damaged(text) == text.size)
            framer->open_arrays = framer->wrappers = 0;
    }
    frame->goes_on = !size;
    frame->bytes = mw_text_head(text, size ? size : MW_RECORD_LIMIT / 2);
    while (size && frame->bytes.size > 1 && mw_is_space(frame->bytes.data[frame->bytes.size - 1]))
        frame->bytes.size--;
    framer->lines_passed += count_lines(frame->bytes);
    mw_input_consume(input, frame->bytes.size);
    return MW_OK;
}

static void rejects_add(const mw_frame *frame, bool is_first, mw_buffer *out)
{
    (void)is_first;
    mw_buffer_add(out, frame->bytes);
    if (!frame->goes_on)
        mw_buffer_add_byte(out, '\n');
}

const mw_carrier_reader mw_json_reader = {
    .name = "json",
    .other_name = "json-array",
    .yields_utf8 = true,
    .bid = bid,
    .framer_size = sizeof(json_framer),
    .frame = frame_record,
    .parse = mw_json_parse,
    .rejects_add = rejects_add,
};
