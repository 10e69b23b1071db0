/* What expressions yield, and what the compiler knows about the built-in functions. */
#ifndef MW_TABLE_SYNTAX_VALUE_H
#define MW_TABLE_SYNTAX_VALUE_H

#include "table/syntax/presence.h"

/*
 * Names the source values that a text was made from, so that writing the text accounts for them.
 * 0 is none, as for a literal.
 */
typedef uint32_t mw_origin;

/* A field, a subfield, an element, a group of fields, or text that a rule made. */
typedef struct mw_value {
    mw_text text;
    const struct mw_value *children; /* subfields, elements, or a group's fields */
    const void *detail;              /* what a decoder found, from which the parts are read */
    mw_presence presence;            /* of a value of the source, or a group */
    uint32_t count;                  /* of children */
    mw_origin origin;
    mw_origin parent; /* in the source tree: the field of a subfield, the subfield of an element */
    uint16_t number;  /* a field's tag as a number */
    char tag[3];
    char indicators[2];
    char code;         /* of a subfield or element */
    uint8_t nonfiling; /* the characters that `unmark` found to be marked at its start */
    bool is_embedded;  /* a field inside a link, or a subfield of one */
    bool is_field : 1;
    bool is_changed : 1;   /* in the source tree: a rule has given it other text */
    bool is_reported : 1;  /* in the source tree: it, or a value in it, drew a warning */
    bool is_accounted : 1; /* in the source tree: a field whose values the ledger counts */
} mw_value;

/* Every expression yields a list. As a condition, it holds when it is not empty. */
typedef struct mw_list {
    const mw_value *items;
    size_t count;
} mw_list;

#define MW_NOTHING ((mw_list){NULL, 0})

typedef struct mw_shape mw_shape;

typedef struct mw_part {
    const char *name;
    const mw_shape *shape; /* NULL for plain text */
} mw_part;

/* The type of a list's values. Plain text has no shape. */
struct mw_shape {
    const char *name;     /* for messages: "a price" */
    bool is_field;        /* `$a` selects from it */
    bool is_group;        /* its children are fields */
    const mw_part *parts; /* ends with a NULL name */
};

extern const mw_shape mw_field_shape;
extern const mw_shape mw_group_shape;

enum {
    MW_ARGUMENT_LIMIT = 6
};

/* What a value has besides its text. A condition can test it without making a text of it. */
typedef enum mw_attribute {
    MW_NO_ATTRIBUTE,
    MW_ATTRIBUTE_TAG,
    MW_ATTRIBUTE_FIRST_INDICATOR,
    MW_ATTRIBUTE_SECOND_INDICATOR,
    MW_ATTRIBUTE_CODE
} mw_attribute;

/* What a function does to the source's values, as a crosswalk follows them. */
typedef enum mw_effect {
    MW_CARRIES,   /* its result is made of them */
    MW_ASSEMBLES, /* likewise, but how is a mere detail */
    MW_MAKES,     /* it only tells something about them */
    MW_READS_INDICATOR,
    MW_TAKES_LEFTOVERS,
    MW_TAKES_UNFINISHED,
    MW_OPENS_LINK,
    MW_READS_NUMBERING,
    MW_READS_LOAN_NUMBERS,
    MW_STATES_NUMBERING
} mw_effect;

struct mw_build;
struct mw_expr;

typedef struct mw_signature {
    const char *name;
    size_t least; /* arguments */
    size_t most;
    /* NULL takes anything. Named alone, a function that takes fields gets the current one. */
    const mw_shape *takes;
    const mw_shape *gives;
    bool keeps_shape; /* it picks among the values that it is given */

    bool names_lookup; /* by its argument, and gives groups that have fields of any tag */
    bool only_tests;   /* its arguments are only looked at */
    /* Checks a compiled call, and may give it arguments that it has prepared. */
    void (*prepare)(struct mw_build *build, struct mw_expr *call);

    /* For a crosswalk. */
    const char *words; /* what becomes of a value, with "%" for each argument; NULL if no matter */
    const char *picks; /* of fields: "the first" such field; empty if it takes them all */
    mw_effect effect;

    /* What lets the compiler take shortcuts. */
    bool always_gives; /* even when it is given nothing */
    bool takes_first;  /* it gives the first value */
    mw_presence needs; /* if not 0, it gives nothing for a field that lacks these */
    mw_attribute attribute;
    /*
     * If not 0, it changes no ASCII text without blanks at its ends, unless it seeks ASCII in the
     * arguments from this one on, counted from 1.
     */
    size_t seeks_from;
} mw_signature;

#endif
