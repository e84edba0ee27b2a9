/* LaTeX in the plain notation: a matrix becomes {{a, b}, {c, d}}, \frac{a}{b} becomes ((a)/(b)),
 * \theta_{1} becomes (theta_1) and \bar{s}_1 becomes (s_1_bar). */
#ifndef NOTATION_LATEX_H
#define NOTATION_LATEX_H

#include "base/common.h"

/* Replaces *text, from malloc(), if it holds LaTeX. Lines keep their numbers. After a failure,
 * *line is where to look. */
stbc_status stbc_latex_translate(char **text, int *line, stbc_error *error);

#endif
