/* A `punctuation` block: the marks that go between and around the subfields of a field. */
#ifndef MW_TABLE_SYNTAX_PUNCTUATION_H
#define MW_TABLE_SYNTAX_PUNCTUATION_H

#include "table/syntax/syntax.h"

typedef enum mw_clause_kind {
    MW_CLAUSE_BEFORE,     /* $i after $h ", " in "[" "]" */
    MW_CLAUSE_GROUP,      /* $e $g together " " in "(" ")" */
    MW_CLAUSE_TYPED,      /* typed " : " */
    MW_CLAUSE_PREVAILING, /* prevailing " = " */
    MW_CLAUSE_CHANGE,     /* "." after "?" -> "" */
    MW_CLAUSE_END,        /* end "." */
    MW_CLAUSE_ORDER,      /* order $d $f $e */
    MW_CLAUSE_OMITTED,    /* omitted when CONDITION */
    MW_CLAUSE_USE         /* use NAME */
} mw_clause_kind;

/* One line of the block, or for a line that lists several texts, one of those. */
typedef struct mw_clause {
    mw_clause_kind kind;
    mw_code_set codes;
    mw_code_set previous; /* the subfields after which it holds */
    mw_text mark;         /* for USE, the name; for ORDER, the codes */
    mw_text sign;         /* the mark without its blanks */
    mw_text open;
    mw_text close;
    mw_text ending; /* CHANGE: after a text that ends so, the mark becomes the next */
    mw_text changed;
    const mw_expr *condition;
    mw_location at;
    struct mw_clause *next;
} mw_clause;

/* Compiled, with all that it uses. In each list, the first clause that fits holds. */
typedef struct mw_punctuation {
    mw_clause *marks;
    mw_clause *groups;
    mw_clause *typed; /* and prevailing */
    mw_clause *changes;
    mw_clause *end;
    mw_clause *order;
    const mw_rule *onwards; /* a `punctuate … onwards`, whose clauses go before any later one's */
    mw_code_set listed;     /* the subfields that have a mark */
    mw_code_set sign_bytes; /* the first and last bytes of the typed signs, less their top bit */
    bool is_omitted;
} mw_punctuation;

#endif
