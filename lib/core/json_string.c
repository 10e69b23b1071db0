/* Writes text as a JSON string (RFC 8259, section 7). */
#include "core/json_string.h"

/* The size of the character beyond ASCII that starts `text`, or 0 (Unicode, table 3-7). */
static size_t character_size(mw_text text)
{
    unsigned char lead = (unsigned char)text.data[0];
    size_t size = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (lead < 0xC2 || lead > 0xF4 || size > text.size)
        return 0;
    unsigned char second = (unsigned char)text.data[1];
    unsigned char least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    unsigned char most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (second < least || second > most)
        return 0;
    for (size_t i = 2; i < size; i++)
        if (!mw_is_continuation(text.data[i]))
            return 0;
    return size;
}

/* How much of the start of `text` needs no escape. */
static size_t plain_size(mw_text text)
{
    size_t at = 0;
    while (at < text.size) {
        unsigned char byte = (unsigned char)text.data[at];
        if (byte >= 0x20 && byte < 0x80 && byte != '"' && byte != '\\') {
            at++;
            continue;
        }
        size_t size = character_size(mw_text_after(text, at));
        if (!size)
            break;
        at += size;
    }
    return at;
}

static void add_escape(mw_buffer *out, unsigned char byte)
{
    static const char letters[] = {['\b'] = 'b', ['\t'] = 't', ['\n'] = 'n', ['\f'] = 'f',
                                   ['\r'] = 'r', ['"'] = '"',  ['\\'] = '\\'};
    if (byte < sizeof letters && letters[byte])
        mw_buffer_add(out, (mw_text){(const char[]){'\\', letters[byte]}, 2});
    else
        mw_buffer_format(out, "\\u%04x", byte < 0x80 ? byte : 0xFFFDU);
}

void mw_json_add_string(mw_buffer *out, mw_text text)
{
    mw_buffer_add_byte(out, '"');
    while (text.size) {
        size_t plain = plain_size(text);
        mw_buffer_add(out, mw_text_head(text, plain));
        if (plain < text.size)
            add_escape(out, (unsigned char)text.data[plain]);
        text = mw_text_after(text, plain + 1);
    }
    mw_buffer_add_byte(out, '"');
}
