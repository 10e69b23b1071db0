/* What `check` and `survey` read off their tables. */
#include "map/account/tally.h"

#include "map/route.h"

bool mw_inspection_parameter(const mw_target *target, size_t index, mw_parameter_note *note)
{
    const mw_parameter *found = mw_target_parameter_at(target, index);
    if (found)
        *note =
            (mw_parameter_note){found->declaration->name, found->value, found->declaration->text};
    return found != NULL;
}

mw_subject mw_subject_of(const mw_tally_rule *rule)
{
    return (mw_subject){
        rule->name,       rule->text,     rule->codes ? rule->codes->name : MW_NO_TEXT,
        rule->is_of_sets, rule->at.start, rule->tags};
}

mw_text mw_subject_outcome(const mw_tally_rule *rule, mw_text code)
{
    return mw_code_find(rule->codes, code)->value;
}

void mw_tallies_pack(const mw_mapper *mapper, mw_buffer *out)
{
    static const mw_tally_label end;
    mw_buffer_add(out, mw_buffer_text(&mapper->first->tallies));
    mw_buffer_add(out, (mw_text){(const char *)&end, sizeof end});
}

bool mw_tallies_unpack(mw_text *packed, mw_tallied *tallied)
{
    mw_tally_label head;
    memcpy(&head, packed->data, sizeof head);
    *tallied = (mw_tallied){head.rule, head.place, {packed->data + sizeof head, head.size}};
    *packed = mw_text_after(*packed, sizeof head + head.size);
    return head.rule != NULL;
}

static bool count(mw_ledger *census, mw_place place, uint64_t record)
{
    mw_ledger_row *row =
        mw_ledger_row_of(census, mw_ledger_key_of(place.tag, place.subfield, place.element));
    if (!row)
        return false;
    row->counts[MW_CENSUS_OCCURRENCES]++;
    row->counts[MW_CENSUS_RECORDS] += row->counts[MW_CENSUS_LAST_RECORD] != record;
    row->counts[MW_CENSUS_LAST_RECORD] = record;
    return true;
}

bool mw_census_add(mw_ledger *census, const mw_mapper *mapper, uint64_t record)
{
    mw_list fields = mw_tree_fields(&mapper->first->tree);
    bool counted = true;
    for (size_t i = 0; i < fields.count; i++) {
        const mw_value *field = &fields.items[i];
        mw_place place = mw_place_of(field->tag, '\0', 0);
        counted &= count(census, place, record);
        for (size_t k = 0; k < field->count; k++) {
            const mw_value *subfield = &field->children[k];
            place = mw_place_of(field->tag, subfield->code, 0);
            counted &= count(census, place, record);
            for (size_t e = 0; e < subfield->count; e++)
                if ((place.element = subfield->children[e].code))
                    counted &= count(census, place, record);
        }
    }
    return counted;
}
