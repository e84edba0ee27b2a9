#include "differences/sieve_kernel.h"

#include "simd/matrix.h"

enum { SIDE = STBC_SIEVE_SIDE, VARIABLES = STBC_SIEVE_VARIABLES, MONOMIALS = STBC_SIEVE_MONOMIALS };

typedef struct {
    vcomplex of[MONOMIALS];
} polynomial;

/* sum += sign * entry (row, column) of S * minor. */
static void add_product(const stbc_sieve_batch *batch, int v, int row, int column, float sign,
                        const polynomial *minor, polynomial *sum)
{
    const stbc_sieve *sieve = batch->sieve;
    const int count = stbc_monomials(VARIABLES, row);
    const vcomplex constant = {sign * REALS(&batch->entries[row][column][0], v),
                               sign * REALS(&batch->entries[row][column][1], v)};
    for (int m = 0; m < count; m++)
        sum->of[m] = vadd_product(sum->of[m], constant, minor->of[m]);
    for (int variable = 0; variable < VARIABLES; variable++) {
        const float *slope = sieve->slopes[row][column][variable];
        if (slope[0] == 0 && slope[1] == 0)
            continue;
        const vcomplex factor = {vsplat(sign * slope[0]), vsplat(sign * slope[1])};
        for (int m = 0; m < count; m++) {
            vcomplex *term = &sum->of[sieve->times[m][variable]];
            *term = vadd_product(*term, factor, minor->of[m]);
        }
    }
}

/* minors[set] is that of the first rows and a set of columns, by Laplace's rule on its last row. */
static const polynomial *expand(const stbc_sieve_batch *batch, int v, polynomial *minors)
{
    const unsigned all = (1U << batch->sieve->order) - 1;
    minors[0].of[0] = (vcomplex){vsplat(1), vsplat(0)};
    for (unsigned set = 1; set <= all; set++) {
        const int row = __builtin_popcount(set) - 1;
        memset(&minors[set], 0,
               sizeof(vcomplex) * (size_t)stbc_monomials(VARIABLES, set == all ? SIDE : row + 1));
        float sign = 1;
        for (unsigned left = set; left; left &= left - 1, sign = -sign) {
            const int column = __builtin_ctz(left);
            add_product(batch, v, row, column, sign, &minors[set ^ 1U << column], &minors[set]);
        }
    }
    return &minors[all];
}

INLINE vcomplex horner_step(vcomplex sum, float x, vcomplex term)
{
    return (vcomplex){vfma(sum.re, vsplat(x), term.re), vfma(sum.im, vsplat(x), term.im)};
}

/* Puts x for the first variable that is left. */
INLINE void substitute(const stbc_sieve *sieve, int variable, float x, const vcomplex *from,
                       vcomplex *to)
{
    const int later = VARIABLES - 1 - variable;
    EACH_OF (degree, SIDE + 1)
        for (int m = degree ? stbc_monomials(later, degree - 1) : 0;
             m < stbc_monomials(later, degree); m++) {
            vcomplex sum = from[sieve->with_power[variable][SIDE - degree][m]];
            for (int power = SIDE - degree - 1; power >= 0; power--)
                sum = horner_step(sum, x, from[sieve->with_power[variable][power][m]]);
            to[m] = sum;
        }
}

INLINE vfloat squared_value(const vcomplex *quartic, float x)
{
    vcomplex sum = quartic[SIDE];
    EACH_OF (i, SIDE)
        sum = horner_step(sum, x, quartic[SIDE - 1 - i]);
    return vfma(sum.im, sum.im, sum.re * sum.re);
}

static __attribute__((noinline)) void hand_over(const stbc_sieve_batch *batch, int v,
                                                uint32_t passed, uint16_t first_move,
                                                uint16_t second_move)
{
    for (; passed; passed &= passed - 1) {
        const int lane = v * LANES + __builtin_ctz(passed);
        stbc_difference difference = batch->outer[lane];
        const int last = batch->sieve->moves->symbols - 1;
        difference.moves[last] = second_move;
        if (batch->sieve->first_count > 1)
            difference.moves[last - 1] = first_move;
        batch->take(batch->context, lane, &difference);
    }
}

static void sift_last_symbol(const stbc_sieve_batch *batch, int v, const vcomplex *in_last,
                             uint16_t first_move)
{
    const stbc_sieve *sieve = batch->sieve;
    const vfloat threshold = REALS(&batch->threshold, v);
    const stbc_sieve_point *end = sieve->points + sieve->moves->count;
    for (const stbc_sieve_point *column = sieve->points; column < end; column += column->alike) {
        vcomplex quartic[SIDE + 1];
        substitute(sieve, 2, column->re, in_last, quartic);
        vfloat least = threshold;
        for (int i = 0; i < column->alike; i++)
            least = vmin(least, squared_value(quartic, column[i].im));
        if (!vbits(vless(least, threshold)))
            continue;
        for (int i = 0; i < column->alike; i++) {
            const uint32_t passed = vbits(vless(squared_value(quartic, column[i].im), threshold));
            if (passed)
                hand_over(batch, v, passed, first_move, column[i].move);
        }
    }
}

void KERNEL(stbc_sieve_sift)(const stbc_sieve_batch *batch)
{
    const stbc_sieve *sieve = batch->sieve;
    polynomial minors[1 << SIDE], in_three, in_two;
    for (int v = 0; v * LANES < batch->count; v++) {
        const polynomial *determinant = expand(batch, v, minors);
        for (int i = 0; i < sieve->first_count; i++) {
            const stbc_sieve_point *point = &sieve->first_points[i];
            if (i == 0 || point[-1].alike == 1)
                substitute(sieve, 0, point->re, determinant->of, in_three.of);
            substitute(sieve, 1, point->im, in_three.of, in_two.of);
            sift_last_symbol(batch, v, in_two.of, point->move);
        }
    }
}
