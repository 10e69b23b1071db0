/* The statements of the tables that only look at records: `tally` and `known`. */
#ifndef MW_TABLE_COMPILE_COMPILE_INSPECTION_H
#define MW_TABLE_COMPILE_COMPILE_INSPECTION_H

#include "table/compile/compiler.h"

void mw_parse_tally(mw_lexer *lexer, mw_rule *statement);
void mw_compile_tally(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                      mw_sequence *out);

void mw_parse_known(mw_lexer *lexer, mw_rule *statement);

/* Of two declarations of a tag, the later holds. */
void mw_declare_known(mw_table *table, const mw_rule *declaration);

#endif
