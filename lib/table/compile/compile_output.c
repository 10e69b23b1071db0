/* Compiles the rules that write: fields, assignments, positions and moves. */
#include "table/compile/compiler.h"

typedef struct mw_claim {
    const mw_rule *rule;
    const mw_branch *branch;
    struct mw_claim *next;
} mw_claim;

/* Every rule that writes comes here: it must fit the kind of output, and have a record. */
static void note_output(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule)
{
    mw_text to = compiler->table->to;
    bool is_csv = mw_text_is(to, "csv"), is_text = mw_text_is(to, "text");
    bool is_assigned = rule->kind == MW_RULE_ASSIGN;
    if (is_csv != (is_assigned && rule->to.kind == MW_TO_COLUMN) ||
        is_text != (is_assigned && rule->to.kind == MW_TO_LINE))
        mw_build_fail(compiler->build, rule->at, "a table \"to %.*s\" writes only %s", MW_SHOW(to),
                      is_csv    ? "columns"
                      : is_text ? "lines"
                                : "fields");
    if (!scope->in_record && !compiler->stray_output)
        compiler->stray_output = rule;
}

static mw_block *open_field(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule)
{
    if (!scope->write)
        mw_build_fail(compiler->build, rule->at,
                      "this belongs inside a field, as in field 200 -> 245 { ... }");
    return scope->write;
}

/* The tag that `same` stands for, if it is known to be just one. */
static const char *only_tag(mw_compiler *compiler, const mw_tag_set *tags)
{
    unsigned found = MW_OTHER_TAG, count = 0;
    for (unsigned tag = 0; tags && compiler->amendments && tag < MW_TAG_COUNT; tag++)
        if (mw_tag_set_has(tags, tag)) {
            found = tag;
            count++;
        }
    return count == 1 ? mw_build_format(compiler->build, "%03u", found).data : "same";
}

/* What a branch after the moves might have dropped waits for the end of the block. */
static void add_late_rest(mw_compiler *compiler, const mw_block *block, mw_sequence *body)
{
    mw_selector *late = MW_BUILD_NEW(compiler->build, mw_selector);
    *late = *block->rest;
    mw_code_set_remove(&block->rest->whole, block->maybe_dropped);
    mw_code_set_remove(&late->whole, block->rest->whole);
    if (!late->whole.bits[0] && !late->whole.bits[1])
        return;
    mw_rule *moves = mw_rule_new(compiler->build, MW_RULE_MOVES, block->rest_move->at);
    moves->value = block->rest_field;
    moves->body = mw_rule_new(compiler->build, MW_RULE_MOVE, moves->at);
    moves->body->selector = late;
    moves->body->is_kept = block->rest_move->is_kept;
    mw_sequence_add(body, moves);
}

static void finish_field(mw_compiler *compiler, const mw_scope *scope, mw_block *block,
                         mw_sequence *body)
{
    if (block->writes_data && block->writes_subfields)
        mw_build_fail(compiler->build, block->writes_data->at,
                      "a field has either data or subfields, and this one has subfields too");
    if (!block->rest)
        return;
    block->rest->whole = MW_ALL_CODES;
    block->rest->takes_embedded = !block->embeds;
    mw_code_set_remove(&block->rest->whole, block->named);
    mw_displace_subfields(scope, '\0', block->rest);
    if (block->rest_move)
        add_late_rest(compiler, block, body);
    else
        mw_code_set_remove(&block->rest->whole, block->maybe_dropped);
}

/* `computed` gives the tag, if only a record can tell. */
static void compile_write(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                          const mw_expr *computed, mw_sequence *out)
{
    if (scope->write)
        mw_build_fail(compiler->build, rule->at,
                      "a field cannot be written inside another; put the two side by side");
    note_output(compiler, scope, rule);
    mw_rule *write = mw_emit(compiler, scope, rule, out);
    write->condition = computed;
    const char *tag = rule->to.tag;
    if (mw_tag_number(tag) != MW_OTHER_TAG)
        mw_tag_set_add(&compiler->table->written, mw_tag_number(tag));
    write->takes_field &= compiler->table->mends;
    if (!tag[0] || memchr(rule->indicators, '*', 2) || write->takes_field)
        write->value = mw_compile_current_field(compiler, scope, rule->at);
    if (!tag[0])
        tag = only_tag(compiler, write->value->tags);

    mw_scope inner = *scope;
    inner.is_top = false;
    inner.owner = inner.write = mw_block_new(compiler, scope->is_amending ? "none" : tag);
    write->layouts.start = compiler->table->layout_count;
    mw_sequence body = {0};
    mw_place_amendments(compiler, &inner, MW_BLOCK_START, &body);
    mw_compile_rules(compiler, &inner, rule->body, &body);
    mw_place_amendments(compiler, &inner, MW_BLOCK_END, &body);
    finish_field(compiler, &inner, inner.write, &body);
    write->body = body.first;
    write->layouts.width = compiler->table->layout_count - write->layouts.start;
}

