#ifndef BASE_SETTLE_H
#define BASE_SETTLE_H

/* Rounds to 24 significant bits and keeps the range of a double. Values that differ by rounding
 * error alone, such as one libm's exp and another's, then all but always compare equal. */
static inline double stbc_settle(double x)
{
    const double split = x * (0x1p29 + 1);
    return split - (split - x);
}

#endif
