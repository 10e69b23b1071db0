/* Makes the actions for a table's rules, and lays the whole program out in memory. */
#include "map/assemble/assemble.h"

#include "map/exec/run.h"

enum {
    CHUNK_SIZE = 16 * 1024
};

static void *take(mw_build *build, mw_room *room, size_t size, size_t unit)
{
    size = (size + unit - 1) / unit * unit;
    if (!room->next || size > room->left) {
        room->left = size > CHUNK_SIZE ? size : CHUNK_SIZE;
        char *chunk = mw_build_array(build, room->left + MW_CACHE_LINE, 1);
        room->next = chunk + MW_CACHE_LINE - (uintptr_t)chunk % MW_CACHE_LINE;
    }
    room->next += size;
    room->left -= size;
    return room->next - size;
}

void *mw_assembler_room(mw_assembler *assembler, size_t count, size_t size)
{
    return take(assembler->build, &assembler->lines, count * size, MW_CACHE_LINE);
}

void *mw_assembler_small_room(mw_assembler *assembler, size_t size)
{
    return take(assembler->build, &assembler->small, size, sizeof(uint64_t));
}

static uint32_t give_slot(mw_assembler *a, const mw_variable *variable, uint32_t near, uint32_t end)
{
    ((mw_variable *)variable)->assembled_slot = near < end ? near : variable->slot;
    a->has_far_slots |= near >= end;
    return a->slots[variable->slot] = (uint32_t)variable->assembled_slot;
}

uint32_t mw_assembler_enter_loop(mw_assembler *assembler, const mw_variable *variable)
{
    return give_slot(assembler, variable, MW_FIELD_SLOT + assembler->loops++, MW_FIRST_LET_SLOT);
}

static const mw_action *assemble_block(mw_assembler *a, const mw_rule *rules, mw_use use);

/* For an expression that a rule evaluates with mw_evaluate. */
static void attach(mw_assembler *a, const mw_expr *expr, mw_use use)
{
    if (expr)
        ((mw_expr *)expr)->op = mw_assemble_expr(a, expr, use);
}

/* The same for one that is evaluated for each value of a variable. */
static void attach_for(mw_assembler *a, const mw_variable *variable, const mw_expr *expr,
                       mw_use use)
{
    if (!expr)
        return;
    mw_assembler_enter_loop(a, variable);
    attach(a, expr, use);
    a->loops--;
}

static void assemble_loop(mw_assembler *a, mw_action *action, const mw_rule *rule, mw_use use)
{
    action->value = mw_assemble_expr(a, rule->value, use);
    uint32_t lets = a->lets;
    action->loop.slot = mw_assembler_enter_loop(a, rule->variable);
    if (rule->condition)
        action->loop.condition =
            mw_assemble_expr(a, mw_without_nots(rule->condition, &action->loop.is_negated),
                             (mw_use){true, use.passed});
    action->loop.body = assemble_block(a, rule->body, use);
    a->loops--;
    a->lets = lets;
}

static void assemble_when(mw_assembler *a, mw_action *action, const mw_rule *rule, mw_use use)
{
    bool is_negated;
    const mw_expr *test = mw_without_nots(rule->value, &is_negated);
    action->value = mw_assemble_expr(a, test, (mw_use){true, use.passed});
    action->when.body = assemble_block(a, is_negated ? rule->otherwise : rule->body, use);
    action->when.otherwise = assemble_block(a, is_negated ? rule->body : rule->otherwise, use);
}

static uint32_t slot_of_one_field(const mw_assembler *a, const mw_expr *fields)
{
    bool is_one = fields && fields->kind == MW_EXPR_VARIABLE && fields->variable->is_single;
    return is_one ? a->slots[fields->variable->slot] : 0;
}

static void assemble_write(mw_assembler *a, mw_action *action, const mw_rule *rule, mw_use use)
{
    memcpy(action->write.tag, rule->to.tag, sizeof action->write.tag);
    memcpy(action->write.indicators, rule->indicators, sizeof action->write.indicators);
    action->write.source_slot = slot_of_one_field(a, rule->value);
    if (rule->value) {
        action->value = mw_assemble_expr(a, rule->value, use);
        action->write.same = (rule->to.tag[0] ? 0 : MW_SAME_TAG) |
                             (rule->indicators[0] == '*' ? MW_SAME_FIRST_INDICATOR : 0) |
                             (rule->indicators[1] == '*' ? MW_SAME_SECOND_INDICATOR : 0);
    }
    action->write.has_layouts = rule->layouts.width > 0;
    action->write.body = assemble_block(a, rule->body, use);
}

