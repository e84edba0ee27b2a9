/* Evenly spaced numbers, as MATLAB, NumPy and Mathematica write them. */
#ifndef NOTATION_SERIES_H
#define NOTATION_SERIES_H

#include "base/common.h"

typedef struct {
    double from, step;
    double count;     /* at least 1, and perhaps infinite */
    bool logarithmic; /* the numbers are the powers of ten of these */
} stbc_series;

/* It includes `to` if a step lands on it. */
stbc_status stbc_series_between(double from, double to, double step, stbc_series *series,
                                stbc_error *error);

/* Whether the text is meant as 0:2:20, or as a call of linspace, logspace, arange or range. */
bool stbc_series_is_written(const char *text);
stbc_status stbc_series_read(const char *text, stbc_series *series, stbc_error *error);

double stbc_series_at(const stbc_series *series, int index);

#endif
