/* The routine for each kind of op. Each says in C what the op's own function does. */
#include "map/call.h"
#include "map/evaluate.h"
#include "map/glossary.h"
#include "map/native/routine.h"
#include "map/select.h"

static void evaluate_if(mw_routine *r, const mw_op *op, mw_presence needs, uint32_t slot);

static void take_variable(mw_routine *r, const mw_op *op)
{
    if (mw_is_loop_slot(op->input_slot))
        MW_LINE(r, "given = mw_one(mw_value_in(step, #));", op->input_slot);
    else
        MW_LINE(r, "given = step->variables[#].list;", op->input_slot);
}

static void take_input(mw_routine *r, const mw_op *op)
{
    if (op->input)
        mw_routine_evaluate(r, op->input);
    else
        take_variable(r, op);
}

static void declare_codes(mw_routine *r, const mw_code_set *codes)
{
    MW_LINE(r, "const mw_code_set codes = {{#, #}};", codes->bits[0], codes->bits[1]);
}

/* Searches */

static void own_exactly(mw_routine *r, const mw_op *op)
{
    MW_LINE(r, "return mw_find_in_field(step, links[#].op, #, mw_value_in(step, #));",
            MW_LINK(r, op, op), op->search.needs, op->input_slot);
}

static void search(mw_routine *r, const mw_op *op)
{
    const mw_search *search = &op->search;
    MW_LINE(r, "mw_search search = {.needs = #, .lowest_tag = #, .tag_span = #, .reach = #};",
            search->needs, search->lowest_tag, search->tag_span, search->reach);
    if (search->tags)
        MW_LINE(r, "search.tags = links[#].tags;", MW_LINK(r, tags, search->tags));
    if (op->input || search->reach == MW_IN_INPUT)
        take_input(r, op);
    else
        MW_LINE(r, "given = mw_fields_in_reach(step, &search, #);", op->input_slot);
    MW_LINE(r,
            op->evaluate == mw_select_fields
                ? "return mw_fields_of_tags(step, links[#].op, &search, given);"
            : op->evaluate == mw_select_exactly
                ? "return mw_find_in_fields(step, links[#].op, &search, given);"
                : "return given.count ? mw_search_subfields(step, links[#].op, given) : given;",
            MW_LINK(r, op, op));
}

static void members(mw_routine *r, const mw_op *op)
{
    take_input(r, op);
    MW_LINE(r, "return mw_members_of(step, given);");
}

/* Ops that work on each value of their input */

static void loop(mw_routine *r, const mw_op *op)
{
    take_input(r, op);
    MW_LINE(r, "const mw_list input = given;");
    MW_LINE(r, "mw_collector found = {0};");
    MW_LINE(r, "for (size_t i = 0; i < input.count; i++) {");
    MW_LINE(r, "mw_bind_slot(step, #, &input.items[i]);", op->loop.slot);
    mw_routine_evaluate(r, op->loop.body);
    if (op->evaluate == mw_select_holding)
        MW_LINE(r, "given = (mw_list){&input.items[i], (given.count > 0) != #};",
                op->loop.is_negated);
    MW_LINE(r, "if (input.count == 1) return given;");
    MW_LINE(r, "mw_collect(step, &found, given);");
    MW_LINE(r, "}");
    MW_LINE(r, "return found.list;");
}

/* Most inputs are one value, and the lines after these are for that. */
static void unless_several(mw_routine *r, const mw_op *op, const char *several)
{
    take_input(r, op);
    MW_LINE(r, "if (!given.count) return given;");
    MW_LINE(r, several, MW_LINK(r, op, op));
}
#define FOR_SEVERAL(each)                                                                          \
    "if (MW_SELDOM(given.count > 1)) return mw_collect_each(step, links[#].op, given, " each ");"

static void elements(mw_routine *r, const mw_op *op)
{
    unless_several(r, op, FOR_SEVERAL("mw_elements_of"));
    declare_codes(r, &op->codes.singles);
    MW_LINE(r, "return mw_pick_elements(step, codes, given.items);");
}

static void part(mw_routine *r, const mw_op *op)
{
    unless_several(r, op, FOR_SEVERAL("mw_part_of"));
    MW_LINE(r, "return links[#].read(step, given.items, #);", MW_LINK(r, read, op->part.read),
            op->part.index);
}

static void positions(mw_routine *r, const mw_op *op)
{
    unless_several(r, op, FOR_SEVERAL("mw_positions_of"));
    MW_LINE(r, "return mw_read_positions(step, (mw_stretch){#, #}, given.items);", op->span.start,
            op->span.width);
}

/* The codes are not in the recipe, since profiles so often replace them. */
static void look_up(mw_routine *r, const mw_op *op)
{
    unless_several(r, op, FOR_SEVERAL("mw_look_up_one"));
    MW_LINE(r, "return mw_gloss(step, links[#].glossary, given.items);",
            MW_LINK(r, glossary, op->glossary));
}

