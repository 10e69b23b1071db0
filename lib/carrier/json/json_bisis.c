/* Reads a record as BISIS 5 keeps it. */
#include "carrier/json/json_bisis.h"

#include "carrier/common/ascii.h"
#include "carrier/json/json_values.h"
#include "core/json_string.h"

/*
 * Keys come in any order, so an object is gone through once for each that is wanted. The record has
 * been found well-formed by then, and the depth to which it is followed is fixed.
 */
typedef struct reading {
    mw_json_cursor *cursor; /* has the status */
    const mw_key_rule *keys;
    mw_buffer value; /* of the subfield in hand */
    size_t repeated; /* bytes of shared keys, for all the objects that have been given them */
} reading;

typedef struct member {
    mw_json_cursor rest;
    bool has_begun;
    mw_text key;
    mw_json_cursor value;
} member;

bool mw_is_bisis_json(mw_text record)
{
    static const char *const keys[] = {"\"name\"", "\"ind1\"", "\"ind2\"", "\"subfields\""};
    if (mw_text_starts(record, MW_TEXT("{\"leader\"")))
        return false;
    mw_text rest = mw_text_after(record, mw_text_find(record, MW_TEXT("\"fields\"")) + 8);
    for (const char *sign = ":[{"; *sign; sign++) {
        rest = mw_text_trim_start(rest);
        if (!rest.size || rest.data[0] != *sign)
            return false;
        rest = mw_text_trim_start(mw_text_after(rest, 1));
    }
    for (size_t i = 0; i < MW_COUNT(keys); i++)
        if (mw_text_starts(rest, mw_text_of(keys[i])))
            return true;
    return false;
}

static void take_status(const reading *state, const mw_json_cursor *from)
{
    if (state->cursor->status == MW_OK)
        state->cursor->status = from->status;
}

/* Goes to an object's next key, or with '[' to an array's next element. A null has neither. */
static bool next_member(const reading *state, member *at, char open)
{
    bool is_first = !at->has_begun;
    at->has_begun = true;
    if (state->cursor->status != MW_OK || !mw_json_peek(&at->rest) ||
        (is_first && mw_json_peek(&at->rest) == 'n'))
        return false;
    bool has_more = open == '{' ? mw_json_next_key(&at->rest, is_first, &at->key)
                                : mw_json_has_next(&at->rest, '[', is_first);
    at->value = at->rest;
    if (has_more)
        mw_json_skip_value(&at->rest, 0);
    take_status(state, &at->rest);
    return has_more;
}

/* A key that is missing has a value that is empty, as if it were null. */
static mw_json_cursor value_of(const reading *state, mw_json_cursor object, const char *key)
{
    member at = {.rest = object};
    while (next_member(state, &at, '{'))
        if (mw_text_is(at.key, key))
            return at.value;
    object.at = object.end;
    return object;
}

/* False for an object or an array, unless it is MongoDB's wrapping, as in {"$date": "..."}. */
static bool take_scalar(const reading *state, mw_json_cursor value, mw_text *text)
{
    *text = MW_NO_TEXT;
    while (mw_json_peek(&value) == '{') {
        member at = {.rest = value};
        if (!next_member(state, &at, '{') || !mw_text_starts(at.key, MW_TEXT("$")))
            return false;
        value = at.value;
    }
    char first = mw_json_peek(&value);
    if (first == '[')
        return false;
    if (first == '"')
        *text = mw_json_take_string(&value, "a string");
    else if (first != 'n')
        *text = mw_json_take_word(&value);
    if (first != '"' && mw_text_ends(*text, MW_TEXT(".0")))
        text->size -= 2;
    take_status(state, &value);
    return true;
}

static mw_text text_of(const reading *state, mw_json_cursor object, const char *key)
{
    mw_json_cursor value = value_of(state, object, key);
    mw_text text;
    if (!take_scalar(state, value, &text) && state->cursor->status == MW_OK) {
        mw_json_expected(&value, "a string");
        take_status(state, &value);
    }
    return text;
}

/* A tag, an indicator or a code. Only an indicator may be missing, and is then a blank. */
static void take_name(const reading *state, mw_json_cursor object, const char *key, char *name,
                      size_t size)
{
    mw_text text = text_of(state, object, key);
    bool is_indicator = key[0] == 'i';
    memset(name, ' ', size);
    if (text.size == size && mw_text_is_printable(text)) {
        memcpy(name, text.data, size);
    } else if ((text.size || !is_indicator) && state->cursor->status == MW_OK) {
        mw_json_refuse(&object, text,
                       size == 3 ? "is not a tag, which is three ASCII characters"
                                 : "is not an indicator or a code, which is one ASCII character");
        take_status(state, &object);
    }
}

static bool is_empty(const reading *state, mw_json_cursor value)
{
    mw_text text;
    member at = {.rest = value};
    return take_scalar(state, value, &text) ? !text.size
                                            : !next_member(state, &at, mw_json_peek(&at.rest));
}

