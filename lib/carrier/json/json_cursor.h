/* Takes the values of one record's JSON. Strings without escapes stay slices of the frame. */
#ifndef MW_CARRIER_JSON_JSON_CURSOR_H
#define MW_CARRIER_JSON_JSON_CURSOR_H

#include "carrier/common/carrier.h"

/* Once `status` is not MW_OK, every step fails, so that only the loops need to look. */
typedef struct mw_json_cursor {
    const mw_parse_target *target;
    const char *at;
    const char *end;
    uint64_t line;
    mw_place place;
    mw_status status;
} mw_json_cursor;

/* The next byte that is not white space, or 0 at the end. */
char mw_json_peek(mw_json_cursor *parser);

void mw_json_expected(mw_json_cursor *parser, const char *what);

void mw_json_refuse(mw_json_cursor *parser, mw_text value, const char *why);

void mw_json_check_memory(mw_json_cursor *parser, bool is_enough);

mw_text mw_json_take_string(mw_json_cursor *parser, const char *what);

/* A number, true, false or null, as it is spelled. */
mw_text mw_json_take_word(mw_json_cursor *parser);

/* A value. Some programs write identifiers and indicators as numbers. */
mw_text mw_json_take_text(mw_json_cursor *parser);

/* Whether the object or array has another member. The first call takes `open`. */
bool mw_json_has_next(mw_json_cursor *parser, char open, bool is_first);

bool mw_json_next_key(mw_json_cursor *parser, bool is_first, mw_text *key);

void mw_json_skip_value(mw_json_cursor *parser, size_t depth);

/* `depth` is that of the object that holds the key. */
void mw_json_skip_unknown(mw_json_cursor *parser, mw_text key, size_t depth);

#endif
