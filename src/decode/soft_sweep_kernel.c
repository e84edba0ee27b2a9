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

static void find_slopes(const stbc_soft_sweep *s, const stbc_soft_table *table, int v)
{
    for (int j = s->inner; j < s->size; j++) {
        vfloat *slopes = slopes_of(s, table, j);
        for (const stbc_soft_block *b = table->blocks; b->end_column <= j; b++)
            for (int t = b->first; t < b->first + b->size; t++) {
                vfloat sum = {0};
                for (int i = b->first_column; i < b->end_column; i++)
                    sum = vfma(REALS(s->gram[j][i], v), vsplat(s->values[t][i - b->first_column]),
                               sum);
                slopes[t] = sum + sum;
            }
    }
}

/* A block with fewer labels than a bundle repeats them. */
INLINE int member_of(const stbc_soft_block *block, int label)
{
    return block->first + (label & (block->size - 1));
}

static void find_offsets(const stbc_soft_sweep *s, const stbc_soft_table *table)
{
    const stbc_soft_block *bundled = &table->blocks[s->groups];
    vfloat *offsets = (vfloat *)s->offsets;
    for (int label = 0; label < bundled->size; label += BUNDLE)
        for (int t = 0; t < bundled->first; t++, offsets += BUNDLE) {
            vfloat sums[BUNDLE] = {0};
            for (int j = s->inner; j < bundled->end_column; j++)
                EACH_OF (m, BUNDLE)
                    sums[m] = vfma(slopes_of(s, table, j)[t],
                                   vsplat(s->values[member_of(bundled, label + m)][j - s->inner]),
                                   sums[m]);
            EACH_OF (m, BUNDLE)
                offsets[m] = sums[m];
        }
}

INLINE vfloat least_of_bundle(const vfloat *x)
{
    return vmin(vmin(vmin(x[0], x[1]), vmin(x[2], x[3])), vmin(vmin(x[4], x[5]), vmin(x[6], x[7])));
}

/* Each group adds its least term to the totals. A term then competes with the total, less that. */
INLINE void complete_bundle(const stbc_soft_block *groups, int count, const vfloat *terms,
                            const vfloat *offsets, vfloat *totals, vfloat *least)
{
    vfloat shares[STBC_MAX_REALS][BUNDLE];
    for (int g = 0, t = 0; g < count; g++) {
        vfloat own[BUNDLE];
        EACH_OF (m, BUNDLE)
            own[m] = terms[t] + offsets[t * BUNDLE + m];
        const int end = t + groups[g].size;
        for (t++; t < end; t++)
            EACH_OF (m, BUNDLE)
                own[m] = vmin(own[m], terms[t] + offsets[t * BUNDLE + m]);
        EACH_OF (m, BUNDLE) {
            shares[g][m] = own[m];
            totals[m] += own[m];
        }
    }
    for (int g = 0, t = 0; g < count; g++) {
        vfloat others[BUNDLE];
        EACH_OF (m, BUNDLE)
            others[m] = totals[m] - shares[g][m];
        for (const int end = t + groups[g].size; t < end; t++) {
            vfloat with[BUNDLE];
            EACH_OF (m, BUNDLE)
                with[m] = others[m] + offsets[t * BUNDLE + m];
            least[t] = vmin(least[t], terms[t] + least_of_bundle(with));
        }
    }
}

/* These two try every label of a block and of those before it, and give the least total. */
static vfloat try_bundles(const stbc_soft_sweep *s, const stbc_soft_table *table,
                          const vfloat *terms, vfloat metric)
{
    const stbc_soft_block block = table->blocks[s->groups];
    vfloat *least = (vfloat *)s->terms, best = vsplat(INFINITY);
    for (int label = 0; label < block.size; label += BUNDLE) {
        vfloat totals[BUNDLE];
        EACH_OF (m, BUNDLE)
            totals[m] = metric + terms[member_of(&block, label + m)];
        complete_bundle(table->blocks, s->groups, terms,
                        (const vfloat *)s->offsets + label * block.first, totals, least);
        EACH_OF (m, BUNDLE) {
            const int t = member_of(&block, label + m);
            least[t] = vmin(least[t], totals[m]);
        }
        best = vmin(best, least_of_bundle(totals));
    }
    return best;
}

static vfloat try_block(const stbc_soft_sweep *s, const stbc_soft_table *table, int index,
                        vfloat *terms, vfloat metric)
{
    if (index == s->groups)
        return try_bundles(s, table, terms, metric);
    const stbc_soft_block *block = &table->blocks[index];
    const int earlier = block->first;
    vfloat *least = (vfloat *)s->terms, *moved = terms + table->size, best = vsplat(INFINITY);
    for (int t = earlier; t < earlier + block->size; t++) {
        const vfloat *from = terms;
        for (int j = block->first_column; j < block->end_column; j++, from = moved) {
            const vfloat *slopes = slopes_of(s, table, j);
            const vfloat value = vsplat(s->values[t][j - block->first_column]);
            for (int u = 0; u < earlier; u += 2)
                EACH_OF (i, 2)
                    moved[u + i] = vfma(slopes[u + i], value, from[u + i]);
        }
        const vfloat total = try_block(s, table, index - 1, moved, metric + terms[t]);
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
    try_block(s, table, table->block_count - 1, terms, vsplat(0));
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
