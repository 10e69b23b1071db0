/*
 * The routine for each kind of action. The actions in a block are called through their pointers, so
 * that each is compiled or interpreted on its own account.
 */
#include "map/evaluate.h"
#include "map/native/routine.h"
#include "map/run.h"
#include "map/write.h"

static void take_values(mw_routine *r, const mw_action *action)
{
    MW_LINE(r, "mw_list values = f#(step, action->value);",
            mw_routine_of(r->translator, action->value));
}

/* Runs the block that the C variable `block` points to. */
static void run_block(mw_routine *r, const mw_action *block)
{
    for (size_t i = 0; block && (i == 0 || !block[i - 1].is_last); i++)
        MW_LINE(r, "mw_run_action(step, block + #, #, #);", i, block[i].needs, block[i].guard_slot);
}

static void run_body(mw_routine *r, const char *declaration, const mw_action *block)
{
    if (block)
        MW_LINE(r, declaration);
    run_block(r, block);
}

static void plan(mw_routine *r, const mw_action *action)
{
    run_body(r, "const mw_action *block = action->when.body;", action->when.body);
}

static void let(mw_routine *r, const mw_action *action)
{
    take_values(r, action);
    MW_LINE(r, "mw_let(step, #, values);", action->loop.slot);
}

static void when(mw_routine *r, const mw_action *action)
{
    take_values(r, action);
    MW_LINE(r, "if (values.count) {");
    run_body(r, "const mw_action *block = action->when.body;", action->when.body);
    MW_LINE(r, "} else {");
    run_body(r, "const mw_action *block = action->when.otherwise;", action->when.otherwise);
    MW_LINE(r, "}");
}

static void loop(mw_routine *r, const mw_action *action)
{
    take_values(r, action);
    MW_LINE(r, "for (size_t i = 0; i < values.count && !step->is_stopped; i++) {");
    if (action->run == mw_run_field)
        MW_LINE(r, "if (!mw_tag_set_has(action->rule->tags, values.items[i].number)) continue;");
    MW_LINE(r, "mw_arena_mark mark = mw_begin_turn(step, #, &values.items[i]);", action->loop.slot);
    if (action->loop.condition)
        MW_LINE(r, "if ((f#(step, action->loop.condition).count > 0) != #)",
                mw_routine_of(r->translator, action->loop.condition), action->loop.is_negated);
    MW_LINE(r, "{");
    run_body(r, "const mw_action *block = action->loop.body;", action->loop.body);
    MW_LINE(r, "}");
    MW_LINE(r, "mw_end_turn(step, mark);");
    MW_LINE(r, "}");
}

static void record(mw_routine *r, const mw_action *action)
{
    MW_LINE(r, "if (!mw_begin_record(step, action)) return;");
    run_body(r, "const mw_action *block = action->write.body;", action->write.body);
    MW_LINE(r, "mw_draft_end_record(&step->draft, step->table, &step->text);");
}

static void field(mw_routine *r, const mw_action *action)
{
    if (action->value)
        take_values(r, action);
    else
        MW_LINE(r, "mw_list values = mw_yes_if(true);");
    MW_LINE(r, "if (!values.count) return;");
    MW_LINE(r, "mw_open_field field;");
    MW_LINE(r, "mw_begin_field(step, action, &field, #, values.items);", action->write.same);
    if (action->write.has_layouts)
        MW_LINE(r, "mw_start_layouts(step, action);");
    run_body(r, "const mw_action *block = action->write.body;", action->write.body);
    MW_LINE(r, "mw_draft_close_field(&step->draft, &field, &step->text);");
}

static void positions(mw_routine *r, const mw_action *action)
{
    MW_LINE(r, "if (mw_is_out_of_place(step, #)) return;", action->to);
    for (size_t i = 0; i < action->positions.choice_count; i++) {
        const mw_op *choice = &action->value[i];
        if (mw_is_literal(choice)) {
            MW_LINE(r,
                    "mw_put_positions(step, action, #, "
                    "(mw_text){action->value[#].constant.text.data, #});",
                    action->to, i, choice->constant.text.size);
            return;
        }
        MW_LINE(r, "if (mw_try_positions(step, action, #, #, f#(step, action->value + #))) return;",
                action->to, mw_code_width(action), mw_routine_of(r->translator, choice), i);
    }
}

static void subfields(mw_routine *r, const mw_action *action)
{
    take_values(r, action);
    MW_LINE(r, "if (values.count) mw_put_subfields(step, action, values);");
}

static void listed_subfields(mw_routine *r, const mw_action *action)
{
    MW_LINE(r, "const mw_op *op = action->value;");
    mw_add_item_lines(r, action->value);
    MW_LINE(r, "for (size_t i = 0; i < count; i++) mw_put_subfields(step, action, lists[i]);");
}

static void whole(mw_routine *r, const mw_action *action)
{
    MW_LINE(r, "if (mw_is_out_of_place(step, #)) return;", action->to);
    take_values(r, action);
    MW_LINE(r, "mw_put_wholes(step, action, values);");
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
        const mw_native *native = mw_routine_entry(translator, mw_routine_end(&r));
        if (native)
            action->run = native->run;
        return;
    }
}