static void among_constants(mw_routine *r, const mw_op *op)
{
    mw_list wanted = op->codes.others->constant.list;
    unless_several(r, op, FOR_SEVERAL("mw_if_among_constants"));
    declare_codes(r, &op->codes.singles);
    MW_LINE(r, "return mw_if_among_codes(given.items, &codes, (mw_list){links[#].values, #});",
            MW_LINK(r, values, wanted.items), wanted.count);
}

/* Lists */

static void template(mw_routine *r, const mw_op *op)
{
    MW_LINE(r, "mw_text pieces[#];", op->items.count);
    MW_LINE(r, "mw_lineage origin = 0;");
    for (size_t i = 0; i < op->items.count; i++) {
        const mw_op *item = &op->items.first[i];
        if (mw_is_literal(item))
            continue;
        mw_routine_evaluate(r, item);
        MW_LINE(r, "if (!mw_take_piece(step, given, &pieces[#], &origin)) return MW_NOTHING;", i);
    }
    for (size_t i = 0; i < op->items.count; i++) {
        const mw_op *item = &op->items.first[i];
        if (mw_is_literal(item))
            MW_LINE(r, "pieces[#] = (mw_text){links[#].bytes, links[#].size};", i,
                    MW_LINK(r, bytes, item->constant.text.data),
                    MW_LINK(r, size, item->constant.text.size));
    }
    MW_LINE(r, "return mw_join_pieces(step, pieces, #, origin);", op->items.count);
}

void mw_routine_evaluate_items(mw_routine *r, const mw_op *list)
{
    MW_LINE(r, "mw_list lists[#];", list->items.count);
    MW_LINE(r, "size_t count = 0;");
    for (size_t i = 0; i < list->items.count; i++) {
        const mw_op *item = &list->items.first[i];
        if (list->items.needs[i] == MW_OTHER_CODES)
            mw_routine_evaluate(r, item);
        else
            evaluate_if(r, item, list->items.needs[i], list->input_slot);
        MW_LINE(r, "if (given.count) lists[count++] = given;");
    }
}

static void few_items(mw_routine *r, const mw_op *op)
{
    mw_routine_evaluate_items(r, op);
    if (op->items.separator)
        MW_LINE(r, "return mw_join_items(step, lists, count, links[#].text);",
                MW_LINK(r, text, op->items.separator));
    else
        MW_LINE(r, "return mw_chain_items(step, lists, count);");
}

static void first_of(mw_routine *r, const mw_op *op)
{
    for (size_t i = 0; i < op->items.count; i++) {
        mw_routine_evaluate(r, &op->items.first[i]);
        MW_LINE(r, i + 1 < op->items.count ? "if (given.count) return given;" : "return given;");
    }
}

/* Choices and comparisons */

static void choose(mw_routine *r, const mw_op *op)
{
    if (op->evaluate == mw_choose) {
        mw_routine_evaluate(r, op->input);
        MW_LINE(r, "if (given.count)");
    } else if (op->evaluate == mw_choose_by_mark) {
        declare_codes(r, &op->choice.marks);
        MW_LINE(r, "if (mw_code_set_has(&codes, mw_mark_of(mw_value_in(step, #), #)))",
                op->input_slot, op->mark);
    } else {
        MW_LINE(r, "if (mw_has_tag_from(mw_value_in(step, #), #, #))", op->input_slot,
                op->choice.lowest_tag, op->choice.tag_span);
    }
    mw_routine_evaluate(r, op->choice.then);
    MW_LINE(r, "else");
    mw_routine_evaluate(r, op->choice.otherwise);
    MW_LINE(r, "return given;");
}

static void negate(mw_routine *r, const mw_op *op)
{
    take_input(r, op);
    MW_LINE(r, "return mw_yes_if(!given.count);");
}

static void equal(mw_routine *r, const mw_op *op)
{
    take_input(r, op);
    MW_LINE(r, "const mw_list input = given;");
    MW_LINE(r, "if (!input.count) return input;");
    mw_routine_evaluate(r, op->codes.others);
    MW_LINE(r, "return mw_those_among(step, input, given);");
}

static void marked(mw_routine *r, const mw_op *op)
{
    take_input(r, op);
    declare_codes(r, &op->codes.singles);
    MW_LINE(r, "return mw_first_marked(given, #, &codes);", op->codes.mark);
}

static void own_mark(mw_routine *r, const mw_op *op)
{
    declare_codes(r, &op->codes.singles);
    MW_LINE(r, "return mw_mark_if_among(mw_value_in(step, #), #, &codes);", op->input_slot,
            op->codes.mark);
}

/* These two run their own bodies. */
static void group_or_raise(mw_routine *r, const mw_op *op)
{
    take_input(r, op);
    MW_LINE(r, "if (!given.count) return given;");
    MW_LINE(r,
            op->evaluate == mw_group ? "return mw_groups_of(step, links[#].op, given);"
                                     : "return mw_raise_for_each(step, links[#].op, given);",
            MW_LINK(r, op, op));
}

