#include <float.h>

#include "decode/estimates.h"
#include "decode/soft_table.h"

/* A lane is kept while its tolerance is under a share of N0, or of its least gap. */
static const float share_of_noise = 0x1p-3F, share_of_gap = 0x1p-7F;

/* Gives the gap of the highest bit, and folds the table over that bit. */
INLINE vfloat fold(stbc_slot *least, int half, int v)
{
    vfloat zero = REALS(least, v), one = REALS(least + half, v);
    REALS(least, v) = vmin(zero, one);
    for (int i = 1; i < half; i++) {
        const vfloat lower = REALS(least + i, v), upper = REALS(least + half + i, v);
        zero = vmin(zero, lower);
        one = vmin(one, upper);
        REALS(least + i, v) = vmin(lower, upper);
    }
    return one - zero;
}

stbc_lanes KERNEL(stbc_soft_table_read)(const stbc_soft_table *table, float noise_variance,
                                        float clip, stbc_slot *llrs)
{
    const float inverse = 1 / noise_variance;
    stbc_lanes sure = 0;
    for (int v = 0; v < VECTORS; v++) {
        vfloat narrowest = vsplat(INFINITY);
        for (const stbc_soft_block *b = table->blocks; b < table->blocks + table->block_count; b++)
            for (int bit = b->bits - 1; bit >= 0; bit--) {
                const vfloat gap = fold(table->least + b->first, 1 << bit, v);
                narrowest = vmin(narrowest, vabs(gap));
                REALS(llrs + b->places[bit], v) =
                    vmax(vmin(gap * inverse, vsplat(clip)), vsplat(-clip));
            }
        /* Near either end of the range of floats, a tolerance bounds nothing. */
        const vfloat tolerance = REALS(table->tolerance, v) + 16 * FLT_MIN;
        const vfloat allowed =
            vmax(vmax(share_of_gap * narrowest, vsplat(share_of_noise * noise_variance)),
                 narrowest - clip * noise_variance);
        sure |= vlanes(vless(tolerance, vmin(allowed, vsplat(1e30F))), v);
    }
    return ~sure;
}

/* The estimate of unknown u is gain u plus an error of variance gain P N0 / 2. */
void KERNEL(stbc_soft_table_from_filter)(const stbc_soft_table *table, const stbc_filter *f)
{
    const stbc_alphabet *alphabet = &f->unknowns;
    for (int v = 0; v < VECTORS; v++) {
        vfloat sharpest = {0};
        for (const stbc_soft_block *b = table->blocks; b < table->blocks + table->block_count;
             b++) {
            vfloat squares[2] = {0}, slopes[2] = {0};
            for (int i = b->first_column; i < b->end_column; i++) {
                const vfloat precision = 1 / REALS(f->inverse[i][i], v);
                squares[i - b->first_column] = gain_of(f, i, v) * precision;
                slopes[i - b->first_column] = -2 * REALS(f->estimates[i], v) * precision;
                sharpest = vmax(sharpest, vabs(precision));
            }
            for (int i = 0; i < b->size; i++) {
                const vfloat x = vsplat(alphabet->parts[0][i]), y = vsplat(alphabet->parts[1][i]);
                REALS(table->least + b->first + stbc_label_of(alphabet, i), v) =
                    vfma(vfma(squares[0], x, slopes[0]), x, vfma(squares[1], y, slopes[1]) * y);
            }
        }
        const vdoubt doubt = doubt_of(f, v);
        REALS(table->tolerance, v) =
            vselect(vless(doubt.share, vsplat(0x1p-6F)),
                    doubt.share * doubt.of * sharpest * (16 * f->spacing), vsplat(INFINITY));
    }
}
