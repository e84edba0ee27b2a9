#include "differences/kin.h"

#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/generic.h"

enum {
    MOST_MOVES = 1024,
    NO_MOVE = UINT16_MAX,
    MOST_PARENTS = 16384,
    PARTNERS = 24, /* the best of a family, with which every member is combined */
    PROBES = 2,
    CELLS = 100, /* per probe */
};

typedef struct {
    stbc_difference difference;
    int family, place;
} parent;

typedef struct {
    uint16_t joining[STBC_MAX_POINTS][STBC_MAX_POINTS]; /* the move from one label to another */
    parent parents[MOST_PARENTS];
    uint16_t sums[]; /* [move][move] */
} workspace;

static void tabulate_sums(const stbc_moves *moves, workspace *work)
{
    for (int m = 0; m < moves->count; m++)
        for (int i = 0; i < moves->list[m].pair_count; i++) {
            const stbc_label_pair pair = stbc_move_pair(moves, m, i);
            work->joining[pair.from][pair.to] = (uint16_t)m;
        }
    memset(work->sums, 0xff, sizeof *work->sums * (size_t)(moves->count * moves->count));
    const int points = moves->list[0].pair_count;
    for (int a = 0; a < points; a++)
        for (int b = 0; b < points; b++)
            for (int c = 0; c < points; c++)
                work->sums[work->joining[a][b] * moves->count + work->joining[b][c]] =
                    work->joining[a][c];
}

/* The inverse of ridge I + P dX dX^H P^H is nearly a multiple of the projection on the hiding
 * directions. The share of a fixed probe that lies in them is therefore common to all kin. */
static double probe_share(const stbc_reading *reading, int rows, int probe_number)
{
    stbc_complex probe[STBC_GAUGE_ROWS];
    double inside = 0, trace = 0, length2 = 0;
    for (int i = 0; i < rows; i++) {
        probe[i] = stbc_cartesian(stbc_generic_number(probe_number, 2 * i),
                                  stbc_generic_number(probe_number, 2 * i + 1));
        length2 += stbc_abs2(probe[i]);
        stbc_complex along = probe[i];
        double size = 1;
        for (int j = 0; j < i; j++) {
            along += reading->mix[i][j] * probe[j];
            size += stbc_abs2(reading->mix[i][j]);
        }
        inside += stbc_abs2(along) / reading->pivots[i][0];
        trace += size / reading->pivots[i][0];
    }
    return inside / (trace * length2);
}

static int family_of(const stbc_kin_search *search, const stbc_difference *difference,
                     stbc_gauge_batch *single)
{
    const stbc_gauge *gauge = search->gauge;
    stbc_reading reading;
    single->count = 0;
    stbc_gauge_add(single, search->moves, difference);
    gauge->kernels.encode(gauge, single);
    gauge->kernels.read(gauge, search->ridge, single, NULL, &reading);
    int family = 0;
    for (int probe = 0; probe < PROBES; probe++) {
        /* Structure makes round shares common, so the cells' edges avoid them. */
        const double cell = CELLS * probe_share(&reading, gauge->square_rows, probe) + 0.37;
        family = family * (CELLS + 1) + (int)cell;
    }
    return family;
}

static int by_family(const void *left, const void *right)
{
    const parent *a = left, *b = right;
    return a->family != b->family ? a->family - b->family : a->place - b->place;
}

static void add(const stbc_kin_search *search, const workspace *work, stbc_difference sum,
                const stbc_difference *other)
{
    for (int k = 0; k < search->moves->symbols; k++) {
        sum.moves[k] = work->sums[sum.moves[k] * search->moves->count + other->moves[k]];
        if (sum.moves[k] == NO_MOVE)
            return;
    }
    sum = stbc_difference_canonical(sum);
    search->take(search->context, &sum);
}

stbc_status stbc_kin_combine(const stbc_kin_search *search, const stbc_shortlist *list,
                             stbc_error *error)
{
    const size_t moves = (size_t)search->moves->count;
    if (moves > MOST_MOVES)
        return STBC_OK;
    workspace *work = calloc(1, sizeof *work + moves * moves * sizeof *work->sums);
    if (!work)
        return stbc_out_of_memory(error);
    tabulate_sums(search->moves, work);

    parent *parents = work->parents;
    const int count = list->count < MOST_PARENTS ? (int)list->count : MOST_PARENTS;
    stbc_gauge_batch single = {.count = 0};
    for (int i = 0; i < count; i++) {
        const stbc_difference *difference = &list->best[i].difference;
        parents[i] = (parent){*difference, family_of(search, difference, &single), i};
    }
    qsort(parents, (size_t)count, sizeof *parents, by_family);

    for (int i = 0, first = 0; i < count && !stbc_cancelled(search->cancel); i++) {
        first = parents[i].family == parents[first].family ? first : i;
        const stbc_difference opposite = stbc_difference_opposite(parents[i].difference);
        for (int partner = first; partner < i && partner < first + PARTNERS; partner++) {
            add(search, work, parents[i].difference, &parents[partner].difference);
            add(search, work, opposite, &parents[partner].difference);
        }
    }
    free(work);
    return STBC_OK;
}
