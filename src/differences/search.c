#include "differences/search.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/settle.h"
#include "differences/kin.h"

enum {
    MAX_COST = STBC_MAX_SYMBOLS * STBC_MAX_MOVE_COST,
    MOST_TAILS = 1024,
    SWEEP_SPEEDUP = 3,
    VARIED_PER_ROUND = 512,
    MOST_ROUNDS = 16,
    MOST_GENERATIONS = 6,
};

/* The local search may try this share of the budget on top of the walk. */
static const double local_share = 0.25;

/* The sieve may try this many differences for each one of the budget. */
static const double sieve_speedup = 800;

/* Kin are combined again while that raises the total score by this factor. */
static const double worthwhile_growth = 1.02;

typedef struct {
    stbc_gauge_batch batch;
    const stbc_search *search;
    stbc_shortlist *list;
    int cost_limit;
    int tail_batches;
    stbc_gauge_batch *tails; /* every difference in the symbols after the head, encoded */
    double walked_top;       /* NaN once the walk is over */
    uint64_t walked_ties, tried;
} searcher;

typedef void visitor(searcher *s, const stbc_difference *difference);

/* What is added to every lane of a batch. */
typedef struct {
    stbc_difference difference;
    double valid, parts[STBC_GAUGE_PARTS];
} head;

static void consider(searcher *s, stbc_difference difference, const head *shared, double score)
{
    const double level = fmin(score, s->search->ceiling);
    if (level >= s->walked_top) {
        s->walked_ties = level > s->walked_top ? 1 : s->walked_ties + 1;
        s->walked_top = level;
    }
    for (int k = 0; k < STBC_MAX_SYMBOLS; k++)
        difference.moves[k] |= shared->difference.moves[k];
    const int cost = stbc_difference_cost(s->search->moves, &difference);
    stbc_shortlist_offer(s->list, &(stbc_finding){difference, score, cost, false});
}

static void judge(searcher *s, const stbc_gauge_batch *batch, const head *shared)
{
    const stbc_search *search = s->search;
    stbc_reading reading;
    double valid[STBC_GAUGE_LANES], scores[STBC_GAUGE_LANES];
    search->gauge->kernels.read(search->gauge, search->ridge, batch, shared->parts, &reading);
    for (int lane = 0; lane < STBC_GAUGE_LANES; lane++)
        valid[lane] = shared->valid * batch->valid[lane];
    search->judge(search->context, &reading, valid, batch->count, scores);

    const double least = fmin(s->list->cutoff.score, search->ceiling);
    const double before_settling = least - 0x1p-20 * fabs(least);
    for (int lane = 0; lane < batch->count; lane++)
        if (scores[lane] >= before_settling)
            consider(s, batch->differences[lane], shared, stbc_settle(scores[lane]));
    s->tried += (uint64_t)batch->count;
}

static void flush(searcher *s)
{
    static const head none = {.valid = 1};
    s->search->gauge->kernels.encode(s->search->gauge, &s->batch);
    judge(s, &s->batch, &none);
    s->batch.count = 0;
}

static void offer(searcher *s, const stbc_difference *difference)
{
    stbc_gauge_add(&s->batch, s->search->moves, difference);
    if (s->batch.count == STBC_GAUGE_LANES)
        flush(s);
}

/* Judges the difference with every tail. Codewords add, so none of them is encoded anew. */
static void sweep(searcher *s, const stbc_difference *difference)
{
    const stbc_gauge *gauge = s->search->gauge;
    stbc_gauge_add(&s->batch, s->search->moves, difference);
    gauge->kernels.encode(gauge, &s->batch);
    s->batch.count = 0;
    head shared = {.difference = *difference, .valid = s->batch.valid[0]};
    for (int part = 0; part < 2 * gauge->rows * gauge->slots; part++)
        shared.parts[part] = s->batch.parts[part][0];
    for (int b = 0; b < s->tail_batches; b++)
        judge(s, &s->tails[b], &shared);
}

/* Visits every way to add moves to the difference in the symbols [first, end). The first move of a
 * difference takes one sign only, by a stride of 2. */
static void walk(searcher *s, stbc_difference *difference, int first, int end, int cost_left,
                 int stride, visitor *visit)
{
    const stbc_moves *moves = s->search->moves;
    for (int k = first; k < end && !stbc_cancelled(s->search->cancel); k++) {
        for (int m = 1; m < moves->count && moves->list[m].cost <= cost_left; m += stride) {
            const int rest = cost_left - moves->list[m].cost;
            difference->moves[k] = (uint16_t)m;
            visit(s, difference);
            if (k + 1 < end && rest >= moves->list[1].cost)
                walk(s, difference, k + 1, end, rest, 1, visit);
        }
        difference->moves[k] = 0;
    }
}

