/* Texts by which tables tell that two fields are for one volume, or are copies of one another. */
#ifndef MW_COMARC_IDENTITY_H
#define MW_COMARC_IDENTITY_H

#include "comarc/volume.h"

/* What the fields for one volume share, however they are typed. */
mw_text mw_volume_key(const mw_volume *volume, mw_arena *arena);

/* What two fields share if they are copies of the same issues, however they are typed and bound. */
mw_text mw_piece_key(const mw_volume *volume, mw_arena *arena);

#endif
