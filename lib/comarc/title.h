/*
 * What a title's volumes show to have been published, whether they are held or lost and wherever
 * they stand. Each shelf's holdings are weighed against this.
 */
#ifndef MW_COMARC_TITLE_H
#define MW_COMARC_TITLE_H

#include "comarc/volume.h"

typedef struct mw_title mw_title;

typedef struct mw_title_source {
    const mw_volume **volumes; /* all of them; the array is put in order */
    size_t count;
    const mw_years *incomplete_years; /* by the library's summary */
    size_t incomplete_count;
} mw_title_source;

/* NULL if memory ran out. The title points into its source. */
const mw_title *mw_study_title(const mw_title_source *source, mw_arena *arena);

/* What is known of one volume, and of the series that it is in. A number is 0 if none is known. */
typedef struct mw_run_evidence {
    uint32_t lowest_issue;
    uint32_t highest_issue;
    uint32_t highest_part;   /* at the second level, under the volume's first */
    bool is_in_earlier_year; /* another field has its number and an earlier year */
    bool is_in_later_year;
    bool has_unreadable_part;
    bool is_in_incomplete_year;

    uint32_t issues_in_cycle; /* the most that any volume reaches where numbers start again */
    uint32_t parts_in_cycle;  /* the same for parts, if two volumes reach it */
} mw_run_evidence;

mw_run_evidence mw_run_evidence_for(const mw_title *title, const mw_volume *volume);

/* The commonest of the ways in which the title spells a caption, or a series' name. */
typedef enum mw_name_kind {
    MW_LEVEL_CAPTION,
    MW_ISSUE_CAPTION,
    MW_SERIES_NAME,
    MW_NAME_KINDS
} mw_name_kind;

mw_text mw_usual_spelling(const mw_title *title, mw_name_kind kind, mw_text name);

/* Gives the volume the usual spelling of its captions. */
void mw_respell_volume(const mw_title *title, mw_volume *volume);

#endif
