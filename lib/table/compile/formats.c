/* Fills a job's list of formats from the tables that declare them. */
#include "table/compile/formats.h"

#include "table/parse/parser.h"

const mw_format *mw_formats_need(const mw_formats *formats, mw_build *build, const mw_word *name)
{
    const mw_format *format = mw_format_named(formats, name->text);
    if (format)
        return format;
    mw_buffer offer = {0};
    mw_formats_offer(formats, name->text, &offer);
    mw_text text = mw_arena_copy(build->arena, mw_buffer_text(&offer));
    mw_buffer_free(&offer);
    mw_build_fail(build, name->at, "the format must be %.*s", MW_SHOW(text));
}

/* A kind has whatever it does not declare from its parent. */
static void inherit(mw_format *format, const mw_format *parent)
{
    format->parent = parent;
    if (!format->id_count) {
        format->ids = parent->ids;
        format->id_count = parent->id_count;
    }
    if (!format->heading_count) {
        format->headings = parent->headings;
        format->heading_count = parent->heading_count;
    }
    if (!format->charset.code_count)
        format->charset = parent->charset;
    if (!format->escapes.subfield)
        format->escapes = parent->escapes;
    for (size_t i = 0; i < MW_LEADER_SIZE; i++) {
        if (!format->leader[i])
            format->leader[i] = parent->leader[i];
        if (!format->read_leader[i])
            format->read_leader[i] = parent->read_leader[i];
    }
    if (!format->fits_marcxml && !format->marcxchange) {
        format->fits_marcxml = parent->fits_marcxml;
        format->marcxchange = parent->marcxchange;
    }
    mw_feed_places *feed = &format->feed;
    feed->status = feed->status.tag[0] ? feed->status : parent->feed.status;
    feed->entered = feed->entered.tag[0] ? feed->entered : parent->feed.entered;
    feed->changed = feed->changed.tag[0] ? feed->changed : parent->feed.changed;
    feed->deletion = feed->deletion ? feed->deletion : parent->feed.deletion;
    format->series = *format->series ? format->series : parent->series;
    format->is_scoped |= parent->is_scoped;
    format->keys = format->keys ? format->keys : parent->keys;
    format->divisible = format->divisible ? format->divisible : parent->divisible;
    format->items = format->items ? format->items : parent->items;
    format->preamble = format->preamble ? format->preamble : parent->preamble;
    format->survey = format->survey ? format->survey : parent->survey;
    format->check = format->check ? format->check : parent->check;
}

static void add_format(mw_formats *formats, mw_build *build, const mw_rule *statement)
{
    mw_format *format = statement->format, **end = &formats->first;
    if (mw_format_named(formats, mw_text_of(format->name)))
        mw_build_fail(build, statement->at, "there is a format \"%s\" already", format->name);
    if (statement->at.file->is_stock)
        format->preamble = statement->at.file->path;
    if (statement->words)
        inherit(format, mw_formats_need(formats, build, statement->words));
    format->declaration = mw_location_text(statement->at);
    format->number = formats->count++;
    while (*end)
        end = &(*end)->next;
    *end = format;
}

static void add_recognition(mw_formats *formats, mw_build *build, const mw_rule *statement)
{
    mw_recognition *rule = MW_BUILD_NEW(build, mw_recognition), **end = &formats->recognitions;
    *rule = (mw_recognition){mw_formats_need(formats, build, statement->words), statement->clue,
                             mw_location_text(statement->at), formats->stock_recognitions};
    while (*end != formats->stock_recognitions)
        end = &(*end)->next;
    *end = rule;
}

static void add(mw_formats *formats, mw_build *build, const mw_rule *statement)
{
    if (statement->kind == MW_DECLARE_FORMAT)
        add_format(formats, build, statement);
    else if (statement->kind == MW_DECLARE_RECOGNITION)
        add_recognition(formats, build, statement);
}

/* The files that the first includes declare the formats. What those include is left to targets. */
static void read_stock(mw_build *build, void *formats)
{
    const mw_rule *line =
        mw_parse_table(build, mw_build_stock(build, MW_TEXT("formats/recognition.map")));
    for (; line; line = line->next) {
        add(formats, build, line);
        if (line->kind != MW_DECLARE_INCLUDE)
            continue;
        const mw_rule *inner = mw_parse_table(build, mw_build_find(build, line->text, line->at));
        for (; inner; inner = inner->next)
            add(formats, build, inner);
    }
}

mw_status mw_formats_load(mw_formats *formats, mw_error *error)
{
    if (formats->count)
        return MW_OK;
    mw_status status = mw_build_run(&formats->arena, read_stock, formats, error);
    formats->stock_count = formats->count;
    formats->stock_recognitions = formats->recognitions;
    if (status != MW_OK)
        mw_formats_free(formats);
    return status;
}

static bool is_declared(const mw_formats *formats, mw_text declaration)
{
    for (const mw_format *format = formats->first; format; format = format->next)
        if (mw_text_equal(format->declaration, declaration))
            return true;
    const mw_recognition *rule = formats->recognitions;
    for (; rule != formats->stock_recognitions; rule = rule->next)
        if (mw_text_equal(rule->declaration, declaration))
            return true;
    return false;
}

typedef struct users_statement {
    mw_formats *formats;
    mw_location at;
} users_statement;

/* Records point to their format, and may outlive its table. So it is read again, from a copy. */
static void read_again(mw_build *build, void *context)
{
    const users_statement *original = context;
    mw_location at = original->at;
    mw_file *copy = MW_BUILD_NEW(build, mw_file);
    copy->path = mw_build_format(build, "%s", at.file->path).data;
    copy->text = mw_build_format(build, "%.*s", (int)at.end, at.file->text.data);
    mw_lexer lexer = mw_lex_start(build, copy, at.start, at.end);
    mw_rule *statement = mw_parse_opened(&lexer, mw_declarations);
    statement->at = (mw_location){copy, at.start, at.end};
    add(original->formats, build, statement);
}

void mw_formats_declare(mw_formats *formats, mw_build *build, const mw_rule *statement)
{
    enum {
        LIMIT = 64
    };
    if (statement->at.file->is_stock || is_declared(formats, mw_location_text(statement->at)))
        return;
    size_t count = formats->count - formats->stock_count;
    const mw_recognition *rule = formats->recognitions;
    for (; rule != formats->stock_recognitions; rule = rule->next)
        count++;
    if (count == LIMIT)
        mw_build_fail(build, statement->at,
                      "a run's own tables may have %d \"format\" and \"recognise\" in all", LIMIT);
    mw_status status = mw_build_run(&formats->arena, read_again,
                                    &(users_statement){formats, statement->at}, build->error);
    if (status != MW_OK)
        mw_build_stop(build, status);
}
