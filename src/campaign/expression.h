/* Expressions, as papers, Mathematica, MATLAB and NumPy write them. The text is plain ASCII. */
#ifndef CAMPAIGN_EXPRESSION_H
#define CAMPAIGN_EXPRESSION_H

#include "campaign/form.h"

typedef struct {
    const char *name;
    linear_form value;
} expression_definition;

/* The expression may use the symbols s1, s2, ... and the definitions. */
stbc_status expression_evaluate(const char *text, const expression_definition *definitions,
                                size_t definition_count, linear_form *value, stbc_error *error);

stbc_status expression_constant(const char *text, stbc_complex *value, stbc_error *error);

/* Refuses a name that expressions could not use, or that already means something. */
stbc_status expression_check_name(const char *name, stbc_error *error);

#endif
