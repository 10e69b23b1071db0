/*
 * A MARC format as its table declares it, and how a record's format and identifier are found. C
 * knows no format by name: docs/formats.md has the declarations.
 */
#ifndef MW_CORE_FORMAT_H
#define MW_CORE_FORMAT_H

#include "core/arena.h"
#include "core/record.h"
#include "core/tag.h"

/* Where a record says something: in the leader, or in the first field that has the tag. */
typedef struct mw_address {
    char tag[4];   /* or "LDR" */
    char subfield; /* the first with this code; 0 for the leader or a control field */
    size_t start;  /* of the positions, if the width is not 0 */
    size_t width;
} mw_address;

typedef enum mw_clue_kind {
    MW_CLUE_FIELD,      /* the record has one of the tags */
    MW_CLUE_DATA_FIELD, /* the address is that of a field with subfields */
    MW_CLUE_VALUE, /* there is text at the address, and it is among the values if there are any */
    MW_CLUE_NOT,   /* left */
    MW_CLUE_AND,   /* left, right */
    MW_CLUE_OR
} mw_clue_kind;

/* A condition on a record, simple enough to test before its charset is known. */
typedef struct mw_clue {
    mw_clue_kind kind;
    const struct mw_clue *left;
    const struct mw_clue *right;
    const mw_tag_set *tags;
    mw_address address;
    const mw_text *values;
    size_t value_count;
} mw_clue;

/* How a format states a charset, such as "50      " for "utf-8". */
typedef struct mw_charset_code {
    mw_text charset; /* in lower case, with a terminator; empty for any other */
    mw_text code;
} mw_charset_code;

typedef struct mw_charset_statement {
    mw_address address;
    const mw_charset_code *codes; /* the last is for any other charset */
    size_t code_count;            /* 0 if the format states no charset */
    bool is_read_only;
    mw_address long_address; /* where it is instead in a record that has this place; or no width */
} mw_charset_statement;

/* What a feed changes in a record, and keeps of it. An address that is not given has no tag. */
typedef struct mw_feed_places {
    mw_address status; /* beside LDR/05 */
    mw_address entered;
    mw_address changed;
    const mw_tag_set *deletion; /* the fields that a deletion has; NULL for all */
} mw_feed_places;

typedef enum mw_key_form {
    MW_KEY_TEXT,
    MW_KEY_DATE,
    MW_KEY_AMOUNT,
    MW_KEY_NAMED /* after its key */
} mw_key_form;

/*
 * Where a key of a record's JSON goes. With only a tag it is a list, each of whose objects is a
 * field; with only a subfield, a key of such an object; with both, of the record; else it is left
 * out.
 */
typedef struct mw_key_rule {
    mw_text key; /* empty for any other */
    char tag[4];
    char indicators[2];
    char subfield;
    char element;
    mw_key_form form;
    bool is_shared; /* with the objects of a list within this one */
    mw_text unless; /* a value that is as good as none */
    const struct mw_key_rule *next;
} mw_key_rule;

struct mw_format {
    const char *name;
    const char *title;
    const mw_format *parent; /* the format that this is a kind of, or NULL */
    const mw_address *ids;   /* where the identifier may be, in order */
    size_t id_count;
    const mw_address *headings; /* and where the title or heading */
    size_t heading_count;
    bool is_scoped;     /* on the stock routes, only the rules of a profile that name it apply */
    const char *series; /* identifiers are unique among the formats with the same; "" by default */
    mw_feed_places feed;
    mw_charset_statement charset;
    mw_address escapes;      /* the subfield that lists the sets that MARC-8 calls in; or zeroed */
    const mw_key_rule *keys; /* or NULL */
    const mw_tag_set *divisible;      /* fields that may be cut in two to fit ISO 2709, or NULL */
    const mw_tag_set *items;          /* fields that stand for a library's copies, or NULL */
    char leader[MW_LEADER_SIZE];      /* its fixed positions; 0 in the others */
    char read_leader[MW_LEADER_SIZE]; /* the same for mending a leader that is read */
    bool fits_marcxml;                /* the schema MARC21slim */
    const char *marcxchange;          /* its name in that schema, or NULL if it does not fit */

    /* Paths of tables, or NULL. */
    const char *preamble; /* the stock table that every table from this format starts with */
    const char *survey;
    const char *check;

    size_t number; /* its place in the list, from 0 */
    mw_text declaration;
    mw_format *next;
};

/* `recognise FORMAT when CLUE`. */
typedef struct mw_recognition {
    const mw_format *format;
    const mw_clue *clue; /* NULL always holds */
    mw_text declaration;
    struct mw_recognition *next;
} mw_recognition;

/* The formats that a job knows: the stock ones, then those of the user's tables. Starts zeroed. */
typedef struct mw_formats {
    mw_format *first;
    size_t count;
    size_t stock_count;
    mw_recognition *recognitions; /* in the order in which they are tried: the user's, then stock */
    mw_recognition *stock_recognitions;
    mw_arena arena;
} mw_formats;

/* NULL if there is none. */
const mw_format *mw_format_named(const mw_formats *formats, mw_text name);

/* `comarc, unimarc or marc21, not "x"`, with a suggestion: the end of a message. */
void mw_formats_offer(const mw_formats *formats, mw_text typed, mw_buffer *out);

/* Takes the user's formats off the list. They stay valid until it is freed. */
void mw_formats_keep_stock(mw_formats *formats);
void mw_formats_free(mw_formats *formats);

/* The format of the first recognition that holds, or a kind of it. NULL if `formats` is. */
const mw_format *mw_format_detect(const mw_formats *formats, const mw_record *record);

/* The text at an address, or empty text if it is not all there. */
mw_text mw_text_at(const mw_record *record, const mw_address *address);

/* Where a record in this format states its charset. */
const mw_address *mw_charset_address(const mw_format *format, const mw_record *record);

/* The charset that a record in this format says it is in, or "". */
const char *mw_format_stated_charset(const mw_format *format, const mw_record *record);

/* What stands where the record's format has the identifier, or empty text. */
mw_text mw_record_own_id(const mw_record *record);

/* Its title or heading, or empty text. */
mw_text mw_record_heading(const mw_record *record);

/* The format that a record is plainly in, if that is not the one that it was given; else NULL. */
const mw_format *mw_format_belying(const mw_formats *formats, const mw_record *record);

/* The record's own identifier, else a digest of its fields that is the same in every carrier. */
mw_text mw_record_id(const mw_record *record, mw_arena *arena);

#endif
