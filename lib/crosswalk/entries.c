/* Walks a table's rules in the order in which they run, and makes an entry of each flow. */
#include "crosswalk/entries.h"

#include <stdlib.h>

#include "crosswalk/markdown.h"
#include "table/syntax/naming.h"

enum {
    MOST_TAGS = 100 /* of a section that stands among those of single tags */
};

typedef struct walker {
    mw_walk walk;
    mw_entries entries;
    bool is_chained;
} walker;

/* What surrounds a rule. */
typedef struct setting {
    const mw_note *conditions;
    mw_text tag; /* of the field being written */
    bool in_loop;
} setting;

static void walk_rules(walker *w, const mw_rule *rules, setting around);

static const mw_note *followed_by(mw_walk *walk, const mw_note *notes, const mw_note *more)
{
    return more
               ? mw_note_add(walk, followed_by(walk, notes, more->earlier), more->words, more->kind)
               : notes;
}

static void add_entry(walker *w, mw_crosswalk_entry entry, const mw_rule *rule, setting around)
{
    entry.notes = followed_by(&w->walk, around.conditions, entry.notes);
    entry.rule = rule->at;
    entry.order = w->entries.count;
    if (MW_RESERVE(w->entries.items, w->entries.capacity, w->entries.count + 1))
        w->entries.items[w->entries.count++] = entry;
    else
        w->walk.arena->failed = true;
}

static mw_crosswalk_entry entry_of(mw_walk *walk, const mw_flow *flow)
{
    mw_arena *arena = walk->arena;
    size_t tags = mw_tag_count(&flow->tags);
    mw_crosswalk_entry entry = {tags > MOST_TAGS ? MW_SECTION_RANGES
                                : tags           ? (int)mw_first_tag(&flow->tags)
                                                 : MW_SECTION_LEADER,
                                mw_flow_name(flow, arena), .notes = flow->notes};
    entry.source = mw_markdown_code(entry.place, arena);
    if (tags && tags <= MOST_TAGS)
        entry.tags = mw_tags_name(&flow->tags, arena);
    if (flow->kind == MW_FLOW_LEFTOVER) {
        entry.source = mw_arena_format(arena, "the rest of %s", entry.source.data);
        entry.place = mw_arena_format(arena, "%s~", entry.place.data);
    } else if (flow->kind >= MW_FLOW_LITERAL) {
        entry.section = MW_SECTION_SUPPLIED;
        entry.source = flow->kind == MW_FLOW_LITERAL ? mw_markdown_literal(flow->text, arena)
                       : flow->text.size             ? flow->text
                                                     : MW_TEXT("the outcome of a test");
    }
    if (flow->is_unfinished)
        entry.notes = mw_note_add(walk, entry.notes,
                                  MW_TEXT("the field has a value that no other rule takes"),
                                  MW_NOTE_CONDITION);
    return entry;
}

/* A literal is worth an entry only where it is written. */
static void add_fates(walker *w, mw_flows flows, mw_text fate, const mw_rule *rule, setting around)
{
    for (size_t i = 0; i < flows.count; i++) {
        mw_crosswalk_entry entry = entry_of(&w->walk, &flows.items[i]);
        entry.fate = fate;
        if (entry.section != MW_SECTION_SUPPLIED)
            add_entry(w, entry, rule, around);
    }
}

static bool is_filler(const mw_flow *flow)
{
    for (size_t i = 0; i < flow->text.size; i++)
        if (flow->text.data[i] != ' ' && flow->text.data[i] != '|')
            return false;
    return flow->kind == MW_FLOW_LITERAL;
}

static void add_written(walker *w, mw_flows flows, mw_text target, const mw_rule *rule,
                        setting around)
{
    for (size_t i = 0; i < flows.count; i++) {
        if (is_filler(&flows.items[i]))
            continue;
        mw_crosswalk_entry entry = entry_of(&w->walk, &flows.items[i]);
        entry.target = mw_markdown_code(target, w->walk.arena);
        entry.fate = entry.section == MW_SECTION_SUPPLIED ? MW_TEXT("supplied")
                     : rule->is_kept                      ? MW_TEXT("kept")
                                                          : MW_TEXT("mapped");
        if (entry.section == MW_SECTION_SUPPLIED)
            entry.place = target;
        add_entry(w, entry, rule, around);
    }
}

static mw_text with_reason(walker *w, const char *fate, const mw_rule *rule)
{
    return mw_arena_format(w->walk.arena, "%s: %s", fate,
                           mw_markdown_text(rule->text, w->walk.arena).data);
}

