/* Compiles a table from its files. */
#include "table/compile/table.h"

#include "table/compile/compiler.h"

/* A table with no `record` block writes one record, around all its rules. */
static const mw_rule *finish_record(mw_compiler *compiler, mw_scope *scope, mw_sequence *body)
{
    mw_table *table = compiler->table;
    mw_location start = {compiler->build->files, 0, 0};
    if (!table->has_record_rules)
        mw_place_amendments(compiler, scope, MW_BLOCK_END, body);
    else if (compiler->stray_output)
        mw_build_fail(
            compiler->build, compiler->stray_output->at,
            "this table writes its records in \"record\" blocks, and this rule is outside "
            "them; a profile adds to them with amend record { ... }");
    mw_sequence_add(body, mw_rule_new(compiler->build, MW_RULE_DISPATCH, start));
    body->last->next = compiler->finally.first;
    if (table->has_record_rules)
        return body->first;
    mw_rule *record = mw_rule_new(compiler->build, MW_RULE_RECORD, start);
    record->body = body->first;
    record->layouts.width = table->layout_count;
    return record;
}

static const bool *find_key_columns(const mw_compiler *compiler)
{
    const mw_table *table = compiler->table;
    bool *is_key = mw_build_array(compiler->build, table->column_count + 1, sizeof *is_key);
    for (const mw_word *name = compiler->key_columns; name; name = name->next) {
        size_t i = 0;
        while (i < table->column_count && !mw_text_equal(table->columns[i], name->text))
            i++;
        if (i == table->column_count)
            mw_build_fail(compiler->build, name->at, "no rule writes a column \"%.*s\"",
                          MW_SHOW(name->text));
        is_key[i] = true;
    }
    return is_key;
}

bool mw_is_main_chain(const mw_rule *route, const mw_formats *formats)
{
    const mw_format *format = mw_format_named(formats, route->words->text);
    return route->kind == MW_DECLARE_VIA &&
           (!route->at.file->is_stock || format == formats->first || (format && *format->series));
}

bool mw_has_first_table(const mw_table *table, const mw_formats *formats)
{
    for (const mw_rule_list *route = table->routes; route; route = route->next)
        if (mw_is_main_chain(route->rule, formats))
            return true;
    return false;
}

static void compile(mw_build *build, void *context)
{
    mw_compiler *compiler = context;
    mw_table *table = MW_BUILD_NEW(build, mw_table);
    compiler->build = build;
    compiler->table = table;
    build->pipes = compiler->request->pipes;
    table->passed_back = compiler->passed_back;
    table->variable_count = MW_RECORD_SLOT + 1;
    for (unsigned tag = 0; tag < MW_TAG_COUNT; tag++)
        mw_tag_set_add(&table->accounted, tag);

    table->mends = compiler->request->as_is && !mw_only_reads(compiler->request);
    if (mw_only_reads(compiler->request)) {
        table->has_record_rules = true;
        table->accounted = (mw_tag_set){{0}};
    }

    mw_gathered gathered = mw_gather(compiler);

    mw_scope scope = {.is_top = true};
    scope.owner = scope.record = mw_block_new(compiler, "");
    mw_sequence body = {0};
    mw_compile_rules(compiler, &scope, gathered.rules.first, &body);
    if (table->to_format && !table->has_record_rules)
        mw_compile_rules(compiler, &scope, gathered.additions.first, &body);
    mw_compile_rules(compiler, &scope, gathered.own_rules.first, &body);
    table->body = finish_record(compiler, &scope, &body);
    table->is_key = find_key_columns(compiler);

    mw_tag_set_merge(&table->wanted, &table->accounted);
    if (table->writes_nothing)
        table->accounted = (mw_tag_set){{0}};
    table->copies_leader = !compiler->request->is_stock && table->to_format == table->from &&
                           !table->has_record_rules && !compiler->writes_leader;
    mw_suggest_for_unused(compiler);
    mw_warn_of_idle_rules(compiler);
    table->files = build->files;
    compiler->build = NULL;
}

static bool declares_formats(mw_build *build, const mw_file *file, unsigned depth)
{
    for (const mw_rule *rule = mw_parse_table(build, file); rule; rule = rule->next)
        if (rule->kind == MW_DECLARE_FROM || rule->kind == MW_DECLARE_TO ||
            (rule->kind == MW_DECLARE_INCLUDE && depth < 2 &&
             declares_formats(build, mw_build_find(build, rule->text, rule->at), depth + 1)))
            return true;
    return false;
}

typedef struct question {
    const char *path;
    bool is_table;
} question;

static void ask(mw_build *build, void *context)
{
    question *q = context;
    q->is_table = declares_formats(build, mw_build_open(build, q->path), 0);
}

mw_status mw_file_is_table(const char *path, bool *is_table, mw_error *error)
{
    mw_arena arena = {0};
    question q = {path, false};
    mw_status status = mw_build_run(&arena, ask, &q, error);
    mw_arena_free(&arena);
    *is_table = q.is_table;
    return status;
}

mw_status mw_table_compile(const mw_table **table, const mw_table_request *request, mw_arena *arena,
                           mw_error *error)
{
    enum {
        MOST_PASSED_BACK = 50
    };
    mw_compiler compiler = {0};
    mw_status status = MW_OK;
    for (size_t tries = 0; tries <= MOST_PASSED_BACK; tries++) {
        const mw_passed_back *before = compiler.passed_back;
        compiler = (mw_compiler){.request = request, .passed_back = before};
        status = mw_build_run(arena, compile, &compiler, error);
        if (compiler.passed_back == before)
            break;
    }
    *table = status == MW_OK ? compiler.table : NULL;
    return status;
}
