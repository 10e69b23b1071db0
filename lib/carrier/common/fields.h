/* What several carriers do alike with a field's tag and kind. */
#ifndef MW_CARRIER_COMMON_FIELDS_H
#define MW_CARRIER_COMMON_FIELDS_H

#include "core/problem.h"
#include "core/record.h"
#include "core/tag.h"

/* Reads a tag of three characters, or of fewer digits, and takes it off `text`. */
MW_MUST_USE bool mw_take_tag(mw_text *text, char tag[3]);

/* Whether a reader that goes by the tag would take the field for the other kind. */
static inline bool mw_is_mistagged(const mw_field *field)
{
    return field->is_control == mw_is_data_tag(field->tag);
}

/*
 * For a field with no subfields that is written like two indicators and nothing else. Only its tag
 * will say whether it is a control field, so this warns if the tag says wrong.
 */
void mw_check_bare_field(const mw_record *record, size_t index, mw_problems *problems);

#endif
