#include "differences/broad.h"

#include <stdlib.h>
#include <string.h>

enum { TEMPERATURES = STBC_TEMPERATURES, LEAST_SLOTS = 3, GUIDE_BITS = 10 };

/* A move's probability is a whole number of tickets, so it is known exactly. */
enum { TICKET_BITS = 30, TICKETS = 1 << TICKET_BITS, GUIDE_SHIFT = TICKET_BITS - GUIDE_BITS };

/* At 0 the sent and the decided symbols are independent, so no difference is out of reach. */
static const double taus[TEMPERATURES] = {0, 0.1, 0.25, 0.45, 0.7, 1.1, 1.7, 2.7};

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

stbc_broad *stbc_broad_create(const stbc_moves *moves, int symbols)
{
    stbc_broad *broad = calloc(1, sizeof *broad + (size_t)moves->count * sizeof *broad->odds);
    if (!broad)
        return NULL;
    broad->symbols = symbols;
    for (int t = 0; t < TEMPERATURES; t++)
        issue_tickets(broad, moves, t, taus[t]);
    return broad;
}

void stbc_broad_destroy(stbc_broad *broad)
{
    free(broad);
}

stbc_blend stbc_blend_of(const int slots[TEMPERATURES])
{
    stbc_blend blend;
    for (int t = 0, slot = 0; t < TEMPERATURES; t++) {
        blend.share[t] = (double)slots[t] / STBC_BLEND_SLOTS;
        for (int i = 0; i < slots[t]; i++)
            blend.in_slot[slot++] = (uint8_t)t;
    }
    return blend;
}

stbc_blend stbc_blend_by_merit(const double merits[TEMPERATURES])
{
    enum { FREE_SLOTS = STBC_BLEND_SLOTS - LEAST_SLOTS * TEMPERATURES };
    double total = 0, so_far = 0;
    for (int t = 0; t < TEMPERATURES; t++)
        total += merits[t];
    int slots[TEMPERATURES];
    for (int t = 0, given = 0; t < TEMPERATURES; given += slots[t++]) {
        so_far += merits[t];
        const double earned = total > 0 ? so_far / total : (t + 1.0) / TEMPERATURES;
        slots[t] = LEAST_SLOTS * (t + 1) + (int)lround(earned * FREE_SLOTS) - given;
    }
    return stbc_blend_of(slots);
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

double stbc_broad_rarity(const stbc_broad *broad, const stbc_blend *blend, double length2)
{
    double terms[TEMPERATURES], sum = 0;
    stbc_broad_probability(broad, blend, &(stbc_difference){{0}}, terms);
    for (int t = 0; t < TEMPERATURES; t++)
        sum += terms[t] * stbc_settle(exp(-taus[t] * length2));
    return 1 / sum;
}
