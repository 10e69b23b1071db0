/*
 * Makes serials from a seeded model, writes them in COMARC's notation, and checks that the units,
 * the runs and the statement all describe the model's issues.
 */
#include "harness.h"

#include <stdlib.h>

#include "arena_fixture.h"
#include "comarc/statement.h"
#include "comarc/tokens.h"
#include "comarc/units.h"

#define SERIALS 3000
#define VOLUMES 8
#define ISSUES 12
#define FIRST_YEAR 1970

/* Bit n is the volume's nth issue, from 1; bit 0 is its named supplement. */
typedef uint32_t issue_set;
#define SUPPLEMENT 1U
#define ALL_ISSUES ((2U << ISSUES) - 2)

typedef struct model_volume {
    issue_set held;
    issue_set unpublished; /* named by a semicolon; any other missing issue is a gap */
    mw_volume_source source;
    mw_text units; /* their labels, with blanks between */
} model_volume;

typedef struct model {
    uint64_t seed;
    bool continuous; /* volume 2 goes on from 13 */
    model_volume volumes[VOLUMES + 1];
} model;

static unsigned below(model *m, unsigned limit)
{
    m->seed = m->seed * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)(m->seed >> 33) % limit;
}

static bool has(issue_set set, unsigned issue)
{
    return set >> issue & 1;
}

static issue_set between(unsigned first, unsigned last)
{
    assert_in_range(first, 1, ISSUES + 1);
    assert_in_range(last, first - 1, ISSUES);
    return (2U << last) - (1U << first);
}

static unsigned highest(issue_set set)
{
    return set ? 31 - (unsigned)__builtin_clz(set) : 0;
}

static unsigned offset_of(const model *m, unsigned volume)
{
    return m->continuous ? (volume - 1) * ISSUES : 0;
}

static mw_text label_of(unsigned number, unsigned width)
{
    return width == 1 ? mw_arena_format(&arena, "%u", number)
                      : mw_arena_format(&arena, "%u/%u", number, number + 1);
}

typedef struct scribe {
    char binding;
    mw_wording issues;
    mw_wording units;
} scribe;

/* Chooses a separator that the binding allows; `mark` is a comma, a semicolon, or 0 for no break.
 */
static void write_separator(model *m, scribe *s, char mark)
{
    if (!mark || (mark == ',' && !below(m, 3)))
        mark = s->binding == '2' || (s->binding == '1' && below(m, 2)) ? '_' : '+';
    mw_text text = mw_arena_copy(&arena, (mw_text){&mark, 1});
    mw_wording_add(&s->issues, text);
    mw_wording_add(&s->units, s->binding == '0' || mark == '+' ? MW_TEXT(" ") : text);
}

static void write_span(model *m, scribe *s, unsigned number, unsigned width, unsigned count)
{
    static const char *const asides[] = {"", "", "", " ", "(maj)", "<1-2,3+4>", "<<5;6_7=8#>>"};
    mw_text first = label_of(number, width), last = label_of(number + (count - 1) * width, width);
    mw_wording_add(&s->issues, below(m, 6) ? first : mw_arena_format(&arena, "[%s]", first.data));
    mw_wording_add(&s->units, first);
    for (unsigned i = 1; i < count && s->binding == '0'; i++)
        mw_wording_join(&s->units, MW_TEXT(" "), label_of(number + i * width, width));
    if (count > 1)
        mw_wording_join(&s->issues, MW_TEXT("-"), last);
    if (count > 1 && s->binding != '0')
        mw_wording_join(&s->units, MW_TEXT("-"), last);
    mw_wording_add(&s->issues, mw_text_of(asides[below(m, MW_COUNT(asides))]));
}

static void write_issues(model *m, scribe *s, model_volume *v, unsigned offset)
{
    for (unsigned issue = 1, previous = 0; issue <= ISSUES; issue++) {
        unsigned available = (unsigned)__builtin_ctz(~(v->held >> issue));
        if (!available)
            continue;
        bool unpublished = issue > previous + 1 && !below(m, 4);
        if (unpublished)
            v->unpublished |= between(previous + 1, issue - 1);
        if (previous)
            write_separator(m, s, (char)(issue == previous + 1 ? 0 : unpublished ? ';' : ','));
        else if (issue > 1)
            mw_wording_add(&s->issues, unpublished ? MW_TEXT(";") : MW_TEXT(","));
        unsigned width = available > 1 && !below(m, 4) ? 2 : 1;
        unsigned count = 1 + below(m, available / width);
        write_span(m, s, offset + issue, width, count);
        issue = previous = issue + count * width - 1;
        if (!has(v->held, 0) && !below(m, 20)) {
            v->held |= SUPPLEMENT;
            write_separator(m, s, 0);
            mw_wording_add(&s->issues, MW_TEXT("dod"));
            mw_wording_add(&s->units, MW_TEXT("dod"));
        }
    }
}

