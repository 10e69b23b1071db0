/* The built-in functions that put volumes, or years, together as the holdings of a serial. */
#include "comarc/spelling.h"
#include "comarc/statement.h"
#include "comarc/succession.h"
#include "map/builtin/volume_functions.h"

typedef struct arranged {
    mw_serial serial;
    mw_origin origin;
} arranged;

/* Caption patterns */

static mw_list read_pattern(mw_exec *exec, const mw_value *value, size_t part)
{
    const mw_pattern *pattern = value->detail;
    const bool has[] = {pattern->level_count > 0,
                        pattern->level_count > 1,
                        pattern->level_count > 2,
                        pattern->has_year,
                        pattern->has_chronology,
                        pattern->has_alternative,
                        pattern->is_by_year && pattern->has_issues};
    if (part == 0)
        return mw_number_of(exec, pattern->link, 0);
    if (part <= MW_COUNT(pattern->captions))
        return has[part - 1] ? mw_list_of(exec, pattern->captions[part - 1], 0) : MW_NOTHING;
    return mw_yes_if(has[part - 1 - MW_COUNT(pattern->captions)]);
}

static const mw_decoded_shape pattern_shape = {
    {"caption patterns", .parts = (const mw_part[]){{"link", NULL},
                                                    {"first", NULL},
                                                    {"second", NULL},
                                                    {"third", NULL},
                                                    {"has-first", NULL},
                                                    {"has-second", NULL},
                                                    {"has-third", NULL},
                                                    {"has-year", NULL},
                                                    {"has-chronology", NULL},
                                                    {"has-alternative", NULL},
                                                    {"is-under-year", NULL},
                                                    {NULL, NULL}}},
    read_pattern};

/* Runs of issues */

/* The issues stand at their pattern's lowest level. */
static mw_text level_of(const mw_entry *entry, size_t level)
{
    const mw_volume *volume = entry->volume;
    if (level < volume->level_count)
        return volume->levels[level].value;
    return level == volume->level_count ? entry->run->issues : MW_NO_TEXT;
}

static mw_text note_of(mw_exec *exec, const mw_entry *entry, bool for_staff)
{
    const mw_notes *own = &entry->run->notes, *volume = &entry->volume->notes;
    mw_text first = !entry->opens_volume ? MW_NO_TEXT
                    : for_staff          ? volume->staff_note
                                         : volume->public_note;
    mw_text second = for_staff ? own->staff_note : own->public_note;
    if (!first.size || !second.size)
        return first.size ? first : second;
    return mw_concatenate(exec, first, MW_LIST_SEPARATOR, second);
}

static mw_list read_run(mw_exec *exec, const mw_value *value, size_t part)
{
    const mw_entry *entry = value->detail;
    const mw_run *run = entry->run;
    switch (part) {
    case 0:
    case 1:
    case 2:
        return mw_list_of(exec, level_of(entry, part), 0);
    case 3:
        return mw_list_of(exec, entry->volume->year, 0);
    case 4:
        return mw_list_of(exec, run->chronology, 0);
    case 5:
        return mw_list_of(exec, run->alternative, 0);
    case 6:
    case 7:
        return mw_list_of(exec, note_of(exec, entry, part == 7), 0);
    case 8:
        return mw_number_of(exec, entry->pattern->link, 0);
    case 9:
        return mw_number_of(exec, entry->sequence, 0);
    case 10:
        return mw_yes_if(entry->pattern->level_count > 0);
    case 11:
        return mw_yes_if(!mw_text_equal(run->range.first.label, run->range.last.label));
    case 12:
    case 13:
        return mw_yes_if(entry->after == (part == 12 ? MW_GAP : MW_NON_GAP));
    case 14:
        return mw_yes_if(entry->pattern->is_by_year && entry->pattern->has_issues);
    default:
        return mw_yes_if(!entry->volume->has_issues &&
                         entry->volume->source.completeness == MW_INCOMPLETE);
    }
}

static const mw_decoded_shape run_shape = {
    {"runs of issues", .parts = (const mw_part[]){{"first", NULL},
                                                  {"second", NULL},
                                                  {"third", NULL},
                                                  {"year", NULL},
                                                  {"chronology", NULL},
                                                  {"alternative", NULL},
                                                  {"public-note", NULL},
                                                  {"staff-note", NULL},
                                                  {"link", NULL},
                                                  {"sequence", NULL},
                                                  {"has-levels", NULL},
                                                  {"is-range", NULL},
                                                  {"gap-follows", NULL},
                                                  {"break-follows", NULL},
                                                  {"is-under-year", NULL},
                                                  {"is-incomplete", NULL},
                                                  {NULL, NULL}}},
    read_run};

/* Serials */

static mw_list decoded_array(mw_exec *exec, const void *items, size_t count, size_t size)
{
    mw_value *values = count ? mw_new_values(exec, count) : NULL;
    for (size_t i = 0; values && i < count; i++)
        values[i] = (mw_value){.detail = (const char *)items + i * size};
    return (mw_list){values, values ? count : 0};
}

static mw_list read_serial(mw_exec *exec, const mw_value *value, size_t part)
{
    const mw_serial *serial = &((const arranged *)value->detail)->serial;
    if (part == 0)
        return decoded_array(exec, serial->patterns, serial->pattern_count, sizeof(mw_pattern));
    return decoded_array(exec, serial->entries, serial->entry_count, sizeof(mw_entry));
}

