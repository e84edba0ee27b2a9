/* Names for a symbol's real or imaginary part: s1R and s1I, or x_1I and x_1Q, where I is the
 * in-phase part. What I means thus shows only once the whole code is read. */
#ifndef NOTATION_SYMBOL_PARTS_H
#define NOTATION_SYMBOL_PARTS_H

#include "notation/scope.h"

/* For s1R, s_1_re, s_R1 or s_1R_tilde: the part, and the whole's name. 0 for any other name. */
stbc_part stbc_parts_split(const char *name, char whole[STBC_LONGEST_NAME + 1]);

/* Replaces the whole's value by its part. */
stbc_status stbc_parts_take(stbc_scope *scope, stbc_part part, stbc_form *value, stbc_error *error);

/* After the last expression: whether they must all be read again, with `i_is_in_phase`. */
stbc_status stbc_parts_settle(const stbc_scope *scope, bool *in_phase, stbc_error *error);

#endif
