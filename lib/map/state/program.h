/*
 * A table as the engine runs it: an op for each expression and an action for each rule.
 *
 * A record meets a thousand of these, so what counts is how much memory they touch. Each takes one
 * line of the processor's cache, holds all that its usual case needs, and names the function that
 * suits it best. assemble.c lays them out side by side.
 */
#ifndef MW_MAP_STATE_PROGRAM_H
#define MW_MAP_STATE_PROGRAM_H

#include "map/state/tree.h"

enum {
    MW_SHORT_LIST = 32 /* items, whose results are gathered on the stack */
};

/*
 * A variable's slot goes by how deeply it is nested, so a rule keeps its slots whatever the rules
 * beside it do. One that is nested too deeply keeps the far slot that the compiler gave it.
 */
enum {
    MW_FIELD_SLOT = 1,     /* the outermost loop's, and so that of every top-level field rule */
    MW_FIRST_LET_SLOT = 24 /* those before it are loops', and each holds exactly one value */
};

static inline bool mw_is_loop_slot(size_t slot)
{
    return slot >= MW_FIELD_SLOT && slot < MW_FIRST_LET_SLOT;
}

struct mw_step;
typedef struct mw_op mw_op;
typedef struct mw_action mw_action;
typedef mw_list mw_evaluator(struct mw_step *step, const mw_op *op);
typedef void mw_runner(struct mw_step *step, const mw_action *action);

/* The two kinds of built-in function, and what reads a part of a decoder's findings. */
typedef mw_list mw_list_function(struct mw_step *step, mw_list input, const mw_list *arguments);
typedef bool mw_value_function(struct mw_step *step, mw_value *value, const mw_list *arguments);
typedef mw_list mw_part_reader(struct mw_step *step, const mw_value *value, size_t part);

/* Where a search finds its fields. */
typedef enum __attribute__((packed)) mw_reach {
    MW_IN_INPUT,
    MW_IN_GROUP,  /* which is the one value of the input's variable */
    MW_UNDER_TAGS /* in the record */
} mw_reach;

typedef struct mw_search {
    mw_presence needs;
    const mw_selector *selector;
    const mw_tag_set *tags; /* NULL if it takes every tag from the lowest to the highest */
    uint16_t lowest_tag;
    uint16_t tag_span; /* the highest less the lowest */
    mw_reach reach;
    bool wants_first;
    bool is_exact; /* it takes just what the bits that it needs stand for */
} mw_search;

struct mw_op {
    mw_evaluator *evaluate;
    mw_presence needs; /* the guard */
    uint32_t guard_slot;
    uint32_t input_slot; /* the variable that is the input, if `input` is NULL */
    union {
        const mw_op *input;
        mw_mark mark; /* of the variable, that a choice goes by */
    };
    union {
        mw_search search;
        struct {
            mw_list list;
            mw_text text; /* of the first value */
        } constant;
        struct {
            const mw_op *first;
            size_t count;
            const mw_presence *needs; /* in a short list, each item's guard on the variable */
            const mw_text *separator; /* if the list is joined */
        } items;
        struct {
            const mw_op *then;
            const mw_op *otherwise;
            union {
                mw_code_set marks;
                struct {
                    uint16_t lowest_tag;
                    uint16_t tag_span;
                };
            };
        } choice;
        struct {
            const mw_op *body;
            uint32_t slot;   /* of `it` */
            bool is_negated; /* the body, where it is a condition */
            const mw_expr *expr;
        } loop;
        struct {
            mw_code_set singles; /* the texts of one character that need no look at `others` */
            union {
                const mw_op *others;
                mw_mark mark;
            };
        } codes;
        struct {
            union {
                mw_list_function *of_list;
                mw_value_function *of_value;
            };
            const mw_list *constants; /* the arguments, if all are constants */
            const mw_op *arguments;   /* else these, as many as the function can take */
            uint8_t count;
            bool takes_list;
            bool always_gives;
            bool gives_text;
        } call;
        struct {
            mw_part_reader *read;
            size_t index;
        } part;
        mw_span span;
        const struct mw_code_index *glossary;
        const mw_expr *expr; /* for the kinds that are evaluated as they were compiled */
    };
};

/* One move of several, such as `$a $b -> same`. */
typedef struct mw_move_plan {
    mw_presence whole;   /* the subfields that it takes */
    mw_presence partial; /* and those that it takes elements of */
    const mw_rule *rule;
    const mw_op *value; /* what becomes of each, if anything does */
    uint32_t slot;      /* of `it` there */
    char code;          /* of the destination, or 0 for the same */
    mw_state state;
    bool joins;
    bool is_last;
} mw_move_plan;

/* A block's actions follow one another. An empty block is NULL. */
struct mw_action {
    mw_runner *run;
    mw_presence needs; /* the guard */
    uint32_t guard_slot;
    bool is_last;
    mw_state state; /* that it gives to what it writes */
    char code;      /* of the destination */
    uint8_t to;     /* a mw_write_place_kind */
    const mw_op *value;
    const mw_rule *rule;
    union {
        struct {
            const mw_action *body;
            const mw_action *otherwise;
        } when; /* and a block that is no rule */
        struct {
            const mw_action *body;
            const mw_op *condition;
            uint32_t slot;
            bool is_negated; /* the condition */
        } loop;              /* and LET */
        struct {
            const mw_action *body;
            uint32_t source_slot; /* of the one field that `same` and `*` speak of, if not 0 */
            char tag[4];
            char indicators[2];
            uint8_t same;
            bool has_layouts;
        } write; /* and RECORD */
        struct {
            uint32_t choice_count; /* `value` is that many ops, from either side of each `or` */
            uint32_t layout;
            uint32_t start;
            uint32_t width;
            uint32_t step;
        } positions;
        struct {
            uint32_t source_slot; /* of the one field that they take from, if not 0 */
            const mw_move_plan *plans;
            mw_presence copied; /* the subfields that one move takes as they are, code and all */
        } moves;
        struct {
            mw_presence needs;
            char sought[MW_MOST_SOUGHT]; /* these two as in the rule */
            bool spares_plain_text;
        } tidy;
    };
};

_Static_assert(sizeof(mw_op) <= 64 && sizeof(mw_action) <= 64, "each fits a line of the cache");

#endif
