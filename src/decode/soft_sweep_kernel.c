#include <math.h>

#include "decode/soft_sweep.h"
#include "simd/vector.h"

enum { BUNDLE = STBC_SWEEP_BUNDLE };

/* The terms, while all later blocks are 0. Without outer symbols they are the table. */
static void find_terms(const stbc_soft_sweep *s, const stbc_soft_table *table,
                       const stbc_soft_block *block)
{
    const int first = block->first_column;
    for (int t = block->first; t < block->first + block->size; t++) {
        const float *values = s->values[t];
        vfloat sums[VECTORS] = {0};
        for (int j = first; j < block->end_column; j++) {
            const float x = values[j - first];
            const stbc_slot *correlation = s->correlations[j];
            EACH_VECTOR (v)
                sums[v] = vfnma(REALS(correlation, v), vsplat(2 * x), sums[v]);
            for (int i = first; i <= j; i++) {
                const vfloat product = vsplat((i < j ? 2 * x : x) * values[i - first]);
                const stbc_slot *gram = s->gram[j][i];
                EACH_VECTOR (v)
                    sums[v] = vfma(REALS(gram, v), product, sums[v]);
            }
        }
        stbc_slot *term = table->least + t;
        EACH_VECTOR (v)
            REALS(term, v) = sums[v];
    }
}

INLINE vfloat *slopes_of(const stbc_soft_sweep *s, const stbc_soft_table *table, int column)
{
    return (vfloat *)s->slopes + (column - s->inner) * table->size;
}

/* A block has an even number of terms. */
static void find_slopes(const stbc_soft_sweep *s, const stbc_soft_table *table, int v)
{
    for (int j = s->inner; j < s->size; j++) {
        vfloat *slopes = slopes_of(s, table, j);
        for (const stbc_soft_block *b = table->blocks; b->end_column <= j; b++) {
            stbc_slot *const *gram = s->gram[j] + b->first_column;
            const ptrdiff_t columns = b->end_column - b->first_column, end = b->first + b->size;
            for (ptrdiff_t t = b->first; t < end; t += 2) {
                vfloat sums[2] = {0};
                for (ptrdiff_t i = 0; i < columns; i++)
                    EACH_OF (k, 2)
                        sums[k] = vfma(REALS(gram[i], v), vsplat(s->values[t + k][i]), sums[k]);
                EACH_OF (k, 2)
                    slopes[t + k] = sums[k] + sums[k];
            }
        }
    }
}

/* A block with fewer labels than a bundle repeats them: member m has label m & mask. */
INLINE int member_mask(const stbc_soft_block *block)
{
    return (block->size - 1) & (BUNDLE - 1);
}

static void find_offsets(const stbc_soft_sweep *s, const stbc_soft_table *table)
{
    const stbc_soft_block block = table->blocks[s->groups];
    vfloat *offsets = (vfloat *)s->offsets;
    for (int label = 0; label < block.size; label += BUNDLE, offsets += block.first * BUNDLE)
        for (int i = 0; i < block.end_column - block.first_column; i++) {
            const vfloat *slopes = slopes_of(s, table, block.first_column + i);
            vfloat values[BUNDLE], *offset = offsets;
            EACH_OF (m, BUNDLE)
                values[m] = vsplat(s->values[block.first + label + (m & member_mask(&block))][i]);
            for (int t = 0; t < block.first; t++, offset += BUNDLE) {
                const vfloat slope = slopes[t];
                EACH_OF (m, BUNDLE)
                    if (i > 0)
                        offset[m] = vfma(slope, values[m], offset[m]);
                    else
                        offset[m] = slope * values[m];
            }
        }
}

INLINE vfloat least_of_bundle(const vfloat *x)
{
    return vmin(vmin(vmin(x[0], x[1]), vmin(x[2], x[3])), vmin(vmin(x[4], x[5]), vmin(x[6], x[7])));
}

/* Each group adds its least term to the totals. A term then competes with the total, less that.
 * `size` is that of every group, or 0. */
INLINE void complete_bundle(int size, const stbc_soft_block *groups, int count, const vfloat *terms,
                            const vfloat *offsets, vfloat *totals, vfloat *least)
{
    vfloat shares[STBC_MAX_REALS][BUNDLE];
    for (ptrdiff_t g = 0; g < count; g++) {
        const ptrdiff_t labels = size ? size : groups[g].size;
        vfloat own[BUNDLE];
        EACH_OF (m, BUNDLE)
            own[m] = terms[0] + offsets[m];
        for (ptrdiff_t t = 1; t < labels; t++) {
            const vfloat term = terms[t];
            EACH_OF (m, BUNDLE)
                own[m] = vmin(own[m], term + offsets[t * BUNDLE + m]);
        }
        EACH_OF (m, BUNDLE) {
            shares[g][m] = own[m];
            totals[m] += own[m];
        }
        terms += labels;
        least += labels;
        offsets += labels * BUNDLE;
    }
    for (ptrdiff_t g = count - 1; g >= 0; g--) {
        const ptrdiff_t labels = size ? size : groups[g].size;
        terms -= labels;
        least -= labels;
        offsets -= labels * BUNDLE;
        vfloat others[BUNDLE];
        EACH_OF (m, BUNDLE)
            others[m] = totals[m] - shares[g][m];
        for (ptrdiff_t t = 0; t < labels; t++) {
            vfloat with[BUNDLE];
            EACH_OF (m, BUNDLE)
                with[m] = others[m] + offsets[t * BUNDLE + m];
            least[t] = vmin(least[t], terms[t] + least_of_bundle(with));
        }
    }
}

