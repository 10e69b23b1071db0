/* What a server is told in order to let us in, from the environment or from a file. */
#ifndef MW_FETCH_CREDENTIALS_H
#define MW_FETCH_CREDENTIALS_H

#include "carrier/input/input.h"
#include "core/arena.h"

typedef enum mw_credential {
    MW_USER,
    MW_PASSWORD,
    MW_GROUP,      /* Z39.50 only */
    MW_TOKEN,      /* HTTP only */
    MW_TOKEN_NAME, /* the URL parameter that carries it */
    MW_CREDENTIAL_COUNT
} mw_credential;

typedef struct mw_secret {
    mw_text text;
    struct mw_secret *next;
} mw_secret;

/* Start with {.arena = ...}. If memory runs out, only the arena's `failed` shows it. */
typedef struct mw_credentials {
    mw_arena *arena;
    const char *values[MW_CREDENTIAL_COUNT]; /* NULL where there is none */
    mw_secret *secrets;                      /* all that no message may show */
} mw_credentials;

void mw_credentials_set(mw_credentials *credentials, mw_credential which, mw_text value);
void mw_credentials_hide(mw_credentials *credentials, mw_text text);

void mw_credentials_from_environment(mw_credentials *credentials);
MW_MUST_USE mw_status mw_credentials_read(mw_credentials *credentials, mw_input *input,
                                          mw_error *error);

/* Checks that they belong together, once all are known. */
MW_MUST_USE mw_status mw_credentials_finish(mw_credentials *credentials, mw_error *error);

#endif
