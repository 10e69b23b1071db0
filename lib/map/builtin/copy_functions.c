/* The built-in functions that read and write what a copy's subfields say: dates, prices, loans and
 * sets. */
#include "comarc/call_number.h"
#include "comarc/copies.h"
#include "comarc/date.h"
#include "comarc/loan.h"
#include "comarc/notes.h"
#include "comarc/price.h"
#include "comarc/volume.h"
#include "map/builtin/function.h"

/* Room for what a decoder finds in a value. */
static void *new_detail(mw_exec *exec, mw_value *value, size_t size)
{
    void *detail = mw_arena_alloc(&exec->scratch, size);
    value->detail = detail;
    value->count = 0;
    return detail;
}

/* Dates */

static mw_list read_date(mw_exec *exec, const mw_value *value, size_t part)
{
    const char *digits = value->detail;
    const mw_text parts[] = {{digits, 4}, {digits + 4, 2}, {digits + 6, 2}};
    if (part < MW_COUNT(parts))
        return mw_list_of(exec, parts[part], value->origin);
    mw_text dash = MW_TEXT("-");
    mw_text iso =
        mw_concatenate(exec, mw_concatenate(exec, parts[0], dash, parts[1]), dash, parts[2]);
    return mw_list_of(exec, iso, value->origin);
}

static const mw_decoded_shape date_shape = {{"a date", .parts = (const mw_part[]){{"year", NULL},
                                                                                  {"month", NULL},
                                                                                  {"day", NULL},
                                                                                  {"iso", NULL},
                                                                                  {NULL, NULL}}},
                                            read_date};

static bool date(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    mw_date *found = mw_arena_alloc(&exec->text, sizeof *found);
    value->text = mw_text_trim(value->text);
    if (!found || !mw_is_sound(exec, value, MW_PROBLEM_BAD_DATE, mw_parse_date(value->text, found)))
        return false;
    value->text = (mw_text){found->digits, sizeof found->digits};
    value->detail = found->digits;
    value->count = 0;
    return true;
}

/* Prices */

static mw_list read_price(mw_exec *exec, const mw_value *value, size_t part)
{
    const mw_price *price = value->detail;
    const mw_text parts[] = {price->currency, price->amount, price->discount, price->note};
    return mw_list_of(exec, parts[part], value->origin);
}

static const mw_decoded_shape price_shape = {
    {"a price", .parts = (const mw_part[]){{"currency", NULL},
                                           {"amount", NULL},
                                           {"discount", NULL},
                                           {"note", NULL},
                                           {NULL, NULL}}},
    read_price};

static bool price(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    mw_price *found = new_detail(exec, value, sizeof *found);
    return found && mw_is_sound(exec, value, MW_PROBLEM_BAD_PRICE,
                                mw_parse_price(value->text, found, &exec->text));
}

/* Loan periods */

static mw_list read_period(mw_exec *exec, const mw_value *value, size_t part)
{
    const mw_period *period = value->detail;
    if (part == 0)
        return mw_number_of(exec, period->count, value->origin);
    return mw_yes_if(part == 1 ? period->months : period->working_days);
}

static const mw_decoded_shape period_shape = {
    {"a period", .parts = (const mw_part[]){{"count", NULL},
                                            {"in-months", NULL},
                                            {"in-working-days", NULL},
                                            {NULL, NULL}}},
    read_period};

static mw_list read_periods(mw_exec *exec, const mw_value *value, size_t part)
{
    const mw_loan_periods *periods = value->detail;
    const mw_period *period = part == 0 ? &periods->loan : &periods->renewal;
    return period->given ? mw_decoded(exec, value->text, value->origin, period) : MW_NOTHING;
}

static const mw_decoded_shape periods_shape = {
    {"loan periods", .parts = (const mw_part[]){{"loan", &period_shape.shape},
                                                {"renewal", &period_shape.shape},
                                                {NULL, NULL}}},
    read_periods};

static bool loan_periods(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    mw_loan_periods *found = new_detail(exec, value, sizeof *found);
    return found && mw_is_sound(exec, value, MW_PROBLEM_BAD_VALUE,
                                mw_parse_loan_periods(value->text, found));
}

/* Sets */

static mw_list read_set_member(mw_exec *exec, const mw_value *value, size_t part)
{
    const mw_set_member *member = value->detail;
    const mw_text parts[] = {member->leader, member->set, member->part, member->parts,
                             member->copy};
    return mw_list_of(exec, parts[part], value->origin);
}

