/*
 * What ZOOM does not pass on of an SRU server's answer: a diagnostic's message, an error page, and
 * whether it gave a count at all. They are read from ZOOM's printout, which has the first 8 KiB.
 */
#ifndef MW_FETCH_SRU_ANSWER_H
#define MW_FETCH_SRU_ANSWER_H

#include "fetch/quote.h"

typedef struct mw_sru_diagnostic {
    bool is_present;
    int number; /* in SRU's own list; 0 for any other */
    char words[3 * sizeof(mw_quote) + 32];
} mw_sru_diagnostic;

/* The texts point into the transcript. */
typedef struct mw_sru_answer {
    int http_status; /* 0 if the answer was not HTTP */
    mw_text location;
    uint64_t retry_after; /* seconds */
    mw_text body;

    bool is_sru;
    bool has_count;
    uint64_t count;
    uint64_t first_position; /* 0 if it is not stated */
    mw_sru_diagnostic diagnostic;
} mw_sru_answer;

void mw_sru_answer_read(mw_sru_answer *answer, mw_text transcript,
                        const mw_credentials *credentials);

/* Whether a record is a surrogate diagnostic. ZOOM knows one only by a schema that servers vary. */
bool mw_sru_surrogate_read(mw_sru_diagnostic *diagnostic, mw_text record,
                           const mw_credentials *credentials);

#endif
