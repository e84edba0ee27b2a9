#include <stdlib.h>
#include <string.h>

#include "base/generic.h"
#include "base/square.h"
#include "differences/sieve_kernel.h"

enum {
    SIDE = STBC_SIEVE_SIDE,
    VARIABLES = STBC_SIEVE_VARIABLES,
    MOST_MOVES_OF_TWO = 256, /* with more, one inner symbol is enough work for a draw */
};

/* Rounding moves det S by less than this share of the product of the rows' sums of sizes. */
static const double rounding_allowance = 0x1p-21;

typedef struct {
    int power[VARIABLES];
} monomial;

/* Those in the variables from `first` on. */
static int list_monomials(int first, monomial *list)
{
    int count = 0;
    for (int degree = 0; degree <= SIDE; degree++)
        for (int digits = 0; digits < 625; digits++) {
            const monomial m = {{digits % 5, digits / 5 % 5, digits / 25 % 5, digits / 125}};
            int total = 0, early = 0;
            for (int v = 0; v < VARIABLES; v++)
                *(v < first ? &early : &total) += m.power[v];
            if (total == degree && early == 0)
                list[count++] = m;
        }
    return count;
}

/* Of m times a power of a variable. 0 if its degree is too high. */
static uint8_t number_of(monomial m, int variable, int power, const monomial *list, int count)
{
    m.power[variable] += power;
    for (int i = 0; i < count; i++)
        if (memcmp(&list[i], &m, sizeof m) == 0)
            return (uint8_t)i;
    return 0;
}

static void number_monomials(stbc_sieve *sieve)
{
    monomial own[STBC_SIEVE_MONOMIALS], later[STBC_SIEVE_MONOMIALS];
    for (int v = VARIABLES - 1; v >= 0; v--) {
        const int count = list_monomials(v, own), later_count = list_monomials(v + 1, later);
        for (int power = 0; power <= SIDE; power++)
            for (int i = 0; i < later_count; i++)
                sieve->with_power[v][power][i] = number_of(later[i], v, power, own, count);
    }
    for (int i = 0; i < STBC_SIEVE_MONOMIALS; i++)
        for (int v = 0; v < VARIABLES; v++)
            sieve->times[i][v] = number_of(own[i], v, 1, own, STBC_SIEVE_MONOMIALS);
}

/* A unitary matrix of that size: the identity if all its rows are kept, and else a generic one. */
static stbc_square compression(int size, int kept)
{
    stbc_square generic = {0}, unitary = {0};
    for (int i = 0; i < size; i++) {
        unitary.at[i][i] = 1;
        for (int j = 0; kept < size && j < size; j++)
            generic.at[i][j] =
                stbc_cartesian(stbc_generic_number(i, 2 * j), stbc_generic_number(i, 2 * j + 1));
    }
    stbc_square_orthogonalise(generic, size, &unitary, (double[STBC_SIDE]){0});
    return unitary;
}

static void compress_weights(stbc_sieve *sieve, const stbc_gauge *gauge)
{
    const int order = sieve->order;
    const stbc_square left = compression(gauge->square_rows, order),
                      right = compression(gauge->slots, order);
    for (int part = 0; part < 2 * gauge->square_rows * gauge->slots; part++)
        for (int t = gauge->first_term[part]; t < gauge->first_term[part + 1]; t++)
            for (int e = 0; e < order * order; e++)
                sieve->weights[gauge->terms[t].real][e / order][e % order] +=
                    left.at[e / order][part / 2 / gauge->slots] *
                    right.at[e % order][part / 2 % gauge->slots] * (part % 2 ? I : 1) *
                    gauge->terms[t].weight;
}

/* Unequal gains would otherwise leave the range of a float. */
static void scale_rows(stbc_sieve *sieve)
{
    sieve->scale = 1;
    for (int row = 0; row < sieve->order; row++) {
        double energy = 0;
        for (int e = 0; e < STBC_MAX_REALS * SIDE; e++)
            energy += stbc_abs2(sieve->weights[e / SIDE][row][e % SIDE]);
        const double factor = energy > 0 ? 1 / sqrt(energy) : 1;
        for (int e = 0; e < STBC_MAX_REALS * SIDE; e++)
            sieve->weights[e / SIDE][row][e % SIDE] *= factor;
        sieve->scale *= factor * factor;
    }
}

static double size_of(stbc_complex z)
{
    return fabs(creal(z)) + fabs(cimag(z));
}

static void set_slopes(stbc_sieve *sieve)
{
    float reach = 0; /* a reduction by fmax() crashes gcc 12 on aarch64 */
    for (int i = 0; i < sieve->moves->count; i++) {
        const float size = fmaxf(fabsf(sieve->points[i].re), fabsf(sieve->points[i].im));
        reach = size > reach ? size : reach;
    }
    const int first_real = 2 * sieve->moves->symbols - VARIABLES;
    for (int real = 2 * sieve->outer_symbols; real < 2 * sieve->moves->symbols; real++)
        for (int row = 0; row < SIDE; row++)
            for (int column = 0; column < SIDE; column++) {
                const stbc_complex weight = sieve->weights[real][row][column];
                sieve->slopes[row][column][real - first_real][0] = (float)creal(weight);
                sieve->slopes[row][column][real - first_real][1] = (float)cimag(weight);
                sieve->inner_reach[row] += reach * size_of(weight);
            }
}