/* These try every label of a block and of those before it, and give the least total. */
INLINE vfloat try_bundles(int size, int mask, const stbc_soft_sweep *s,
                          const stbc_soft_table *table, const vfloat *terms, vfloat metric)
{
    const ptrdiff_t first = table->blocks[s->groups].first, labels = table->blocks[s->groups].size;
    vfloat *least = (vfloat *)s->terms, best = vsplat(INFINITY);
    for (ptrdiff_t label = 0; label < labels; label += BUNDLE) {
        vfloat totals[BUNDLE], *members = least + first + label;
        EACH_OF (m, BUNDLE)
            totals[m] = metric + terms[first + label + (m & mask)];
        complete_bundle(size, table->blocks, s->groups, terms,
                        (const vfloat *)s->offsets + label * first, totals, least);
        EACH_OF (m, BUNDLE)
            members[m & mask] = vmin(members[m & mask], totals[m]);
        best = vmin(best, least_of_bundle(totals));
    }
    return best;
}

static __attribute__((noinline)) vfloat try_last_block(const stbc_soft_sweep *s,
                                                       const stbc_soft_table *table,
                                                       const vfloat *terms, vfloat metric)
{
    const int mask = member_mask(&table->blocks[s->groups]);
    return s->group_size == 4 && mask == BUNDLE - 1
               ? try_bundles(4, BUNDLE - 1, s, table, terms, metric)
               : try_bundles(0, mask, s, table, terms, metric);
}

static vfloat try_block(const stbc_soft_sweep *s, const stbc_soft_table *table, int index,
                        vfloat *terms, vfloat metric);

INLINE vfloat try_from(const stbc_soft_sweep *s, const stbc_soft_table *table, int index,
                       vfloat *terms, vfloat metric)
{
    return index == s->groups ? try_last_block(s, table, terms, metric)
                              : try_block(s, table, index, terms, metric);
}

static vfloat try_block(const stbc_soft_sweep *s, const stbc_soft_table *table, int index,
                        vfloat *terms, vfloat metric)
{
    const stbc_soft_block *block = &table->blocks[index];
    const int earlier = block->first;
    vfloat *least = (vfloat *)s->terms, *moved = terms + table->size, best = vsplat(INFINITY);
    for (int t = earlier; t < earlier + block->size; t++) {
        const vfloat *from = terms;
        for (int j = block->first_column; j < block->end_column; j++, from = moved) {
            const vfloat *slopes = slopes_of(s, table, j);
            const vfloat value = vsplat(s->values[t][j - block->first_column]);
            for (ptrdiff_t u = 0; u < earlier; u += 2)
                EACH_OF (i, 2)
                    moved[u + i] = vfma(slopes[u + i], value, from[u + i]);
        }
        const vfloat total = try_from(s, table, index - 1, moved, metric + terms[t]);
        least[t] = vmin(least[t], total);
        best = vmin(best, total);
    }
    return best;
}

static void sweep_vector(const stbc_soft_sweep *s, const stbc_soft_table *table, int v)
{
    vfloat *least = (vfloat *)s->terms, *terms = least + table->size;
    for (int t = 0; t < table->size; t++) {
        terms[t] = REALS(table->least + t, v);
        least[t] = vsplat(INFINITY);
    }
    find_slopes(s, table, v);
    find_offsets(s, table);
    try_from(s, table, table->block_count - 1, terms, vsplat(0));
    for (int t = 0; t < table->size; t++)
        REALS(table->least + t, v) = least[t];
}

void KERNEL(stbc_soft_sweep_run)(const stbc_soft_sweep *s, const stbc_soft_table *table,
                                 stbc_lanes lanes, const stbc_cancel *cancel)
{
    EACH_VECTOR (v)
        REALS(table->tolerance, v) = REALS(s->factor.gain, v) * s->tolerance_per_gain +
                                     REALS(s->factor.power, v) * s->tolerance_per_power;
    for (int b = 0; b < table->block_count; b++)
        find_terms(s, table, &table->blocks[b]);
    for (int v = 0; s->inner < s->size && v < VECTORS && !stbc_cancelled(cancel); v++)
        if (vbits(vamong(lanes, v)))
            sweep_vector(s, table, v);
}
