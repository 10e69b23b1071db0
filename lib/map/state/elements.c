/* Splits subfields into their elements. */
#include "map/state/leaf.h"
#include "text/cyrillic.h"

enum {
    CODE_COUNT = 256,
    BIT_MASK = 63, /* in a chart: the element's bit of presence, if it has its own */
    IS_DECLARED = 64
};

struct mw_element_chart {
    uint8_t rows[CODE_COUNT / 2]; /* by subfield, from 1 */
    uint8_t elements[][CODE_COUNT];
};

static void fill_row(uint8_t *row, const mw_table *table, char subfield,
                     const mw_code_set *declared)
{
    for (size_t code = '!'; code <= '~'; code++)
        row[code] = (uint8_t)(mw_bit_of_element(table, subfield, (char)code) |
                              (mw_code_set_has(declared, (char)code) ? IS_DECLARED : 0));
}

const mw_element_chart *mw_chart_elements(mw_build *build, const mw_table *table,
                                          const mw_selector *declared)
{
    size_t count = 0;
    for (size_t code = '!'; code <= '~'; code++)
        count += mw_code_set_has(&declared->partial, (char)code);
    mw_element_chart *chart = mw_build_array(build, sizeof *chart + count * CODE_COUNT, 1);
    for (size_t code = '!', row = 0; code <= '~'; code++) {
        char subfield = (char)code;
        if (!mw_code_set_has(&declared->partial, subfield))
            continue;
        fill_row(chart->elements[row], table, subfield, mw_chosen_elements(declared, subfield));
        chart->rows[code] = (uint8_t)++row;
    }
    return chart;
}

/* An element's code, or 0, and the text after that. */
typedef struct opening {
    const char *text;
    char code;
} opening;

/* Blanks before a code are slips, and so is a Cyrillic letter that looks like it. */
static opening open_irregularly(const mw_splitter *by, const mw_value *subfield,
                                const uint8_t *elements, const char *at)
{
    bool is_first = at == subfield->text.data;
    mw_text rest = mw_text_after(subfield->text, (size_t)(at - subfield->text.data));
    mw_text typed = mw_text_characters(mw_text_trim(rest), 1), code = typed;
    if (typed.size > 1 && !is_first) /* there it is more likely text that has no elements */
        code = mw_fold_lookalikes(typed, by->text);
    if (code.size != 1 || !((elements[(unsigned char)*code.data] & IS_DECLARED) ||
                            (!is_first && (mw_is_letter(*code.data) || mw_is_digit(*code.data)))))
        return (opening){at, '\0'};
    if (typed.size > 1)
        mw_warn(by->problems, MW_PROBLEM_LOOK_ALIKE, mw_tree_place(by->tree, subfield->origin),
                "the element code \\%.*s is Cyrillic, and was read as \\%c", MW_SHOW(typed),
                code.data[0]);
    return (opening){typed.data + typed.size, code.data[0]};
}

static inline opening open_element(const mw_splitter *by, const mw_value *subfield,
                                   const uint8_t *elements, const char *at, const char *end)
{
    if (MW_SELDOM(at == end || !(elements[(unsigned char)*at] & IS_DECLARED)))
        return open_irregularly(by, subfield, elements, at);
    return (opening){at + 1, *at};
}

/* Where the element that starts at `at` ends. A backslash that starts no other is text. */
static inline const char *find_end(const mw_splitter *by, const mw_value *subfield,
                                   const uint8_t *elements, const char *at, opening *next)
{
    const char *end = subfield->text.data + subfield->text.size;
    for (const char *found; (found = memchr(at, '\\', (size_t)(end - at))); at = found + 1) {
        *next = open_element(by, subfield, elements, found + 1, end);
        if (next->code || !mw_text_trim((mw_text){found + 1, (size_t)(end - found - 1)}).size)
            return found;
    }
    next->code = '\0';
    return end;
}

/*
 * "lP\f2\n123": the first element needs no backslash. Text that opens with no known code is the
 * subfield's own, and stands before the elements with a code of 0.
 */
static void split_subfield(const mw_splitter *by, const uint8_t *elements, mw_value *field,
                           mw_value *subfield)
{
    mw_tree *tree = by->tree;
    const char *start = subfield->text.data;
    size_t origin = tree->count;
    opening own = open_element(by, subfield, elements, start, start + subfield->text.size), next;
    do {
        const char *end = find_end(by, subfield, elements, own.text, &next);
        if (!own.code && !next.code)
            return;
        mw_text text = mw_text_trim((mw_text){own.text, (size_t)(end - own.text)});
        unsigned bit = elements[(unsigned char)own.code] & BIT_MASK;
        subfield->presence |= bit ? UINT64_C(1) << bit : 0;
        if (own.code || text.size)
            mw_set_leaf(tree, origin++, text, own.code, subfield->origin);
        own = next;
    } while (own.code);
    field->presence |= subfield->presence;
    subfield->children = &tree->values[tree->count];
    subfield->count = (uint32_t)(origin - tree->count);
    tree->states[subfield->origin] = MW_NOT_A_VALUE;
    tree->count = origin;
}

void mw_split_field(const mw_splitter *splitter, const mw_element_chart *chart, mw_value *field)
{
    for (size_t i = 0; i < field->count; i++) {
        mw_value *subfield = &splitter->tree->values[field->children[i].origin];
        size_t row = chart->rows[(unsigned char)subfield->code % MW_COUNT(chart->rows)];
        if (row && subfield->text.size)
            split_subfield(splitter, chart->elements[row - 1], field, subfield);
    }
    splitter->tree->presence |= field->presence;
}
