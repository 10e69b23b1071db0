/* What the parts of the compiler share. */
#ifndef MW_TABLE_COMPILE_COMPILER_H
#define MW_TABLE_COMPILE_COMPILER_H

#include "table/compile/table.h"
#include "table/parse/parser.h"

/* A list of statements that is being built. */
typedef struct mw_sequence {
    mw_rule *first;
    mw_rule *last;
    mw_rule *moves;     /* the one MOVES statement, which gathers the block's moves */
    mw_rule *last_move; /* in its body */
} mw_sequence;

void mw_sequence_add(mw_sequence *sequence, mw_rule *statement);

/* A code list, a define, a parameter or a named rule. */
typedef struct mw_definition {
    const mw_rule *statement;
    int rank;        /* of two definitions of a name, the lower rank wins */
    bool is_private; /* its own files see it before any other of its name */
    bool is_used;
    const mw_parameter *parameter;
    mw_overlay *overlay;
    struct mw_definition *next; /* of the same name */
} mw_definition;

/* One rule of an `amend` block. */
typedef struct mw_amendment {
    const char *tag; /* empty for the record */
    const mw_rule *rule;
    mw_overlay *overlay;
    bool is_hit; /* in the block being compiled: it has displaced a rule, or been put in */
    bool is_placed;
    bool is_in_target; /* it is a profile's, and stands inside `in` */
    struct mw_amendment *next;
} mw_amendment;

typedef struct mw_compiler {
    mw_build *build;
    const mw_table_request *request;
    mw_table *table;
    mw_hash_table definitions; /* by name */
    mw_hash_table functions;   /* likewise; filled when one is first sought */
    mw_amendment *amendments;
    mw_rule_list *element_declarations;
    size_t column_capacity;
    const mw_word *key_columns;
    mw_sequence finally;
    const mw_rule *released;           /* the lists of 0.1.0's names, once they are needed */
    mw_hash_table warned;              /* the messages so far */
    mw_hash_table checked_branches;    /* the dead ones of stock defines with arguments */
    mw_rule_list *site_tidies;         /* those inside an `in` that reaches this table */
    const mw_rule *amending;           /* the amendment being compiled */
    const mw_passed_back *passed_back; /* if a fault adds one, the table is compiled again */
    bool writes_leader;
    const mw_rule *stray_output; /* the first rule that writes outside a `record` block */
} mw_compiler;

/* The `when` branches that a rule stands in, innermost first. */
typedef struct mw_branch {
    const mw_rule *when;
    bool is_else;
    const struct mw_branch *outer;
} mw_branch;

/* A field or a record that is being written. */
typedef struct mw_block {
    struct mw_claim *claims; /* positions */
    mw_amendment *amendments;
    mw_code_set named; /* the source's subfields that `rest` leaves alone */
    mw_selector *rest;
    const mw_rule *rest_move;
    const mw_expr *rest_field;
    bool has_moves;
    mw_code_set maybe_dropped; /* by a branch that runs after the moves */
    bool embeds;
    const mw_rule *writes_data;
    const mw_rule *writes_subfields;
} mw_block;

typedef struct mw_binding {
    mw_text name;
    const mw_expr *value;
    const mw_file *owner; /* of the file that binds it */
    mw_location at;
    bool is_private;
    struct mw_argument *argument; /* instead of a value, for the parameter of a define or a rule */
    const struct mw_binding *outer;
} mw_binding;

/* The `moving` of a `use`, and of those around it. */
typedef struct mw_shift {
    const mw_rule *use;
    const struct mw_shift *outer;
} mw_shift;

/* What a rule can see. Each block compiles with a copy of its own. */
typedef struct mw_scope {
    const mw_binding *names;
    const mw_expr *field; /* what `$a` selects from */
    const mw_expr *group; /* what the group's own tags select from */
    const mw_expr *loop;  /* the `it` of the innermost `for each`, unless another field is nearer */
    const struct mw_shift *shift; /* of the positions that are written */
    mw_block *write;
    mw_block *record;
    mw_block *owner; /* the block that these rules stand in directly, if any */
    const mw_branch *branch;
    const struct mw_punctuation *punctuation; /* for the moves from here on */
    bool is_top;                              /* field rules here are dispatched by tag */
    bool in_record;                           /* inside a `record` block */
    bool is_kept;                             /* inside a `keep` rule */
    bool is_testing;                          /* inside a condition */
    bool is_dead;     /* in a branch that the parameters rule out: checked, and then left out */
    bool is_amending; /* inside an amendment, which no amendment displaces */
} mw_scope;

