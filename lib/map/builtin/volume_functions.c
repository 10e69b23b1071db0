/* The built-in functions that decode one volume of a serial, and divide it into lendable units. */
#include "map/builtin/volume_functions.h"

#include "comarc/display.h"
#include "comarc/identity.h"
#include "comarc/loan.h"
#include "comarc/notes.h"
#include "comarc/spelling.h"
#include "comarc/units.h"

static mw_list read_volume(mw_exec *exec, const mw_value *value, size_t part)
{
    const mw_decoded_volume *decoded = value->detail;
    const mw_volume *volume = &decoded->volume;
    switch (part) {
    case 0:
        return mw_list_of(exec, volume->issue_caption, 0);
    case 1:
        return mw_list_of(exec, volume->notes.public_note, 0);
    case 2:
        return mw_yes_if(volume->is_refused);
    case 3:
        return mw_list_of(exec, mw_cutting_key(&decoded->typed, &exec->text), 0);
    case 4:
        return mw_list_of(exec, mw_volume_key(volume, &exec->text), 0);
    default:
        return mw_list_of(exec, mw_piece_key(volume, &exec->text), 0);
    }
}

const mw_decoded_shape mw_volume_shape = {{"volumes", .is_field = true,
                                           .parts = (const mw_part[]){{"caption", NULL},
                                                                      {"public-note", NULL},
                                                                      {"is-unreadable", NULL},
                                                                      {"order", NULL},
                                                                      {"key", NULL},
                                                                      {"piece-key", NULL},
                                                                      {NULL, NULL}}},
                                          read_volume};

enum {
    THIRD_LEVEL,
    SECOND_LEVEL,
    YEAR,
    ISSUES,
    COMPLETE,
    SERIES
};

static void warn_of_numbering(mw_exec *exec, const mw_decoded_volume *decoded,
                              const mw_list *arguments, const char *expected)
{
    const mw_volume *volume = &decoded->volume;
    for (size_t i = ISSUES + 1; expected && i-- > 0;)
        if (arguments[i].count) {
            mw_is_sound(exec, arguments[i].items, MW_PROBLEM_BAD_NUMBERING, expected);
            return;
        }
    if (arguments[YEAR].count)
        mw_is_sound(exec, arguments[YEAR].items, MW_PROBLEM_BAD_NUMBERING, volume->year_expected);
    if (volume->repeated.size && arguments[ISSUES].count)
        mw_warn_about(exec, arguments[ISSUES].items->origin, MW_PROBLEM_BAD_NUMBERING,
                      "issue %.*s is given twice", MW_SHOW(volume->repeated));
    if (volume->other_reading && arguments[ISSUES].count)
        mw_warn_about(exec, arguments[ISSUES].items->origin, MW_PROBLEM_BAD_VALUE,
                      "\"%.*s\" was read as %s", MW_SHOW(mw_excerpt(arguments[ISSUES].items->text)),
                      volume->other_reading);
    if (volume->unpaired_alternative.size && arguments[ISSUES].count)
        mw_warn_about(exec, arguments[ISSUES].items->origin, MW_PROBLEM_BAD_NUMBERING,
                      "expected as many issues after = as before it, but found \"%.*s\"",
                      MW_SHOW(mw_excerpt(volume->unpaired_alternative)));
}

static mw_volume_source source_of(mw_exec *exec, const mw_value *field, const mw_list *arguments)
{
    mw_text complete = mw_first_text(arguments[COMPLETE]);
    return (mw_volume_source){
        .third_level = mw_first_text(arguments[THIRD_LEVEL]),
        .second_level = mw_first_text(arguments[SECOND_LEVEL]),
        .year = mw_first_text(arguments[YEAR]),
        .issues = mw_first_text(arguments[ISSUES]),
        .binding = field->indicators[0],
        .completeness = mw_text_is(complete, "yes")  ? MW_COMPLETE
                        : mw_text_is(complete, "no") ? MW_INCOMPLETE
                                                     : MW_COMPLETENESS_UNKNOWN,
        .series = mw_first_text(mw_join(exec, arguments[SERIES], MW_LIST_SEPARATOR))};
}

/* volume THIRD-LEVEL SECOND-LEVEL YEAR ISSUES [COMPLETE [SERIES]] */
static bool volume(mw_exec *exec, mw_value *field, const mw_list *arguments)
{
    mw_decoded_volume *decoded = MW_NEW(&exec->scratch, mw_decoded_volume, 1);
    if (!decoded)
        return false;
    decoded->field = *field;
    decoded->typed = source_of(exec, field, arguments);
    const char *expected = mw_parse_volume(&decoded->typed, &decoded->volume, &exec->text);
    for (size_t i = 0; i <= ISSUES; i++) {
        if (arguments[i].count)
            decoded->origin =
                mw_origin_join(&exec->tree, decoded->origin, arguments[i].items->origin);
        /* With a subfield repeated, a statement of the first alone would leave issues out. */
        if (arguments[i].count > 1) {
            decoded->volume.is_refused = true;
            decoded->volume.run_count = 0;
        }
    }
    decoded->issues_origin = arguments[ISSUES].count ? arguments[ISSUES].items->origin : 0;
    /* A snapshot of a field that was dropped must not show in the report. */
    if (exec->tree.values[field->origin].number != MW_HIDDEN_TAG)
        warn_of_numbering(exec, decoded, arguments, expected);
    field->detail = decoded;
    return true;
}

