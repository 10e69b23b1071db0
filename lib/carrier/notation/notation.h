/*
 * What the carriers that put one field on each line share: line, mrk and bracket. Each says what
 * its lines look like, and has its bid, its framing and the walk over a record's lines from here.
 */
#ifndef MW_CARRIER_NOTATION_NOTATION_H
#define MW_CARRIER_NOTATION_NOTATION_H

#include "carrier/common/ascii.h"
#include "carrier/common/carrier.h"
#include "carrier/common/fields.h"

typedef enum mw_line_kind {
    MW_LINE_UNKNOWN,
    MW_LINE_BLANK,
    MW_LINE_LEADER,
    MW_LINE_HEADING, /* opens a record, and gives its identifier */
    MW_LINE_REST_OF_HEADING,
    MW_LINE_FIELD,
    MW_LINE_CONTINUATION,
    MW_LINE_REMARK /* a message from the program that wrote the file */
} mw_line_kind;

typedef struct mw_notation_line {
    mw_line_kind kind;
    char tag[3];
    bool is_marked;     /* a field that has this notation's own marks */
    bool is_bare_digit; /* an unmarked field whose tag is one digit, as running text might be */
    mw_text content;    /* what follows the tag, to the end of the line; a leader; a heading */
} mw_notation_line;

/* One record on its way from its lines to the target. */
typedef struct mw_line_reading {
    const mw_parse_target *target;
    void *state;     /* the notation's own */
    uint64_t number; /* of the line in hand */
} mw_line_reading;

typedef struct mw_notation {
    const char *example; /* a field, to show in messages */
    /* Takes a line that is not blank, without its line end. */
    mw_notation_line (*classify)(mw_text text);
    /* Takes a field with its continuations joined to it, or a heading. */
    mw_status (*read)(const mw_line_reading *reading, const mw_notation_line *line);
} mw_notation;

/* Framing, in notation_frame.c */

/* What has been seen of the record being framed. */
typedef struct mw_outline {
    size_t size;    /* up to the end of its last line that is not blank */
    uint64_t lines; /* in `size` */
    bool is_opened; /* by a leader or a heading */
    bool has_leader;
    bool is_double_spaced;
    bool has_identifier;
    char last_tag[3];
    size_t field_count;
    size_t fields_told; /* by its leader, or 0 */
    size_t stray_size;  /* of its last line, if that is of no known kind */
    bool goes_on;       /* past the limit */
    bool is_abutted;    /* the next record follows with no blank line between them */
    bool meets_zeros;   /* its last line has NULs in it, or a hole straight after it */
    unsigned rank;      /* of its first line: a heading, a leader, then each tag */
    char opening[10];   /* of a record that opens with its identifier: up to the first mark */
    size_t opening_size;
} mw_outline;

typedef struct mw_line_framer {
    uint64_t lines_passed;
    char line_end; /* 0 until it is known */
    mw_outline last;
    unsigned usual_rank; /* that of the last record that kept its start; or 0 */
} mw_line_framer;

/* A frame's context when it ends within a line or short of its leader's fields, or at a hole. */
typedef unsigned char mw_open_end;
enum {
    MW_ENDS_IN_LINE = 1,
    MW_LEADERS_TELL = 2, /* the record before it had as many fields as its leader said */
    MW_RECORD_PRECEDES = 4,
    MW_RECORD_FOLLOWS = 8,
    MW_ENDS_AT_HOLE = 16, /* this and the next come alone */
    MW_STARTS_AT_HOLE = 32
};

/* LF, unless `text` has CRs alone. */
char mw_line_end_of(mw_text text);

/* Takes the first line off `rest`, and gives it without its line end and padding. */
mw_text mw_line_take(mw_text *rest, char line_end);
mw_notation_line mw_line_classify(const mw_notation *notation, mw_text text);

/* How many fields a leader's base address leaves room for in ISO 2709, or 0 if it has none. */
size_t mw_leader_field_count(mw_text leader);

int mw_notation_bid(const mw_notation *notation, mw_text head);
mw_status mw_notation_frame(const mw_notation *notation, mw_line_framer *framer, mw_input *input,
                            mw_frame *frame, mw_error *error);
void mw_notation_rejects_add(const mw_frame *frame, bool is_first, mw_buffer *out);

/* Parsing, in notation_parse.c */

mw_status mw_notation_parse(const mw_notation *notation, void *state, const mw_frame *frame,
                            const mw_parse_target *target);

/* The offset of the first subfield mark in a field's content, or its size. */
typedef size_t mw_mark_finder(mw_text content);

/*
 * Classifies a line as a leader, bare or after a label, or as a tag and what follows it. A field is
 * marked if nothing but indicators stands before the mark that `first_mark` finds.
 */