static void walk_branch(walker *w, const mw_expr *condition, bool holds, const mw_rule *rules,
                        setting around)
{
    mw_truth truth = condition ? mw_truth_of(&w->walk, condition) : MW_ALWAYS;
    if (!rules || truth == (holds ? MW_NEVER : MW_ALWAYS))
        return;
    if (truth == MW_SOMETIMES)
        around.conditions =
            mw_note_add(&w->walk, around.conditions, mw_condition_words(&w->walk, condition, holds),
                        MW_NOTE_CONDITION);
    walk_rules(w, rules, around);
}

static void walk_loop(walker *w, const mw_rule *rule, mw_flows values, setting around)
{
    bool is_group =
        rule->kind == MW_RULE_FOR_EACH && rule->value->shape && rule->value->shape->is_group;
    around.in_loop = true;
    if (rule->tags)
        values = mw_fields_among(&w->walk, values, rule->tags);
    for (size_t turn = 0; mw_next_turn(&w->walk, rule->variable, values, is_group, &turn);)
        walk_branch(w, rule->condition, true, rule->body, around);
}

static bool plan_has(const mw_tag_plan *plan, const mw_rule *rule)
{
    const mw_rule_list *link = plan->rules;
    while (link && link->rule != rule)
        link = link->next;
    return link != NULL;
}

/* Each field rule once, for those of its tags that no profile has taken from it. */
static void walk_dispatch(walker *w, setting around)
{
    const mw_tag_plan *plans = w->walk.table->plans;
    for (unsigned tag = 0; tag < MW_TAG_COUNT; tag++)
        for (const mw_rule_list *link = plans[tag].rules; link; link = link->next) {
            mw_flow fields = {.kind = MW_FLOW_FIELD};
            unsigned other = 0;
            for (; other < MW_TAG_COUNT; other++) {
                if (!mw_tag_set_has(link->rule->tags, other) ||
                    !plan_has(&plans[other], link->rule))
                    continue;
                if (other < tag)
                    break;
                mw_tag_set_add(&fields.tags, other);
            }
            if (other == MW_TAG_COUNT)
                walk_loop(w, link->rule, (mw_flows){&fields, 1, 1}, around);
        }
}

static void walk_write(walker *w, const mw_rule *rule, setting around)
{
    mw_arena *arena = w->walk.arena;
    mw_flows fields = rule->value ? mw_flows_of(&w->walk, rule->value) : (mw_flows){0};
    around.tag = mw_text_of(rule->to.tag);
    if (!around.tag.size)
        around.tag =
            fields.count == 1 && mw_tag_count(&fields.items->tags) == 1 && !fields.items->embedded
                ? mw_tags_name(&fields.items->tags, arena)
                : MW_TEXT("same tag ");
    mw_flow field = {MW_FLOW_MADE, .text = MW_TEXT("the field itself")};
    if (around.conditions && !rule->value)
        add_written(w, (mw_flows){&field, 1, 1}, around.tag, rule, around);
    for (int i = 0; i < 2; i++) {
        mw_text target =
            mw_arena_format(arena, "%.*s ind%d", MW_SHOW(mw_text_trim(around.tag)), i + 1);
        mw_flow mark = {MW_FLOW_LITERAL, .text = {&rule->indicators[i], 1}};
        for (size_t k = 0; rule->indicators[i] == '*' && k < fields.count; k++) {
            mark = fields.items[k];
            mark.kind = MW_FLOW_MARK;
            mark.text = i ? MW_TEXT(" ind2") : MW_TEXT(" ind1");
            add_written(w, (mw_flows){&mark, 1, 1}, target, rule, around);
        }
        if (rule->indicators[i] != '*' && rule->indicators[i] != ' ')
            add_written(w, (mw_flows){&mark, 1, 1}, target, rule, around);
    }
    walk_rules(w, rule->body, around);
}

/* `field TAG -> TAG` copies data too, which only the fields below 010 are likely to have. */
static void walk_assignment(walker *w, const mw_rule *rule, setting around)
{
    mw_flows all = mw_flows_of(&w->walk, rule->value), flows = {0};
    for (size_t i = 0; i < all.count; i++)
        if (all.items[i].kind != MW_FLOW_FIELD || mw_first_tag(&all.items[i].tags) < 10 ||
            all.items[i].embedded)
            mw_flows_add(&w->walk, &flows, &all.items[i]);
    mw_text tag = rule->to.kind == MW_TO_SUBFIELD ? around.tag : mw_text_trim(around.tag);
    add_written(w, flows, mw_destination_name(rule, tag, rule->to.code, w->walk.arena), rule,
                around);
}