static void assemble_assignment(mw_assembler *a, mw_action *action, const mw_rule *rule, mw_use use)
{
    const mw_write_place *to = &rule->to;
    action->value = mw_assemble_expr(a, rule->value, use);
    action->positions.layout = to->layout ? (uint32_t)to->layout->slot : 0;
    action->positions.start = (uint32_t)to->span.start;
    action->positions.width = to->kind == MW_TO_INDICATOR ? 1 : (uint32_t)to->span.width;
    action->positions.step = (uint32_t)to->step;
    action->positions.choice_count = 1;
    if (action->positions.width && rule->value->kind == MW_EXPR_OR) {
        action->positions.choice_count = (uint32_t)action->value->items.count;
        action->value = action->value->items.first;
    }
}

static mw_move_plan plan_move(mw_assembler *a, const mw_rule *move, mw_use use)
{
    attach_for(a, move->variable, move->value, use);
    return (mw_move_plan){.whole = mw_presence_of_codes(&move->selector->whole),
                          .partial = mw_presence_of_codes(&move->selector->partial),
                          .rule = move,
                          .value = move->value ? move->value->op : NULL,
                          .slot = move->value ? (uint32_t)move->variable->assembled_slot : 0,
                          .code = move->to.code,
                          .state = move->is_kept ? MW_KEPT : MW_MAPPED,
                          .joins = move->text.data != NULL,
                          .is_last = !move->next};
}

static void assemble_moves(mw_assembler *a, mw_action *action, const mw_rule *moves, mw_use use)
{
    action->state = moves->body->is_kept ? MW_KEPT : MW_MAPPED;
    size_t count = 0;
    for (const mw_rule *move = moves->body; move; move = move->next)
        count++;
    mw_move_plan *plan = mw_assembler_small_room(a, count * sizeof *plan);
    action->moves.plans = plan;
    action->moves.source_slot = slot_of_one_field(a, moves->value);
    mw_presence seen = 0, involved = MW_OTHER_CODES;
    for (const mw_rule *move = moves->body; move; move = move->next, plan++) {
        *plan = plan_move(a, move, use);
        involved |= (seen & plan->whole) | plan->partial;
        if (plan->value || plan->joins || plan->code || plan->state != action->state)
            involved |= plan->whole;
        seen |= plan->whole;
    }
    action->moves.copied = seen & ~involved;
}

static void assemble_tidy(mw_assembler *a, mw_action *action, const mw_rule *rule, mw_use use)
{
    attach_for(a, rule->variable, rule->value, use);
    action->value = mw_assemble_search(a, rule->tags);
    action->tidy.needs = mw_presence_of_selector(a->table, rule->selector);
    memcpy(action->tidy.sought, rule->sought, sizeof action->tidy.sought);
    action->tidy.spares_plain_text = rule->spares_plain_text;
}

static void assemble_by_kind(mw_assembler *a, mw_action *action, const mw_rule *rule, mw_use use)
{
    switch (rule->kind) {
    case MW_RULE_LET:
        action->value = mw_assemble_expr(a, rule->value, use);
        action->loop.slot =
            give_slot(a, rule->variable, MW_FIRST_LET_SLOT + a->lets++, MW_NEAR_SLOTS);
        break;
    case MW_RULE_WHEN:
        assemble_when(a, action, rule, use);
        break;
    case MW_RULE_FOR_EACH:
    case MW_RULE_FIELD:
        assemble_loop(a, action, rule, use);
        break;
    case MW_RULE_WRITE:
    case MW_RULE_RECORD:
        assemble_write(a, action, rule, use);
        break;
    case MW_RULE_ASSIGN:
        assemble_assignment(a, action, rule, use);
        break;
    case MW_RULE_TIDY:
        assemble_tidy(a, action, rule, use);
        break;
    default:
        attach(a, rule->value, use);
        action->value = rule->value ? rule->value->op : NULL;
        if (rule->kind == MW_RULE_MOVES)
            assemble_moves(a, action, rule, use);
    }
}

