/* Runs a program over one record: its blocks, names, branches, loops, fields and records. */
#include "map/exec/run.h"

#include <stdlib.h>

#include "map/exec/operations.h"
#include "map/state/memory_limit.h"

bool mw_exec_init(mw_exec *exec, const mw_program *program)
{
    const mw_table *table = program->table;
    *exec = (mw_exec){.program = program,
                      .table = table,
                      .is_traced = table->mends,
                      .traces_all = table->mends,
                      .scratch.limit = MW_EXEC_ARENA_LIMIT,
                      .text.limit = MW_EXEC_ARENA_LIMIT,
                      .variables = calloc(table->variable_count + 1, sizeof(mw_slot)),
                      .layouts = calloc(table->layout_count + 1, sizeof(char *))};
    return exec->variables && exec->layouts;
}

void mw_exec_release(mw_exec *exec)
{
    free(exec->variables);
    free(exec->layouts);
    free(exec->traces);
    free(exec->changes);
    mw_buffer_free(&exec->tallies);
    mw_tree_free(&exec->tree);
    mw_draft_free(&exec->draft);
    mw_arena_free(&exec->scratch);
    mw_arena_free(&exec->text);
}

static inline void run_block(mw_exec *exec, const mw_action *action)
{
    for (; action; action = action->next)
        if (!mw_is_ruled_out(exec, action->guard) && !exec->is_stopped)
            action->run(exec, action);
}

void mw_run_let(mw_exec *exec, const mw_action *action)
{
    mw_slot *slot = &exec->variables[action->slot];
    *slot =
        (mw_slot){.list = mw_run_op(exec, exec->previous && action->condition ? action->condition
                                                                              : action->value)};
    for (size_t i = 0; i < slot->list.count; i++)
        slot->presence |= slot->list.items[i].presence;
}

void mw_run_when(mw_exec *exec, const mw_action *action)
{
    run_block(exec, mw_run_op(exec, action->value).count ? action->body : action->otherwise);
}

/* A turn of a loop gives back the lists that it made. */
static inline void take_turn(mw_exec *exec, const mw_action *loop, const mw_value *value)
{
    mw_arena_checkpoint checkpoint = mw_arena_here(&exec->scratch);
    mw_bind_slot(exec, loop->slot, value);
    if (!loop->condition || mw_run_op(exec, loop->condition).count)
        run_block(exec, loop->body);
    mw_arena_rewind(&exec->scratch, checkpoint);
    mw_exec_count_turn(exec);
}

void mw_run_for_each(mw_exec *exec, const mw_action *action)
{
    mw_list values = mw_run_op(exec, action->value);
    for (size_t i = 0; i < values.count && !exec->is_stopped; i++) {
        exec->variables[action->slot].turn = i + 1;
        take_turn(exec, action, &values.items[i]);
    }
}

void mw_run_field(mw_exec *exec, const mw_action *action)
{
    mw_list fields = mw_run_op(exec, action->value);
    for (size_t i = 0; i < fields.count && !exec->is_stopped; i++)
        if (mw_tag_set_has(action->rule->tags, fields.items[i].number))
            take_turn(exec, action, &fields.items[i]);
}

/* Runs the top-level field rules for a field. */
static void dispatch(mw_exec *exec, const mw_value *field)
{
    if (field->number == MW_HIDDEN_TAG)
        return;
    const mw_action_list *rules = exec->program->field_rules[field->number];
    for (; rules && !exec->is_stopped; rules = rules->next)
        take_turn(exec, rules->action, field);
}

void mw_run_dispatch(mw_exec *exec, const mw_action *action)
{
    (void)action;
    mw_list fields = mw_tree_fields(&exec->tree);
    for (size_t i = 0; i < fields.count; i++)
        dispatch(exec, &fields.items[i]);
}

/* Forgets the positions that a record or a field has been given. */
static void clear_layouts(mw_exec *exec, mw_position_range layouts)
{
    for (size_t i = 0; i < layouts.width; i++)
        exec->layouts[layouts.start + i] = NULL;
}

void mw_run_record(mw_exec *exec, const mw_action *action)
{
    if (exec->draft.embed_code)
        return;
    clear_layouts(exec, action->rule->layouts);
    mw_draft_begin_record(&exec->draft, exec->table);
    if (exec->table->copies_leader && exec->source->has_leader) {
        memcpy(exec->draft.all.leader + 5, exec->source->leader + 5, 5);   /* LDR/05-09 */
        memcpy(exec->draft.all.leader + 17, exec->source->leader + 17, 3); /* LDR/17-19 */
    }
    if (exec->table->mends)
        mw_mend_begin(exec);
    run_block(exec, action->body);
    if (exec->table->mends)
        mw_mend_end(exec);
    else
        mw_draft_end_record(&exec->draft, exec->table, &exec->text);
}

/* Gives false if there is none, or one that is no tag, which draws a warning. */
static bool compute_tag(mw_exec *exec, const mw_op *op, char tag[3])
{
    mw_list given = mw_run_op(exec, op);
    mw_text text = mw_first_text(given);
    if (text.size == 3 && mw_tag_number(text.data) != MW_OTHER_TAG) {
        memcpy(tag, text.data, text.size);
        return true;
    }
    if (given.count)
        mw_warn_about(exec, given.items->origin, MW_PROBLEM_BAD_VALUE,
                      "expected a tag of three digits, but found \"%.*s\"",
                      MW_SHOW(mw_excerpt(text)));
    return false;
}