static void walk_move(walker *w, const mw_rule *moves, const mw_rule *move, setting around)
{
    mw_walk *walk = &w->walk;
    mw_flows subfields = mw_subfields_of(walk, mw_flows_of(walk, moves->value), move->selector);
    for (size_t i = 0; i < subfields.count; i++) {
        mw_flows flows = {&subfields.items[i], 1, 1};
        mw_text codes = move->to.code ? mw_arena_format(walk->arena, "$%c", move->to.code)
                        : mw_code_count(flows.items->codes) == 1
                            ? mw_codes_name(flows.items->codes, "$", walk->arena)
                            : MW_TEXT("$*");
        if (move->value) {
            walk->variables[move->variable->slot] = flows;
            flows = mw_flows_of(walk, move->value);
        }
        if (move->text.data)
            flows =
                mw_flows_noted(walk, flows,
                               mw_arena_format(walk->arena, "joined on with %s",
                                               mw_markdown_literal(move->text, walk->arena).data),
                               MW_NOTE_STEP);
        if (moves->punctuation)
            flows = mw_flows_noted(
                walk, flows, mw_text_of(move->run_on ? "punctuated, and may run on" : "punctuated"),
                MW_NOTE_STEP);
        add_written(w, flows,
                    mw_arena_format(walk->arena, "%.*s%s", MW_SHOW(around.tag), codes.data), move,
                    around);
    }
}

static void walk_embed(walker *w, const mw_rule *rule, setting around)
{
    mw_selector opener = {0};
    mw_code_set_add(&opener.whole, rule->to.code);
    mw_flows flows = mw_subfields_of(&w->walk, mw_flows_of(&w->walk, rule->value), &opener);
    flows = mw_flows_noted(
        &w->walk, flows, MW_TEXT("each embedded field by the rules for its own tag"), MW_NOTE_STEP);
    add_written(w, flows, mw_destination_name(rule, around.tag, rule->to.code, w->walk.arena), rule,
                around);
}

static void walk_tidy(walker *w, const mw_rule *rule, setting around)
{
    mw_flow record = {MW_FLOW_FIELD, .tags = *rule->tags};
    mw_flows flows = mw_fields_among(&w->walk, (mw_flows){&record, 1, 1}, rule->tags);
    if (rule->kind == MW_RULE_TIDY) {
        w->walk.variables[rule->variable->slot] = mw_subfields_of(&w->walk, flows, rule->selector);
        flows = mw_flows_of(&w->walk, rule->value);
    } else {
        flows = mw_flows_noted(&w->walk, flows, MW_TEXT("without non-sort marks"), MW_NOTE_STEP);
    }
    add_fates(w, flows, MW_TEXT("tidied first"), rule, around);
}

static void walk_drop(walker *w, const mw_rule *rule, setting around)
{
    mw_flows flows = mw_flows_of(&w->walk, rule->value);
    add_fates(w, flows, with_reason(w, "dropped", rule), rule, around);
    for (size_t i = 0; i < flows.count && !around.conditions && !around.in_loop; i++) {
        const mw_flow *flow = &flows.items[i];
        if (flow->kind <= MW_FLOW_SUBFIELD && !flow->notes && !flow->embedded &&
            !flow->is_unfinished)
            mw_flows_add(&w->walk, &w->walk.dropped, flow);
    }
}

static void walk_refusal(walker *w, const mw_rule *rule, setting around)
{
    mw_crosswalk_entry entry = {MW_SECTION_RECORD, .source = MW_TEXT("the record"),
                                .fate = with_reason(w, "skipped", rule)};
    if (rule->kind == MW_RULE_RAISE) {
        const mw_expr *problem = rule->value;
        mw_truth truth = problem->rejects ? mw_truth_of(&w->walk, problem->left) : MW_NEVER;
        if (truth == MW_NEVER)
            return;
        if (truth == MW_SOMETIMES)
            entry.notes =
                mw_note_add(&w->walk, NULL, mw_condition_words(&w->walk, problem->left, true),
                            MW_NOTE_CONDITION);
        entry.fate = mw_arena_format(w->walk.arena, "rejected: %s",
                                     mw_problem_kind_of(problem->problem)->code);
    }
    add_entry(w, entry, rule, around);
}

