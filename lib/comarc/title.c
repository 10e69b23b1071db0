/* What a title's volumes show to have been published, and how the title spells its captions. */
#include "comarc/title.h"

#include <utf8proc.h>

#include "comarc/spelling.h"
#include "comarc/succession.h"
#include "comarc/tokens.h"
#include "core/hash_table.h"
#include "text/unicode.h"

/* A field, in the list of those that share a volume's number or its year. */
typedef struct witness {
    const mw_volume *volume;
    const struct witness *next;
} witness;

/* The basic unit, an edition, a supplement or an index. */
typedef struct series {
    mw_hash_table by_number;
    mw_hash_table by_year;
    uint32_t issues_in_cycle;
    uint32_t parts_in_cycle;
} series;

typedef struct spelling {
    mw_text text;
    size_t uses;
    struct spelling **usual; /* shared by all spellings of one name */
} spelling;

struct mw_title {
    mw_hash_table series;
    mw_hash_table spellings[MW_NAME_KINDS]; /* by their text */
    mw_hash_table names[MW_NAME_KINDS];     /* by their key, to the usual spelling */
    const mw_years *incomplete_years;
    size_t incomplete_count;
};

static uint32_t greater(uint32_t a, uint32_t b)
{
    return a > b ? a : b;
}

/* The item under a key, which is made zeroed if it is new. */
static void *item_of(mw_hash_table *table, mw_text key, size_t size, mw_arena *arena)
{
    table->arena = arena;
    mw_hash_entry *entry = mw_hash_add(table, mw_text_key(key));
    if (entry && !entry->item)
        entry->item = mw_arena_array(arena, 1, size);
    return entry ? entry->item : NULL;
}

static const void *find_item(const mw_hash_table *table, mw_hash_key key)
{
    const mw_hash_entry *entry = mw_hash_find(table, key);
    return entry ? entry->item : NULL;
}

/* Spellings */

/* Appendix B writes God. and br.: a full stop, and one capital only above the issues. */
static int likeness_to_manual(mw_text text, mw_name_kind kind)
{
    int likeness = mw_text_ends(text, MW_TEXT(".")) == (kind != MW_SERIES_NAME);
    bool wants_capital = kind != MW_ISSUE_CAPTION;
    uint32_t c;
    for (size_t size; (size = mw_utf8_next(text, &c)); text = mw_text_after(text, size)) {
        bool is_capital = utf8proc_tolower((utf8proc_int32_t)c) != (utf8proc_int32_t)c;
        likeness -= is_capital != wants_capital;
        /* A series' name is a list, and each of its parts may start with a capital. */
        wants_capital = c == ';' || (wants_capital && c == ' ');
    }
    return likeness;
}

static bool is_more_usual(const spelling *a, const spelling *b, mw_name_kind kind)
{
    if (a->uses != b->uses)
        return a->uses > b->uses;
    int order = likeness_to_manual(a->text, kind) - likeness_to_manual(b->text, kind);
    return order ? order > 0 : mw_text_compare(a->text, b->text) < 0;
}

static void count_spelling(mw_title *title, mw_name_kind kind, mw_text text, mw_arena *arena)
{
    spelling *own = text.size ? item_of(&title->spellings[kind], text, sizeof *own, arena) : NULL;
    if (own && !own->uses++) {
        own->text = text;
        own->usual = (spelling **)item_of(&title->names[kind], mw_spelling_key(text, arena),
                                          sizeof(spelling *), arena);
    }
    if (own && own->usual && *own->usual != own &&
        (!*own->usual || is_more_usual(own, *own->usual, kind)))
        *own->usual = own;
}

mw_text mw_usual_spelling(const mw_title *title, mw_name_kind kind, mw_text name)
{
    const spelling *own =
        title && name.size ? find_item(&title->spellings[kind], mw_text_key(name)) : NULL;
    return own && own->usual ? (*own->usual)->text : name;
}

void mw_respell_volume(const mw_title *title, mw_volume *volume)
{
    for (mw_level *level = volume->levels; level < volume->levels + volume->level_count; level++)
        level->caption = mw_usual_spelling(title, MW_LEVEL_CAPTION, level->caption);
    volume->issue_caption = mw_usual_spelling(title, MW_ISSUE_CAPTION, volume->issue_caption);
}

/* Which fields speak of one volume */

static mw_hash_key number_key(const mw_volume *volume)
{
    const mw_level *top = volume->levels;
    return top->numbered ? mw_number_key(top->from) : mw_text_key(top->value);
}

static mw_hash_key year_key(const mw_volume *volume)
{
    return mw_number_key(volume->years.first.from);
}

/* A volume may run on into the next year, and a field may leave its year out. */
static bool are_near_in_time(const mw_volume *a, const mw_volume *b)
{
    return !a->years.first.from || !b->years.first.from ||
           (a->years.first.from <= b->years.last.to + 1 &&
            b->years.first.from <= a->years.last.to + 1);
}

static bool share_first_level(const mw_volume *a, const mw_volume *b)
{
    return a->level_count && b->level_count && mw_same_level(a->levels, b->levels) &&
           are_near_in_time(a, b);
}

/* Evidence only ever makes a statement longer, so a field that may be for the volume counts. */
static bool may_be_one_volume(const mw_volume *a, const mw_volume *b)
{
    if (!a->level_count || a->level_count != b->level_count)
        return a->years.first.from == b->years.first.from;
    return share_first_level(a, b) && mw_same_level(&a->levels[1], &b->levels[1]);
}

