/* What a server is told in order to let us in. */
#include "fetch/credentials.h"

#include <stdlib.h>
#include <yaz/base64.h>

enum {
    FILE_LIMIT = 64 * 1024
};

static const struct {
    const char *key;
    const char *variable;
} names[MW_CREDENTIAL_COUNT] = {
    [MW_USER] = {"user", "MARCWALK_USER"},
    [MW_PASSWORD] = {"password", "MARCWALK_PASSWORD"},
    [MW_GROUP] = {"group", "MARCWALK_GROUP"},
    [MW_TOKEN] = {"token", "MARCWALK_TOKEN"},
    [MW_TOKEN_NAME] = {"token-name", "MARCWALK_TOKEN_NAME"},
};

void mw_credentials_hide(mw_credentials *credentials, mw_text text)
{
    mw_secret *secret = text.size ? MW_NEW(credentials->arena, mw_secret, 1) : NULL;
    if (secret) {
        *secret = (mw_secret){mw_arena_copy(credentials->arena, text), credentials->secrets};
        credentials->secrets = secret;
    }
}

void mw_credentials_set(mw_credentials *credentials, mw_credential which, mw_text value)
{
    credentials->values[which] = value.size ? mw_arena_copy(credentials->arena, value).data : NULL;
    if (which != MW_TOKEN_NAME)
        mw_credentials_hide(credentials, value);
}

void mw_credentials_from_environment(mw_credentials *credentials)
{
    for (int which = 0; which < MW_CREDENTIAL_COUNT; which++) {
        const char *value = getenv(names[which].variable);
        if (value)
            mw_credentials_set(credentials, (mw_credential)which, mw_text_of(value));
    }
}

static bool take_line(mw_credentials *credentials, mw_text line)
{
    if (!line.size || line.data[0] == '#')
        return true;
    size_t sign = mw_text_find(line, MW_TEXT("="));
    if (sign == line.size || memchr(line.data, '\0', line.size))
        return false;
    for (int which = 0; which < MW_CREDENTIAL_COUNT; which++) {
        if (mw_text_is(mw_text_trim(mw_text_head(line, sign)), names[which].key)) {
            mw_credentials_set(credentials, (mw_credential)which,
                               mw_text_trim(mw_text_after(line, sign + 1)));
            return true;
        }
    }
    return false;
}

/* A faulty line is never quoted, since it is likely to be a bare password. */
static mw_status take_lines(mw_credentials *credentials, const char *path, mw_text text,
                            mw_error *error)
{
    if (text.size > FILE_LIMIT)
        return mw_fail(error, MW_BAD_OPTION, "%s is too long for a file of credentials", path);
    for (size_t number = 1; text.size; number++) {
        size_t end = mw_text_find(text, MW_TEXT("\n"));
        if (!take_line(credentials, mw_text_trim(mw_text_head(text, end))))
            return mw_fail(error, MW_BAD_OPTION,
                           "%s, line %zu: expected user, password, group, token or token-name, "
                           "then \"=\" and its value",
                           path, number);
        text = mw_text_after(text, end + 1);
    }
    return MW_OK;
}

mw_status mw_credentials_read(mw_credentials *credentials, mw_input *input, mw_error *error)
{
    mw_text text;
    mw_status status = mw_input_peek(input, FILE_LIMIT + 1, &text, error);
    return status == MW_OK ? take_lines(credentials, mw_input_name(input), text, error) : status;
}

mw_status mw_credentials_finish(mw_credentials *credentials, mw_error *error)
{
    const char *user = credentials->values[MW_USER], *password = credentials->values[MW_PASSWORD];
    if (!user)
        return password ? mw_fail(error, MW_BAD_OPTION, "there is a password but no user") : MW_OK;
    /* An error page may repeat the header of HTTP's basic authentication (RFC 7617). */
    mw_text pair = mw_arena_format(credentials->arena, "%s:%s", user, password ? password : "");
    char *encoded = mw_arena_alloc(credentials->arena, 2 * pair.size + 8);
    if (credentials->arena->failed)
        return mw_fail_memory(error);
    yaz_base64encode(pair.data, encoded);
    mw_credentials_hide(credentials, (mw_text){encoded, strcspn(encoded, "=")});
    return MW_OK;
}
