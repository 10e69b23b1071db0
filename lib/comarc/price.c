/* Prices and discounts. A point groups thousands and a comma starts the decimals. */
#include "comarc/price.h"

#include "comarc/notes.h"
#include "comarc/tokens.h"

#define CURRENCY_SIZE 3

/* The digits before the comma. A point that could be a decimal one, as in 12.50, is refused. */
static bool take_whole_part(mw_text *rest, mw_wording *amount)
{
    mw_text group = mw_take_while(rest, mw_is_digit);
    if (!group.size || (mw_opens_with(*rest, '.') && (group.size > 3 || group.data[0] == '0')))
        return false;
    while (group.size > 1 && group.data[0] == '0')
        mw_take_bytes(&group, 1);
    mw_wording_add(amount, group);
    while (mw_take(rest, '.')) {
        group = mw_take_while(rest, mw_is_digit);
        if (group.size != 3)
            return false;
        mw_wording_add(amount, group);
    }
    return true;
}

static mw_text take_amount(mw_text *rest, mw_arena *arena)
{
    mw_wording amount = mw_wording_in(arena);
    mw_text decimals = MW_NO_TEXT;
    if (!take_whole_part(rest, &amount))
        return MW_NO_TEXT;
    if (mw_take(rest, ',')) {
        decimals = mw_take_while(rest, mw_is_digit);
        if (decimals.size < 1 || decimals.size > 2)
            return MW_NO_TEXT;
    }
    mw_wording_add(&amount, MW_TEXT("."));
    mw_wording_add(&amount, decimals);
    mw_wording_add(&amount, mw_text_after(MW_TEXT("00"), decimals.size));
    return amount.text;
}

/* Takes three capitals and the blanks around them, or nothing. */
static mw_text take_currency(mw_text *rest)
{
    mw_text after = mw_text_trim(*rest);
    mw_text code = mw_take_while(&after, mw_is_letter);
    if (code.size != CURRENCY_SIZE || code.data[0] > 'Z' || code.data[1] > 'Z' ||
        code.data[2] > 'Z')
        return MW_NO_TEXT;
    *rest = mw_text_trim(after);
    return code;
}

/* The figure of a text that is a percentage and nothing else. */
static mw_text discount_of(mw_text text, mw_arena *arena)
{
    uint32_t whole, fraction = 0;
    mw_text digits = mw_take_number(&text, &whole);
    mw_text decimals = MW_NO_TEXT;
    if (mw_take(&text, ',') || mw_take(&text, '.')) {
        decimals = mw_take_number(&text, &fraction);
        if (!decimals.size)
            return MW_NO_TEXT;
    }
    if (!digits.size || !mw_take(&text, '%') || text.size || whole + (fraction > 0) > 100)
        return MW_NO_TEXT;
    mw_wording figure = mw_wording_in(arena);
    mw_wording_add(&figure, digits);
    mw_wording_join(&figure, MW_TEXT("."), decimals);
    return figure.text;
}

const char *mw_parse_price(mw_text text, mw_price *price, mw_arena *arena)
{
    *price = (mw_price){0};
    mw_notes notes;
    mw_text rest = mw_split_notes(text, &notes, arena);
    mw_price read = {.discount = discount_of(rest, arena)};
    if (read.discount.size) {
        rest = MW_NO_TEXT;
    } else {
        read.discount = discount_of(notes.public_note, arena);
        if (read.discount.size)
            notes.public_note = MW_NO_TEXT;
    }
    if (rest.size || !read.discount.size) {
        read.currency = take_currency(&rest);
        read.amount = take_amount(&rest, arena);
        if (!read.currency.size)
            read.currency = take_currency(&rest);
        if (!read.amount.size || rest.size)
            return "a price such as EUR 1.215,50 or a discount such as 15%";
    }
    mw_wording note = mw_wording_in(arena);
    mw_wording_add(&note, notes.public_note);
    mw_wording_join(&note, MW_TEXT("; "), notes.staff_note);
    read.note = note.text;
    *price = read;
    return NULL;
}

mw_text mw_write_price(mw_text amount, mw_text currency, mw_arena *arena)
{
    mw_text rest = mw_text_trim(amount);
    mw_text whole = mw_take_while(&rest, mw_is_digit);
    mw_text decimals = mw_take(&rest, '.') ? mw_take_while(&rest, mw_is_digit) : MW_NO_TEXT;
    if (!whole.size || rest.size || decimals.size > 2)
        return MW_NO_TEXT;
    while (whole.size > 1 && whole.data[0] == '0')
        mw_take_bytes(&whole, 1);
    mw_wording price = mw_wording_in(arena);
    mw_wording_add(&price, currency);
    mw_wording_join(&price, MW_TEXT(" "), mw_take_bytes(&whole, (whole.size - 1) % 3 + 1));
    while (whole.size)
        mw_wording_join(&price, MW_TEXT("."), mw_take_bytes(&whole, 3));
    mw_wording_join(&price, MW_TEXT(","), decimals);
    mw_wording_add(&price, decimals.size == 1 ? MW_TEXT("0") : MW_NO_TEXT);
    return price.text;
}
