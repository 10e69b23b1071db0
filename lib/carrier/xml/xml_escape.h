/* Copies the part of a value that XML can hold as it is. */
#ifndef MW_CARRIER_XML_XML_ESCAPE_H
#define MW_CARRIER_XML_XML_ESCAPE_H

#include "core/text.h"

/* Markup, a control character, or the first byte of U+FFFE and U+FFFF, which XML forbids. */
static inline bool mw_xml_needs_care(char byte)
{
    return (unsigned char)byte < ' ' || byte == '&' || byte == '<' || byte == '>' || byte == '\xEF';
}

/* Copies `text` up to the first byte that needs care, and gives the number of bytes before it. */
static inline size_t mw_xml_copy_plain_bytes(char *into, mw_text text)
{
    size_t at = 0;
    for (; at < text.size && !mw_xml_needs_care(text.data[at]); at++)
        into[at] = text.data[at];
    return at;
}

/* Whether any of eight bytes needs care. "<" and ">" differ by one bit, so one test finds both. */
static inline bool mw_xml_word_needs_care(uint64_t word)
{
    const uint64_t each = UINT64_C(0x0101010101010101);
    uint64_t ampersands = word ^ (each * '&');
    uint64_t brackets = (word | (each * ('<' ^ '>'))) ^ (each * '>');
    uint64_t leads = word ^ (each * 0xEF);
    /* Subtracting sets the top bit of a byte that was smaller, where it was not set before. */
    uint64_t ascii = ((word - each * ' ') | (ampersands - each) | (brackets - each)) & ~word;
    return (ascii | ((leads - each) & ~leads)) & (each * 0x80);
}

/* As mw_xml_copy_plain_bytes, a word at a time. */
static inline size_t mw_xml_copy_plain(char *into, mw_text text)
{
    uint64_t word;
    size_t at = 0;
    while (text.size >= sizeof word && at < text.size) {
        /* The last word overlaps the one before it. */
        if (at > text.size - sizeof word)
            at = text.size - sizeof word;
        memcpy(&word, text.data + at, sizeof word);
        if (mw_xml_word_needs_care(word))
            break;
        memcpy(into + at, &word, sizeof word);
        at += sizeof word;
    }
    return at + mw_xml_copy_plain_bytes(into + at, mw_text_after(text, at));
}

#endif
