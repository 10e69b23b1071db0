/* Finds the last place in some bytes at which a record ends. */
#include "command/service/record_ends.h"

#include "carrier/iso2709/iso2709.h"

mw_end_kind mw_end_kind_of(mw_text head)
{
    mw_text mark = MW_TEXT("\xEF\xBB\xBF");
    if (mw_text_starts(head, MW_TEXT("\x1F\x8B")) || mw_text_starts(head, MW_TEXT("\xFF\xFE")) ||
        mw_text_starts(head, MW_TEXT("\xFE\xFF")))
        return MW_ENDS_UNSEEN;
    head = mw_text_trim_start(mw_text_after(head, mw_text_starts(head, mark) ? mark.size : 0));
    if (head.size < mark.size)
        return MW_ENDS_UNKNOWN;
    if (head.data[0] == '<')
        return MW_ENDS_BY_TAG;
    /* The bracket notation starts with a tag, as in [001]. */
    return head.data[0] == '{' || (head.data[0] == '[' && !mw_is_digit(head.data[1]))
               ? MW_ENDS_BY_BRACE
               : MW_ENDS_BY_TERMINATOR;
}

/* Whether the bytes are as many as their leader says, and end as a field does but for one byte. */
static bool lacks_only_terminator(mw_text bytes)
{
    return bytes.size > MW_LEADER_SIZE && mw_iso2709_number(bytes.data, 5) == bytes.size &&
           bytes.data[bytes.size - 2] == MW_FIELD_END;
}

static size_t size_by_terminator(mw_text bytes)
{
    size_t size = 0;
    bool is_binary = false, has_text = false, is_blank_line = false;
    for (size_t at = 0; at < bytes.size; at++) {
        char c = bytes.data[at];
        is_binary |= c == MW_FIELD_END;
        if (c == MW_RECORD_END || (c == '\n' && is_blank_line && has_text && !is_binary)) {
            size = at + 1;
            is_binary = has_text = false;
        } else {
            has_text |= !mw_is_space(c);
        }
        is_blank_line = c == '\n' || (is_blank_line && mw_is_space(c));
    }
    return lacks_only_terminator(mw_text_after(bytes, size)) ? bytes.size : size;
}

static size_t size_by_tag(mw_text bytes)
{
    size_t size = 0, start = 0;
    for (size_t at = 0; at < bytes.size; at++) {
        if (bytes.data[at] == '<')
            start = at;
        if (bytes.data[at] != '>')
            continue;
        mw_text tag = mw_text_trim((mw_text){bytes.data + start, at - start});
        if (mw_text_is(tag, "</record") ||
            (mw_text_starts(tag, MW_TEXT("</")) && mw_text_ends(tag, MW_TEXT(":record"))))
            size = at + 1;
    }
    return size;
}

static bool opens_json_record(mw_text line)
{
    return mw_text_starts(line, MW_TEXT("{\"leader\"")) ||
           mw_text_starts(line, MW_TEXT("{\"fields\""));
}

/* A damaged record ends with its line, unless that line leads on to another. */
static bool is_broken_off(mw_text line)
{
    line = mw_text_trim(line);
    return opens_json_record(line) && !strchr(",:[{", line.data[line.size - 1]);
}

static size_t size_by_brace(mw_text bytes)
{
    size_t size = 0, depth = 0, line = 0;
    bool is_in_string = false, has_text = false;
    for (size_t at = 0; at < bytes.size; at++) {
        char c = bytes.data[at];
        bool ends = false;
        if (c == '\n') {
            ends = has_text && (is_in_string || !depth ||
                                is_broken_off((mw_text){bytes.data + line, at - line}));
            line = at + 1;
        } else if (is_in_string) {
            is_in_string = c != '"';
            at += c == '\\' && at + 1 < bytes.size && bytes.data[at + 1] != '\n';
        } else if (c == '{') {
            depth = opens_json_record(mw_text_after(bytes, at)) ? 1 : depth + 1;
        } else if (c == '}') {
            /* Damage may close a record early, so what has come of its line belongs to it. */
            ends = depth && !--depth && at + 1 == bytes.size;
        } else {
            is_in_string = c == '"';
        }
        has_text |= !mw_is_space(c) && c != '[' && c != ']' && c != ',';
        if (ends) {
            size = at + 1;
            depth = 0;
            is_in_string = has_text = false;
        }
    }
    return size;
}

size_t mw_whole_records_size(mw_end_kind kind, mw_text bytes)
{
    switch (kind) {
    case MW_ENDS_BY_TERMINATOR:
        return size_by_terminator(bytes);
    case MW_ENDS_BY_TAG:
        return size_by_tag(bytes);
    case MW_ENDS_BY_BRACE:
        return size_by_brace(bytes);
    default:
        return 0;
    }
}
