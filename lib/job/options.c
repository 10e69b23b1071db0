/* A job's options, which are set by name. */
#include "job/options.h"

#include <stdlib.h>
#include <time.h>

#include "core/suggest.h"
#include "table/compile/formats.h"

enum {
    JOBS_LIMIT = 256
};

static mw_status append(mw_strings *list, const char *string, mw_error *error)
{
    if (!MW_RESERVE(list->items, list->capacity, list->count + 1))
        return mw_fail_memory(error);
    list->items[list->count++] = string;
    return MW_OK;
}

/* Naming a second file would leave the user waiting for a first that never comes. */
static mw_status set_once(const char **file, const char *name, const char *value, mw_error *error)
{
    if (*file)
        return mw_fail(error, MW_BAD_OPTION, "--%s is given twice", name);
    *file = value;
    return MW_OK;
}

static mw_status set_input(mw_options *options, const char *value, mw_error *error)
{
    return append(&options->inputs, value, error);
}

static mw_status set_profile(mw_options *options, const char *value, mw_error *error)
{
    return append(&options->profiles, value, error);
}

static mw_status set_against(mw_options *options, const char *value, mw_error *error)
{
    return append(&options->against, value, error);
}

static mw_status set_ignore(mw_options *options, const char *value, mw_error *error)
{
    return append(&options->ignored, value, error);
}

static mw_status set_where(mw_options *options, const char *value, mw_error *error)
{
    return append(&options->conditions, value, error);
}

static mw_status set_report(mw_options *options, const char *value, mw_error *error)
{
    return append(&options->reports, value, error);
}

static mw_status set_output(mw_options *options, const char *value, mw_error *error)
{
    return set_once(&options->output, "output", value, error);
}

static mw_status set_rejects(mw_options *options, const char *value, mw_error *error)
{
    return set_once(&options->rejects, "rejects", value, error);
}

static mw_status set_explain(mw_options *options, const char *value, mw_error *error)
{
    return set_once(&options->explain, "explain", value, error);
}

static mw_status set_profile_draft(mw_options *options, const char *value, mw_error *error)
{
    return set_once(&options->profile_draft, "write-profile", value, error);
}

static mw_status set_to(mw_options *options, const char *value, mw_error *error)
{
    size_t size = strcspn(value, "=");
    const char *file = value[size] ? value + size + 1 : NULL;
    if (size == 0 || (file && !*file))
        return mw_fail(error, MW_BAD_OPTION, "--to takes TARGET or TARGET=FILE, not \"%s\"", value);
    mw_text target = mw_arena_copy(&options->arena, (mw_text){value, size});
    mw_strings *files = &options->target_files;
    if (!target.size || !MW_RESERVE(files->items, files->capacity, files->count + 1))
        return mw_fail_memory(error);
    mw_status status = append(&options->targets, target.data, error);
    if (status == MW_OK)
        files->items[files->count++] = file;
    return status;
}

static mw_status add_lookup(mw_options *options, const char *name, const char *file,
                            mw_error *error)
{
    mw_strings *files = &options->lookup_files;
    if (!MW_RESERVE(files->items, files->capacity, files->count + 1))
        return mw_fail_memory(error);
    mw_status status = append(&options->lookup_names, name, error);
    if (status == MW_OK)
        files->items[files->count++] = file;
    return status;
}

static mw_status set_authorities(mw_options *options, const char *value, mw_error *error)
{
    return add_lookup(options, "authorities", value, error);
}

static mw_status set_hosts(mw_options *options, const char *value, mw_error *error)
{
    return add_lookup(options, "hosts", value, error);
}

static mw_status set_lookup(mw_options *options, const char *value, mw_error *error)
{
    size_t size = strcspn(value, "=");
    if (size == 0 || !value[size] || !value[size + 1])
        return mw_fail(error, MW_BAD_OPTION, "--lookup takes NAME=FILE, not \"%s\"", value);
    mw_text name = mw_arena_copy(&options->arena, (mw_text){value, size});
    return name.size ? add_lookup(options, name.data, value + size + 1, error)
                     : mw_fail_memory(error);
}

static mw_status set_parameter(mw_options *options, const char *value, mw_error *error)
{
    size_t size = strcspn(value, "=");
    if (size == 0 || !value[size])
        return mw_fail(error, MW_BAD_OPTION, "--set takes NAME=VALUE, not \"%s\"", value);
    if (!MW_RESERVE(options->settings, options->setting_capacity, options->setting_count + 1))
        return mw_fail_memory(error);
    options->settings[options->setting_count++] =
        (mw_setting){{value, size}, mw_text_of(value + size + 1)};
    return MW_OK;
}

