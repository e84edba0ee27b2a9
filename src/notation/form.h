/* The values of expressions: a constant plus a real-linear function of the symbols. Arithmetic on
 * them is exact but for rounding, and refuses any step that would leave that form. */
#ifndef NOTATION_FORM_H
#define NOTATION_FORM_H

#include "base/common.h"

typedef struct {
    stbc_complex constant;
    stbc_complex weights[STBC_MAX_REALS]; /* of Re s1, Im s1, Re s2, ... */
    uint32_t symbols;                     /* bit k is set if it was made from symbol k */
} stbc_form;

/* Symbol k, from 0. */
stbc_form stbc_form_symbol(int k);

/* left = left OPERATION right, for one of + - * / ^. */
stbc_status stbc_form_combine(stbc_form *left, char operation, const stbc_form *right,
                              stbc_error *error);

typedef struct {
    const char *name;
    bool linear; /* over the reals, so that it may be applied to symbols */
    stbc_complex (*apply)(stbc_complex);
} stbc_form_function;

/* NULL past the last one. */
const stbc_form_function *stbc_form_function_at(size_t index);

/* The function of that name, in any letter case, or NULL. */
const stbc_form_function *stbc_form_function_named(const char *name);

stbc_status stbc_form_apply(const stbc_form_function *function, stbc_form *value,
                            stbc_error *error);
stbc_status stbc_form_conjugate(stbc_form *value, stbc_error *error);

#endif
