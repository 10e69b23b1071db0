/* Parses tags (`600 70X 410-488`) and subfields (`$a $d\l`). */
#include "table/parse/parser.h"

static bool is_tag_pattern(mw_text word)
{
    return word.size == 3 && mw_is_digit(word.data[0]) &&
           (mw_is_digit(word.data[1]) || word.data[1] == 'X') &&
           (mw_is_digit(word.data[2]) || word.data[2] == 'X');
}

static bool is_tag_range(mw_text word)
{
    return word.size == 7 && word.data[3] == '-' && mw_tag_number(word.data) != MW_OTHER_TAG &&
           mw_tag_number(word.data + 4) != MW_OTHER_TAG;
}

bool mw_at_tags(const mw_lexer *lexer)
{
    return lexer->kind == MW_TOKEN_WORD &&
           (is_tag_pattern(lexer->text) || is_tag_range(lexer->text) || mw_lex_is(lexer, "any"));
}

bool mw_at_tag(const mw_lexer *lexer)
{
    return lexer->kind == MW_TOKEN_WORD && lexer->text.size == 3 &&
           mw_tag_number(lexer->text.data) != MW_OTHER_TAG;
}

void mw_parse_tag(mw_lexer *lexer, char tag[4])
{
    if (!mw_at_tag(lexer))
        mw_lex_expected(lexer, "a tag of three digits");
    memcpy(tag, lexer->text.data, 3);
    tag[3] = '\0';
    mw_lex_next(lexer);
}

static void add_tags(const mw_lexer *lexer, mw_tag_set *tags)
{
    const char *word = lexer->text.data;
    unsigned first = 0, last = MW_OTHER_TAG, step = 1;
    if (is_tag_range(lexer->text)) {
        first = mw_tag_number(word);
        last = mw_tag_number(word + 4);
    } else if (is_tag_pattern(lexer->text)) {
        char low[3], high[3];
        for (size_t i = 0; i < 3; i++) {
            low[i] = (char)(word[i] == 'X' ? '0' : word[i]);
            high[i] = (char)(word[i] == 'X' ? '9' : word[i]);
        }
        first = mw_tag_number(low);
        last = mw_tag_number(high);
        step = word[2] == 'X' ? 1 : 10;
    }
    if (last < first)
        mw_build_fail(lexer->build, lexer->at, "a range of tags runs upwards");
    for (unsigned number = first; number <= last; number += step)
        mw_tag_set_add(tags, number);
}

static mw_tag_set parse_tag_run(mw_lexer *lexer)
{
    if (!mw_at_tags(lexer))
        mw_lex_expected(lexer, "a tag, such as 200, 6XX or 410-488");
    mw_tag_set tags = {{0}};
    for (; mw_at_tags(lexer); mw_lex_next(lexer))
        add_tags(lexer, &tags);
    return tags;
}

const mw_tag_set *mw_parse_tags(mw_lexer *lexer)
{
    mw_tag_set *tags = MW_BUILD_NEW(lexer->build, mw_tag_set);
    *tags = parse_tag_run(lexer);
    if (mw_lex_take(lexer, "except")) {
        mw_tag_set unwanted = parse_tag_run(lexer);
        for (size_t i = 0; i < MW_COUNT(tags->bits); i++)
            tags->bits[i] &= ~unwanted.bits[i];
    }
    return tags;
}

static mw_code_set take_codes(mw_lexer *lexer)
{
    char code = lexer->text.data[1];
    mw_lex_next(lexer);
    mw_code_set codes = {{0}};
    mw_code_set_add(&codes, code);
    return code == '*' ? MW_ALL_CODES : codes;
}

static mw_element_choice *choice_for(mw_build *build, mw_selector *selector, char subfield)
{
    for (mw_element_choice *choice = selector->choices; choice; choice = choice->next)
        if (choice->subfield == subfield)
            return choice;
    mw_element_choice *choice = MW_BUILD_NEW(build, mw_element_choice);
    *choice = (mw_element_choice){.subfield = subfield, .next = selector->choices};
    mw_code_set_add(&selector->partial, subfield);
    return selector->choices = choice;
}

/* One `$a` or `$d\l\i`, added to the selector or taken out of it. */
static void parse_subfield(mw_lexer *lexer, mw_selector *selector, bool is_wanted)
{
    char code = lexer->text.data[1];
    mw_code_set subfields = take_codes(lexer), elements = {{0}};
    if (lexer->kind != MW_TOKEN_ELEMENT) {
        selector->takes_embedded |= code == '*';
        (is_wanted ? mw_code_set_merge : mw_code_set_remove)(&selector->whole, subfields);
        return;
    }
    if (code == '*')
        mw_build_fail(lexer->build, lexer->at, "name the subfield that has this element");
    while (lexer->kind == MW_TOKEN_ELEMENT)
        mw_code_set_merge(&elements, take_codes(lexer));
    mw_element_choice *choice = choice_for(lexer->build, selector, code);
    if (!is_wanted && mw_code_set_has(&selector->whole, code)) {
        mw_code_set_remove(&selector->whole, subfields);
        choice->elements = MW_ALL_CODES;
    }
    (is_wanted ? mw_code_set_merge : mw_code_set_remove)(&choice->elements, elements);
}

static void parse_subfield_run(mw_lexer *lexer, mw_selector *selector, bool is_wanted)
{
    if (lexer->kind != MW_TOKEN_SUBFIELD)
        mw_lex_expected(lexer, "a subfield, such as $a");
    while (lexer->kind == MW_TOKEN_SUBFIELD)
        parse_subfield(lexer, selector, is_wanted);
}

const mw_selector *mw_parse_selector(mw_lexer *lexer)
{
    mw_selector *selector = MW_BUILD_NEW(lexer->build, mw_selector);
    parse_subfield_run(lexer, selector, true);
    if (mw_lex_take(lexer, "except"))
        parse_subfield_run(lexer, selector, false);
    return selector;
}

const mw_selector *mw_parse_short_selector(mw_lexer *lexer)
{
    mw_selector *selector = MW_BUILD_NEW(lexer->build, mw_selector);
    do
        parse_subfield(lexer, selector, true);
    while (lexer->kind == MW_TOKEN_SUBFIELD && lexer->at.start == lexer->last_end);
    return selector;
}

char mw_parse_subfield_code(mw_lexer *lexer)
{
    if (lexer->kind != MW_TOKEN_SUBFIELD || lexer->text.data[1] == '*')
        mw_lex_expected(lexer, "one subfield, such as $a");
    char code = lexer->text.data[1];
    mw_lex_next(lexer);
    return code;
}
