/* Writes entries as sections of rows, and says once what several rows or sections have alike. */
#include "crosswalk/sections.h"

#include "crosswalk/markdown.h"
#include "table/syntax/naming.h"

enum {
    MOST_DETAILS = 2,
    TAG_SIZE = 3,
    FEWEST_REFERRED_TO = 3, /* rows; a shorter section is quicker to read than to look up */
    LOOK_BACK = 256         /* rows, which bounds the time that a huge table takes */
};

enum {
    SOURCE,
    TARGET,
    HOW,
    WHEN,
    FATE,
    RULE,
    CELL_COUNT
};

typedef struct row {
    mw_text cells[CELL_COUNT];
    mw_text target_by_code; /* the target with `$*` for the source's own code, if it has that */
} row;

/* A section that was written out, with stand-ins for its two tags. */
typedef struct pattern {
    mw_text text;
    mw_text source_tag;
    mw_text target_tag;
    const struct pattern *earlier;
} pattern;

typedef struct writer {
    mw_arena *arena;
    mw_buffer scratch;
    const pattern *patterns;
} writer;

static mw_text take_scratch(writer *w)
{
    mw_text text = mw_arena_copy(w->arena, mw_buffer_text(&w->scratch));
    mw_buffer_clear(&w->scratch);
    return text;
}

static mw_text replaced(writer *w, mw_text text, mw_text old, const char *new)
{
    for (size_t at; old.size && (at = mw_text_find(text, old)) < text.size;) {
        mw_buffer_add(&w->scratch, mw_text_head(text, at));
        mw_buffer_add_string(&w->scratch, new);
        text = mw_text_after(text, at + old.size);
    }
    mw_buffer_add(&w->scratch, text);
    return take_scratch(w);
}

static void add_phrase(mw_buffer *cell, mw_text words)
{
    mw_buffer_format(cell, "%s%.*s", cell->size ? "; " : "", MW_SHOW(words));
}

/* Those whose kind is from `least` to `most`, but for any that are among `said`. */
static void add_notes(mw_buffer *cell, const mw_note *note, mw_note_kind least, mw_note_kind most,
                      const mw_note *said)
{
    if (!note)
        return;
    add_notes(cell, note->earlier, least, most, said);
    if (note->kind >= least && note->kind <= most && !mw_notes_have(said, note->words))
        add_phrase(cell, note->words);
}

static mw_text how(writer *w, const mw_crosswalk_entry *entry)
{
    size_t details = 0;
    for (const mw_note *note = entry->notes; note; note = note->earlier)
        details += note->kind == MW_NOTE_DETAIL;
    add_notes(&w->scratch, entry->notes, MW_NOTE_STEP,
              details > MOST_DETAILS ? MW_NOTE_STEP : MW_NOTE_DETAIL, NULL);
    if (details > MOST_DETAILS)
        add_phrase(&w->scratch, MW_TEXT("put together into a text"));
    return take_scratch(w);
}

static mw_text when(writer *w, const mw_note *notes, const mw_note *said)
{
    add_notes(&w->scratch, notes, MW_NOTE_CONDITION, MW_NOTE_CONDITION, said);
    return take_scratch(w);
}

static mw_text target_by_code(writer *w, const mw_crosswalk_entry *entry)
{
    if (entry->place.size != TAG_SIZE + 2 || entry->place.data[TAG_SIZE] != '$')
        return entry->target;
    mw_text code = mw_arena_format(w->arena, "$%c`", entry->place.data[TAG_SIZE + 1]);
    return replaced(w, entry->target, code, "$*`");
}

static row row_of(writer *w, const mw_crosswalk_entry *entry, const mw_note *said)
{
    row made = {
        .cells = {[SOURCE] = entry->source, [TARGET] = entry->target, [FATE] = entry->fate}};
    made.cells[HOW] = how(w, entry);
    made.cells[WHEN] = when(w, entry->notes, said);
    made.cells[RULE] = mw_markdown_text(mw_location_name(entry->rule, w->arena), w->arena);
    made.target_by_code = target_by_code(w, entry);
    return made;
}

/* Adds a row's source or target to an earlier row that says the same otherwise. */
static bool join(writer *w, row *earlier, const row *later, int cell)
{
    for (int other = HOW; other < CELL_COUNT; other++)
        if (!mw_text_equal(earlier->cells[other], later->cells[other]))
            return false;
    int fixed = cell == SOURCE ? TARGET : SOURCE;
    if (mw_text_equal(earlier->cells[fixed], later->cells[fixed]) &&
        (cell == TARGET || !mw_text_equal(earlier->target_by_code, later->target_by_code))) {
        earlier->target_by_code = earlier->cells[TARGET];
    } else if (cell == SOURCE && mw_text_equal(earlier->target_by_code, later->target_by_code)) {
        earlier->cells[TARGET] = later->target_by_code;
    } else {
        return false;
    }
    if (mw_text_find(earlier->cells[cell], later->cells[cell]) == earlier->cells[cell].size &&
        later->cells[cell].size)
        earlier->cells[cell] = mw_arena_format(
            w->arena, "%.*s, %.*s", MW_SHOW(earlier->cells[cell]), MW_SHOW(later->cells[cell]));
    return true;
}

/* Gives the number of rows that are left. */
static size_t join_rows(writer *w, row *rows, size_t count, int cell)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        size_t earlier = kept > LOOK_BACK ? kept - LOOK_BACK : 0;
        while (earlier < kept && !join(w, &rows[earlier], &rows[i], cell))
            earlier++;
        if (earlier == kept)
            rows[kept++] = rows[i];
    }
    return kept;
}

