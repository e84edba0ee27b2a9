/* cmocka, and the assertions that the tests share. */
#ifndef TESTS_UNIT_H
#define TESTS_UNIT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "base/common.h"

#define TEST(name) static void name(__attribute__((unused)) void **state)

/* Expects an `stbc_error error` in scope. */
#define assert_ok(call)                    \
    do {                                   \
        if ((call) != STBC_OK) {           \
            fail_msg("%s", error.message); \
            __builtin_unreachable();       \
        }                                  \
    } while (0)

/* The call refuses its input with a message that contains `words`. */
#define assert_refused(call, words)                                \
    do {                                                           \
        assert_int_equal((call), STBC_ERROR_INPUT);                \
        if (!strstr(error.message, (words)))                       \
            fail_msg("\"%s\" lacks \"%s\"", error.message, words); \
    } while (0)

#define assert_near(actual, expected, tolerance)                                     \
    do {                                                                             \
        const double got = (actual), wanted = (expected), allowed = (tolerance);     \
        if (!(fabs(got - wanted) <= allowed))                                        \
            fail_msg("%s is %.9g, not %.9g +- %.3g", #actual, got, wanted, allowed); \
    } while (0)

#endif
