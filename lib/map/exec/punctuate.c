/* Makes phrases of a field's subfields, and writes them as one text or as punctuated subfields. */
#include "map/exec/operations.h"
#include "map/exec/phrase.h"

/* Starts zeroed. */
typedef struct phrase {
    mw_term *terms;
    size_t count;
    size_t capacity;
} phrase;

/* NULL for a value of blanks, which counts as an empty one. */
static mw_term *add_term(mw_exec *exec, phrase *to, const mw_value *value, char code)
{
    mw_text text = mw_text_trim(value->text);
    if (!text.size) {
        if (value->text.size && value->origin)
            mw_origin_raise_all(&exec->tree, value->origin, MW_DROPPED, NULL);
        return NULL;
    }
    if (to->count == to->capacity) {
        size_t capacity = 2 * to->capacity + 8;
        mw_term *terms = mw_arena_alloc(&exec->scratch, capacity * sizeof *terms);
        if (!terms)
            return NULL;
        if (to->count)
            memcpy(terms, to->terms, to->count * sizeof *terms);
        *to = (phrase){terms, to->count, capacity};
    }
    static const mw_term blank;
    mw_term *term = &to->terms[to->count++];
    *term = blank;
    term->text = text;
    term->origin = value->origin;
    term->code = code;
    return term;
}

static size_t rank_of(const mw_clause *order, const mw_value *value)
{
    return mw_text_find(order->mark, (mw_text){&value->code, 1});
}

/* Whether a run of the subfields that `order` names ends here. Control subfields do not end one. */
static bool ends_run(const mw_clause *order, const mw_value *value)
{
    return !mw_is_digit(value->code) && !mw_code_set_has(&order->codes, value->code);
}

static bool is_in_order(const mw_clause *order, mw_list values)
{
    size_t least = 0;
    for (const mw_value *value = values.items; value < values.items + values.count; value++) {
        size_t rank = rank_of(order, value);
        if (rank < least)
            return false;
        if (rank < order->mark.size)
            least = rank;
        else if (ends_run(order, value))
            least = 0;
    }
    return true;
}

/* Sorts each run by the punctuation's `order`. Its control subfields come last. */
static mw_list in_order(mw_exec *exec, const mw_clause *order, mw_list values)
{
    if (!order || !values.count || is_in_order(order, values))
        return values;
    mw_value *sorted = mw_arena_alloc(&exec->scratch, values.count * sizeof *sorted);
    if (!sorted)
        return MW_NOTHING;
    for (size_t start = 0, end = 1, count = 0; start < values.count; start = end++) {
        while (end < values.count && !ends_run(order, &values.items[start]) &&
               !ends_run(order, &values.items[end]))
            end++;
        for (size_t rank = 0; rank <= order->mark.size; rank++)
            for (size_t i = start; i < end; i++)
                if (rank_of(order, &values.items[i]) == rank)
                    sorted[count++] = values.items[i];
    }
    return (mw_list){sorted, values.count};
}

/* Of the values, or with `field` of its own subfields, those that the punctuation lists. */
static mw_list text_of(mw_exec *exec, const mw_punctuation *punctuation, mw_list values,
                       const mw_value *field)
{
    phrase all = {0};
    values = in_order(exec, punctuation->order, values);
    mw_origin origin = field && field->is_embedded ? field->origin : 0; /* what opens it */
    for (size_t i = 0; i < values.count; i++) {
        const mw_value *value = &values.items[i];
        if (mw_code_set_has(&punctuation->listed, value->code) &&
            (!field || value->is_embedded == field->is_embedded) &&
            add_term(exec, &all, value, value->code))
            origin = mw_origin_join(&exec->tree, origin, value->origin);
    }
    if (!all.count)
        return MW_NOTHING;
    mw_phrase_punctuate(punctuation, all.terms, all.count, exec);
    return mw_list_of(exec, mw_phrase_spell(all.terms, all.count, exec), origin);
}

/* `X | NAME`: a text for each field, or one for all the values. */
mw_list mw_spell_phrase(mw_exec *exec, const mw_op *op)
{
    const mw_expr *expr = op->expr;
    mw_list values = mw_input_of(exec, op);
    if (!expr->left->shape || !expr->left->shape->is_field)
        return text_of(exec, expr->punctuation, values, NULL);
    mw_collector texts = {0};
    for (size_t i = 0; i < values.count; i++) {
        const mw_value *field = &values.items[i];
        mw_collect(
            exec, &texts,
            text_of(exec, expr->punctuation, (mw_list){field->children, field->count}, field));
    }
    return texts.list;
}

