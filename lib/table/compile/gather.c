/* Reads a table with its includes, its format's table and the profiles, and sorts their parts. */
#include "table/compile/compiler.h"
#include "table/compile/formats.h"
#include "table/sheet/code_file.h"

/* A profile beats the table, the table beats what it includes, and all beat the format's table. */
enum {
    PROFILE_RANK = 0,
    TABLE_RANK = 1000,
    FORMAT_RANK = 2000
};

typedef struct gatherer {
    mw_compiler *compiler;
    mw_sequence changes; /* `set` and `amend codes` */
    mw_amendment **amendments_end;
    mw_rule_list **examples_end;
    const mw_word *from; /* the last of each */
    const mw_word *to;
    const mw_rule *lookup; /* the declaration of the one that is wanted */
} gatherer;

/* Where the statements in hand come from, and where they go. */
typedef struct context {
    int rank;
    unsigned depth;
    mw_sequence *rules;        /* NULL leaves them out, and amendments too */
    mw_sequence *preparations; /* only a profile has them apart */
    mw_sequence *own_rules;
    bool is_in_target; /* inside a profile's `in` */
    bool is_unscoped;  /* of a profile that means descriptions, in a table for other records */
} context;

static void gather_statements(gatherer *g, context from, mw_rule *statements);

static mw_text table_name(const mw_file *file)
{
    const char *slash = strrchr(file->path, '/');
    mw_text name = mw_text_of(slash ? slash + 1 : file->path);
    return mw_text_ends(name, MW_TEXT(".map")) ? mw_text_head(name, name.size - 4) : name;
}

/* A stock target is tables/NAME/NAME.map; a user's file goes by its own name. */
static bool answers_to(const mw_file *file, mw_text name)
{
    for (; file; file = file->next)
        if (mw_text_equal(table_name(file), name) &&
            (!file->is_stock || mw_text_starts(mw_text_of(file->path), name)))
            return true;
    return false;
}

/* A profile means the formats that the stock targets first took, unless it names another. */
static bool needs_scope(const mw_compiler *compiler)
{
    const mw_rule *route = compiler->request->route;
    const mw_format *from = compiler->table->from;
    return route && route->at.file->is_stock && from && from->is_scoped && !*from->series;
}

static void gather_in(gatherer *g, context from, mw_rule *in)
{
    mw_compiler *compiler = g->compiler;
    const mw_table *outer = compiler->request->outer;
    bool is_this = false, is_outer = false;
    for (const mw_word *word = in->words; word; word = word->next) {
        mw_suggestion suggestion = {.typed = word->text};
        for (const mw_stock_file *stock = mw_stock_files; stock->path; stock++)
            mw_suggest(&suggestion, table_name(&(mw_file){.path = stock->path}));
        mw_overlay *overlay = mw_overlay_new(
            compiler, word->at,
            mw_build_format(compiler->build, "there is no target \"%.*s\"%s", MW_SHOW(word->text),
                            mw_suggestion_hint(&suggestion).text));
        is_this |= overlay->is_used = answers_to(compiler->build->files, word->text);
        for (const mw_format *format = compiler->request->as_is; format; format = format->parent)
            is_this |= overlay->is_used |= mw_text_is(word->text, format->name);
        bool names_outer = outer && answers_to(outer->files, word->text);
        is_outer |= names_outer;
        /* The table that takes another format into UNIMARC is "unimarc", as COMARC's is. */
        if (needs_scope(compiler)) {
            is_this |= mw_text_equal(compiler->table->to, word->text);
            overlay->is_used |= names_outer || mw_text_equal(compiler->table->to, word->text);
        }
    }
    if (!is_this && !is_outer)
        return;
    /* A table named with `by` is the whole target, for its format. */
    is_this = is_this || compiler->request->route->kind == MW_DECLARE_BY;
    from.rank--;
    from.is_in_target = from.preparations != NULL;
    /* A target of authorities names a kind of record. "in check" and "in unimarc" do not. */
    from.is_unscoped &= compiler->table->writes_nothing || needs_scope(compiler);
    if (from.own_rules)
        from.rules = is_this ? from.own_rules : NULL;
    mw_build_enter(compiler->build, in->at);
    gather_statements(g, from, in->body);
    mw_build_leave(compiler->build);
}

