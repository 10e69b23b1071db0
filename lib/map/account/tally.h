/* Inspections: the stock tables that write nothing, and what `check` and `survey` read off them. */
#ifndef MW_MAP_ACCOUNT_TALLY_H
#define MW_MAP_ACCOUNT_TALLY_H

#include "map/mapper.h"

typedef struct mw_parameter_note {
    mw_text name;
    mw_text value;
    mw_text about;
} mw_parameter_note;

/* Each of a table's parameters in turn, then false. */
MW_MUST_USE bool mw_inspection_parameter(const mw_target *target, size_t index,
                                         mw_parameter_note *note);

/* What one `tally` rule says of its values. It points into the target. */
typedef struct mw_subject {
    mw_text name;
    mw_text words;
    mw_text code_list;      /* the one that the values go through in a conversion, or empty text */
    bool is_of_sets;        /* its values are units of sets, which must be whole */
    size_t order;           /* rises through the table's file */
    const mw_tag_set *kept; /* of a look-up's keys: the fields to keep, or NULL for all */
} mw_subject;

/* A `tally` rule. Its address tells it from others. */
typedef struct mw_rule mw_tally_rule;

mw_subject mw_subject_of(const mw_tally_rule *rule);

/* What the rule's code list makes of a code; empty text if it leaves it as it is. */
mw_text mw_subject_outcome(const mw_tally_rule *rule, mw_text code);

/* One value that was tallied, as it travels from a worker to the job's thread. */
typedef struct mw_tallied {
    const mw_tally_rule *rule;
    mw_place place;
    mw_text text;
} mw_tallied;

/* Appends the values of the mapper's last run. */
void mw_tallies_pack(const mw_mapper *mapper, mw_buffer *out);

/* Takes the next of them from the front of `*packed`. False means that they have ended. */
MW_MUST_USE bool mw_tallies_unpack(mw_text *packed, mw_tallied *tallied);

/* A census borrows the ledger's rows, and gives their counts these meanings. */
enum {
    MW_CENSUS_OCCURRENCES,
    MW_CENSUS_RECORDS,
    MW_CENSUS_LAST_RECORD
};

/* Counts the fields, subfields and elements of the last run. `record` rises from 1. */
MW_MUST_USE bool mw_census_add(mw_ledger *census, const mw_mapper *mapper, uint64_t record);

#endif
