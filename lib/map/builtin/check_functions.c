/* The built-in functions that test: fields against `known`, and standard numbers' check digits. */
#include "map/builtin/function.h"

/* Whether the code was in the set already. */
static bool is_seen_again(mw_code_set *seen, char code)
{
    bool was_seen = mw_code_set_has(seen, code);
    mw_code_set_add(seen, code);
    return was_seen;
}

/* No element is repeatable. */
static void check_elements(mw_exec *exec, const mw_value *subfield, const mw_code_set *known)
{
    mw_code_set seen = {{0}};
    for (size_t i = 0; i < subfield->count; i++) {
        const mw_value *element = &subfield->children[i];
        if (!element->code || !element->text.size)
            continue;
        if (!mw_code_set_has(known, element->code))
            mw_warn_about(exec, element->origin, MW_PROBLEM_UNKNOWN_SUBFIELD,
                          "$%c has no element \\%c, which holds \"%.*s\"", subfield->code,
                          element->code, MW_SHOW(mw_excerpt(element->text)));
        else if (is_seen_again(&seen, element->code))
            mw_warn_about(exec, element->origin, MW_PROBLEM_NOT_REPEATABLE,
                          "\\%c is not repeatable, but comes again with \"%.*s\"", element->code,
                          MW_SHOW(mw_excerpt(element->text)));
    }
}

/* The characters of an argument, in which # is a blank. */
static mw_code_set code_set_of(mw_list argument)
{
    mw_code_set set = {{0}};
    for (size_t i = 0; i < argument.count; i++)
        for (mw_text text = argument.items[i].text; text.size; text = mw_text_after(text, 1))
            mw_code_set_add(&set, (char)(*text.data == '#' ? ' ' : *text.data));
    return set;
}

/* "blank, 0 or 1". */
static mw_text listed(const mw_code_set *values, mw_arena *arena)
{
    mw_text list = MW_NO_TEXT;
    size_t count = 0;
    for (char value = '~'; value >= ' '; value--)
        if (mw_code_set_has(values, value)) {
            mw_text name = value == ' ' ? MW_TEXT("blank") : (mw_text){&value, 1};
            const char *joint = count > 1 ? ", " : count ? " or " : "";
            list = mw_arena_format(arena, "%.*s%s%.*s", MW_SHOW(name), joint, MW_SHOW(list));
            count++;
        }
    return list;
}

static void check_indicators(mw_exec *exec, const mw_value *field, const mw_known_field *known,
                             const mw_code_set *free_values)
{
    for (size_t i = 0; known->has_indicators && field->count && i < 2; i++) {
        char value = field->indicators[i];
        if (mw_code_set_has(&known->indicators[i], value) || mw_code_set_has(free_values, value))
            continue;
        const char quoted[] = {'"', value, '"', '\0'};
        mw_text allowed = listed(&known->indicators[i], &exec->scratch);
        mw_warn_about(exec, field->origin, MW_PROBLEM_BAD_INDICATORS,
                      "the %s indicator is %s, but in %.3s it must be %.*s", i ? "second" : "first",
                      value == ' ' ? "blank" : quoted, field->tag, MW_SHOW(allowed));
    }
}

static void check_subfields(mw_exec *exec, const mw_value *field, const mw_tag_plan *plan,
                            const mw_code_set *free_codes)
{
    mw_code_set seen = {{0}};
    for (size_t i = 0; i < field->count; i++) {
        const mw_value *subfield = &field->children[i];
        char code = subfield->code;
        if (!subfield->text.size || subfield->is_embedded != field->is_embedded ||
            mw_code_set_has(free_codes, code))
            continue;
        if (!mw_code_set_has(&plan->known->subfields, code))
            mw_warn_about(exec, subfield->origin, MW_PROBLEM_UNKNOWN_SUBFIELD,
                          "%.3s has no subfield $%c, which holds \"%.*s\"", field->tag, code,
                          MW_SHOW(mw_excerpt(subfield->text)));
        else if (is_seen_again(&seen, code) && !mw_code_set_has(&plan->known->repeatable, code))
            mw_warn_about(exec, subfield->origin, MW_PROBLEM_NOT_REPEATABLE,
                          "$%c is not repeatable in %.3s, but comes again with \"%.*s\"", code,
                          field->tag, MW_SHOW(mw_excerpt(subfield->text)));
        if (subfield->count)
            check_elements(exec, subfield, mw_chosen_elements(plan->elements, code));
    }
}

