/* The built-in functions that decode one volume of a serial, and divide it into lendable units. */
#include "map/builtin/volume_functions.h"

#include "comarc/loan.h"
#include "comarc/notes.h"
#include "comarc/units.h"

/* Texts that sort as their volumes are read: by year, by numbers, and by first issue. */
static mw_text order_of(const mw_volume *volume, mw_arena *arena)
{
    return mw_arena_format(arena, "%04u %09u %09u %09u", (unsigned)volume->years.first.from,
                           (unsigned)volume->levels[0].from, (unsigned)volume->levels[1].from,
                           volume->run_count ? (unsigned)volume->runs->range.first.from : 0);
}

static mw_list read_volume(mw_exec *exec, const mw_value *value, size_t part)
{
    const mw_volume *volume = &((const mw_decoded_volume *)value->detail)->volume;
    switch (part) {
    case 0:
        return mw_list_of(exec, volume->issue_caption, 0);
    case 1:
        return mw_list_of(exec, volume->notes.public_note, 0);
    case 2:
        return mw_yes_if(volume->is_refused);
    default:
        return mw_list_of(exec, order_of(volume, &exec->text), 0);
    }
}

const mw_decoded_shape mw_volume_shape = {{"volumes", .is_field = true,
                                           .parts = (const mw_part[]){{"caption", NULL},
                                                                      {"public-note", NULL},
                                                                      {"is-unreadable", NULL},
                                                                      {"order", NULL},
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
    if (volume->unpaired_alternative.size && arguments[ISSUES].count)
        mw_warn_about(exec, arguments[ISSUES].items->origin, MW_PROBLEM_BAD_NUMBERING,
                      "expected as many issues after = as before it, but found \"%.*s\"",
                      MW_SHOW(mw_excerpt(volume->unpaired_alternative)));
}

/* volume THIRD-LEVEL SECOND-LEVEL YEAR ISSUES [COMPLETE [SERIES]] */
static bool volume(mw_exec *exec, mw_value *field, const mw_list *arguments)
{
    mw_decoded_volume *decoded = MW_NEW(&exec->scratch, mw_decoded_volume, 1);
    if (!decoded)
        return false;
    mw_text complete = mw_first_text(arguments[COMPLETE]);
    mw_volume_source source = {.third_level = mw_first_text(arguments[THIRD_LEVEL]),
                               .second_level = mw_first_text(arguments[SECOND_LEVEL]),
                               .year = mw_first_text(arguments[YEAR]),
                               .issues = mw_first_text(arguments[ISSUES]),
                               .binding = field->indicators[0],
                               .completeness = mw_text_is(complete, "yes") ? MW_COMPLETE
                                               : mw_text_is(complete, "no")
                                                   ? MW_INCOMPLETE
                                                   : MW_COMPLETENESS_UNKNOWN};
    for (size_t i = 0; i <= ISSUES; i++)
        if (arguments[i].count)
            decoded->origin =
                mw_origin_join(&exec->tree, decoded->origin, arguments[i].items->origin);
    const char *expected = mw_parse_volume(&source, &decoded->volume, &exec->text);
    decoded->issues_origin = arguments[ISSUES].count ? arguments[ISSUES].items->origin : 0;
    decoded->series = mw_first_text(mw_join(exec, arguments[SERIES], MW_LIST_SEPARATOR));
    warn_of_numbering(exec, decoded, arguments, expected);
    field->detail = decoded;
    return true;
}

/* What all the units of a volume have in common. */
typedef struct division {
    mw_units units;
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
    const mw_text texts[] = {unit->label, unit->chronology, unit->notes.public_note,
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
    size_t index = mw_find_unit(&whole->units, number.unit, &exec->text);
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
    {{NULL}, NULL, NULL},
};
