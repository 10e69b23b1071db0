/*
 * The lendable units of a volume, as its binding divides it.
 * COMARC/H, the first indicator in the chapter on 99X, and sections 997 m and 996/997 9.
 */
#ifndef MW_COMARC_UNITS_H
#define MW_COMARC_UNITS_H

#include "comarc/volume.h"

typedef struct mw_unit {
    mw_text label; /* 5, 7/8, jun, 1,3-6_jun; empty if the volume lists no issues */
    mw_text shown; /* the same for a reader: 1,3-6, jun */
    mw_text chronology;
    mw_notes notes; /* besides the volume's own; a note on a range is on each of its units */
} mw_unit;

typedef struct mw_unit_key mw_unit_key;

typedef struct mw_units {
    const mw_unit *list;
    size_t count;      /* 1 if the volume is one unit; 0 only when memory ran out */
    mw_unit_key *keys; /* made by the first search */
} mw_units;

/*
 * Binding 0 gives each issue, and 1 what stands between plus signs. Any other gives one unit: a
 * blank does not say that the issues can be lent apart.
 */
mw_units mw_volume_units(const mw_volume *volume, mw_arena *arena);

/*
 * The index of the unit that a loan number names, or units->count. Blanks, square brackets, leading
 * zeros, a caption, chronology, notes and the case of ASCII letters are ignored. An empty name
 * finds the unit of a volume that has only one.
 */
size_t mw_find_unit(mw_units *units, mw_text name, mw_arena *arena);

#endif