/*
 * A choice among constant tags becomes a rule for each, which a profile can amend and a crosswalk
 * can name.
 */
static void compile_computed(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                             const mw_expr *tag, mw_sequence *out)
{
    mw_rule *write = MW_BUILD_NEW(compiler->build, mw_rule);
    *write = *rule;
    if (tag->kind == MW_EXPR_IF) {
        mw_rule *when = mw_rule_new(compiler->build, MW_RULE_WHEN, rule->at);
        mw_sequence branches[2] = {{0}};
        compile_computed(compiler, scope, rule, tag->right, &branches[0]);
        compile_computed(compiler, scope, rule, tag->otherwise, &branches[1]);
        when->value = tag->left;
        when->body = branches[0].first;
        when->otherwise = branches[1].first;
        mw_sequence_add(out, when);
    } else if (tag->kind != MW_EXPR_CONSTANT) {
        memcpy(write->to.tag, "???", sizeof write->to.tag);
        compile_write(compiler, scope, write, tag, out);
    } else if (tag->constant.count) {
        mw_text text = tag->constant.items->text;
        if (tag->constant.count > 1 || text.size != 3 || mw_tag_number(text.data) == MW_OTHER_TAG)
            mw_build_fail(compiler->build, tag->at, "expected one tag of three digits");
        memcpy(write->to.tag, text.data, text.size);
        compile_write(compiler, scope, write, NULL, out);
    }
}

void mw_compile_write(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                      mw_sequence *out)
{
    if (!rule->condition) {
        compile_write(compiler, scope, rule, NULL, out);
        return;
    }
    const mw_expr *tag = mw_compile_expr(compiler, scope, rule->condition);
    if (tag->shape && tag->shape->is_field)
        mw_build_fail(compiler->build, rule->condition->at,
                      "this gives fields; put a tag in double quotes, as in \"590\"");
    compile_computed(compiler, scope, rule, tag, out);
}

static bool are_alternatives(const mw_branch *one, const mw_branch *other)
{
    for (; one; one = one->outer)
        for (const mw_branch *branch = other; branch; branch = branch->outer)
            if (branch->when == one->when && branch->is_else != one->is_else)
                return true;
    return false;
}

/* Takes the rule's positions, and finds the layout that it shares with the block's other rules. */
static void claim_positions(mw_compiler *compiler, const mw_scope *scope, mw_block *block,
                            mw_rule *rule)
{
    mw_write_place *to = &rule->to;
    size_t end = to->span.start + to->span.width;
    for (const mw_claim *claim = block->claims; claim; claim = claim->next) {
        const mw_rule *rival = claim->rule;
        if (rival->to.kind != to->kind || rival->to.code != to->code ||
            strcmp(rival->to.tag, to->tag) != 0)
            continue;
        to->layout = rival->to.layout;
        mw_position_range taken = rival->to.span;
        bool is_itself = rival->at.file == rule->at.file && rival->at.start == rule->at.start &&
                         taken.start == to->span.start;
        if (taken.start < end && to->span.start < taken.start + taken.width && !is_itself &&
            !are_alternatives(claim->branch, scope->branch))
            mw_build_fail(compiler->build, rule->at,
                          "position %02zu is already written at %s:%zu; choose with \"or\" or "
                          "\"else\", or use \"replace\"",
                          taken.start > to->span.start ? taken.start : to->span.start,
                          rival->at.file->path, mw_location_line(rival->at));
    }
    if (!to->layout) {
        to->layout = MW_BUILD_NEW(compiler->build, mw_layout);
        to->layout->slot = compiler->table->layout_count++;
    }
    if (end > to->layout->length && !scope->is_dead)
        to->layout->length = end;
    mw_claim *claim = MW_BUILD_NEW(compiler->build, mw_claim);
    *claim = (mw_claim){rule, scope->branch, block->claims};
    block->claims = claim;
}

