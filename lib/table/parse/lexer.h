/* Cuts a table into tokens, and gives the parser its small steps. */
#ifndef MW_TABLE_PARSE_LEXER_H
#define MW_TABLE_PARSE_LEXER_H

#include "table/syntax/syntax.h"

typedef enum mw_token_kind {
    MW_TOKEN_END,
    MW_TOKEN_NEWLINE,  /* or a semicolon */
    MW_TOKEN_WORD,     /* a name, a tag, a code or a pair of indicators */
    MW_TOKEN_STRING,   /* with its quotes, or its backquotes if it is raw */
    MW_TOKEN_SUBFIELD, /* $a */
    MW_TOKEN_ELEMENT,  /* \l */
    MW_TOKEN_SPAN,     /* /08-12 */
    MW_TOKEN_SIGN
} mw_token_kind;

typedef struct mw_lexer {
    mw_build *build;
    mw_token_kind kind; /* the token in hand */
    mw_text text;
    mw_location at;
    size_t limit;         /* where the file or the placeholder ends */
    uint32_t last_end;    /* of the token before */
    unsigned parentheses; /* inside them, a line break ends nothing */
    bool takes_controls;  /* in a code that is only looked for, \u may name a control character */
} mw_lexer;

mw_lexer mw_lex_start(mw_build *build, const mw_file *file, size_t start, size_t limit);
void mw_lex_next(mw_lexer *lexer);

/* The lexer one token on. */
mw_lexer mw_lex_peek(const mw_lexer *lexer);

/* Whether the token is this word or sign. `take` passes over it, and `need` insists on it. */
static inline bool mw_lex_is(const mw_lexer *lexer, const char *text)
{
    return (lexer->kind == MW_TOKEN_WORD || lexer->kind == MW_TOKEN_SIGN) &&
           lexer->text.data[0] == text[0] && mw_text_is(lexer->text, text);
}

static inline bool mw_lex_take(mw_lexer *lexer, const char *text)
{
    bool found = mw_lex_is(lexer, text);
    if (found)
        mw_lex_next(lexer);
    return found;
}

void mw_lex_need(mw_lexer *lexer, const char *text);

/* Whether the token is a word that joins the parts of a rule, and so cannot name anything. */
bool mw_lex_is_keyword(const mw_lexer *lexer);

void mw_lex_skip_newlines(mw_lexer *lexer);

/* "expected WHAT, but found ..." */
_Noreturn void mw_lex_expected(const mw_lexer *lexer, const char *what);

/* From `start` to the end of the last token taken. */
mw_location mw_lex_since(const mw_lexer *lexer, mw_location start);

/* Each takes one token of its kind, and fails with `what` as the thing expected. */
mw_text mw_lex_name(mw_lexer *lexer, const char *what);
mw_text mw_lex_string(mw_lexer *lexer, const char *what); /* with no placeholders */
mw_text mw_lex_code(mw_lexer *lexer, const char *what);   /* a string or a word; # is a blank */
mw_position_range mw_lex_span(mw_lexer *lexer);

/* Takes what follows the token in hand on its line, as it stands. */
mw_location mw_lex_rest_of_line(mw_lexer *lexer);

/*
 * Reads a string's text from `*at` up to its next placeholder or its closing quote, where it leaves
 * `*at`.
 */
mw_text mw_lex_string_piece(const mw_lexer *lexer, size_t *at);

/* Given the offset of a placeholder's opening brace, that of its closing one. */
size_t mw_lex_placeholder_end(const mw_lexer *lexer, size_t at);

#endif
