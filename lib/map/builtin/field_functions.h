/* The fields that a link embeds. */
#ifndef MW_MAP_BUILTIN_FIELD_FUNCTIONS_H
#define MW_MAP_BUILTIN_FIELD_FUNCTIONS_H

#include "map/builtin/function.h"

mw_list mw_embedded_fields(mw_step *step, mw_list links);

#endif
