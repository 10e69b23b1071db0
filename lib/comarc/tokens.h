/* What the decoders share: taking tokens off the front of a text, and building text in an arena. */
#ifndef MW_COMARC_TOKENS_H
#define MW_COMARC_TOKENS_H

#include "core/arena.h"

#define MW_MAX_DIGITS 9

/* A limit as a string, for the phrase that states it. */
#define MW_QUOTED(number) #number
#define MW_FIGURE(number) MW_QUOTED(number)

static inline int mw_compare_numbers(size_t a, size_t b)
{
    return (a > b) - (a < b);
}

static inline bool mw_opens_with(mw_text text, char c)
{
    return text.size && text.data[0] == c;
}

static inline bool mw_contains(mw_text text, char c)
{
    return text.size && memchr(text.data, c, text.size);
}

static inline mw_text mw_take_bytes(mw_text *rest, size_t size)
{
    mw_text taken = mw_text_head(*rest, size);
    if (taken.size)
        *rest = (mw_text){rest->data + taken.size, rest->size - taken.size};
    return taken;
}

static inline mw_text mw_take_while(mw_text *rest, bool (*wanted)(char))
{
    size_t size = 0;
    while (size < rest->size && wanted(rest->data[size]))
        size++;
    return mw_take_bytes(rest, size);
}

/* Takes everything before the first `c`, which stays. */
static inline mw_text mw_take_until(mw_text *rest, char c)
{
    const char *found = rest->size ? memchr(rest->data, c, rest->size) : NULL;
    return mw_take_bytes(rest, found ? (size_t)(found - rest->data) : rest->size);
}

/* Takes blanks, and then `c` if it is next. */
static inline bool mw_take(mw_text *rest, char c)
{
    mw_take_while(rest, mw_is_space);
    return mw_opens_with(*rest, c) && mw_take_bytes(rest, 1).size;
}

/* Takes blanks and digits. Gives the digits, or nothing if they are too many. */
static inline mw_text mw_take_number(mw_text *rest, uint32_t *number)
{
    mw_take_while(rest, mw_is_space);
    mw_text digits = mw_take_while(rest, mw_is_digit);
    if (digits.size > MW_MAX_DIGITS)
        digits.size = 0;
    *number = 0;
    for (size_t i = 0; i < digits.size; i++)
        *number = *number * 10 + (uint32_t)(digits.data[i] - '0');
    return digits;
}

/* What was taken between two states of one text. */
static inline mw_text mw_taken(mw_text before, mw_text after)
{
    return mw_text_head(before, before.size - after.size);
}

/* A text that grows. It borrows its first addition, and is copied only when a second comes. */
typedef struct mw_wording {
    mw_arena *arena;
    mw_text text;
    char *bytes;
    size_t capacity;
} mw_wording;

static inline mw_wording mw_wording_in(mw_arena *arena)
{
    return (mw_wording){arena, MW_NO_TEXT, NULL, 0};
}

/* The slow half of mw_wording_add. */
void mw_wording_extend(mw_wording *wording, mw_text text);

static inline void mw_wording_add(mw_wording *wording, mw_text text)
{
    if (text.size && wording->text.size)
        mw_wording_extend(wording, text);
    else if (text.size)
        wording->text = text;
}

/* Adds `text` unless it is empty, after `separator` unless the wording is. */
void mw_wording_join(mw_wording *wording, mw_text separator, mw_text text);

/* With leading zeros up to `digits`, which is at most MW_MAX_DIGITS. */
void mw_wording_add_number(mw_wording *wording, uint32_t number, size_t digits);

#endif
