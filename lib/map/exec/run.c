/* Runs a table's rules over one record. */
#include "map/exec/run.h"

#include <stdlib.h>

#include "map/builtin/field_functions.h"
#include "map/exec/punctuate.h"
#include "map/exec/write.h"

bool mw_step_init(mw_step *step, const mw_table *table)
{
    *step = (mw_step){.table = table,
                      .scratch.limit = MW_STEP_ARENA_LIMIT,
                      .text.limit = MW_STEP_ARENA_LIMIT,
                      .variables = calloc(table->variable_count + 1, sizeof(mw_slot)),
                      .layouts = calloc(table->layout_count + 1, sizeof(char *))};
    return step->variables && step->layouts;
}

void mw_step_release(mw_step *step)
{
    free(step->variables);
    free(step->layouts);
    free(step->traces);
    mw_buffer_free(&step->tallies);
    mw_tree_free(&step->tree);
    mw_draft_free(&step->draft);
    mw_arena_free(&step->scratch);
    mw_arena_free(&step->text);
}

static inline void run_block(mw_step *step, const mw_action *action)
{
    if (!action)
        return;
    do
        mw_run_action(step, action, action->needs, action->guard_slot);
    while (!action++->is_last);
}

void mw_run_block(mw_step *step, const mw_action *action)
{
    run_block(step, action->when.body);
}

MW_IN_LINE static void take_turn(mw_step *step, const mw_action *loop, const mw_value *value)
{
    mw_arena_mark mark = mw_begin_turn(step, loop->loop.slot, value);
    if (!loop->loop.condition ||
        (mw_run_op(step, loop->loop.condition).count > 0) != loop->loop.is_negated)
        run_block(step, loop->loop.body);
    mw_end_turn(step, mark);
}

void mw_run_for_each(mw_step *step, const mw_action *action)
{
    mw_list values = mw_run_op(step, action->value);
    for (size_t i = 0; i < values.count && !step->is_stopped; i++)
        take_turn(step, action, &values.items[i]);
}

void mw_run_field(mw_step *step, const mw_action *action)
{
    mw_list fields = mw_run_op(step, action->value);
    for (size_t i = 0; i < fields.count && !step->is_stopped; i++)
        if (mw_tag_set_has(action->rule->tags, fields.items[i].number))
            take_turn(step, action, &fields.items[i]);
}

/* Runs the top-level field rules for a field. */
static inline void dispatch(mw_step *step, const mw_value *field)
{
    const mw_action *action =
        field->number == MW_HIDDEN_TAG ? NULL : step->table->plans[field->number].action;
    if (!action || step->is_stopped)
        return;
    mw_arena_mark mark = mw_begin_turn(step, MW_FIELD_SLOT, field);
    action->run(step, action);
    mw_arena_rewind(&step->scratch, mark);
}

static void run_dispatch(mw_step *step, const mw_action *action)
{
    (void)action;
    mw_list fields = mw_tree_fields(&step->tree);
    for (size_t i = 0; i < fields.count; i++)
        dispatch(step, &fields.items[i]);
}

void mw_run_record(mw_step *step, const mw_action *action)
{
    if (step->draft.embed_code)
        return;
    mw_start_layouts(step, action->rule->layouts);
    mw_draft_begin_record(&step->draft, step->table);
    run_block(step, action->write.body);
    mw_draft_end_record(&step->draft, step->table, &step->text);
}

void mw_run_write(mw_step *step, const mw_action *action)
{
    mw_list source =
        action->value ? mw_fields_of(step, action, action->write.source_slot) : mw_yes_if(true);
    if (!source.count)
        return;
    mw_open_field field;
    mw_begin_field(step, action, &field, action->write.same, source.items);
    if (action->write.has_layouts)
        mw_start_layouts(step, action->rule->layouts);
    run_block(step, action->write.body);
    mw_draft_close_field(&step->draft, &field, &step->text);
}

/* Converts each embedded field by the top-level rules, into the link that is being written. */
static void run_embed(mw_step *step, const mw_rule *rule)
{
    if (step->draft.embed_code)
        return;
    mw_list fields = mw_embedded_fields(step, mw_evaluate(step, rule->value));
    if (!fields.count)
        return;
    /* Those rules will take the slots for their own. */
    size_t size = step->table->slots_in_use * sizeof(mw_slot);
    mw_slot *outer = mw_arena_alloc(&step->scratch, size);
    if (!outer)
        return;
    memcpy(outer, step->variables, size);
    step->draft.embed_code = rule->to.code;
    for (size_t i = 0; i < fields.count; i++) {
        const mw_value *field = &fields.items[i];
        size_t first = step->draft.all.subfield_count;
        if (!step->table->plans[field->number].embedded) /* a link in a link has no meaning */
            dispatch(step, field);
        if (step->draft.all.subfield_count > first)
            mw_note_written(step, rule, field->origin,
                            (mw_trace){.code = rule->to.code,
                                       .text = step->draft.all.subfields[first].value,
                                       .subfield = first});
    }
    step->draft.embed_code = '\0';
    memcpy(step->variables, outer, size);
}

