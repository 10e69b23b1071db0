/* The lines of an example: the record that it gives, and what it expects. */
#ifndef MW_MAP_EXPECTATION_H
#define MW_MAP_EXPECTATION_H

#include "table/syntax/syntax.h"

typedef enum mw_expectation_kind {
    MW_EXPECT_FIELD,    /* text: a whole field, somewhere in the output */
    MW_EXPECT_VALUES,   /* all the values at `where` are these, in order */
    MW_EXPECT_COLUMN,   /* text: its name */
    MW_EXPECT_LINE,     /* text: a whole line, somewhere in the output */
    MW_EXPECT_RECORDS,  /* so many */
    MW_EXPECT_WARNING,  /* problem */
    MW_EXPECT_REJECTION /* problem */
} mw_expectation_kind;

typedef struct mw_expectation {
    mw_expectation_kind kind;
    mw_text text;
    mw_write_place where;
    mw_word *values;
    uint64_t count;
    mw_problem_code problem;
    mw_location at;
    struct mw_expectation *next;
} mw_expectation;

typedef struct mw_example {
    const mw_rule *declaration;
    mw_record record; /* the caller frees it, whatever the status */
    mw_expectation *expectations;
} mw_example;

/* Fills in the example from its declaration. */
MW_MUST_USE mw_status mw_example_read(mw_example *example, mw_arena *arena, mw_error *error);

#endif
