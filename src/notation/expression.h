/* Expressions, as papers, LaTeX, Mathematica, MATLAB and NumPy write them. */
#ifndef NOTATION_EXPRESSION_H
#define NOTATION_EXPRESSION_H

#include "notation/scope.h"

stbc_status stbc_expression_evaluate(const char *text, stbc_scope *scope, stbc_form *value,
                                     stbc_error *error);

stbc_status stbc_expression_constant(const char *text, stbc_complex *value, stbc_error *error);

#endif
