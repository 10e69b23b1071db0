/* Provenances: what became of each value of one record, for people to read. */
#ifndef MW_MAP_ACCOUNT_PROVENANCE_H
#define MW_MAP_ACCOUNT_PROVENANCE_H

#include "map/mapper.h"

/* A place where a value was written, alone or as part of a longer text. */
typedef struct mw_write_site {
    mw_text place; /* "852$b", "008/06", "column barcode" */
    mw_text text;
    size_t record; /* of those that the source became, from 0 */
    mw_text rule;  /* its file and line */
    const struct mw_rule *made_by;
    bool is_kept;
    /* Midway in a chain: the format, and what the next table did with it, if that is known. */
    const char *midway_format;
    const struct mw_provenance *onward;
    struct mw_write_site *next;
} mw_write_site;

typedef struct mw_provenance {
    mw_place place;
    mw_text text;      /* in the source */
    mw_text tidied;    /* as the rules saw it; may be empty if it was dropped */
    mw_text tidied_by; /* the file and line of the last tidy that changed it */
    mw_fate fate;
    bool is_counted;      /* by the target's ledger */
    mw_text reason;       /* for a dropped value */
    mw_text rule;         /* that dropped it; empty for a value that was empty */
    mw_write_site *sites; /* only from a mapper that traces */
} mw_provenance;

typedef struct mw_provenances {
    const mw_provenance *items; /* in the source's order */
    size_t count;
    const mw_provenance *supplied; /* only their sites: what each table wrote of itself */
    size_t table_count;
    const char *by_way_of; /* the formats between the tables of a chain, or NULL */
} mw_provenances;

/* Makes the mapper note where each value is written, which slows it. */
void mw_mapper_trace(mw_mapper *mapper);

/*
 * The provenances of the mapper's last run, which gave MW_OK. They last as long as that run's
 * records and the arena, whose `failed` says if memory ran out.
 */
mw_provenances mw_mapper_provenances(const mw_mapper *mapper, mw_arena *arena);

#endif
