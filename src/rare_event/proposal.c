#include "rare_event/proposal.h"

#include <stdlib.h>
#include <string.h>

#include "differences/search.h"

enum { TEMPERATURES = STBC_TEMPERATURES, LEAST_SLOTS = 3, GUIDE_BITS = 10 };

/* A move's probability is a whole number of tickets, so it is known exactly. */
enum { TICKET_BITS = 30, TICKETS = 1 << TICKET_BITS, GUIDE_SHIFT = TICKET_BITS - GUIDE_BITS };

typedef struct {
    double probability[TEMPERATURES];
    uint32_t tickets_through[TEMPERATURES]; /* of this move and the earlier ones */
} move_odds;

struct stbc_broad {
    int symbols;
    uint16_t guide[TEMPERATURES][1 << GUIDE_BITS]; /* the move of every 2^GUIDE_SHIFT-th ticket */
    move_odds odds[];
};

static double preference(const stbc_move *move, double tau)
{
    return move->valid * stbc_settle(exp(-tau * stbc_settle(move->length2)));
}

/* Move 0 takes what rounding leaves over. */
static void issue_tickets(stbc_broad *broad, const stbc_moves *moves, int t, double tau)
{
    double total = 0;
    for (int m = 0; m < moves->count; m++)
        total += preference(&moves->list[m], tau);
    uint32_t through = TICKETS;
    for (int m = moves->count - 1; m >= 0; m--) {
        const double share = preference(&moves->list[m], tau) / total;
        const uint32_t tickets = m > 0 ? (uint32_t)(share * TICKETS) : through;
        broad->odds[m].probability[t] = (double)tickets / TICKETS;
        broad->odds[m].tickets_through[t] = through;
        through -= tickets;
    }
    for (uint32_t i = 0, m = 0; i < 1 << GUIDE_BITS; i++) {
        while (broad->odds[m].tickets_through[t] <= i << GUIDE_SHIFT)
            m++;
        broad->guide[t][i] = (uint16_t)m;
    }
}

stbc_broad *stbc_broad_create(const stbc_moves *moves)
{
    /* At 0 the sent and the decided symbols are independent, so no difference is out of reach. */
    static const double taus[TEMPERATURES] = {0, 0.1, 0.25, 0.45, 0.7, 1.1, 1.7, 2.7};
    stbc_broad *broad = calloc(1, sizeof *broad + (size_t)moves->count * sizeof *broad->odds);
    if (!broad)
        return NULL;
    broad->symbols = moves->symbols;
    for (int t = 0; t < TEMPERATURES; t++)
        issue_tickets(broad, moves, t, taus[t]);
    return broad;
}

void stbc_broad_destroy(stbc_broad *broad)
{
    free(broad);
}

stbc_blend stbc_blend_by_merit(const double merits[TEMPERATURES])
{
    enum { FREE_SLOTS = STBC_BLEND_SLOTS - LEAST_SLOTS * TEMPERATURES };
    double total = 0, so_far = 0;
    for (int t = 0; t < TEMPERATURES; t++)
        total += merits[t];
    stbc_blend blend;
    for (int t = 0, slot = 0; t < TEMPERATURES; t++) {
        so_far += merits[t];
        const double earned = total > 0 ? so_far / total : (t + 1.0) / TEMPERATURES;
        const int end = LEAST_SLOTS * (t + 1) + (int)lround(earned * FREE_SLOTS);
        blend.share[t] = (double)(end - slot) / STBC_BLEND_SLOTS;
        while (slot < end)
            blend.in_slot[slot++] = (uint8_t)t;
    }
    return blend;
}

stbc_difference stbc_broad_draw(const stbc_broad *broad, const stbc_blend *blend, stbc_dice *dice)
{
    const int t = blend->in_slot[stbc_dice_word(dice) % STBC_BLEND_SLOTS];
    stbc_difference difference = {{0}};
    for (int k = 0; k < broad->symbols; k++) {
        const uint32_t ticket = stbc_dice_word(dice) % TICKETS;
        uint16_t m = broad->guide[t][ticket >> GUIDE_SHIFT];
        while (broad->odds[m].tickets_through[t] <= ticket)
            m++;
        difference.moves[k] = m;
    }
    return difference;
}

