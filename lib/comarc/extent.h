/* How much of each volume is held, and how it stands to the next. */
#ifndef MW_COMARC_EXTENT_H
#define MW_COMARC_EXTENT_H

#include "comarc/serial.h"

/* What lies between the issues held of one volume and those of the next. */
typedef enum mw_joint {
    MW_GAP_OR_DOUBT,
    MW_UNREADABLE_BETWEEN, /* only volumes that are held, and stated apart */
    MW_NO_SIGN_OF_GAP,
    MW_PROVEN_UNBROKEN /* one range may run across */
} mw_joint;

/* What is held of one volume, from however many fields. */
struct mw_extent {
    mw_entry *begin;
    mw_entry *end;
    /* The entries with its first and its highest number, or for all of it. NULL if only names. */
    const mw_entry *first;
    const mw_entry *last;
    mw_run_evidence evidence;
    bool starts_whole;  /* `first` starts the volume */
    bool ends_whole;    /* `last` is known to end it */
    bool ends_as_usual; /* many volumes in a row end so */
    mw_joint joint;
};

/* Takes the extents of one series in order, each with `begin` and `end`, and sets all the rest. */
void mw_weigh_extents(mw_extent *extents, size_t count, const mw_title *title);

#endif