static mw_status set_from(mw_options *options, const char *value, mw_error *error)
{
    (void)error; /* a table that is named later may declare it */
    options->from = value;
    return MW_OK;
}

mw_status mw_options_find_formats(mw_options *options, mw_error *error)
{
    mw_status status = mw_formats_load(&options->formats, error);
    options->read.formats = &options->formats;
    if (status != MW_OK || !options->from)
        return status;
    if ((options->read.format = mw_format_named(&options->formats, mw_text_of(options->from))))
        return MW_OK;
    mw_buffer offer = {0};
    mw_formats_offer(&options->formats, mw_text_of(options->from), &offer);
    status = mw_fail(error, MW_BAD_OPTION, "--from takes %.*s", MW_SHOW(mw_buffer_text(&offer)));
    mw_buffer_free(&offer);
    return status;
}

static mw_status set_input_carrier(mw_options *options, const char *value, mw_error *error)
{
    mw_status status = mw_read_options_check(&(mw_read_options){.carrier = value}, error);
    if (status == MW_OK)
        options->read.carrier = value;
    return status;
}

static mw_status set_input_charset(mw_options *options, const char *value, mw_error *error)
{
    mw_status status = mw_read_options_check(&(mw_read_options){.charset = value}, error);
    if (status == MW_OK)
        options->read.charset = value;
    return status;
}

static mw_status set_output_carrier(mw_options *options, const char *value, mw_error *error)
{
    return mw_carrier_writer_named(value, &options->write.carrier, error);
}

static mw_status set_output_charset(mw_options *options, const char *value, mw_error *error)
{
    (void)error; /* the writer judges it, together with its carrier */
    options->write.charset = value;
    return MW_OK;
}

static mw_status set_normalize(mw_options *options, const char *value, mw_error *error)
{
    if (strcmp(value, "nfc") != 0 && strcmp(value, "nfd") != 0)
        return mw_fail(error, MW_BAD_OPTION, "--normalize takes nfc or nfd, not \"%s\"", value);
    options->write.normalization = value;
    return MW_OK;
}

static mw_status set_jobs(mw_options *options, const char *value, mw_error *error)
{
    uint64_t jobs;
    if (!mw_text_number(mw_text_of(value), &jobs) || jobs < 1 || jobs > JOBS_LIMIT)
        return mw_fail(error, MW_BAD_OPTION, "--jobs takes a number from 1 to %d, not \"%s\"",
                       JOBS_LIMIT, value);
    options->jobs = (size_t)jobs;
    return MW_OK;
}

static mw_status set_protect(mw_options *options, const char *value, mw_error *error)
{
    return append(&options->protected, value, error);
}

static mw_status set_accept(mw_options *options, const char *value, mw_error *error)
{
    for (mw_text rest = mw_text_of(value); rest.size;) {
        size_t size = mw_text_find(rest, MW_TEXT(","));
        mw_suggestion suggestion = {.typed = mw_text_trim(mw_text_head(rest, size))};
        mw_problem_code code;
        if (!mw_problem_named(suggestion.typed, &code)) {
            for (int each = 0; each < MW_PROBLEM_COUNT; each++)
                mw_suggest(&suggestion,
                           mw_text_of(mw_problem_kind_of((mw_problem_code)each)->code));
            return mw_fail(error, MW_BAD_OPTION, "--accept takes a problem's code, not \"%.*s\"%s",
                           MW_SHOW(suggestion.typed), mw_suggestion_hint(&suggestion).text);
        }
        options->accepted.has[code] = true;
        rest = mw_text_after(rest, size + 1);
    }
    return MW_OK;
}

/* A percentage, with up to four decimals. */
static bool read_share(mw_text text, uint64_t *share)
{
    size_t point = mw_text_find(text, MW_TEXT("."));
    uint64_t unit = MW_SHARE_UNIT / 100;
    if (!mw_text_number(mw_text_head(text, point), share) || *share > 100 || point + 1 == text.size)
        return false;
    *share *= unit;
    for (size_t i = point + 1; i < text.size; i++) {
        if (!mw_is_digit(text.data[i]) || !(unit /= 10))
            return false;
        *share += unit * (uint64_t)(text.data[i] - '0');
    }
    return *share <= MW_SHARE_UNIT;
}

