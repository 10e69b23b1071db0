/* The evidence on which a statement may run from one volume into the next. */
#ifndef MW_COMARC_EXTENT_H
#define MW_COMARC_EXTENT_H

#include "comarc/serial.h"

/* What is held of one volume, from however many fields. */
typedef struct mw_extent {
    const mw_entry *begin;
    const mw_entry *end;
    /* The entries with its first and its highest number, or for all of it. NULL if only names. */
    const mw_entry *first;
    const mw_entry *last;
    bool starts_whole; /* `first` starts the volume */
    bool ends_whole;   /* `last` is known to end it */
    bool joins_next;   /* one range may run from `last` into the next volume */
    bool abuts_next;   /* nothing suggests that issues are missing in between */
} mw_extent;

/* Gives the extents in order, or NULL if there are none. */
const mw_extent *mw_weigh_extents(const mw_serial *serial, size_t *count, mw_arena *arena);

#endif
