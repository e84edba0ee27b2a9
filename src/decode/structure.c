#include "decode/structure.h"

#include <math.h>

#include "base/generic.h"
#include "decode/separators.h"
#include "decode/triangle.h"

stbc_step stbc_step_for(const stbc_constellation *constellation)
{
    if (constellation->axes == 1)
        return STBC_STEP_REAL;
    return constellation->levels ? STBC_STEP_AXIS : STBC_STEP_COMPLEX;
}

/* Whether A B^H + B A^H differs from zero by more than rounding. */
static bool interfere(const stbc_code *code, int first, int second)
{
    const stbc_complex *a = stbc_code_weight(code, first), *b = stbc_code_weight(code, second);
    const int slots = code->time_slots;
    double excess = 0;
    for (int p = 0; p < code->tx_antennas; p++)
        for (int q = 0; q <= p; q++) {
            stbc_complex sum = 0;
            for (int t = 0; t < slots; t++)
                sum += a[p * slots + t] * conj(b[q * slots + t]) +
                       b[p * slots + t] * conj(a[q * slots + t]);
            excess += stbc_abs2(sum);
        }
    return excess >
           1e-26 * stbc_code_inner_product(code, a, a) * stbc_code_inner_product(code, b, b);
}

/* The last axis of a branch is rounded, not searched. */
static double exponent(stbc_step step, int steps_in_depth)
{
    return step == STBC_STEP_AXIS ? (steps_in_depth - 1) / 2.0 : steps_in_depth;
}

void stbc_structure_plain(const stbc_code *code, stbc_step step, stbc_structure *structure)
{
    const int stride = step == STBC_STEP_REAL ? 2 : 1;
    *structure = (stbc_structure){.size = 2 * code->symbols / stride,
                                  .step_columns = step == STBC_STEP_COMPLEX ? 2 : 1,
                                  .groups = 1};
    for (int column = 0; column < structure->size; column++)
        structure->order[column] = column * stride;
    structure->group_start[1] = structure->size;
    structure->exponent = exponent(step, structure->size / structure->step_columns);
}

/* The graph's vertices are the steps of `plain`; its edges join those that interfere. */
typedef struct {
    stbc_graph graph;
    stbc_structure plain, *found;
} builder;

static void append_chain(builder *b, stbc_vertices steps, int first_below)
{
    for (int column = 0; column < b->plain.size; column++)
        if (steps >> (column / b->plain.step_columns) & 1) {
            b->found->first_below[b->found->size] = first_below;
            b->found->order[b->found->size++] = b->plain.order[column];
        }
}

/* Appends the steps below their separator, and gives the depth of that tree. */
static int append_tree(builder *b, stbc_vertices steps, stbc_vertices separator, bool root)
{
    const int first = b->found->size;
    int deepest = 0;
    for (stbc_vertices left = steps & ~separator; left;) {
        const stbc_vertices part = stbc_first_component(&b->graph, left);
        const bool single = (part & (part - 1)) == 0;
        const int depth =
            append_tree(b, part, single ? part : stbc_best_separator(&b->graph, part), false);
        deepest = depth > deepest ? depth : deepest;
        if (root)
            b->found->group_start[++b->found->groups] = b->found->size;
        left &= ~part;
    }
    append_chain(b, separator, first);
    return deepest + __builtin_popcount(separator);
}

void stbc_structure_find(const stbc_code *code, stbc_step step, stbc_structure *structure)
{
    builder b = {.graph.effort_left = 1L << 18, .found = structure};
    stbc_structure_plain(code, step, &b.plain);
    const int width = b.plain.step_columns;
    for (int i = 0; i < b.plain.size; i++)
        for (int j = 0; j < b.plain.size; j++)
            if (interfere(code, b.plain.order[i], b.plain.order[j]))
                b.graph.neighbours[i / width] |= 1U << (j / width);

    const stbc_vertices all = (stbc_vertices)((UINT64_C(1) << (b.plain.size / width)) - 1);
    const bool connected = stbc_first_component(&b.graph, all) == all;
    *structure = (stbc_structure){.step_columns = width};
    const int depth =
        append_tree(&b, all, connected ? stbc_best_separator(&b.graph, all) : 0, true);
    structure->exponent = exponent(step, depth);
    structure->optimal = b.graph.effort_left >= 0;
}

/* An entry of R is an analytic function of H: unless it is always zero, it almost never is. */
void stbc_r_pattern(const stbc_code *code, int rx_antennas, const int *order, int size,
                    uint32_t *rows)
{
    enum { TRIALS = 4 };
    stbc_triangle triangle;
    stbc_structure columns = {.size = size, .step_columns = 1};
    for (int i = 0; i < size; i++) {
        columns.order[i] = order[i];
        rows[i] = 0;
    }
    for (int trial = 0; trial < TRIALS; trial++) {
        stbc_complex channel[STBC_MAX_RX * STBC_MAX_TX];
        const stbc_complex silence[STBC_MAX_RX * STBC_MAX_SLOTS] = {0};
        for (int e = 0; e < rx_antennas * code->tx_antennas; e++)
            channel[e] = stbc_cartesian(stbc_generic_number(trial, 2 * e),
                                        stbc_generic_number(trial, 2 * e + 1));
        const stbc_frame_view frame = {code, rx_antennas, channel, silence};
        stbc_triangulate(&frame, &columns, (stbc_qr_options){0}, &triangle);
        for (int i = 0; i < size; i++)
            for (int j = i; j < size; j++)
                if (fabs(triangle.r[i][j]) > 1e-9 * triangle.r[0][0])
                    rows[i] |= 1U << j;
    }
}
