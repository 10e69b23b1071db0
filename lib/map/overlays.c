/*
 * Checks that every setting and every part of a profile has a place in some table. A site keeps one
 * profile and one set of options for all its targets, so what the run's own targets do not use is
 * looked for in the other stock targets before it is called a fault.
 */
#include <stdlib.h>

#include "core/suggest.h"
#include "map/route.h"

typedef struct survey {
    const mw_table **tables;
    size_t count;
    size_t capacity;
    const mw_formats *formats;
} survey;

static bool add_tables(survey *all, const mw_target *target)
{
    const mw_table *table;
    for (size_t i = 0; (table = mw_target_table_at(target, i)); i++) {
        if (all->count == all->capacity &&
            !mw_array_grow(&all->tables, &all->capacity, all->count + 1, sizeof(void *)))
            return false;
        all->tables[all->count++] = table;
    }
    return true;
}

static bool is_used_anywhere(const survey *all, const mw_overlay **overlay)
{
    mw_location at = (*overlay)->at;
    for (size_t i = 0; i < all->count; i++)
        for (const mw_overlay *other = all->tables[i]->overlays; other; other = other->next) {
            if (other->at.start != at.start || strcmp(other->at.file->path, at.file->path) != 0)
                continue;
            if (other->is_used)
                return true;
            if (strlen(other->complaint) > strlen((*overlay)->complaint))
                *overlay = other; /* this table has a name to suggest */
        }
    return false;
}

static bool is_parameter(const survey *all, mw_suggestion *suggestion)
{
    for (size_t i = 0; i < all->count; i++)
        for (const mw_parameter *known = all->tables[i]->parameters; known; known = known->next) {
            if (mw_text_equal(known->declaration->name, suggestion->typed))
                return true;
            mw_suggest(suggestion, known->declaration->name);
        }
    return false;
}

static mw_status check(const survey *all, const mw_target_options *options, mw_error *error)
{
    for (size_t i = 0; i < options->setting_count; i++) {
        mw_suggestion suggestion = {.typed = options->settings[i].name};
        if (!is_parameter(all, &suggestion))
            return mw_fail(error, MW_BAD_OPTION, "there is no parameter \"%.*s\"%s",
                           MW_SHOW(suggestion.typed), mw_suggestion_hint(&suggestion).text);
    }
    for (size_t i = 0; i < all->count; i++)
        for (const mw_overlay *part = all->tables[i]->overlays; part; part = part->next) {
            const mw_overlay *fault = part;
            if (!part->is_used && !is_used_anywhere(all, &fault))
                return mw_fail_at(error, fault->at, fault->complaint);
        }
    return MW_OK;
}

/* The tables of `check`, then the stock targets, then empty text. */
static mw_text other_target_at(const mw_formats *formats, size_t index)
{
    const char *path;
    bool is_check;
    for (size_t i = 0; (path = mw_inspection_at(formats, i, &is_check)) && is_check; i++)
        if (index-- == 0)
            return mw_text_of(path);
    return mw_stock_target_at(index);
}

static bool is_named_by_in(const survey *all, mw_text target)
{
    if (mw_text_find(target, MW_TEXT("/")) < target.size)
        target = MW_TEXT("check");
    for (size_t i = 0; i < all->count; i++)
        for (const mw_overlay *part = all->tables[i]->overlays; part; part = part->next) {
            const mw_overlay *same = part;
            if (mw_text_equal(mw_location_text(part->at), target) && !is_used_anywhere(all, &same))
                return true;
        }
    return false;
}

/* Adds those from `index` on, and checks again once all are loaded. */
static mw_status check_with_stock(survey *all, size_t index, const mw_target_options *options,
                                  mw_error *error)
{
    mw_text stock = other_target_at(all->formats, index);
    if (!stock.size)
        return check(all, options, error);
    char *name = strndup(stock.data, stock.size);
    mw_target *target = NULL;
    mw_status status = name ? mw_target_load(&target, name, options, error) : MW_NO_MEMORY;
    /* A profile that does not suit a target which is not being run is no fault of this run,
     * unless it names that target. */
    if (status == MW_NO_MEMORY || (status == MW_OK && !add_tables(all, target)))
        status = mw_fail_memory(error);
    else if (status == MW_OK || !is_named_by_in(all, stock))
        status = check_with_stock(all, index + 1, options, error);
    mw_target_free(target);
    free(name);
    return status;
}

mw_status mw_targets_check(mw_target *const *targets, size_t count,
                           const mw_target_options *options, mw_error *error)
{
    if (!count && (options->setting_count || options->profile_count))
        return mw_fail(
            error, MW_BAD_OPTION,
            "parameters and profiles change only what a target writes; name one with --to");
    survey all = {.formats = count ? targets[0]->formats : NULL};
    mw_status status = MW_OK;
    for (size_t i = 0; i < count && status == MW_OK; i++)
        if (!add_tables(&all, targets[i]))
            status = mw_fail_memory(error);
    if (status == MW_OK && check(&all, options, error) != MW_OK)
        status = check_with_stock(&all, 0, options, error);
    free(all.tables);
    return status;
}
