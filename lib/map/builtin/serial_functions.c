/* The built-in functions that put volumes, or years, together as the holdings of a serial. */
#include "comarc/statement.h"
#include "map/builtin/volume_functions.h"

typedef struct arranged {
    mw_serial serial;
    const mw_value *field; /* of its first volume */
    mw_origin origin;
} arranged;

/* Caption patterns */

static mw_list read_pattern(mw_exec *exec, const mw_value *value, size_t part)
{
    const mw_pattern *pattern = value->detail;
    const bool has[] = {pattern->level_count > 0, pattern->level_count > 1,
                        pattern->level_count > 2, pattern->has_year,
                        pattern->has_chronology,  pattern->has_alternative};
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
    default:
        return mw_yes_if(entry->after == (part == 12 ? MW_GAP : MW_NON_GAP));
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

/* Puts the volumes of each series side by side in `sorted`, and gives each series its origins. */
static void sort_by_series(mw_exec *exec, mw_list volumes, const size_t *classes, size_t *starts,
                           arranged *all, mw_volume *sorted)
{
    for (size_t i = 0; i < volumes.count; i++) {
        const mw_decoded_volume *decoded = volumes.items[i].detail;
        arranged *own = &all[classes[i]];
        if (!own->field)
            own->field = &volumes.items[i];
        if (decoded->volume.run_count)
            own->origin = mw_origin_join(&exec->tree, own->origin, decoded->origin);
        sorted[starts[classes[i]]++] = decoded->volume;
    }
}

/* One serial for each series among the volumes. Link numbers run on from one to the next. */
static mw_list serials(mw_exec *exec, mw_list volumes, const mw_list *arguments)
{
    (void)arguments;
    mw_value *values = mw_new_values(exec, volumes.count);
    if (!values)
        return MW_NOTHING;
    for (size_t i = 0; i < volumes.count; i++)
        values[i].text = ((const mw_decoded_volume *)volumes.items[i].detail)->series;
    size_t count = 0, found = 0;
    const size_t *classes = mw_classify(exec, (mw_list){values, volumes.count}, &count);
    size_t *starts = MW_NEW(&exec->scratch, size_t, count + 1);
    arranged *all = MW_NEW(&exec->scratch, arranged, count);
    mw_volume *sorted = mw_arena_alloc(&exec->scratch, volumes.count * sizeof *sorted);
    if (!classes || !starts || !all || !sorted)
        return MW_NOTHING;
    for (size_t i = 0; i < volumes.count; i++)
        starts[classes[i] + 1]++;
    for (size_t i = 0; i < count; i++)
        starts[i + 1] += starts[i];
    sort_by_series(exec, volumes, classes, starts, all, sorted);

    for (size_t i = 0, start = 0, link = 1; i < count; start = starts[i++]) {
        all[i].serial = mw_arrange_serial(sorted + start, starts[i] - start, link, &exec->text);
        link += all[i].serial.pattern_count;
        if (!all[i].serial.entry_count || !all[i].field)
            continue;
        values[found] = *all[i].field;
        values[found++].detail = &all[i];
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

static const mw_decoded_shape years_shape = {{.name = "years"}, NULL};

static bool years(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    mw_years *found = mw_arena_alloc(&exec->scratch, sizeof *found);
    mw_notes notes;
    value->text = mw_split_notes(value->text, &notes, &exec->text);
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
