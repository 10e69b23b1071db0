/* What mending notes beside the source's values, until the record is put together. */
#ifndef MW_MAP_STATE_MEND_NOTE_H
#define MW_MAP_STATE_MEND_NOTE_H

#include "map/state/tree.h"

typedef struct mw_edit {
    mw_subfield subfield;
    mw_origin replaces; /* the subfield that it stands for, or 0 if it is new */
    size_t serial;      /* of the write that made it */
    struct mw_edit *next;
} mw_edit;

/* What has happened to a field or a subfield of the source. */
typedef struct mw_mend_note {
    mw_edit *first; /* these come before a subfield, or at the end of a field */
    mw_edit *last;
    size_t taken_by; /* the serial of the last write that moved or replaced it, or 0 */
    size_t kept_by;  /* and of the last that copied it as it is */
    bool is_overlaid;
    char indicators[2]; /* a field's new ones, or 0 */
    mw_text data;       /* a control field's new text, if any */
} mw_mend_note;

#endif
