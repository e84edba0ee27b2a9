/* The values of expressions: a constant plus a real-linear function of the symbols. Arithmetic on
 * them is exact but for rounding, and refuses any step that would leave that form. */
#ifndef CAMPAIGN_FORM_H
#define CAMPAIGN_FORM_H

#include "base/common.h"

typedef struct {
    stbc_complex constant;
    stbc_complex weights[STBC_MAX_REALS]; /* of Re s1, Im s1, Re s2, ... */
    uint32_t symbols;                     /* bit k is set if it was made from symbol k */
} linear_form;

/* Symbol k, from 0. */
linear_form form_symbol(int k);

/* left = left OPERATION right, for one of + - * / ^. */
stbc_status form_combine(linear_form *left, char operation, const linear_form *right,
                         stbc_error *error);

typedef struct {
    const char *name;
    bool linear; /* over the reals, so that it may be applied to symbols */
    stbc_complex (*apply)(stbc_complex);
} form_function;

/* NULL past the last one. */
const form_function *form_function_at(size_t index);

/* The function of that name, in any letter case, or NULL. */
const form_function *form_function_named(const char *name);

stbc_status form_apply(const form_function *function, linear_form *value, stbc_error *error);

#endif
