/*
 * The parts of the HTML report. Every list and every text has a limit, and together they keep the
 * page under 2 MB.
 */
#ifndef MW_REPORT_HTML_H
#define MW_REPORT_HTML_H

#include "core/printable.h"
#include "job/results.h"
#include "map/account/provenance.h"

enum {
    MW_HTML_TARGET_LIMIT = 12,
    MW_HTML_LIST_LIMIT = 30, /* of files, parameters or reasons */

    /* The bytes after which a section begins nothing new. */
    MW_HTML_FIELDS_ROOM = 700000,
    MW_HTML_CHANGES_ROOM = 100000,
    MW_HTML_PROBLEMS_ROOM = 250000,
    MW_HTML_TABULATIONS_ROOM = 150000,
    MW_HTML_SAMPLE_ROOM = 100000 /* for each sample record */
};

/* report.css, with a terminator. */
extern const unsigned char mw_report_style[];

/* Text that is safe in an element or a quoted attribute. A long one ends in an ellipsis. */
typedef struct mw_escaped {
    char text[480];
} mw_escaped;

mw_escaped mw_html_text(mw_text text);

static inline mw_escaped mw_html(const char *string)
{
    return mw_html_text(mw_text_of(string));
}

/* "1 record", "1,200 records". */
mw_escaped mw_html_count(uint64_t count, const char *noun);

/* Whether the item at `index` is past the limit of a list, which is then said. */
bool mw_html_list_ends(size_t index, size_t count, mw_buffer *out);

/*
 * A bar of the four fates, and their figures, as cells. With `sets_apart`, what another target
 * wrote is shown beside what was dropped, and not in it.
 */
void mw_html_fates(const mw_ledger_row *row, bool sets_apart, mw_buffer *out);

/* Opens a list of such rows, with their headings. */
void mw_html_begin_ledger(const char *attributes, const char *subject, bool sets_apart,
                          mw_buffer *out);

/* What stands before and after the sections of any page. */
void mw_html_begin(const char *title, const mw_results *results, mw_buffer *out);
void mw_html_end(mw_buffer *out);

/* Each section is left out if the run has nothing for it. */
void mw_html_problems(const mw_results *results, mw_buffer *out);
void mw_html_fields(const mw_results *results, mw_buffer *out);
void mw_html_changes(const mw_results *results, mw_buffer *out);
void mw_html_tabulations(const mw_tabulation *tabulation, mw_buffer *out);

void mw_html_sample_heading(mw_text id, bool has_warnings, mw_buffer *out);
void mw_html_sample(const mw_results *results, size_t target, const mw_record *source,
                    mw_provenances provenances, mw_mapped mapped, mw_buffer *out);

#endif
