/* The decisions of zf and mmse. */
#include "decode/estimates.h"

/* These two give the lanes of vector v that are sure. */
INLINE uint32_t slice_axis(int levels, const stbc_filter *f, int i, int v, vdoubt doubt,
                           stbc_slot *decided)
{
    vfloat error = {0};
    const vslice choice = slice(unbias(f, i, v, doubt, &error), levels);
    REALS(decided, v) = choice.level;
    return vbits(vless(error, choice.margin));
}

INLINE uint32_t slice_symbol(const stbc_filter *f, int k, int v, vdoubt doubt)
{
    const stbc_prior *prior = &f->prior;
    vunit unit = {.centres = {vsplat((float)creal(prior->mean)), vsplat((float)cimag(prior->mean))},
                  .pivots = {vsplat(1), vsplat(1)}};
    vfloat error = {0};
    for (int axis = 0; axis < prior->axis_count; axis++) {
        const vfloat along = unbias(f, k * prior->axis_count + axis, v, doubt, &error);
        unit.centres[0] = vfma(along, vsplat((float)creal(prior->axes[axis])), unit.centres[0]);
        unit.centres[1] = vfma(along, vsplat((float)cimag(prior->axes[axis])), unit.centres[1]);
    }
    const vchoice choice = nearest(0, &f->points, &unit, vsplat(0));
    REALS(f->factor.decided + 2 * k, v) = choice.x;
    REALS(f->factor.decided + 2 * k + 1, v) = choice.y;
    const vfloat lead = vsqrt(choice.metric + 4 * choice.margin) - vsqrt(choice.metric);
    return vbits(vless(2 * error, lead));
}

INLINE stbc_lanes slice_levels(int levels, const stbc_filter *f)
{
    const int stride = 2 / f->prior.axis_count;
    stbc_lanes all_sure = 0;
    for (int v = 0; v < VECTORS; v++) {
        const vdoubt doubt = doubt_of(f, v);
        uint32_t sure = UINT32_MAX;
        for (int i = 0; i < (levels ? f->size : f->factor.symbols); i++)
            sure &= levels ? slice_axis(levels, f, i, v, doubt, f->factor.decided + i * stride)
                           : slice_symbol(f, i, v, doubt);
        all_sure |= (stbc_lanes)sure << v * LANES;
    }
    return all_sure;
}

stbc_lanes KERNEL(stbc_filter_slice)(const stbc_filter *f, stbc_lanes lanes,
                                     const stbc_cancel *cancel)
{
    (void)cancel;
    return lanes & ~WITH_LEVELS(f->points.levels, slice_levels, f);
}