static mw_list conforming(mw_exec *exec, mw_list fields, const mw_list *arguments)
{
    mw_code_set free_codes = code_set_of(arguments[0]), free_values = code_set_of(arguments[1]);
    mw_collector found = {0};
    mw_tag_set seen = {{0}};
    for (size_t i = 0; i < fields.count; i++) {
        const mw_value *field = &fields.items[i];
        if (field->number == MW_HIDDEN_TAG)
            continue;
        const mw_tag_plan *plan = &exec->table->plans[field->number];
        if (!plan->known) {
            mw_warn_about(exec, field->origin, MW_PROBLEM_UNKNOWN_FIELD,
                          "the format has no field %.3s", field->tag);
            continue;
        }
        /* Each embedded field may speak of another work, so those may all repeat. */
        if (mw_tag_set_has(&seen, field->number) && !plan->known->repeats && !field->is_embedded)
            mw_warn_about(exec, field->origin, MW_PROBLEM_NOT_REPEATABLE,
                          "%.3s is not repeatable, but comes again", field->tag);
        mw_tag_set_add(&seen, field->number);
        check_indicators(exec, field, plan->known, &free_values);
        check_subfields(exec, field, plan, &free_codes);
        mw_collect(exec, &found, mw_one(field));
    }
    return found.list;
}

enum {
    ISSN_SIZE = 8,
    OLD_ISBN_SIZE = 10,
    ISBN_SIZE = 13
};

typedef struct standard_number {
    char digits[ISBN_SIZE];
    size_t count; /* 0 if the text holds anything but digits, hyphens, blanks and a last X */
} standard_number;

static standard_number read_digits(mw_text text)
{
    standard_number number = {.count = 0};
    text = mw_text_trim(text);
    for (size_t i = 0; i < text.size; i++) {
        char c = text.data[i];
        bool is_ten = (c == 'X' || c == 'x') && i + 1 == text.size;
        if (c == '-' || c == ' ')
            continue;
        if ((!mw_is_digit(c) && !is_ten) || number.count == sizeof number.digits)
            return (standard_number){.count = 0};
        number.digits[number.count++] = (char)(is_ten ? 'X' : c);
    }
    return number;
}

/* ISO 2108 and ISO 3297: falling weights modulo 11; for thirteen digits, 1 and 3 modulo 10. */
static char check_digit_of(const standard_number *number)
{
    bool is_long = number->count == ISBN_SIZE;
    size_t sum = 0, modulus = is_long ? 10 : 11;
    for (size_t i = 0; i + 1 < number->count; i++)
        sum += (size_t)(number->digits[i] - '0') * (is_long ? 1 + i % 2 * 2 : number->count - i);
    return "0123456789X"[(modulus - sum % modulus) % modulus];
}

static bool has_check_digit(mw_exec *exec, const mw_value *value, const standard_number *number)
{
    char right = check_digit_of(number);
    if (number->digits[number->count - 1] == right)
        return true;
    mw_warn_about(exec, value->origin, MW_PROBLEM_BAD_STANDARD_NUMBER,
                  "%.*s has a wrong digit: the others call for %c as the last",
                  MW_SHOW(mw_excerpt(value->text)), right);
    return false;
}

static bool isbn(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    standard_number number = read_digits(value->text);
    bool has_prefix = memcmp(number.digits, "978", 3) == 0 || memcmp(number.digits, "979", 3) == 0;
    if (number.count == OLD_ISBN_SIZE || (number.count == ISBN_SIZE && has_prefix))
        return has_check_digit(exec, value, &number);
    return mw_is_sound(exec, value, MW_PROBLEM_BAD_STANDARD_NUMBER,
                       "an ISBN of 10 digits, or of 13 that start with 978 or 979");
}

static bool issn(mw_exec *exec, mw_value *value, const mw_list *arguments)
{
    (void)arguments;
    standard_number number = read_digits(value->text);
    if (number.count == ISSN_SIZE)
        return has_check_digit(exec, value, &number);
    return mw_is_sound(exec, value, MW_PROBLEM_BAD_STANDARD_NUMBER, "an ISSN of 8 digits");
}

const mw_function mw_check_functions[] = {
    {{"conforming", .most = 2, .takes = &mw_field_shape, .keeps_shape = true,
      .words = "through `conforming`"},
     .of_list = conforming},
    {{"isbn", .words = "through `isbn`"}, .of_value = isbn},
    {{"issn", .words = "through `issn`"}, .of_value = issn},
    {{NULL}, NULL, NULL},
};
