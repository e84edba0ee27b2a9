/* Matrices, as MATLAB, NumPy, Mathematica or LaTeX write them, or as a plain table. */
#ifndef NOTATION_MATRICES_H
#define NOTATION_MATRICES_H

#include "notation/entry.h"

typedef struct {
    int rows, columns; /* of each matrix; 0 for one matrix of whatever shape the text has */
    int count;         /* of entries */
    stbc_entry *entries;
    /* The heading above each matrix, such as "A(:,:,1) =", or "". */
    char headings[STBC_MAX_REALS][STBC_QUOTATION_SIZE];
    int line; /* where the data ends or, after a failure, where to look */
} stbc_matrices;

/* Reads decoded text into a list that is all zeros but for its shape. Release the list whether or
 * not this succeeds. */
stbc_status stbc_matrices_read(stbc_matrices *list, const char *text, stbc_scope *scope,
                               stbc_error *error);
void stbc_matrices_release(stbc_matrices *list);

#endif
