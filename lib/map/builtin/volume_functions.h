/* A volume of a serial as the tables see it: a field, with its numbering decoded. */
#ifndef MW_MAP_BUILTIN_VOLUME_FUNCTIONS_H
#define MW_MAP_BUILTIN_VOLUME_FUNCTIONS_H

#include "comarc/title.h"
#include "map/builtin/function.h"

typedef struct mw_decoded_volume {
    mw_volume volume; /* first, so that it leads back to the rest */
    mw_volume_source typed;
    mw_value field;
    mw_origin origin; /* of all its numbering */
    mw_origin issues_origin;
    const mw_title *title; /* if `among` has named it */
} mw_decoded_volume;

extern const mw_decoded_shape mw_volume_shape;

/* What was decoded of each, or NULL if there are none. */
const mw_volume **mw_volumes_in(mw_exec *exec, mw_list volumes);

#endif