static const mw_decoded_shape set_member_shape = {
    {"a copy's designation", .parts = (const mw_part[]){{"leader", NULL},
                                                        {"set", NULL},
                                                        {"part", NULL},
                                                        {"parts", NULL},
                                                        {"copy", NULL},
                                                        {NULL, NULL}}},
    read_set_member};

static bool set_member(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    mw_set_member *found = new_detail(exec, value, sizeof *found);
    return found &&
           mw_is_sound(exec, value, MW_PROBLEM_BAD_VALUE, mw_parse_set_member(value->text, found));
}

/* Counts of copies */

/* All but the reported kinds count a serial's volumes, and those make at least one copy. */
static uint64_t copies_of_serial(const mw_copy_count *count)
{
    uint64_t reported = (uint64_t)count->of_kind[MW_COPIES_REPORTED_HOME] +
                        count->of_kind[MW_COPIES_REPORTED_READING_ROOM];
    return !count->itemised ? count->in_stock : reported ? reported : count->in_stock > 0;
}

static mw_list read_copy_count(mw_exec *exec, const mw_value *value, size_t part)
{
    const mw_copy_count *count = value->detail;
    const uint32_t *of = count->of_kind;
    uint64_t for_loan =
        (uint64_t)of[MW_COPIES_HOME] + of[MW_COPIES_CONDITIONAL_HOME] + of[MW_COPIES_REPORTED_HOME];
    const uint64_t numbers[] = {count->in_stock, for_loan, copies_of_serial(count),
                                of[MW_COPIES_ORDERED], of[MW_COPIES_WANTED]};
    return mw_number_of(exec, numbers[part], value->origin);
}

static const mw_decoded_shape copy_count_shape = {
    {"a count of copies", .parts = (const mw_part[]){{"stock", NULL},
                                                     {"for-loan", NULL},
                                                     {"serial-stock", NULL},
                                                     {"ordered", NULL},
                                                     {"wanted", NULL},
                                                     {NULL, NULL}}},
    read_copy_count};

static bool copy_count(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    mw_copy_count *found = new_detail(exec, value, sizeof *found);
    return found &&
           mw_is_sound(exec, value, MW_PROBLEM_BAD_VALUE, mw_parse_copy_count(value->text, found));
}

/* Notes in angle brackets, and the format in a call number */

static bool without_notes(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    mw_notes notes;
    value->text = mw_split_notes(value->text, &notes, &exec->text);
    return true;
}

static bool without_staff_notes(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    value->text = mw_text_trim(mw_strip_staff_notes(value->text, &exec->text));
    return true;
}

static bool public_note(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    value->text = mw_notes_of(&value->text, 1, &exec->text).public_note;
    return true;
}

static bool staff_note(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    value->text = mw_notes_of(&value->text, 1, &exec->text).staff_note;
    return true;
}

static bool roman(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    value->text = mw_roman_format(value->text, &exec->text);
    return true;
}

/* Writing */

static bool as_price(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    value->text = mw_write_price(value->text, mw_first_text(arguments[0]), &exec->text);
    return true;
}

static bool as_call_number(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    value->text = mw_write_call_number(value->text, &exec->text);
    return true;
}

static bool as_level(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    value->text = mw_write_level(value->text, &exec->text);
    return true;
}

const mw_function mw_copy_functions[] = {
    {{"date", .gives = &date_shape.shape, .words = "read as a date"}, .of_value = date},
    {{"price", .gives = &price_shape.shape, .words = "read as a price"}, .of_value = price},
    {{"loan-periods", .gives = &periods_shape.shape, .words = "read as loan periods"},
     .of_value = loan_periods},
    {{"set-member", .gives = &set_member_shape.shape,
      .words = "read as a copy or a member of a set"},
     .of_value = set_member},
    {{"copy-count", .gives = &copy_count_shape.shape, .words = "read as a count of copies"},
     .of_value = copy_count},
    {{"without-notes", .words = "without its notes"}, .of_value = without_notes},
    {{"without-staff-notes", .words = "without its staff notes"}, .of_value = without_staff_notes},
    {{"public-note", .words = "the public note in it"}, .of_value = public_note},
    {{"staff-note", .words = "the staff note in it"}, .of_value = staff_note},
    {{"roman", .words = "in Roman numerals"}, .of_value = roman},
    {{"comarc-price", .most = 1, .words = "written as COMARC's price"}, .of_value = as_price},
    {{"comarc-call-number", .words = "cut into the elements of a call number"},
     .of_value = as_call_number},
    {{"comarc-level", .words = "written as a caption and its numbers"}, .of_value = as_level},
    {{NULL}, NULL, NULL},
};
