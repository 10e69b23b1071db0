/* The built-in functions that tables call. docs/functions.md describes each. */
#ifndef MW_MAP_BUILTIN_FUNCTION_H
#define MW_MAP_BUILTIN_FUNCTION_H

#include "map/state/list.h"

/* A function has one of the two bodies. An argument that was left out is an empty list. */
typedef struct mw_function {
    mw_signature signature;
    mw_list_function *of_list;
    /* Changes a copy of each value in turn. False, or empty text, leaves the value out. */
    mw_value_function *of_value;
} mw_function;

/* The shape of what a decoder finds, with the way to read each of its parts. */
typedef struct mw_decoded_shape {
    mw_shape shape;
    mw_part_reader *read;
} mw_decoded_shape;

/* Each list ends with a NULL name. */
extern const mw_function mw_field_functions[];
extern const mw_function mw_list_functions[];
extern const mw_function mw_order_functions[];
extern const mw_function mw_text_functions[];
extern const mw_function mw_pattern_functions[];
extern const mw_function mw_batch_functions[];
extern const mw_function mw_copy_functions[];
extern const mw_function mw_volume_functions[];
extern const mw_function mw_serial_functions[];
extern const mw_function mw_check_functions[];
extern const mw_function mw_key_functions[];
extern const mw_function mw_mark_functions[];
extern const mw_function mw_lookup_functions[];

/* All of them in turn, then NULL. */
const mw_signature *mw_function_after(mw_function_walk *walk);

/* A list of one value whose parts are read from `detail`. */
mw_list mw_decoded(mw_exec *exec, mw_text text, mw_origin origin, const void *detail);

/* An argument as a number. If it is none, there is a warning and the result is false. */
MW_MUST_USE bool mw_number_argument(mw_exec *exec, mw_list argument, uint64_t *number);

/* Warns that a value is not what was `expected`, unless that is NULL. Gives whether it is sound. */
bool mw_is_sound(mw_exec *exec, const mw_value *value, mw_problem_code code, const char *expected);

#endif
