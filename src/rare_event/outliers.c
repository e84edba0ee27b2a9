#include "rare_event/outliers.h"

enum { MOST_REDUCTIONS = 16 };

/* Costs are in differences sieved. Weighing one that passes costs this many, and a draw may cost
 * `usual_cost` on average: a dearer sieve is used by fewer of them. */
static const double passing_cost = 150, usual_cost = 2000, most_passing = 0.03;

/* The most that Chernoff's bound can be, if `rank` squared singular values of P dX have this
 * geometric mean. */
static double bound_at(const stbc_tilt *tilt, double variance, int rank, double mean)
{
    double bound = 1;
    for (const stbc_row_kind *kind = tilt->kind; kind < tilt->kind + tilt->kinds; kind++)
        for (int i = 0; i < rank * kind->rows; i++)
            bound /= 1 + mean * kind->scatter * kind->scatter / (4 * variance);
    return bound;
}

/* At worst, all the energy of a difference lies in one singular value. */
static double most_by_energy(const stbc_sources *sources, const stbc_proposal *proposal)
{
    const stbc_link *link = sources->link;
    const stbc_moves *moves = &sources->moves;
    const bool fades = link->channel.model != STBC_AWGN;
    const double variance = proposal->variances.both;
    const double gain = stbc_link_least_gain(link, !fades) * stbc_abs2(moves->list[1].value) /
                        moves->list[1].length2;
    double shortest = INFINITY, longest = 0, most = 0;
    for (int m = 1; m < moves->count; m++) {
        shortest = fmin(shortest, moves->list[m].length2);
        longest = fmax(longest, moves->symbols * moves->list[m].length2);
    }
    double length2 = shortest;
    while (length2 <= longest) {
        const double bound =
            fades ? bound_at(&sources->tilt, variance, 1, gain * length2)
                  : stbc_settle(exp(-link->rx_antennas * gain * length2 / (4 * variance)));
        length2 *= 1.1;
        most = fmax(most, bound * stbc_broad_rarity(sources->broad, &proposal->blend, length2));
    }
    return most;
}

/* Of a difference whose S has singular values whose squares have this geometric mean, or more. */
static double most_by_volume(const stbc_sources *sources, const stbc_proposal *proposal,
                             double mean)
{
    return bound_at(&sources->tilt, proposal->variances.both, stbc_sieve_order(sources->sieve),
                    mean) *
           stbc_broad_rarity(sources->broad, &proposal->blend, 1e6);
}

static double cut_for(const stbc_sieve *sieve, double mean)
{
    double cut = 1;
    for (int i = 0; i < stbc_sieve_order(sieve); i++)
        cut *= mean;
    return cut;
}

static void count_passed(void *count, __attribute__((unused)) int lane,
                         __attribute__((unused)) const stbc_difference *difference)
{
    ++*(double *)count;
}

static double passing_share(const stbc_sieve *sieve, double cut)
{
    stbc_difference outer[STBC_BATCH];
    for (int lane = 0; lane < STBC_BATCH; lane++)
        outer[lane] = stbc_sieve_draw(
            sieve, &(stbc_dice){.purpose = STBC_PURPOSE_PILOT, .draw = (uint64_t)lane});
    double passed = 0;
    stbc_sieve_run(sieve, outer, STBC_BATCH, cut, count_passed, &passed);
    return passed / (STBC_BATCH * stbc_sieve_breadth(sieve));
}

double stbc_outliers_to_sieve(const stbc_sources *sources, double level, stbc_proposal *proposal)
{
    proposal->cut = 0;
    proposal->sieved_one_in = 0;
    const double unsieved = most_by_energy(sources, proposal);
    if (unsieved <= level || sources->link->channel.model == STBC_AWGN)
        return unsieved;
    double mean = proposal->variances.both;
    while (most_by_volume(sources, proposal, mean) > level && mean < 1e6)
        mean *= 1.1;
    for (int i = 0; i < MOST_REDUCTIONS; i++) {
        const double cut = cut_for(sources->sieve, mean),
                     passing = passing_share(sources->sieve, cut);
        if (passing <= most_passing) {
            const double cost = stbc_sieve_breadth(sources->sieve) * (1 + passing * passing_cost);
            proposal->cut = cut;
            proposal->outlier_level = level;
            proposal->sieved_one_in = (int)fmax(ceil(cost / usual_cost), 2);
            return fmin(unsieved, fmax(level, most_by_volume(sources, proposal, mean)));
        }
        mean /= 2;
    }
    return unsieved;
}
