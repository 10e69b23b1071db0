/* Cuts a spreadsheet's CSV, which is UTF-8 by now, into rows and cells. */
#ifndef MW_TABLE_SHEET_SHEET_H
#define MW_TABLE_SHEET_SHEET_H

#include "table/syntax/source.h"

typedef struct mw_sheet_cell {
    mw_text text; /* without its quotes, or the blanks around it */
    mw_location at;
    const struct mw_sheet_cell *next; /* in the row, from its value on */
} mw_sheet_cell;

/* A row that is not empty. */
typedef struct mw_sheet_row {
    mw_sheet_cell code;
    mw_sheet_cell value;
    mw_sheet_cell beyond; /* the first later cell that is not empty, if any */
    bool has_separator;
    struct mw_sheet_row *next;
} mw_sheet_row;

/* The separator is the one that a first line "sep=;" gives, else the one that makes two columns. */
mw_sheet_row *mw_sheet_rows(mw_build *build, const mw_file *file);

#endif
