/* Plans a run's look-ups, and reads their files into a temporary store. */
#include "command/links/links.h"

#include "core/printable.h"
#include "job/located_problem.h"
#include "job/pipeline/input_files.h"
#include "map/account/tally.h"
#include "text/unicode.h"

/* The stock tables use these two whether or not they have files. */
static const char *const stock_lookups[] = {"authorities", "hosts"};

static mw_status open_tables(mw_links *links, mw_lookup *lookup)
{
    mw_error *error = &links->job->error;
    size_t number = (size_t)(lookup - links->lookups.items);
    mw_text keys = mw_arena_format(&links->arena, "keys%zu", number);
    mw_text records = mw_arena_format(&links->arena, "records%zu", number);
    if (links->arena.failed)
        return mw_fail_memory(error);
    mw_status status = links->store ? MW_OK : mw_store_open_temporary(&links->store, error);
    if (status == MW_OK)
        status =
            mw_store_table_open(&lookup->keys, links->store, keys.data, MW_SHORT_VALUES, error);
    if (status != MW_OK)
        return status;
    return mw_store_table_open(&lookup->records, links->store, records.data, MW_LONG_VALUES, error);
}

static mw_status plan_lookup(mw_links *links, mw_lookup *lookup)
{
    mw_job *job = links->job;
    mw_target_options options = mw_options_for_targets(&job->options, &job->results.date);
    mw_target **keys = &links->keys[lookup - links->lookups.items];
    mw_status status = mw_target_load_keys(keys, lookup->name, &options, &job->error);
    return status == MW_OK ? open_tables(links, lookup) : status;
}

static mw_status plan_linker(mw_links *links)
{
    mw_job *job = links->job;
    mw_setting settings[MW_COUNT(stock_lookups)];
    size_t count = 0;
    for (size_t i = 0; i < MW_COUNT(stock_lookups); i++)
        if (links->keys[i])
            settings[count++] = (mw_setting){mw_text_of(stock_lookups[i]), MW_TEXT("given")};
    mw_target_options options = mw_options_for_targets(&job->options, &job->results.date);
    options.profile_count = 0; /* their rules are for the targets, and would run twice */
    options.settings = settings;
    options.setting_count = count;
    return count ? mw_target_load_linker(&links->linker, &options, &job->error) : MW_OK;
}

mw_status mw_links_plan(mw_links *links, mw_job *job)
{
    const mw_strings *names = &job->options.lookup_names;
    mw_lookups *lookups = &links->lookups;
    links->job = job;
    lookups->items = MW_NEW(&links->arena, mw_lookup, MW_COUNT(stock_lookups) + names->count);
    links->keys = MW_NEW(&links->arena, mw_target *, MW_COUNT(stock_lookups) + names->count);
    if (links->arena.failed)
        return mw_fail_memory(&job->error);
    for (; lookups->count < MW_COUNT(stock_lookups); lookups->count++)
        lookups->items[lookups->count].name = stock_lookups[lookups->count];
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < names->count; i++) {
        mw_lookup *lookup = mw_lookup_named(lookups, mw_text_of(names->items[i]));
        if (!lookup)
            *(lookup = &lookups->items[lookups->count++]) = (mw_lookup){.name = names->items[i]};
        if (!lookup->keys)
            status = plan_lookup(links, lookup);
    }
    job->options.lookups = lookups;
    return status == MW_OK ? plan_linker(links) : status;
}

void mw_links_free(mw_links *links)
{
    if (links->job && links->job->options.lookups == &links->lookups)
        links->job->options.lookups = NULL;
    for (size_t i = 0; i < links->lookups.count; i++)
        mw_target_free(links->keys[i]);
    mw_target_free(links->linker);
    mw_store_close(links->store);
    mw_arena_free(&links->arena);
}

/* Reading */

typedef struct indexer {
    mw_job *job;
    mw_lookup *lookup;
    mw_read_options options;
    mw_record_parser *parser;
    mw_mapper *mapper;
    mw_record record;
    mw_problems problems; /* are for a run that has the file as its input to tell */
    mw_arena arena;
    mw_buffer tallies;
    mw_buffer key;
    uint64_t read;
    uint64_t unread;
} indexer;

