/* Makes a compiled table ready to run. */
#ifndef MW_MAP_TUNE_H
#define MW_MAP_TUNE_H

#include "table/table.h"

/* Gives each expression and rule the quickest of the engine's functions that can do its work. */
void mw_tune(mw_build *build, mw_table *table);

#endif