static void assemble_rule(mw_assembler *a, mw_action *action, const mw_rule *rule, mw_use use)
{
    mw_guard guard = mw_assemble_guard(a, rule->guard, &use);
    *action = (mw_action){.needs = guard.needs,
                          .guard_slot = (uint32_t)guard.slot,
                          .state = rule->is_kept ? MW_KEPT : MW_MAPPED,
                          .code = rule->to.code,
                          .to = (uint8_t)rule->to.kind,
                          .rule = rule};
    assemble_by_kind(a, action, rule, use);
    action->run = mw_runner_for(action);
}

static bool does_anything(const mw_rule *rule)
{
    return rule->kind != MW_RULE_LET || rule->variable->is_used;
}

static const mw_action *assemble_block(mw_assembler *a, const mw_rule *rules, mw_use use)
{
    size_t count = 0;
    for (const mw_rule *rule = rules; rule; rule = rule->next)
        count += does_anything(rule);
    if (!count)
        return NULL;
    mw_action *actions = mw_assembler_room(a, count, sizeof *actions), *next = actions;
    for (const mw_rule *rule = rules; rule; rule = rule->next)
        if (does_anything(rule))
            assemble_rule(a, next++, rule, use);
    actions[count - 1].is_last = true;
    return actions;
}

static bool are_same_rules(const mw_rule_list *one, const mw_rule_list *other)
{
    for (; one && other && one->rule == other->rule; one = one->next)
        other = other->next;
    return !one && !other;
}

/* A top-level field rule, for a field that is in its slot already: its body, when its condition. */
static const mw_action *assemble_field_rule(mw_assembler *a, const mw_rule *rule)
{
    uint32_t lets = a->lets;
    mw_assembler_enter_loop(a, rule->variable);
    const mw_rule *rules = rule->body;
    if (rule->condition) {
        mw_rule *when = MW_BUILD_NEW(a->build, mw_rule);
        *when = (mw_rule){.kind = MW_RULE_WHEN,
                          .guard = rule->condition->guard,
                          .value = rule->condition,
                          .body = rule->body};
        rules = when;
    }
    const mw_action *block = assemble_block(a, rules, (mw_use){0});
    a->loops--;
    a->lets = lets;
    return block;
}

static size_t length_of(const mw_action *block)
{
    size_t count = block != NULL;
    while (block && !block[count - 1].is_last)
        count++;
    return count;
}

/* A tag's field rules as one action. A rule for several tags is assembled once, and copied. */
static const mw_action *assemble_plan(mw_assembler *a, const mw_rule_list *rules)
{
    size_t count = 0;
    for (const mw_rule_list *link = rules; link; link = link->next) {
        if (!link->rule->action)
            ((mw_rule *)link->rule)->action = assemble_field_rule(a, link->rule);
        count += length_of(link->rule->action);
    }
    if (!count)
        return NULL;
    mw_action *plan = mw_assembler_room(a, 1 + count, sizeof *plan), *body = plan + 1, *next = body;
    for (const mw_rule_list *link = rules; link; link = link->next)
        for (size_t i = 0, length = length_of(link->rule->action); i < length; i++, next++) {
            *next = link->rule->action[i];
            next->is_last = next == plan + count;
        }
    if (count == 1 && !body->needs)
        return body;
    *plan = (mw_action){.run = mw_run_block, .when.body = body};
    return plan;
}

void mw_assemble(mw_build *build, mw_table *table)
{
    mw_assembler a = {build, table,
                      .slots = mw_build_array(build, table->variable_count, sizeof *a.slots)};
    for (size_t i = 0; i < table->variable_count; i++)
        a.slots[i] = (uint32_t)i;
    mw_tree_prepare(build, table);
    table->actions = assemble_block(&a, table->body, (mw_use){0});
    for (mw_tag_plan *plan = table->plans; plan < table->plans + MW_TAG_COUNT; plan++)
        if (plan > table->plans && are_same_rules(plan->rules, plan[-1].rules))
            plan->action = plan[-1].action;
        else if (plan->rules)
            plan->action = assemble_plan(&a, plan->rules);
    for (const mw_rule_list *link = table->tabulations; link; link = link->next) {
        attach(&a, link->rule->value, (mw_use){0});
        for (size_t i = 0; i < MW_COUNT(link->rule->axes); i++)
            attach_for(&a, link->rule->variable, link->rule->axes[i], (mw_use){0});
    }
    table->slots_in_use = a.has_far_slots ? table->variable_count : MW_NEAR_SLOTS;
}
