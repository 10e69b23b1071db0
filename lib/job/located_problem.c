/* Findings, and the form in which a problem handler sees them. */
#include "job/located_problem.h"

#include <inttypes.h>

#include "core/printable.h"

struct mw_problem {
    const mw_located_problem *finding;
    uint64_t count;
    mw_buffer *display;
};

/* That the library is unknown is a fault of the run and not of a record, so it rejects none. */
static bool rejects(const mw_record_problem *problem, bool strict)
{
    return problem->code != MW_PROBLEM_NO_LIBRARY && (problem->rejects || strict);
}

mw_status mw_verdict_of_problems(const mw_problems *problems, bool strict)
{
    for (size_t i = 0; i < problems->count; i++)
        if (rejects(&problems->items[i], strict))
            return MW_REJECTED;
    return MW_OK;
}

const char *mw_id_for_messages(const mw_record *record, bool is_whole, mw_arena *arena)
{
    mw_text id = is_whole ? mw_record_id(record, arena) : mw_record_own_id(record);
    return mw_arena_copy(arena, mw_excerpt(id)).data;
}

mw_located_problem mw_locate_problem(const mw_record_problem *problem, mw_source_position origin,
                                     bool strict)
{
    return (mw_located_problem){problem->code,
                                rejects(problem, strict) ? MW_SEVERITY_ERROR : MW_SEVERITY_WARNING,
                                origin, mw_place_show(problem->place), problem->message.data};
}

mw_status mw_job_announce(mw_job *job, const mw_located_problem *finding)
{
    if (finding->code == MW_PROBLEM_NO_LIBRARY) {
        if (job->told_of_no_library)
            return MW_OK;
        job->told_of_no_library = true;
    }
    const mw_problem_group *group = mw_results_add_problem(&job->results, finding);
    if (!group)
        return mw_fail_memory(&job->error);
    if (job->on_problem)
        job->on_problem(job->problem_context, &(mw_problem){finding, group->count, &job->text});
    return MW_OK;
}

/* "export.mrc, record 12 at byte 4711, id 2139, 997$0: ", with whatever parts are known. */
static void add_place(const mw_located_problem *finding, mw_buffer *out)
{
    const mw_source_position *origin = &finding->origin;
    const char *separator = "";
    if (origin->record) {
        mw_printable_add(out, mw_text_of(origin->file));
        mw_buffer_format(out, ", record %" PRIu64 " at ", origin->record);
        if (origin->line)
            mw_buffer_format(out, "line %" PRIu64 ", ", origin->line);
        mw_buffer_format(out, "byte %" PRIu64, origin->offset);
        separator = ", ";
    }
    if (*origin->id) {
        mw_buffer_format(out, "%sid ", separator);
        mw_printable_add(out, mw_text_of(origin->id));
        separator = ", ";
    }
    if (*finding->field.text) {
        mw_buffer_format(out, "%sfield ", separator);
        mw_printable_add(out, mw_text_of(finding->field.text));
        separator = ", ";
    }
    if (*separator)
        mw_buffer_add_string(out, ": ");
}

void mw_located_problem_show(const mw_located_problem *finding, mw_buffer *out)
{
    add_place(finding, out);
    mw_printable_add(out, mw_text_of(finding->message));
}

static const char *display(const mw_located_problem *finding, mw_buffer *out)
{
    const mw_problem_kind *kind = mw_problem_kind_of(finding->code);
    mw_buffer_clear(out);
    mw_located_problem_show(finding, out);
    mw_buffer_format(out, " [%s]", kind->code);
    mw_buffer_add_byte(out, '\0');
    return out->failed ? kind->cause : out->data;
}

const char *mw_problem_text(const mw_problem *problem, const char *name)
{
    const mw_located_problem *finding = problem->finding;
    const mw_problem_kind *kind = mw_problem_kind_of(finding->code);
    const char *const texts[][2] = {
        {"severity", mw_severity_name(finding->severity)},
        {"code", kind->code},
        {"file", finding->origin.file},
        {"id", finding->origin.id},
        {"field", finding->field.text},
        {"message", finding->message},
        {"cause", kind->cause},
        {"remedy", kind->remedy},
    };
    for (size_t i = 0; i < MW_COUNT(texts); i++)
        if (strcmp(name, texts[i][0]) == 0)
            return texts[i][1];
    return strcmp(name, "display") == 0 ? display(finding, problem->display) : NULL;
}

uint64_t mw_problem_number(const mw_problem *problem, const char *name)
{
    const mw_source_position *origin = &problem->finding->origin;
    if (strcmp(name, "count") == 0)
        return problem->count;
    if (strcmp(name, "record") == 0)
        return origin->record;
    if (strcmp(name, "offset") == 0)
        return origin->offset;
    return strcmp(name, "line") == 0 ? origin->line : 0;
}
