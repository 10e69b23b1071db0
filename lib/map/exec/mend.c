/*
 * Mending: a record stays in its own format, and all that no rule touches is carried over. What the
 * rules write is first noted beside the source's values, and the record is put together at the end.
 */
#include "map/exec/operations.h"
#include "map/state/memory_limit.h"

void mw_mend_begin(mw_exec *exec)
{
    exec->mend_notes = MW_NEW(&exec->text, mw_mend_note, exec->tree.count);
    exec->mend_serial = 0;
    exec->is_stopped |= !exec->mend_notes;
    memcpy(exec->draft.all.leader, exec->source->leader, MW_LEADER_SIZE);
}

static const mw_value *first_subfield(const mw_value *field, char code)
{
    for (size_t i = 0; i < field->count; i++)
        if (field->children[i].code == code && field->children[i].text.size)
            return &field->children[i];
    return NULL;
}

static const mw_value *control_field(const mw_exec *exec, const char *tag)
{
    mw_list fields = mw_tree_fields(&exec->tree);
    for (size_t i = 0; i < fields.count; i++)
        if (fields.items[i].number == mw_tag_number(tag) && exec->source->fields[i].is_control)
            return &fields.items[i];
    return NULL;
}

const mw_value *mw_mend_base(const mw_exec *exec, const mw_write_place *to)
{
    if (to->kind == MW_TO_CONTROL)
        return control_field(exec, to->tag);
    const mw_value *field = exec->mended_field;
    return !field || to->kind == MW_TO_DATA ? field : first_subfield(field, to->code);
}

/* Fields that are changed where they stand */

typedef struct change {
    mw_exec *exec;
    const mw_value *field;
    size_t serial;
    mw_mend_note waiting; /* new subfields, which go before the next one that has a place */
    mw_origin reached;    /* the last subfield that has been given its place */
} change;

static void append(mw_mend_note *note, mw_edit *first, mw_edit *last)
{
    if (!first)
        return;
    *(note->last ? &note->last->next : &note->first) = first;
    note->last = last;
}

static void add_edit(const change *c, mw_mend_note *note, mw_subfield subfield, mw_origin replaces)
{
    mw_edit *made = MW_NEW(&c->exec->text, mw_edit, 1);
    if (made)
        *made = (mw_edit){subfield, replaces, c->serial, NULL};
    append(note, made, made);
}

/*
 * Marks as taken the field's own values that an origin names; with a code, only subfields that have
 * it. Gives the first subfield that was, or that has an element that was.
 */
static mw_origin take(const change *c, mw_origin origin, char code)
{
    const mw_tree *tree = &c->exec->tree;
    mw_origin first = 0;
    for (; origin >= tree->count && !c->exec->is_stopped; mw_exec_count_turn(c->exec)) {
        const mw_origin_pair *pair = &tree->pairs[origin - tree->count];
        mw_origin right = take(c, pair->right, code);
        first = right ? right : first;
        origin = pair->left;
    }
    if (!origin || origin >= tree->count ||
        mw_tree_field_of(tree, origin)->origin != c->field->origin)
        return first;
    const mw_value *value = &tree->values[origin];
    bool is_subfield = value->parent == c->field->origin;
    if (code && (!is_subfield || value->code != code))
        return first;
    if (!value->is_field || !value->count)
        c->exec->mend_notes[origin].taken_by = c->serial;
    return is_subfield ? origin : value->is_field ? first : value->parent;
}

/* `replace $a <- X` stands for every $a, in the place of the first. */
static void put_replacement(change *c, mw_subfield written)
{
    const mw_value *first = first_subfield(c->field, written.code);
    mw_mend_note *notes = c->exec->mend_notes;
    for (size_t i = 0; i < c->field->count; i++) {
        const mw_value *old = &c->field->children[i];
        if (old->code != written.code || notes[old->origin].taken_by == c->serial)
            continue;
        notes[old->origin].taken_by = c->serial;
        mw_note_change(c->exec, old, written.value, NULL);
    }
    add_edit(c, &notes[first ? first->origin : c->field->origin], written,
             first ? first->origin : 0);
}

static bool is_copy(const change *c, const mw_trace *trace, mw_subfield written)
{
    const mw_tree *tree = &c->exec->tree;
    const mw_value *from = trace->origin < tree->count ? &tree->values[trace->origin] : NULL;
    return from && from->parent == c->field->origin && from->origin > c->reached &&
           from->code == written.code && mw_text_equal(from->text, written.value);
}

