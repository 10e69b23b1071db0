/* Works out the flows of an expression, and whether a condition is settled whatever the record. */
#include "crosswalk/flow.h"

#include "crosswalk/markdown.h"
#include "table/syntax/naming.h"
#include "table/syntax/punctuation.h"

enum {
    FEW_TAGS = 20, /* so many get a flow each */
    FEW_CODES = 40,
    EFFORT_LIMIT = 1000000, /* expressions, after which nested loops take their flows together */
};

static bool is_same_place(const mw_flow *a, const mw_flow *b)
{
    return a->kind == b->kind && a->element == b->element && a->embedded == b->embedded &&
           memcmp(&a->codes, &b->codes, sizeof a->codes) == 0 && mw_text_equal(a->text, b->text) &&
           memcmp(&a->tags, &b->tags, sizeof a->tags) == 0;
}

void mw_flows_add(mw_walk *walk, mw_flows *flows, const mw_flow *flow)
{
    for (mw_flow *twin = flows->items; twin && twin < flows->items + flows->count; twin++)
        if (is_same_place(twin, flow)) {
            twin->notes = mw_notes_merge(walk, twin->notes, flow->notes);
            return;
        }
    if (!flows->items || flows->count == flows->capacity) {
        mw_flow *larger = MW_NEW(walk->arena, mw_flow, 2 * flows->count + 1);
        if (!larger)
            return;
        if (flows->items)
            memcpy(larger, flows->items, flows->count * sizeof *larger);
        *flows = (mw_flows){larger, flows->count, 2 * flows->count + 1};
    }
    flows->items[flows->count++] = *flow;
}

static void add_all(mw_walk *walk, mw_flows *flows, mw_flows more)
{
    for (size_t i = 0; i < more.count; i++)
        mw_flows_add(walk, flows, &more.items[i]);
}

static mw_flows only(mw_walk *walk, mw_flow flow)
{
    mw_flows flows = {0};
    mw_flows_add(walk, &flows, &flow);
    return flows;
}

mw_flows mw_flows_noted(mw_walk *walk, mw_flows flows, mw_text words, mw_note_kind kind)
{
    if (walk->is_testing || !words.size)
        return flows;
    mw_flows noted = {0};
    add_all(walk, &noted, flows);
    for (size_t i = 0; i < noted.count; i++)
        noted.items[i].notes = mw_note_add(walk, noted.items[i].notes, words, kind);
    return noted;
}

mw_flows mw_fields_among(mw_walk *walk, mw_flows fields, const mw_tag_set *tags)
{
    mw_flows found = {0};
    for (size_t i = 0; i < fields.count; i++) {
        mw_flow field = fields.items[i];
        if (field.embedded) {
            field.embedded = tags;
            mw_flows_add(walk, &found, &field);
            continue;
        }
        for (size_t k = 0; k < MW_COUNT(tags->bits); k++) {
            field.tags.bits[k] &= tags->bits[k];
            for (size_t d = 0; d < walk->dropped.count; d++)
                if (walk->dropped.items[d].kind == MW_FLOW_FIELD)
                    field.tags.bits[k] &= ~walk->dropped.items[d].tags.bits[k];
        }
        if (mw_tag_count(&field.tags) > FEW_TAGS) {
            mw_flows_add(walk, &found, &field);
            continue;
        }
        mw_tag_set left = field.tags;
        for (unsigned tag; (tag = mw_first_tag(&left)) < MW_OTHER_TAG;) {
            field.tags = (mw_tag_set){{0}};
            mw_tag_set_add(&field.tags, tag);
            left.bits[tag / 64] ^= field.tags.bits[tag / 64];
            mw_flows_add(walk, &found, &field);
        }
    }
    return found;
}

static void add_subfield(mw_walk *walk, mw_flows *found, mw_flow flow)
{
    for (size_t i = 0; i < walk->dropped.count && !flow.embedded; i++) {
        const mw_flow *gone = &walk->dropped.items[i];
        if (memcmp(&gone->tags, &flow.tags, sizeof flow.tags) == 0 &&
            (!gone->element || gone->element == flow.element))
            mw_code_set_remove(&flow.codes, gone->codes);
    }
    if (mw_code_count(flow.codes))
        mw_flows_add(walk, found, &flow);
}

/* Code 0 is among the elements only where all of them are meant. */
static void add_elements(mw_walk *walk, mw_flows *found, mw_flow flow, const mw_code_set *elements)
{
    if (mw_code_set_has(elements, '\0'))
        add_subfield(walk, found, flow);
    else
        for (flow.element = '0'; flow.element <= 'z'; flow.element++)
            if (mw_code_set_has(elements, flow.element))
                add_subfield(walk, found, flow);
}

