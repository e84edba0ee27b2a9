#include "decode/soft_sweep.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"

/* Of terms in a frame. Beyond it a search is faster at the SNRs of coded links. */
static const double most_work = 0x1p16;

/* Rounding moves a metric by a small multiple of 2^-24 of the energies that it is made of. */
static const double rounding_allowance = 0x1p-17;

static double labels_in(const stbc_structure *structure, const stbc_constellation *constellation,
                        int first, int end)
{
    const int units = (end - first) / structure->step_columns;
    return ldexp(1, units * stbc_unit_bits(constellation));
}

static double work(const stbc_structure *structure, const stbc_constellation *constellation)
{
    const int *start = structure->group_start;
    double terms = 0;
    for (int g = 0; g < structure->groups; g++)
        terms += labels_in(structure, constellation, start[g], start[g + 1]);
    if (terms > 1 << STBC_MAX_BLOCK_BITS)
        return INFINITY;
    return terms * labels_in(structure, constellation, start[structure->groups], structure->size);
}

bool stbc_soft_sweep_suits(const stbc_structure *structure, const stbc_constellation *constellation)
{
    return work(structure, constellation) <= most_work;
}

static void add_blocks(stbc_soft_table *table, const stbc_structure *structure,
                       const stbc_constellation *constellation)
{
    const int *start = structure->group_start, width = structure->step_columns;
    for (int g = 0; g < structure->groups; g++)
        stbc_soft_table_add(table, constellation, structure->order, width, start[g], start[g + 1]);
    const int inner = start[structure->groups];
    for (int first = inner, end = inner + width; end <= structure->size; end += width)
        if (end == structure->size ||
            labels_in(structure, constellation, inner, end) >= 2 * STBC_SWEEP_BUNDLE) {
            stbc_soft_table_add(table, constellation, structure->order, width, first, end);
            first = end;
        }
}

/* Gives the largest in size. */
static double list_values(stbc_soft_sweep *s, const stbc_soft_table *table,
                          const stbc_constellation *constellation)
{
    stbc_alphabet alphabet;
    stbc_alphabet_init(&alphabet, constellation, NULL);
    int index_of[STBC_MAX_POINTS] = {0};
    for (int i = 0; i < alphabet.size; i++)
        index_of[stbc_label_of(&alphabet, i)] = i;
    float top = 0;
    for (const stbc_soft_block *b = table->blocks; b < table->blocks + table->block_count; b++)
        for (int label = 0; label < b->size; label++)
            for (int i = 0; i < b->end_column - b->first_column; i++) {
                const int own = label >> i / alphabet.width * alphabet.bits & (alphabet.size - 1);
                s->values[b->first + label][i] = alphabet.parts[i % alphabet.width][index_of[own]];
                top = fmaxf(top, fabsf(s->values[b->first + label][i]));
            }
    return top;
}

/* Undoes the factor. The builder sees that the results are wires that it already has, and so the
 * factor itself drops out of the circuit. */
static void keep_gram(stbc_soft_sweep *s, stbc_factor_wires *w)
{
    stbc_wire rows[STBC_MAX_REALS][STBC_MAX_REALS], right[STBC_MAX_REALS]; /* both negated */
    for (int i = 0; i < s->size; i++) {
        for (int j = i; j < s->size; j++) {
            rows[j][i] = j == i ? -w->pivots[i]
                                : stbc_circuit_products(w->builder, 0, 1, &w->pivots[i],
                                                        &w->couplings[j][i]);
            const stbc_wire gram =
                stbc_circuit_products(w->builder, -rows[j][i], i, w->couplings[i], rows[j]);
            stbc_circuit_keep(w->builder, gram, &s->gram[j][i]);
        }
        right[i] = -stbc_circuit_products(w->builder, 0, 1, &w->pivots[i], &w->starts[i]);
        stbc_circuit_keep(w->builder,
                          stbc_circuit_products(w->builder, -right[i], i, w->couplings[i], right),
                          &s->correlations[i]);
    }
    w->size = 0;
}

