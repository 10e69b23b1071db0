/* A record as it is compared: its leader and fields, each a name and a content, packed in bytes. */
#ifndef MW_COMMAND_DIFF_COMPARABLE_H
#define MW_COMMAND_DIFF_COMPARABLE_H

#include "command/diff/ignored_places.h"
#include "core/format.h"
#include "map/target.h"
#include "store/packing.h"

/* One thread's. Starts zeroed but for `ignored` and `output`. */
typedef struct mw_comparable_packer {
    const mw_ignored_places *ignored;
    /* Of the target whose records are compared, exactly. NULL for those of files, whose charsets
     * may differ. */
    const mw_target_output *output;
    mw_buffer content;
    mw_buffer value;
} mw_comparable_packer;

/* Appends the record, without what is ignored. An ignored character becomes an asterisk. */
void mw_comparable_pack(mw_comparable_packer *packer, const mw_record *record, mw_buffer *out);
void mw_comparable_packer_free(mw_comparable_packer *packer);

typedef struct mw_comparable_field {
    mw_text name; /* "LDR", a tag, a column's name or "line" */
    mw_text content;
    mw_text packed; /* both, and so equal only in equal fields */
} mw_comparable_field;

mw_comparable_field mw_comparable_next(mw_unpacker *record);

/* Appends a content as the manuals show it: "1# $a Title $f Author". */
void mw_comparable_show(mw_text content, mw_buffer *out);

#endif
