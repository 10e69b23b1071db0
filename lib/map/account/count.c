/* Counts in a ledger what a mapper's last run made of the record's values. */
#include <stdio.h>

#include "map/route.h"
#include "table/syntax/naming.h"

/* The ledger's key for a control field, a subfield or an element; 0 if it is not accounted for. */
static mw_ledger_key key_of(const mw_tree *tree, const mw_value *value)
{
    char subfield = '\0', element = '\0';
    for (; value->parent; value = &tree->values[value->parent]) {
        element = subfield;
        subfield = value->code;
    }
    return value->is_accounted ? mw_ledger_key_of(value->tag, subfield, element) : 0;
}

static bool is_written(mw_state state)
{
    return state == MW_KEPT || state == MW_MAPPED;
}

/* Fields and subfields have the same origins in every tree of a record. Elements need not. */
static bool has_written(const mw_tree *other, const mw_tree *tree, const mw_value *value)
{
    const mw_value *parent = &tree->values[value->parent];
    bool is_element = parent->parent != 0;
    mw_origin origin = is_element ? parent->origin : value->origin;
    if (other->states[origin] != MW_NOT_A_VALUE)
        return is_written(other->states[origin]);
    if (!other->values[mw_tree_field_of(tree, origin)->origin].count)
        return false; /* no rule there reads the field */
    const mw_value *twin = &other->values[origin];
    for (size_t i = 0; i < twin->count; i++)
        if ((!is_element || i == (size_t)(value - parent->children)) &&
            is_written(other->states[twin->children[i].origin]))
            return true;
    return false;
}

static bool is_written_by_another(const mw_mapper *mapper, mw_counting how, const mw_value *value)
{
    for (size_t i = 0; i < how.mapper_count; i++)
        if (how.mappers[i] != mapper &&
            has_written(&how.mappers[i]->first->tree, &mapper->first->tree, value))
            return true;
    return false;
}

/* A stock table's tidies are meant to empty what they do, and so is one that gives its reason. */
static bool empties_unawares(const mw_change *change)
{
    const mw_rule *tidy = change->tidy;
    const mw_file *owner = tidy ? tidy->at.file->owner : NULL;
    return !change->after.size && owner && owner->is_profile && !tidy->text.size &&
           mw_text_trim(change->before).size;
}

static void copy_start(char *into, size_t size, mw_text text)
{
    mw_text start = mw_text_characters(text, (size - sizeof "…") / 4);
    (void)snprintf(into, size, "%.*s%s", MW_SHOW(start), start.size < text.size ? "…" : "");
}

/* Of long texts, a sample shows the part in which they first differ. */
static bool sample_change(const mw_exec *exec, const mw_change *change, mw_ledger *ledger)
{
    enum {
        CONTEXT = 20 /* bytes */
    };
    const mw_tree *tree = &exec->tree;
    mw_ledger_key key = key_of(tree, &tree->values[change->origin]);
    if (!key || !change->after.size || !is_written(tree->states[change->origin]))
        return true;
    mw_ledger_row *row = mw_ledger_row_of(ledger, key);
    if (!row || row->sample_count == MW_CHANGE_SAMPLES)
        return row != NULL;
    mw_text before = change->before, after = change->after;
    size_t same = 0;
    while (same < before.size && same < after.size && before.data[same] == after.data[same])
        same++;
    size_t start = same > 2 * (size_t)CONTEXT ? same - CONTEXT : 0;
    while (start && mw_is_continuation(before.data[start]))
        start--;
    mw_change_sample sample = {.is_cut = start > 0};
    copy_start(sample.id, sizeof sample.id, mw_record_own_id(exec->source));
    copy_start(sample.before, sizeof sample.before, mw_text_after(before, start));
    copy_start(sample.after, sizeof sample.after, mw_text_after(after, start));
    return mw_ledger_add_sample(row, &sample);
}

bool mw_mapper_count(const mw_mapper *mapper, mw_counting how, mw_ledger *ledger)
{
    const mw_exec *exec = mapper->first;
    const mw_tree *tree = &exec->tree;
    for (size_t i = 1; i < tree->count; i++) {
        mw_state state = tree->states[i];
        const mw_value *value = &tree->values[i];
        mw_ledger_key key = state == MW_NOT_A_VALUE ? 0 : key_of(tree, value);
        if (!key)
            continue;
        bool is_elsewhere = state == MW_DROPPED && is_written_by_another(mapper, how, value);
        mw_ledger_row *row = mw_ledger_row_of(ledger, key);
        if (!row ||
            (state == MW_DROPPED &&
             !mw_ledger_add_reason(
                 ledger, (mw_ledger_reason){mw_drop_reason(tree->dropped_by[i]), 1, is_elsewhere})))
            return false;
        row->counts[mw_fate_of(state)]++;
        row->changed += value->is_changed && is_written(state);
        row->elsewhere += is_elsewhere;
    }
    for (size_t i = 0; i < exec->change_count && !mapper->last->skipped_by; i++) {
        const mw_change *change = &exec->changes[i];
        if ((empties_unawares(change) &&
             !mw_ledger_add_emptied(ledger, (mw_emptied){change->tidy, 1})) ||
            (how.takes_samples && !sample_change(exec, change, ledger)))
            return false;
    }
    return true;
}
