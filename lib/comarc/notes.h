/*
 * Notes inside a value: <public> and <<staff>>.
 * COMARC/H, section 997 m, under "< >" and "<< >>". The chapter on 997 allows them in $j to $m.
 */
#ifndef MW_COMARC_NOTES_H
#define MW_COMARC_NOTES_H

#include "core/arena.h"

/* Without their brackets. Several of a kind are joined by "; ", as section 997 m joins them. */
typedef struct mw_notes {
    mw_text public_note;
    mw_text staff_note;
} mw_notes;

/*
 * Gives the value without any note, trimmed. Doubt favours privacy: an unclosed << runs to the end,
 * and << >> inside < > is still for staff.
 */
mw_text mw_split_notes(mw_text text, mw_notes *notes, mw_arena *arena);

/* The text as it stands, less its staff notes. */
mw_text mw_strip_staff_notes(mw_text text, mw_arena *arena);

/* The size of the note that opens `text`, brackets included, and whether it is closed. */
size_t mw_note_size(mw_text text, bool *closed);

/* The notes of `count` texts together. */
mw_notes mw_notes_of(const mw_text *texts, size_t count, mw_arena *arena);

#endif
