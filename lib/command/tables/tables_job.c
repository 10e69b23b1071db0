/* What `marcwalk tables` does: lists, prints, checks, tests and documents tables. */
#include <unistd.h>

#include "core/suggest.h"
#include "crosswalk/crosswalk.h"
#include "job/job.h"
#include "map/example.h"
#include "map/route.h"
#include "table/compile/formats.h"

typedef struct request {
    mw_target_options options;
    mw_arena arena;
    mw_buffer *out;
    mw_error *error;
    mw_example_results examples;
    size_t targets_done;
} request;

typedef mw_status target_action(request *r, const char *target);

static mw_status for_stock_targets(request *r, target_action *act)
{
    mw_status status = MW_OK;
    mw_text name;
    for (size_t i = 0; status == MW_OK && (name = mw_stock_target_at(i)).size; i++) {
        name = mw_arena_copy(&r->arena, name);
        status = r->arena.failed ? mw_fail_memory(r->error) : act(r, name.data);
    }
    return status;
}

/* The stock file with this path, or with the one that messages show, unless the user has one. */
static const mw_stock_file *stock_file_named(const char *name)
{
    mw_text path = mw_text_of(name), folder = MW_TEXT("tables/");
    if (access(name, F_OK) == 0)
        return NULL;
    return mw_stock_file_at(mw_text_after(path, mw_text_starts(path, folder) ? folder.size : 0));
}

static bool is_inspection(const request *r, const char *path)
{
    const char *known;
    bool is_check;
    for (size_t i = 0; (known = mw_inspection_at(r->options.formats, i, &is_check)); i++)
        if (strcmp(path, known) == 0)
            return true;
    return false;
}

/* A stock table may go by its path, and the checks by the name that a profile's `in` gives them. */
static const char *usual_name(request *r, const char *name)
{
    if (strcmp(name, "check") == 0)
        return r->options.formats->first->check;
    const mw_stock_file *stock = stock_file_named(name);
    if (stock && is_inspection(r, stock->path))
        return stock->path;
    mw_text target;
    for (size_t i = 0; stock && (target = mw_stock_target_at(i)).size; i++) {
        mw_text path =
            mw_arena_format(&r->arena, "%.*s/%.*s.map", MW_SHOW(target), MW_SHOW(target));
        if (mw_text_is(path, stock->path))
            return mw_arena_copy(&r->arena, target).data;
    }
    return name;
}

/* A profile is tried on every stock target, and a part of the stock tables goes with them all. */
static mw_status for_named(request *r, const char *name, target_action *act)
{
    if (name && is_inspection(r, name))
        return act(r, name);
    if (name && stock_file_named(name))
        name = NULL;
    bool is_table = true;
    if (name && (strchr(name, '/') || strchr(name, '.'))) {
        mw_status status = mw_file_is_table(name, &is_table, r->error);
        if (status != MW_OK)
            return status;
    }
    if (name && is_table)
        return act(r, name);
    if (name) {
        size_t count = r->options.profile_count;
        const char **profiles = mw_arena_array(&r->arena, count + 1, sizeof(void *));
        if (!profiles)
            return mw_fail_memory(r->error);
        for (size_t i = 0; i < count; i++)
            profiles[i] = r->options.profiles[i];
        profiles[r->options.profile_count++] = name;
        r->options.profiles = profiles;
    }
    mw_status status = for_stock_targets(r, act);
    size_t targets = r->targets_done;
    const char *path;
    bool is_check; /* a survey takes no profiles */
    for (size_t i = 0;
         status == MW_OK && (path = mw_inspection_at(r->options.formats, i, &is_check)); i++)
        if (is_check || (!r->options.profile_count && !r->options.setting_count))
            status = act(r, path);
    r->targets_done = targets;
    return status;
}

static mw_status load(request *r, const char *name, mw_target **target)
{
    mw_status status = mw_target_load(target, name, &r->options, r->error);
    return status == MW_OK ? mw_targets_check(target, 1, &r->options, r->error) : status;
}

static mw_status describe(request *r, const char *name)
{
    mw_target *target;
    mw_status status = load(r, name, &target);
    if (status == MW_OK)
        mw_buffer_format(r->out, "%-17s %.*s\n", name, MW_SHOW(target->table->title));
    mw_target_free(target);
    return status;
}

static mw_status describe_parameters(request *r, const char *name)
{
    mw_target *target;
    mw_status status = load(r, name, &target);
    const mw_parameter *parameter = NULL;
    for (size_t i = 0; status == MW_OK && (parameter = mw_target_parameter_at(target, i)); i++) {
        const mw_rule *declaration = parameter->declaration;
        mw_buffer_format(r->out, "  %.*s = \"%.*s\"", MW_SHOW(declaration->name),
                         MW_SHOW(parameter->value));
        for (const mw_word *word = declaration->words; word; word = word->next)
            mw_buffer_format(r->out, "%s%.*s%s", word == declaration->words ? "  (" : ", ",
                             MW_SHOW(word->text), word->next ? "" : ")");
        mw_buffer_format(r->out, "\n      %.*s\n", MW_SHOW(declaration->text));
    }
    mw_target_free(target);
    return status;
}

static mw_status list(request *r, const char *name)
{
    if (!name)
        return for_stock_targets(r, describe);
    mw_status status = describe(r, name);
    return status == MW_OK ? describe_parameters(r, name) : status;
}