/* `from FORMAT { … }`, for the table that reads the user's records in that format. */
static void gather_from(gatherer *g, context from, mw_rule *block)
{
    mw_compiler *compiler = g->compiler;
    const mw_table_request *request = compiler->request;
    if (!from.preparations)
        mw_build_fail(compiler->build, block->at, "only a profile can limit its rules to a format");
    const mw_format *named = mw_formats_need(request->formats, compiler->build, block->words);
    const mw_format *format = request->as_is ? request->as_is : compiler->table->from;
    while (format && format != named)
        format = format->parent;
    if (!format)
        return;
    from.rank--;
    from.is_unscoped = false;
    if (request->route && request->route->kind == MW_DECLARE_VIA)
        from.rules = from.own_rules;
    mw_build_enter(compiler->build, block->at);
    gather_statements(g, from, block->body);
    mw_build_leave(compiler->build);
}

static void gather_include(gatherer *g, context from, const mw_rule *include)
{
    mw_build *build = g->compiler->build;
    if (++from.depth > MW_INCLUDE_DEPTH_LIMIT)
        mw_build_fail(build, include->at, "includes nest more than %d deep",
                      MW_INCLUDE_DEPTH_LIMIT);
    const mw_file *file = mw_build_find(build, include->text, include->at);
    for (const mw_file *earlier = file->next; earlier; earlier = earlier->next)
        if (earlier->is_stock == file->is_stock && strcmp(earlier->path, file->path) == 0)
            return;
    from.rank += 10;
    gather_statements(g, from, mw_parse_table(build, file));
}

static mw_amendment *add_amendment(gatherer *g, const char *tag, const mw_rule *rule)
{
    mw_build *build = g->compiler->build;
    mw_amendment *amendment = *g->amendments_end = MW_BUILD_NEW(build, mw_amendment);
    g->amendments_end = &amendment->next;
    amendment->tag = tag;
    amendment->rule = rule;
    amendment->overlay = mw_overlay_new(
        g->compiler, rule->at,
        tag[0] ? mw_build_format(build, "no rule writes a field %s; add one with \"field\"", tag)
               : MW_TEXT("no rule writes this, so there is nothing to replace"));
    return amendment;
}

static const mw_passed_back *find_passed_back(const mw_passed_back *passed, mw_location at)
{
    while (passed &&
           (passed->at.start != at.start || strcmp(passed->at.file->path, at.file->path) != 0))
        passed = passed->next;
    return passed;
}

static void gather_amend(gatherer *g, context from, const mw_rule *amend)
{
    const mw_table_request *request = g->compiler->request;
    bool is_first_table = request->route && request->route->kind == MW_DECLARE_VIA;
    for (const mw_rule *rule = amend->body; rule && !from.is_unscoped; rule = rule->next) {
        const mw_passed_back *passed = find_passed_back(
            is_first_table ? request->outer->passed_back : g->compiler->passed_back, rule->at);
        if (passed && is_first_table)
            add_amendment(g, amend->to.tag, rule)->overlay->complaint = passed->complaint.data;
        else if (!passed && from.rules)
            add_amendment(g, amend->to.tag, rule)->is_in_target = from.is_in_target;
    }
}

static void declare_structure(mw_compiler *compiler, const mw_rule *declaration)
{
    for (unsigned tag = 0; tag < MW_TAG_COUNT; tag++) {
        if (!mw_tag_set_has(declaration->tags, tag))
            continue;
        mw_tag_plan *plan = &compiler->table->plans[tag];
        if (declaration->kind == MW_DECLARE_EMBEDDED)
            plan->embedded = declaration;
        else
            plan->elements = declaration->selector;
    }
    if (declaration->kind == MW_DECLARE_ELEMENTS) {
        mw_assign_element_bits(compiler->table, declaration->selector);
        mw_rule_list *link = MW_BUILD_NEW(compiler->build, mw_rule_list);
        *link = (mw_rule_list){declaration, compiler->element_declarations};
        compiler->element_declarations = link;
    }
}

/* The declarations that say what the table is. Of two, the later holds. */
static void declare_header(gatherer *g, const mw_rule *declaration)
{
    mw_compiler *compiler = g->compiler;
    mw_table *table = compiler->table;
    switch (declaration->kind) {
    case MW_DECLARE_FROM:
        g->from = declaration->words;
        break;
    case MW_DECLARE_VIA:
    case MW_DECLARE_BY: {
        mw_rule_list *link = MW_BUILD_NEW(compiler->build, mw_rule_list);
        *link = (mw_rule_list){declaration, table->routes};
        table->routes = link;
        break;
    }
    case MW_DECLARE_FORMAT:
    case MW_DECLARE_RECOGNITION:
        mw_formats_declare(compiler->request->formats, compiler->build, declaration);
        break;
    case MW_DECLARE_COMPLETE:
        table->complete = declaration->name;
        break;
    case MW_DECLARE_TO:
        g->to = declaration->words;
        table->to = g->to->text;
        table->has_record_rules = table->writes_nothing = mw_text_is(table->to, "nothing");
        break;
    case MW_DECLARE_KNOWN:
        mw_declare_known(table, declaration);
        break;
    case MW_DECLARE_ACCOUNT:
        table->accounted = *declaration->tags;
        break;
    case MW_DECLARE_UNSORTED:
        mw_tag_set_merge(&table->unsorted, declaration->tags);
        break;
    case MW_DECLARE_LOOKUP:
        if (compiler->request->lookup && mw_text_is(declaration->name, compiler->request->lookup))
            g->lookup = declaration;
        break;
    case MW_DECLARE_IDENTIFY:
        compiler->key_columns = declaration->words;
        break;
    case MW_DECLARE_SPREAD:
        table->spread = declaration;
        break;
    default: /* `divisible` and `charset` mean something only inside a `format` */
        break;
    }
}

