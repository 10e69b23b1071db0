/* Keeps what was written as one line on one line. */
#include "carrier/common/flatten.h"

/* Looks at eight bytes at a time, since nearly every line has none. */
static bool has_control_bytes(mw_text text)
{
    const uint64_t ones = UINT64_MAX / 255;
    uint64_t word;
    size_t at = 0;
    for (; at + sizeof word <= text.size; at += sizeof word) {
        memcpy(&word, text.data + at, sizeof word);
        if ((word - ones * ' ') & ~word & ones * 0x80)
            return true;
    }
    for (; at < text.size; at++)
        if ((unsigned char)text.data[at] < ' ')
            return true;
    return false;
}

bool mw_flatten_line(mw_buffer *out, size_t start)
{
    bool is_changed = false;
    if (!has_control_bytes(mw_text_after(mw_buffer_text(out), start)))
        return false;
    for (size_t i = start; i < out->size; i++)
        if (out->data[i] == '\0' || strchr("\n\r\x1A", out->data[i])) {
            out->data[i] = ' ';
            is_changed = true;
        }
    return is_changed;
}
