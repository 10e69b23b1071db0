/* The routine for each kind of op. Each says in C what the op's own function does. */
#include "map/call.h"
#include "map/evaluate.h"
#include "map/native/routine.h"
#include "map/select.h"

static uint64_t name_of(const mw_routine *r, const mw_op *op)
{
    return mw_routine_of(r->translator, op);
}

static void take_input(mw_routine *r, const mw_op *op)
{
    if (op->input)
        MW_LINE(r, "mw_list input = f#(step, op->input);", name_of(r, op->input));
    else if (mw_is_loop_slot(op->input_slot))
        MW_LINE(r, "mw_list input = mw_one(mw_value_in(step, #));", op->input_slot);
    else
        MW_LINE(r, "mw_list input = step->variables[#].list;", op->input_slot);
}

static uint64_t guarded(mw_translator *translator, uint64_t name, mw_presence needs, uint32_t slot)
{
    if (!needs)
        return name;
    mw_routine r = mw_routine_begin(translator, MW_FOR_SMALL_OP);
    MW_LINE(&r, "return mw_is_ruled_out(step, #, #) ? MW_NOTHING : f#(step, op);", needs, slot,
            name);
    return mw_routine_end(&r);
}

static void constant(mw_routine *r, const mw_op *op)
{
    MW_LINE(r, "return (mw_list){op->constant.list.items, #};", op->constant.list.count);
}

/* Searches */

static void take_fields(mw_routine *r, const mw_op *op)
{
    const mw_search *search = &op->search;
    MW_LINE(r,
            "const mw_search search = {.needs = #, .tags = # ? op->search.tags : NULL, "
            ".lowest_tag = #, .tag_span = #, .reach = #};",
            search->needs, search->tags != NULL, search->lowest_tag, search->tag_span,
            search->reach);
    if (op->input || search->reach == MW_IN_INPUT)
        take_input(r, op);
    else
        MW_LINE(r, "mw_list input = mw_fields_in_reach(step, &search, #);", op->input_slot);
}

static void own_exactly(mw_routine *r, const mw_op *op)
{
    MW_LINE(r, "return mw_find_in_field(step, op, #, mw_value_in(step, #));", op->search.needs,
            op->input_slot);
}

static void subfields(mw_routine *r, const mw_op *op)
{
    take_fields(r, op);
    MW_LINE(r, "return input.count && mw_has_sought_tag(input.items, &search) | (input.count > 1) "
               "? mw_search_subfields(step, op, input) : MW_NOTHING;");
}

/* Lists */

static void template(mw_routine *r, const mw_op *op)
{
    MW_LINE(r, "mw_text pieces[#];", op->items.count);
    MW_LINE(r, "mw_lineage origin = 0;");
    for (size_t i = 0; i < op->items.count; i++)
        if (mw_is_literal(&op->items.first[i]))
            MW_LINE(r, "pieces[#] = op->items.first[#].constant.text;", i, i);
        else
            MW_LINE(r,
                    "if (!mw_take_piece(step, f#(step, op->items.first + #), &pieces[#], &origin)) "
                    "return MW_NOTHING;",
                    name_of(r, &op->items.first[i]), i, i);
    MW_LINE(r, "return mw_join_pieces(step, pieces, #, origin);", op->items.count);
}

void mw_add_item_lines(mw_routine *r, const mw_op *op)
{
    MW_LINE(r, "mw_list lists[#];", op->items.count);
    MW_LINE(r, "size_t count = 0;");
    for (size_t i = 0; i < op->items.count; i++) {
        mw_presence needs = op->items.needs[i] & ~(mw_presence)MW_OTHER_CODES;
        MW_LINE(r, "mw_add_item(lists, &count, f#(step, op->items.first + #));",
                guarded(r->translator, name_of(r, &op->items.first[i]), needs, op->input_slot), i);
    }
}

static void few_items(mw_routine *r, const mw_op *op)
{
    mw_add_item_lines(r, op);
    MW_LINE(r, "return mw_merge_items(step, lists, count, # ? op->items.separator : NULL);",
            op->items.separator != NULL);
}

static void first_of(mw_routine *r, const mw_op *op)
{
    MW_LINE(r, "mw_list found;");
    for (size_t i = 0; i < op->items.count; i++)
        MW_LINE(r, "if ((found = f#(step, op->items.first + #)).count) return found;",
                name_of(r, &op->items.first[i]), i);
    MW_LINE(r, "return MW_NOTHING;");
}

/* Choices and comparisons */

static void take_branch(mw_routine *r, const mw_op *op)
{
    MW_LINE(r, "return holds ? f#(step, op->choice.then) : f#(step, op->choice.otherwise);",
            name_of(r, op->choice.then), name_of(r, op->choice.otherwise));
}

static void choose(mw_routine *r, const mw_op *op)
{
    MW_LINE(r, "bool holds = f#(step, op->input).count;", name_of(r, op->input));
    take_branch(r, op);
}

static void choose_by_mark(mw_routine *r, const mw_op *op)
{
    MW_LINE(r,
            "bool holds = mw_code_set_has(&op->choice.marks, mw_mark_of(mw_value_in(step, #), #));",
            op->input_slot, op->mark);
    take_branch(r, op);
}

static void choose_by_tag(mw_routine *r, const mw_op *op)
{
    MW_LINE(r, "bool holds = mw_has_tag_from(mw_value_in(step, #), #, #);", op->input_slot,
            op->choice.lowest_tag, op->choice.tag_span);
    take_branch(r, op);
}

static void equal(mw_routine *r, const mw_op *op)
{
    take_input(r, op);
    MW_LINE(r,
            "return input.count ? mw_those_among(step, input, f#(step, op->codes.others)) : input;",
            name_of(r, op->codes.others));
}

