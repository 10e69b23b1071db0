/*
 * Reads a record as BISIS 5 keeps it: {"fields": [{"name": "200", "subfields": [{"name": "a",
 * "content": "..."}]}], "primerci": [...]}. The format's table says where the other keys go.
 */
#ifndef MW_CARRIER_JSON_JSON_BISIS_H
#define MW_CARRIER_JSON_JSON_BISIS_H

#include "carrier/json/json_cursor.h"
#include "core/format.h"

bool mw_is_bisis_json(mw_text record);

/* Takes the whole object. `keys` may be NULL. */
void mw_read_bisis_json(mw_json_cursor *cursor, const mw_key_rule *keys);

#endif
