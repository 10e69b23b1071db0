/*
 * Expressions and statements. The parser makes them as they are written; the compiler makes a copy
 * in which every name is resolved, which lib/map turns into a program. docs/tables.md has the
 * language.
 */
#ifndef MW_TABLE_SYNTAX_SYNTAX_H
#define MW_TABLE_SYNTAX_SYNTAX_H

#include "core/problem.h"
#include "core/record.h"
#include "core/tag.h"
#include "table/syntax/codes.h"
#include "table/syntax/value.h"

/* Subfield or element codes, which are ASCII. */
typedef struct mw_code_set {
    uint64_t bits[2];
} mw_code_set;

#define MW_ALL_CODES ((mw_code_set){{UINT64_MAX, UINT64_MAX}})

static inline bool mw_code_set_has(const mw_code_set *set, char code)
{
    return ((unsigned char)code & 64 ? set->bits[1] : set->bits[0]) >> (unsigned char)code % 64 & 1;
}

static inline void mw_code_set_add(mw_code_set *set, char code)
{
    set->bits[(unsigned char)code / 64 % 2] |= UINT64_C(1) << (unsigned char)code % 64;
}

static inline void mw_code_set_merge(mw_code_set *set, mw_code_set other)
{
    set->bits[0] |= other.bits[0];
    set->bits[1] |= other.bits[1];
}

static inline void mw_code_set_remove(mw_code_set *set, mw_code_set other)
{
    set->bits[0] &= ~other.bits[0];
    set->bits[1] &= ~other.bits[1];
}

typedef struct mw_element_choice {
    char subfield;
    mw_code_set elements;
    struct mw_element_choice *next;
} mw_element_choice;

/* `$a $b $d\l`: which subfields and elements of a field are meant. */
typedef struct mw_selector {
    mw_code_set whole;
    mw_code_set partial; /* the subfields that have an element choice */
    mw_element_choice *choices;
    bool takes_embedded; /* the subfields of embedded fields too, as `$*` does */
} mw_selector;

/* Character positions, from 0. */
typedef struct mw_position_range {
    size_t start;
    size_t width;
} mw_position_range;

/* What `let`, `for each` and `it` name. */
typedef struct mw_variable {
    size_t slot;
    bool is_used;
} mw_variable;

typedef enum mw_expr_kind {
    MW_EXPR_CONSTANT,  /* constant */
    MW_EXPR_TEMPLATE,  /* items, joined */
    MW_EXPR_LIST,      /* items, one after another */
    MW_EXPR_VARIABLE,  /* variable */
    MW_EXPR_LEADER,    /* the source's */
    MW_EXPR_RECORD,    /* all the source's fields */
    MW_EXPR_TURN,      /* the number of the turn that the variable's loop is at */
    MW_EXPR_MEMBERS,   /* the fields of the groups in left */
    MW_EXPR_FIELDS,    /* those of left with the tags */
    MW_EXPR_SUBFIELDS, /* of left, by the selector */
    MW_EXPR_ELEMENTS,  /* of left, by selector->whole */
    MW_EXPR_POSITIONS, /* of left, by the span */
    MW_EXPR_PART,      /* of left: name, then part */
    MW_EXPR_OR,        /* left, else right */
    MW_EXPR_NOT,       /* left */
    MW_EXPR_IF,        /* right, provided left, else otherwise; also `left and right` */
    MW_EXPR_EQUAL,     /* those of left that are in right */
    MW_EXPR_ATTRIBUTE, /* only in a test: those of left whose attribute is in selector->whole */
    MW_EXPR_WHERE,     /* those of left for which right holds */
    MW_EXPR_EACH,      /* right, for each of left */
    MW_EXPR_GROUP,     /* left, grouped by right */
    MW_EXPR_PROBLEM,   /* left, raising for each the problem, with right as its message */
    MW_EXPR_CALL,      /* the function of left, with items as arguments, and right as `by KEY` */
    MW_EXPR_CODES,     /* left, through the code list */
    MW_EXPR_PHRASE,    /* left, with the punctuation */
    MW_EXPR_NAME       /* only as written: a name, with left if piped and items as arguments */
} mw_expr_kind;

