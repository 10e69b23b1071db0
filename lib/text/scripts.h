/* Which scripts a text is written in. */
#ifndef MW_TEXT_SCRIPTS_H
#define MW_TEXT_SCRIPTS_H

#include "core/text.h"

enum {
    MW_SCRIPT_COUNT = 14
};

/* Letters by script. Starts zeroed. */
typedef struct mw_script_counts {
    size_t letters[MW_SCRIPT_COUNT];
} mw_script_counts;

void mw_count_scripts(mw_script_counts *counts, mw_text text);

/* The ISO 15924 code of the script with the most letters, which are then forgotten; or NULL. */
const char *mw_take_commonest_script(mw_script_counts *counts);

#endif
