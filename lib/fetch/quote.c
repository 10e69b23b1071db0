/* A server's own words, made fit for a message. */
#include "fetch/quote.h"

#include <stdlib.h>
#include <strings.h>

#define HIDDEN "***"
#define CUT "..."

int mw_percent_escape(mw_text text)
{
    if (text.size < 3 || text.data[0] != '%')
        return -1;
    char digits[] = {text.data[1], text.data[2], '\0'};
    return strspn(digits, "0123456789ABCDEFabcdef") == 2 ? (int)strtol(digits, NULL, 16) : -1;
}

void mw_percent_encode(mw_text text, mw_buffer *out)
{
    for (size_t i = 0; i < text.size; i++) {
        char byte = text.data[i];
        if (mw_is_letter(byte) || mw_is_digit(byte) || (byte && strchr("-._~", byte)))
            mw_buffer_add_byte(out, byte);
        else
            mw_buffer_format(out, "%%%02X", (unsigned char)byte);
    }
}

/* The size of a reference such as "&#39;", or "&amp;lt;" in a packed record, at the start; or 0. */
static size_t reference_size(mw_text text)
{
    enum {
        LONGEST = 10
    };
    mw_text head = mw_text_head(text, LONGEST);
    size_t end = mw_text_find(head, MW_TEXT(";"));
    if (!mw_text_starts(head, MW_TEXT("&")) || end == head.size)
        return 0;
    mw_text name = mw_text_head(mw_text_after(text, end + 1), LONGEST);
    size_t size = 0;
    while (size < name.size && (mw_is_letter(name.data[size]) || mw_is_digit(name.data[size]) ||
                                name.data[size] == '#'))
        size++;
    bool is_twice = mw_text_starts(head, MW_TEXT("&amp;")) && size && size < name.size &&
                    name.data[size] == ';';
    return end + 1 + (is_twice ? size + 1 : 0);
}

/*
 * How many bytes at the start of the text spell the secret, or 0. A server that repeats a request
 * may have its signs escaped as in a URL or as in HTML.
 */
static size_t spelling_size(mw_text text, mw_text secret, bool is_escaped)
{
    size_t size = 0;
    while (secret.size) {
        mw_text rest = mw_text_after(text, size);
        char wanted = secret.data[0];
        bool is_sign = is_escaped && !mw_is_letter(wanted) && !mw_is_digit(wanted);
        size_t taken = 1;
        if (is_escaped && mw_percent_escape(rest) == (unsigned char)wanted) {
            size += 3;
        } else if (is_sign && reference_size(rest)) {
            size += reference_size(rest);
            taken = mw_text_characters(secret, 1).size;
        } else if (rest.size && (rest.data[0] == wanted ||
                                 (is_sign && (rest.data[0] == '+' || rest.data[0] == ' ')))) {
            size++;
        } else {
            return 0;
        }
        secret = mw_text_after(secret, taken ? taken : 1);
    }
    return size;
}

/* The longest, since a password may well begin with the user's name. */
static size_t secret_size(const mw_credentials *credentials, mw_text text)
{
    size_t longest = 0;
    for (const mw_secret *secret = credentials->secrets; secret; secret = secret->next) {
        for (int is_escaped = 0; is_escaped <= 1; is_escaped++) {
            size_t size = spelling_size(text, secret->text, is_escaped);
            longest = size > longest ? size : longest;
        }
    }
    return longest;
}

static bool opens(mw_text text, const char *tag)
{
    return text.size >= strlen(tag) && strncasecmp(text.data, tag, strlen(tag)) == 0;
}

static size_t markup_size(mw_text text)
{
    if (text.data[0] != '<')
        return 0;
    if (opens(text, "<style") || opens(text, "<script"))
        return mw_text_find(text, MW_TEXT("</"));
    return mw_text_find(text, MW_TEXT(">")) + 1;
}

static mw_quote quote(const mw_credentials *credentials, mw_text words, bool has_markup)
{
    mw_quote made = {""};
    size_t size = 0;
    bool owes_blank = false;
    while (words.size && size + sizeof " " HIDDEN CUT < sizeof made.text) {
        size_t hidden = secret_size(credentials, words);
        size_t passed = !hidden && has_markup ? markup_size(words) : 0;
        if (passed || (!hidden && (unsigned char)words.data[0] <= ' ')) {
            owes_blank = size > 0;
            words = mw_text_after(words, passed ? passed : 1);
            continue;
        }
        if (owes_blank)
            made.text[size++] = ' ';
        owes_blank = false;
        mw_text shown = hidden ? MW_TEXT(HIDDEN) : mw_text_head(words, 1);
        memcpy(made.text + size, shown.data, shown.size);
        size += shown.size;
        words = mw_text_after(words, hidden ? hidden : 1);
    }
    if (words.size)
        memcpy(made.text + size, CUT, sizeof CUT);
    return made;
}

mw_quote mw_quote_words(const mw_credentials *credentials, mw_text words)
{
    return quote(credentials, words, false);
}

mw_quote mw_quote_page(const mw_credentials *credentials, mw_text page)
{
    return quote(credentials, page, true);
}

void mw_conceal_in_page(const mw_credentials *credentials, char *page, size_t size)
{
    for (size_t at = 0; at < size;) {
        mw_text rest = {page + at, size - at};
        size_t hidden = secret_size(credentials, rest);
        size_t passed = hidden || opens(rest, "<![CDATA[") ? 0 : markup_size(rest);
        for (size_t i = 0; i < hidden; i++)
            page[at + i] = i < strlen(HIDDEN) ? '*' : ' ';
        at += hidden ? hidden : passed ? passed : 1;
    }
}

bool mw_url_holds_secret(const mw_credentials *credentials, mw_text url)
{
    const char *token = credentials->values[MW_TOKEN];
    for (size_t at = 0; token && at < url.size; at++)
        if (spelling_size(mw_text_after(url, at), mw_text_of(token), true))
            return true;
    mw_text rest = mw_text_after(url, mw_text_find(url, MW_TEXT("?")) + 1);
    while (rest.size) {
        mw_text parameter = mw_text_head(rest, mw_text_find(rest, MW_TEXT("&")));
        size_t sign = mw_text_find(parameter, MW_TEXT("="));
        mw_text value = sign < parameter.size ? mw_text_after(parameter, sign + 1) : parameter;
        if (value.size && !mw_text_starts(parameter, MW_TEXT("query=")) &&
            secret_size(credentials, value) == value.size)
            return true;
        rest = mw_text_after(rest, parameter.size + 1);
    }
    return false;
}