static void leave_out(const reading *state, member *at, mw_place place)
{
    at->value.place = place;
    if (!is_empty(state, at->value))
        mw_json_skip_unknown(&at->value, at->key, 0);
}

static mw_place last_place(const reading *state)
{
    const mw_record *record = state->cursor->target->record;
    size_t last = record->field_count - 1;
    return mw_place_of(record->fields[last].tag, 0, last);
}

/* `known` is the keys that have been read, each between blanks. */
static void leave_out_others(const reading *state, mw_json_cursor object, const char *known)
{
    for (member at = {.rest = object}; next_member(state, &at, '{');) {
        mw_text list = mw_text_of(known);
        size_t found = mw_text_find(list, at.key);
        if (!found || found == list.size || known[found - 1] != ' ' ||
            known[found + at.key.size] != ' ')
            leave_out(state, &at, last_place(state));
    }
}

static bool add_field(const reading *state, const char tag[3], const char indicators[2])
{
    if (state->cursor->status == MW_OK)
        mw_json_check_memory(state->cursor, mw_record_add_field(state->cursor->target->record, tag,
                                                                indicators[0], indicators[1]));
    return state->cursor->status == MW_OK;
}

/* Makes a subfield of the value in hand. */
static void add_subfield(reading *state, char code)
{
    const mw_parse_target *target = state->cursor->target;
    mw_text value = mw_arena_copy(target->arena, mw_buffer_text(&state->value));
    mw_json_check_memory(state->cursor, !state->value.failed && !target->arena->failed &&
                                            mw_record_add_subfield(target->record, code, value));
    mw_buffer_clear(&state->value);
}

/* COMARC has a backslash between elements, and none before the first. */
static void start_element(reading *state, char code)
{
    if (state->value.size)
        mw_buffer_add_byte(&state->value, '\\');
    mw_buffer_add_byte(&state->value, code);
}

static void take_head(const reading *state, mw_json_cursor field, char head[5])
{
    take_name(state, field, "name", head, 3);
    take_name(state, field, "ind1", head + 3, 1);
    take_name(state, field, "ind2", head + 4, 1);
}

static void read_subfields(reading *state, mw_json_cursor field, bool is_embedded)
{
    leave_out_others(state, field, " name ind1 ind2 subfields ");
    for (member at = {.rest = value_of(state, field, "subfields")}; next_member(state, &at, '[');) {
        char code, element, head[5];
        take_name(state, at.value, "name", &code, 1);
        mw_buffer_add(&state->value, text_of(state, at.value, "content"));
        for (member part = {.rest = value_of(state, at.value, "subsubfields")};
             next_member(state, &part, '[');) {
            mw_text text = text_of(state, part.value, "content");
            take_name(state, part.value, "name", &element, 1);
            if (text.size)
                start_element(state, element);
            mw_buffer_add(&state->value, text);
        }
        leave_out_others(state, at.value,
                         is_embedded ? " name content subsubfields "
                                     : " name content subsubfields secField ");
        mw_json_cursor inner = value_of(state, at.value, "secField");
        bool embeds = !is_embedded && !is_empty(state, inner);
        if (state->value.size || !embeds)
            add_subfield(state, code);
        if (embeds) {
            take_head(state, inner, head);
            mw_buffer_add(&state->value, (mw_text){head, sizeof head});
            add_subfield(state, code);
            read_subfields(state, inner, true);
        }
    }
}

/* Where no rule names a key of a list's object, the one for all others takes it. */
static const mw_key_rule *rule_for(const reading *state, mw_text key, bool is_in_list)
{
    for (const mw_key_rule *rule = state->keys; rule; rule = rule->next) {
        bool is_for_lists = rule->subfield && !rule->tag[0],
             is_for_record = rule->subfield && rule->tag[0];
        if (!(is_in_list ? is_for_record : is_for_lists) &&
            (!rule->key.size || mw_text_equal(rule->key, key)))
            return rule;
    }
    return NULL;
}

/* Adds to the value in hand what the object has for the rule. `last` is the last that did so. */
static void add_by_rule(reading *state, mw_json_cursor object, const mw_key_rule *rule,
                        const mw_key_rule **last)
{
    mw_arena *arena = state->cursor->target->arena;
    for (member at = {.rest = object}; next_member(state, &at, '{');) {
        mw_text text;
        if ((rule->key.size && !mw_text_equal(rule->key, at.key)) ||
            rule_for(state, at.key, !rule->tag[0]) != rule)
            continue;
        if (!take_scalar(state, at.value, &text))
            leave_out(state, &at, last_place(state));
        if (!mw_text_trim(text).size || mw_text_equal(text, rule->unless))
            continue;
        if (*last && (*last)->subfield != rule->subfield)
            add_subfield(state, (*last)->subfield);
        if (rule->element && (!state->value.size || (*last)->element != rule->element))
            start_element(state, rule->element);
        else if (state->value.size)
            mw_buffer_add(&state->value, rule->element ? MW_TEXT(" ") : MW_TEXT("; "));
        if (rule->form == MW_KEY_NAMED)
            mw_buffer_format(&state->value, "%.*s: ", MW_SHOW(at.key));
        mw_buffer_add(&state->value, rule->form == MW_KEY_DATE     ? mw_json_date(text, arena)
                                     : rule->form == MW_KEY_AMOUNT ? mw_json_amount(text, arena)
                                                                   : text);
        *last = rule;
    }
}