/* Calls */

static void take_arguments(mw_routine *r, const mw_op *op)
{
    if (op->evaluate != mw_call) {
        MW_LINE(r, "const mw_list *arguments = links[#].lists;",
                MW_LINK(r, lists, op->call.constants));
        return;
    }
    MW_LINE(r, "mw_list arguments[#];", op->call.count);
    for (size_t i = 0; i < op->call.count; i++) {
        mw_routine_evaluate(r, &op->call.arguments[i]);
        MW_LINE(r, "arguments[#] = given;", i);
    }
}

static void call(mw_routine *r, const mw_op *op)
{
    take_input(r, op);
    MW_LINE(r, "const mw_list input = given;");
    if (op->evaluate == mw_call_on_several)
        MW_LINE(r, "if (input.count <= 1) return input;");
    else if (!op->call.always_gives)
        MW_LINE(r, "if (!input.count) return input;");
    take_arguments(r, op);
    if (op->call.takes_list)
        MW_LINE(r, "return links[#].of_list(step, input, arguments);",
                MW_LINK(r, of_list, op->call.of_list));
    else
        MW_LINE(r, "return mw_change_each(step, links[#].of_value, input, arguments, #);",
                MW_LINK(r, of_value, op->call.of_value), op->call.gives_text);
}

/* Any other kind of op is left to its own function. */
static void interpret(mw_routine *r, const mw_op *op)
{
    MW_LINE(r, "const mw_op *op = links[#].op;", MW_LINK(r, op, op));
    MW_LINE(r, "return op->evaluate(step, op);");
}

static void add_lines(mw_routine *r, const mw_op *op)
{
    static const struct {
        mw_evaluator *evaluate;
        void (*add_lines)(mw_routine *r, const mw_op *op);
    } translations[] = {
        {mw_select_own_exactly, own_exactly},
        {mw_select_exactly, search},
        {mw_select_fields, search},
        {mw_select_subfields, search},
        {mw_select_members, members},
        {mw_apply_to_each, loop},
        {mw_select_holding, loop},
        {mw_select_elements, elements},
        {mw_select_parts, part},
        {mw_select_positions, positions},
        {mw_look_up, look_up},
        {mw_select_among_constants, among_constants},
        {mw_fill_template, template},
        {mw_list_few_items, few_items},
        {mw_first_of, first_of},
        {mw_choose, choose},
        {mw_choose_by_mark, choose},
        {mw_choose_by_tag, choose},
        {mw_negate, negate},
        {mw_select_equal, equal},
        {mw_select_marked, marked},
        {mw_select_own_mark, own_mark},
        {mw_group, group_or_raise},
        {mw_raise_problem, group_or_raise},
        {mw_call, call},
        {mw_call_on_each, call},
        {mw_call_on_list, call},
        {mw_call_on_several, call},
    };
    size_t i = 0;
    while (i < MW_COUNT(translations) && translations[i].evaluate != op->evaluate)
        i++;
    (i < MW_COUNT(translations) ? translations[i].add_lines : interpret)(r, op);
}

/* One statement, with this guard in place of the op's. */
static void evaluate_if(mw_routine *r, const mw_op *op, mw_presence needs, uint32_t slot)
{
    if (op->evaluate == mw_give_constant) {
        mw_list list = op->constant.list;
        if (list.count)
            MW_LINE(r, "given = (mw_list){links[#].values, #};", MW_LINK(r, values, list.items),
                    list.count);
        else
            MW_LINE(r, "given = MW_NOTHING;");
    } else if (op->evaluate == mw_give_variable) {
        take_variable(r, op);
    } else {
        mw_routine own = mw_routine_begin(r->translator, MW_FOR_ROUTINES);
        add_lines(&own, op);
        MW_LINE(r, "given = mw_is_ruled_out(step, #, #) ? MW_NOTHING : f#(step, links + #);", needs,
                needs ? slot : 0, mw_routine_end(&own), own.first_link - r->first_link);
    }
}

void mw_routine_evaluate(mw_routine *r, const mw_op *op)
{
    evaluate_if(r, op, op->needs, op->guard_slot);
}

const mw_op *mw_translate_op(mw_translator *translator, const mw_op *op)
{
    mw_routine r = mw_routine_begin(translator, MW_FOR_OP);
    evaluate_if(&r, op, 0, 0);
    MW_LINE(&r, "return given;");
    const mw_link *links;
    const mw_native *native = mw_routine_end_entry(&r, &links);
    if (!native)
        return op;
    mw_op *entry = MW_BUILD_NEW(translator->build, mw_op);
    *entry = (mw_op){native->evaluate, op->needs, op->guard_slot, .links = links};
    return entry;
}
