/* The parser, and what its parts share. */
#ifndef MW_TABLE_PARSE_PARSER_H
#define MW_TABLE_PARSE_PARSER_H

#include "core/suggest.h"
#include "table/parse/lexer.h"

/* parse_selection.c */

bool mw_at_tags(const mw_lexer *lexer);
bool mw_at_tag(const mw_lexer *lexer); /* exactly one, in digits */
const mw_tag_set *mw_parse_tags(mw_lexer *lexer);
void mw_parse_tag(mw_lexer *lexer, char tag[4]);
const mw_selector *mw_parse_selector(mw_lexer *lexer);
const mw_selector *mw_parse_short_selector(mw_lexer *lexer); /* up to the first blank */
char mw_parse_subfield_code(mw_lexer *lexer);                /* exactly one */

/* parse_expr.c */

const mw_expr *mw_parse_expr(mw_lexer *lexer);

/* NAME, or NAME(ARGUMENT, ...). */
mw_expr *mw_parse_call(mw_lexer *lexer, const char *what);

/* `| f where c`, applied to `it`; NULL if there are none. */
const mw_expr *mw_parse_stages(mw_lexer *lexer);

/* `CODE "message"`, after `warn` or `reject`. */
mw_expr *mw_parse_problem(mw_lexer *lexer, bool rejects);

/* parse_rule.c */

/* A statement that opens with a word, and the function that parses the rest of it. */
typedef struct mw_opening {
    const char *word;
    mw_rule_kind kind;
    void (*parse)(mw_lexer *lexer, mw_rule *statement);
} mw_opening;

/* Parses the statement if one of the openings, which end with a NULL word, is at hand. */
mw_rule *mw_parse_opened(mw_lexer *lexer, const mw_opening *openings);
mw_rule *mw_parse_rule(mw_lexer *lexer);

/* Statements up to a closing brace or the end of the file, and the same between braces. */
typedef mw_rule *mw_rule_parser(mw_lexer *lexer);
mw_rule *mw_parse_sequence(mw_lexer *lexer, mw_rule_parser *parse);
mw_rule *mw_parse_block(mw_lexer *lexer, mw_rule_parser *parse);

/* parse_punctuation.c */

void mw_parse_punctuation(mw_lexer *lexer, mw_rule *statement);
void mw_parse_punctuate(mw_lexer *lexer, mw_rule *statement);
void mw_parse_unmark(mw_lexer *lexer, mw_rule *statement);
mw_run_on mw_parse_run_on(mw_lexer *lexer);

/* parse_inspection.c */

void mw_parse_tally(mw_lexer *lexer, mw_rule *statement);
void mw_parse_known(mw_lexer *lexer, mw_rule *statement);

/* parse_codes.c */

void mw_parse_codes(mw_lexer *lexer, mw_rule *statement);
void mw_parse_code_block(mw_lexer *lexer, mw_rule *statement, bool needs_else);

/* parse_format.c */

mw_word *mw_parse_format_name(mw_lexer *lexer);
void mw_parse_format(mw_lexer *lexer, mw_rule *statement);
void mw_parse_recognition(mw_lexer *lexer, mw_rule *statement);

/* parse_declaration.c */

void mw_parse_charset(mw_lexer *lexer, mw_rule *statement);

/* The statements of a file, or a fault. */
mw_rule *mw_parse_table(mw_build *build, const mw_file *file);

/* The same for a stock file that the compiler consults, but is no part of the table in hand. */
mw_rule *mw_parse_stock_aside(mw_build *build, mw_text path);

extern const mw_opening mw_declarations[];

/* A text that is one expression, as a rule that skips the records for which it does not hold. */
mw_rule *mw_parse_condition(mw_build *build, const mw_file *file);

#endif
