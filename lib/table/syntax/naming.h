/* What people call a rule, and the place that it writes. */
#ifndef MW_TABLE_SYNTAX_NAMING_H
#define MW_TABLE_SYNTAX_NAMING_H

#include "table/syntax/syntax.h"

/* "tables/holdings/notes.map:12". */
mw_text mw_location_name(mw_location at, mw_arena *arena);

/* "/06" or "/07-10"; empty text for no positions. */
mw_text mw_span_name(mw_position_range span, mw_arena *arena);

/* "245$a", "100$a/08", "245 ind1", "LDR/05" or "column barcode", given the field and subfield. */
mw_text mw_destination_name(const mw_rule *rule, mw_text tag, char code, mw_arena *arena);

/* Why a rule dropped a value. With no rule, the value was empty in the source. */
static inline mw_text mw_drop_reason(const mw_rule *rule)
{
    return rule && rule->text.size ? rule->text : MW_TEXT("empty");
}

#endif
