/* The state of a translation from LaTeX, and its part that lays out matrices. */
#ifndef NOTATION_LATEX_LAYOUT_H
#define NOTATION_LATEX_LAYOUT_H

#include <stdio.h>

#include "base/common.h"

typedef struct {
    const char *text, *at;
    FILE *out;
    int depth;
    bool in_matrix, ends_at_brace;
    bool cell_is_empty, row_is_empty;
    int fences; /* the brackets that opened before the matrix */
    stbc_error *error;
} stbc_latex;

/* Writes the line ends that it passes. */
void stbc_latex_move_to(stbc_latex *in, const char *place);

/* The end of the short group that opens at `at`, or `at` if none does. */
const char *stbc_latex_after_group(const char *at, const char brackets[2]);

/* If a matrix opens here, passes the brackets around it and its \begin with the columns' alignment.
 */
bool stbc_latex_open_matrix(stbc_latex *in);
stbc_status stbc_latex_end_cell(stbc_latex *in, const char *separator);
stbc_status stbc_latex_close_matrix(stbc_latex *in);

/* At any other \begin, or at an \end. */
stbc_status stbc_latex_environment(stbc_latex *in, bool ends);

/* After \\, which a length may follow, as in \\[2pt]. */
stbc_status stbc_latex_row_end(stbc_latex *in);

#endif
