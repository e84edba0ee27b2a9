#include "simd/vector.h"

stbc_lanes KERNEL(stbc_slots_compare)(const stbc_slot *a, const stbc_slot *b, int count)
{
    vword changed[VECTORS] = {0};
    for (int i = 0; i < count; i++)
        EACH_VECTOR (v)
            changed[v] |= WORDS(a + i, v) ^ WORDS(b + i, v);
    stbc_lanes lanes = 0;
    EACH_VECTOR (v)
        lanes |= vlanes(vless(vsplat(0), vabs(vfrom_int((vint)changed[v]))), v);
    return lanes;
}
