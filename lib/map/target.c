/* Finds and compiles the tables of a target. */
#include <stdlib.h>

#include "core/suggest.h"
#include "map/assemble/assemble.h"
#include "map/builtin/function.h"
#include "map/route.h"
#include "map/sheet_charset.h"
#include "table/compile/formats.h"

/* A stock target is a table named after its folder: tables/NAME/NAME.map. */
mw_text mw_stock_target_at(size_t index)
{
    for (const mw_stock_file *stock = mw_stock_files; stock->path; stock++) {
        mw_text path = mw_text_of(stock->path);
        mw_text folder = mw_text_head(path, mw_text_find(path, MW_TEXT("/")));
        mw_text file = mw_text_after(path, folder.size + 1);
        if (mw_text_starts(file, folder) && mw_text_is(mw_text_after(file, folder.size), ".map") &&
            index-- == 0)
            return folder;
    }
    return MW_NO_TEXT;
}

static mw_status fail_unknown(const char *name, mw_error *error)
{
    mw_suggestion suggestion = {.typed = mw_text_of(name)};
    mw_buffer names = {0};
    mw_text stock;
    for (size_t i = 0; (stock = mw_stock_target_at(i)).size; i++) {
        mw_suggest(&suggestion, stock);
        mw_buffer_format(&names, "%s%.*s", i ? ", " : "; name a .map file or one of ",
                         MW_SHOW(stock));
    }
    mw_hint hint = mw_suggestion_hint(&suggestion);
    mw_text advice = suggestion.best.size ? mw_text_of(hint.text) : mw_buffer_text(&names);
    mw_fail(error, MW_BAD_OPTION, "there is no target \"%s\"%.*s", name, MW_SHOW(advice));
    mw_buffer_free(&names);
    return MW_BAD_OPTION;
}

const mw_format *mw_inspection_first_user(const mw_formats *formats, const char *path,
                                          bool is_check)
{
    const mw_format *format = formats->first;
    for (; format; format = format->next) {
        const char *own = is_check ? format->check : format->survey;
        if (own && strcmp(own, path) == 0)
            break;
    }
    return format;
}

const char *mw_inspection_at(const mw_formats *formats, size_t index, bool *is_check)
{
    for (int pass = 0; pass < 2; pass++) {
        *is_check = pass == 0;
        for (const mw_format *format = formats->first; format; format = format->next) {
            const char *path = *is_check ? format->check : format->survey;
            if (path && format == mw_inspection_first_user(formats, path, *is_check) &&
                index-- == 0)
                return path;
        }
    }
    return NULL;
}

static mw_table_request request_for(const mw_target *target, const char *path, bool is_stock,
                                    const mw_target_options *options)
{
    return (mw_table_request){.path = path,
                              .is_stock = is_stock,
                              .formats = target->formats,
                              .profiles = options->profiles,
                              .profile_count = options->profile_count,
                              .settings = options->settings,
                              .setting_count = options->setting_count,
                              .today = options->today,
                              .pipes = options->pipes,
                              .function = mw_function_after,
                              .decode = mw_decode_code_file};
}

static mw_status compile(mw_target *target, const char *name, const mw_target_options *options,
                         mw_error *error)
{
    target->name = mw_arena_copy(&target->arena, mw_text_of(name)).data;
    mw_text stock_path = mw_arena_format(&target->arena, "%s/%s.map", name, name);
    if (target->arena.failed)
        return mw_fail_memory(error);
    target->formats = options->formats ? options->formats : &target->own_formats;
    mw_status status = mw_formats_load(target->formats, error);
    if (status != MW_OK)
        return status;
    const char *path;
    bool is_check;
    for (size_t i = 0; (path = mw_inspection_at(target->formats, i, &is_check)); i++)
        if (strcmp(name, path) == 0)
            stock_path = mw_text_of(target->name);
    bool is_stock = mw_stock_file_at(stock_path) != NULL;
    if (!is_stock && !strchr(name, '/') && !strchr(name, '.'))
        return fail_unknown(name, error);

    mw_table_request request =
        request_for(target, is_stock ? stock_path.data : name, is_stock, options);
    if ((status = mw_table_compile(&target->table, &request, &target->arena, error)) != MW_OK)
        return status;
    if ((status = mw_assemble(&target->program, target->table, &target->arena, error)) != MW_OK)
        return status;
    return mw_routes_compose(target, request, error);
}

