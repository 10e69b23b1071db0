/* Problems: what was wrong with one record. */
#ifndef MW_CORE_PROBLEM_H
#define MW_CORE_PROBLEM_H

#include "core/hash_table.h"
#include "marcwalk.h"

typedef enum mw_problem_code {
#define MW_PROBLEM(name, code, cause, remedy) MW_PROBLEM_##name,
#define MW_RUN_PROBLEM MW_PROBLEM
#include "core/problem_codes.h"
#undef MW_PROBLEM
#undef MW_RUN_PROBLEM
    MW_PROBLEM_COUNT
} mw_problem_code;

typedef struct mw_problem_kind {
    const char *code;
    const char *cause;
    const char *remedy;
    bool concerns_run;
} mw_problem_kind;

typedef struct mw_problem_set {
    bool has[MW_PROBLEM_COUNT];
} mw_problem_set;

const mw_problem_kind *mw_problem_kind_of(mw_problem_code code);
MW_MUST_USE bool mw_problem_named(mw_text name, mw_problem_code *code);

/* Where in its record a problem lies. Zeroed, it means the record as a whole. */
typedef struct mw_place {
    char tag[4];
    char subfield;
    char element;
    uint32_t field; /* the field's index in the record, which tells repeats apart */
} mw_place;

#define MW_WHOLE_RECORD ((mw_place){.field = 0})

static inline mw_place mw_place_of(const char tag[3], char subfield, size_t field)
{
    return (mw_place){{tag[0], tag[1], tag[2], '\0'}, subfield, '\0', (uint32_t)field};
}

/* "997$0\G", "200$a", "005" or "". */
typedef struct mw_place_name {
    char text[8];
} mw_place_name;
mw_place_name mw_place_show(mw_place place);

enum {
    MW_PROBLEM_LIMIT = 10000 /* in one record; then one more says that the rest are left out */
};

typedef struct mw_record_problem {
    mw_problem_code code;
    bool rejects; /* an error; otherwise a warning */
    mw_place place;
    mw_text message; /* terminated; may quote the record, so it is to be escaped like any value */
} mw_record_problem;

/*
 * The problems of the record in hand. Starts zeroed. A problem that is raised again, as when two
 * targets read one bad date, is listed once.
 */
typedef struct mw_problems {
    mw_record_problem *items;
    size_t count;
    size_t capacity;
    mw_hash_table index; /* the items' numbers, from 1, by a digest of each */
    mw_arena messages;
    bool failed; /* out of memory, so some are missing */
} mw_problems;

void mw_warn(mw_problems *problems, mw_problem_code code, mw_place place, const char *format, ...)
    MW_PRINTF(4, 5);

/* The same, for a message that is ready. */
void mw_warn_plainly(mw_problems *problems, mw_problem_code code, mw_place place, mw_text message);

/* Adds an error and returns MW_REJECTED. */
mw_status mw_reject(mw_problems *problems, mw_problem_code code, mw_place place, const char *format,
                    ...) MW_PRINTF(4, 5);

/* The start of a value, short enough to quote in a message. */
mw_text mw_excerpt(mw_text value);

void mw_problems_clear(mw_problems *problems);
void mw_problems_free(mw_problems *problems);

#endif
