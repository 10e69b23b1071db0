/*
 * Guesses the charset of bytes that are not UTF-8, by how unlike a language each candidate makes
 * them: a letter that the charset's languages seldom use, a sign or a capital within a word, two
 * scripts in one word, a diacritic on nothing.
 */
#ifndef MW_TEXT_GUESS_H
#define MW_TEXT_GUESS_H

#include "text/charset.h"

enum {
    MW_CANDIDATE_COUNT = 13,
    MW_FEW_BYTES = 4, /* so many bad bytes are damage rather than a charset */
    MW_WORDS_SIZE = 24
};

/* Constant once made, so threads may share one. */
typedef struct mw_guesser mw_guesser;

MW_MUST_USE mw_guesser *mw_guesser_new(void);
void mw_guesser_free(mw_guesser *guesser);

/* The candidate of that name, or NULL. */
const mw_charset *mw_candidate(const mw_guesser *guesser, const char *name);

/* What the bytes seen so far say. Starts zeroed. */
typedef struct mw_evidence {
    uint64_t oddity[MW_CANDIDATE_COUNT];
    uint64_t counts[128];           /* of each byte above 127 */
    char words[128][MW_WORDS_SIZE]; /* where each was first seen; terminated */
    unsigned char first;            /* the earliest of them, less 128 */
    uint64_t total;
    bool has_escapes;
} mw_evidence;

void mw_evidence_add(mw_evidence *evidence, const mw_guesser *guesser, mw_text bytes);

typedef struct mw_guess {
    const mw_charset *charset; /* NULL if the evidence is not enough */
    /* The bytes above 127 that have not been seen, and that an equally good charset reads
     * otherwise.
     */
    bool is_disputed[128];
    const mw_charset *likely[6]; /* best first, and no two read the bytes alike; then NULLs */
    bool reads_well;             /* the best of them makes sense of the bytes */
} mw_guess;

/* A `declared` name, which may be NULL, breaks a tie. */
mw_guess mw_guess_charset(const mw_guesser *guesser, const mw_evidence *evidence,
                          const char *declared);

/*
 * Lists a charset as likely, unless one before it reads all the bytes alike. In a full list, one
 * that must be listed takes the last place.
 */
void mw_guess_add_likely(mw_guess *guess, const mw_evidence *evidence, const mw_charset *charset,
                         bool must_be_listed);

typedef enum mw_doubt {
    MW_NO_DOUBT,
    MW_SLIGHT_DOUBT, /* a foreign name or two could account for it */
    MW_STRONG_DOUBT,
    MW_NONSENSE
} mw_doubt;

/* How the bytes read in `charset`. With any doubt, they make far better sense in `*better`. */
mw_doubt mw_doubt_charset(const mw_guesser *guesser, const mw_charset *charset, mw_text bytes,
                          const mw_charset **better);

/* How much of some bytes is UTF-8. Starts zeroed. */
typedef struct mw_utf8_tally {
    uint64_t good;  /* characters beyond ASCII */
    uint64_t bad;   /* bytes that are part of none */
    bool convinces; /* the good ones are too many, or too usual, to be a code page's accidents */
} mw_utf8_tally;

mw_utf8_tally mw_tally_utf8(mw_text bytes);

#endif
