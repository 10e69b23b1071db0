/* All the outputs of a run. */
#include "job/output/output_set.h"

#include <stdlib.h>
#include <unistd.h>

static mw_status refuse_clash(const mw_destination *a, const mw_destination *b, mw_error *error)
{
    if (a->descriptor == STDOUT_FILENO && b->descriptor == STDOUT_FILENO)
        return mw_fail(error, MW_BAD_OPTION,
                       "only one output can go to standard output; name a file for the others, as "
                       "in --to TARGET=FILE");
    if (strcmp(a->name, b->name) == 0)
        return mw_fail(error, MW_BAD_OPTION, "two outputs would go to %s", a->name);
    return mw_fail(error, MW_BAD_OPTION, "two outputs would go to one file: %s and %s", a->name,
                   b->name);
}

static mw_status check_last(const mw_output_set *set)
{
    const mw_output *last = set->items[set->count - 1];
    const mw_destination *added = mw_output_destination(last);
    for (size_t i = 0; i + 1 < set->count; i++) {
        const mw_destination *other = mw_output_destination(set->items[i]);
        if (mw_destinations_clash(other, added) || mw_output_has_part_at(set->items[i], added) ||
            mw_output_has_part_at(last, other))
            return refuse_clash(other, added, &set->job->error);
    }
    return MW_OK;
}

mw_status mw_output_set_add(mw_output_set *set, const char *name, mw_output **output)
{
    if (set->count == set->capacity &&
        !mw_array_grow(&set->items, &set->capacity, set->count + 1, sizeof(mw_output *)))
        return mw_fail_memory(&set->job->error);
    mw_status status = mw_output_new(output, set->job, name);
    if (status != MW_OK)
        return status;
    set->items[set->count++] = *output;
    return check_last(set);
}

mw_status mw_output_set_split_last(mw_output_set *set, bool *is_split)
{
    mw_status status = mw_output_split(set->items[set->count - 1], is_split);
    return status == MW_OK ? check_last(set) : status;
}

mw_status mw_output_set_add_listing(mw_output_set *set, mw_output **output)
{
    const char *name = set->job->options.output;
    *output = NULL;
    for (size_t i = 0; !name && i < set->count; i++) {
        const mw_destination *other = mw_output_destination(set->items[i]);
        if (other->kind == MW_DESTINATION_DESCRIPTOR && other->descriptor == STDOUT_FILENO)
            return MW_OK;
    }
    return mw_output_set_add(set, name ? name : "-", output);
}

static bool is_protected(const struct stat *file, const void *protected)
{
    return mw_is_same_file(file, protected);
}

mw_status mw_output_set_protect(const mw_output_set *set, const struct stat *file, const char *name)
{
    for (size_t i = 0; i < set->count; i++) {
        const mw_destination *destination = mw_output_destination(set->items[i]);
        const char *own = mw_destination_overwrites(destination, file)
                              ? destination->name
                              : mw_output_find_replaced(set->items[i], is_protected, file);
        if (!own)
            continue;
        if (strcmp(own, name) == 0)
            return mw_fail(&set->job->error, MW_BAD_OPTION,
                           "%s is both an input and an output; write to another file", name);
        return mw_fail(&set->job->error, MW_BAD_OPTION,
                       "the output %s is the same file as the input %s; write to another file", own,
                       name);
    }
    return MW_OK;
}

static mw_status for_each(mw_output_set *set, mw_status (*step)(mw_output *output))
{
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < set->count; i++)
        status = step(set->items[i]);
    return status;
}

mw_status mw_output_set_protect_path(const mw_output_set *set, const char *path)
{
    struct stat about;
    return path && stat(path, &about) == 0 ? mw_output_set_protect(set, &about, path) : MW_OK;
}

static mw_status list_table(mw_job *job, const char *path, mw_text bytes)
{
    mw_digester digester = mw_results_digester(&job->results);
    mw_digester_add(&digester, bytes);
    mw_run_file file = {MW_FILE_OTHER, path, mw_digest_of(digester)};
    for (size_t i = 0; i < job->options.profiles.count; i++)
        if (strcmp(path, job->options.profiles.items[i]) == 0)
            file.role = MW_FILE_PROFILE;
    return mw_results_add_file(&job->results, file) ? MW_OK : mw_fail_memory(&job->error);
}

mw_status mw_output_set_protect_tables(const mw_output_set *set, const mw_target *target)
{
    mw_status status = MW_OK;
    size_t i = 0;
    while (mw_target_file(target, i))
        i++;
    while (status == MW_OK && i-- > 0) { /* in the order in which they were read */
        const char *path = mw_target_file(target, i);
        status = list_table(set->job, path, mw_target_file_bytes(target, i));
        if (status == MW_OK)
            status = mw_output_set_protect_path(set, path);
    }
    return status;
}

mw_status mw_output_set_open(mw_output_set *set)
{
    const mw_strings *protected = &set->job->options.protected;
    mw_status status = MW_OK;
    for (size_t i = 0; status == MW_OK && i < protected->count; i++)
        status = mw_output_set_protect_path(set, protected->items[i]);
    return status == MW_OK ? for_each(set, mw_output_open) : status;
}

mw_status mw_output_set_publish(mw_output_set *set)
{
    mw_status status = for_each(set, mw_output_end);
    if (status == MW_OK)
        status = mw_job_check_cancelled(set->job);
    return status == MW_OK ? for_each(set, mw_output_publish) : status;
}

void mw_output_set_free(mw_output_set *set)
{
    if (set->job)
        mw_work_list_free(&set->job->work_list); /* its output is among these */
    for (size_t i = 0; i < set->count; i++)
        mw_output_free(set->items[i]);
    free(set->items);
}
