/* Decimal numbers from and to text. They have a point, whatever the C locale says. */
#ifndef NOTATION_DECIMAL_H
#define NOTATION_DECIMAL_H

#include <stdbool.h>

bool stbc_decimal_starts(const char *at);

/* Reads 12, 1_000, .5, 1.5e-3 and Mathematica's 1.5`16*^-3, without a sign, and gives their end.
 * The number is infinite if it is too large. */
const char *stbc_decimal_read(const char *at, double *number);

enum { STBC_NUMBER_SIZE = 32 };

/* As %.*g, with at most 17 digits. */
void stbc_decimal_write(double value, int digits, char text[STBC_NUMBER_SIZE]);

#endif
