/* Spells JSON's dates and numbers as COMARC does. */
#ifndef MW_CARRIER_JSON_JSON_VALUES_H
#define MW_CARRIER_JSON_JSON_VALUES_H

#include "core/arena.h"

/* YYYYMMDD from ISO 8601 or from milliseconds since 1970. Any other text is given back. */
mw_text mw_json_date(mw_text value, mw_arena *arena);

/* "1215,50" from "1215.5". Any other text is given back. */
mw_text mw_json_amount(mw_text value, mw_arena *arena);

#endif