/* Whether a profile's rule only looks at the source, and so must come before the table's rules. */
static bool is_preparation(const mw_rule *rule)
{
    if (rule->kind != MW_RULE_WHEN)
        return rule->kind == MW_RULE_LET || rule->kind == MW_RULE_TIDY ||
               rule->kind == MW_RULE_DROP || rule->kind == MW_RULE_SKIP ||
               rule->kind == MW_RULE_RAISE || rule->kind == MW_RULE_TABULATE;
    const mw_rule *branches[] = {rule->body, rule->otherwise};
    for (size_t i = 0; i < MW_COUNT(branches); i++)
        for (const mw_rule *inner = branches[i]; inner; inner = inner->next)
            if (!is_preparation(inner))
                return false;
    return true;
}

static void gather_rule(gatherer *g, context from, mw_rule *rule)
{
    if (from.is_unscoped)
        return;
    if (from.preparations && is_preparation(rule)) {
        rule->only_on_source = rule->kind != MW_RULE_LET;
        mw_sequence_add(from.preparations, rule);
        if (from.is_in_target && rule->kind == MW_RULE_TIDY) {
            mw_rule_list *link = MW_BUILD_NEW(g->compiler->build, mw_rule_list);
            *link = (mw_rule_list){rule, g->compiler->site_tidies};
            g->compiler->site_tidies = link;
        }
    } else if (from.rules && rule->replaces && rule->kind == MW_RULE_ASSIGN) {
        if (rule->to.kind <= MW_TO_DATA)
            mw_build_fail(g->compiler->build, rule->at, "say which field, as in amend 852 { ... }");
        add_amendment(g, "", rule);
    } else if (from.rules) {
        mw_sequence_add(from.rules, rule);
    }
}

static void gather_statement(gatherer *g, context from, mw_rule *statement)
{
    mw_compiler *compiler = g->compiler;
    mw_read_code_file(compiler->build, statement, compiler->request->decode);
    switch (statement->kind) {
    case MW_DECLARE_INCLUDE:
        gather_include(g, from, statement);
        break;
    case MW_DECLARE_IN:
        (statement->only_on_source ? gather_from : gather_in)(g, from, statement);
        break;
    case MW_DECLARE_TITLE:
        if (from.rank == TABLE_RANK)
            compiler->table->title = statement->text;
        break;
    case MW_DECLARE_PARAMETER:
    case MW_DECLARE_CODES:
    case MW_DECLARE_PUNCTUATION:
    case MW_DECLARE_DEFINE:
    case MW_DECLARE_RULE:
        mw_define(compiler, statement, from.rank, from.preparations != NULL);
        break;
    case MW_DECLARE_SET:
    case MW_DECLARE_MORE_CODES:
        mw_sequence_add(&g->changes, statement);
        break;
    case MW_DECLARE_AMEND:
        gather_amend(g, from, statement);
        break;
    case MW_DECLARE_ELEMENTS:
    case MW_DECLARE_EMBEDDED:
        declare_structure(compiler, statement);
        break;
    case MW_DECLARE_EXAMPLE:
        *g->examples_end = MW_BUILD_NEW(compiler->build, mw_rule_list);
        (*g->examples_end)->rule = statement;
        g->examples_end = &(*g->examples_end)->next;
        break;
    default:
        if (statement->kind >= MW_DECLARE_TITLE)
            declare_header(g, statement);
        else
            gather_rule(g, from, statement);
    }
}

static void gather_statements(gatherer *g, context from, mw_rule *statements)
{
    while (statements) {
        mw_rule *statement = statements;
        statements = statement->next;
        statement->next = NULL;
        gather_statement(g, from, statement);
    }
}

