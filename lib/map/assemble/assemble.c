/* Makes the actions for a table's rules. */
#include "map/assemble/assemble.h"

#include "map/exec/operations.h"

static mw_runner *runner_for(const mw_rule *rule)
{
    static mw_runner *const runners[] = {
        [MW_RULE_LET] = mw_run_let,           [MW_RULE_WHEN] = mw_run_when,
        [MW_RULE_FOR_EACH] = mw_run_for_each, [MW_RULE_FIELD] = mw_run_field,
        [MW_RULE_RECORD] = mw_run_record,     [MW_RULE_WRITE] = mw_run_write,
        [MW_RULE_ASSIGN] = mw_assign_whole,   [MW_RULE_MOVES] = mw_move,
        [MW_RULE_EMBED] = mw_run_embed,       [MW_RULE_TIDY] = mw_tidy,
        [MW_RULE_UNMARK] = mw_unmark,         [MW_RULE_DROP] = mw_run_drop,
        [MW_RULE_KEEP] = mw_run_keep,         [MW_RULE_RAISE] = mw_run_raise,
        [MW_RULE_SKIP] = mw_run_skip,         [MW_RULE_TALLY] = mw_run_tally,
        [MW_RULE_DISPATCH] = mw_run_dispatch,
    };
    if (rule->kind == MW_RULE_ASSIGN && (rule->to.span.width || rule->to.kind == MW_TO_INDICATOR))
        return mw_assign_positions;
    if (rule->kind == MW_RULE_ASSIGN && rule->to.kind == MW_TO_SUBFIELD)
        return mw_assign_subfields;
    return rule->punctuation ? mw_move_punctuated : runners[rule->kind];
}

/* A profile's preparations speak of the user's records, which a chain's second table never sees. */
static void run_on_source(mw_exec *exec, const mw_action *action)
{
    if (!exec->previous)
        runner_for(action->rule)(exec, action);
}

static const mw_action *assemble_block(mw_assembler *a, const mw_rule *rules);

static mw_action *assemble_rule(mw_assembler *a, const mw_rule *rule)
{
    mw_action *action = MW_BUILD_NEW(a->build, mw_action);
    *action = (mw_action){.run = rule->only_on_source ? run_on_source : runner_for(rule),
                          .guard = rule->guard,
                          .rule = rule,
                          .slot = rule->variable ? rule->variable->slot : 0,
                          .state = rule->is_kept ? MW_KEPT : MW_MAPPED,
                          .live_slots = a->live_slots};
    if (a->live_slots.start && action->slot >= a->live_slots.start + a->live_slots.width)
        a->live_slots.width = action->slot + 1 - a->live_slots.start;
    action->value = mw_assemble_expr(a, rule->value, rule->kind == MW_RULE_WHEN);
    action->condition = mw_assemble_expr(a, rule->condition, true);
    for (size_t i = 0; i < MW_COUNT(rule->axes); i++)
        action->axes[i] = mw_assemble_expr(a, rule->axes[i], false);
    action->body = assemble_block(a, rule->body);
    action->otherwise = assemble_block(a, rule->otherwise);
    if (rule->kind == MW_RULE_MOVE)
        action->moved = mw_presence_of_codes(&rule->selector->whole);
    if (rule->kind == MW_RULE_TIDY) {
        action->search = mw_search_for(rule->tags);
        action->search.needs = mw_presence_of_selector(a->table, rule->selector);
    }
    return action;
}

static const mw_action *assemble_block(mw_assembler *a, const mw_rule *rules)
{
    const mw_action *first = NULL, **end = &first;
    for (const mw_rule *rule = rules; rule; rule = rule->next) {
        if (rule->kind == MW_RULE_LET && !rule->variable->is_used)
            continue;
        mw_action *action = assemble_rule(a, rule);
        *end = action;
        end = &action->next;
    }
    return first;
}

/* A rule for several tags is assembled once. */
static const mw_action *field_rule_for(mw_assembler *a, const mw_rule *rule)
{
    mw_hash_entry *entry = mw_hash_add(&a->field_rules, mw_number_key(rule->variable->slot));
    if (!entry)
        mw_build_stop(a->build, mw_fail_memory(a->build->error));
    a->live_slots = (mw_position_range){rule->variable->slot, 1};
    if (!entry->item)
        entry->item = assemble_rule(a, rule);
    return entry->item;
}

static void assemble(mw_build *build, void *context)
{
    mw_assembler *a = context;
    const mw_table *table = a->table;
    mw_program *program = a->program = MW_BUILD_NEW(build, mw_program);
    a->build = build;
    program->table = table;
    mw_tree_plan_make(&program->tree_plan, build, table);
    program->body = assemble_block(a, table->body);
    const mw_action **last = &program->tabulations;
    for (const mw_rule_list *link = table->tabulations; link; link = link->next) {
        mw_action *action = assemble_rule(a, link->rule);
        *last = action;
        last = &action->next;
    }
    for (size_t tag = 0; tag < MW_TAG_COUNT; tag++) {
        const mw_action_list **end = &program->field_rules[tag];
        for (const mw_rule_list *link = table->plans[tag].rules; link; link = link->next) {
            mw_action_list *added = MW_BUILD_NEW(build, mw_action_list);
            added->action = field_rule_for(a, link->rule);
            *end = added;
            end = &added->next;
        }
    }
    a->build = NULL;
}

mw_status mw_assemble(const mw_program **program, const mw_table *table, mw_arena *arena,
                      mw_error *error)
{
    mw_assembler assembler = {.table = table, .field_rules.arena = arena};
    mw_status status = mw_build_run(arena, assemble, &assembler, error);
    *program = status == MW_OK ? assembler.program : NULL;
    return status;
}