static void check_literal(mw_compiler *compiler, mw_text text, mw_location at, const mw_rule *rule,
                          size_t width)
{
    size_t each = rule->to.code_width;
    if (text.size != mw_text_length(text))
        mw_build_fail(compiler->build, at, "coded positions take only ASCII, not \"%.*s\"",
                      MW_SHOW(text));
    if (text.size && (each ? text.size > width || text.size % each : text.size != width))
        mw_build_fail(compiler->build, at, "\"%.*s\" is too %s for the %zu position%s at %s:%zu",
                      MW_SHOW(text), text.size > width ? "wide" : "narrow", width,
                      width == 1 ? "" : "s", rule->at.file->path, mw_location_line(rule->at));
}

/* Checks every literal that `value` can yield as it stands. */
static void check_widths(mw_compiler *compiler, const mw_expr *value, const mw_rule *rule,
                         size_t width)
{
    for (size_t i = 0; i < value->constant.count; i++)
        check_literal(compiler, value->constant.items[i].text, value->at, rule, width);
    if (value->kind == MW_EXPR_CODES) {
        for (const mw_code *code = value->codes->codes; code; code = code->next)
            check_literal(compiler, code->is_same ? code->key : code->value, code->at, rule, width);
        check_literal(compiler, value->codes->otherwise->value, value->codes->otherwise->at, rule,
                      width);
    }
    if (value->kind == MW_EXPR_OR)
        check_widths(compiler, value->left, rule, width);
    if (value->kind == MW_EXPR_OR || value->kind == MW_EXPR_IF || value->kind == MW_EXPR_EACH)
        check_widths(compiler, value->right, rule, width);
    if (value->kind == MW_EXPR_IF)
        check_widths(compiler, value->otherwise, rule, width);
}

static size_t column_for(mw_compiler *compiler, mw_text name)
{
    mw_table *table = compiler->table;
    for (size_t i = 0; i < table->column_count; i++)
        if (mw_text_equal(table->columns[i], name))
            return i;
    if (table->column_count == compiler->column_capacity) {
        compiler->column_capacity = 2 * compiler->column_capacity + 32;
        mw_text *columns = mw_build_array(compiler->build, compiler->column_capacity, sizeof name);
        for (size_t i = 0; i < table->column_count; i++)
            columns[i] = table->columns[i];
        table->columns = columns;
    }
    table->columns[table->column_count] = name;
    return table->column_count++;
}

/* The leader's lengths and addresses are the writer's to fill. */
static void check_leader(mw_compiler *compiler, const mw_rule *rule)
{
    size_t first = rule->to.span.start, last = first + rule->to.span.width - 1;
    if (first < 5 || (first <= 16 && last >= 10) || last >= MW_LEADER_SIZE)
        mw_build_fail(compiler->build, rule->at, "a table writes only LDR/05-09 and LDR/17-23");
}

/* The assignment as the `moving` of the rules around it has it. */
static const mw_rule *shifted(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule)
{
    for (const mw_shift *shift = scope->shift; shift && !scope->is_amending; shift = shift->outer) {
        const mw_write_place *from = shift->use->moved, *to = &shift->use->to;
        if (!rule->to.span.width || rule->to.kind != from->kind || rule->to.code != from->code ||
            strcmp(rule->to.tag, from->tag) != 0)
            continue;
        if (rule->to.span.start + to->span.start < from->span.start)
            mw_build_fail(compiler->build, shift->use->at,
                          "this would move the rule at %s:%zu before position 00",
                          rule->at.file->path, mw_location_line(rule->at));
        mw_rule *moved = MW_BUILD_NEW(compiler->build, mw_rule);
        *moved = *rule;
        moved->to = *to;
        moved->to.span = rule->to.span;
        moved->to.span.start = rule->to.span.start + to->span.start - from->span.start;
        moved->to.code_width = rule->to.code_width;
        rule = moved;
    }
    return rule;
}

