/* Code lists from a file of two columns, as a spreadsheet saves it. */
#ifndef MW_TABLE_SHEET_CODE_FILE_H
#define MW_TABLE_SHEET_CODE_FILE_H

#include "table/syntax/syntax.h"

/* Adds the file's rows to the statement's codes, if it names a file. */
void mw_read_code_file(mw_build *build, const mw_rule *statement, mw_code_file_decoder *decode);

#endif
