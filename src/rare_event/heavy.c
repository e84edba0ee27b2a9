#include "rare_event/heavy.h"

#include <stdlib.h>

#include "differences/search.h"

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
