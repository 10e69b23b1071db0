/* Makes phrases of a field's subfields, and writes them as one text or as punctuated subfields. */
#include "map/exec/punctuate.h"

#include "map/exec/phrase.h"

/* Starts zeroed. */
typedef struct phrase {
    mw_term *terms;
    size_t count;
    size_t capacity;
} phrase;

/* NULL for a value of blanks, which counts as an empty one. */
static mw_term *add_term(mw_step *step, phrase *to, const mw_value *value, char code)
{
    mw_text text = mw_text_trim(value->text);
    if (!text.size) {
        if (value->text.size && value->origin)
            mw_origin_raise_all(&step->tree, value->origin, MW_DROPPED, NULL);
        return NULL;
    }
    if (to->count == to->capacity) {
        size_t capacity = 2 * to->capacity + 8;
        mw_term *terms = mw_arena_alloc(&step->scratch, capacity * sizeof *terms);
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

/* Of the values, or with `field` of its own subfields, those that the punctuation lists. */
static mw_list text_of(mw_step *step, const mw_punctuation *punctuation, mw_list values,
                       const mw_value *field)
{
    phrase all = {0};
    mw_lineage origin = field && field->is_embedded ? field->origin : 0; /* what opens it */
    for (size_t i = 0; i < values.count; i++) {
        const mw_value *value = &values.items[i];
        if (mw_code_set_has(&punctuation->listed, value->code) &&
            (!field || value->is_embedded == field->is_embedded) &&
            add_term(step, &all, value, value->code))
            origin = mw_origin_join(&step->tree, origin, value->origin);
    }
    if (!all.count)
        return MW_NOTHING;
    mw_phrase_punctuate(punctuation, all.terms, all.count, step);
    return mw_list_of(step, mw_phrase_spell(all.terms, all.count, step), origin);
}

mw_list mw_punctuated_text(mw_step *step, const mw_expr *expr, mw_list values)
{
    if (!expr->left->shape || !expr->left->shape->is_field)
        return text_of(step, expr->punctuation, values, NULL);
    mw_collector texts = {0};
    for (size_t i = 0; i < values.count; i++) {
        const mw_value *field = &values.items[i];
        mw_collect(
            step, &texts,
            text_of(step, expr->punctuation, (mw_list){field->children, field->count}, field));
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

static char target_of(const mw_rule *move, const mw_value *subfield)
{
    return (char)(move->to.code ? move->to.code : subfield->code);
}

static bool is_taken(const plan *so_far, const mw_rule *move, char target)
{
    return move->run_on >= MW_ONCE && mw_code_set_has(&so_far->started, target);
}

static void place(mw_step *step, plan *so_far, const mw_rule *move, const mw_value *subfield,
                  const mw_value *value, bool is_listed)
{
    char target = target_of(move, subfield);
    bool runs_on = is_taken(so_far, move, target);
    if (is_listed)
        runs_on = so_far->last && (runs_on || so_far->runs_to_end ||
                                   (move->run_on == MW_CONTINUED && so_far->last == target));
    else if (runs_on)
        return; /* with no mark to set it off, it is left to the table's fallback */
    mw_term *term =
        add_term(step, is_listed ? &so_far->punctuated : &so_far->plain, value, subfield->code);
    if (!term)
        return;
    term->move = move;
    if (runs_on)
        return;
    term->subfield = target;
    mw_code_set_add(&so_far->started, target);
    if (is_listed) {
        so_far->last = target;
        so_far->runs_to_end = move->run_on == MW_ONWARDS;
    }
}

/* A subfield goes by the first move whose target is free, or else by the last. */
static void plan_subfield(mw_step *step, plan *so_far, const mw_rule *moves, const mw_value *field,
                          const mw_value *subfield)
{
    const mw_rule *chosen = NULL;
    for (const mw_rule *move = moves->body; move; move = move->next)
        if (mw_code_set_has(&move->selector->whole, subfield->code) &&
            mw_belongs(subfield, field, move->selector)) {
            chosen = move;
            if (!is_taken(so_far, move, target_of(move, subfield)))
                break;
        }
    if (!chosen)
        return;
    mw_list values = mw_one(subfield);
    if (chosen->value) {
        mw_bind_value(step, chosen->variable, subfield);
        values = mw_evaluate(step, chosen->value);
    }
    bool is_listed = mw_code_set_has(&moves->punctuation->listed, subfield->code);
    for (size_t i = 0; i < values.count; i++)
        place(step, so_far, chosen, subfield, &values.items[i], is_listed);
}

static void write_subfields(mw_step *step, const phrase *all)
{
    for (size_t start = 0, end; start < all->count; start = end) {
        const mw_term *first = &all->terms[start];
        for (end = start + 1; end < all->count && !all->terms[end].subfield;)
            end++;
        mw_text text = mw_phrase_spell(first, end - start, step);
        for (const mw_term *term = first; term < all->terms + end; term++) {
            if (step->is_traced)
                mw_note_written(step, term->move, term->origin,
                                (mw_trace){.code = first->subfield,
                                           .text = text,
                                           .subfield = step->draft.all.subfield_count});
            else
                mw_origin_raise(&step->tree, term->origin,
                                term->move->is_kept ? MW_KEPT : MW_MAPPED);
        }
        mw_draft_add_subfield(&step->draft, first->subfield, text);
    }
}

void mw_punctuated_moves(mw_step *step, const mw_rule *moves)
{
    mw_list fields = mw_evaluate(step, moves->value);
    plan all = {0};
    for (size_t i = 0; i < fields.count; i++) {
        const mw_value *field = &fields.items[i];
        for (size_t k = 0; k < field->count; k++)
            if (field->children[k].text.size)
                plan_subfield(step, &all, moves, field, &field->children[k]);
    }
    if (all.punctuated.count)
        mw_phrase_punctuate(moves->punctuation, all.punctuated.terms, all.punctuated.count, step);
    write_subfields(step, &all.punctuated);
    write_subfields(step, &all.plain);
}