static void marked(mw_routine *r, const mw_op *op)
{
    take_input(r, op);
    MW_LINE(r, "return mw_first_marked(op, input, #);", op->codes.mark);
}

static void own_mark(mw_routine *r, const mw_op *op)
{
    MW_LINE(r, "return mw_wanted_mark(op, mw_mark_of(mw_value_in(step, #), #));", op->input_slot,
            op->mark);
}

/* Loops */

static void loop(mw_routine *r, const mw_op *op)
{
    mw_routine turn = mw_routine_begin(r->translator, MW_FOR_VALUE);
    MW_LINE(&turn, "mw_bind_slot(step, #, value);", op->loop.slot);
    MW_LINE(&turn, "mw_list given = f#(step, op->loop.body);", name_of(r, op->loop.body));
    if (op->evaluate == mw_apply_to_each)
        MW_LINE(&turn, "return given;");
    else
        MW_LINE(&turn, "return (mw_list){value, (given.count > 0) != #};", op->loop.is_negated);
    uint64_t name = mw_routine_end(&turn);
    take_input(r, op);
    MW_LINE(r, "return mw_for_each(step, op, input, f#);", name);
}

/* Calls */

static void call(mw_routine *r, const mw_op *op)
{
    take_input(r, op);
    if (op->evaluate == mw_call_on_several)
        MW_LINE(r, "if (input.count <= 1) return input;");
    else if (!op->call.always_gives)
        MW_LINE(r, "if (!input.count) return input;");
    if (op->evaluate == mw_call) {
        MW_LINE(r, "mw_list arguments[#];", op->call.count);
        for (size_t i = 0; i < op->call.count; i++)
            MW_LINE(r, "arguments[#] = f#(step, op->call.arguments + #);", i,
                    name_of(r, &op->call.arguments[i]), i);
    } else {
        MW_LINE(r, "const mw_list *arguments = op->call.constants;");
    }
    if (op->call.takes_list)
        MW_LINE(r, "return op->call.of_list(step, input, arguments);");
    else
        MW_LINE(r, "return mw_change_each(step, op, input, arguments, #);", op->call.gives_text);
}

static const struct translation {
    mw_evaluator *evaluate;
    void (*add_lines)(mw_routine *r, const mw_op *op);
    const char *last_line;
} translations[] = {
    {mw_give_constant, constant, NULL},
    {mw_give_variable, take_input, "return input;"},
    {mw_select_own_exactly, own_exactly, NULL},
    {mw_select_exactly, take_fields, "return mw_find_in_fields(step, op, &search, input);"},
    {mw_select_fields, take_fields, "return mw_fields_of_tags(step, op, &search, input);"},
    {mw_select_subfields, subfields, NULL},
    {mw_select_members, take_input, "return mw_members_of(step, input);"},
    {mw_select_elements, take_input, "return mw_for_each(step, op, input, mw_elements_of);"},
    {mw_select_parts, take_input, "return mw_for_each(step, op, input, mw_part_of);"},
    {mw_select_positions, take_input, "return mw_for_each(step, op, input, mw_positions_of);"},
    {mw_look_up, take_input, "return mw_for_each(step, op, input, mw_look_up_one);"},
    {mw_select_among_constants, take_input,
     "return mw_for_each(step, op, input, mw_if_among_constants);"},
    {mw_negate, take_input, "return mw_yes_if(!input.count);"},
    {mw_group, take_input, "return mw_groups_of(step, op, input);"},
    {mw_raise_problem, take_input,
     "return input.count ? mw_raise_for_each(step, op, input) : input;"},
    {mw_fill_template, template, NULL},
    {mw_list_few_items, few_items, NULL},
    {mw_first_of, first_of, NULL},
    {mw_choose, choose, NULL},
    {mw_choose_by_mark, choose_by_mark, NULL},
    {mw_choose_by_tag, choose_by_tag, NULL},
    {mw_select_equal, equal, NULL},
    {mw_select_marked, marked, NULL},
    {mw_select_own_mark, own_mark, NULL},
    {mw_apply_to_each, loop, NULL},
    {mw_select_holding, loop, NULL},
    {mw_call, call, NULL},
    {mw_call_on_each, call, NULL},
    {mw_call_on_list, call, NULL},
    {mw_call_on_several, call, NULL},
};

static const struct translation *translation_of(const mw_op *op)
{
    for (size_t i = 0; i < MW_COUNT(translations); i++)
        if (translations[i].evaluate == op->evaluate)
            return &translations[i];
    return NULL;
}

/* A kind of op that has no translation is left to its own function. */
static uint64_t unguarded(mw_translator *translator, const mw_op *op)
{
    const struct translation *way = translation_of(op);
    bool is_small = !way || op->evaluate == mw_give_constant || op->evaluate == mw_give_variable;
    mw_routine r = mw_routine_begin(translator, is_small ? MW_FOR_SMALL_OP : MW_FOR_OP);
    if (way)
        way->add_lines(&r, op);
    if (!way || way->last_line)
        MW_LINE(&r, way ? way->last_line : "return op->evaluate(step, op);");
    return mw_routine_end(&r);
}

uint64_t mw_routine_of(mw_translator *translator, const mw_op *op)
{
    return guarded(translator, unguarded(translator, op), op->needs, op->guard_slot);
}

void mw_translate_op(mw_translator *translator, mw_op *op)
{
    if (!translation_of(op) || op == &mw_nothing_op)
        return;
    const mw_native *native = mw_routine_entry(translator, unguarded(translator, op));
    if (native && native->evaluate)
        op->evaluate = native->evaluate;
}