static mw_status set_max_rejects(mw_options *options, const char *value, mw_error *error)
{
    mw_text text = mw_text_of(value);
    mw_reject_limit limit = {value, .is_share = mw_text_ends(text, MW_TEXT("%"))};
    if (limit.is_share ? !read_share(mw_text_head(text, text.size - 1), &limit.most)
                       : !mw_text_number(text, &limit.most))
        return mw_fail(error, MW_BAD_OPTION,
                       "--max-rejects takes a number, or a share such as 0.5%%, not \"%s\"", value);
    options->max_rejects = limit;
    return MW_OK;
}

static mw_status set_split(mw_options *options, const char *value, mw_error *error)
{
    uint64_t size;
    if (!mw_text_number(mw_text_of(value), &size) || size < 1)
        return mw_fail(error, MW_BAD_OPTION, "--split takes a number from 1, not \"%s\"", value);
    options->part_size = size;
    return MW_OK;
}

typedef struct known_option {
    const char *name;
    /* An option has a function that takes its value, or the offset of a flag or a string. */
    mw_status (*set)(mw_options *options, const char *value, mw_error *error);
    size_t flag;
    size_t string;
} known_option;

static const known_option known_options[] = {
    {"input", .set = set_input},
    {"from", .set = set_from},
    {"input-carrier", .set = set_input_carrier},
    {"input-charset", .set = set_input_charset},
    {"repair-utf8", .flag = offsetof(mw_options, read.repair_double_encoding)},
    {"to", .set = set_to},
    {"set", .set = set_parameter},
    {"profile", .set = set_profile},
    {"where", .set = set_where},
    {"ids", .string = offsetof(mw_options, ids)},
    {"authorities", .set = set_authorities},
    {"hosts", .set = set_hosts},
    {"lookup", .set = set_lookup},
    {"output", .set = set_output},
    {"output-carrier", .set = set_output_carrier},
    {"output-charset", .set = set_output_charset},
    {"normalize", .set = set_normalize},
    {"bare", .flag = offsetof(mw_options, write.is_bare)},
    {"stream", .flag = offsetof(mw_options, is_stream)},
    {"split", .set = set_split},
    {"state", .string = offsetof(mw_options, feed.state)},
    {"partial", .flag = offsetof(mw_options, feed.is_partial)},
    {"resend", .flag = offsetof(mw_options, feed.resends)},
    {"allow-deletions", .flag = offsetof(mw_options, feed.allows_deletions)},
    {"report", .set = set_report},
    {"rejects", .set = set_rejects},
    {"problems", .string = offsetof(mw_options, problems)},
    {"explain", .set = set_explain},
    {"explain-output", .string = offsetof(mw_options, explain_output)},
    {"write-profile", .set = set_profile_draft},
    {"against", .set = set_against},
    {"ignore", .set = set_ignore},
    {"json", .flag = offsetof(mw_options, as_json)},
    {"all", .flag = offsetof(mw_options, lists_all)},
    {"strict", .flag = offsetof(mw_options, strict)},
    {"accept", .set = set_accept},
    {"max-rejects", .set = set_max_rejects},
    {"protect", .set = set_protect},
    {"jobs", .set = set_jobs},
    {"query", .string = offsetof(mw_options, fetch.query)},
    {"query-language", .string = offsetof(mw_options, fetch.query_language)},
    {"syntax", .string = offsetof(mw_options, fetch.syntax)},
    {"schema", .string = offsetof(mw_options, fetch.schema)},
    {"limit", .string = offsetof(mw_options, fetch.limit)},
    {"page-size", .string = offsetof(mw_options, fetch.page_size)},
    {"timeout", .string = offsetof(mw_options, fetch.timeout)},
    {"retries", .string = offsetof(mw_options, fetch.retries)},
    {"credentials", .string = offsetof(mw_options, fetch.credentials)},
    {"cacert", .string = offsetof(mw_options, fetch.cacert)},
    {"insecure", .flag = offsetof(mw_options, fetch.is_insecure)},
    {"keep-source", .string = offsetof(mw_options, fetch.keep_source)},
    {"oai", .flag = offsetof(mw_options, fetch.is_oai)},
    {"full", .flag = offsetof(mw_options, fetch.is_full)},
    {"oai-set", .string = offsetof(mw_options, fetch.oai_set)},
    {"since", .string = offsetof(mw_options, fetch.since)},
    {"until", .string = offsetof(mw_options, fetch.until)},
};