void mw_compile_assignment(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                           mw_sequence *out)
{
    rule = shifted(compiler, scope, rule);
    mw_write_place_kind kind = rule->to.kind;
    mw_block *block = kind <= MW_TO_DATA ? open_field(compiler, scope, rule) : scope->record;
    if (rule->replaces && !scope->is_amending)
        mw_build_fail(compiler->build, rule->at,
                      "\"replace\" belongs at the top level or directly in an \"amend\" block");
    if (mw_is_displaced(compiler, scope, rule))
        return;
    note_output(compiler, scope, rule);
    mw_rule *assignment = mw_emit(compiler, scope, rule, out);
    const mw_expr *value = assignment->value = mw_compile_expr(compiler, scope, rule->value);
    assignment->guard = value->guard;

    bool copies_data = value->kind == MW_EXPR_CALL && strcmp(value->function->name, "data") == 0;
    if (kind == MW_TO_DATA && !copies_data)
        block->writes_data = rule;
    if (kind == MW_TO_SUBFIELD)
        block->writes_subfields = rule;
    const mw_file *owner = rule->at.file->owner;
    compiler->writes_leader |= kind == MW_TO_LEADER && !(owner && owner->is_profile);
    if (kind == MW_TO_LEADER)
        check_leader(compiler, rule);
    if (kind == MW_TO_COLUMN && !scope->is_dead)
        assignment->to.column = column_for(compiler, rule->name);
    if (rule->to.span.width)
        claim_positions(compiler, scope, block, assignment);
    if (rule->to.span.width || kind == MW_TO_INDICATOR)
        check_widths(compiler, value, rule, kind == MW_TO_INDICATOR ? 1 : rule->to.span.width);
}

/* A block's moves run together, so that the subfields keep the source's order. */
static void add_move(mw_compiler *compiler, const mw_scope *scope, mw_rule *move, mw_sequence *out)
{
    if (move->run_on && !scope->punctuation)
        mw_build_fail(compiler->build, move->at,
                      "say with \"punctuate\" which marks it runs on by");
    if (scope->punctuation && (move->text.data || move->selector->choices))
        mw_build_fail(compiler->build, move->at,
                      "a punctuated move takes whole subfields, and no \"joined\"");
    if (!out->moves) {
        out->moves = mw_rule_new(compiler->build, MW_RULE_MOVES, move->at);
        out->moves->value = scope->field;
        out->moves->punctuation = scope->punctuation;
        mw_sequence_add(out, out->moves);
    }
    *(out->last_move ? &out->last_move->next : &out->moves->body) = move;
    out->last_move = move;
}

void mw_compile_move(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                     mw_sequence *out)
{
    mw_block *block = open_field(compiler, scope, rule);
    const mw_expr *field = mw_compile_current_field(compiler, scope, rule->at);
    mw_rule *move = mw_emit(compiler, scope, rule, NULL);
    mw_selector *selector = MW_BUILD_NEW(compiler->build, mw_selector);
    move->selector = selector;
    if (rule->selector) {
        *selector = *rule->selector;
        mw_check_elements(compiler, field->tags, selector, rule->at);
        if (selector->choices && !rule->to.code)
            mw_build_fail(compiler->build, rule->at, "name the subfield that these elements go to");
        mw_code_set_merge(&block->named, selector->whole);
        mw_code_set_merge(&block->named, selector->partial);
        mw_displace_subfields(scope, rule->to.code, selector);
        block->writes_subfields = rule;
    } else if (block->rest) {
        move->selector = block->rest;
    } else {
        block->rest = selector;
    }
    if (rule->value) {
        mw_scope inner = *scope;
        mw_expr values = {.at = rule->at};
        move->variable = mw_bind_each(compiler, &inner, NULL, &values);
        move->value = mw_compile_expr(compiler, &inner, rule->value);
    }
    if (!rule->selector && scope->owner) {
        block->rest_move = move;
        block->rest_field = field;
    }
    block->has_moves = true;
    add_move(compiler, scope, move, out);
}

void mw_compile_embed(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                      mw_sequence *out)
{
    mw_block *block = open_field(compiler, scope, rule);
    block->embeds = true;
    block->writes_subfields = rule;
    mw_emit(compiler, scope, rule, out)->value =
        mw_compile_current_field(compiler, scope, rule->at);
}
