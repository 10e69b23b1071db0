/* Code lists from a file of two columns, as a spreadsheet saves it. */
#ifndef MW_TABLE_SHEET_CODE_FILE_H
#define MW_TABLE_SHEET_CODE_FILE_H

#include "table/compile/compiler.h"

/* What follows `codes NAME from`: "FILE" [charset "NAME"] [with header | without header] */
void mw_parse_code_file(mw_lexer *lexer, mw_rule *statement);

/* Adds the file's rows to the statement's codes, if it names a file. */
void mw_read_code_file(mw_compiler *compiler, const mw_rule *statement);

#endif
