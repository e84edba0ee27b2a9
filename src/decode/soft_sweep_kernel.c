#include <math.h>

#include "decode/soft_sweep.h"
#include "simd/vector.h"

enum { PAIRS = STBC_SWEEP_PAIRS, BUNDLE = STBC_SWEEP_BUNDLE };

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

/* Of `count` terms from `first` on, in a block whose columns have these entries of G. */
INLINE void put_slopes(int count, const stbc_soft_sweep *s, ptrdiff_t first, stbc_slot *const *gram,
                       ptrdiff_t columns, int v, vfloat *slopes)
{
    vfloat sums[8] = {0};
    for (ptrdiff_t i = 0; i < columns; i++)
        EACH_OF (k, count)
            sums[k] = vfma(REALS(gram[i], v), vsplat(s->values[first + k][i]), sums[k]);
    EACH_OF (k, count)
        slopes[first + k] = sums[k];
}

/* A block's size is a power of two. */
static void find_slopes(const stbc_soft_sweep *s, const stbc_soft_table *table, int v)
{
    for (int j = s->inner; j < s->size; j++) {
        vfloat *slopes = slopes_of(s, table, j);
        for (const stbc_soft_block *b = table->blocks; b->end_column <= j; b++) {
            stbc_slot *const *gram = s->gram[j] + b->first_column;
            const ptrdiff_t columns = b->end_column - b->first_column;
            if (b->size == 2)
                put_slopes(2, s, b->first, gram, columns, v, slopes);
            else if (b->size == 4)
                put_slopes(4, s, b->first, gram, columns, v, slopes);
            else
                for (ptrdiff_t t = b->first; t < b->first + b->size; t += 8)
                    put_slopes(8, s, t, gram, columns, v, slopes);
        }
    }
}

static void find_offsets(const stbc_soft_sweep *s, const stbc_soft_table *table)
{
    const stbc_soft_block block = table->blocks[s->groups];
    const vfloat *slopes = slopes_of(s, table, block.first_column);
    const ptrdiff_t columns = block.end_column - block.first_column, stride = table->size;
    vfloat *offsets = (vfloat *)s->offsets;
    for (int bundle = 0; bundle < s->bundles; bundle++) {
        const float *values[PAIRS];
        EACH_OF (p, PAIRS)
            values[p] = s->values[s->members[bundle * BUNDLE + 2 * p]];
        for (ptrdiff_t t = 0; t < block.first; t += 2, offsets += 2 * PAIRS) {
            vfloat sums[2][PAIRS] = {0};
            for (ptrdiff_t i = 0; i < columns; i++)
                EACH_OF (p, PAIRS)
                    EACH_OF (k, 2)
                        sums[k][p] =
                            vfma(slopes[i * stride + t + k], vsplat(values[p][i]), sums[k][p]);
            EACH_OF (i, 2 * PAIRS)
                offsets[i] = sums[i / PAIRS][i % PAIRS];
        }
    }
}

INLINE vfloat least_of_bundle(const vfloat *x)
{
    return vmin(vmin(vmin(x[0], x[1]), vmin(x[2], x[3])), vmin(vmin(x[4], x[5]), vmin(x[6], x[7])));
}

/* G has each cross term twice. As a multiply-add, this also leaves the adders to the minima. */
INLINE vfloat add_offset(vfloat sum, vfloat offset, int side)
{
    return side ? vfnma(offset, vsplat(2), sum) : vfma(offset, vsplat(2), sum);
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
            own[m] = add_offset(terms[0], offsets[m / 2], m % 2);
        for (ptrdiff_t t = 1; t < labels; t++)
            EACH_OF (m, BUNDLE)
                own[m] = vmin(own[m], add_offset(terms[t], offsets[t * PAIRS + m / 2], m % 2));
        EACH_OF (m, BUNDLE) {
            shares[g][m] = own[m];
            totals[m] += own[m];
        }
        terms += labels;
        least += labels;
        offsets += labels * PAIRS;
    }
    for (ptrdiff_t g = count - 1; g >= 0; g--) {
        vfloat others[BUNDLE];
        EACH_OF (m, BUNDLE)
            others[m] = totals[m] - shares[g][m];
        for (ptrdiff_t left = size ? size : groups[g].size; left > 0; left--) {
            offsets -= PAIRS;
            vfloat with[BUNDLE];
            EACH_OF (m, BUNDLE)
                with[m] = add_offset(others[m], offsets[m / 2], m % 2);
            least--;
            *least = vmin(*least, *--terms + least_of_bundle(with));
        }
    }
}