static void run_drop(mw_step *step, const mw_action *action)
{
    mw_list values = mw_run_op(step, action->value);
    for (size_t i = 0; i < values.count; i++)
        mw_tree_drop(&step->tree, &values.items[i], action->rule, &step->text);
}

static void run_keep(mw_step *step, const mw_action *action)
{
    mw_list values = mw_run_op(step, action->value);
    for (size_t i = 0; i < values.count; i++)
        mw_value_raise(&step->tree, &values.items[i], MW_SET_ASIDE);
}

void mw_run_raise(mw_step *step, const mw_action *action)
{
    mw_run_op(step, action->value);
}

static void run_skip(mw_step *step, const mw_rule *rule)
{
    step->skipped_by = rule;
    step->is_stopped = true;
}

void mw_run_let(mw_step *step, const mw_action *action)
{
    mw_let(step, action->loop.slot, mw_run_op(step, action->value));
}

void mw_run_when(mw_step *step, const mw_action *action)
{
    run_block(step,
              mw_run_op(step, action->value).count ? action->when.body : action->when.otherwise);
}

/* The rarer kinds of rule work from the rule as it was compiled. */
static void run_as_compiled(mw_step *step, const mw_action *action)
{
    static void (*const runners[])(mw_step *, const mw_rule *) = {
        [MW_RULE_MOVES] = mw_punctuated_moves,
        [MW_RULE_EMBED] = run_embed,
        [MW_RULE_SKIP] = run_skip,
        [MW_RULE_UNMARK] = mw_unmark,
        [MW_RULE_TALLY] = mw_run_tally,
    };
    runners[action->rule->kind](step, action->rule);
}

static mw_runner *runner_by_kind(const mw_action *action)
{
    static mw_runner *const runners[MW_RULE_DISPATCH + 1] = {
        [MW_RULE_LET] = mw_run_let,
        [MW_RULE_WHEN] = mw_run_when,
        [MW_RULE_FOR_EACH] = mw_run_for_each,
        [MW_RULE_FIELD] = mw_run_field,
        [MW_RULE_RECORD] = mw_run_record,
        [MW_RULE_WRITE] = mw_run_write,
        [MW_RULE_TIDY] = mw_tidy,
        [MW_RULE_DROP] = run_drop,
        [MW_RULE_KEEP] = run_keep,
        [MW_RULE_RAISE] = mw_run_raise,
        [MW_RULE_DISPATCH] = run_dispatch,
    };
    const mw_rule *rule = action->rule;
    if (rule->kind == MW_RULE_ASSIGN)
        return mw_assigner_for(action);
    if (rule->kind == MW_RULE_MOVES && !rule->punctuation)
        return action->moves.source_slot ? mw_move_own : mw_move;
    return rule->kind < MW_COUNT(runners) && runners[rule->kind] ? runners[rule->kind]
                                                                 : run_as_compiled;
}

static void run_on_source(mw_step *step, const mw_action *action)
{
    if (!step->previous)
        runner_by_kind(action)(step, action);
}

mw_runner *mw_runner_for(const mw_action *action)
{
    return action->rule->only_on_source ? run_on_source : runner_by_kind(action);
}

mw_status mw_step_run(mw_step *step, const mw_record *source, mw_problems *problems)
{
    step->source = source;
    step->problems = problems;
    step->is_stopped = step->is_rejected = step->is_past_limit = step->failed = false;
    step->skipped_by = NULL;
    step->trace_count = step->turns = 0;
    mw_buffer_clear(&step->tallies);
    mw_arena_reset(&step->scratch);
    mw_arena_reset(&step->text);
    mw_draft_clear(&step->draft);
    if (!mw_tree_build(&step->tree, step->table, source, &step->text, problems)) {
        step->failed = true;
        return mw_step_check_memory(step);
    }

    step->variables[MW_RECORD_SLOT] = (mw_slot){mw_tree_fields(&step->tree), step->tree.presence};
    run_block(step, step->table->actions);
    mw_status status = mw_step_check_memory(step);
    if (status != MW_OK)
        return status;
    mw_draft_finish(&step->draft, step->table->to_format);
    return step->is_rejected ? MW_REJECTED : MW_OK;
}
