/* Expressions, as papers, Mathematica, MATLAB and NumPy write them. The text is plain ASCII. */
#ifndef NOTATION_EXPRESSION_H
#define NOTATION_EXPRESSION_H

#include "notation/form.h"

typedef struct {
    const char *name;
    stbc_form value;
} stbc_expression_definition;

/* The expression may use the symbols s1, s2, ... and the definitions. */
stbc_status stbc_expression_evaluate(const char *text,
                                     const stbc_expression_definition *definitions,
                                     size_t definition_count, stbc_form *value, stbc_error *error);

stbc_status stbc_expression_constant(const char *text, stbc_complex *value, stbc_error *error);

/* Refuses a name that expressions could not use, or that already means something. */
stbc_status stbc_expression_check_name(const char *name, stbc_error *error);

#endif