static void add_tail(searcher *s, const stbc_difference *difference)
{
    if (s->tail_batches == 0 || s->tails[s->tail_batches - 1].count == STBC_GAUGE_LANES)
        memset(&s->tails[s->tail_batches++], 0, sizeof *s->tails);
    stbc_gauge_add(&s->tails[s->tail_batches - 1], s->search->moves, difference);
}

static stbc_status walk_all(searcher *s, stbc_error *error)
{
    const stbc_moves *moves = s->search->moves;
    int head_symbols = moves->symbols;
    for (int tails = moves->count; tails <= MOST_TAILS && head_symbols > 0; tails *= moves->count)
        head_symbols--;
    s->tails =
        aligned_alloc(_Alignof(stbc_gauge_batch), MOST_TAILS / STBC_GAUGE_LANES * sizeof *s->tails);
    if (!s->tails)
        return stbc_out_of_memory(error);

    stbc_difference zero = {{0}};
    add_tail(s, &zero);
    walk(s, &zero, head_symbols, moves->symbols, MAX_COST, 1, add_tail);
    for (int b = 0; b < s->tail_batches; b++)
        s->search->gauge->kernels.encode(s->search->gauge, &s->tails[b]);
    walk(s, &zero, 0, head_symbols, MAX_COST, 2, sweep);
    walk(s, &zero, head_symbols, moves->symbols, MAX_COST, 2, offer);
    free(s->tails);
    return STBC_OK;
}

/* The highest cost whose differences fit the budget, but at least the lowest that has any. */
static int affordable_cost(const stbc_moves *moves, double budget)
{
    double moves_at[STBC_MAX_MOVE_COST + 1] = {0}, differences_at[MAX_COST + 1] = {1};
    for (int m = 0; m < moves->count; m++)
        moves_at[moves->list[m].cost]++;
    for (int k = 0; k < moves->symbols; k++)
        for (int cost = MAX_COST; cost > 0; cost--)
            for (int last = 1; last <= STBC_MAX_MOVE_COST && last <= cost; last++)
                differences_at[cost] += differences_at[cost - last] * moves_at[last];

    double total = 0;
    for (int cost = 1; cost <= MAX_COST; cost++) {
        if (total > 0 && total + differences_at[cost] / 2 > budget)
            return cost - 1;
        total += differences_at[cost] / 2;
    }
    return MAX_COST;
}

static bool affords_all(double move_count, int symbols, double budget)
{
    return (pow(move_count, symbols) - 1) / 2 <= SWEEP_SPEEDUP * budget;
}

static bool is_exhaustive(const stbc_moves *moves, double budget)
{
    return affords_all(moves->count, moves->symbols, budget);
}

bool stbc_search_covers(const stbc_constellation *constellation, int symbols)
{
    const int size = constellation->size;
    const double fewest = constellation->levels
                              ? pow(2 * constellation->levels - 1, constellation->axes)
                              : 2 * size - 1;
    const double most = constellation->levels ? fewest : size * (size - 1) + 1;
    if (affords_all(fewest, symbols, STBC_SEARCH_BUDGET) ==
        affords_all(most, symbols, STBC_SEARCH_BUDGET))
        return affords_all(most, symbols, STBC_SEARCH_BUDGET);
    stbc_moves moves;
    const bool all = stbc_moves_init(&moves, constellation, symbols, NULL) == STBC_OK &&
                     is_exhaustive(&moves, STBC_SEARCH_BUDGET);
    stbc_moves_release(&moves);
    return all;
}

/* Offers those that differ from `centre` in one symbol and were too dear for the walk. */
static void vary(searcher *s, const stbc_finding *centre)
{
    const stbc_moves *moves = s->search->moves;
    for (int k = 0; k < moves->symbols && !stbc_cancelled(s->search->cancel); k++) {
        stbc_difference neighbour = centre->difference;
        const int others = centre->cost - moves->list[neighbour.moves[k]].cost;
        for (int m = moves->count - 1; m >= 0 && others + moves->list[m].cost > s->cost_limit;
             m--) {
            neighbour.moves[k] = (uint16_t)m;
            const stbc_difference canonical = stbc_difference_canonical(neighbour);
            offer(s, &canonical);
        }
    }
}