/* These try every label of a block and of those before it, and give the least total. */
INLINE vfloat try_bundles(int size, const stbc_soft_sweep *s, const stbc_soft_table *table,
                          const vfloat *terms, vfloat metric)
{
    const ptrdiff_t group_terms = table->blocks[s->groups].first;
    vfloat *least = (vfloat *)s->terms, best = vsplat(INFINITY);
    for (ptrdiff_t bundle = 0; bundle < s->bundles; bundle++) {
        const int *members = s->members + bundle * BUNDLE;
        vfloat totals[BUNDLE];
        EACH_OF (m, BUNDLE)
            totals[m] = metric + terms[members[m]];
        complete_bundle(size, table->blocks, s->groups, terms,
                        (const vfloat *)s->offsets + bundle * PAIRS * group_terms, totals, least);
        EACH_OF (m, BUNDLE)
            least[members[m]] = vmin(least[members[m]], totals[m]);
        best = vmin(best, least_of_bundle(totals));
    }
    return best;
}

static __attribute__((noinline)) vfloat try_last_block(const stbc_soft_sweep *s,
                                                       const stbc_soft_table *table,
                                                       const vfloat *terms, vfloat metric)
{
    return s->group_size == 4 ? try_bundles(4, s, table, terms, metric)
                              : try_bundles(0, s, table, terms, metric);
}

static vfloat try_block(const stbc_soft_sweep *s, const stbc_soft_table *table, int index,
                        const vfloat *terms, vfloat metric);

INLINE vfloat try_from(const stbc_soft_sweep *s, const stbc_soft_table *table, int index,
                       const vfloat *terms, vfloat metric)
{
    return index == s->groups ? try_last_block(s, table, terms, metric)
                              : try_block(s, table, index, terms, metric);
}

/* Writes the terms of the blocks before this one, once its values have gone from `older` to
 * `newer`. */
INLINE void move_terms(const stbc_soft_sweep *s, const stbc_soft_table *table,
                       const stbc_soft_block *block, const float *older, const float *newer,
                       const vfloat *from, vfloat *to)
{
    const ptrdiff_t earlier = block->first;
    for (int i = 0; i < block->end_column - block->first_column; i++, from = to) {
        const vfloat *slopes = slopes_of(s, table, block->first_column + i);
        const vfloat step = vsplat(2 * (newer[i] - older[i]));
        ptrdiff_t u = 0;
        for (; u + 8 <= earlier; u += 8)
            EACH_OF (k, 8)
                to[u + k] = vfma(slopes[u + k], step, from[u + k]);
        for (; u < earlier; u += 2)
            EACH_OF (k, 2)
                to[u + k] = vfma(slopes[u + k], step, from[u + k]);
    }
}

/* The terms come with this block, and those before it, at their first labels. */
static vfloat try_block(const stbc_soft_sweep *s, const stbc_soft_table *table, int index,
                        const vfloat *terms, vfloat metric)
{
    const stbc_soft_block *block = &table->blocks[index];
    const int first = block->first;
    vfloat *least = (vfloat *)s->terms,
           *moved = least + (index - s->groups + 1) * (table->size + 1);
    vfloat best = vsplat(INFINITY);
    for (int t = first; t < first + block->size; t++) {
        if (t > first)
            move_terms(s, table, block, s->values[first], s->values[t], terms, moved);
        const vfloat total =
            try_from(s, table, index - 1, t > first ? moved : terms, metric + terms[t]);
        least[t] = vmin(least[t], total);
        best = vmin(best, total);
    }
    return best;
}

static void sweep_vector(const stbc_soft_sweep *s, const stbc_soft_table *table, int v)
{
    vfloat *least = (vfloat *)s->terms, *terms = least + table->size + 1;
    for (int row = 0; row <= table->block_count - s->groups; row++)
        least[row * (table->size + 1) + table->size] = vsplat(INFINITY);
    for (int t = 0; t < table->size; t++) {
        terms[t] = REALS(table->least + t, v);
        least[t] = vsplat(INFINITY);
    }
    find_slopes(s, table, v);
    find_offsets(s, table);
    for (const stbc_soft_block *b = table->blocks + s->groups + 1;
         b < table->blocks + table->block_count; b++)
        move_terms(s, table, b, s->values[table->size], s->values[b->first], terms, terms);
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
