/* A compiled table: the rules from one source format to an output. It is constant. */
#ifndef MW_TABLE_COMPILE_TABLE_H
#define MW_TABLE_COMPILE_TABLE_H

#include "core/format.h"
#include "table/syntax/setting.h"
#include "table/syntax/syntax.h"

typedef struct mw_rule_list {
    const mw_rule *rule;
    struct mw_rule_list *next;
} mw_rule_list;

/* What the table does with the fields of one tag. */
typedef struct mw_tag_plan {
    mw_rule_list *rules;         /* the top-level field rules */
    const mw_selector *elements; /* the subfields that have elements, and their codes */
    const mw_rule *embedded;     /* the declaration, if the field embeds others */
    const mw_known_field *known;
} mw_tag_plan;

typedef struct mw_parameter {
    const mw_rule *declaration;
    mw_text value;
    struct mw_parameter *next;
} mw_parameter;

/*
 * A part of a user's file that only means something if a table has a place for it, such as a code
 * list to replace. A profile serves several targets, so one table alone cannot call it a fault.
 */
typedef struct mw_overlay {
    mw_location at;
    bool is_used;
    const char *complaint;
    const mw_rule *named_by; /* if what it lacks is a name */
    struct mw_overlay *next;
} mw_overlay;

/* Something in a user's file that works, but may not do what its author meant. */
typedef struct mw_table_warning {
    mw_problem_code code;
    mw_text message; /* with its place */
    struct mw_table_warning *next;
} mw_table_warning;

/* A rule of an `amend` that uses a name which only the first table of a chain can have. */
typedef struct mw_passed_back {
    mw_location at;
    mw_text complaint; /* if that table has no place for it either */
    const struct mw_passed_back *next;
} mw_passed_back;

typedef struct mw_table {
    mw_text title;
    const mw_format *from;
    mw_rule_list *routes;       /* `from ... via` and `from ... by`, the last first */
    mw_text to;                 /* a format's name, "csv", "text" or "nothing" */
    const mw_format *to_format; /* NULL for the other three */
    mw_text complete;           /* the name of the tally that holds units of sets */
    bool has_record_rules;      /* else each source record gives exactly one record */
    bool mends; /* what no rule touches is carried over, and the format's own rules do not run */
    bool writes_nothing; /* `to nothing`: it only warns and tallies */

    const mw_rule *body;
    size_t variable_count;
    size_t layout_count;
    mw_tag_plan plans[MW_TAG_COUNT];
    mw_tag_set wanted;    /* the tags that some rule reads, or that the ledger counts */
    mw_tag_set accounted; /* the tags that the ledger counts */
    mw_tag_set unsorted;
    uint8_t element_bits['z' - 'a' + 1]['z' + 1]; /* by subfield and element; 0 for none */
    size_t element_bit_count;
    const mw_rule *spread;
    mw_text *columns;
    size_t column_count;
    mw_word *lookups;   /* the names of those that its rules search */
    const bool *is_key; /* for each column */
    bool guard_formulas;

    mw_parameter *parameters;
    mw_rule_list *examples;
    mw_rule_list *tabulations;
    mw_overlay *overlays;
    mw_table_warning *warnings;
    const mw_passed_back *passed_back;
    mw_tag_set named;   /* the source's tags that some rule of the table itself picks out */
    mw_tag_set written; /* the tags that rules write by name */
    bool copies_leader; /* it is a user's, from a format to itself, and writes no position there */
    const mw_file *files;
} mw_table;

/* A place among the built-in functions. Zeroed, it is before the first. */
typedef struct mw_function_walk {
    size_t family;
    size_t index;
} mw_function_walk;

typedef struct mw_table_request {
    const char *path;
    bool is_stock;
    const mw_table
        *outer; /* instead of a path: a table, and that one of its routes which is wanted */
    const mw_rule *route;
    const mw_format *as_is;        /* the table mends records of this format, */
    const char *const *conditions; /* or only tests them, if there are any of these */
    size_t condition_count;
    const char *lookup;  /* or only tallies their keys for this look-up, if it is not NULL */
    mw_formats *formats; /* loaded; the table adds those that it declares */
    const char *const *profiles;
    size_t profile_count;
    const mw_setting *settings;
    size_t setting_count;
    mw_text today;
    mw_pipe_texts *pipes;                                    /* or NULL */
    const mw_signature *(*function)(mw_function_walk *walk); /* the built-in functions, then NULL */
    mw_code_file_decoder *decode;
} mw_table_request;

static inline bool mw_only_reads(const mw_table_request *request)
{
    return request->condition_count || request->lookup;
}

/* The table, and all that it points to, is in `arena`. */
MW_MUST_USE mw_status mw_table_compile(const mw_table **table, const mw_table_request *request,
                                       mw_arena *arena, mw_error *error);

/*
 * Whether a route is a chain that profiles are written against: a user's own `via`, or a stock one
 * for the default format or for another series of records. The others only add source formats.
 */
bool mw_is_main_chain(const mw_rule *route, const mw_formats *formats);

/* Whether the table has such a route. */
bool mw_has_first_table(const mw_table *table, const mw_formats *formats);

/* The element's own bit, or 0 if it has none. */
static inline unsigned mw_bit_of_element(const mw_table *table, char subfield, char element)
{
    bool may_have_bit = subfield >= 'a' && subfield <= 'z' && (unsigned char)element <= 'z';
    return may_have_bit ? table->element_bits[subfield - 'a'][(unsigned char)element] : 0;
}

/* The element's own bit, if it has one, and else its subfield's. */
static inline mw_presence mw_presence_of_element(const mw_table *table, char subfield, char element)
{
    unsigned bit = mw_bit_of_element(table, subfield, element);
    return bit ? UINT64_C(1) << bit : mw_presence_of_subfield(subfield);
}

mw_presence mw_presence_of_codes(const mw_code_set *codes);
mw_presence mw_presence_of_selector(const mw_table *table, const mw_selector *selector);

/* Whether a user's file says what it converts, itself or by an include. If not, it is a profile. */
MW_MUST_USE mw_status mw_file_is_table(const char *path, bool *is_table, mw_error *error);

#endif