/* A title's volumes together */

static const mw_value *copy_values(mw_exec *exec, const mw_value *values, size_t count)
{
    mw_value *copies = count ? mw_new_values(exec, count) : NULL;
    for (size_t i = 0; copies && i < count; i++) {
        copies[i] = values[i];
        copies[i].children = copy_values(exec, values[i].children, values[i].count);
        if (!copies[i].children)
            copies[i].count = 0;
    }
    return copies;
}

static mw_list snapshot(mw_exec *exec, mw_list fields, const mw_list *arguments)
{
    (void)arguments;
    const mw_value *copies = copy_values(exec, fields.items, fields.count);
    return (mw_list){copies, copies ? fields.count : 0};
}

static const mw_decoded_shape title_shape = {{.name = "a title's volumes"}, NULL};

/* The compiler does not check an argument's shape, so this detail opens with its own. */
typedef struct decoded_title {
    const mw_decoded_shape *shape;
    const mw_title *title;
} decoded_title;

static const mw_title *title_in(mw_list argument)
{
    const void *detail = argument.count ? argument.items->detail : NULL;
    const mw_decoded_shape *shape = NULL;
    if (detail)
        memcpy((void *)&shape, detail, sizeof(const mw_decoded_shape *));
    return shape == &title_shape ? ((const decoded_title *)detail)->title : NULL;
}

const mw_volume **mw_volumes_in(mw_exec *exec, mw_list volumes)
{
    const mw_volume **all =
        volumes.count ? (const mw_volume **)MW_NEW(&exec->scratch, const mw_volume *, volumes.count)
                      : NULL;
    for (size_t i = 0; all && i < volumes.count; i++)
        all[i] = &((const mw_decoded_volume *)volumes.items[i].detail)->volume;
    return all;
}

/* published [INCOMPLETE-YEARS] */
static mw_list published(mw_exec *exec, mw_list volumes, const mw_list *arguments)
{
    mw_years *years = MW_NEW(&exec->scratch, mw_years, arguments[0].count + 1);
    mw_title_source source = {mw_volumes_in(exec, volumes), volumes.count, years, 0};
    decoded_title *found = MW_NEW(&exec->scratch, decoded_title, 1);
    if (!source.volumes || !years || !found)
        return MW_NOTHING;
    for (size_t i = 0; i < arguments[0].count; i++) {
        mw_notes notes;
        mw_text text = mw_split_notes(arguments[0].items[i].text, &notes, &exec->text);
        source.incomplete_count +=
            !mw_parse_years(mw_plain_marks(text, &exec->text), &years[source.incomplete_count]);
    }
    *found = (decoded_title){&title_shape, mw_study_title(&source, &exec->scratch)};
    return mw_decoded(exec, MW_TEXT("volumes"), 0, found);
}

/* among TITLE */
static bool among(mw_exec *exec, mw_value *field, const mw_list *arguments)
{
    const mw_title *title = title_in(arguments[0]);
    mw_decoded_volume *decoded = title ? mw_arena_alloc(&exec->scratch, sizeof *decoded) : NULL;
    if (!decoded)
        return true;
    *decoded = *(const mw_decoded_volume *)field->detail;
    decoded->title = title;
    mw_respell_volume(title, &decoded->volume);
    field->detail = decoded;
    return true;
}

/* Numbering for a reader */

/* shown-level [TITLE] */
static bool shown_level(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    value->text = mw_display_level(value->text, title_in(arguments[0]), &exec->text);
    return true;
}

static mw_list read_issues(mw_exec *exec, const mw_value *value, size_t part)
{
    (void)exec, (void)part;
    return mw_yes_if(((const mw_volume *)value->detail)->has_names);
}

static const mw_decoded_shape issues_shape = {
    {"issues", .parts = (const mw_part[]){{"has-names", NULL}, {NULL, NULL}}}, read_issues};

/* shown-issues [TITLE]. It is `volume` that warns of what cannot be read. */
static bool shown_issues(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    mw_volume *volume = mw_arena_alloc(&exec->scratch, sizeof *volume);
    if (!volume)
        return false;
    if (!mw_parse_volume(&(mw_volume_source){.issues = value->text}, volume, &exec->text))
        mw_respell_volume(title_in(arguments[0]), volume);
    value->text = mw_display_issues(volume, &exec->text);
    value->detail = volume;
    value->count = 0;
    return value->text.size > 0;
}

/* Lendable units */

/* What all the units of a volume have in common. */
typedef struct division {
    mw_units units;
    mw_text caption; /* which a loan number may repeat */
    mw_collector strays;
} division;

typedef struct lendable_unit {
    const division *division;
    const mw_unit *unit;
    mw_value barcode;
    bool is_named;
} lendable_unit;

