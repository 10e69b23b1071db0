/* Lays a crosswalk out: the settings, each table's entries, and the code lists that they use. */
#include "crosswalk/crosswalk.h"

#include <stdlib.h>

#include "crosswalk/markdown.h"
#include "crosswalk/sections.h"
#include "map/route.h"
#include "table/syntax/naming.h"
#include "table/syntax/spellings.h"

typedef struct document {
    mw_buffer *out;
    mw_arena arena;
    mw_used_codes *code_lists; /* of all the tables, in the order of their names */
} document;

static void add_settings(document *d, const mw_target *target)
{
    mw_arena *arena = &d->arena;
    mw_buffer_format(d->out, "# Crosswalk: %s\n\n",
                     mw_markdown_text(mw_text_of(target->name), arena).data);
    if (target->table->title.size)
        mw_buffer_format(d->out, "%s.\n\n", mw_markdown_text(target->table->title, arena).data);
    mw_buffer_add_string(
        d->out,
        "Written by `marcwalk tables crosswalk` from the compiled rules. A place has a row for "
        "each rule that can take it. A value is **mapped** to a place of its own, **kept** in a "
        "fallback place, or **dropped** for a reason. A row for a whole field or subfield "
        "covers all that is in it. In a target, `$*` is the source's own code. Where How is empty, "
        "the value goes as it is. Blanks and fill characters that a table supplies have no row.\n");
    const char *path;
    for (size_t i = 0; (path = mw_target_file(target, i)); i++) {
        size_t first = 0;
        while (strcmp(mw_target_file(target, first), path) != 0)
            first++;
        if (first == i)
            mw_buffer_format(d->out, "%s- %s\n", i ? "" : "\nThe site's own files:\n\n",
                             mw_markdown_code(mw_text_of(path), arena).data);
    }
    const mw_parameter *parameter;
    for (size_t i = 0; (parameter = mw_target_parameter_at(target, i)); i++)
        mw_buffer_format(d->out, "%s| `%.*s` | %s | %s |\n",
                         i ? "" : "\n| Parameter | Value | Meaning |\n|---|---|---|\n",
                         MW_SHOW(parameter->declaration->name),
                         mw_markdown_literal(parameter->value, arena).data,
                         mw_markdown_text(parameter->declaration->text, arena).data);
}

/* The tables of a chain each compile their own copy of a list that they share. */
static void note_code_list(document *d, const mw_code_list *list)
{
    mw_used_codes **at = &d->code_lists;
    for (; *at && mw_text_compare((*at)->list->name, list->name) <= 0; at = &(*at)->next) {
        mw_location a = (*at)->list->otherwise->at, b = list->otherwise->at;
        if (mw_text_equal((*at)->list->name, list->name) && a.start == b.start &&
            strcmp(a.file->path, b.file->path) == 0)
            return;
    }
    mw_used_codes *link = MW_NEW(&d->arena, mw_used_codes, 1);
    if (link) {
        *link = (mw_used_codes){list, *at};
        *at = link;
    }
}

static void add_table(document *d, const char *step, const mw_table *table, bool is_chained)
{
    mw_buffer_format(d->out, "\n## %sFrom %s to %.*s\n", step, table->from->name,
                     MW_SHOW(table->to));
    if (mw_tag_count(&table->accounted) < MW_TAG_COUNT)
        mw_buffer_format(
            d->out,
            "\nThis target accounts for the fields %s. Any other place that has no row "
            "here is left to other targets.\n",
            mw_tags_name(&table->accounted, &d->arena).data);
    mw_entries entries = mw_entries_of(table, is_chained, &d->arena);
    mw_text suffix = mw_arena_format(&d->arena, " (%s)", table->from->name);
    mw_write_sections(entries, is_chained ? suffix.data : "", &d->arena, d->out);
    for (const mw_used_codes *used = entries.code_lists; used; used = used->next)
        note_code_list(d, used->list);
    free(entries.items);
}

static mw_text outcome_of(document *d, const mw_code *code)
{
    return mw_arena_format(&d->arena, "%s%s%s",
                           code->is_same      ? "the same"
                           : code->value.size ? mw_markdown_literal(code->value, &d->arena).data
                                              : "nothing",
                           code->warns ? ", with a warning" : "",
                           code->is_nearest ||
                                   !(code->is_same || (code->value.size && !code->warns))
                               ? "; the code is left to the fallback"
                               : "");
}

/* Neighbouring codes with one outcome share a row. */
static void add_code_list(document *d, const mw_code_list *list)
{
    mw_arena *arena = &d->arena;
    mw_buffer_format(d->out, "\n### %s\n\n%s\n\n| Code | Becomes |\n|---|---|\n",
                     mw_markdown_text(list->name, arena).data,
                     mw_markdown_text(mw_location_name(list->otherwise->at, arena), arena).data);
    mw_text open = MW_NO_TEXT;
    for (const mw_code *code = list->codes, *before = NULL; code;
         before = code, code = code->next) {
        if (mw_is_respelling(code, before))
            continue;
        mw_text outcome = outcome_of(d, code);
        if (open.size && !mw_text_equal(open, outcome))
            mw_buffer_format(d->out, " | %s |\n", open.data);
        mw_buffer_format(d->out, "%s %s", mw_text_equal(open, outcome) ? "" : "|",
                         (mw_text_trim(code->key).size < code->key.size
                              ? mw_markdown_literal
                              : mw_markdown_code)(code->key, arena)
                             .data);
        open = outcome;
    }
    if (open.size)
        mw_buffer_format(d->out, " | %s |\n", open.data);
    mw_buffer_format(d->out, "| any other | %s |\n", outcome_of(d, list->otherwise).data);
}

/* The first of the target's routes that has this table, and its step there. */
static const mw_route *first_route_with(const mw_target *target, const mw_program *program,
                                        size_t *step)
{
    for (const mw_route *route = target->routes;; route++)
        for (*step = 0; *step < route->step_count; ++*step)
            if (route->steps[*step] == program)
                return route;
}

/* A table is written out in the first route that has it. */
static void add_route(document *d, const mw_target *target, const mw_route *route)
{
    for (size_t i = 0, step; i < route->step_count; i++) {
        const mw_table *table = route->steps[i]->table;
        const mw_route *earlier = first_route_with(target, route->steps[i], &step);
        const char *title =
            route->step_count > 1 ? mw_arena_format(&d->arena, "Step %zu: ", i + 1).data : "";
        if (earlier == route)
            add_table(d, title, table, i > 0);
        else if (route->step_count == 1)
            mw_buffer_format(d->out,
                             "\n## From %s\n\nSuch records take step %zu alone, after any rules by "
                             "which a profile skips, drops or tidies.\n",
                             route->format->name, step + 1);
        else
            mw_buffer_format(d->out, "\n## %sFrom %s to %.*s\n\nAs above, for records in %s.\n",
                             title, table->from->name, MW_SHOW(table->to), earlier->format->name);
    }
}

void mw_write_crosswalk(const mw_target *target, mw_buffer *out)
{
    document d = {.out = out};
    add_settings(&d, target);
    for (size_t i = 0; i < target->route_count; i++)
        add_route(&d, target, &target->routes[i]);
    mw_buffer_add_string(out, d.code_lists ? "\n## Code lists\n" : "");
    for (const mw_used_codes *used = d.code_lists; used; used = used->next)
        add_code_list(&d, used->list);
    out->failed |= d.arena.failed;
    mw_arena_free(&d.arena);
}