static void walk_rule(walker *w, const mw_rule *rule, setting around)
{
    switch (rule->kind) {
    case MW_RULE_LET:
        w->walk.variables[rule->variable->slot] = mw_flows_of(&w->walk, rule->value);
        break;
    case MW_RULE_WHEN:
        walk_branch(w, rule->value, true, rule->body, around);
        walk_branch(w, rule->value, false, rule->otherwise, around);
        break;
    case MW_RULE_FOR_EACH:
    case MW_RULE_FIELD:
        walk_loop(w, rule, mw_flows_of(&w->walk, rule->value), around);
        break;
    case MW_RULE_DISPATCH:
        walk_dispatch(w, around);
        break;
    case MW_RULE_WRITE:
        walk_write(w, rule, around);
        break;
    case MW_RULE_ASSIGN:
        walk_assignment(w, rule, around);
        break;
    case MW_RULE_MOVES:
        for (const mw_rule *move = rule->body; move; move = move->next)
            walk_move(w, rule, move, around);
        break;
    case MW_RULE_EMBED:
        walk_embed(w, rule, around);
        break;
    case MW_RULE_TIDY:
    case MW_RULE_UNMARK:
        walk_tidy(w, rule, around);
        break;
    case MW_RULE_DROP:
        walk_drop(w, rule, around);
        break;
    case MW_RULE_KEEP:
        add_fates(w, mw_flows_of(&w->walk, rule->value), MW_TEXT("left to the fallback"), rule,
                  around);
        break;
    case MW_RULE_SKIP:
    case MW_RULE_RAISE:
        walk_refusal(w, rule, around);
        break;
    default:
        walk_rules(w, rule->body, around);
    }
}

static void walk_rules(walker *w, const mw_rule *rules, setting around)
{
    for (const mw_rule *rule = rules; rule; rule = rule->next)
        if (!rule->only_on_source || !w->is_chained)
            walk_rule(w, rule, around);
}

static int compare_entries(const void *left, const void *right)
{
    const mw_crosswalk_entry *a = left, *b = right;
    int order =
        a->section != b->section ? a->section - b->section : mw_text_compare(a->tags, b->tags);
    order = order ? order : mw_text_compare(a->place, b->place);
    return order ? order : (a->order > b->order) - (a->order < b->order);
}

/* Where a field's place among its repeats decides the target, each target keeps its own entry. */
static bool is_twin(const mw_crosswalk_entry *a, const mw_crosswalk_entry *b)
{
    return a->rule.file == b->rule.file && a->rule.start == b->rule.start &&
           mw_text_equal(a->source, b->source) && mw_text_equal(a->fate, b->fate) &&
           (mw_text_equal(a->target, b->target) ||
            !(mw_notes_choose_field(a->notes) || mw_notes_choose_field(b->notes)));
}

static void merge(mw_walk *walk, mw_crosswalk_entry *entry, const mw_crosswalk_entry *twin)
{
    entry->notes = mw_notes_merge(walk, entry->notes, twin->notes);
    if (twin->target.size && mw_text_find(entry->target, twin->target) == entry->target.size)
        entry->target = mw_arena_format(walk->arena, "%.*s, %.*s", MW_SHOW(entry->target),
                                        MW_SHOW(twin->target));
}

/* A rule that is walked several times gets one entry for each source place. */
static void sort_and_merge(walker *w)
{
    mw_crosswalk_entry *items = w->entries.items;
    if (!items)
        return;
    qsort(items, w->entries.count, sizeof *items, compare_entries);
    size_t count = 0;
    for (size_t i = 0, first = 0; i < w->entries.count; i++) {
        if (!mw_text_equal(items[first].place, items[i].place))
            first = count;
        size_t twin = first;
        while (twin < count && !is_twin(&items[twin], &items[i]))
            twin++;
        if (twin < count)
            merge(&w->walk, &items[twin], &items[i]);
        else
            items[count++] = items[i];
    }
    w->entries.count = count;
}

mw_entries mw_entries_of(const mw_table *table, bool is_chained, mw_arena *arena)
{
    walker w = {{arena, table, .variables = MW_NEW(arena, mw_flows, table->variable_count + 1)},
                .is_chained = is_chained};
    if (w.walk.variables)
        walk_rules(&w, table->body, (setting){.tag = MW_NO_TEXT});
    sort_and_merge(&w);
    w.entries.code_lists = w.walk.code_lists;
    return w.entries;
}