static void give_place(change *c, mw_origin subfield)
{
    append(&c->exec->mend_notes[subfield], c->waiting.first, c->waiting.last);
    c->waiting = (mw_mend_note){0};
    c->reached = subfield;
}

/* A move takes what it writes. An assignment takes only the subfield that it writes anew. */
static char code_taken(const mw_trace *trace)
{
    return (char)(trace->rule->kind == MW_RULE_ASSIGN ? trace->code : '\0');
}

static void place_subfield(change *c, const mw_trace *trace, mw_subfield written)
{
    mw_exec *exec = c->exec;
    mw_mend_note *notes = exec->mend_notes;
    bool is_positions = trace->rule->to.span.width > 0;
    mw_mend_note *own = trace->origin < exec->tree.count ? &notes[trace->origin] : notes;
    if (!is_positions && own->is_overlaid && own->taken_by == c->serial)
        return; /* `rest` has moved the subfield whose positions were filled */
    if (trace->rule->kind == MW_RULE_ASSIGN && trace->rule->replaces && !is_positions) {
        put_replacement(c, written);
        return;
    }
    if (own->taken_by != c->serial && is_copy(c, trace, written)) {
        own->kept_by = c->serial;
        give_place(c, trace->origin);
        return;
    }
    bool stays = own->kept_by == c->serial && !is_positions;
    mw_origin from = stays ? 0 : take(c, trace->origin, code_taken(trace));
    bool is_whole = from && notes[from].taken_by == c->serial;
    if (is_whole) {
        mw_note_change(exec, &exec->tree.values[from], written.value, NULL);
        notes[from].is_overlaid = is_positions;
    }
    if (from && from >= c->reached && !trace->rule->replaces && !is_positions)
        give_place(c, from);
    bool has_place = from && (from == c->reached || trace->rule->replaces || is_positions);
    add_edit(c, has_place ? &notes[from] : &c->waiting, written, is_whole ? from : 0);
}

static void change_in_place(change *c, const mw_open_field *open, size_t first_trace)
{
    mw_exec *exec = c->exec;
    mw_record *all = &exec->draft.all;
    mw_mend_note *note = &exec->mend_notes[c->field->origin];
    for (size_t i = 0; i < sizeof open->indicators; i++)
        if (open->indicators[i] != c->field->indicators[i])
            note->indicators[i] = open->indicators[i];
    if (open->data.size && !mw_text_equal(open->data, c->field->text))
        note->data = open->data;
    /* A subfield's first trace gives its place. A further one has joined another value to it. */
    size_t next = open->first;
    for (size_t i = first_trace; i < exec->trace_count; i++) {
        const mw_trace *trace = &exec->traces[i];
        if (trace->code && trace->subfield == next && next < all->subfield_count)
            place_subfield(c, trace, all->subfields[next++]);
        else if (trace->code && !trace->rule->to.span.width)
            take(c, trace->origin, code_taken(trace));
    }
    while (next < all->subfield_count)
        add_edit(c, &c->waiting, all->subfields[next++], 0);
    append(note, c->waiting.first, c->waiting.last);
    all->subfield_count = open->first;
    exec->draft.field = NULL;
}

void mw_mend_close_field(mw_exec *exec, const mw_value *source, const mw_open_field *open,
                         size_t first_trace)
{
    change c = {exec, source, .serial = ++exec->mend_serial};
    if (exec->mended_field) {
        change_in_place(&c, open, first_trace);
        exec->mended_field = NULL;
        return;
    }
    for (size_t i = first_trace; i < exec->trace_count; i++)
        if (exec->traces[i].code || exec->traces[i].rule->to.kind == MW_TO_DATA)
            take(&c, exec->traces[i].origin, '\0');
    mw_draft_close_field(&exec->draft, open, &exec->text);
}

/* Putting the record together */

/* `001 <- X` takes the place of the source's 001. The field that it wrote is left empty. */
static void replace_control_fields(mw_exec *exec)
{
    mw_record *all = &exec->draft.all;
    for (size_t i = 0; i < exec->trace_count; i++) {
        const mw_trace *trace = &exec->traces[i];
        const mw_value *old =
            trace->rule->to.kind == MW_TO_CONTROL ? control_field(exec, trace->tag) : NULL;
        for (size_t k = 0; old && !exec->mend_notes[old->origin].data.size && k < all->field_count;
             k++)
            if (all->fields[k].data.data == trace->data &&
                strcmp(all->fields[k].tag, trace->tag) == 0) {
                exec->mend_notes[old->origin].data = all->fields[k].data;
                all->fields[k].data = MW_NO_TEXT;
            }
    }
}

