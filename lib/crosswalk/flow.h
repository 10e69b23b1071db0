/*
 * Flows: where the values of an expression can come from, and what is done to them on the way.
 * They are worked out from the compiled rules alone, with no record in hand.
 */
#ifndef MW_CROSSWALK_FLOW_H
#define MW_CROSSWALK_FLOW_H

#include "table/compile/table.h"

typedef enum mw_note_kind {
    MW_NOTE_STEP,
    MW_NOTE_DETAIL, /* of how a text is put together, which is told only if there are few */
    MW_NOTE_CONDITION
} mw_note_kind;

/* A phrase in Markdown. Lists of them are shared, and have the last first. */
typedef struct mw_note {
    mw_text words;
    mw_note_kind kind;
    const struct mw_note *earlier;
} mw_note;

typedef enum mw_flow_kind {
    MW_FLOW_FIELD,
    MW_FLOW_SUBFIELD, /* or an element */
    MW_FLOW_LEFTOVER, /* whatever of a field no rule has taken */
    MW_FLOW_MARK,     /* the leader or an indicator, which are no values to the ledger */
    MW_FLOW_LITERAL,
    MW_FLOW_MADE /* such as a count, which carries no source value */
} mw_flow_kind;

typedef struct mw_flows {
    struct mw_flow *items;
    size_t count;
    size_t capacity;
} mw_flows;

typedef struct mw_flow {
    mw_flow_kind kind;
    mw_tag_set tags;
    const mw_tag_set *embedded; /* the tags of the fields inside those */
    mw_code_set codes;
    char element;
    mw_text text; /* a literal; else what follows the place's name, such as positions */
    bool is_unfinished;
    const mw_note *notes;
    const mw_flows *arguments; /* of the decoder of a volume's numbering */
} mw_flow;

typedef struct mw_used_codes {
    const mw_code_list *list;
    struct mw_used_codes *next;
} mw_used_codes;

/* The state of a walk through one table. When its arena fails, flows come out short. */
typedef struct mw_walk {
    mw_arena *arena;
    const mw_table *table;
    mw_flows *variables;
    mw_flows dropped; /* from every record, so that no later rule sees them */
    mw_used_codes *code_lists;
    size_t effort;
    bool is_testing; /* in a condition, whose flows need no notes */
} mw_walk;

typedef enum mw_truth {
    MW_NEVER,
    MW_SOMETIMES,
    MW_ALWAYS
} mw_truth;

/* flow.c */

mw_flows mw_flows_of(mw_walk *walk, const mw_expr *expr);
mw_truth mw_truth_of(mw_walk *walk, const mw_expr *condition);

/* Flows from one place are merged. */
void mw_flows_add(mw_walk *walk, mw_flows *flows, const mw_flow *flow);
mw_flows mw_flows_noted(mw_walk *walk, mw_flows flows, mw_text words, mw_note_kind kind);

/* A flow for each tag, or one for them all if they are many. */
mw_flows mw_fields_among(mw_walk *walk, mw_flows fields, const mw_tag_set *tags);
mw_flows mw_subfields_of(mw_walk *walk, mw_flows fields, const mw_selector *selector);

/* Binds a loop's variable for its next turn. `*turn` starts at 0; false means that it is over. */
bool mw_next_turn(mw_walk *walk, const mw_variable *variable, mw_flows flows, bool is_whole,
                  size_t *turn);

/* flow_call.c */

mw_flows mw_flows_of_call(mw_walk *walk, const mw_expr *call);
mw_flows mw_flows_of_part(mw_walk *walk, const mw_expr *part);

/* Whether the notes say that the field is the first, the last or a later one of its kind. */
bool mw_notes_choose_field(const mw_note *notes);

/* notes.c */

/* The condition that stands for those in which merged notes differ. */
#define MW_IT_DEPENDS "as the case may be"

bool mw_notes_have(const mw_note *notes, mw_text words);
const mw_note *mw_note_add(mw_walk *walk, const mw_note *notes, mw_text words, mw_note_kind kind);

/* For a value that may come either way: all that is done to it, and the conditions of both. */
const mw_note *mw_notes_merge(mw_walk *walk, const mw_note *a, const mw_note *b);

/* "`$a` is `x`". Empty text while testing. */
mw_text mw_condition_words(mw_walk *walk, const mw_expr *condition, bool holds);

/* places.c */

size_t mw_tag_count(const mw_tag_set *tags);
unsigned mw_first_tag(const mw_tag_set *tags); /* MW_TAG_COUNT if there is none */
size_t mw_code_count(mw_code_set codes);

/* "996", "410-488 500" or "any except 9XX". */
mw_text mw_tags_name(const mw_tag_set *tags, mw_arena *arena);
mw_text mw_codes_name(mw_code_set codes, const char *prefix, mw_arena *arena);

/* "996$d\l". Empty text for what is not from the source. */
mw_text mw_flow_name(const mw_flow *flow, mw_arena *arena);

#endif
