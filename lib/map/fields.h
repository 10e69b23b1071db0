/* The fields that a link embeds. */
#ifndef MW_MAP_FIELDS_H
#define MW_MAP_FIELDS_H

#include "map/function.h"

mw_list mw_embedded_fields(mw_step *step, mw_list links);

#endif