/* As written, a missing `left` means the current field, or for tags the record. */
typedef struct mw_expr {
    mw_expr_kind kind;
    mw_guard guard;
    const struct mw_expr *left;
    const struct mw_expr *right;
    const struct mw_expr *otherwise;
    const struct mw_operand *items;
    size_t item_count; /* compiled */
    mw_list constant;
    mw_variable *variable;  /* also the `it` of WHERE, EACH, GROUP and PROBLEM */
    const mw_tag_set *tags; /* compiled: those that any expression's fields may have, if known */
    const mw_selector *selector;
    mw_position_range span;
    size_t part;
    const mw_signature *function;
    const mw_code_list *codes;
    const struct mw_punctuation *punctuation;
    mw_problem_code problem;
    bool rejects;
    const mw_shape *shape;
    mw_text name;
    mw_location at;
} mw_expr;

typedef struct mw_operand {
    const mw_expr *expr;
    const struct mw_operand *next;
} mw_operand;

/* A text of fixed length that several rules fill by position. */
typedef struct mw_layout {
    size_t slot;
    size_t length;
} mw_layout;

typedef enum mw_write_place_kind {
    MW_TO_SUBFIELD,  /* $a, or $a/08 */
    MW_TO_INDICATOR, /* ind1: code is 0 or 1 */
    MW_TO_DATA,      /* /00 of the control field being written */
    MW_TO_CONTROL,   /* 001, or 008/06 */
    MW_TO_LEADER,    /* LDR/05 */
    MW_TO_COLUMN,
    MW_TO_LINE
} mw_write_place_kind;

typedef struct mw_write_place {
    mw_write_place_kind kind;
    char tag[4];            /* empty for `same` */
    char code;              /* in a move, 0 for `same` */
    mw_position_range span; /* a width of 0 means no positions */
    size_t code_width;      /* `by N`: the positions hold several codes this wide */
    mw_layout *layout;      /* compiled */
    size_t column;          /* compiled */
} mw_write_place;

typedef enum mw_rule_kind {
    /* Rules, which run for each record. */
    MW_RULE_LET,      /* name, value, condition: the value in a chain's second table, if another */
    MW_RULE_WHEN,     /* value, body, otherwise */
    MW_RULE_FOR_EACH, /* name, value, body */
    MW_RULE_FIELD,    /* tags, value: where they are from, condition, body */
    MW_RULE_RECORD,   /* body */
    MW_RULE_WRITE,    /* to.tag, or condition: what gives the tag; indicators, body */
    MW_RULE_ASSIGN,   /* to, value */
    MW_RULE_MOVES,    /* compiled: the field in value, and the moves in body */
    MW_RULE_MOVE,   /* selector (none for `rest`), value: what becomes of `it`, to, text: joiner */
    MW_RULE_EMBED,  /* to.code */
    MW_RULE_TIDY,   /* tags, selector, value: what becomes of `it` */
    MW_RULE_UNMARK, /* tags, clauses: the signs, if any */
    MW_RULE_DROP,   /* value, text: the reason */
    MW_RULE_KEEP,   /* value */
    MW_RULE_RAISE,  /* value, which is a PROBLEM */
    MW_RULE_SKIP,   /* text: the reason */
    MW_RULE_TABULATE, /* text: the title, value, axes; compiled, it is in table->tabulations */
    MW_RULE_TALLY,    /* name, text, value, words: a code list's name, compiled to codes */
    MW_RULE_DISPATCH, /* compiled: runs the top-level field rules */

    /* Only as written. */
    MW_RULE_USE,       /* name, value: the NAME with its arguments, moved and to: its `moving` */
    MW_RULE_FINALLY,   /* body */
    MW_RULE_PUNCTUATE, /* clauses */
    MW_RULE_GUARD,

    /* Declarations, which stand at the top level. */
    MW_DECLARE_TITLE,       /* text */
    MW_DECLARE_FROM,        /* words: the format */
    MW_DECLARE_VIA,         /* words: the format, text: a path, body: the next table */
    MW_DECLARE_BY,          /* words: the format, text: a path */
    MW_DECLARE_TO,          /* words: the format or other output */
    MW_DECLARE_FORMAT,      /* format, words: the format that it is a kind of */
    MW_DECLARE_RECOGNITION, /* words: the format, clue */
    MW_DECLARE_COMPLETE,    /* name: a tally's */
    MW_DECLARE_INCLUDE,     /* text: a path */
    MW_DECLARE_IN,          /* words, body */
    MW_DECLARE_PARAMETER,   /* name, value: the default, words: the choices, text: what it means */
    MW_DECLARE_SET,         /* name, text */
    MW_DECLARE_CODES,       /* name, codes */
    MW_DECLARE_MORE_CODES,
    MW_DECLARE_PUNCTUATION, /* name, clauses */
    MW_DECLARE_DEFINE,      /* name, words: its parameters, value */
    MW_DECLARE_RULE,        /* name, words: its parameters, body */
    MW_DECLARE_AMEND,       /* to.tag (empty for the record), body */
    MW_DECLARE_ELEMENTS,    /* tags, selector */
    MW_DECLARE_EMBEDDED,    /* tags, to.code, selector: the link's own subfields */
    MW_DECLARE_KNOWN,       /* tags, known */
    MW_DECLARE_ACCOUNT,     /* tags */
    MW_DECLARE_UNSORTED,    /* tags */
    MW_DECLARE_SPREAD,      /* tags, to.tag: the control field to number */
    MW_DECLARE_IDENTIFY,    /* words: columns */
    MW_DECLARE_LOOKUP,      /* name, tags: the fields to keep, value: the keys */
    MW_DECLARE_DIVISIBLE,   /* tags */
    MW_DECLARE_CHARSET,     /* to, codes */
    MW_DECLARE_EXAMPLE      /* text: its name, body */
} mw_rule_kind;