static mw_status apply(mw_options *options, const known_option *option, const char *value,
                       mw_error *error)
{
    if (option->flag) {
        if (value)
            return mw_fail(error, MW_BAD_OPTION, "--%s takes no value", option->name);
        *(bool *)((char *)options + option->flag) = true;
        return MW_OK;
    }
    if (!value || !*value)
        return option->set == set_input
                   ? mw_fail(error, MW_BAD_OPTION, "the name of an input is empty")
                   : mw_fail(error, MW_BAD_OPTION, "--%s needs a value", option->name);
    if (option->set)
        return option->set(options, value, error);
    return set_once((const char **)((char *)options + option->string), option->name, value, error);
}

static mw_status apply_and_note(mw_options *options, const known_option *option, const char *value,
                                mw_error *error)
{
    mw_strings *given = &options->given;
    const char *copy = value ? mw_arena_copy(&options->arena, mw_text_of(value)).data : NULL;
    if (options->arena.failed || !MW_RESERVE(given->items, given->capacity, given->count + 2))
        return mw_fail_memory(error);
    mw_status status = apply(options, option, copy, error);
    if (status == MW_OK) {
        given->items[given->count++] = option->name;
        given->items[given->count++] = copy;
    }
    return status;
}

mw_status mw_options_set(mw_options *options, const char *name, const char *value, mw_error *error)
{
    for (size_t i = 0; i < MW_COUNT(known_options); i++)
        if (strcmp(name, known_options[i].name) == 0)
            return apply_and_note(options, &known_options[i], value, error);
    mw_suggestion suggestion = {.typed = mw_text_of(name)};
    for (size_t i = 0; i < MW_COUNT(known_options); i++)
        mw_suggest(&suggestion, mw_text_of(known_options[i].name));
    return mw_fail(error, MW_BAD_OPTION, "unknown option \"%s\"%s", name,
                   mw_suggestion_hint(&suggestion).text);
}

mw_status mw_options_copy(mw_options *copy, const mw_options *options, mw_error *error)
{
    const mw_strings *given = &options->given;
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < given->count; i += 2)
        status = mw_options_set(copy, given->items[i], given->items[i + 1], error);
    return status;
}

void mw_options_free(mw_options *options)
{
    free(options->given.items);
    free(options->inputs.items);
    free(options->targets.items);
    free(options->target_files.items);
    free(options->profiles.items);
    free(options->lookup_names.items);
    free(options->lookup_files.items);
    free(options->conditions.items);
    free(options->reports.items);
    free(options->protected.items);
    free(options->ignored.items);
    free(options->against.items);
    free(options->settings);
    mw_formats_free(&options->formats);
    mw_arena_free(&options->pipes.arena);
    mw_arena_free(&options->arena);
}

mw_status mw_run_date_find(mw_run_date *date, mw_error *error)
{
    const uint64_t last_second = 253402300799; /* of the year 9999 */
    const char *epoch = getenv("SOURCE_DATE_EPOCH");
    struct tm day;
    bool known;
    if (epoch && *epoch) {
        uint64_t seconds;
        if (!mw_text_number(mw_text_of(epoch), &seconds) || seconds > last_second)
            return mw_fail(error, MW_BAD_OPTION,
                           "SOURCE_DATE_EPOCH must be the seconds since 1970, not \"%s\"", epoch);
        known = gmtime_r(&(time_t){(time_t)seconds}, &day) != NULL;
    } else {
        known = localtime_r(&(time_t){time(NULL)}, &day) != NULL;
    }
    if (!known || !strftime(date->text, sizeof date->text, "%Y%m%d", &day) ||
        !strftime(date->time, sizeof date->time, "%Y%m%d%H%M%S.0", &day))
        return mw_fail(error, MW_IO_ERROR, "cannot tell the date; set SOURCE_DATE_EPOCH");
    return MW_OK;
}

mw_target_options mw_options_for_targets(mw_options *options, const mw_run_date *date)
{
    return (mw_target_options){.formats = &options->formats,
                               .profiles = options->profiles.items,
                               .profile_count = options->profiles.count,
                               .settings = options->settings,
                               .setting_count = options->setting_count,
                               .pipes = &options->pipes,
                               .today = mw_text_of(date->text),
                               .lookups = options->lookups};
}

bool mw_keep_table_files(const mw_target *target, mw_pipe_texts *texts)
{
    bool is_kept = true;
    for (size_t i = 0; is_kept && mw_target_file(target, i); i++)
        is_kept =
            mw_pipe_texts_keep(texts, mw_target_file(target, i), mw_target_file_bytes(target, i));
    return is_kept;
}
