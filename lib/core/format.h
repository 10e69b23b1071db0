/* Which MARC format a source record is in, what identifies it, and what a writer must know. */
#ifndef MW_CORE_FORMAT_H
#define MW_CORE_FORMAT_H

#include "core/arena.h"
#include "core/record.h"
#include "core/tag.h"

/* "comarc", "unimarc", "unimarc-holdings" or "marc21". */
const char *mw_format_name(mw_format format);
MW_MUST_USE bool mw_format_named(mw_text name, mw_format *format);

/* Judges by the fields, since leaders are missing or wrong too often. */
mw_format mw_format_detect(const mw_record *record);

/* COMARC's 000$x, else its 001$e, else a control field 001, else empty text. */
mw_text mw_record_own_id(const mw_record *record);

/* The record's own identifier, else a digest of its fields that is the same in every carrier. */
mw_text mw_record_id(const mw_record *record, mw_arena *arena);

/* How a format declares a charset, such as "50      " for "utf-8". */
typedef struct mw_charset_code {
    mw_text charset; /* in lower case: "utf-8", "iso5426", "marc8"; empty for any other */
    mw_text code;    /* exactly as wide as the declaration */
} mw_charset_code;

/* What tables/formats/ says about a format, for the writers. */
typedef struct mw_format_rules {
    char charset_tag[4];   /* "LDR" or a tag; empty where the format declares no charset */
    char charset_subfield; /* 0 in the leader */
    size_t charset_position;
    const mw_charset_code *charset_codes; /* the last is for any other charset */
    size_t charset_code_count;
    mw_tag_set divisible; /* fields that may be written as several when too long for ISO 2709 */
} mw_format_rules;

#endif
