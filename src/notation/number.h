/* A single number, from and to plain ASCII text. */
#ifndef NOTATION_NUMBER_H
#define NOTATION_NUMBER_H

#include "base/common.h"
#include "notation/decimal.h"

typedef enum { STBC_WHOLE, STBC_FRACTIONAL, STBC_TOO_LARGE, STBC_NO_LITERAL } stbc_literal;

/* Reads 12, 1_000, 0xff, 2.0 and 1.5e10 without the rounding of a double. */
stbc_literal stbc_number_exact(const char *at, uint64_t *number);

/* A literal or a constant expression. */
stbc_status stbc_number_read(const char *text, stbc_complex *number, stbc_error *error);

/* Digits enough to read back the same bits; "nan" for any NaN. */
void stbc_number_write(double value, char text[STBC_NUMBER_SIZE]);

#endif
