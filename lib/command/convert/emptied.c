/* Warns, at the end of a conversion, of each tidy of a profile that emptied values. */
#include "command/convert/emptied.h"

#include "core/printable.h"
#include "job/located_problem.h"
#include "table/syntax/syntax.h"

/* Each table has its own compiled copy of a profile's rule. */
static bool are_same(const mw_rule *a, const mw_rule *b)
{
    return a->at.start == b->at.start && strcmp(a->at.file->path, b->at.file->path) == 0;
}

/* Several targets empty the same values, so this is the most that any one did. */
static uint64_t count_of(const mw_results *results, const mw_rule *tidy, const mw_emptied **first)
{
    uint64_t most = 0;
    *first = NULL;
    for (size_t i = 0; i < results->target_count; i++) {
        const mw_ledger *ledger = &results->targets[i].ledger;
        uint64_t sum = 0;
        for (size_t k = 0; k < ledger->emptied_count; k++)
            if (are_same(ledger->emptied[k].tidy, tidy)) {
                sum += ledger->emptied[k].count;
                *first = *first ? *first : &ledger->emptied[k];
            }
        most = sum > most ? sum : most;
    }
    return most;
}

mw_status mw_warn_of_emptied(mw_job *job)
{
    const mw_results *results = &job->results;
    mw_status status = MW_OK;
    for (size_t i = 0; i < results->target_count; i++) {
        const mw_ledger *ledger = &results->targets[i].ledger;
        for (size_t k = 0; status == MW_OK && k < ledger->emptied_count; k++) {
            const mw_emptied *own = &ledger->emptied[k], *first;
            uint64_t count = count_of(results, own->tidy, &first);
            if (own == first)
                status = mw_job_warn(job, MW_PROBLEM_TIDY_EMPTIED,
                                     "%s:%zu: this tidy emptied %s value%s",
                                     own->tidy->at.file->path, mw_location_line(own->tidy->at),
                                     mw_figure_of(count).text, mw_plural(count));
        }
    }
    return status;
}
