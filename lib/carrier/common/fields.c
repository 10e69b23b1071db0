/* What several carriers do alike with a field's tag and kind. */
#include "carrier/common/fields.h"

#include "carrier/common/ascii.h"

bool mw_take_tag(mw_text *text, char tag[3])
{
    size_t size = 0;
    while (size < 3 && size < text->size && mw_is_graphic(text->data[size]))
        size++;
    if (size < 3 && (!size || mw_count_digits(*text) < size))
        return false;
    memset(tag, '0', 3);
    memcpy(tag + 3 - size, text->data, size);
    *text = mw_text_after(*text, size);
    return true;
}

void mw_check_bare_field(const mw_record *record, size_t index, mw_problems *problems)
{
    const mw_field *field = &record->fields[index];
    if (mw_is_mistagged(field))
        mw_warn(problems, MW_PROBLEM_CANNOT_HOLD, mw_place_of(field->tag, 0, index), "%s",
                field->is_control
                    ? "the control field's content may read back as indicators"
                    : "the field has no subfields, and will read back as a control field");
}
