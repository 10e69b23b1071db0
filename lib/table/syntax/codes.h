/* Code lists. */
#ifndef MW_TABLE_SYNTAX_CODES_H
#define MW_TABLE_SYNTAX_CODES_H

#include "table/syntax/source.h"

typedef struct mw_code {
    mw_text key;
    mw_text value;   /* empty for `nothing` and `same` */
    bool is_same;    /* the code stays as it is */
    bool is_nearest; /* the value only approximates the code, which is therefore kept as well */
    bool warns;
    mw_location at;
    struct mw_code *next;
} mw_code;

typedef struct mw_code_list {
    mw_text name;
    mw_code *codes;           /* in the order written */
    const mw_code *otherwise; /* what happens to an unknown code */
    const mw_code **index;    /* a hash table, made by mw_code_list_add */
    size_t mask;
    const struct mw_code_index *glossary; /* assembled */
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

/* Whether the text is one character of ASCII, which a set of codes can hold. */
static inline bool mw_is_single(mw_text text)
{
    return text.size == 1 && (unsigned char)text.data[0] < 0x80;
}

/* As mw_text_equal, and quicker for the few bytes of a code. */
static inline bool mw_is_same_code(mw_text a, mw_text b)
{
    if (a.size != b.size)
        return false;
    for (size_t i = 0; i < a.size; i++)
        if (a.data[i] != b.data[i])
            return false;
    return true;
}

static inline const mw_code **mw_code_slot(const mw_code_list *list, mw_text key)
{
    size_t hash = 0;
    for (size_t i = 0; i < key.size; i++)
        hash = (hash + (unsigned char)key.data[i]) * 0x9E3779B1U;
    size_t at = hash >> 12 & list->mask;
    while (list->index[at] && !mw_is_same_code(list->index[at]->key, key))
        at = (at + 1) & list->mask;
    return &list->index[at];
}

static inline const mw_code *mw_code_find(const mw_code_list *list, mw_text key)
{
    const mw_code *code = *mw_code_slot(list, key);
    return code ? code : list->otherwise;
}

#endif
