/* Numbers with no relation among them, on which to test whether an identity holds for all inputs.
 */
#ifndef BASE_GENERIC_H
#define BASE_GENERIC_H

#include "base/philox.h"

/* In (-1, 1), and always the same for the same arguments. */
static inline double stbc_generic_number(int trial, int index)
{
    uint32_t words[4] = {(uint32_t)trial, (uint32_t)index};
    stbc_philox(0, words);
    return (words[0] + 0.5) * 0x1p-31 - 1;
}

#endif