/* The files were read into a list that has the last first. */
static void show_files(const mw_file *file, const mw_file *shown, mw_buffer *out)
{
    size_t count = 0;
    for (const mw_file *f = file; f; f = f->next)
        count++;
    while (count--) {
        const mw_file *f = file, *twin = NULL;
        for (size_t i = 0; i < count; i++)
            f = f->next;
        for (twin = f->next; twin && strcmp(twin->path, f->path) != 0;)
            twin = twin->next;
        for (const mw_file *earlier = shown; earlier && !twin; earlier = earlier->next)
            twin = strcmp(earlier->path, f->path) == 0 ? earlier : NULL;
        if (!twin)
            mw_buffer_format(out, "%s// ==== %s ====\n%.*s", out->size ? "\n" : "", f->path,
                             MW_SHOW(f->text));
    }
}

static mw_status show(request *r, const char *name)
{
    if (!name)
        return mw_fail(r->error, MW_BAD_OPTION, "name the target or the stock file to show");
    const mw_stock_file *stock = mw_stock_file_at(mw_text_of(name));
    if (stock || (stock = stock_file_named(name))) {
        mw_buffer_add(r->out, (mw_text){(const char *)stock->bytes, stock->size});
        return MW_OK;
    }
    mw_target *target;
    mw_status status = load(r, usual_name(r, name), &target);
    if (status == MW_OK)
        show_files(target->table->files, NULL, r->out);
    const mw_table *table;
    for (size_t i = 0; status == MW_OK && (table = mw_target_table_at(target, i)); i++)
        if (table != target->table)
            show_files(table->files, target->table->files, r->out);
    mw_target_free(target);
    return status;
}

static mw_status check_target(request *r, const char *name)
{
    mw_target *target;
    mw_status status = load(r, name, &target);
    mw_problem_code code;
    mw_text message;
    for (size_t i = 0; status == MW_OK && mw_target_warning_at(target, i, &code, &message); i++)
        if (mw_text_find(mw_buffer_text(r->out), message) == r->out->size)
            mw_buffer_format(r->out, "warning: %.*s [%s]\n", MW_SHOW(message),
                             mw_problem_kind_of(code)->code);
    mw_target_free(target);
    r->targets_done++;
    return status;
}

static mw_status check(request *r, const char *name)
{
    mw_status status = for_named(r, name, check_target);
    if (status == MW_OK)
        mw_buffer_format(r->out, "%s: no faults in %zu target%s\n", name ? name : "stock tables",
                         r->targets_done, r->targets_done == 1 ? "" : "s");
    return status;
}

static mw_status test_target(request *r, const char *name)
{
    mw_status status = check_target(r, name);
    return status == MW_OK ? mw_examples_run(name, &r->options, &r->examples, r->error) : status;
}

static mw_status test(request *r, const char *name)
{
    mw_status status = for_named(r, name, test_target);
    if (status != MW_OK)
        return status;
    mw_buffer_add(r->out, mw_buffer_text(&r->examples.failures));
    mw_buffer_format(r->out, "examples: %zu passed, %zu failed\n", r->examples.passed,
                     r->examples.failed);
    return r->examples.failed ? MW_REJECTED : MW_OK;
}

static mw_status crosswalk(request *r, const char *name)
{
    if (!name)
        return mw_fail(r->error, MW_BAD_OPTION, "name the target whose crosswalk is wanted");
    mw_target *target;
    mw_status status = load(r, name, &target);
    if (status == MW_OK && target->table->writes_nothing)
        status =
            mw_fail(r->error, MW_BAD_OPTION, "%s writes nothing, so it has no crosswalk", name);
    if (status == MW_OK)
        mw_write_crosswalk(target, r->out);
    mw_target_free(target);
    return status;
}

static mw_status act(request *r, const char *action, const char *name)
{
    static const struct {
        const char *name;
        target_action *run;
    } actions[] = {
        {"list", list}, {"show", show}, {"check", check}, {"test", test}, {"crosswalk", crosswalk}};
    if (name && strcmp(action, "show") != 0)
        name = usual_name(r, name);
    if (r->arena.failed)
        return mw_fail_memory(r->error);
    mw_suggestion suggestion = {.typed = mw_text_of(action)};
    for (size_t i = 0; i < MW_COUNT(actions); i++) {
        if (strcmp(action, actions[i].name) == 0)
            return actions[i].run(r, name);
        mw_suggest(&suggestion, mw_text_of(actions[i].name));
    }
    return mw_fail(r->error, MW_BAD_OPTION, "tables cannot \"%s\"%s", action,
                   mw_suggestion_hint(&suggestion).text);
}

mw_status mw_job_tables(mw_job *job, const char *action, const char *name, const char **text)
{
    *text = "";
    mw_run_date date;
    mw_status status = mw_run_date_find(&date, &job->error);
    if (status == MW_OK)
        status = mw_formats_load(&job->options.formats, &job->error);
    if (status != MW_OK)
        return status;
    mw_buffer_clear(&job->text);
    request r = {mw_options_for_targets(&job->options, &date), .out = &job->text,
                 .error = &job->error};
    status = act(&r, action, name);
    mw_arena_free(&r.arena);
    mw_buffer_free(&r.examples.failures);
    mw_buffer_add_byte(&job->text, '\0');
    if (job->text.failed)
        return mw_fail_memory(&job->error);
    *text = job->text.data;
    return status;
}
