/* Fills a job's list of formats from the tables that declare them. */
#ifndef MW_TABLE_COMPILE_FORMATS_H
#define MW_TABLE_COMPILE_FORMATS_H

#include "core/format.h"
#include "table/syntax/syntax.h"

/* Reads the stock formats, unless that has been done. */
MW_MUST_USE mw_status mw_formats_load(mw_formats *formats, mw_error *error);

/* Takes a `format` or a `recognise` of the user's. One that it has already is passed over. */
void mw_formats_declare(mw_formats *formats, mw_build *build, const mw_rule *statement);

/* The format that a table names, which must exist. */
const mw_format *mw_formats_need(const mw_formats *formats, mw_build *build, const mw_word *name);

#endif
