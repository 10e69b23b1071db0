/*
 * The account of what one shelf holds of one series: its runs in order, under their captions, and
 * the breaks between them. Statements and coded enumeration only spell it out.
 */
#ifndef MW_COMARC_SERIAL_H
#define MW_COMARC_SERIAL_H

#include "comarc/title.h"

/* The captions that a stretch of entries shares. */
typedef struct mw_pattern {
    size_t link;
    mw_text captions[3]; /* from the top, the issues' included; any may be empty */
    size_t level_count;
    bool has_issues; /* these four: in at least one of its entries */
    bool has_year;
    bool has_chronology;
    bool has_alternative;
    bool is_by_year; /* the year is all that stands above the issues */
} mw_pattern;

/* A run in its place in the whole. */
typedef struct mw_entry {
    const mw_volume *volume;
    const mw_run *run;
    const mw_pattern *pattern;
    size_t sequence;   /* from 1 within the pattern */
    mw_break after;    /* the run's own, or that before the next volume */
    bool is_repeat;    /* another copy has its issues; it is here for its notes */
    bool opens_volume; /* the first entry of a volume that has notes of its own */
} mw_entry;

typedef struct mw_extent mw_extent;

typedef struct mw_serial {
    const mw_pattern *patterns;
    size_t pattern_count;
    const mw_entry *entries;
    size_t entry_count;
    const mw_extent *extents; /* the entries, volume by volume */
    size_t extent_count;
} mw_serial;

/*
 * Takes the volumes that are held, in reading order, and numbers the patterns from `first_link`.
 * Volumes without runs have no entry. A run that another copy of its volume covers is left out,
 * unless it has something of its own to say, such as a note.
 */
mw_serial mw_arrange_serial(const mw_volume *const *volumes, size_t count, const mw_title *title,
                            size_t first_link, mw_arena *arena);

#endif