static mw_code_set just(char code)
{
    mw_code_set codes = {{0}};
    mw_code_set_add(&codes, code);
    return codes;
}

mw_flows mw_subfields_of(mw_walk *walk, mw_flows fields, const mw_selector *selector)
{
    mw_flows found = {0};
    bool is_few = mw_code_count(selector->whole) <= FEW_CODES;
    for (size_t i = 0; i < fields.count; i++) {
        mw_flow flow = fields.items[i];
        flow.kind = MW_FLOW_SUBFIELD;
        flow.codes = selector->whole;
        flow.arguments = NULL;
        if (!is_few)
            add_subfield(walk, &found, flow);
        for (char code = '!'; is_few && code <= '~'; code++) {
            flow.codes = just(code);
            if (mw_code_set_has(&selector->whole, code))
                add_subfield(walk, &found, flow);
        }
        for (const mw_element_choice *choice = selector->choices; choice; choice = choice->next) {
            flow.codes = just(choice->subfield);
            if (mw_code_set_has(&selector->partial, choice->subfield))
                add_elements(walk, &found, flow, &choice->elements);
        }
    }
    return found;
}

/* The elements that the table declares for a subfield. */
static mw_code_set elements_of(const mw_walk *walk, const mw_flow *flow)
{
    const mw_selector *declared =
        walk->table->plans[mw_first_tag(&flow->tags) % MW_TAG_COUNT].elements;
    mw_code_set elements = {{0}};
    for (const mw_element_choice *c = declared ? declared->choices : NULL; c; c = c->next)
        if (mw_code_set_has(&flow->codes, c->subfield))
            mw_code_set_merge(&elements, c->elements);
    return elements;
}

/* ELEMENTS and POSITIONS. */
static mw_flows narrow(mw_walk *walk, const mw_expr *expr)
{
    mw_flows wholes = mw_flows_of(walk, expr->left), found = {0};
    mw_text span = mw_span_name(expr->span, walk->arena);
    for (size_t i = 0; i < wholes.count; i++) {
        mw_flow flow = wholes.items[i];
        if (expr->kind == MW_EXPR_ELEMENTS) {
            mw_code_set elements = elements_of(walk, &flow);
            for (size_t k = 0; k < MW_COUNT(elements.bits); k++)
                elements.bits[k] &= expr->selector->whole.bits[k];
            if (flow.kind == MW_FLOW_SUBFIELD && !flow.element)
                add_elements(walk, &found, flow, &elements);
            continue;
        }
        if (flow.kind < MW_FLOW_LITERAL &&
            (expr->left->kind == MW_EXPR_SUBFIELDS || expr->left->kind == MW_EXPR_LEADER ||
             expr->left->kind == MW_EXPR_FIELDS))
            flow.text = span;
        else
            flow.notes = mw_note_add(walk, flow.notes,
                                     mw_arena_format(walk->arena, "positions `%s`", span.data),
                                     MW_NOTE_DETAIL);
        mw_flows_add(walk, &found, &flow);
    }
    return found;
}

bool mw_next_turn(mw_walk *walk, const mw_variable *variable, mw_flows flows, bool is_whole,
                  size_t *turn)
{
    if (*turn >= flows.count || walk->arena->failed)
        return false;
    size_t count = is_whole || walk->effort > EFFORT_LIMIT ? flows.count - *turn : 1;
    walk->variables[variable->slot] = (mw_flows){flows.items + *turn, count, count};
    *turn += count;
    return true;
}

static mw_flows provided(mw_walk *walk, mw_flows flows, const mw_expr *condition, bool holds)
{
    return flows.count ? mw_flows_noted(walk, flows, mw_condition_words(walk, condition, holds),
                                        MW_NOTE_CONDITION)
                       : flows;
}

/* WHERE and EACH. */
static mw_flows per_value(mw_walk *walk, const mw_expr *expr)
{
    mw_flows values = mw_flows_of(walk, expr->left), found = {0};
    bool is_group = expr->left->shape && expr->left->shape->is_group;
    for (size_t turn = 0; mw_next_turn(walk, expr->variable, values, is_group, &turn);) {
        mw_flows it = walk->variables[expr->variable->slot];
        mw_truth truth = expr->kind == MW_EXPR_WHERE ? mw_truth_of(walk, expr->right) : MW_NEVER;
        if (expr->kind == MW_EXPR_EACH)
            add_all(walk, &found, mw_flows_of(walk, expr->right));
        else if (truth != MW_NEVER)
            add_all(walk, &found, truth == MW_ALWAYS ? it : provided(walk, it, expr->right, true));
    }
    return found;
}