/* Names are looked up only now, since a file may declare a format after it has named it. */
static void find_formats(const gatherer *g)
{
    mw_build *build = g->compiler->build;
    mw_table *table = g->compiler->table;
    const mw_formats *formats = g->compiler->request->formats;
    const mw_format *as_is = g->compiler->request->as_is;
    if (as_is && (g->from || g->to))
        mw_build_fail(build, (g->from ? g->from : g->to)->at,
                      "this is a table, and no profile; name it with --to");
    table->from = as_is     ? as_is
                  : g->from ? mw_formats_need(formats, build, g->from)
                            : formats->first;
    for (const mw_rule_list *route = table->routes; route; route = route->next)
        (void)mw_formats_need(formats, build, route->rule->words);
    if (!g->to) {
        table->to_format = table->from;
        table->to = mw_text_of(table->from->name);
    } else if (mw_text_is(table->to, "csv") || mw_text_is(table->to, "text") ||
               table->writes_nothing) {
        table->to_format = NULL;
    } else {
        table->to_format = mw_formats_need(formats, build, g->to);
    }
}

/* Leaves of some rules only those that give names. */
static mw_sequence names_among(mw_rule *rules)
{
    mw_sequence names = {0};
    for (mw_rule *rule = rules, *next; rule; rule = next) {
        next = rule->next;
        rule->next = NULL;
        if (rule->kind == MW_RULE_LET)
            mw_sequence_add(&names, rule);
    }
    return names;
}

static void add_conditions(mw_compiler *compiler, mw_sequence *rules)
{
    const mw_table_request *request = compiler->request;
    for (size_t i = 0; i < request->condition_count; i++) {
        mw_file *file = MW_BUILD_NEW(compiler->build, mw_file);
        *file = (mw_file){"--where", mw_build_format(compiler->build, "%s", request->conditions[i]),
                          .owner = file, .is_profile = true};
        mw_sequence_add(rules, mw_parse_condition(compiler->build, file));
    }
}

/* Without a declaration, the key is the record's identifier. */
static void add_keys(const gatherer *g, mw_sequence *rules)
{
    mw_build *build = g->compiler->build;
    mw_location at = g->lookup ? g->lookup->at : (mw_location){build->files, 0, 0};
    mw_rule *tally = mw_rule_new(build, MW_RULE_TALLY, at);
    mw_expr *id = mw_expr_new(build, MW_EXPR_NAME, at);
    id->name = MW_TEXT("id");
    tally->value = g->lookup ? g->lookup->value : id;
    tally->tags = g->lookup ? g->lookup->tags : NULL;
    mw_sequence_add(rules, tally);
}

static const mw_file *open_table(mw_build *build, const mw_table_request *request)
{
    if (request->route)
        return mw_build_find(build, request->route->text, request->route->at);
    return request->is_stock ? mw_build_stock(build, mw_text_of(request->path))
                             : mw_build_open(build, request->path);
}

mw_gathered mw_gather(mw_compiler *compiler)
{
    mw_build *build = compiler->build;
    const mw_table_request *request = compiler->request;
    gatherer g = {compiler, .amendments_end = &compiler->amendments,
                  .examples_end = &compiler->table->examples};
    mw_gathered gathered = {0};
    mw_sequence own = {0};

    gather_statements(&g, (context){.rank = TABLE_RANK, .rules = &own},
                      mw_parse_table(build, open_table(build, request)));
    find_formats(&g);
    const char *preamble = compiler->table->from->preamble;
    if (preamble)
        gather_statements(&g, (context){.rank = FORMAT_RANK, .rules = &gathered.rules},
                          mw_parse_table(build, mw_build_stock(build, mw_text_of(preamble))));

    if (request->as_is)
        gathered.rules = names_among(gathered.rules.first);
    mw_sequence unused = {0};

    /* In a chain's first step and in an inspection, a profile's rules must name the table. */
    bool is_first_step = request->route && request->route->kind == MW_DECLARE_VIA;
    context profile = {
        .rank = PROFILE_RANK,
        .rules = is_first_step || compiler->table->writes_nothing ? NULL : &gathered.additions,
        .preparations = &gathered.rules,
        .own_rules = &gathered.own_rules,
        .is_unscoped =
            (!request->as_is && *compiler->table->from->series) || needs_scope(compiler)};
    if (mw_only_reads(request)) /* it sees their definitions, and the record as it came */
        profile = (context){.rank = PROFILE_RANK, .preparations = &unused, .own_rules = NULL};
    for (size_t i = 0; i < request->profile_count; i++) {
        mw_file *file = mw_build_open(build, request->profiles[i]);
        file->is_profile = true;
        gather_statements(&g, profile, mw_parse_table(build, file));
    }

    find_formats(&g);
    add_conditions(compiler, &gathered.rules);
    if (request->lookup)
        add_keys(&g, &gathered.rules);
    if (own.first)
        mw_sequence_add(&gathered.rules, own.first);
    mw_definitions_resolve(compiler, g.changes.first);
    return gathered;
}
