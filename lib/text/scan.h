/* Whole-record scans, sixteen bytes at a time. */
#ifndef MW_TEXT_SCAN_H
#define MW_TEXT_SCAN_H

#include "core/text.h"

/* What a scan finds. Text with none of these is plain ASCII, and needs no further thought. */
enum {
    MW_NOT_ASCII = 1,
    MW_NOT_UTF8 = 2,
    MW_MAY_BE_DOUBLED = 4 /* two characters in a row such as double-encoded UTF-8 starts with */
};

unsigned mw_scan(mw_text text);

/* Whether it has ESC, "&#" or "\u": ASCII that may stand for something else. */
bool mw_has_escapes(mw_text text);

/* How many of the bytes lie between `low` and `high`, both included. */
size_t mw_count_bytes(mw_text text, unsigned char low, unsigned char high);

/* How many bytes at the start are ASCII other than ESC. */
size_t mw_plain_prefix(mw_text text);

/* Whether all the bytes are ASCII from the blank to the tilde. */
bool mw_is_all_printable(mw_text text);

#endif