static bool has_alike(mw_flows flows, const mw_flow *flow)
{
    for (size_t i = 0; i < flows.count; i++)
        if (flows.items[i].notes == flow->notes && is_same_place(&flows.items[i], flow))
            return true;
    return false;
}

static mw_flows choice(mw_walk *walk, const mw_expr *expr)
{
    mw_truth truth = mw_truth_of(walk, expr->left);
    if (truth != MW_SOMETIMES)
        return mw_flows_of(walk, truth == MW_ALWAYS ? expr->right : expr->otherwise);
    mw_flows found = {0}, then = mw_flows_of(walk, expr->right);
    mw_flows otherwise = mw_flows_of(walk, expr->otherwise);
    add_all(walk, &found, provided(walk, then, expr->left, true));
    add_all(walk, &found, provided(walk, otherwise, expr->left, false));
    /* What comes alike either way does not depend on the condition. */
    for (size_t i = 0; i < then.count; i++)
        if (has_alike(otherwise, &then.items[i]))
            mw_flows_add(walk, &found, &then.items[i]);
    return found;
}

static mw_flows either(mw_walk *walk, const mw_expr *expr)
{
    mw_flows found = {0};
    add_all(walk, &found, mw_flows_of(walk, expr->left));
    mw_flows otherwise = mw_flows_of(walk, expr->right);
    add_all(walk, &found, found.count ? provided(walk, otherwise, expr->left, false) : otherwise);
    return found;
}

/* A list, or a text with placeholders, whose fixed pieces are told with the values in it. */
static mw_flows items(mw_walk *walk, const mw_expr *expr)
{
    bool is_text = expr->kind == MW_EXPR_TEMPLATE;
    mw_flows found = {0};
    mw_text pattern = MW_NO_TEXT;
    for (const mw_operand *item = expr->items; item; item = item->next) {
        mw_flows flows = mw_flows_of(walk, item->expr);
        bool is_fixed = is_text && item->expr->constant.count == 1;
        if (is_text && !flows.count)
            return flows;
        if (!is_fixed)
            add_all(walk, &found, flows);
        if (is_text && !walk->is_testing)
            pattern = mw_arena_format(
                walk->arena, "%s%.*s", pattern.data,
                MW_SHOW(is_fixed ? item->expr->constant.items->text : MW_TEXT("…")));
    }
    if (pattern.size)
        pattern = mw_arena_format(walk->arena, "in the text %s",
                                  mw_markdown_literal(pattern, walk->arena).data);
    return mw_flows_noted(walk, found, pattern, MW_NOTE_DETAIL);
}

static mw_flows look_up(mw_walk *walk, const mw_expr *expr)
{
    mw_flows codes = mw_flows_of(walk, expr->left);
    const char *name = mw_markdown_text(expr->codes->name, walk->arena).data;
    mw_used_codes **end = &walk->code_lists;
    while (*end && (*end)->list != expr->codes)
        end = &(*end)->next;
    if (codes.count && !*end && (*end = MW_NEW(walk->arena, mw_used_codes, 1)))
        (*end)->list = expr->codes;
    return mw_flows_noted(walk, codes,
                          mw_arena_format(walk->arena, "by the code list [%s](#%s)", name, name),
                          MW_NOTE_STEP);
}

static mw_flows phrase(mw_walk *walk, const mw_expr *expr)
{
    mw_flows terms = mw_flows_of(walk, expr->left);
    if (expr->left->shape && expr->left->shape->is_field)
        terms = mw_subfields_of(walk, terms, &(mw_selector){.whole = expr->punctuation->listed});
    return mw_flows_noted(walk, terms, MW_TEXT("punctuated"), MW_NOTE_STEP);
}

static mw_flows literals(mw_walk *walk, mw_list constant)
{
    mw_flows found = {0};
    for (size_t i = 0; i < constant.count; i++)
        mw_flows_add(walk, &found, &(mw_flow){MW_FLOW_LITERAL, .text = constant.items[i].text});
    return found;
}

static mw_flows whole_record(mw_walk *walk)
{
    mw_flow record = {.kind = MW_FLOW_FIELD};
    for (unsigned tag = 0; tag < MW_TAG_COUNT; tag++)
        mw_tag_set_add(&record.tags, tag);
    return only(walk, record);
}

static mw_flows equal(mw_walk *walk, const mw_expr *expr)
{
    return provided(walk, mw_flows_of(walk, expr->left), expr, true);
}

