/* ISO 2709, the exchange format: a leader, a directory and the fields. */
#ifndef MW_CARRIER_ISO2709_ISO2709_H
#define MW_CARRIER_ISO2709_ISO2709_H

#include "carrier/common/ascii.h"
#include "carrier/common/carrier.h"
#include "carrier/common/fields.h"
#include "carrier/common/leader.h"
#include "carrier/common/quote_bytes.h"

enum {
    MW_RECORD_END = 0x1D,
    MW_FIELD_END = 0x1E,
    MW_SUBFIELD_START = 0x1F,
    MW_LONGEST_FIELD = 9999,
    MW_LONGEST_RECORD = 99999,
    MW_NOT_A_NUMBER = 1000 * 1000 * 1000
};

/* In a record, a hole. Fewer are taken for text, since some programs leave NULs for blanks. */
#define MW_RUN_OF_ZEROS MW_TEXT("\0\0\0\0")

extern const mw_carrier_reader mw_iso2709_reader;
extern const mw_carrier_writer mw_iso2709_writer;

/*
 * If the input is as CDS/ISIS exports it, in lines of 80 bytes or with "#" and "^" for separators,
 * makes it show plain ISO 2709.
 */
MW_MUST_USE mw_status mw_input_unwrap_isis(mw_input *input, mw_error *error);

/* The number in up to five digits, or MW_NOT_A_NUMBER. */
static inline size_t mw_iso2709_number(const char *digits, size_t width)
{
    unsigned number = 0, faults = 0;
    for (size_t i = 0; i < width; i++) {
        unsigned digit = (unsigned char)digits[i] - (unsigned)'0';
        faults |= digit > 9;
        number = number * 10 + digit;
    }
    return faults ? MW_NOT_A_NUMBER : number;
}

/* As mw_iso2709_number for four digits, all at once: each byte of a word holds one. */
static inline size_t mw_four_digits(const char *digits)
{
    const unsigned char *bytes = (const unsigned char *)digits;
    uint32_t word =
        bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
    word ^= 0x30303030;
    if ((word | (word + 0x06060606)) & 0xF0F0F0F0)
        return MW_NOT_A_NUMBER;
    uint32_t pairs = (word * 10 + (word >> 8)) & 0x00FF00FF;
    return (pairs * 100 + (pairs >> 16)) & 0xFFFF;
}

#define MW_TEN_PAIRS(tens)                                                                         \
    tens "0" tens "1" tens "2" tens "3" tens "4" tens "5" tens "6" tens "7" tens "8" tens "9"

static inline void mw_put_four_digits(char *into, size_t number)
{
    static const char pairs[] = MW_TEN_PAIRS("0") MW_TEN_PAIRS("1") MW_TEN_PAIRS("2")
        MW_TEN_PAIRS("3") MW_TEN_PAIRS("4") MW_TEN_PAIRS("5") MW_TEN_PAIRS("6") MW_TEN_PAIRS("7")
            MW_TEN_PAIRS("8") MW_TEN_PAIRS("9");
    uint32_t high = (uint32_t)number / 100;
    memcpy(into, pairs + 2 * high, 2);
    memcpy(into + 2, pairs + 2 * (number - 100 * high), 2);
}

static inline void mw_put_five_digits(char *into, size_t number)
{
    uint32_t high = (uint32_t)number / 10000;
    into[0] = (char)('0' + high);
    mw_put_four_digits(into + 1, number - 10000 * high);
}

static inline size_t mw_entry_length(const char *entry)
{
    return mw_four_digits(entry + 3);
}

static inline size_t mw_entry_offset(const char *entry)
{
    size_t rest = mw_four_digits(entry + 8);
    return mw_is_digit(entry[7]) && rest != MW_NOT_A_NUMBER
               ? (size_t)(entry[7] - '0') * 10000 + rest
               : MW_NOT_A_NUMBER;
}

static inline bool mw_is_separator(char byte)
{
    return byte >= MW_RECORD_END && byte <= MW_SUBFIELD_START;
}

/* iso2709_frame.c */
int mw_iso2709_bid(mw_text head);
mw_status mw_iso2709_frame(void *framer, mw_input *input, mw_frame *frame, mw_error *error);

/*
 * iso2709_plain.c: gives an empty record its fields, or else false if there is anything to warn of.
 * The leader's numbers must be right, and the record's arrays have room.
 */
MW_MUST_USE bool mw_iso2709_add_plain_fields(mw_record *record, mw_text bytes, size_t base);

/*
 * iso2709_field.c: adds the field whose bytes, without the terminator, are `content`.
 * `may_have_strays` says that the record has terminators where none belong.
 */
MW_MUST_USE mw_status mw_iso2709_add_field(const mw_parse_target *target, const char tag[3],
                                           mw_text content, bool may_have_strays);

/* iso2709_recover.c: adds the fields of a record that is not exactly as its leader describes it. */
MW_MUST_USE mw_status mw_iso2709_recover(const mw_parse_target *target, mw_text bytes);

#endif
