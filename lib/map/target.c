/* Finds and compiles the tables of a target. */
#include <stdlib.h>

#include "core/suggest.h"
#include "map/assemble/assemble.h"
#include "map/builtin/function.h"
#include "map/route.h"
#include "map/sheet_charset.h"

const char *mw_survey_table(mw_format format)
{
    static const char *const paths[MW_FORMAT_COUNT] = {
        [MW_FORMAT_COMARC] = "surveys/comarc.map",
        [MW_FORMAT_UNIMARC] = "surveys/unimarc.map",
        [MW_FORMAT_UNIMARC_HOLDINGS] = "surveys/unimarc-holdings.map",
        [MW_FORMAT_MARC21] = "surveys/marc21.map",
    };
    return paths[format];
}

const char *mw_inspection_at(size_t index)
{
    if (index == 0)
        return MW_CHECK_TABLE;
    return index <= MW_FORMAT_COUNT ? mw_survey_table((mw_format)(index - 1)) : NULL;
}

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

static mw_status add_route(mw_target *target, mw_table_request request, mw_format format,
                           mw_error *error)
{
    const mw_table *table = target->table, *other;
    const mw_rule *declaration = table->routes[format];
    if (format == table->from)
        target->routes[format] = (mw_route){table, .programs = {target->program}};
    if (format == table->from || !declaration)
        return MW_OK;
    request.outer = table;
    request.format = format;
    mw_status status = mw_table_compile(&other, &request, &target->arena, error);
    bool is_chained = declaration->kind == MW_DECLARE_VIA;
    /* A profile may use names that only the target's main table has, and so suit only its format.
     */
    if (status == MW_BAD_TABLE && !is_chained && request.is_stock && request.profile_count) {
        mw_text message = mw_text_of(error->message);
        target->routes[format].fault = mw_arena_copy(
            &target->arena, mw_text_head(message, mw_text_find(message, MW_TEXT("\n"))));
        return target->arena.failed ? mw_fail_memory(error) : MW_OK;
    }
    if (status != MW_OK)
        return status;

    mw_text wanted = is_chained ? mw_text_of(mw_format_name(table->from)) : table->to;
    if (other->from != format || !mw_text_equal(other->to, wanted))
        return mw_fail_at(error, declaration->at, "that table has another \"from\" or \"to\"");
    if (is_chained ? other->has_record_rules : other->column_count > 0)
        return mw_fail_at(error, declaration->at, "that table must write exactly one record");
    target->routes[format] = (mw_route){.first = other, .second = is_chained ? table : NULL};
    target->routes[format].programs[1] = is_chained ? target->program : NULL;
    return mw_assemble(&target->routes[format].programs[0], other, &target->arena, error);
}

static mw_status compile(mw_target *target, const char *name, const mw_target_options *options,
                         mw_error *error)
{
    target->name = mw_arena_copy(&target->arena, mw_text_of(name)).data;
    mw_text stock_path = mw_arena_format(&target->arena, "%s/%s.map", name, name);
    if (target->arena.failed)
        return mw_fail_memory(error);
    for (size_t i = 0; mw_inspection_at(i); i++)
        if (strcmp(name, mw_inspection_at(i)) == 0)
            stock_path = mw_text_of(target->name);
    bool is_stock = mw_stock_file_at(stock_path) != NULL;
    if (!is_stock && !strchr(name, '/') && !strchr(name, '.'))
        return fail_unknown(name, error);

    mw_table_request request = {.path = is_stock ? stock_path.data : name,
                                .is_stock = is_stock,
                                .profiles = options->profiles,
                                .profile_count = options->profile_count,
                                .settings = options->settings,
                                .setting_count = options->setting_count,
                                .today = options->today,
                                .function = mw_function_after,
                                .decode = mw_decode_code_file};
    mw_status status = mw_table_compile(&target->table, &request, &target->arena, error);
    if (status == MW_OK)
        status = mw_assemble(&target->program, target->table, &target->arena, error);
    for (mw_format format = 0; status == MW_OK && format < MW_FORMAT_COUNT; format++)
        status = add_route(target, request, format, error);
    return status;
}

mw_status mw_target_load(mw_target **target, const char *name, const mw_target_options *options,
                         mw_error *error)
{
    if (!(*target = calloc(1, sizeof **target)))
        return mw_fail_memory(error);
    mw_status status = compile(*target, name, options, error);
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
                           .guard_formulas = table->guard_formulas};
    return MW_OK;
}

void mw_target_free(mw_target *target)
{
    if (target)
        mw_arena_free(&target->arena);
    free(target);
}

const mw_target_output *mw_target_output_of(const mw_target *target)
{
    return &target->output;
}

static const mw_parameter *find_parameter(const mw_table *table, mw_text name)
{
    const mw_parameter *parameter = table ? table->parameters : NULL;
    while (parameter && !mw_text_equal(parameter->declaration->name, name))
        parameter = parameter->next;
    return parameter;
}

const mw_parameter *mw_target_parameter_at(const mw_target *target, size_t index)
{
    for (size_t format = 0; format < MW_FORMAT_COUNT; format++) {
        const mw_table *table = target->routes[format].first;
        for (const mw_parameter *p = table ? table->parameters : NULL; p; p = p->next) {
            bool is_new = true;
            for (size_t earlier = 0; earlier < format; earlier++)
                is_new &= !find_parameter(target->routes[earlier].first, p->declaration->name);
            if (is_new && index-- == 0)
                return p;
        }
    }
    return NULL;
}

static mw_text parameter_value(const mw_target *target, const char *name)
{
    const mw_parameter *found = NULL;
    for (size_t format = 0; !found && format < MW_FORMAT_COUNT; format++)
        found = find_parameter(target->routes[format].first, mw_text_of(name));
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

bool mw_target_is_public(const mw_target *target)
{
    return mw_text_is(parameter_value(target, "audience"), "public");
}

const char *mw_target_file(const mw_target *target, size_t index)
{
    for (size_t format = 0; format < MW_FORMAT_COUNT; format++) {
        const mw_table *table = target->routes[format].first;
        for (const mw_file *file = table ? table->files : NULL; file; file = file->next)
            if (!file->is_stock && index-- == 0)
                return file->path;
    }
    return NULL;
}
