/* Finds the fields in which two comparable records differ. */
#ifndef MW_COMMAND_DIFF_FIELD_CHANGES_H
#define MW_COMMAND_DIFF_FIELD_CHANGES_H

#include "core/arena.h"

typedef enum mw_side {
    MW_SIDE_OLD,
    MW_SIDE_NEW,
    MW_SIDE_COUNT
} mw_side;

/* The fields of one name that only one side has, or that have moved, as they are shown. */
typedef struct mw_field_change {
    mw_text name;
    mw_text *contents[MW_SIDE_COUNT];
    size_t counts[MW_SIDE_COUNT];
} mw_field_change;

typedef struct mw_field_changes {
    mw_field_change *items; /* the leader, and then in the order of their names */
    size_t count;
} mw_field_changes;

/* The result is in the arena and the records, and is empty if the arena fails. */
mw_field_changes mw_field_changes_find(const mw_text records[MW_SIDE_COUNT], mw_arena *arena);

/* As strcmp, for the names of fields. */
int mw_field_name_order(mw_text a, mw_text b);

#endif
