#include "decode/structure.h"

#include <math.h>

#include "decode/triangle.h"
#include "phy/stream.h"

/* Sets of steps are bit masks. */
typedef uint32_t set;

static int count(set members)
{
    return __builtin_popcount(members);
}

static set lowest(set members)
{
    return members & (~members + 1);
}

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

/* The search for the inner steps: as many as possible, in groups of at most `limit`. The cost
 * falls with the saving, their number less the limit. */
typedef struct {
    set neighbours[STBC_MAX_REALS];
    int limit;
    long moves_left;
    int best_saving;
    set best_inner;
} packing;

/* `room` more steps may join the open group, whose neighbours are `touching`. */
static void pack(packing *p, set inner, set undecided, set touching, int room)
{
    if (room == 0 || (undecided & touching) == 0) {
        undecided &= ~touching;
        touching = 0;
        room = p->limit;
    }
    const int may_join = count(undecided & touching);
    const int most =
        count(inner) + count(undecided & ~touching) + (may_join < room ? may_join : room);
    if (most - p->limit <= p->best_saving || p->moves_left-- <= 0)
        return;
    if (undecided == 0) {
        p->best_saving = count(inner) - p->limit;
        p->best_inner = inner;
        return;
    }
    const set next = lowest(touching ? undecided & touching : undecided);
    pack(p, inner | next, undecided & ~next, touching | p->neighbours[__builtin_ctz(next)],
         room - 1);
    pack(p, inner, undecided & ~next, touching, room);
}

static set group_of(const packing *p, set member, set inner)
{
    set group = member;
    for (set unseen = member; unseen;) {
        const set joining = p->neighbours[__builtin_ctz(unseen)] & inner & ~group;
        unseen = (unseen & ~lowest(unseen)) | joining;
        group |= joining;
    }
    return group;
}

static void append(stbc_structure *structure, const stbc_structure *plain, set steps)
{
    for (int column = 0; column < plain->size; column++)
        if (steps >> (column / plain->step_columns) & 1)
            structure->order[structure->size++] = plain->order[column];
}

/* The last axis of a group is rounded, not searched. */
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

void stbc_structure_find(const stbc_code *code, stbc_step step, stbc_structure *structure)
{
    stbc_structure plain;
    stbc_structure_plain(code, step, &plain);
    const int width = plain.step_columns, steps = plain.size / width;
    const set all = (set)((UINT64_C(1) << steps) - 1);

    packing p = {.best_inner = 1};
    for (int i = 0; i < plain.size; i++)
        for (int j = 0; j < plain.size; j++)
            if (interfere(code, plain.order[i], plain.order[j]))
                p.neighbours[i / width] |= (set)1 << (j / width);

    *structure = (stbc_structure){.step_columns = width, .optimal = true};
    for (p.limit = 1; 2 * p.limit <= steps; p.limit++) { /* of equal costs, the smallest groups */
        p.moves_left = 1L << 20;
        pack(&p, 0, all, 0, p.limit);
        structure->optimal = structure->optimal && p.moves_left >= 0;
    }

    int largest = 0;
    for (set left = p.best_inner; left;) {
        const set group = group_of(&p, lowest(left), left);
        append(structure, &plain, group);
        structure->group_start[++structure->groups] = structure->size;
        largest = count(group) > largest ? count(group) : largest;
        left &= ~group;
    }
    append(structure, &plain, all & ~p.best_inner);
    structure->exponent = exponent(step, steps - count(p.best_inner) + largest);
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
            channel[e] = stbc_generic_number(trial, e);
        const stbc_frame_view frame = {code, rx_antennas, channel, silence};
        stbc_triangulate(&frame, &columns, (stbc_qr_options){0}, &triangle);
        for (int i = 0; i < size; i++)
            for (int j = i; j < size; j++)
                if (fabs(triangle.r[i][j]) > 1e-9 * triangle.r[0][0])
                    rows[i] |= (set)1 << j;
    }
}
