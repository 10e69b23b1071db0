/* Code lists: what each code becomes, and what happens to any other. */
#ifndef MW_TABLE_SYNTAX_CODES_H
#define MW_TABLE_SYNTAX_CODES_H

#include "table/syntax/source.h"

typedef struct mw_code {
    mw_text key;
    mw_text value;   /* empty for `nothing` and `same` */
    bool is_same;    /* the code stays as it is */
    bool is_nearest; /* the value only approximates the code, which is therefore kept as well */
    bool warns;
    bool comes_back; /* of several codes with one value, the one that the reversed list gives */
    const struct mw_code *next_column; /* the outcome in the next column, if there is one */
    mw_location at;
    struct mw_code *next;
} mw_code;

typedef struct mw_column_name {
    mw_text text;
    struct mw_column_name *next;
} mw_column_name;

typedef struct mw_code_list {
    mw_text name;
    mw_code *codes;           /* in the order written */
    mw_column_name *columns;  /* if they have names */
    const mw_code *otherwise; /* what happens to an unknown code */
    mw_hash_table index;      /* of the codes, by key; made by mw_code_list_add */
} mw_code_list;

/* `from "FILE"` and its clauses. */
typedef struct mw_code_file {
    mw_text path;
    mw_location at;
    mw_text charset; /* empty if it is not given */
    mw_location charset_at;
    enum {
        MW_HEADER_UNSAID,
        MW_WITH_HEADER,
        MW_WITHOUT_HEADER
    } header;
} mw_code_file;

/* Makes the file's text UTF-8, or fails the build. */
typedef void mw_code_file_decoder(mw_build *build, const mw_code_file *source, mw_file *file);

/* Enters codes in the index. They replace earlier ones, but may not repeat among themselves. */
void mw_code_list_add(mw_build *build, mw_code_list *list, mw_code *codes);

/* What the list says of a code, which may be what it says of all unknown ones. */
const mw_code *mw_code_find(const mw_code_list *list, mw_text key);

#endif
