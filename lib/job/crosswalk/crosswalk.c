/* Lays a crosswalk out: the settings, each table's entries, and the code lists that they use. */
#include "job/crosswalk/crosswalk.h"

#include <stdlib.h>

#include "job/crosswalk/entries.h"
#include "job/crosswalk/markdown.h"
#include "map/route.h"
#include "table/naming.h"
#include "table/spellings.h"

enum {
    MOST_DETAILS = 2
};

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
        "covers all that is in it.\n");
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

static void add_phrase(mw_buffer *out, mw_text words, size_t start)
{
    mw_buffer_format(out, "%s%.*s", out->size > start ? "; " : "", MW_SHOW(words));
}

/* Those whose kind is from `least` to `most`. */
static void add_notes(mw_buffer *out, const mw_note *note, mw_note_kind least, mw_note_kind most,
                      size_t start)
{
    if (!note)
        return;
    add_notes(out, note->earlier, least, most, start);
    if (note->kind >= least && note->kind <= most)
        add_phrase(out, note->words, start);
}

static void add_section_heading(mw_buffer *out, const mw_crosswalk_entry *entry,
                                const mw_table *chained)
{
    int section = entry->section;
    const char *name = section == MW_SECTION_RECORD     ? "The record as a whole"
                       : section == MW_SECTION_LEADER   ? "Leader"
                       : section == MW_SECTION_RANGES   ? "Rules for most fields"
                       : section == MW_SECTION_SUPPLIED ? "Supplied by the table"
                                                        : entry->tags.data;
    mw_buffer_format(out, "\n### %s", name);
    if (chained)
        mw_buffer_format(out, " (%s)", mw_format_name(chained->from));
    mw_buffer_add_string(out,
                         "\n\n| Source | Target | How | Fate | Rule |\n|---|---|---|---|---|\n");
}

static void add_entry(document *d, const mw_crosswalk_entry *entry)
{
    mw_buffer *out = d->out;
    mw_buffer_format(out, "| %.*s | %.*s | ", MW_SHOW(entry->source), MW_SHOW(entry->target));
    size_t start = out->size, details = 0;
    for (const mw_note *note = entry->notes; note; note = note->earlier)
        details += note->kind == MW_NOTE_DETAIL;
    add_notes(out, entry->notes, MW_NOTE_STEP,
              details > MOST_DETAILS ? MW_NOTE_STEP : MW_NOTE_DETAIL, start);
    if (details > MOST_DETAILS)
        add_phrase(out, MW_TEXT("put together into a text"), start);
    if (out->size == start && entry->target.size && entry->section != MW_SECTION_SUPPLIED)
        mw_buffer_add_string(out, "as it is");
    add_notes(out, entry->notes, MW_NOTE_CONDITION, MW_NOTE_CONDITION, start);
    mw_buffer_format(out, " | %.*s | %s |\n", MW_SHOW(entry->fate),
                     mw_markdown_text(mw_location_name(entry->rule, &d->arena), &d->arena).data);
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
    mw_buffer_format(d->out, "\n## %sFrom %s to %.*s\n", step, mw_format_name(table->from),
                     MW_SHOW(table->to));
    if (mw_tag_count(&table->accounted) < MW_TAG_COUNT)
        mw_buffer_format(
            d->out,
            "\nThis target accounts for the fields %s. Any other place that has no row "
            "here is left to other targets.\n",
            mw_tags_name(&table->accounted, &d->arena).data);
    mw_entries entries = mw_entries_of(table, is_chained, &d->arena);
    for (size_t i = 0; i < entries.count; i++) {
        const mw_crosswalk_entry *entry = &entries.items[i];
        if (!i || entry->section != entry[-1].section ||
            !mw_text_equal(entry->tags, entry[-1].tags))
            add_section_heading(d->out, entry, is_chained ? table : NULL);
        add_entry(d, entry);
    }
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

void mw_write_crosswalk(const mw_target *target, mw_buffer *out)
{
    document d = {.out = out};
    add_settings(&d, target);
    bool is_shown = false; /* the target's own table */
    for (mw_format format = 0; format < MW_FORMAT_COUNT; format++) {
        const mw_route *route = &target->routes[format];
        if (route->second) {
            add_table(&d, "Step 1: ", route->first, false);
            add_table(&d, "Step 2: ", route->second, true);
            is_shown = true;
        } else if (route->first == target->table && is_shown) {
            mw_buffer_format(
                out,
                "\n## From %s\n\nSuch records take step 2 alone, after any rules by which "
                "a profile skips, drops or tidies.\n",
                mw_format_name(format));
        } else if (route->first) {
            add_table(&d, "", route->first, false);
        }
    }
    mw_buffer_add_string(out, d.code_lists ? "\n## Code lists\n" : "");
    for (const mw_used_codes *used = d.code_lists; used; used = used->next)
        add_code_list(&d, used->list);
    out->failed |= d.arena.failed;
    mw_arena_free(&d.arena);
}
