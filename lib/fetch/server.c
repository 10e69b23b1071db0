/* Takes a server's address apart. No message quotes it, since it may hold a password. */
#include "fetch/server.h"

#include <strings.h>

#include "fetch/quote.h"

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_"

enum {
    LAST_PORT = 65535,
    SHORTEST_TOKEN = 4 /* hiding every "1" of an "x-flag=1" would spoil a message for nothing */
};

static mw_text unescaped(mw_arena *arena, mw_text text)
{
    char *bytes = mw_arena_alloc(arena, text.size + 1);
    if (!bytes)
        return MW_NO_TEXT;
    size_t size = 0;
    while (text.size) {
        int byte = mw_percent_escape(text);
        bytes[size++] = (char)(byte > 0 ? byte : text.data[0]);
        text = mw_text_after(text, byte > 0 ? 3 : 1);
    }
    bytes[size] = '\0';
    return (mw_text){bytes, size};
}

/* Gives what stands before the sign, and leaves what follows it. */
static mw_text take_until(mw_text *text, const char *sign)
{
    mw_text head = mw_text_head(*text, mw_text_find(*text, mw_text_of(sign)));
    *text = mw_text_after(*text, head.size + 1);
    return head;
}

/* One is always passed on, since ZOOM gives other beginnings meanings of its own. */
static const char *take_scheme(const char **rest)
{
    static const char *const schemes[] = {"http://", "https://", "tcp:", "ssl:"};
    for (size_t i = 0; i < MW_COUNT(schemes); i++) {
        if (strncasecmp(*rest, schemes[i], strlen(schemes[i])) == 0) {
            *rest += strlen(schemes[i]);
            return schemes[i];
        }
    }
    return "tcp:";
}

static void take_user(mw_request *request, const char **rest)
{
    size_t size = strcspn(*rest, "/?#");
    while (size && (*rest)[size - 1] != '@')
        size--;
    if (!size)
        return;
    mw_text password = {*rest, size - 1}, user = take_until(&password, ":");
    mw_credentials_set(&request->credentials, MW_USER, unescaped(&request->arena, user));
    if (password.size)
        mw_credentials_set(&request->credentials, MW_PASSWORD,
                           unescaped(&request->arena, password));
    *rest += size;
}

/* A name or an address, and perhaps a port. Empty if the text does not start with just those. */
static mw_text take_host(const char **rest)
{
    const char *start = *rest, *at = start + strspn(start, NAME_CHARACTERS);
    if (*start == '[') {
        at = start + 1 + strspn(start + 1, "0123456789abcdefABCDEF:.");
        if (*at++ != ']')
            return MW_NO_TEXT;
    }
    if (at != start && *at == ':') {
        mw_text digits = {at + 1, strspn(at + 1, "0123456789")};
        uint64_t port;
        if (!mw_text_number(digits, &port) || port < 1 || port > LAST_PORT)
            return MW_NO_TEXT;
        at += 1 + digits.size;
    }
    *rest = at;
    return !*at || *at == '/' || *at == '?' ? (mw_text){start, (size_t)(at - start)} : MW_NO_TEXT;
}

static bool is_one_of(mw_text name, const char *const *names)
{
    while (*names && !mw_text_is(name, *names))
        names++;
    return *names != NULL;
}

/* The protocol's own parameters are not to be sent twice. Any unknown one may be a token. */
static mw_status take_parameter(mw_request *request, mw_text parameter, mw_buffer *kept,
                                mw_error *error)
{
    static const char *const sru_choosers[] = {"query", "startRecord", "maximumRecords", NULL};
    static const char *const oai_choosers[] = {"from", "until", "resumptionToken", "identifier",
                                               NULL};
    static const char *const public[] = {
        "recordPacking", "recordXMLEscaping", "sortKeys", "resultSetTTL",
        "stylesheet",    "httpAccept",        NULL};
    bool is_oai = request->kind == MW_OAI_SERVER;
    mw_text value = parameter, name = take_until(&value, "=");
    value = unescaped(&request->arena, value);
    if (is_one_of(name, is_oai ? oai_choosers : sru_choosers))
        return mw_fail(
            error, MW_BAD_OPTION, "leave %.*s out of the URL; %s choose the records", MW_SHOW(name),
            is_oai ? "--oai-set, --since and --until" : "--query, --limit and --page-size");
    if (!is_oai && mw_text_is(name, "version")) {
        request->version = value.data;
    } else if (is_oai && mw_text_is(name, "set")) {
        request->oai_set = value.data;
    } else if (mw_text_is(name, is_oai ? "metadataPrefix" : "recordSchema")) {
        request->schema = value.data;
    } else if (name.size && !mw_text_is(name, is_oai ? "verb" : "operation")) {
        mw_buffer_format(kept, "%c%.*s", kept->size ? '&' : '?', MW_SHOW(parameter));
        mw_text secret = name.size == parameter.size ? unescaped(&request->arena, name) : value;
        if (secret.size >= SHORTEST_TOKEN && !is_one_of(name, public))
            mw_credentials_hide(&request->credentials, secret);
    }
    return MW_OK;
}

static mw_status take_url(mw_request *request, const char *origin, const char *rest,
                          mw_error *error)
{
    for (const char *at = rest; *at; at++)
        if ((unsigned char)*at <= ' ')
            return mw_fail(error, MW_BAD_OPTION, "the URL has a blank in it; write it as %%20");
    mw_text parameters = {rest, strcspn(rest, "#")}, path = take_until(&parameters, "?");
    mw_buffer kept = {0};
    mw_status status = MW_OK;
    while (status == MW_OK && parameters.size)
        status = take_parameter(request, take_until(&parameters, "&"), &kept, error);
    request->name = mw_arena_format(&request->arena, "%s%.*s", origin, MW_SHOW(path)).data;
    request->address = mw_arena_format(&request->arena, "%s%s%.*s", request->name,
                                       path.size ? "" : "/", MW_SHOW(mw_buffer_text(&kept)))
                           .data;
    if (kept.failed)
        status = mw_fail_memory(error);
    mw_buffer_free(&kept);
    return status;
}

mw_status mw_server_parse(mw_request *request, const char *server, mw_error *error)
{
    const char *rest = server, *scheme = take_scheme(&rest);
    bool is_url = scheme[0] == 'h';
    if (!is_url && request->kind == MW_OAI_SERVER)
        return mw_fail(error, MW_BAD_OPTION, "--oai needs an http:// or https:// URL");
    take_user(request, &rest);
    mw_text host = take_host(&rest);
    /* An "@" further on means that a password has a "/" or a "?", and passed for a port. */
    if (!host.size || (*rest && memchr(rest, '@', 1 + strcspn(rest + 1, "?="))) ||
        (!is_url && *rest == '?'))
        return mw_fail(error, MW_BAD_OPTION,
                       "the server is neither HOST:PORT/BASE (Z39.50) nor an http:// or https:// "
                       "URL (SRU, OAI-PMH)");
    const char *origin = mw_arena_format(&request->arena, "%s%.*s", scheme, MW_SHOW(host)).data;
    if (is_url)
        return take_url(request, origin, rest, error);
    request->kind = MW_Z3950_SERVER;
    request->address = origin;
    request->base = *rest ? rest + 1 : NULL;
    request->name =
        mw_arena_format(&request->arena, "%.*s%.*s", MW_SHOW(host), (int)strcspn(rest, "?"), rest)
            .data;
    return MW_OK;
}