/* `neighbour` is the last issue of the volume held before this one. */
static void make_volume(model *m, unsigned number, unsigned neighbour)
{
    model_volume *v = &m->volumes[number];
    v->held = ALL_ISSUES;
    for (unsigned losses = below(m, 2) ? 0 : 1 + below(m, 3); losses; losses--) {
        unsigned first = 1 + below(m, ISSUES);
        issue_set left = v->held & ~between(first, first + below(m, ISSUES + 1 - first));
        v->held = left ? left : v->held;
    }
    scribe s = {"012"[below(m, 3)], mw_wording_in(&arena), mw_wording_in(&arena)};
    mw_wording_add(&s.issues, MW_TEXT("n.\\"));
    write_issues(m, &s, v, offset_of(m, number));
    /* Two neighbours that stop short at one issue, and do not say so, look like whole ones. */
    if (!has(v->held, ISSUES) && (highest(v->held) == neighbour || below(m, 2)))
        mw_wording_add(&s.issues, MW_TEXT("#"));
    v->units = s.units.text;
    v->source = (mw_volume_source){.second_level = mw_arena_format(&arena, "v.\\%u", number),
                                   .year = mw_arena_format(&arena, "%u", FIRST_YEAR + number),
                                   .issues = s.issues.text,
                                   .binding = s.binding};
}

static void check_units(const model_volume *v, const mw_volume *volume)
{
    mw_units units = mw_volume_units(volume, &arena);
    mw_wording labels = mw_wording_in(&arena);
    for (size_t i = 0; i < units.count; i++) {
        mw_wording_join(&labels, MW_TEXT(" "), units.list[i].label);
        assert_int_equal(mw_find_unit(&units, units.list[i].label, &arena), i);
    }
    assert_text(labels.text, mw_arena_copy(&arena, v->units).data);
    assert_text(volume->repeated, "");
}

/* From here on, text is read back without the library's parsers. */

static bool passes(const char **at, const char *word)
{
    bool found = strncmp(*at, word, strlen(word)) == 0;
    *at += found ? strlen(word) : 0;
    return found;
}

static unsigned read_number(const char **at)
{
    char *end;
    passes(at, "[");
    unsigned number = (unsigned)strtoul(*at, &end, 10);
    assert_ptr_not_equal(end, *at);
    *at = end;
    return number;
}

/* 3, [3]-5, 1/2-5/6 or dod */
static issue_set read_issues(const char **at, unsigned offset)
{
    if (passes(at, "dod"))
        return SUPPLEMENT;
    unsigned first = read_number(at), last = first;
    for (passes(at, "]"); passes(at, "/") || passes(at, "-"); passes(at, "]"))
        last = read_number(at);
    return between(first - offset, last - offset);
}

static void claim(issue_set *claimed, issue_set issues)
{
    assert_int_equal(*claimed & issues, 0);
    *claimed |= issues;
}

static mw_serial arranged(const mw_volume *volumes, size_t count)
{
    const mw_volume **all = (const mw_volume **)MW_NEW(&arena, const mw_volume *, count);
    for (size_t i = 0; i < count; i++)
        all[i] = &volumes[i];
    const mw_title *title =
        mw_study_title(&(mw_title_source){.volumes = all, .count = count}, &arena);
    return mw_arrange_serial(all, count, title, 1, &arena);
}

static void check_claims(const model *m, const issue_set *claimed)
{
    for (unsigned number = 1; number <= VOLUMES; number++)
        assert_int_equal(claimed[number], m->volumes[number].held);
}

static void check_runs(const model *m, const mw_serial *serial)
{
    issue_set claimed[VOLUMES + 1] = {0};
    unsigned previous = 0;
    mw_break marked = MW_NO_BREAK;
    for (const mw_entry *e = serial->entries; e < serial->entries + serial->entry_count; e++) {
        const char *at = mw_arena_copy(&arena, e->volume->levels[0].value).data;
        unsigned number = read_number(&at);
        assert_in_range(number, previous, VOLUMES);
        at = mw_arena_copy(&arena, e->run->issues).data;
        issue_set issues = read_issues(&at, offset_of(m, number));
        if (previous && number > previous + 1) {
            assert_int_equal(marked, MW_GAP);
        } else if (number == previous && issues != SUPPLEMENT) {
            unsigned following = highest(claimed[number]) + 1;
            mw_break missing = has(m->volumes[number].unpublished, following) ? MW_NON_GAP : MW_GAP;
            assert_int_equal(marked, has(issues, following) ? MW_NO_BREAK : missing);
        }
        claim(&claimed[number], issues);
        previous = number;
        marked = e->after;
    }
    check_claims(m, claimed);
}

