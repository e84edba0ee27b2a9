/* Checks the rows and brackets of a text against the shape of its matrices, or finds the shape. */
#ifndef NOTATION_LAYOUT_H
#define NOTATION_LAYOUT_H

#include "base/common.h"

/* Starts as all zeros but for the shape. */
typedef struct {
    int rows, columns;     /* of each matrix; without rows, the first row gives the columns */
    int count;             /* of entries so far */
    int row_start;         /* `count` at the last end of a row */
    int matrix_lines;      /* outside brackets, that hold as many entries as a matrix */
    int whole_size;        /* of a block that is right only if it holds every entry */
    const char *whole_end; /* where that block ends */
} stbc_layout;

/* Whether the entries so far make whole matrices. */
bool stbc_layout_is_between(const stbc_layout *shape);

/* The entries from `start` on are what a bracket or a line holds, which ends at `place`. */
stbc_status stbc_layout_end_block(stbc_layout *shape, int start, const char *place,
                                  stbc_error *error);

/* At a semicolon, or at the end of a line that is a row. */
stbc_status stbc_layout_end_row(stbc_layout *shape, bool bare_line, const char *place,
                                stbc_error *error);

/* Refuses a block that is not all entries after all, and moves *place there. */
stbc_status stbc_layout_check_whole(const stbc_layout *shape, const char **place,
                                    stbc_error *error);

/* Whether matrices may stand side by side, as MATLAB's writematrix lays out a 3-D array. */
bool stbc_layout_is_ambiguous(const stbc_layout *shape);

#endif
