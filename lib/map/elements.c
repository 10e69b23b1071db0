/* Splits subfields into their elements. */
#include "map/leaf.h"
#include "text/cyrillic.h"

typedef struct split {
    const mw_splitter *by;
    const mw_code_set *known;
    mw_value *field;
    mw_value *subfield;
} split;

MW_OUT_OF_LINE static char take_irregular_code(const split *s, mw_text *text, bool only_known)
{
    mw_text typed = mw_text_characters(mw_text_trim(*text), 1), code = typed;
    if (typed.size > 1)
        code = mw_fold_lookalikes(typed, s->by->text);
    if (code.size != 1 || !(mw_code_set_has(s->known, code.data[0]) ||
                            (!only_known && (mw_is_letter(*code.data) || mw_is_digit(*code.data)))))
        return '\0';
    if (typed.size > 1) {
        if (only_known)
            return '\0'; /* more likely text in Cyrillic that has no elements */
        mw_warn(s->by->problems, MW_PROBLEM_LOOK_ALIKE,
                mw_tree_place(s->by->tree, s->subfield->origin),
                "the element code \\%.*s is Cyrillic, and was read as \\%c", MW_SHOW(typed),
                code.data[0]);
    }
    *text = mw_text_after(*text, (size_t)(typed.data - text->data) + typed.size);
    return code.data[0];
}

/* Takes the element code that `*text` opens with, or gives 0. Blanks before it are slips. */
static inline char take_code(const split *s, mw_text *text, bool only_known)
{
    if (!text->size || *text->data <= ' ' || *text->data > '~' ||
        !mw_code_set_has(s->known, *text->data)) {
        mw_text rest = *text;
        char code = take_irregular_code(s, &rest, only_known);
        *text = rest;
        return code;
    }
    text->size--;
    return *text->data++;
}

static inline size_t find_backslash(mw_text text, size_t at)
{
    const char *found = at < text.size ? memchr(text.data + at, '\\', text.size - at) : NULL;
    return found ? (size_t)(found - text.data) : text.size;
}

static inline void add_element(const split *s, mw_text text, char code)
{
    mw_tree *tree = s->by->tree;
    mw_value *field = s->field, *subfield = s->subfield;
    size_t origin = tree->count++;
    mw_set_leaf(tree, mw_leaves_of(tree), origin, text, code, subfield->origin);
    unsigned bit = mw_bit_of_element(s->by->table, subfield->code, code);
    if (!bit)
        return;
    mw_presence presence = UINT64_C(1) << bit;
    mw_finder *finder = &tree->finders[field->finder];
    size_t place = origin - field->children->origin;
    finder->unsure |= place >= MW_FINDER_REACH ? presence : field->presence & presence;
    finder->places[bit] = (uint8_t)place;
    field->presence |= presence;
    subfield->presence |= presence;
}

/*
 * "lP\f2\n123": the first element needs no backslash. Text that opens with no known code is the
 * subfield's own, and stands before the elements with a code of 0.
 */
static inline void split_subfield(const split *s)
{
    mw_tree *tree = s->by->tree;
    mw_value *subfield = s->subfield;
    size_t first = tree->count;
    mw_text rest = subfield->text;
    char code = take_code(s, &rest, true);
    for (size_t searched = 0;;) {
        size_t end = find_backslash(rest, searched);
        mw_text after = mw_text_after(rest, end + 1);
        char next = '\0';
        if (end < rest.size && !(next = take_code(s, &after, false)) && mw_text_trim(after).size) {
            searched = end + 1; /* a backslash that starts no element is text */
            continue;
        }
        if (!code && !next)
            return;
        mw_text text = mw_text_trim((mw_text){rest.data, end});
        if (code || text.size)
            add_element(s, text, code);
        if (!next)
            break;
        code = next;
        rest = after;
        searched = 0;
    }
    subfield->children = &tree->values[first];
    subfield->count = (uint32_t)(tree->count - first);
    tree->states[subfield->origin] = MW_NOT_A_VALUE;
}

void mw_split_field(const mw_splitter *splitter, mw_value *field)
{
    const mw_selector *declared = splitter->table->plans[field->number].elements;
    mw_value *subfield = (mw_value *)field->children;
    for (size_t left = field->count; left; left--, subfield++)
        if (mw_code_set_has(&declared->partial, subfield->code))
            split_subfield(
                &(split){splitter, mw_chosen_elements(declared, subfield->code), field, subfield});
    splitter->tree->presence |= field->presence;
}