/* v.3(1973) or v.3:n.1-4(1973:maj). Gives the volume's number. */
static unsigned read_volume(const model *m, const char **at, issue_set *issues)
{
    assert_true(passes(at, "v."));
    unsigned number = read_number(at);
    assert_in_range(number, 1, VOLUMES);
    *issues = passes(at, ":n.") ? read_issues(at, offset_of(m, number)) : ALL_ISSUES;
    assert_true(passes(at, "("));
    assert_int_equal(read_number(at), FIRST_YEAR + number);
    passes(at, ":maj");
    assert_true(passes(at, ")"));
    return number;
}

static void check_statement(const model *m, const mw_serial *serial)
{
    mw_level_marks marks = {MW_TEXT(":"), MW_TEXT(":")};
    mw_statement statement = mw_serial_statement(serial, marks, &arena);
    assert_int_equal(statement.count, 1);
    const char *at = mw_arena_copy(&arena, statement.pieces[0]).data;
    issue_set claimed[VOLUMES + 1] = {0};
    do {
        issue_set issues, closing;
        unsigned number = read_volume(m, &at, &issues);
        if (passes(&at, "-")) {
            claim(&claimed[number], between((unsigned)__builtin_ctz(issues), ISSUES));
            for (unsigned last = read_volume(m, &at, &closing); ++number < last;)
                claim(&claimed[number], ALL_ISSUES);
            issues = between(1, highest(closing));
        }
        assert_in_range(number, 1, VOLUMES);
        claim(&claimed[number], issues);
    } while (passes(&at, ",") || passes(&at, ";"));
    assert_string_equal(at, "");
    check_claims(m, claimed);
}

TEST(units_runs_and_statement_describe_the_model)
{
    for (uint64_t seed = 1; seed <= SERIALS; seed++) {
        model m = {.seed = seed, .continuous = seed % 4 == 0};
        mw_volume volumes[VOLUMES];
        unsigned count = 0;
        for (unsigned number = 1, neighbour = 0; number <= VOLUMES; number++) {
            if (count && !below(&m, 8))
                continue;
            make_volume(&m, number, neighbour);
            neighbour = highest(m.volumes[number].held);
            /* Each takes a random place, since fields come in any order. */
            unsigned place = below(&m, count + 1);
            if (place < count)
                volumes[count] = volumes[place];
            count++;
            assert_null(mw_parse_volume(&m.volumes[number].source, &volumes[place], &arena));
            check_units(&m.volumes[number], &volumes[place]);
        }
        mw_serial serial = arranged(volumes, count);
        check_runs(&m, &serial);
        check_statement(&m, &serial);
        mw_arena_reset(&arena);
    }
}

static void assert_no_secret(mw_text text)
{
    assert_false(mw_contains(text, '!'));
}

/* Whatever stands around a staff note, and whether or not it parses, the note stays hidden. */
TEST(any_text_is_read_safely_and_keeps_its_secret)
{
    static const char *const tokens[] = {"1", "2", "7", "1/2", "a", "ž", "-",    "+",    "_",
                                         ",", ";", "=", "(",   ")", "[", "]",    "#",    "|",
                                         "<", ">", " ", "\\",  "0", "+", "\xC5", "<<!>>"};
    model m = {.seed = 1};
    for (int round = 0; round < 50000; round++) {
        mw_volume volumes[2];
        for (size_t v = 0; v < MW_COUNT(volumes); v++) {
            mw_wording text = mw_wording_in(&arena);
            for (unsigned n = 1 + below(&m, 7); n; n--)
                mw_wording_add(&text, mw_text_of(tokens[below(&m, MW_COUNT(tokens))]));
            mw_volume_source source = {.issues = text.text, .binding = "012"[below(&m, 3)]};
            if (mw_parse_volume(&source, &volumes[v], &arena))
                assert_int_equal(volumes[v].run_count, 0);
            assert_no_secret(mw_strip_staff_notes(text.text, &arena));
            assert_no_secret(volumes[v].all_notes.public_note);
            mw_units units = mw_volume_units(&volumes[v], &arena);
            for (size_t i = 0; i < units.count; i++)
                assert_no_secret(units.list[i].notes.public_note);
        }
        mw_serial serial = arranged(volumes, MW_COUNT(volumes));
        mw_statement statement = mw_serial_statement(&serial, (mw_level_marks){0}, &arena);
        assert_int_equal(statement.count, serial.entry_count > 0);
        if (statement.count)
            assert_no_secret(statement.pieces[0]);
        mw_arena_reset(&arena);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(units_runs_and_statement_describe_the_model),
        cmocka_unit_test(any_text_is_read_safely_and_keeps_its_secret),
    };
    return cmocka_run_group_tests(tests, NULL, free_arena);
}
