/* Reads the lines of an example. */
#include "map/expectation.h"

#include "core/format.h"
#include "table/parse/parser.h"

/* Records are written as they stand, but for {U+0098}, since a backslash starts an element. */
static mw_text unescape(mw_build *build, mw_location at)
{
    enum {
        ESCAPE = sizeof "{U+0098}" - 1
    };
    mw_text rest = mw_location_text(at), done = MW_NO_TEXT;
    for (size_t start; (start = mw_text_find(rest, MW_TEXT("{U+"))) + ESCAPE <= rest.size;) {
        mw_file file = {at.file->path, mw_build_format(build, "\"\\u%.4s\"", rest.data + start + 3),
                        .is_stock = false};
        mw_lexer lexer = mw_lex_start(build, &file, 0, file.text.size);
        mw_text character = mw_lex_string(&lexer, "a character");
        done = mw_build_format(build, "%.*s%.*s%.*s", MW_SHOW(done),
                               MW_SHOW(mw_text_head(rest, start)), MW_SHOW(character));
        rest = mw_text_after(rest, start + ESCAPE);
    }
    return mw_build_format(build, "%.*s%.*s", MW_SHOW(done), MW_SHOW(rest));
}

/* "200 1# $a ..." */
static bool is_data_field(mw_text line)
{
    return line.size > 8 && line.data[3] == ' ' && line.data[6] == ' ' && line.data[7] == '$';
}

static size_t next_subfield(mw_text text)
{
    for (size_t i = 0; i + 3 < text.size; i++)
        if (text.data[i] == ' ' && text.data[i + 1] == '$' && text.data[i + 3] == ' ')
            return i;
    return text.size;
}

static bool add_field(mw_record *record, mw_text line)
{
    if (!is_data_field(line))
        return mw_record_add_control(record, line.data, mw_text_after(line, 4));
    const char *marks = line.data + 4;
    bool added = mw_record_add_field(record, line.data, (char)(marks[0] == '#' ? ' ' : marks[0]),
                                     (char)(marks[1] == '#' ? ' ' : marks[1]));
    for (mw_text rest = mw_text_after(line, 6); added && rest.size > 2;) {
        char code = rest.data[2];
        rest = mw_text_after(rest, 4);
        size_t end = next_subfield(rest);
        added = mw_record_add_subfield(record, code, mw_text_head(rest, end));
        rest = mw_text_after(rest, end);
    }
    return added;
}

static void read_given(mw_build *build, mw_record *record, mw_location at)
{
    mw_text line = unescape(build, at);
    if (mw_text_starts(line, MW_TEXT("LDR/"))) {
        mw_lexer lexer = mw_lex_start(build, at.file, at.start + 3, at.end);
        mw_position_range span = mw_lex_span(&lexer);
        mw_text text = mw_lex_string(&lexer, "text in double quotes");
        if (text.size != span.width || span.start + span.width > MW_LEADER_SIZE)
            mw_build_fail(build, at, "this text must fill its positions of the leader exactly");
        memcpy(record->leader + span.start, text.data, text.size);
        record->has_leader = true;
    } else if (line.size < 5 || line.data[3] != ' ') {
        mw_build_fail(build, at, "expected a field, as in 200 1# $a Title, or LDR/05-07 \"nam\"");
    } else if (!add_field(record, line)) {
        mw_build_stop(build, mw_fail_memory(build->error));
    }
}

static void read_place(mw_lexer *lexer, mw_write_place *where)
{
    if (mw_lex_take(lexer, "LDR"))
        where->kind = MW_TO_LEADER;
    else
        mw_parse_tag(lexer, where->tag);
    if (lexer->kind == MW_TOKEN_SUBFIELD)
        where->code = mw_parse_subfield_code(lexer);
    if (lexer->kind == MW_TOKEN_SPAN)
        where->span = mw_lex_span(lexer);
}

static void read_values(mw_lexer *lexer, mw_expectation *expectation)
{
    mw_word **end = &expectation->values;
    do {
        *end = MW_BUILD_NEW(lexer->build, mw_word);
        (*end)->text = mw_lex_string(lexer, "the values expected, each in double quotes");
        end = &(*end)->next;
    } while (lexer->kind != MW_TOKEN_END);
}

static void read_problem(mw_lexer *lexer, mw_expectation *expectation)
{
    if (!mw_problem_named(lexer->text, &expectation->problem))
        mw_lex_expected(lexer, "a problem code");
    mw_lex_next(lexer);
}

static void read_expectation(mw_build *build, mw_expectation *expectation)
{
    mw_location at = expectation->at;
    if (is_data_field(mw_location_text(at))) {
        expectation->text = unescape(build, at);
        return;
    }
    mw_lexer lexer = mw_lex_start(build, at.file, at.start, at.end);
    if (mw_lex_take(&lexer, "warning")) {
        expectation->kind = MW_EXPECT_WARNING;
        read_problem(&lexer, expectation);
    } else if (mw_lex_take(&lexer, "rejected")) {
        expectation->kind = MW_EXPECT_REJECTION;
        read_problem(&lexer, expectation);
    } else if (mw_lex_take(&lexer, "records")) {
        expectation->kind = MW_EXPECT_RECORDS;
        if (!mw_text_number(lexer.text, &expectation->count))
            mw_lex_expected(&lexer, "a number");
        mw_lex_next(&lexer);
    } else if (mw_lex_take(&lexer, "column")) {
        expectation->kind = MW_EXPECT_COLUMN;
        expectation->text = mw_lex_code(&lexer, "the column's name");
        read_values(&lexer, expectation);
    } else if (mw_lex_take(&lexer, "line")) {
        expectation->kind = MW_EXPECT_LINE;
        expectation->text = mw_lex_string(&lexer, "the line in double quotes");
    } else {
        expectation->kind = MW_EXPECT_VALUES;
        bool is_absent = mw_lex_take(&lexer, "no");
        read_place(&lexer, &expectation->where);
        if (!is_absent)
            read_values(&lexer, expectation);
    }
    if (lexer.kind != MW_TOKEN_END)
        mw_lex_expected(&lexer, "the end of the line");
}

static void read_example(mw_build *build, void *context)
{
    mw_example *example = context;
    mw_expectation **end = &example->expectations;
    mw_record_clear(&example->record);
    for (const mw_word *line = example->declaration->words; line; line = line->next) {
        if (mw_text_is(line->name, "given"))
            read_given(build, &example->record, line->at);
        if (!mw_text_is(line->name, "expect"))
            continue;
        mw_expectation *expectation = MW_BUILD_NEW(build, mw_expectation);
        expectation->at = line->at;
        read_expectation(build, expectation);
        *end = expectation;
        end = &expectation->next;
    }
    if (!example->expectations)
        mw_build_fail(build, example->declaration->at, "this example expects nothing");
}

mw_status mw_example_read(mw_example *example, mw_arena *arena, mw_error *error)
{
    return mw_build_run(arena, read_example, example, error);
}