mw_flows mw_flows_of(mw_walk *walk, const mw_expr *expr)
{
    walk->effort++;
    switch (expr->kind) {
    case MW_EXPR_CONSTANT:
        return literals(walk, expr->constant);
    case MW_EXPR_TEMPLATE:
    case MW_EXPR_LIST:
        return items(walk, expr);
    case MW_EXPR_VARIABLE:
        return walk->variables[expr->variable->slot];
    case MW_EXPR_LEADER:
        return only(walk, (mw_flow){MW_FLOW_MARK, .text = MW_NO_TEXT});
    case MW_EXPR_RECORD:
        return whole_record(walk);
    case MW_EXPR_FIELDS:
        return mw_fields_among(walk, mw_flows_of(walk, expr->left), expr->tags);
    case MW_EXPR_SUBFIELDS:
        return mw_subfields_of(walk, mw_flows_of(walk, expr->left), expr->selector);
    case MW_EXPR_ELEMENTS:
    case MW_EXPR_POSITIONS:
        return narrow(walk, expr);
    case MW_EXPR_PART:
        return mw_flows_of_part(walk, expr);
    case MW_EXPR_OR:
        return either(walk, expr);
    case MW_EXPR_TURN:
        return only(walk, (mw_flow){MW_FLOW_MADE, .text = MW_TEXT("a running number")});
    case MW_EXPR_NOT:
        return only(walk, (mw_flow){.kind = MW_FLOW_MADE});
    case MW_EXPR_IF:
        return choice(walk, expr);
    case MW_EXPR_EQUAL:
        return equal(walk, expr);
    case MW_EXPR_WHERE:
    case MW_EXPR_EACH:
        return per_value(walk, expr);
    case MW_EXPR_CALL:
        return mw_flows_of_call(walk, expr);
    case MW_EXPR_CODES:
        return look_up(walk, expr);
    case MW_EXPR_PHRASE:
        return phrase(walk, expr);
    default: /* these pass on what they are given */
        return mw_flows_of(walk, expr->left);
    }
}

/* A test of the tag or the code of the value in hand, which a loop's turn may settle. */
static mw_truth truth_of_attribute(mw_walk *walk, const mw_expr *test)
{
    mw_flows flows = mw_flows_of(walk, test->left);
    const mw_flow *flow = flows.items;
    if (flows.count != 1 || test->left->kind != MW_EXPR_VARIABLE)
        return flows.count ? MW_SOMETIMES : MW_NEVER;
    if (test->kind == MW_EXPR_FIELDS) {
        if (flow->embedded || mw_tag_count(&flow->tags) != 1)
            return MW_SOMETIMES;
        return mw_tag_set_has(test->tags, mw_first_tag(&flow->tags)) ? MW_ALWAYS : MW_NEVER;
    }
    mw_code_set others = flow->element ? just(flow->element) : flow->codes;
    if (test->function->attribute != MW_ATTRIBUTE_CODE || mw_code_count(others) != 1)
        return MW_SOMETIMES;
    mw_code_set_remove(&others, test->selector->whole);
    return mw_code_count(others) ? MW_NEVER : MW_ALWAYS;
}

static mw_truth truth(mw_walk *walk, const mw_expr *test)
{
    mw_truth left, right, otherwise;
    switch (test->kind) {
    case MW_EXPR_CONSTANT:
        return test->constant.count ? MW_ALWAYS : MW_NEVER;
    case MW_EXPR_NOT:
        return MW_ALWAYS - truth(walk, test->left);
    case MW_EXPR_OR:
        left = truth(walk, test->left);
        right = truth(walk, test->right);
        return left > right ? left : right;
    case MW_EXPR_IF:
        left = truth(walk, test->left);
        right = truth(walk, left == MW_NEVER ? test->otherwise : test->right);
        otherwise = left == MW_SOMETIMES ? truth(walk, test->otherwise) : right;
        return right == otherwise ? right : MW_SOMETIMES;
    default:
        if (test->kind == MW_EXPR_ATTRIBUTE || (test->kind == MW_EXPR_FIELDS && test->function))
            return truth_of_attribute(walk, test);
        return mw_flows_of(walk, test).count ? MW_SOMETIMES : MW_NEVER;
    }
}

mw_truth mw_truth_of(mw_walk *walk, const mw_expr *condition)
{
    bool was_testing = walk->is_testing;
    walk->is_testing = true;
    mw_truth found = truth(walk, condition);
    walk->is_testing = was_testing;
    return found;
}