static mw_list read_unit(mw_exec *exec, const mw_value *value, size_t part)
{
    const lendable_unit *lendable = value->detail;
    const division *whole = lendable->division;
    const mw_unit *unit = lendable->unit;
    const mw_text texts[] = {unit->label, unit->shown, unit->chronology, unit->notes.public_note,
                             unit->notes.staff_note};
    if (part < MW_COUNT(texts))
        return mw_list_of(exec, texts[part], value->origin);
    switch (part - MW_COUNT(texts)) {
    case 0:
        return mw_list_of(exec, lendable->barcode.text, lendable->barcode.origin);
    case 1:
        return mw_yes_if(lendable->is_named);
    case 2:
        return mw_yes_if(whole->units.count == 1);
    case 3:
        return mw_number_of(exec, whole->units.count, 0);
    default:
        return whole->strays.list;
    }
}

static const mw_decoded_shape unit_shape = {
    {"lendable units", .parts = (const mw_part[]){{"label", NULL},
                                                  {"shown", NULL},
                                                  {"chronology", NULL},
                                                  {"public-note", NULL},
                                                  {"staff-note", NULL},
                                                  {"loan-number", NULL},
                                                  {"is-named", NULL},
                                                  {"is-alone", NULL},
                                                  {"of", NULL},
                                                  {"strays", NULL},
                                                  {NULL, NULL}}},
    read_unit};

/* Gives NULL, or what was expected of a loan number that fits no unit. */
static const char *attach(mw_exec *exec, division *whole, lendable_unit *units,
                          const mw_value *value)
{
    mw_loan_number number;
    mw_notes notes;
    const char *expected =
        mw_parse_loan_number(mw_split_notes(value->text, &notes, &exec->text), &number);
    if (expected)
        return expected;
    size_t index =
        mw_find_unit(&whole->units, mw_plain_marks(number.unit, &exec->text), &exec->text);
    if (index == whole->units.count && whole->caption.size &&
        mw_text_starts(number.unit, whole->caption))
        index = mw_find_unit(&whole->units, mw_text_after(number.unit, whole->caption.size),
                             &exec->text);
    if (index == whole->units.count)
        return number.unit.size ? "after # one of the units that can be lent"
                                : "# and a unit, since there are several that can be lent";
    if (units[index].barcode.text.size)
        return "only one loan number for each unit";
    units[index].barcode = (mw_value){.text = number.barcode, .origin = value->origin};
    units[index].is_named = number.unit.size > 0;
    return NULL;
}

static mw_list divide(mw_exec *exec, const mw_decoded_volume *decoded, mw_list loan_numbers)
{
    division *whole = MW_NEW(&exec->scratch, division, 1);
    if (!whole)
        return MW_NOTHING;
    whole->units = mw_volume_units(&decoded->volume, &exec->text);
    whole->caption = decoded->volume.issue_caption;
    size_t count = whole->units.count;
    lendable_unit *units = MW_NEW(&exec->scratch, lendable_unit, count);
    mw_value *values = mw_new_values(exec, count);
    if (!count || !units || !values)
        return MW_NOTHING;
    for (size_t i = 0; i < count; i++) {
        units[i] = (lendable_unit){.division = whole, .unit = &whole->units.list[i]};
        values[i] = (mw_value){
            .text = units[i].unit->label, .origin = decoded->issues_origin, .detail = &units[i]};
    }
    for (size_t i = 0; i < loan_numbers.count; i++) {
        const mw_value *number = &loan_numbers.items[i];
        if (!mw_is_sound(exec, number, MW_PROBLEM_STRAY_LOAN_NUMBER,
                         attach(exec, whole, units, number)))
            mw_collect(exec, &whole->strays, mw_one(number));
    }
    return (mw_list){values, count};
}

static mw_list lendable_units(mw_exec *exec, mw_list volumes, const mw_list *arguments)
{
    mw_collector found = {0};
    for (size_t i = 0; i < volumes.count; i++)
        mw_collect(exec, &found, divide(exec, volumes.items[i].detail, arguments[0]));
    return found.list;
}

const mw_function mw_volume_functions[] = {
    {{"volume", 0, 6, &mw_field_shape, .gives = &mw_volume_shape.shape,
      .effect = MW_READS_NUMBERING},
     .of_value = volume},
    {{"lendable-units", 0, 1, &mw_volume_shape.shape, .gives = &unit_shape.shape,
      .effect = MW_READS_LOAN_NUMBERS},
     .of_list = lendable_units},
    {{"snapshot", .takes = &mw_field_shape, .keeps_shape = true}, .of_list = snapshot},
    {{"published", 0, 1, &mw_volume_shape.shape, .gives = &title_shape.shape},
     .of_list = published},
    {{"among", 1, 1, &mw_volume_shape.shape, .gives = &mw_volume_shape.shape}, .of_value = among},
    {{"shown-level", .most = 1, .words = "as a reader is shown it"}, .of_value = shown_level},
    {{"shown-issues", .most = 1, .gives = &issues_shape.shape, .words = "as a reader is shown it"},
     .of_value = shown_issues},
    {{NULL}, NULL, NULL},
};