static int by_parts(const void *left, const void *right)
{
    const stbc_sieve_point *a = left, *b = right;
    if (a->re != b->re)
        return a->re < b->re ? -1 : 1;
    return a->im != b->im ? (a->im < b->im ? -1 : 1) : a->move - b->move;
}

static void list_points(stbc_sieve *sieve)
{
    const int count = sieve->moves->count;
    stbc_sieve_point *points = sieve->points;
    for (int m = 0; m < count; m++) {
        const stbc_complex value = sieve->moves->list[m].value;
        points[m] = (stbc_sieve_point){(float)creal(value), (float)cimag(value), (uint16_t)m, 1};
    }
    qsort(points, (size_t)count, sizeof *points, by_parts);
    for (int i = count - 2; i >= 0; i--)
        if (points[i].re == points[i + 1].re)
            points[i].alike = points[i + 1].alike + 1;
}

static int least(int a, int b)
{
    return a < b ? a : b;
}

stbc_sieve *stbc_sieve_create(const stbc_moves *moves, const stbc_gauge *gauge, stbc_simd simd)
{
    static const stbc_sieve_point staying = {.alike = 1};
    stbc_sieve *sieve = calloc(1, sizeof *sieve + (size_t)moves->count * sizeof *sieve->points);
    if (!sieve)
        return NULL;
    const bool two = moves->count <= MOST_MOVES_OF_TWO && moves->symbols > 1;
    sieve->moves = moves;
    sieve->sift = STBC_PICK_KERNEL(stbc_sieve_sift, simd);
    sieve->order = least(least(gauge->square_rows, gauge->slots), SIDE);
    sieve->outer_symbols = moves->symbols - (two ? 2 : 1);
    sieve->first_points = two ? sieve->points : &staying;
    sieve->first_count = two ? moves->count : 1;
    /* The short differences are the search's, so the outer parts stay hot. */
    sieve->blend = stbc_blend_of((const int[STBC_TEMPERATURES]){8, 24, 24, 8});
    sieve->outer = stbc_broad_create(moves, sieve->outer_symbols);
    if (!sieve->outer) {
        free(sieve);
        return NULL;
    }
    number_monomials(sieve);
    list_points(sieve);
    compress_weights(sieve, gauge);
    scale_rows(sieve);
    set_slopes(sieve);
    return sieve;
}

void stbc_sieve_destroy(stbc_sieve *sieve)
{
    if (sieve)
        stbc_broad_destroy(sieve->outer);
    free(sieve);
}

int stbc_sieve_order(const stbc_sieve *sieve)
{
    return sieve->order;
}

int stbc_sieve_breadth(const stbc_sieve *sieve)
{
    return sieve->first_count * sieve->moves->count;
}

stbc_difference stbc_sieve_draw(const stbc_sieve *sieve, stbc_dice *dice)
{
    return stbc_broad_draw(sieve->outer, &sieve->blend, dice);
}

double stbc_sieve_probability(const stbc_sieve *sieve, const stbc_difference *difference)
{
    return stbc_broad_probability(sieve->outer, &sieve->blend, difference,
                                  (double[STBC_TEMPERATURES]){0});
}

static void fill_lane(const stbc_sieve *sieve, double cut, int lane, stbc_sieve_batch *batch)
{
    stbc_complex s[SIDE][SIDE] = {{0}};
    for (int k = 0; k < sieve->outer_symbols; k++) {
        const stbc_complex value = sieve->moves->list[batch->outer[lane].moves[k]].value;
        for (int row = 0; row < SIDE; row++)
            for (int column = 0; column < SIDE; column++)
                s[row][column] += creal(value) * sieve->weights[2 * k][row][column] +
                                  cimag(value) * sieve->weights[2 * k + 1][row][column];
    }
    double rounding = rounding_allowance;
    for (int row = 0; row < sieve->order; row++) {
        double size = sieve->inner_reach[row];
        for (int column = 0; column < sieve->order; column++) {
            stbc_slots_write(batch->entries[row][column], lane, s[row][column]);
            size += size_of(s[row][column]);
        }
        rounding *= size;
    }
    const double limit = 1.001 * sqrt(cut * sieve->scale) + rounding;
    batch->threshold.real[lane] = (float)fmin(limit * limit + 1e-30, 1e30);
}

void stbc_sieve_run(const stbc_sieve *sieve, const stbc_difference *outer, int count, double cut,
                    stbc_sieve_taker *take, void *context)
{
    stbc_sieve_batch batch = {
        .sieve = sieve, .outer = outer, .count = count, .take = take, .context = context};
    for (int lane = 0; lane < count; lane++)
        fill_lane(sieve, cut, lane, &batch);
    sieve->sift(&batch);
}

typedef struct {
    const stbc_difference *wanted;
    bool seen;
} lookout;

static void look_for(void *context, __attribute__((unused)) int lane, const stbc_difference *passed)
{
    lookout *look = context;
    look->seen |= stbc_difference_compare(passed, look->wanted) == 0;
}

bool stbc_sieve_passes(const stbc_sieve *sieve, const stbc_difference *difference, double cut)
{
    lookout look = {difference, false};
    stbc_sieve_run(sieve, difference, 1, cut, look_for, &look);
    return look.seen;
}
