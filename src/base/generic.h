/* Numbers with no relation among them, on which to test whether an identity holds for all inputs.
 */
#ifndef BASE_GENERIC_H
#define BASE_GENERIC_H

#include <Random123/philox.h>

/* In (-1, 1), and always the same for the same arguments. */
static inline double stbc_generic_number(int trial, int index)
{
    const philox4x32_ctr_t counter = {{(uint32_t)trial, (uint32_t)index}};
    return (philox4x32(counter, (philox4x32_key_t){{0}}).v[0] + 0.5) * 0x1p-31 - 1;
}

#endif
