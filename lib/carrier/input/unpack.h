/* Takes off what wraps a whole file: gzip, UTF-16 and a byte-order mark. */
#ifndef MW_CARRIER_INPUT_UNPACK_H
#define MW_CARRIER_INPUT_UNPACK_H

#include "carrier/input/input.h"

/* Does nothing unless the input starts as gzip does. */
MW_MUST_USE mw_status mw_input_gunzip(mw_input *input, mw_error *error);

/*
 * If the input is in UTF-16 or UTF-32, makes it show UTF-8 and names that charset in `*wide`, which
 * is otherwise NULL. Then passes over a byte-order mark, and says so in `*has_mark`.
 */
MW_MUST_USE mw_status mw_input_narrow(mw_input *input, const char **wide, bool *has_mark,
                                      mw_error *error);

#endif
