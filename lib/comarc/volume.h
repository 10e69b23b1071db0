/*
 * One volume of a serial: its levels of numbering, its year, and the runs of issues held.
 * COMARC/H, sections 997 j, 997/998 k, 997 l and 997 m.
 */
#ifndef MW_COMARC_VOLUME_H
#define MW_COMARC_VOLUME_H

#include "comarc/notes.h"
#include "comarc/years.h"

/* Beyond these a volume is refused. An issue's number has at most nine digits. */
#define MW_MAX_ISSUES 5000
#define MW_MAX_LABEL 200 /* bytes in a caption, a level's value, a year, a name or a chronology */

typedef enum mw_completeness {
    MW_COMPLETENESS_UNKNOWN,
    MW_COMPLETE,
    MW_INCOMPLETE
} mw_completeness;

/* Any text may be empty. */
typedef struct mw_volume_source {
    mw_text third_level;  /* $l */
    mw_text second_level; /* $j */
    mw_text year;         /* $k */
    mw_text issues;       /* $m */
    char binding;         /* the first indicator */
    mw_completeness completeness;
    mw_text series; /* names its edition, supplement or index; each has a numbering of its own */
} mw_volume_source;

typedef enum mw_break {
    MW_NO_BREAK,
    MW_NON_GAP, /* nothing was published */
    MW_GAP
} mw_break;

typedef struct mw_level {
    mw_text caption;
    mw_text value;
    bool numbered; /* the value is 5, [5], V, 5/6 or 5-6, and these are its numbers */
    uint32_t from;
    uint32_t to;
} mw_level;

typedef enum mw_issue_kind {
    MW_NO_ISSUE,
    MW_NUMBERED, /* 7, or 7/8 with `to` the greater */
    MW_PART,     /* 7|II or 7/98: a name that tells its issue's number */
    MW_NAMED
} mw_issue_kind;

typedef struct mw_issue {
    mw_issue_kind kind;
    bool supplied; /* stood in square brackets */
    uint32_t from;
    uint32_t to;
    mw_text label; /* without brackets */
    mw_text chronology;
} mw_issue;

/* Issues of one width with none missing, or one name. */
typedef struct mw_range {
    mw_issue first;
    mw_issue last;
} mw_range;

/*
 * As long as it can be, whatever the binding, while it still tells its issues: it ends, with no
 * break, at a name, at a note, and where single issues give way to combined ones.
 */
typedef struct mw_run {
    mw_text issues;      /* 1-4, 1/2-5/6, [8], jun; empty if the volume lists none */
    mw_text alternative; /* 20-25 */
    mw_text chronology;  /* 1.jan-31.dec */
    mw_notes notes;
    mw_break after;
    mw_range range;
    mw_range alternative_range;
} mw_run;

typedef struct mw_span mw_span;

typedef struct mw_volume {
    mw_volume_source source;
    mw_text series_key; /* the same for every spelling */

    /* The levels above the issues, from the top. The issues, if any, are the next level. */
    mw_level levels[2];
    size_t level_count;
    mw_text issue_caption;

    mw_text year; /* as written, without notes */
    mw_years years;
    const char *year_expected; /* for a warning, if the year is only text */

    mw_notes notes;     /* those that belong to no run */
    mw_notes all_notes; /* those and the runs' */

    /* A volume that lists no issues has one run; one that says nothing, or only #, has none. */
    const mw_run *runs;
    size_t run_count;
    mw_break before;
    bool is_refused;
    bool has_issues;
    bool has_names; /* issues without a number */
    bool more_expected;
    uint32_t lowest_issue; /* these two are 0 if no issue has a number */
    uint32_t highest_issue;
    mw_text unpaired_alternative; /* numbering after = that does not match issue for issue */
    mw_text repeated;             /* for a warning: an issue or a name that is given twice */
    const char
        *other_reading; /* for a warning: how the issues were read, if they have two readings */

    const mw_span *spans; /* the list as written, from which units are made */
    size_t span_count;
    const mw_span *alternatives;
    size_t alternative_count;
} mw_volume;

/*
 * Slips with one meaning are read as the clean form. A refused volume keeps its levels, year and
 * notes. It has no runs, and is one lendable unit.
 */
MW_MUST_USE const char *mw_parse_volume(const mw_volume_source *source, mw_volume *volume,
                                        mw_arena *arena);

/* A level in its clean form. The value is empty if it numbers nothing. */
mw_level mw_read_level(mw_text text, mw_arena *arena);

/*
 * A text by which volumes are sorted before a long run is cut into records. The cuts decide the
 * records' identifiers, so it must never change. That is why it reads the numbering as typed.
 */
mw_text mw_cutting_key(const mw_volume_source *source, mw_arena *arena);

/*
 * A level as $j, $l and $m have it: no.\1-6 for "no. 1-6". Gives nothing unless the text is a
 * caption and then a number, or two that a dash or a slash joins.
 */
mw_text mw_write_level(mw_text shown, mw_arena *arena);

#endif