static void add_edits(mw_exec *exec, const mw_mend_note *note)
{
    for (const mw_edit *e = note->first; e; e = e->next)
        if (!e->replaces || exec->mend_notes[e->replaces].taken_by == e->serial)
            mw_draft_add_subfield(&exec->draft, e->subfield.code, e->subfield.value);
}

/* A value that was empty in the source counts as dropped by no rule, but here it is written. */
static void count_as_written(mw_tree *tree, const mw_value *value)
{
    mw_state *state = &tree->states[value->origin];
    if (*state < MW_DROPPED || (*state == MW_DROPPED && !tree->dropped_by[value->origin]))
        *state = MW_MAPPED;
    for (size_t i = 0; i < value->count; i++)
        count_as_written(tree, &value->children[i]);
}

/* Gives whether it is as the source has it. */
static bool carry_subfield(mw_exec *exec, const mw_value *subfield, mw_text original)
{
    const mw_mend_note *note = &exec->mend_notes[subfield->origin];
    add_edits(exec, note);
    for (size_t i = 0; i < subfield->count; i++)
        if (exec->mend_notes[subfield->children[i].origin].taken_by)
            mw_tree_drop(&exec->tree, &subfield->children[i], NULL, &exec->text);
    if (!note->taken_by && (subfield->text.size || !original.size))
        mw_draft_add_subfield(&exec->draft, subfield->code, subfield->text);
    return !note->first && !note->taken_by && mw_text_equal(subfield->text, original);
}

static bool has_text(const mw_record *all, const mw_field *field)
{
    for (size_t i = 0; i < field->count; i++)
        if (mw_field_subfield(all, field, i)->value.size)
            return true;
    return field->data.size > 0;
}

/* Gives whether anything is left of it. */
static bool carry_field(mw_exec *exec, const mw_value *value, mw_field *field)
{
    const mw_record *source = exec->source;
    const mw_field *original = &source->fields[value->origin - 1];
    const mw_mend_note *note = &exec->mend_notes[value->origin];
    mw_record *all = &exec->draft.all;
    if (value->number == MW_HIDDEN_TAG)
        return false;
    *field = *original;
    count_as_written(&exec->tree, value);
    if (field->is_control) {
        field->data = note->data.size ? note->data : note->taken_by ? MW_NO_TEXT : value->text;
        if (note->data.size)
            mw_note_change(exec, value, note->data, NULL);
        return field->data.size || !original->data.size;
    }
    bool is_same = !note->first && !note->indicators[0] && !note->indicators[1];
    field->first = (uint32_t)all->subfield_count;
    for (size_t i = 0; i < value->count; i++)
        is_same &= carry_subfield(exec, &value->children[i],
                                  mw_field_subfield(source, original, i)->value);
    add_edits(exec, note);
    field->count = (uint32_t)(all->subfield_count - field->first);
    if (is_same)
        return true;
    for (size_t i = 0; i < sizeof field->indicators; i++)
        if (note->indicators[i])
            field->indicators[i] = note->indicators[i];
    field->raw = MW_NO_TEXT;
    return has_text(all, field) || !has_text(source, original);
}

/* The source's order stands. A new field follows the last whose tag is no higher than its own. */
void mw_mend_end(mw_exec *exec)
{
    mw_draft *draft = &exec->draft;
    mw_record *all = &draft->all;
    mw_list fields = mw_tree_fields(&exec->tree);
    mw_field *carried = MW_NEW(&exec->text, mw_field, fields.count + 1);
    if (exec->is_stopped || !carried || draft->failed)
        return;
    replace_control_fields(exec);
    size_t old = 0, new = 0;
    for (size_t i = 0; i < fields.count; i++)
        old += carry_field(exec, &fields.items[i], &carried[old]);
    for (size_t i = 0; i < all->field_count; i++)
        if (has_text(all, &all->fields[i]))
            all->fields[new ++] = all->fields[i];
    all->field_count = new;
    mw_draft_sort_fields(draft, exec->table, &exec->text);
    if (!MW_RESERVE(all->fields, all->field_capacity, old + new)) {
        draft->failed = true;
        return;
    }
    for (all->field_count = old + new; old;) {
        bool is_new =
            new &&mw_field_number(&all->fields[new - 1]) >= mw_field_number(&carried[old - 1]);
        mw_field *last = &all->fields[old + new - 1];
        *last = is_new ? all->fields[--new] : carried[--old];
    }
    mw_draft_end_unsorted_record(
        draft,
        exec->source->has_leader || memcmp(all->leader, exec->source->leader, MW_LEADER_SIZE) != 0);
}
