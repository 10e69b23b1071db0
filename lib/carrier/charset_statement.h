/* Makes a record that is being written say which charset it is in, where its format has that. */
#ifndef MW_CARRIER_CHARSET_STATEMENT_H
#define MW_CARRIER_CHARSET_STATEMENT_H

#include "core/format.h"
#include "core/problem.h"

/* Where a writer changes the record in hand, which is not its own. Starts zeroed. */
typedef struct mw_record_copy {
    mw_record record;
    mw_arena arena;
} mw_record_copy;

/* Makes `*record` the copy, if it is not yet. The text is still shared. False without memory. */
MW_MUST_USE bool mw_take_copy(mw_record_copy *own, const mw_record **record);

/* Sets the format's code for the charset, in the copy if that is a change. */
MW_MUST_USE bool mw_state_charset(mw_record_copy *own, const mw_record **record,
                                  const char *charset, mw_problems *problems);

/* The sets that some MARC-8 calls in, by the two bytes that follow ESC. Starts zeroed. */
typedef struct mw_called_sets {
    bool has[3][128]; /* after "$", "(" and ")" */
} mw_called_sets;

void mw_note_called_sets(mw_called_sets *sets, mw_text marc8);

/* Gives the copy a field that lists the sets, or none if there are none, in place of any it had. */
MW_MUST_USE bool mw_list_called_sets(mw_record_copy *own, const mw_called_sets *sets);

#endif
