/* The points of a constellation: a row or a column of complex numbers, or a table of I and Q. */
#ifndef NOTATION_POINTS_H
#define NOTATION_POINTS_H

#include "base/common.h"

typedef struct {
    int count; /* of which no more than STBC_MAX_POINTS are kept */
    stbc_complex at[STBC_MAX_POINTS];
    int line; /* after a failure, where to look */
} stbc_points;

/* From decoded text. */
stbc_status stbc_points_read(stbc_points *points, const char *text, stbc_error *error);

#endif
