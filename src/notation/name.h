/* The ways to spell a name in an expression. */
#ifndef NOTATION_NAME_H
#define NOTATION_NAME_H

#include "notation/scope.h"

/* Reads the name that starts with the letter at `at`, and gives its end. np.pi is pi, and s(1),
 * s[1], s[[1]] and Subscript[s, 1] are s1. Of js1, it reads the j. */
const char *stbc_name_read(const char *at, const stbc_scope *scope,
                           char name[STBC_LONGEST_NAME + 1]);

#endif
