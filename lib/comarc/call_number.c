/* Call numbers, and the Roman numerals that show their format and some serials' volumes. */
#include "comarc/call_number.h"

#include "comarc/tokens.h"

#define LARGEST_NUMERAL 3999
#define LARGEST_FORMAT 10

static const struct {
    uint32_t value;
    char letters[3];
} numerals[] = {{1000, "M"}, {900, "CM"}, {500, "D"}, {400, "CD"}, {100, "C"},
                {90, "XC"},  {50, "L"},   {40, "XL"}, {10, "X"},   {9, "IX"},
                {5, "V"},    {4, "IV"},   {1, "I"}};

static mw_text letters_of(size_t index)
{
    return (mw_text){numerals[index].letters, numerals[index].letters[1] ? 2 : 1};
}

mw_text mw_roman_format(mw_text format, mw_arena *arena)
{
    mw_text rest = mw_text_trim(format);
    uint32_t number;
    mw_take_number(&rest, &number);
    if (rest.size || !number || number > LARGEST_NUMERAL)
        return format;
    mw_wording roman = mw_wording_in(arena);
    for (size_t i = 0; i < MW_COUNT(numerals); i++)
        for (; number >= numerals[i].value; number -= numerals[i].value)
            mw_wording_add(&roman, letters_of(i));
    return roman.text;
}

uint32_t mw_roman_value(mw_text numeral)
{
    uint32_t value = 0;
    uint32_t room = LARGEST_NUMERAL;
    for (size_t i = 0; i < MW_COUNT(numerals); i++) {
        mw_text letters = letters_of(i);
        uint32_t step = numerals[i].value;
        for (; step <= room && mw_text_starts(numeral, letters); room -= step) {
            mw_take_bytes(&numeral, letters.size);
            value += step;
        }
        /* What is left must be less than this step, or the step would have been written. */
        if (room >= step)
            room = step - 1;
    }
    return numeral.size ? 0 : value;
}

mw_text mw_write_call_number(mw_text shown, mw_arena *arena)
{
    shown = mw_text_trim(shown);
    if (!shown.size || mw_contains(shown, '\\') || mw_text_find(shown, MW_TEXT("<<")) < shown.size)
        return MW_NO_TEXT;
    mw_text rest = shown;
    uint32_t format = mw_roman_value(mw_take_until(&rest, ' '));
    rest = format ? mw_text_after(rest, 1) : shown;
    mw_text number = mw_take_while(&rest, mw_is_digit);
    mw_text part = mw_text_after(rest, 1);
    bool has_part = mw_opens_with(rest, '/') && part.size && !mw_is_space(part.data[0]);

    /* C, D, L and M open class marks far more often than they name a format. */
    if (!number.size || (rest.size && !has_part) || format > LARGEST_FORMAT)
        return mw_arena_format(arena, "u%.*s", MW_SHOW(shown));
    mw_text size = format ? mw_arena_format(arena, "f%u\\", (unsigned)format) : MW_TEXT("");
    return mw_arena_format(arena, "%.*sn%.*s%s%.*s", MW_SHOW(size), MW_SHOW(number),
                           has_part ? "\\s" : "", MW_SHOW(has_part ? part : MW_TEXT("")));
}