static bool allocate(stbc_soft_sweep *s, const stbc_soft_table *table)
{
    const int entries = table->size + 1;
    s->values = calloc((size_t)entries, sizeof *s->values);
    if (s->inner == s->size)
        return s->values;
    const stbc_soft_block *bundled = &table->blocks[s->groups];
    const int most_bundles = bundled->size / STBC_SWEEP_PAIRS + 1;
    s->members = calloc((size_t)most_bundles * STBC_SWEEP_BUNDLE, sizeof *s->members);
    s->slopes = stbc_soft_vectors_create((s->size - s->inner) * table->size);
    s->offsets = stbc_soft_vectors_create(most_bundles * STBC_SWEEP_PAIRS * bundled->first);
    s->terms = stbc_soft_vectors_create((table->block_count - s->groups + 1) * entries);
    return s->values && s->members && s->slopes && s->offsets && s->terms;
}

/* The entry with the negatives of this one's values, or else the spare one. */
static int opposite_of(const stbc_soft_sweep *s, const stbc_soft_table *table, int entry,
                       double top)
{
    const stbc_soft_block *block = &table->blocks[s->groups];
    for (int other = block->first; other < block->first + block->size; other++) {
        bool opposite = other != entry;
        for (int i = 0; i < block->end_column - block->first_column; i++)
            opposite = opposite && fabsf(s->values[other][i] + s->values[entry][i]) <= 1e-12 * top;
        if (opposite)
            return other;
    }
    return table->size;
}

static void form_bundles(stbc_soft_sweep *s, const stbc_soft_table *table, double top)
{
    const stbc_soft_block *block = &table->blocks[s->groups];
    int *members = s->members, count = 0;
    for (int entry = block->first; entry < block->first + block->size; entry++) {
        const int opposite = opposite_of(s, table, entry, top);
        if (entry < opposite) {
            members[count++] = entry;
            members[count++] = opposite;
        }
    }
    while (count % STBC_SWEEP_BUNDLE != 0)
        members[count++] = table->size;
    s->bundles = count / STBC_SWEEP_BUNDLE;
}

stbc_status stbc_soft_sweep_create(stbc_soft_sweep **sweep, stbc_soft_table *table,
                                   const stbc_structure *structure, const stbc_code *code,
                                   const stbc_constellation *constellation, int rx_antennas,
                                   stbc_simd simd, stbc_error *error)
{
    stbc_soft_sweep *s = *sweep = calloc(1, sizeof *s);
    if (!s)
        return stbc_out_of_memory(error);
    s->size = structure->size;
    s->groups = structure->groups;
    s->inner = structure->group_start[structure->groups];
    s->nodes_per_frame = (uint64_t)work(structure, constellation);
    add_blocks(table, structure, constellation);
    s->group_size = table->blocks[0].size;
    for (int g = 1; g < s->groups; g++)
        s->group_size = table->blocks[g].size == s->group_size ? s->group_size : 0;

    const stbc_prior plain = stbc_prior_plain(constellation);
    stbc_factor_wires wires = {.size = s->size};
    stbc_factor_begin(&s->factor, &wires, code, &plain, structure->order);
    keep_gram(s, &wires);
    stbc_status status = stbc_factor_finish(&s->factor, &wires, rx_antennas, simd, error);
    if (status == STBC_OK && !allocate(s, table))
        status = stbc_out_of_memory(error);
    if (status != STBC_OK) {
        stbc_soft_sweep_destroy(s);
        *sweep = NULL;
        return status;
    }
    const double top = list_values(s, table, constellation);
    if (s->inner < s->size)
        form_bundles(s, table, top);
    s->tolerance_per_gain = (float)(rounding_allowance * s->factor.trace_per_gain * top * top);
    s->tolerance_per_power = (float)rounding_allowance;
    return STBC_OK;
}

void stbc_soft_sweep_destroy(stbc_soft_sweep *sweep)
{
    if (!sweep)
        return;
    stbc_circuit_release(&sweep->factor.circuit);
    free(sweep->values);
    free(sweep->members);
    free(sweep->slopes);
    free(sweep->offsets);
    free(sweep->terms);
    free(sweep);
}