/*
 * Adds a field of an object's keys, unless it would be empty. For the record's own keys the rules
 * are those with the field's tag. An object within another has that one's shared keys too.
 */
static void add_keyed_field(reading *state, const mw_key_rule *field, mw_json_cursor object,
                            const mw_json_cursor *outer)
{
    const mw_key_rule *last = NULL;
    if (!add_field(state, field->tag, field->indicators))
        return;
    for (const mw_key_rule *rule = state->keys; rule; rule = rule->next)
        if (rule->subfield && strcmp(rule->tag, field->subfield ? field->tag : "") == 0) {
            if (outer && rule->is_shared)
                add_by_rule(state, *outer, rule, &last);
            add_by_rule(state, object, rule, &last);
        }
    if (last)
        add_subfield(state, last->subfield);
    else if (field->subfield)
        state->cursor->target->record->field_count--;
}

/* An object of only the shared keys, so that a long list is not gone through for each element. */
static mw_json_cursor shared_keys(reading *state, mw_json_cursor object)
{
    mw_buffer *text = &state->value;
    mw_buffer_add_byte(text, '{');
    for (member at = {.rest = object}; next_member(state, &at, '{');) {
        const mw_key_rule *rule = rule_for(state, at.key, true);
        if (!rule || !rule->is_shared)
            continue;
        mw_buffer_add(text, text->size > 1 ? MW_TEXT(",") : MW_NO_TEXT);
        mw_json_add_string(text, at.key);
        mw_buffer_add_byte(text, ':');
        mw_buffer_add(text, (mw_text){at.value.at, (size_t)(at.rest.at - at.value.at)});
    }
    mw_buffer_add_byte(text, '}');
    mw_text kept = mw_arena_copy(object.target->arena, mw_buffer_text(text));
    mw_json_check_memory(state->cursor, !text->failed && !object.target->arena->failed);
    mw_buffer_clear(text);
    object.at = kept.data;
    object.end = kept.data + kept.size;
    return object;
}

static void count_repeat(reading *state, const mw_json_cursor *shared)
{
    state->repeated += (size_t)(shared->end - shared->at);
    if (state->repeated > MW_RECORD_LIMIT && state->cursor->status == MW_OK)
        state->cursor->status =
            mw_reject(shared->target->problems, MW_PROBLEM_PAST_LIMIT, MW_WHOLE_RECORD,
                      "with what its issues share, the record is larger than the limit of %d MiB",
                      MW_RECORD_LIMIT >> 20);
}

/* Adds a field for each object of each list that the object has. */
static void read_lists(reading *state, mw_json_cursor object, size_t depth)
{
    mw_json_cursor shared = depth == 1 ? shared_keys(state, object) : object;
    for (member at = {.rest = object}; next_member(state, &at, '{');) {
        const mw_key_rule *rule = rule_for(state, at.key, depth > 0);
        bool is_list = rule && rule->tag[0] && !rule->subfield;
        if (is_list ? depth > 1 : !rule && (depth || !mw_text_is(at.key, "fields"))) {
            leave_out(state, &at, MW_WHOLE_RECORD);
            continue;
        }
        for (member item = {.rest = at.value}; is_list && next_member(state, &item, '[');) {
            if (depth)
                count_repeat(state, &shared);
            add_keyed_field(state, rule, item.value, depth ? &shared : NULL);
            read_lists(state, item.value, depth + 1);
        }
    }
}

static bool is_first_for_its_tag(const reading *state, const mw_key_rule *rule)
{
    const mw_key_rule *first = state->keys;
    while (!first->subfield || strcmp(first->tag, rule->tag) != 0)
        first = first->next;
    return first == rule;
}

void mw_read_bisis_json(mw_json_cursor *cursor, const mw_key_rule *keys)
{
    reading state = {.cursor = cursor, .keys = keys};
    mw_json_cursor record = *cursor;
    mw_json_skip_value(cursor, 0);
    for (const mw_key_rule *rule = keys; rule; rule = rule->next)
        if (rule->tag[0] && rule->subfield && is_first_for_its_tag(&state, rule))
            add_keyed_field(&state, rule, record, NULL);
    for (member at = {.rest = value_of(&state, record, "fields")}; next_member(&state, &at, '[');) {
        char head[5];
        take_head(&state, at.value, head);
        if (add_field(&state, head, head + 3))
            read_subfields(&state, at.value, false);
    }
    read_lists(&state, record, 0);
    mw_buffer_free(&state.value);
}
