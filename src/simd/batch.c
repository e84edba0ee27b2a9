#include "simd/batch.h"

#include <stdlib.h>
#include <string.h>

stbc_slot *stbc_slots_create(int count)
{
    const size_t bytes = sizeof(stbc_slot) * (size_t)count;
    stbc_slot *slots = aligned_alloc(alignof(stbc_slot), bytes);
    return slots ? memset(slots, 0, bytes) : NULL;
}

void stbc_slots_read(const stbc_slot *slots, int count, int lane, stbc_complex *values)
{
    for (int i = 0; i < count; i++)
        values[i] = stbc_cartesian(slots[2 * i].real[lane], slots[2 * i + 1].real[lane]);
}