static mw_status index_record(indexer *self)
{
    mw_error *error = &self->job->error;
    mw_mapped mapped;
    mw_status status = mw_mapper_run(self->mapper, &self->record, &self->problems, &mapped);
    if (status != MW_OK)
        return status;
    mw_buffer_clear(&self->tallies);
    mw_tallies_pack(self->mapper, &self->tallies);
    mw_text id = mw_record_id(&self->record, &self->arena), keys = mw_buffer_text(&self->tallies);
    if (self->tallies.failed || self->arena.failed)
        return MW_NO_MEMORY;
    mw_tallied key;
    for (size_t i = 0; status == MW_OK && mw_tallies_unpack(&keys, &key); i++) {
        if (i == 0)
            status = mw_lookup_add_record(self->lookup, id, &self->record,
                                          mw_subject_of(key.rule).kept, error);
        mw_buffer_clear(&self->key);
        mw_normalize(mw_text_trim(key.text), MW_NFC, &self->key);
        if (status == MW_OK)
            status = self->key.failed
                         ? MW_NO_MEMORY
                         : mw_lookup_add_key(self->lookup, mw_buffer_text(&self->key), error);
    }
    return status;
}

static mw_status index_records(indexer *self, mw_record_reader *reader)
{
    mw_error *error = &self->job->error;
    mw_frame frame;
    mw_status status;
    while ((status = mw_record_reader_next(reader, &frame, error)) == MW_OK) {
        mw_problems_clear(&self->problems);
        mw_arena_reset(&self->arena);
        mw_parse_target target = {&self->record, &self->arena, &self->problems};
        status = mw_record_parse(self->parser, reader, &frame, &target, error);
        if (status == MW_OK)
            status = index_record(self);
        if (status != MW_OK && status != MW_REJECTED)
            return status == MW_NO_MEMORY ? mw_fail_memory(error) : status;
        self->read += status == MW_OK;
        self->unread += status == MW_REJECTED && !frame.is_continuation;
    }
    return status == MW_END ? MW_OK : status;
}

static mw_status index_input(void *context, mw_input *input)
{
    indexer *self = context;
    mw_record_reader *reader;
    mw_status status = mw_record_reader_open(&reader, input, &self->options, &self->job->error);
    if (status != MW_OK)
        return status;
    status = index_records(self, reader);
    mw_record_reader_close(reader);
    return status;
}

static bool is_input(const mw_options *options, const struct stat *file)
{
    struct stat about;
    for (size_t i = 0; i < options->inputs.count; i++)
        if (stat(options->inputs.items[i], &about) == 0 && mw_is_same_file(&about, file))
            return true;
    return false;
}

static mw_status weigh_file(const indexer *self, const char *path, uint64_t count_before)
{
    mw_job *job = self->job;
    if (!self->read)
        return mw_fail(&job->error, MW_BAD_INPUT, "%s has no MARC record that can be read", path);
    if (self->lookup->count == count_before)
        return mw_fail(&job->error, MW_BAD_INPUT,
                       "no record of %s has a key for the look-up \"%s\"", path,
                       self->lookup->name);
    if (!self->unread)
        return MW_OK;
    return mw_job_warn(job, MW_PROBLEM_LOOKUP_INCOMPLETE, "%s record%s of %s cannot be read",
                       mw_figure_of(self->unread).text, mw_plural(self->unread), path);
}

/* How to read the input says nothing of another file. */
static mw_status read_file(mw_links *links, mw_lookup *lookup, const char *path, bool is_own_input)
{
    mw_job *job = links->job;
    const mw_read_options *given = &job->options.read;
    indexer self = {job, lookup,
                    .options = is_own_input ? *given : (mw_read_options){.formats = given->formats},
                    .parser = mw_record_parser_new(),
                    .mapper = mw_mapper_new(links->keys[lookup - links->lookups.items])};
    uint64_t count_before = lookup->count;
    mw_status status = self.parser && self.mapper ? mw_input_file_use(job, path, index_input, &self)
                                                  : mw_fail_memory(&job->error);
    job->input_done = 0;
    mw_record_parser_free(self.parser);
    mw_mapper_free(self.mapper);
    mw_record_free(&self.record);
    mw_problems_free(&self.problems);
    mw_arena_free(&self.arena);
    mw_buffer_free(&self.tallies);
    mw_buffer_free(&self.key);
    return status == MW_OK ? weigh_file(&self, path, count_before) : status;
}

mw_status mw_links_read(mw_links *links, const mw_output_set *outputs)
{
    mw_job *job = links->job;
    const mw_options *options = &job->options;
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < options->lookup_files.count; i++) {
        const char *path = options->lookup_files.items[i];
        struct stat about;
        if (stat(path, &about) != 0)
            return mw_fail_system(&job->error, "read", path);
        bool is_own_input = is_input(options, &about);
        if (is_own_input && !S_ISREG(about.st_mode))
            return mw_fail(&job->error, MW_BAD_OPTION,
                           "%s would be read twice, so it must be a plain file", path);
        status = outputs ? mw_output_set_protect(outputs, &about, path) : MW_OK;
        if (status == MW_OK)
            status = read_file(
                links, mw_lookup_named(&links->lookups, mw_text_of(options->lookup_names.items[i])),
                path, is_own_input);
    }
    return status;
}
