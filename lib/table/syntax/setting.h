/* A value given to a table's parameter from outside. */
#ifndef MW_TABLE_SYNTAX_SETTING_H
#define MW_TABLE_SYNTAX_SETTING_H

#include "core/text.h"

typedef struct mw_setting {
    mw_text name;
    mw_text value;
} mw_setting;

#endif