double stbc_broad_probability(const stbc_broad *broad, const stbc_blend *blend,
                              const stbc_difference *difference, double terms[TEMPERATURES])
{
    double products[TEMPERATURES], sum = 0;
    memcpy(products, blend->share, sizeof products);
    for (int k = 0; k < broad->symbols; k++)
        for (int t = 0; t < TEMPERATURES; t++)
            products[t] *= broad->odds[difference->moves[k]].probability[t];
    for (int t = 0; t < TEMPERATURES; t++) {
        terms[t] = products[t];
        sum += products[t];
    }
    return sum;
}

static int compare_differences(const void *a, const void *b)
{
    return stbc_difference_compare(a, b);
}

stbc_status stbc_heavy_find(stbc_heavy *heavy, const stbc_moves *moves, const stbc_tilt *tilt,
                            double noise_variance, const stbc_cancel *cancel, stbc_error *error)
{
    const stbc_tilt_judge_context context = {tilt, 4 * noise_variance};
    const stbc_search search = {.moves = moves,
                                .gauge = &tilt->gauge,
                                .ridge = context.ridge,
                                .judge = stbc_tilt_judge,
                                .context = &context,
                                .budget = STBC_SEARCH_BUDGET,
                                .ceiling = INFINITY,
                                .keep = STBC_MOST_HEAVY,
                                .cancel = cancel};
    stbc_findings findings;
    const stbc_status status = stbc_search_run(&search, &findings, error);
    heavy->exhaustive = findings.exhaustive;
    heavy->count = status == STBC_OK ? findings.list.count : 0;
    for (size_t i = 0; i < heavy->count; i++)
        heavy->differences[i] = findings.list.best[i].difference;
    qsort(heavy->differences, heavy->count, sizeof *heavy->differences, compare_differences);
    stbc_shortlist_release(&findings.list);
    return status;
}

bool stbc_heavy_contains(const stbc_heavy *heavy, const stbc_difference *difference)
{
    const stbc_difference canonical = stbc_difference_canonical(*difference);
    return bsearch(&canonical, heavy->differences, heavy->count, sizeof canonical,
                   compare_differences) != NULL;
}

void stbc_heavy_weigh(const stbc_heavy *heavy, const stbc_moves *moves, const stbc_tilt *tilt,
                      double noise_variance, stbc_heavy_weights *weights)
{
    stbc_gauge_batch batch = {.count = 0};
    double *below = weights->below, in_batch[STBC_GAUGE_LANES];
    below[0] = 0;
    for (size_t i = 0; i < heavy->count; i++) {
        stbc_gauge_add(&batch, moves, &heavy->differences[i]);
        if (batch.count < STBC_GAUGE_LANES && i + 1 < heavy->count)
            continue;
        stbc_tilt_weigh(tilt, noise_variance, &batch, in_batch);
        for (int lane = 0; lane < batch.count; lane++, below++)
            below[1] = below[0] + stbc_settle(in_batch[lane]);
        batch.count = 0;
    }
}

double stbc_heavy_draw(const stbc_heavy *heavy, const stbc_heavy_weights *weights, stbc_dice *dice,
                       stbc_difference *difference)
{
    const double *below = weights->below, total = below[heavy->count];
    const uint32_t coarse = stbc_dice_word(dice), fine = stbc_dice_word(dice);
    const double target = (coarse * 0x1p-32 + (fine >> 12) * 0x1p-52) * total;
    size_t low = 0, high = heavy->count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(below[middle] <= target ? &low : &high) = middle;
    }
    *difference = heavy->differences[low];
    if (fine % 2)
        *difference = stbc_difference_opposite(*difference);
    return (below[high] - below[low]) / (2 * total);
}