static void list_under(mw_hash_table *table, mw_hash_key key, const mw_volume *volume,
                       mw_arena *arena)
{
    table->arena = arena;
    mw_hash_entry *entry = mw_hash_add(table, key);
    witness *added = entry ? MW_NEW(arena, witness, 1) : NULL;
    if (!added)
        return;
    *added = (witness){volume, entry->item};
    entry->item = added;
}

/* Cycles of numbers. The volumes are those of one series, in reading order. */

static uint32_t issues_in_cycle(const mw_volume *const *volumes, size_t count)
{
    uint32_t cycle = 0, lowest = 0, highest = 0;
    const mw_volume *last = NULL;
    for (size_t i = 0; i < count; i++) {
        const mw_volume *volume = volumes[i];
        if (!volume->highest_issue)
            continue;
        if (!last || !may_be_one_volume(last, volume)) {
            if (volume->lowest_issue <= highest)
                cycle = greater(cycle, highest);
            lowest = volume->lowest_issue;
            highest = 0;
        }
        last = volume;
        lowest = volume->lowest_issue < lowest ? volume->lowest_issue : lowest;
        highest = greater(highest, volume->highest_issue);
        if (lowest <= 1)
            cycle = greater(cycle, highest);
    }
    return cycle;
}

static uint32_t parts_in_cycle(const mw_volume *const *volumes, size_t count)
{
    const mw_volume *highest = volumes[0];
    bool is_confirmed = false;
    for (size_t i = 1; i < count; i++) {
        const mw_level *own = volumes[i]->levels;
        if (own[1].to > highest->levels[1].to) {
            highest = volumes[i];
            is_confirmed = false;
        }
        is_confirmed |= own[1].to == highest->levels[1].to && !mw_same_level(own, highest->levels);
    }
    return is_confirmed && highest->levels[1].to > 1 ? highest->levels[1].to : 0;
}

static void count_spellings(mw_title *title, const mw_volume *volume, mw_arena *arena)
{
    for (size_t i = 0; i < volume->level_count; i++)
        count_spelling(title, MW_LEVEL_CAPTION, volume->levels[i].caption, arena);
    count_spelling(title, MW_ISSUE_CAPTION, volume->issue_caption, arena);
    count_spelling(title, MW_SERIES_NAME, volume->source.series, arena);
}

const mw_title *mw_study_title(const mw_title_source *source, mw_arena *arena)
{
    mw_title *title = MW_NEW(arena, mw_title, 1);
    if (!title)
        return NULL;
    title->incomplete_years = source->incomplete_years;
    title->incomplete_count = source->incomplete_count;
    mw_put_in_reading_order(source->volumes, source->count, arena);
    for (size_t first = 0, count; first < source->count; first += count) {
        const mw_volume *const *volumes = source->volumes + first;
        count = mw_series_size(volumes, source->count - first);
        series *own = item_of(&title->series, volumes[0]->series_key, sizeof *own, arena);
        if (!own)
            return NULL;
        for (size_t i = 0; i < count; i++) {
            if (volumes[i]->level_count)
                list_under(&own->by_number, number_key(volumes[i]), volumes[i], arena);
            list_under(&own->by_year, year_key(volumes[i]), volumes[i], arena);
            count_spellings(title, volumes[i], arena);
        }
        own->issues_in_cycle = issues_in_cycle(volumes, count);
        own->parts_in_cycle = parts_in_cycle(volumes, count);
    }
    return title;
}

/* Evidence */

static void hear(const mw_volume *other, const mw_volume *volume, mw_run_evidence *found)
{
    if (share_first_level(volume, other))
        found->highest_part = greater(found->highest_part, other->levels[1].to);
    if (!may_be_one_volume(volume, other))
        return;
    if (volume->years.first.from && other->years.first.from) {
        found->is_in_earlier_year |= other->years.last.to < volume->years.first.from;
        found->is_in_later_year |= other->years.first.from > volume->years.last.to;
    }
    found->has_unreadable_part |= other->is_refused;
    if (!other->highest_issue)
        return;
    if (!found->highest_issue || other->lowest_issue < found->lowest_issue)
        found->lowest_issue = other->lowest_issue;
    found->highest_issue = greater(found->highest_issue, other->highest_issue);
}

static bool is_in_incomplete_year(const mw_title *title, const mw_volume *volume)
{
    for (size_t i = 0; i < title->incomplete_count; i++) {
        const mw_years *years = &title->incomplete_years[i];
        if (volume->years.last.to >= years->first.from &&
            (years->open || volume->years.first.from <= years->last.to))
            return true;
    }
    return false;
}

mw_run_evidence mw_run_evidence_for(const mw_title *title, const mw_volume *volume)
{
    mw_run_evidence found = {.is_in_incomplete_year = is_in_incomplete_year(title, volume)};
    const series *own = find_item(&title->series, mw_text_key(volume->series_key));
    if (!own)
        return found;
    found.issues_in_cycle = own->issues_in_cycle;
    found.parts_in_cycle = own->parts_in_cycle;
    const witness *heard =
        volume->level_count ? find_item(&own->by_number, number_key(volume)) : NULL;
    for (; heard; heard = heard->next)
        hear(heard->volume, volume, &found);
    bool is_known_by_year = volume->years.first.from || !volume->level_count;
    heard = is_known_by_year ? find_item(&own->by_year, year_key(volume)) : NULL;
    for (; heard; heard = heard->next)
        hear(heard->volume, volume, &found);
    return found;
}
