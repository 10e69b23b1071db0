/* Problems with their places, and the form in which a problem handler sees them. */
#include "job/located_problem.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "core/printable.h"

struct mw_problem {
    const mw_located_problem *located;
    uint64_t count;
    mw_buffer *display;
};

static bool is_strict_about(const mw_options *options, mw_problem_code code)
{
    return options->strict && !options->accepted.has[code];
}

static bool rejects(const mw_record_problem *problem, const mw_options *options)
{
    return !mw_problem_kind_of(problem->code)->concerns_run &&
           (problem->rejects || is_strict_about(options, problem->code));
}

mw_status mw_verdict_of_problems(const mw_problems *problems, const mw_options *options)
{
    for (size_t i = 0; i < problems->count; i++)
        if (rejects(&problems->items[i], options))
            return MW_REJECTED;
    return MW_OK;
}

const char *mw_id_for_messages(const mw_record *record, bool is_whole, mw_arena *arena)
{
    mw_text id = is_whole ? mw_record_id(record, arena) : mw_record_own_id(record);
    return mw_arena_copy(arena, mw_excerpt(id)).data;
}

mw_located_problem mw_locate_problem(const mw_record_problem *problem, mw_source_position position,
                                     const mw_options *options)
{
    return (mw_located_problem){problem->code,
                                rejects(problem, options) ? MW_SEVERITY_ERROR : MW_SEVERITY_WARNING,
                                position, mw_place_show(problem->place), problem->message.data};
}

bool mw_repeats_run_problem(mw_problem_set *seen, mw_problem_code code)
{
    bool is_repeat = seen->has[code];
    seen->has[code] = mw_problem_kind_of(code)->concerns_run;
    return is_repeat;
}

static mw_status tell(mw_job *job, const mw_located_problem *located)
{
    const mw_problem_group *group = mw_results_add_problem(&job->results, located);
    if (!group)
        return mw_fail_memory(&job->error);
    bool is_accepted =
        located->severity == MW_SEVERITY_WARNING && job->options.accepted.has[located->code];
    if (job->on_problem && !is_accepted)
        job->on_problem(job->problem_context, &(mw_problem){located, group->count, &job->text});
    return job->options.problems ? mw_work_list_add(&job->work_list, located, &job->error) : MW_OK;
}

mw_status mw_job_announce(mw_job *job, const mw_located_problem *located)
{
    return mw_repeats_run_problem(&job->run_problems, located->code) ? MW_OK : tell(job, located);
}

mw_status mw_job_warn(mw_job *job, mw_problem_code code, const char *format, ...)
{
    mw_error worded;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(worded.message, sizeof worded.message, format, arguments);
    va_end(arguments);
    return tell(job,
                &(mw_located_problem){
                    code, MW_SEVERITY_WARNING, {.file = "", .id = ""}, .message = worded.message});
}

mw_status mw_job_warn_of_tables(mw_job *job, mw_target *const *targets, size_t count)
{
    mw_hash_table told = {0};
    mw_status status = MW_OK;
    mw_problem_code code;
    mw_text message;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; status == MW_OK && mw_target_warning_at(targets[i], k, &code, &message);
             k++) {
            mw_hash_entry *entry = mw_hash_add(&told, mw_text_key(message));
            if (!entry)
                status = mw_fail_memory(&job->error);
            else if (!entry->number++)
                status = mw_job_warn(job, code, "%.*s", MW_SHOW(message));
        }
    mw_hash_free(&told);
    return status;
}

mw_status mw_job_warn_of_input(mw_job *job, mw_problem_code code, const char *file,
                               const char *message)
{
    if (is_strict_about(&job->options, code))
        return mw_fail(&job->error, MW_BAD_INPUT, "%s: %s, which --strict does not allow [%s]",
                       file, message, mw_problem_kind_of(code)->code);
    return tell(job, &(mw_located_problem){
                         code, MW_SEVERITY_WARNING, {.file = file, .id = ""}, .message = message});
}

/* "export.mrc, record 12 at byte 4711, id 2139, 997$0: ", with whatever parts are known. */
static void add_place(const mw_located_problem *located, mw_buffer *out)
{
    const mw_source_position *position = &located->position;
    const char *separator = "";
    if (*position->file) {
        mw_printable_add(out, mw_text_of(position->file));
        separator = ", ";
    }
    if (position->record) {
        mw_buffer_format(out, ", record %" PRIu64 " at ", position->record);
        if (position->line)
            mw_buffer_format(out, "line %" PRIu64 ", ", position->line);
        mw_buffer_format(out, "byte %" PRIu64, position->offset);
    }
    if (*position->id) {
        mw_buffer_format(out, "%sid ", separator);
        mw_printable_add(out, mw_text_of(position->id));
        separator = ", ";
    }
    if (*located->field.text) {
        mw_buffer_format(out, "%sfield ", separator);
        mw_printable_add(out, mw_text_of(located->field.text));
        separator = ", ";
    }
    if (*separator)
        mw_buffer_add_string(out, ": ");
}

void mw_located_problem_show(const mw_located_problem *located, mw_buffer *out)
{
    add_place(located, out);
    mw_printable_add(out, mw_text_of(located->message));
}

static const char *display(const mw_located_problem *located, mw_buffer *out)
{
    const mw_problem_kind *kind = mw_problem_kind_of(located->code);
    mw_buffer_clear(out);
    mw_located_problem_show(located, out);
    mw_buffer_format(out, " [%s]", kind->code);
    mw_buffer_add_byte(out, '\0');
    return out->failed ? kind->cause : out->data;
}

const char *mw_problem_text(const mw_problem *problem, const char *name)
{
    const mw_located_problem *located = problem->located;
    const mw_problem_kind *kind = mw_problem_kind_of(located->code);
    const char *const texts[][2] = {
        {"severity", mw_severity_name(located->severity)},
        {"code", kind->code},
        {"file", located->position.file},
        {"id", located->position.id},
        {"field", located->field.text},
        {"message", located->message},
        {"cause", kind->cause},
        {"remedy", kind->remedy},
    };
    for (size_t i = 0; i < MW_COUNT(texts); i++)
        if (strcmp(name, texts[i][0]) == 0)
            return texts[i][1];
    return strcmp(name, "display") == 0 ? display(located, problem->display) : NULL;
}

uint64_t mw_problem_number(const mw_problem *problem, const char *name)
{
    const mw_source_position *position = &problem->located->position;
    if (strcmp(name, "count") == 0)
        return problem->count;
    if (strcmp(name, "record") == 0)
        return position->record;
    if (strcmp(name, "offset") == 0)
        return position->offset;
    return strcmp(name, "line") == 0 ? position->line : 0;
}