void mw_run_write(mw_exec *exec, const mw_action *action)
{
    const mw_rule *rule = action->rule;
    mw_open_field field = {.indicators = {rule->indicators[0], rule->indicators[1]}};
    memcpy(field.tag, rule->to.tag, sizeof field.tag);
    if (action->condition && !compute_tag(exec, action->condition, field.tag))
        return;
    mw_list source = MW_NOTHING;
    if (action->value) { /* the source field that `same` and `*` speak of */
        source = mw_run_op(exec, action->value);
        if (!source.count)
            return;
        if (!field.tag[0])
            memcpy(field.tag, source.items->tag, sizeof source.items->tag);
        for (size_t i = 0; i < sizeof field.indicators; i++)
            if (field.indicators[i] == '*')
                field.indicators[i] = source.items->indicators[i];
    }
    const mw_value *taken =
        rule->takes_field && source.count && !exec->draft.embed_code ? source.items : NULL;
    size_t first_trace = exec->trace_count;
    if (taken && memcmp(field.tag, taken->tag, sizeof taken->tag) == 0)
        exec->mended_field = taken;
    mw_draft_open_field(&exec->draft, &field);
    clear_layouts(exec, rule->layouts);
    run_block(exec, action->body);
    if (taken)
        mw_mend_close_field(exec, taken, &field, first_trace);
    else
        mw_draft_close_field(&exec->draft, &field, &exec->text);
}

/* Converts each embedded field by the top-level rules, into the link that is being written. */
void mw_run_embed(mw_exec *exec, const mw_action *action)
{
    if (exec->draft.embed_code)
        return;
    mw_list fields = mw_embedded_fields(exec, mw_run_op(exec, action->value));
    /* The rule that this stands in may be among those, and would lose its variables. */
    size_t size = action->live_slots.width * sizeof(mw_slot);
    mw_slot *saved = fields.count ? mw_arena_alloc(&exec->scratch, size) : NULL;
    if (!saved)
        return;
    memcpy(saved, exec->variables + action->live_slots.start, size);
    char code = exec->draft.embed_code = action->rule->to.code;
    for (size_t i = 0; i < fields.count; i++) {
        const mw_value *field = &fields.items[i];
        size_t first = exec->draft.all.subfield_count;
        if (!exec->table->plans[field->number].embedded) /* a link in a link has no meaning */
            dispatch(exec, field);
        if (exec->draft.all.subfield_count > first)
            mw_note_written(exec, action, field->origin,
                            (mw_trace){.code = code,
                                       .text = exec->draft.all.subfields[first].value,
                                       .subfield = first});
    }
    exec->draft.embed_code = '\0';
    memcpy(exec->variables + action->live_slots.start, saved, size);
}

void mw_run_drop(mw_exec *exec, const mw_action *action)
{
    mw_list values = mw_run_op(exec, action->value);
    for (size_t i = 0; i < values.count; i++)
        mw_tree_drop(&exec->tree, &values.items[i], action->rule, &exec->text);
}

void mw_run_keep(mw_exec *exec, const mw_action *action)
{
    mw_list values = mw_run_op(exec, action->value);
    for (size_t i = 0; i < values.count; i++)
        mw_value_raise(&exec->tree, &values.items[i], MW_SET_ASIDE);
}

void mw_run_raise(mw_exec *exec, const mw_action *action)
{
    mw_run_op(exec, action->value);
}

void mw_run_skip(mw_exec *exec, const mw_action *action)
{
    exec->skipped_by = action->rule;
    exec->is_stopped = true;
}

void mw_run_tally(mw_exec *exec, const mw_action *action)
{
    mw_list values = mw_run_op(exec, action->value);
    for (size_t i = 0; i < values.count; i++) {
        const mw_value *value = &values.items[i];
        mw_tally_label label = {action->rule, mw_source_place(exec, value->origin),
                                (uint32_t)value->text.size};
        mw_buffer_add(&exec->tallies, (mw_text){(const char *)&label, sizeof label});
        mw_buffer_add(&exec->tallies, value->text);
    }
    exec->failed |= exec->tallies.failed;
}

/* Makes the tree of the source. False if memory ran out. */
static bool take_record(mw_exec *exec, const mw_record *source, mw_problems *problems)
{
    exec->source = source;
    exec->problems = problems;
    exec->is_stopped = exec->is_rejected = exec->is_past_limit = exec->failed = false;
    exec->skipped_by = NULL;
    exec->pattern_work = 0;
    exec->trace_count = exec->change_count = exec->turns = 0;
    mw_buffer_clear(&exec->tallies);
    mw_arena_reset(&exec->scratch);
    mw_arena_reset(&exec->text);
    mw_draft_clear(&exec->draft);
    mw_problems unheard = {0}; /* mending has no cause to speak of what it only carries over */
    bool is_built = mw_tree_build(&exec->tree, &exec->program->tree_plan, source, &exec->text,
                                  exec->table->mends ? &unheard : problems);
    if (exec->table->mends)
        mw_problems_free(&unheard);
    exec->failed = !is_built;
    return is_built;
}

mw_status mw_exec_skip(mw_exec *exec, const mw_record *source, const mw_rule *skip)
{
    mw_problems unheard = {0};
    bool is_taken = take_record(exec, source, &unheard);
    mw_problems_free(&unheard);
    exec->problems = NULL;
    exec->skipped_by = skip;
    return is_taken ? MW_OK : MW_NO_MEMORY;
}

mw_status mw_exec_run(mw_exec *exec, const mw_record *source, mw_problems *problems)
{
    if (!take_record(exec, source, problems))
        return mw_exec_check_memory(exec);

    exec->variables[MW_RECORD_SLOT] =
        (mw_slot){mw_tree_fields(&exec->tree), .presence = exec->tree.presence};
    run_block(exec, exec->program->body);
    mw_status status = mw_exec_check_memory(exec);
    if (status != MW_OK)
        return status;
    mw_draft_finish(&exec->draft, exec->table->to_format);
    return exec->is_rejected ? MW_REJECTED : MW_OK;
}