/* The subfields that a block's moves are making. */
typedef struct plan {
    phrase punctuated;
    phrase plain;        /* those that the punctuation does not list, which go last */
    mw_code_set started; /* the target's subfields so far */
    char last;           /* of the punctuated ones */
    bool runs_to_end;
} plan;

static char target_of(const mw_action *move, const mw_value *subfield)
{
    return (char)(move->rule->to.code ? move->rule->to.code : subfield->code);
}

static bool is_taken(const plan *so_far, const mw_action *move, char target)
{
    return move->rule->run_on >= MW_ONCE && mw_code_set_has(&so_far->started, target);
}

static void place(mw_exec *exec, plan *so_far, const mw_action *move, const mw_value *subfield,
                  const mw_value *value, bool is_listed)
{
    char target = target_of(move, subfield);
    bool runs_on = is_taken(so_far, move, target);
    if (is_listed)
        runs_on = so_far->last && (runs_on || so_far->runs_to_end ||
                                   (move->rule->run_on == MW_CONTINUED && so_far->last == target));
    else if (runs_on)
        return; /* with no mark to set it off, it is left to the table's fallback */
    mw_term *term =
        add_term(exec, is_listed ? &so_far->punctuated : &so_far->plain, value, subfield->code);
    if (!term)
        return;
    term->move = move;
    if (runs_on)
        return;
    term->subfield = target;
    mw_code_set_add(&so_far->started, target);
    if (is_listed) {
        so_far->last = target;
        so_far->runs_to_end = move->rule->run_on == MW_ONWARDS;
    }
}

/* A subfield goes by the first move whose target is free, or else by the last. */
static void plan_subfield(mw_exec *exec, plan *so_far, const mw_action *moves,
                          const mw_value *field, const mw_value *subfield)
{
    const mw_action *chosen = NULL;
    for (const mw_action *move = moves->body; move; move = move->next)
        if (mw_code_set_has(&move->rule->selector->whole, subfield->code) &&
            mw_belongs(subfield, field, move->rule->selector)) {
            chosen = move;
            if (!is_taken(so_far, move, target_of(move, subfield)))
                break;
        }
    if (!chosen)
        return;
    mw_list values = mw_one(subfield);
    if (chosen->value) {
        mw_bind_slot(exec, chosen->slot, subfield);
        values = mw_run_op(exec, chosen->value);
    }
    bool is_listed = mw_code_set_has(&moves->rule->punctuation->listed, subfield->code);
    for (size_t i = 0; i < values.count; i++)
        place(exec, so_far, chosen, subfield, &values.items[i], is_listed);
}

static void write_subfields(mw_exec *exec, const phrase *all)
{
    for (size_t start = 0, end; start < all->count; start = end) {
        const mw_term *first = &all->terms[start];
        for (end = start + 1; end < all->count && !all->terms[end].subfield;)
            end++;
        mw_text text = mw_phrase_spell(first, end - start, exec);
        for (const mw_term *term = first; term < all->terms + end; term++)
            mw_note_written(exec, term->move, term->origin,
                            (mw_trace){.code = first->subfield,
                                       .text = text,
                                       .subfield = exec->draft.all.subfield_count});
        mw_draft_add_subfield(&exec->draft, first->subfield, text);
    }
}

void mw_move_punctuated(mw_exec *exec, const mw_action *moves)
{
    mw_list fields = mw_run_op(exec, moves->value);
    plan all = {0};
    for (size_t i = 0; i < fields.count; i++) {
        const mw_value *field = &fields.items[i];
        mw_list subfields = in_order(exec, moves->rule->punctuation->order,
                                     (mw_list){field->children, field->count});
        for (size_t k = 0; k < subfields.count; k++)
            if (subfields.items[k].text.size)
                plan_subfield(exec, &all, moves, field, &subfields.items[k]);
    }
    if (all.punctuated.count)
        mw_phrase_punctuate(moves->rule->punctuation, all.punctuated.terms, all.punctuated.count,
                            exec);
    write_subfields(exec, &all.punctuated);
    write_subfields(exec, &all.plain);
}