/* Those of `note` that each of the entries has as a condition. */
static const mw_note *common_conditions(writer *w, const mw_note *note,
                                        const mw_crosswalk_entry *entries, size_t count)
{
    if (!note)
        return NULL;
    const mw_note *earlier = common_conditions(w, note->earlier, entries, count);
    bool is_common = note->kind == MW_NOTE_CONDITION && !mw_text_is(note->words, MW_IT_DEPENDS);
    for (size_t i = 0; is_common && i < count; i++)
        is_common = mw_notes_have(entries[i].notes, note->words);
    mw_note *copy = is_common ? MW_NEW(w->arena, mw_note, 1) : NULL;
    if (copy)
        *copy = (mw_note){note->words, note->kind, earlier};
    return copy ? copy : earlier;
}

static mw_text table_of(writer *w, const row *rows, size_t count, mw_text condition)
{
    if (condition.size)
        mw_buffer_format(&w->scratch, "When: %.*s.\n\n", MW_SHOW(condition));
    mw_buffer_add_string(&w->scratch, "| Source | Target | How | When | Fate | Rule |\n"
                                      "|---|---|---|---|---|---|\n");
    for (size_t i = 0; i < count; i++) {
        for (int cell = 0; cell < CELL_COUNT; cell++)
            mw_buffer_format(&w->scratch, "| %.*s ", MW_SHOW(rows[i].cells[cell]));
        mw_buffer_add_string(&w->scratch, "|\n");
    }
    return take_scratch(w);
}

/* The tag of the first row that writes to a field. */
static mw_text first_target_tag(const row *rows, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        mw_text tag = mw_text_head(mw_text_after(rows[i].cells[TARGET], 1), TAG_SIZE);
        uint64_t number;
        if (mw_text_number(tag, &number))
            return tag;
    }
    return MW_NO_TEXT;
}

static mw_text with_stand_in(writer *w, mw_text text, mw_text tag, const char *stand_in)
{
    return tag.size ? replaced(w, text, mw_arena_format(w->arena, "`%.*s", MW_SHOW(tag)), stand_in)
                    : text;
}

/* The section's text, or a reference to an earlier one that differs only in its tags. */
static mw_text unless_said(writer *w, mw_text text, mw_text source_tag, mw_text target_tag)
{
    /* No cell has a control character, so these two cannot be mistaken. */
    pattern own = {with_stand_in(w, with_stand_in(w, text, source_tag, "\1"), target_tag, "\2"),
                   source_tag, target_tag, w->patterns};
    for (const pattern *p = w->patterns; p; p = p->earlier) {
        if (!mw_text_equal(p->text, own.text))
            continue;
        if (mw_text_equal(source_tag, target_tag))
            return mw_arena_format(w->arena, "As %.*s, under its own tag.\n",
                                   MW_SHOW(p->source_tag));
        if (mw_text_equal(p->target_tag, target_tag))
            return mw_arena_format(w->arena, "As %.*s.\n", MW_SHOW(p->source_tag));
        return mw_arena_format(w->arena, "As %.*s, but to %.*s in place of %.*s.\n",
                               MW_SHOW(p->source_tag), MW_SHOW(target_tag), MW_SHOW(p->target_tag));
    }
    pattern *kept = MW_NEW(w->arena, pattern, 1);
    if (kept) {
        *kept = own;
        w->patterns = kept;
    }
    return text;
}

static mw_text section_of(writer *w, const mw_crosswalk_entry *entries, size_t count)
{
    row *rows = MW_NEW(w->arena, row, count);
    if (!rows)
        return MW_NO_TEXT;
    const mw_note *common = count > 1 ? common_conditions(w, entries->notes, entries, count) : NULL;
    for (size_t i = 0; i < count; i++)
        rows[i] = row_of(w, &entries[i], common);
    count = join_rows(w, rows, count, SOURCE);
    count = join_rows(w, rows, count, TARGET);
    mw_text text = table_of(w, rows, count, when(w, common, NULL));
    return entries->tags.size == TAG_SIZE && count >= FEWEST_REFERRED_TO
               ? unless_said(w, text, entries->tags, first_target_tag(rows, count))
               : text;
}

static const char *heading_of(const mw_crosswalk_entry *entry)
{
    switch (entry->section) {
    case MW_SECTION_RECORD:
        return "The record as a whole";
    case MW_SECTION_LEADER:
        return "Leader";
    case MW_SECTION_RANGES:
        return "Rules for most fields";
    case MW_SECTION_SUPPLIED:
        return "Supplied by the table";
    default:
        return entry->tags.data;
    }
}

void mw_write_sections(mw_entries entries, const char *suffix, mw_arena *arena, mw_buffer *out)
{
    writer w = {.arena = arena};
    for (size_t start = 0, end = 0; start < entries.count; start = end) {
        const mw_crosswalk_entry *first = &entries.items[start];
        while (end < entries.count && entries.items[end].section == first->section &&
               mw_text_equal(entries.items[end].tags, first->tags))
            end++;
        mw_buffer_format(out, "\n### %s%s\n\n", heading_of(first), suffix);
        mw_buffer_add(out, section_of(&w, first, end - start));
    }
    arena->failed |= w.scratch.failed;
    mw_buffer_free(&w.scratch);
}
