/* cmocka with the headers that it needs, and assertions on slices. */
#ifndef MW_TESTS_HARNESS_H
#define MW_TESTS_HARNESS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/text.h"

#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_text(actual, expected)                                                              \
    do {                                                                                           \
        mw_text actual_ = (actual);                                                                \
        if (!mw_text_is(actual_, expected))                                                        \
            fail_msg("got \"%.*s\", expected \"%s\"", MW_SHOW(actual_), expected);                 \
    } while (0)

#endif