/* gather.c: reads the files, takes in their declarations, and leaves their rules. */

typedef struct mw_gathered {
    mw_sequence rules;     /* the format's, the profiles' preparations, then the table's */
    mw_sequence additions; /* the profiles' rules for any description */
    mw_sequence own_rules; /* the profiles' rules for this table by name */
} mw_gathered;

mw_gathered mw_gather(mw_compiler *compiler);

/* definitions.c */

void mw_define(mw_compiler *compiler, const mw_rule *statement, int rank, bool in_profile);

/* Rules have names apart from all other definitions. */
typedef enum mw_name_kind {
    MW_NAME_OF_VALUE,
    MW_NAME_OF_RULE,
    MW_NAME_OF_PARAMETER /* a value that can be set */
} mw_name_kind;

/* What a name means at a place, or NULL. The second also notes that the definition is used. */
const mw_definition *mw_definition_at(const mw_compiler *compiler, mw_text name, mw_name_kind kind,
                                      mw_location at);
const mw_definition *mw_definition_use(mw_compiler *compiler, mw_text name, mw_name_kind kind,
                                       mw_location at);
void mw_definitions_suggest(const mw_compiler *compiler, mw_suggestion *suggestion,
                            mw_name_kind kind, mw_location at);

/* Gives the parameters their values and the code lists their additions. */
void mw_definitions_resolve(mw_compiler *compiler, const mw_rule *changes);
mw_overlay *mw_overlay_new(mw_compiler *compiler, mw_location at, mw_text complaint);

/* Gives the nearest name to the first few definitions that nothing uses. */
void mw_suggest_for_unused(mw_compiler *compiler);

/* advice.c */

typedef enum mw_standing {
    MW_LATER,   /* 0.1.0 did not have the name */
    MW_OFFERED, /* it is there to be replaced */
    MW_HELPER
} mw_standing;
mw_standing mw_standing_of(mw_compiler *compiler, mw_text name);

/* A stock file, at `use`, has got the name that a user's file gives at `given`. */
void mw_note_capture(mw_compiler *compiler, mw_text name, mw_location given, mw_location use);

/* Fails at the user's definition, if it is of a kind that the stock file at `use` cannot take. */
void mw_refuse_clash(mw_compiler *compiler, const mw_definition *definition, mw_location use);

void mw_note_named(mw_compiler *compiler, const mw_tag_set *tags, mw_location at);
void mw_warn_of_idle_rules(mw_compiler *compiler);

/* compile_expr.c */

const mw_expr *mw_compile_expr(mw_compiler *compiler, const mw_scope *scope, const mw_expr *expr);
const mw_expr *mw_compile_condition(mw_compiler *compiler, const mw_scope *scope,
                                    const mw_expr *expr);

/* The fields in which these tags are looked for: the group's or the record's. */
const mw_expr *mw_compile_tag_source(mw_compiler *compiler, const mw_scope *scope,
                                     const mw_tag_set *tags, mw_location at);
const mw_expr *mw_compile_current_field(mw_compiler *compiler, const mw_scope *scope,
                                        mw_location at);
void mw_check_elements(mw_compiler *compiler, const mw_tag_set *tags, const mw_selector *selector,
                       mw_location at);

/* compile_name.c */

const mw_expr *mw_compile_name(mw_compiler *compiler, const mw_scope *scope, const mw_expr *expr);

/*
 * Gives a definition's parameters the arguments of `call`, which are compiled where they are used
 * but see the names of the place that gives them. Afterwards, the second checks any that were not.
 */
const mw_binding *mw_bind_arguments(mw_compiler *compiler, mw_scope *scope,
                                    const mw_rule *definition, const mw_expr *call);
