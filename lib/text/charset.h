/*
 * Charsets by name, as tables. The tables are read out of iconv and yaz one byte at a time, because
 * their stream interfaces cost a call for each character, and yaz's passes over bad bytes in
 * silence.
 */
#ifndef MW_TEXT_CHARSET_H
#define MW_TEXT_CHARSET_H

#include <iconv.h>
#include <yaz/yaz-iconv.h>

#include "core/buffer.h"
#include "core/error.h"
#include "text/scan.h"

typedef enum mw_charset_kind {
    MW_CHARSET_UTF8,
    MW_CHARSET_WIDE,      /* UTF-16 and UTF-32, where not even ASCII is itself */
    MW_CHARSET_PAGE,      /* one byte a character */
    MW_CHARSET_MULTIBYTE, /* any other that iconv knows */
    MW_CHARSET_ISO5426,
    MW_CHARSET_MARC8
} mw_charset_kind;

/* An entry of a table is a Unicode character, perhaps with MW_MARK, or MW_NO_CHARACTER. */
enum {
    MW_MARK = 1 << 24,         /* a diacritic, which these charsets write before its letter */
    MW_NO_CHARACTER = 1 << 25, /* the byte means nothing */
    MW_ESC = 0x1B
};

/* A diacritic over two letters is written in halves. Unicode has it both whole and so. */
enum {
    MW_DOUBLE_TILDE = 0x360,
    MW_LIGATURE = 0x361,
    MW_LIGATURE_LEFT = 0xFE20,
    MW_LIGATURE_RIGHT = 0xFE21,
    MW_DOUBLE_TILDE_LEFT = 0xFE22,
    MW_DOUBLE_TILDE_RIGHT = 0xFE23
};

/*
 * The final bytes of the escape sequences by which ISO 5426 and MARC-8 call in other sets: basic
 * and extended Cyrillic, Greek, Hebrew, basic and extended Arabic, ANSEL, and MARC-8's subscripts,
 * superscripts and Greek symbols.
 */
#define MW_SET_FINALS "NQS234Ebpg"

/* Constant once found, so threads may share one. */
typedef struct mw_charset {
    char name[48]; /* in lower case, and in one spelling for the common ones */
    mw_charset_kind kind;
    bool keeps_ascii;   /* ASCII bytes other than ESC are themselves */
    uint32_t page[256]; /* for a page, ISO 5426 and MARC-8 */
    uint32_t sets[sizeof MW_SET_FINALS - 1][128];
} mw_charset;

extern const mw_charset mw_utf8;

/* MW_BAD_OPTION, with a suggestion, if there is no such charset. */
MW_MUST_USE mw_status mw_charset_find(mw_charset *charset, const char *name, mw_error *error);

static inline bool mw_charset_has_escapes(const mw_charset *charset)
{
    return charset->kind == MW_CHARSET_ISO5426 || charset->kind == MW_CHARSET_MARC8;
}

/* Whether the bytes are the same in the charset as in UTF-8, simply by being ASCII. */
static inline bool mw_charset_leaves_alone(const mw_charset *charset, mw_text text)
{
    return charset->keeps_ascii && mw_plain_prefix(text) == text.size &&
           (charset->kind != MW_CHARSET_MARC8 || !text.size || !memchr(text.data, '&', text.size));
}

/* iconv_open, with failure as false. */
MW_MUST_USE bool mw_iconv_open(iconv_t *converter, const char *to, const char *from);

/*
 * Appends as much of `*text` as converts, and leaves the rest there. The result is 0, EILSEQ for a
 * bad sequence or EINVAL for a cut one. With NULL for `text`, returns to the initial state.
 */
int mw_iconv_add(iconv_t converter, mw_text *text, mw_buffer *out);

/* yaz_iconv_open, safe on any thread. */
MW_MUST_USE yaz_iconv_t mw_yaz_open(const char *to, const char *from);

/* What yaz makes of a character or two, in `room`: empty text if it fails. */
enum {
    MW_YAZ_ROOM = 48
};
mw_text mw_yaz_convert(yaz_iconv_t converter, mw_text text, char room[MW_YAZ_ROOM]);

#endif