static const mw_decoded_shape serial_shape = {
    {"serials", .is_field = true,
     .parts = (const mw_part[]){{"patterns", &pattern_shape.shape},
                                {"runs", &run_shape.shape},
                                {NULL, NULL}}},
    read_serial};

/* The decoded volume that a volume is part of. */
static const mw_decoded_volume *decoded_of(const mw_volume *volume)
{
    return (const mw_decoded_volume *)volume;
}

/* A serial is also a field: the first that spells its name as the title usually does. */
static mw_value as_serial(mw_exec *exec, const mw_volume *const *volumes, size_t count,
                          const mw_title *title, arranged *whole)
{
    mw_text name = mw_usual_spelling(title, MW_SERIES_NAME, volumes[0]->source.series);
    const mw_decoded_volume *naming = decoded_of(volumes[0]);
    for (size_t i = count; i--;) {
        if (volumes[i]->run_count)
            whole->origin =
                mw_origin_join(&exec->tree, decoded_of(volumes[i])->origin, whole->origin);
        if (mw_text_equal(volumes[i]->source.series, name))
            naming = decoded_of(volumes[i]);
    }
    mw_value field = naming->field;
    field.detail = whole;
    return field;
}

/* One serial for each series among the volumes. Link numbers run on from one to the next. */
static mw_list serials(mw_exec *exec, mw_list volumes, const mw_list *arguments)
{
    (void)arguments;
    const mw_volume **all = mw_volumes_in(exec, volumes);
    mw_value *values = all ? mw_new_values(exec, volumes.count) : NULL;
    if (!values)
        return MW_NOTHING;
    const mw_title *title = decoded_of(all[0])->title;
    if (title || volumes.count == 1)
        mw_put_in_reading_order(all, volumes.count, &exec->scratch);
    else
        title = mw_study_title(&(mw_title_source){.volumes = all, .count = volumes.count},
                               &exec->scratch);
    size_t found = 0;
    for (size_t first = 0, count, link = 1; !exec->scratch.failed && first < volumes.count;
         first += count) {
        count = mw_series_size(all + first, volumes.count - first);
        arranged *whole = MW_NEW(&exec->scratch, arranged, 1);
        if (whole)
            whole->serial = mw_arrange_serial(all + first, count, title, link, &exec->text);
        if (!whole || !whole->serial.entry_count)
            continue;
        link += whole->serial.pattern_count;
        values[found++] = as_serial(exec, all + first, count, title, whole);
    }
    return (mw_list){values, found};
}

static void collect_pieces(mw_exec *exec, mw_collector *found, mw_statement statement,
                           mw_origin origin)
{
    for (size_t i = 0; i < statement.count; i++)
        mw_collect(exec, found, mw_list_of(exec, statement.pieces[i], origin));
}

/* statement SECOND-LEVEL-MARK THIRD-LEVEL-MARK */
static mw_list statement(mw_exec *exec, mw_list list, const mw_list *arguments)
{
    mw_level_marks marks = {mw_first_text(arguments[0]), mw_first_text(arguments[1])};
    mw_collector found = {0};
    for (size_t i = 0; i < list.count; i++) {
        const arranged *whole = list.items[i].detail;
        collect_pieces(exec, &found, mw_serial_statement(&whole->serial, marks, &exec->text),
                       whole->origin);
    }
    return found.list;
}

/* Years */

static mw_list read_years(mw_exec *exec, const mw_value *value, size_t part)
{
    (void)exec, (void)part;
    return mw_yes_if(((const mw_years *)value->detail)->open);
}

static const mw_decoded_shape years_shape = {
    {"years", .parts = (const mw_part[]){{"is-open", NULL}, {NULL, NULL}}}, read_years};

static bool years(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    mw_years *found = mw_arena_alloc(&exec->scratch, sizeof *found);
    mw_notes notes;
    value->text = mw_plain_marks(mw_split_notes(value->text, &notes, &exec->text), &exec->text);
    value->detail = found;
    return found &&
           mw_is_sound(exec, value, MW_PROBLEM_BAD_NUMBERING, mw_parse_years(value->text, found));
}

static mw_list years_statement(mw_exec *exec, mw_list list, const mw_list *arguments)
{
    (void)arguments;
    mw_years *all = list.count ? MW_NEW(&exec->scratch, mw_years, list.count) : NULL;
    if (!all)
        return MW_NOTHING;
    for (size_t i = 0; i < list.count; i++)
        all[i] = *(const mw_years *)list.items[i].detail;
    mw_collector found = {0};
    collect_pieces(exec, &found, mw_years_statement(all, list.count, &exec->text),
                   mw_origin_of(exec, list));
    return found.list;
}

const mw_function mw_serial_functions[] = {
    {{"serials", .takes = &mw_volume_shape.shape, .gives = &serial_shape.shape},
     .of_list = serials},
    {{"statement", 2, 2, .takes = &serial_shape.shape, .words = "as a statement of holdings",
      .effect = MW_STATES_NUMBERING},
     .of_list = statement},
    {{"years", .gives = &years_shape.shape, .words = "read as years"}, .of_value = years},
    {{"years-statement", .takes = &years_shape.shape, .words = "as a statement of years"},
     .of_list = years_statement},
    {{NULL}, NULL, NULL},
};