mw_notation_line mw_line_classify_tagged(mw_text text, mw_mark_finder *first_mark);

/* Adds the data field of a marked line. `signs` stand between its tag and its first mark. */
mw_status mw_line_add_field(const mw_line_reading *reading, const char tag[3], mw_text signs,
                            bool are_run_together);

/* Adds a control field, with a warning if its tag is that of a data field. */
mw_status mw_line_add_control(const mw_line_reading *reading, const char tag[3], mw_text data);

/* Adds a field that has no subfield mark: a control field, or indicators alone. */
mw_status mw_line_add_unmarked(const mw_line_reading *reading, const char tag[3], mw_text data);

enum {
    MW_EMBEDDED_HEAD_SIZE = 5 /* a tag and two indicators */
};

/* Reads a typed "700#1" or "700 #1", which opens an embedded field, as "700 1". */
MW_MUST_USE bool mw_line_embedded_head(mw_text value, char head[MW_EMBEDDED_HEAD_SIZE]);

/* Adds a subfield, whose value may be such a head. */
mw_status mw_line_add_typed_subfield(const mw_line_reading *reading, char code, mw_text value);

/* The place of a subfield of the field added last. */
mw_place mw_line_place(const mw_line_reading *reading, char subfield);

static inline bool mw_is_blank_sign(char c)
{
    return c == '#' || c == '_' || c == '\\';
}

/* Records that were cut short, in notation_cut.c */

/* With no leader, the way that a record's first line starts shows how the next record's will. */
void mw_line_note_opening(mw_outline *record, const mw_notation_line *line, mw_text text);

/* Where another record starts within `line`, the record's last so far, or 0 if none does. */
size_t mw_line_find_cut(const mw_outline *record, mw_text line, const mw_notation_line *next);

/* Whether the line written for the field `index` would be taken for one with such a cut. */
bool mw_line_feigns_cut(const mw_record *record, size_t index, mw_text line);

/* Rejects the record that has been read, or warns of it, if its end looks like a cut. */
mw_status mw_line_check_open_end(const mw_line_reading *reading, mw_open_end end);

/* Writing, in notation_write.c */

/* Appends the line of a leader, after `label` and with `blank` for its blanks. */
void mw_line_add_leader(const mw_record *record, mw_text label, char blank, mw_buffer *out,
                        mw_problems *problems);

/*
 * Ends the line of the record's field `index`, which began at `start`, and says if its tag, its
 * kind or its line breaks will not read back.
 */
mw_status mw_line_finish(const mw_notation *notation, const mw_record *record, size_t index,
                         size_t start, mw_buffer *out, mw_problems *problems);

/* Warns if an indicator is one of the signs that stand for a blank. */
void mw_line_check_indicators(const mw_record *record, size_t index, mw_problems *problems);

/* Says that a value holds what will read back as a subfield mark. */
void mw_line_warn_of_mark(mw_place place, mw_text value, mw_problems *problems);

/* The three notations, and what each writer needs of its reader to know what will read back */

extern const mw_notation mw_line_notation;
extern const mw_carrier_reader mw_line_reader;
extern const mw_carrier_writer mw_line_writer;

/* The offset of the first " $a " in `text`, or its size. */
size_t mw_line_find_mark(mw_text text);

extern const mw_notation mw_mrk_notation;
extern const mw_carrier_reader mw_mrk_reader;
extern const mw_carrier_writer mw_mrk_writer;

extern const mw_notation mw_bracket_notation;
extern const mw_carrier_reader mw_bracket_reader;
extern const mw_carrier_writer mw_bracket_writer;

typedef struct mw_bracket_style {
    bool are_run_together;  /* the tag and the indicators */
    bool marks_stand_apart; /* two blanks come before each, so values may hold any brackets */
} mw_bracket_style;

mw_bracket_style mw_bracket_style_of(mw_text lines);

/* The offset of the first "[a]" that is a mark in the text after another, or its size. */
size_t mw_bracket_find_mark(mw_text text, mw_bracket_style style);

/* Whether a value of subfield 1 is a whole field in double braces. */
bool mw_bracket_is_embedded(mw_text value);

/* BISIS's raw form has a record on each line, and is only read. */
extern const mw_carrier_reader mw_bisis_reader;

/* COBISS's heading, in cobiss_heading.c */

/* What follows "ID=" in a line, if that is a number; else empty text. */
mw_text mw_heading_from_id(mw_text line);

/* Whether the line is such as "Updated: 21.12.2001 LIB::ANA". */
bool mw_is_rest_of_heading(mw_text line);

mw_status mw_read_heading(const mw_line_reading *reading, mw_text heading);

/* COMARC's 000, or a 001. */
static inline bool mw_is_identifier_tag(const char tag[3])
{
    return mw_is_control_tag(tag) && tag[2] <= '1';
}

#endif