static mw_status lend_lookups(mw_target *target, const mw_target_options *options, mw_error *error)
{
    target->lookups = options->lookups;
    const mw_table *table;
    for (size_t i = 0; target->lookups && (table = mw_target_table_at(target, i)); i++)
        for (const mw_word *used = table->lookups; used; used = used->next)
            if (!mw_lookup_named(target->lookups, used->text))
                return mw_fail_at(error, used->at,
                                  "this look-up has no file; give it with --lookup NAME=FILE");
    return MW_OK;
}

mw_status mw_target_load(mw_target **target, const char *name, const mw_target_options *options,
                         mw_error *error)
{
    if (!(*target = calloc(1, sizeof **target)))
        return mw_fail_memory(error);
    mw_status status = compile(*target, name, options, error);
    if (status == MW_OK)
        status = lend_lookups(*target, options, error);
    if (status != MW_OK) {
        mw_target_free(*target);
        *target = NULL;
        return status;
    }
    const mw_table *table = (*target)->table;
    (*target)->output =
        (mw_target_output){.kind = mw_text_is(table->to, "csv")    ? MW_OUTPUT_CSV
                                   : mw_text_is(table->to, "text") ? MW_OUTPUT_TEXT
                                                                   : MW_OUTPUT_RECORDS,
                           .format = table->to_format,
                           .columns = table->columns,
                           .column_count = table->column_count,
                           .is_key = table->is_key,
                           .guard_formulas = table->guard_formulas};
    return MW_OK;
}

/* The first format has the most names and structure. A fault in another costs only its records. */
static mw_status compile_as_is(mw_target *target, mw_table_request request, mw_error *error)
{
    size_t capacity = 0;
    for (request.as_is = target->formats->first; request.as_is;
         request.as_is = request.as_is->next) {
        mw_route route = {.format = request.as_is, .step_count = 1};
        const mw_table *table;
        mw_status status = mw_table_compile(&table, &request, &target->arena, error);
        if (status == MW_OK)
            status = mw_assemble(&route.steps[0], table, &target->arena, error);
        else if (status == MW_BAD_TABLE && target->route_count)
            status = mw_route_close(target, &route, error);
        if (status != MW_OK)
            return status;
        if (target->route_count == capacity) { /* the profiles may have declared formats */
            mw_route *routes = MW_NEW(&target->arena, mw_route, capacity = target->formats->count);
            if (!routes)
                return mw_fail_memory(error);
            for (size_t i = 0; i < target->route_count; i++)
                routes[i] = target->routes[i];
            target->routes = routes;
        }
        target->routes[target->route_count++] = route;
        target->table = target->routes->steps[0]->table;
    }
    return MW_OK;
}

/* `what` has the table's path, and what is wanted of it. */
static mw_status load_as_is(mw_target **target, mw_table_request what,
                            const mw_target_options *options, mw_error *error)
{
    if (!(*target = malloc(sizeof **target)))
        return mw_fail_memory(error);
    **target = (mw_target){.name = "mended", .is_as_is = true, .formats = options->formats};
    mw_table_request request = request_for(*target, what.path, true, options);
    request.conditions = what.conditions;
    request.condition_count = what.condition_count;
    request.lookup = what.lookup;
    mw_status status = mw_formats_load(options->formats, error);
    if (status == MW_OK)
        status = compile_as_is(*target, request, error);
    if (status == MW_OK)
        status = lend_lookups(*target, options, error);
    if (status != MW_OK) {
        mw_target_free(*target);
        *target = NULL;
    }
    return status;
}

mw_status mw_target_load_as_is(mw_target **target, const char *const *conditions,
                               size_t condition_count, const mw_target_options *options,
                               mw_error *error)
{
    mw_table_request what = {"formats/mending.map", .conditions = conditions,
                             .condition_count = condition_count};
    return load_as_is(target, what, options, error);
}

mw_status mw_target_load_keys(mw_target **target, const char *lookup,
                              const mw_target_options *options, mw_error *error)
{
    return load_as_is(target, (mw_table_request){"links/keys.map", .lookup = lookup}, options,
                      error);
}

mw_status mw_target_load_linker(mw_target **target, const mw_target_options *options,
                                mw_error *error)
{
    return load_as_is(target, (mw_table_request){.path = "links/follow.map"}, options, error);
}

