#include "differences/moves.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"

/* Two pairs of points make the same move if they agree to this fraction of a grid step. */
enum { TICKS_PER_STEP = 1 << 24, MOST_STEPS = STBC_MAX_MOVE_COST / 2 - 1 };

typedef struct {
    int cost, re, im; /* re and im are in ticks */
    stbc_label_pair labels;
} ticked_pair;

/* The least distance between two points, unless that makes the constellation too many steps wide.
 */
static double grid_step(const stbc_constellation *constellation)
{
    double least = INFINITY, widest = 0;
    for (int i = 0; i < constellation->size; i++)
        for (int j = 0; j < i; j++) {
            const stbc_complex z = constellation->points[i] - constellation->points[j];
            least = fmin(least, sqrt(stbc_abs2(z)));
            widest = fmax(widest, fmax(fabs(creal(z)), fabs(cimag(z))));
        }
    return fmax(least, widest / MOST_STEPS);
}

static int axis_cost(int ticks)
{
    return ticks ? 1 + (abs(ticks) + TICKS_PER_STEP / 2) / TICKS_PER_STEP : 0;
}

static int compare_moves(const ticked_pair *a, const ticked_pair *b)
{
    if (a->cost != b->cost)
        return a->cost - b->cost;
    return a->re != b->re ? b->re - a->re : b->im - a->im;
}

static int compare_pairs(const void *left, const void *right)
{
    const ticked_pair *a = left, *b = right;
    const int order = compare_moves(a, b);
    if (order)
        return order;
    return (a->labels.from - b->labels.from) * STBC_MAX_POINTS + a->labels.to - b->labels.to;
}

/* Every pair of points in one direction, sorted so that those of one move are neighbours. */
static int list_pairs(const stbc_constellation *constellation, ticked_pair *pairs)
{
    const double ticks = TICKS_PER_STEP / grid_step(constellation);
    int count = 0;
    for (int from = 0; from < constellation->size; from++)
        for (int to = 0; to < constellation->size; to++) {
            const stbc_complex z = constellation->points[to] - constellation->points[from];
            const int re = (int)lround(creal(z) * ticks), im = (int)lround(cimag(z) * ticks);
            if (from == to || re > 0 || (re == 0 && im > 0))
                pairs[count++] = (ticked_pair){
                    axis_cost(re) + axis_cost(im), re, im, {(uint8_t)from, (uint8_t)to}};
        }
    qsort(pairs, (size_t)count, sizeof *pairs, compare_pairs);
    return count;
}

static void add_move(stbc_moves *moves, const stbc_constellation *constellation,
                     const ticked_pair *pair, int first, int count)
{
    const double re = (double)pair->re / TICKS_PER_STEP, im = (double)pair->im / TICKS_PER_STEP;
    stbc_move move = {
        .value = constellation->points[pair->labels.to] - constellation->points[pair->labels.from],
        .valid = (double)count / constellation->size,
        .length2 = re * re + im * im,
        .cost = pair->cost,
        .first_pair = first,
        .pair_count = count,
    };
    moves->list[moves->count++] = move;
    move.value = constellation->points[pair->labels.from] - constellation->points[pair->labels.to];
    if (move.cost > 0)
        moves->list[moves->count++] = move;
}

stbc_status stbc_moves_init(stbc_moves *moves, const stbc_constellation *constellation, int symbols,
                            stbc_error *error)
{
    const size_t most = (size_t)constellation->size * (size_t)constellation->size;
    *moves = (stbc_moves){.symbols = symbols,
                          .list = malloc(most * sizeof *moves->list),
                          .pairs = malloc(most * sizeof *moves->pairs)};
    ticked_pair *pairs = malloc(most * sizeof *pairs);
    if (!moves->list || !moves->pairs || !pairs) {
        free(pairs);
        return stbc_out_of_memory(error);
    }
    const int count = list_pairs(constellation, pairs);
    for (int first = 0, end = 0; first < count; first = end) {
        for (; end < count && compare_moves(&pairs[first], &pairs[end]) == 0; end++)
            moves->pairs[end] = pairs[end].labels;
        add_move(moves, constellation, &pairs[first], first, end - first);
    }
    free(pairs);
    return STBC_OK;
}

void stbc_moves_release(stbc_moves *moves)
{
    free(moves->list);
    free(moves->pairs);
    *moves = (stbc_moves){0};
}

stbc_label_pair stbc_move_pair(const stbc_moves *moves, int move, int index)
{
    const stbc_label_pair pair = moves->pairs[moves->list[move].first_pair + index];
    return move % 2 ? pair : (stbc_label_pair){pair.to, pair.from};
}

stbc_difference stbc_difference_opposite(stbc_difference difference)
{
    for (int k = 0; k < STBC_MAX_SYMBOLS; k++)
        if (difference.moves[k])
            difference.moves[k] = (uint16_t)(((difference.moves[k] - 1) ^ 1) + 1);
    return difference;
}

stbc_difference stbc_difference_canonical(stbc_difference difference)
{
    for (int k = 0; k < STBC_MAX_SYMBOLS; k++)
        if (difference.moves[k])
            return difference.moves[k] % 2 ? difference : stbc_difference_opposite(difference);
    return difference;
}

int stbc_difference_cost(const stbc_moves *moves, const stbc_difference *difference)
{
    int cost = 0;
    for (int k = 0; k < moves->symbols; k++)
        cost += moves->list[difference->moves[k]].cost;
    return cost;
}

int stbc_difference_compare(const stbc_difference *a, const stbc_difference *b)
{
    for (int k = STBC_MAX_SYMBOLS - 1; k >= 0; k--)
        if (a->moves[k] != b->moves[k])
            return a->moves[k] - b->moves[k];
    return 0;
}

void stbc_difference_values(const stbc_moves *moves, const stbc_difference *difference,
                            stbc_complex *values)
{
    for (int k = 0; k < moves->symbols; k++)
        values[k] = moves->list[difference->moves[k]].value;
}