/* When a punctuated move adds to the subfield before it, and starts none. */
typedef enum mw_run_on {
    MW_APART,     /* never */
    MW_CONTINUED, /* if that is its own subfield */
    MW_ONCE,      /* if the field has its subfield already */
    MW_ONWARDS    /* likewise, and all that follows runs on too */
} mw_run_on;

/* What a format allows in a field. */
typedef struct mw_known_field {
    bool repeats;
    bool has_indicators; /* else any will do */
    mw_code_set indicators[2];
    mw_code_set subfields;
    mw_code_set repeatable;
} mw_known_field;

/* A word or a string; or a line of an example, whose first word is `name`. */
typedef struct mw_word {
    mw_text name;
    mw_text text;
    mw_location at;
    struct mw_word *next;
} mw_word;

typedef struct mw_rule {
    mw_rule_kind kind;
    bool is_kept;        /* what it writes counts as kept, not mapped */
    bool is_private;     /* its name is for its own files alone */
    bool replaces;       /* written with `replace` */
    bool takes_field;    /* a WRITE that stands for its source field, as one after an arrow does */
    bool is_of_sets;     /* compiled: a TALLY that is declared `complete` */
    bool only_on_source; /* a profile's, which speaks of the user's records and not of a chain's */
    bool spares_plain_text; /* compiled: a TIDY that leaves trimmed ASCII as it is */
    mw_guard guard;
    struct mw_rule *next;
    struct mw_rule *body;
    struct mw_rule *otherwise;
    const mw_expr *value;
    const mw_expr *condition;
    const mw_expr *axes[2]; /* the rows and the column */
    mw_variable *variable;
    const mw_tag_set *tags;
    const mw_selector *selector;
    mw_write_place to;
    const mw_write_place *moved;
    char indicators[2]; /* '*' is the source's */
    mw_position_range
        layouts; /* compiled: the slots of the layouts that a WRITE or RECORD starts anew */
    mw_text name;
    mw_text text;
    mw_word *words;
    struct mw_clause *clauses;
    const struct mw_punctuation *punctuation; /* compiled, for MOVES */
    mw_run_on run_on;
    mw_code_list *codes;
    const mw_code_file *code_file;
    const mw_known_field *known;
    mw_format *format;
    const struct mw_clue *clue;
    mw_location at;
} mw_rule;

mw_expr *mw_expr_new(mw_build *build, mw_expr_kind kind, mw_location at);
mw_expr *mw_expr_constant(mw_build *build, mw_text text, mw_location at);
mw_rule *mw_rule_new(mw_build *build, mw_rule_kind kind, mw_location at);

#endif