/* Varies the best findings that have not been varied, until `tried` reaches `limit`. */
static void vary_best(searcher *s, double limit)
{
    stbc_finding centres[VARIED_PER_ROUND];
    size_t count = 0;
    for (size_t i = 0; i < s->list->count && count < VARIED_PER_ROUND; i++)
        if (!s->list->best[i].varied) {
            s->list->best[i].varied = true;
            centres[count++] = s->list->best[i];
        }
    for (size_t i = 0; i < count && (double)s->tried < limit; i++)
        vary(s, &centres[i]);
    flush(s);
    stbc_shortlist_prune(s->list);
}

static void offer_unless_walked(void *context, const stbc_difference *difference)
{
    searcher *s = context;
    if (stbc_difference_cost(s->search->moves, difference) > s->cost_limit)
        offer(s, difference);
}

static double total_score(const stbc_shortlist *list)
{
    double total = 0;
    for (size_t i = 0; i < list->count; i++)
        total += list->best[i].score;
    return total;
}

static stbc_status search_locally(searcher *s, stbc_error *error)
{
    const stbc_search *search = s->search;
    const double limit = (double)s->tried + local_share * search->budget;
    for (int round = 0; round < MOST_ROUNDS; round++)
        if ((double)s->tried < limit && !stbc_cancelled(search->cancel))
            vary_best(s, limit);

    const stbc_kin_search kin = {
        search->moves, search->gauge, search->ridge, offer_unless_walked, s, search->cancel};
    for (int generation = 0; search->ridge > 0 && generation < MOST_GENERATIONS; generation++) {
        const double before = total_score(s->list);
        if (stbc_kin_combine(&kin, s->list, error))
            return STBC_ERROR_MEMORY;
        flush(s);
        stbc_shortlist_prune(s->list);
        if (total_score(s->list) <= worthwhile_growth * before)
            break;
    }
    return STBC_OK;
}

static void offer_sieved(void *context, __attribute__((unused)) int lane,
                         const stbc_difference *difference)
{
    const stbc_difference canonical = stbc_difference_canonical(*difference);
    offer_unless_walked(context, &canonical);
}

static void sieve(searcher *s)
{
    const stbc_search *search = s->search;
    const double draws =
        sieve_speedup * search->budget / fmax(stbc_sieve_breadth(search->sieve), 2000);
    const double least_determinant = -s->list->best[0].score;
    stbc_dice dice = {.purpose = STBC_PURPOSE_PILOT};
    while (least_determinant > 0 && (double)dice.draw < draws && !stbc_cancelled(search->cancel)) {
        stbc_difference outer[STBC_BATCH];
        for (int lane = 0; lane < STBC_BATCH; lane++, dice.draw++) {
            dice.used = 0;
            outer[lane] = stbc_sieve_draw(search->sieve, &dice);
        }
        stbc_sieve_run(search->sieve, outer, STBC_BATCH, least_determinant, offer_sieved, s);
    }
    flush(s);
    stbc_shortlist_prune(s->list);
}

static uint64_t count_ties(const searcher *s, double walked_top)
{
    const stbc_finding *best = s->list->best;
    const double top = fmin(best[0].score, s->search->ceiling);
    uint64_t ties = top == walked_top ? s->walked_ties : 0;
    for (size_t i = 0; i < s->list->count && best[i].score >= top; i++)
        ties += best[i].cost > s->cost_limit;
    return ties;
}

stbc_status stbc_search_run(const stbc_search *search, stbc_findings *findings, stbc_error *error)
{
    const stbc_moves *moves = search->moves;
    const bool exhaustive = is_exhaustive(moves, search->budget);
    *findings = (stbc_findings){.exhaustive = exhaustive};
    searcher s = {.search = search,
                  .list = &findings->list,
                  .cost_limit = exhaustive ? MAX_COST : affordable_cost(moves, search->budget),
                  .walked_top = -INFINITY};
    if (stbc_shortlist_init(s.list, search->keep, error) || (exhaustive && walk_all(&s, error)))
        return STBC_ERROR_MEMORY;
    if (!exhaustive)
        walk(&s, &(stbc_difference){{0}}, 0, moves->symbols, s.cost_limit, 2, offer);
    flush(&s);
    stbc_shortlist_prune(s.list);
    findings->walked = s.tried;
    const double walked_top = s.walked_top;
    s.walked_top = NAN;
    if (!exhaustive && search_locally(&s, error))
        return STBC_ERROR_MEMORY;
    if (!exhaustive && search->sieve)
        sieve(&s);
    if (stbc_cancelled(search->cancel))
        return stbc_fail(error, STBC_CANCELLED, "cancelled");
    findings->ties = count_ties(&s, walked_top);
    return STBC_OK;
}
