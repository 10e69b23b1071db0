/* `tidy`: changes source values for all later rules, and passes quickly over those it would not. */
#include "map/state/list.h"
#include "map/exec/select.h"
#include "text/scan.h"

static inline bool is_graphic(char c)
{
    return (signed char)c > ' ';
}

static inline bool is_plain(mw_text text)
{
    return text.size && is_graphic(text.data[0]) && is_graphic(text.data[text.size - 1]) &&
           (text.size <= 2 || mw_is_ascii(text));
}

static inline bool is_spared(const mw_rule *rule, mw_text text)
{
    if (rule->spares_plain_text && is_plain(text))
        return true;
    return rule->sought[0] && mw_find_any_of(text, rule->sought) == text.size;
}

MW_OUT_OF_LINE static void rewrite(mw_step *step, const mw_rule *rule, const mw_value *value)
{
    mw_arena_mark mark = mw_arena_here(&step->scratch);
    mw_bind_value(step, rule->variable, value);
    mw_text text = mw_first_text(mw_join(step, mw_evaluate(step, rule->value), MW_LIST_SEPARATOR));
    if (text.data != value->text.data || text.size != value->text.size)
        mw_tree_rewrite(&step->tree, value->origin, text, rule, &step->text);
    mw_arena_rewind(&step->scratch, mark);
}

static inline void tidy_value(mw_step *step, const mw_rule *rule, const mw_value *value)
{
    if (value->text.size && !is_spared(rule, value->text))
        rewrite(step, rule, value);
}

MW_OUT_OF_LINE static void tidy_subfield(mw_step *step, const mw_rule *rule, const mw_value *field,
                                         const mw_value *subfield)
{
    const mw_selector *selector = rule->selector;
    if (!mw_belongs(subfield, field, selector))
        return;
    bool is_whole = mw_code_set_has(&selector->whole, subfield->code);
    if (is_whole && !subfield->count) {
        tidy_value(step, rule, subfield);
    } else if (is_whole || mw_code_set_has(&selector->partial, subfield->code)) {
        for (size_t k = 0; k < subfield->count; k++)
            if (is_whole || mw_code_set_has(mw_chosen_elements(selector, subfield->code),
                                            subfield->children[k].code))
                tidy_value(step, rule, &subfield->children[k]);
    }
}

static inline void tidy_field(mw_step *step, const mw_action *action, const mw_value *field)
{
    const mw_presence needs = action->tidy.needs;
    for (const mw_value *subfield = field->children, *end = subfield + field->count; subfield < end;
         subfield++)
        if ((subfield->presence & needs) &&
            !(action->tidy.spares_plain_text && !subfield->count && is_plain(subfield->text)))
            tidy_subfield(step, action->rule, field, subfield);
}

static inline bool is_concerned(const mw_action *action, const mw_search *search,
                                const mw_value *field)
{
    return mw_has_sought_tag(field, search) && (field->presence & action->tidy.needs) &&
           field->count;
}

/* The bytes of fields that stand side by side in the source, as ISO 2709's do. */
typedef struct stretch {
    mw_text bytes;
    const mw_value *end; /* the first field after them */
    size_t sought;       /* the offset of the next byte that the rule seeks */
} stretch;

static stretch stretch_from(const mw_step *step, const mw_action *action, const mw_value *field,
                            const mw_value *end)
{
    const mw_field *source = &step->source->fields[field->origin - 1];
    mw_text bytes = source->raw;
    while (++field < end && (++source)->raw.data == bytes.data + bytes.size + 1 && source->raw.size)
        bytes.size += 1 + source->raw.size;
    return (stretch){bytes, field, mw_find_any_of(bytes, action->tidy.sought)};
}

/* For a rule that only changes text with certain bytes. One search does for many fields. */
MW_OUT_OF_LINE static void tidy_by_seeking(mw_step *step, const mw_action *action,
                                           const mw_search *search, mw_list fields)
{
    const mw_value *end = fields.items + fields.count;
    while (end > fields.items && !is_concerned(action, search, end - 1))
        end--;
    stretch near = {.end = fields.items};
    for (const mw_value *field = fields.items; field < end; field++) {
        if (!is_concerned(action, search, field))
            continue;
        mw_text own = mw_source_bytes(step, field);
        if (own.size) {
            if (field >= near.end)
                near = stretch_from(step, action, field, end);
            size_t start = (size_t)(own.data - near.bytes.data);
            if (near.sought < start)
                near.sought =
                    start + mw_find_any_of(mw_text_after(near.bytes, start), action->tidy.sought);
            if (near.sought >= start + own.size)
                continue;
        }
        tidy_field(step, action, field);
    }
}

void mw_tidy(mw_step *step, const mw_action *action)
{
    const mw_search search = action->value->search;
    mw_list fields = mw_fields_in_reach(step, &search, MW_RECORD_SLOT);
    if (fields.count && action->tidy.sought[0]) {
        tidy_by_seeking(step, action, &action->value->search, fields);
        return;
    }
    for (const mw_value *field = fields.items; fields.count; fields.count--, field++)
        if (is_concerned(action, &search, field))
            tidy_field(step, action, field);
}
