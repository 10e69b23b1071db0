/*
 * The routine for each kind of action. The actions in a block are called through their pointers, so
 * that each is compiled or interpreted on its own account.
 */
#include "map/evaluate.h"
#include "map/native/routine.h"
#include "map/run.h"
#include "map/write.h"

/* `pointer` is the line that finds the block in the action. */
static void run_block(mw_routine *r, const char *pointer, const mw_action *block)
{
    if (block)
        MW_LINE(r, pointer);
    for (size_t i = 0; block && (i == 0 || !block[i - 1].is_last); i++)
        MW_LINE(r, "mw_run_action(step, block + #, #, #);", i, block[i].needs, block[i].guard_slot);
}
#define RUN_BLOCK(r, member) run_block(r, "const mw_action *block = " #member ";", member)

static void plan(mw_routine *r, const mw_action *action)
{
    RUN_BLOCK(r, action->when.body);
}

static void let(mw_routine *r, const mw_action *action)
{
    mw_routine_evaluate(r, action->value);
    MW_LINE(r, "mw_let(step, #, given);", action->loop.slot);
}

static void when(mw_routine *r, const mw_action *action)
{
    mw_routine_evaluate(r, action->value);
    MW_LINE(r, "if (given.count) {");
    RUN_BLOCK(r, action->when.body);
    MW_LINE(r, "} else {");
    RUN_BLOCK(r, action->when.otherwise);
    MW_LINE(r, "}");
}

static void loop(mw_routine *r, const mw_action *action)
{
    mw_routine_evaluate(r, action->value);
    MW_LINE(r, "const mw_list values = given;");
    MW_LINE(r, "for (size_t i = 0; i < values.count && !step->is_stopped; i++) {");
    if (action->run == mw_run_field)
        MW_LINE(r, "if (!mw_tag_set_has(links[#].tags, values.items[i].number)) continue;",
                MW_LINK(r, tags, action->rule->tags));
    MW_LINE(r, "mw_arena_mark mark = mw_begin_turn(step, #, &values.items[i]);", action->loop.slot);
    if (action->loop.condition) {
        mw_routine_evaluate(r, action->loop.condition);
        MW_LINE(r, "if ((given.count > 0) != #)", action->loop.is_negated);
    }
    MW_LINE(r, "{");
    RUN_BLOCK(r, action->loop.body);
    MW_LINE(r, "}");
    MW_LINE(r, "mw_end_turn(step, mark);");
    MW_LINE(r, "}");
}

static void start_layouts(mw_routine *r, const mw_action *action)
{
    mw_stretch layouts = action->rule->layouts;
    if (layouts.width)
        MW_LINE(r, "mw_start_layouts(step, (mw_stretch){links[#].size, #});",
                MW_LINK(r, size, layouts.start), layouts.width);
}

static void record(mw_routine *r, const mw_action *action)
{
    MW_LINE(r, "if (step->draft.embed_code) return;");
    start_layouts(r, action);
    MW_LINE(r, "mw_draft_begin_record(&step->draft, step->table);");
    RUN_BLOCK(r, action->write.body);
    MW_LINE(r, "mw_draft_end_record(&step->draft, step->table, &step->text);");
}

static void field(mw_routine *r, const mw_action *action)
{
    if (action->value)
        mw_routine_evaluate(r, action->value);
    else
        MW_LINE(r, "given = mw_yes_if(true);");
    MW_LINE(r, "if (!given.count) return;");
    MW_LINE(r, "mw_open_field field;");
    MW_LINE(r, "mw_begin_field(step, action, &field, #, given.items);", action->write.same);
    start_layouts(r, action);
    RUN_BLOCK(r, action->write.body);
    MW_LINE(r, "mw_draft_close_field(&step->draft, &field, &step->text);");
}

static void positions(mw_routine *r, const mw_action *action)
{
    MW_LINE(r, "if (mw_is_out_of_place(step, #)) return;", action->to);
    for (size_t i = 0; i < action->positions.choice_count; i++) {
        const mw_op *choice = &action->value[i];
        if (mw_is_literal(choice)) {
            MW_LINE(r, "mw_put_positions(step, action, #, (mw_text){links[#].bytes, #});",
                    action->to, MW_LINK(r, bytes, choice->constant.text.data),
                    choice->constant.text.size);
            return;
        }
        mw_routine_evaluate(r, choice);
        MW_LINE(r, "if (mw_try_positions(step, action, #, #, given)) return;", action->to,
                mw_code_width(action));
    }
}

static void subfields(mw_routine *r, const mw_action *action)
{
    mw_routine_evaluate(r, action->value);
    MW_LINE(r, "if (given.count) mw_put_subfields(step, action, given);");
}

static void listed_subfields(mw_routine *r, const mw_action *action)
{
    mw_routine_evaluate_items(r, action->value);
    MW_LINE(r, "for (size_t i = 0; i < count; i++) mw_put_subfields(step, action, lists[i]);");
}

static void whole(mw_routine *r, const mw_action *action)
{
    MW_LINE(r, "if (mw_is_out_of_place(step, #)) return;", action->to);
    mw_routine_evaluate(r, action->value);
    MW_LINE(r, "mw_put_wholes(step, action, given);");
}

static const struct {
    mw_runner *run;
    void (*add_lines)(mw_routine *r, const mw_action *action);
} translations[] = {
    {mw_assign_subfields, subfields},
    {mw_assign_listed_subfields, listed_subfields},
    {mw_assign_positions, positions},
    {mw_assign_whole, whole},
    {mw_run_write, field},
    {mw_run_when, when},
    {mw_run_let, let},
    {mw_run_for_each, loop},
    {mw_run_field, loop},
    {mw_run_record, record},
    {mw_run_block, plan},
};

void mw_translate_action(mw_translator *translator, mw_action *action)
{
    for (size_t i = 0; i < MW_COUNT(translations); i++) {
        if (translations[i].run != action->run)
            continue;
        mw_routine r = mw_routine_begin(translator, MW_FOR_ACTION);
        translations[i].add_lines(&r, action);
        const mw_native *native = mw_routine_end_entry(&r, &action->links);
        if (native)
            action->run = native->run;
        return;
    }
}