void mw_check_unused_arguments(mw_compiler *compiler, const mw_binding *last,
                               const mw_rule *definition);

bool mw_is_function(mw_compiler *compiler, mw_text name);

/* The variable of a stock `let` that a profile's would hide, or NULL. */
const mw_expr *mw_hidden_variable(const mw_scope *scope, const mw_rule *let);

/* Names a new variable that holds values like those of `source`. */
mw_variable *mw_bind(mw_compiler *compiler, mw_scope *scope, const mw_rule *let,
                     const mw_expr *source);

/*
 * The same for one value at a time, as `it`, and under the name of `loop` if it has one. A field or
 * a group becomes the current one.
 */
mw_variable *mw_bind_each(mw_compiler *compiler, mw_scope *scope, const mw_rule *loop,
                          const mw_expr *source);

/* `expr` as fields, which for groups are their members. Fails if it is neither. */
const mw_expr *mw_as_fields(mw_compiler *compiler, const mw_expr *expr, mw_location at);

/* compile_codes.c */

const mw_expr *mw_compile_look_up(mw_compiler *compiler, const mw_scope *scope, const mw_expr *expr,
                                  const mw_code_list *list);

/* shortcuts.c */

/* Gives each of these elements a presence bit of its own, while any are left. */
void mw_assign_element_bits(mw_table *table, const mw_selector *declared);
mw_presence mw_presence_of_tags(const mw_tag_set *tags);
void mw_add_shortcuts(const mw_table *table, mw_expr *expr);

/* What a loop over `fields` needs, if `inner` needs something of each in `variable`. */
mw_guard mw_guard_of_loop(const mw_expr *fields, const mw_variable *variable, const mw_expr *inner);

/* An expression that is empty exactly when this one is, and may be quicker. */
const mw_expr *mw_as_test(mw_compiler *compiler, const mw_expr *expr);

/* Works out which texts a TIDY is sure to leave as they are. */
void mw_find_spared_text(mw_rule *tidy);

/* compile_rule.c */

mw_rule *mw_emit(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                 mw_sequence *out);
void mw_compile_rule(mw_compiler *compiler, mw_scope *scope, const mw_rule *rule, mw_sequence *out);
void mw_compile_rules(mw_compiler *compiler, mw_scope *scope, const mw_rule *rules,
                      mw_sequence *out);

/* compile_output.c */

void mw_compile_write(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                      mw_sequence *out);
void mw_compile_assignment(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                           mw_sequence *out);
void mw_compile_move(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                     mw_sequence *out);
void mw_compile_embed(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                      mw_sequence *out);

/* compile_punctuation.c */

const struct mw_punctuation *mw_compile_punctuation(mw_compiler *compiler,
                                                    const mw_rule *statement);
void mw_compile_punctuate(mw_compiler *compiler, mw_scope *scope, const mw_rule *rule,
                          const mw_sequence *out);

/* compile_inspection.c */

void mw_compile_tally(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule,
                      mw_sequence *out);

/* Of two declarations of a tag, the later holds. */
void mw_declare_known(mw_table *table, const mw_rule *declaration);

/* amend.c */

/* A block with the amendments for this tag, or for the record if the tag is empty. */
mw_block *mw_block_new(mw_compiler *compiler, const char *tag);
bool mw_is_amended(const mw_compiler *compiler, unsigned tag);

/* Whether an amendment takes the place of this assignment. */
bool mw_is_displaced(mw_compiler *compiler, const mw_scope *scope, const mw_rule *rule);

/* Takes out of a move's subfields those that amendments send elsewhere or overwrite. */
void mw_displace_subfields(const mw_scope *scope, char code, mw_selector *selector);

typedef enum mw_moment {
    MW_BLOCK_START, /* drops go first */
    MW_AFTER_RULE,  /* a replacement goes where the rule that it displaced stood */
    MW_BLOCK_END    /* the rest go last */
} mw_moment;
void mw_place_amendments(mw_compiler *compiler, mw_scope *scope, mw_moment moment,
                         mw_sequence *out);

#endif
