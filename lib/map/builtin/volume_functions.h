/* A volume of a serial as the tables see it: a field, with its numbering decoded. */
#ifndef MW_MAP_BUILTIN_VOLUME_FUNCTIONS_H
#define MW_MAP_BUILTIN_VOLUME_FUNCTIONS_H

#include "comarc/volume.h"
#include "map/builtin/function.h"

typedef struct mw_decoded_volume {
    mw_volume volume;
    mw_origin origin; /* of all its numbering */
    mw_origin issues_origin;
    mw_text series; /* volumes with the same are stated together */
} mw_decoded_volume;

extern const mw_decoded_shape mw_volume_shape;

#endif
