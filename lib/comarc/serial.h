/* The volumes of one serial together: reading order, caption patterns and the breaks between. */
#ifndef MW_COMARC_SERIAL_H
#define MW_COMARC_SERIAL_H

#include "comarc/volume.h"

/* The captions that a stretch of entries shares. */
typedef struct mw_pattern {
    size_t link;
    mw_text captions[3]; /* from the top, the issues' included; any may be empty */
    size_t level_count;
    bool has_issues; /* these four: in at least one of its entries */
    bool has_year;
    bool has_chronology;
    bool has_alternative;
} mw_pattern;

/* A run in its place in the whole. */
typedef struct mw_entry {
    const mw_volume *volume;
    const mw_run *run;
    const mw_pattern *pattern;
    size_t sequence;   /* from 1 within the pattern */
    mw_break after;    /* the run's own, or that before the next volume */
    bool opens_volume; /* the first entry of `volume`: the place for that volume's own notes */
} mw_entry;

typedef struct mw_serial {
    const mw_pattern *patterns;
    size_t pattern_count;
    const mw_entry *entries;
    size_t entry_count;
} mw_serial;

/*
 * Takes the volumes that are held, in any order, and numbers the patterns from `first_link`.
 * Volumes without runs have no entry. A run that another copy of its volume covers is left out,
 * unless it has something of its own to say, such as a note. Entries point into `volumes`.
 */
mw_serial mw_arrange_serial(const mw_volume *volumes, size_t count, size_t first_link,
                            mw_arena *arena);

#endif
