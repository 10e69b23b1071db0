/* Turns a spreadsheet's file into UTF-8, for the compiler, which knows no charsets. */
#ifndef MW_MAP_SHEET_CHARSET_H
#define MW_MAP_SHEET_CHARSET_H

#include "table/syntax/codes.h"

mw_code_file_decoder mw_decode_code_file;

#endif
