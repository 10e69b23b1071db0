/*
 * The function tables behind which every carrier stands.
 *
 * Reading has two halves. Framing finds where each record's bytes lie, and runs in order on one
 * thread. Parsing turns one frame into a record, and runs on any thread. So a damaged record costs
 * only its own frame, a rejected record's bytes are at hand, and every carrier scales.
 */
#ifndef MW_CARRIER_COMMON_CARRIER_H
#define MW_CARRIER_COMMON_CARRIER_H

#include "carrier/common/paging.h"
#include "carrier/input/input.h"
#include "core/arena.h"
#include "core/format.h"
#include "core/problem.h"
#include "core/record.h"

enum {
    MW_RECORD_LIMIT = 16 * 1024 * 1024 /* bytes of one record in any carrier */
};

/* What OAI-PMH says of a record. It is zeroed for any other. */
typedef struct mw_oai_header {
    mw_text identifier; /* this and the datestamp last as long as the frame's bytes */
    mw_text datestamp;
    bool is_deleted;          /* so the record is only a stub, with the identifier as its 001 */
    const char *usual_leader; /* of the records near it, or NULL; it lives with the framer */
} mw_oai_header;

/* One record's bytes. A copy of the struct that points to a copy of the bytes parses the same. */
typedef struct mw_frame {
    mw_text bytes; /* valid until the next frame is asked for */
    uint64_t offset;
    uint64_t line; /* of its first byte, from 1; 0 in a carrier that has no lines */
    /* What the parser needs from outside the record. It is constant, and lives with the framer. */
    const void *context;
    /* XML: the declaration of a further document that has begun since the last frame, if any. */
    mw_text declaration;
    mw_oai_header oai;
    mw_paging *paging;  /* for a framer to add an answer's pages to; it finds this set, or NULL */
    bool trusts_source; /* likewise: a source that is known to send MARC is not refused for none */
    /*
     * A record past MW_RECORD_LIMIT comes in pieces, which are never parsed, so that it can be kept
     * as a reject without being held. A framer finds `is_continuation` set when it is asked for the
     * rest.
     */
    bool goes_on;
    bool is_continuation;

    /* What the charset detector found, which is no concern of a framer's or a parser's. */
    const char *usual_charset;         /* the input's as a whole, for a rejects file to declare */
    const struct mw_charset *charset;  /* NULL if they are valid UTF-8 */
    const struct mw_charset *expected; /* if not NULL, they should have been in this one */
    const struct mw_guesser *guesser;  /* for a second opinion on a charset other than UTF-8 */
    bool may_be_doubled;
    const mw_key_rule *keys; /* from the formats, for JSON that has more than fields; or NULL */
} mw_frame;

/* Where a parser puts things. The record's values point into the frame or the arena. */
typedef struct mw_parse_target {
    mw_record *record; /* cleared */
    mw_arena *arena;
    mw_problems *problems;
} mw_parse_target;

typedef struct mw_carrier_reader {
    const char *name;
    const char *other_name; /* of a writer whose files it reads too; or NULL */
    /* It is Unicode by definition, with escapes of its own, as XML and JSON are. */
    bool yields_utf8;
    /* It is parsed first and decoded value by value. The others get their frames as valid UTF-8. */
    bool counts_bytes;

    /* How sure it is, from 0 to 100, that an input that starts with `head` is in this carrier. */
    int (*bid)(mw_text head);

    /*
     * Each state starts as this many zero bytes, and is passed to its `free`, if there is one, at
     * the end. There is a framer for each input and a parser for each thread.
     */
    size_t framer_size;
    void (*framer_free)(void *framer);
    size_t parser_size;
    void (*parser_free)(void *parser);

    /* MW_OK with a frame, MW_END, or the failure of the whole stream. A continuation is never
     * empty. */
    mw_status (*frame)(void *framer, mw_input *input, mw_frame *frame, mw_error *error);

    /* MW_OK, MW_NO_MEMORY, or MW_REJECTED with what could be read left in the record to name it. */
    mw_status (*parse)(void *parser, const mw_frame *frame, const mw_parse_target *target);

    /* Makes rejected frames a file that reads back. Without `rejects_add`, they are joined. */
    void (*rejects_add)(const mw_frame *frame, bool is_first, mw_buffer *out);
    const char *rejects_end;
} mw_carrier_reader;

/* What a writer knows about its output. */
typedef struct mw_write_context {
    const char *charset; /* the charset of the bytes, for a carrier that declares one */
    bool is_bare;        /* XML: each record stands by itself, with no document around it */

    const mw_text *columns; /* csv: the header. A row is a record of one control field a column. */
    size_t column_count;
    bool guard_formulas; /* csv: keep a spreadsheet from running a cell */
} mw_write_context;

/* How a carrier's output gets into another charset than UTF-8. */
typedef enum mw_carrier_charsets {
    MW_WRITES_ANY,      /* what it wrote is encoded afterwards */
    MW_WRITES_BY_VALUE, /* it counts bytes, so it is given values that are encoded already */
    MW_WRITES_XML,      /* only those that XML parsers know, with references for what they lack */
    MW_WRITES_UTF8      /* it cannot */
} mw_carrier_charsets;

typedef struct mw_carrier_writer {
    const char *name;
    const char *extensions; /* without dots, separated by blanks */
    mw_carrier_charsets charsets;
    const char *signs; /* those that it is spelled with, which the charset must have; or NULL */
    char separator;    /* between records, or 0 */

    /* `begin` and `end` may be NULL. The output's format, or NULL, is that of its first record. */
    void (*begin)(const mw_write_context *context, const mw_format *format, mw_buffer *out);
    void (*end)(const mw_write_context *context, mw_buffer *out);

    /* Appends one record. On MW_REJECTED the caller takes back whatever was appended. */
    mw_status (*write)(const mw_write_context *context, const mw_record *record, mw_buffer *out,
                       mw_problems *problems);
} mw_carrier_writer;

#endif
