/* Makes a code match in both of Unicode's normal forms. */
#ifndef MW_TABLE_SYNTAX_SPELLINGS_H
#define MW_TABLE_SYNTAX_SPELLINGS_H

#include "table/syntax/codes.h"

/*
 * Enters each code's composed and decomposed forms straight after it, unless the list has them.
 * So no record's text need be normalised to be looked up.
 */
void mw_add_spellings(mw_build *build, mw_code_list *list);

/* Whether `code` was added so, given the one before it. */
static inline bool mw_is_respelling(const mw_code *code, const mw_code *before)
{
    return before && before->at.file == code->at.file && before->at.start == code->at.start;
}

#endif
