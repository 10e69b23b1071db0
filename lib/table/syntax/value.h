/* What expressions yield, and what the compiler knows about the built-in functions. */
#ifndef MW_TABLE_SYNTAX_VALUE_H
#define MW_TABLE_SYNTAX_VALUE_H

#include "table/syntax/presence.h"

/*
 * Names the source values that a text was made from, so that writing the text accounts for them.
 * 0 is none, as for a literal.
 */
typedef uint32_t mw_lineage;

/* A field, a subfield, an element, a group of fields, or text that a rule made. */
typedef struct mw_value {
    mw_text text;
    const struct mw_value *children; /* subfields, elements, or a group's fields */
    const void *detail;              /* what a decoder found, from which the parts are read */
    mw_presence presence;            /* of a value of the source, or a group */
    uint32_t count;                  /* of children */
    mw_lineage origin;
    mw_lineage parent; /* in the source tree: the field of a subfield, the subfield of an element */
    uint16_t number;   /* a field's tag as a number */
    char tag[3];
    char indicators[2];
    char code;         /* of a subfield or element */
    uint8_t nonfiling; /* the characters that `unmark` found to be marked at its start */
    uint8_t finder;    /* of a plain field as the tree has it (map/tree.h), and else 0 */
    bool is_embedded;  /* a field inside a link, or a subfield of one */
    bool is_field : 1;
    bool is_rewritten : 1; /* in the source tree: a field that has text which the source lacks */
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

/* What a function gives that stands in the value itself, where a condition can look at it. */
typedef enum mw_mark {
    MW_NO_MARK,
    MW_MARK_TAG,
    MW_MARK_FIRST_INDICATOR,
    MW_MARK_SECOND_INDICATOR,
    MW_MARK_CODE
} mw_mark;

typedef struct mw_signature {
    const char *name;
    size_t least; /* arguments */
    size_t most;
    /* NULL takes anything. Named alone, a function that takes fields gets the current one. */
    const mw_shape *takes;
    const mw_shape *gives;
    bool keeps_shape; /* it picks among the values that it is given */

    /* What lets the compiler take shortcuts. */
    bool always_gives; /* even when it is given nothing */
    bool keeps_one;    /* it gives a list of one back as it is */
    bool joins;        /* it gives the texts as one, with its argument between them */
    bool takes_first;  /* it gives the first value */
    mw_presence needs; /* if not 0, it gives nothing for a field that lacks these */
    mw_mark mark;
    /*
     * If not 0, it changes no ASCII text without blanks at its ends, unless it seeks ASCII in the
     * arguments from this one on, counted from 1.
     */
    size_t seeks_from;
    char seeks; /* if not 0, it changes only text with this byte or one of those arguments */
} mw_signature;

#endif
