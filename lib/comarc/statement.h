/* Holdings statements in the punctuation that ANSI/NISO Z39.71 and ISO 10324 share. */
#ifndef MW_COMARC_STATEMENT_H
#define MW_COMARC_STATEMENT_H

#include "comarc/serial.h"

/* A longer statement is cut at a gap, or failing that after the mark of another break. */
#define MW_STATEMENT_PIECE 2000

/* Where the two standards differ. */
typedef struct mw_level_marks {
    mw_text second; /* before the second level */
    mw_text lower;  /* before the third */
} mw_level_marks;

typedef struct mw_statement {
    const mw_text *pieces;
    size_t count;
} mw_statement;

/* Says what the entries say, without notes, in as few ranges as the evidence allows. */
mw_statement mw_serial_statement(const mw_serial *serial, mw_level_marks marks, mw_arena *arena);

/* From parsed years in any order, which it sorts: 1950-1980,1982-. */
mw_statement mw_years_statement(mw_years *years, size_t count, mw_arena *arena);

#endif
