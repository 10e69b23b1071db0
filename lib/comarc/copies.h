/*
 * A copy's place in a set (#019940271#1#2/4##), and a library's count of copies.
 * COMARC/H, sections 996/997 c and 998 c.
 */
#ifndef MW_COMARC_COPIES_H
#define MW_COMARC_COPIES_H

#include "core/text.h"

/* A plain copy designation, which does not start with #, gives only `copy`. */
typedef struct mw_set_member {
    mw_text leader; /* the inventory number of the set's leading unit */
    mw_text set;    /* which of the title's sets */
    mw_text part;
    mw_text parts;
    mw_text copy;
} mw_set_member;

MW_MUST_USE const char *mw_parse_set_member(mw_text text, mw_set_member *member);

/* In the order of the nine elements: 0/0,0/0,0,0,0,+0-0,0/0,0,0. */
typedef enum mw_copy_kind {
    MW_COPIES_HOME,
    MW_COPIES_READING_ROOM,
    MW_COPIES_CONDITIONAL_HOME,
    MW_COPIES_CONDITIONAL_READING_ROOM,
    MW_COPIES_IN_PROCESS,
    MW_COPIES_NOT_FOR_LOAN,
    MW_COPIES_ORDERED,
    MW_COPIES_FOR_EXCHANGE,
    MW_COPIES_WANTED,
    MW_COPIES_REPORTED_HOME, /* this and the next are typed by hand, also alone: 2,1 */
    MW_COPIES_REPORTED_READING_ROOM,
    MW_COPIES_VIEWING_ONLY,
    MW_COPIES_ON_ENQUIRY,
    MW_COPY_KINDS
} mw_copy_kind;

typedef struct mw_copy_count {
    uint64_t in_stock; /* all but the ordered and the wanted */
    uint32_t of_kind[MW_COPY_KINDS];
    /* The nine elements were given. For a serial, all but the reported kinds then count volumes. */
    bool itemised;
} mw_copy_count;

MW_MUST_USE const char *mw_parse_copy_count(mw_text text, mw_copy_count *count);

#endif