void mw_target_free(mw_target *target)
{
    if (!target)
        return;
    mw_formats_free(&target->own_formats);
    mw_arena_free(&target->arena);
    free(target);
}

static bool takes_series(const mw_target *target, const char *series)
{
    for (size_t i = 0; i < target->route_count; i++)
        if (strcmp(target->routes[i].format->series, series) == 0)
            return true;
    return false;
}

mw_status mw_targets_share_out(mw_target *const *targets, size_t count, mw_error *error)
{
    for (size_t i = 0; i < count && count > 1; i++) {
        mw_target *target = targets[i];
        if (!(target->leaves = MW_NEW(&target->arena, bool, target->formats->count)))
            return mw_fail_memory(error);
        target->leaving = (mw_rule){.kind = MW_RULE_SKIP,
                                    .at = {target->table->files, 0, 0},
                                    .text = MW_TEXT("a kind of record that another target takes")};
        for (const mw_format *format = target->formats->first; format; format = format->next)
            for (size_t k = 0; k < count && !takes_series(target, format->series); k++)
                target->leaves[format->number] |=
                    mw_route_for(targets[k], format) && takes_series(targets[k], format->series);
    }
    return MW_OK;
}

const mw_target_output *mw_target_output_of(const mw_target *target)
{
    return &target->output;
}

static const mw_parameter *find_parameter(const mw_table *table, mw_text name)
{
    const mw_parameter *parameter = table->parameters;
    while (parameter && !mw_text_equal(parameter->declaration->name, name))
        parameter = parameter->next;
    return parameter;
}

const mw_parameter *mw_target_parameter_at(const mw_target *target, size_t index)
{
    const mw_table *table;
    for (size_t i = 0; (table = mw_target_table_at(target, i)); i++) {
        for (const mw_parameter *p = table->parameters; p; p = p->next) {
            bool is_new = true;
            for (size_t earlier = 0; earlier < i; earlier++)
                is_new &=
                    !find_parameter(mw_target_table_at(target, earlier), p->declaration->name);
            if (is_new && index-- == 0)
                return p;
        }
    }
    return NULL;
}

static mw_text parameter_value(const mw_target *target, const char *name)
{
    const mw_parameter *found = NULL;
    const mw_table *table;
    for (size_t i = 0; !found && (table = mw_target_table_at(target, i)); i++)
        found = find_parameter(table, mw_text_of(name));
    return found ? found->value : MW_NO_TEXT;
}

bool mw_target_setting_at(const mw_target *target, size_t index, mw_setting *setting,
                          bool *is_default)
{
    const mw_parameter *parameter = mw_target_parameter_at(target, index);
    if (!parameter)
        return false;
    *setting = (mw_setting){parameter->declaration->name, parameter->value};
    *is_default =
        mw_text_equal(parameter->value, mw_first_text(parameter->declaration->value->constant));
    return true;
}

bool mw_target_reads_as_item(const mw_target *target, const char tag[3])
{
    for (size_t i = 0; i < target->route_count; i++) {
        const mw_tag_set *items = target->routes[i].format->items;
        if (items && mw_tag_set_has(items, mw_tag_number(tag)))
            return true;
    }
    return false;
}

bool mw_target_is_public(const mw_target *target)
{
    return mw_text_is(parameter_value(target, "audience"), "public");
}

static const mw_file *users_file_at(const mw_target *target, size_t index)
{
    const mw_table *table;
    for (size_t i = 0; (table = mw_target_table_at(target, i)); i++) {
        for (const mw_file *file = table->files; file; file = file->next)
            if (!file->is_stock && index-- == 0)
                return file;
    }
    return NULL;
}

bool mw_target_warning_at(const mw_target *target, size_t index, mw_problem_code *code,
                          mw_text *message)
{
    const mw_table *table;
    for (size_t i = 0; (table = mw_target_table_at(target, i)); i++) {
        for (const mw_table_warning *w = table->warnings; w; w = w->next)
            if (index-- == 0) {
                *code = w->code;
                *message = w->message;
                return true;
            }
    }
    return false;
}

const char *mw_target_file(const mw_target *target, size_t index)
{
    const mw_file *file = users_file_at(target, index);
    return file ? file->path : NULL;
}

mw_text mw_target_file_bytes(const mw_target *target, size_t index)
{
    const mw_file *file = users_file_at(target, index);
    return file ? file->bytes : MW_NO_TEXT;
}
