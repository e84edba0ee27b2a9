/* Picks a method across lanes, and redoes in double precision the lanes that it leaves. */
#include "decode/soft.h"

#include <float.h>
#include <stdlib.h>

#include "base/error.h"
#include "decode/soft_search.h"
#include "decode/soft_sweep.h"

struct stbc_soft_detector {
    stbc_decoder_kind kind;
    const stbc_code *code;
    const stbc_constellation *constellation;
    int rx_antennas, list_size;
    stbc_prior prior;
    stbc_simd simd;
    float clip;
    /* At most one of these three fills in the table. */
    stbc_soft_sweep *sweep;
    stbc_soft_search search;
    stbc_filter *filter;
    stbc_soft_table table;
    stbc_structure structure;
    stbc_tree tree;
    uint64_t scalar_frames;
};

stbc_status stbc_soft_check(stbc_soft_options options, const stbc_code *code,
                            const stbc_constellation *constellation, int rx_antennas,
                            stbc_error *error)
{
    const stbc_decoder_kind kind = options.kind;
    const bool ml = stbc_decoder_is_ml(kind);
    if ((unsigned)kind < STBC_DECODER_KINDS &&
        (ml ? kind != STBC_DECODER_FAST : kind == STBC_DECODER_SIC))
        return stbc_fail(error, STBC_ERROR_INPUT, "the %s decoder has no soft output; use %s",
                         stbc_decoder_names[kind],
                         ml ? "\"fast\", which is exact" : "\"mmse\", \"k-best\" or \"fast\"");
    if (kind == STBC_DECODER_K_BEST &&
        (options.list_size < 1 || options.list_size > STBC_MAX_LIST_SIZE))
        return stbc_fail(error, STBC_ERROR_INPUT, "list_size must be from 1 to %d, not %d",
                         STBC_MAX_LIST_SIZE, options.list_size);
    if (!(options.llr_clip > 0))
        return stbc_fail(error, STBC_ERROR_INPUT, "llr_clip must be above 0, not %g",
                         options.llr_clip);
    return stbc_decoder_check(kind, code, constellation, rx_antennas, error);
}

static void add_units(stbc_soft_detector *d, const int *order, int width, int size)
{
    for (int column = 0; column < size; column += width)
        stbc_soft_table_add(&d->table, d->constellation, order, width, column, column + width);
}

static stbc_status plan_exact(stbc_soft_detector *d, stbc_error *error)
{
    d->tree.constellation = d->constellation;
    d->tree.structure = &d->structure;
    stbc_structure_find(d->code, stbc_step_for(d->constellation), &d->structure);
    if (stbc_soft_sweep_suits(&d->structure, d->constellation))
        return stbc_soft_sweep_create(&d->sweep, &d->table, &d->structure, d->code,
                                      d->constellation, d->rx_antennas, d->simd, error);
    const stbc_status status = stbc_detector_create(&d->search.detector, d->code, d->constellation,
                                                    d->rx_antennas, d->simd, error);
    const stbc_detector *hard = d->search.detector;
    if (status != STBC_OK || !stbc_soft_search_suits(hard))
        return status;
    add_units(d, hard->order, hard->alphabet.width, hard->size);
    d->search.least = stbc_soft_vectors_create(d->table.size);
    return d->search.least ? STBC_OK : stbc_out_of_memory(error);
}

static stbc_status plan_linear(stbc_soft_detector *d, stbc_error *error)
{
    const stbc_status status = stbc_filter_create(&d->filter, d->kind, 0, d->code, d->constellation,
                                                  d->rx_antennas, d->simd, error);
    if (status != STBC_OK)
        return status;
    int order[STBC_MAX_REALS];
    for (int i = 0; i < d->filter->size; i++)
        order[i] = i * 2 / d->filter->prior.axis_count;
    add_units(d, order, d->filter->unknowns.width, d->filter->size);
    return STBC_OK;
}

stbc_status stbc_soft_create(stbc_soft_detector **detector, stbc_soft_options options,
                             const stbc_code *code, const stbc_constellation *constellation,
                             int rx_antennas, stbc_simd simd, stbc_error *error)
{
    *detector = NULL;
    if (stbc_soft_check(options, code, constellation, rx_antennas, error))
        return STBC_ERROR_INPUT;
    stbc_soft_detector *d = calloc(1, sizeof *d);
    if (!d)
        return stbc_out_of_memory(error);
    d->kind = options.kind;
    d->code = code;
    d->constellation = constellation;
    d->rx_antennas = rx_antennas;
    d->list_size = options.list_size;
    d->prior = stbc_decoder_prior(d->kind, constellation);
    d->simd = simd;
    d->clip = (float)fmin(options.llr_clip, FLT_MAX);
    d->clip = d->clip > options.llr_clip ? nextafterf(d->clip, 0) : d->clip;
    stbc_status status = d->kind == STBC_DECODER_FAST     ? plan_exact(d, error)
                         : d->kind == STBC_DECODER_K_BEST ? STBC_OK
                                                          : plan_linear(d, error);
    if (status == STBC_OK)
        status = stbc_soft_table_allocate(&d->table, error);
    if (status == STBC_OK)
        *detector = d;
    else
        stbc_soft_destroy(d);
    return status;
}

void stbc_soft_destroy(stbc_soft_detector *detector)
{
    if (!detector)
        return;
    stbc_soft_sweep_destroy(detector->sweep);
    stbc_detector_destroy(detector->search.detector);
    free(detector->search.least);
    stbc_filter_destroy(detector->filter);
    free(detector->table.least);
    free(detector);
}

uint64_t stbc_soft_scalar_frames(const stbc_soft_detector *detector)
{
    return detector->scalar_frames;
}

/* The noise that a linear filter is made for. */
static double filtered_noise(const stbc_soft_detector *d, float noise_variance)
{
    return d->kind == STBC_DECODER_ZF ? 0 : noise_variance;
}

/* Gives the nodes visited. */
static uint64_t fill_table(stbc_soft_detector *d, const stbc_slot *channel,
                           const stbc_slot *received, float noise_variance, stbc_lanes lanes,
                           const stbc_cancel *cancel)
{
    const uint64_t frames = (uint64_t)__builtin_popcountll(lanes);
    if (d->sweep) {
        d->sweep->factor.run(&d->sweep->factor, channel, received);
        STBC_PICK_KERNEL(stbc_soft_sweep_run, d->simd)(d->sweep, &d->table, lanes, cancel);
        return frames * d->sweep->nodes_per_frame;
    }
    if (d->filter) {
        stbc_filter *f = d->filter;
        f->factor.fixed_ridge =
            (float)stbc_prior_ridge(&f->prior, filtered_noise(d, noise_variance));
        f->factor.run(&f->factor, channel, received);
        STBC_PICK_KERNEL(stbc_soft_table_from_filter, d->simd)(&d->table, f);
        return frames * f->nodes_per_frame;
    }
    stbc_detector *hard = d->search.detector;
    hard->factor.run(&hard->factor, channel, received);
    hard->kernels->round(hard);
    return STBC_PICK_KERNEL(stbc_soft_search_run, d->simd)(&d->search, &d->table, lanes,
                                                           d->clip * noise_variance, cancel);
}

static void detect_lane(stbc_soft_detector *d, const stbc_slot *channel, const stbc_slot *received,
                        float noise_variance, int lane, stbc_slot *llrs)
{
    stbc_complex h[STBC_MAX_RX * STBC_MAX_TX], y[STBC_MAX_RX * STBC_MAX_SLOTS];
    stbc_slots_read(channel, d->rx_antennas * d->code->tx_antennas, lane, h);
    stbc_slots_read(received, d->rx_antennas * d->code->time_slots, lane, y);
    const stbc_frame_view frame = {d->code, d->rx_antennas, h, y};
    double gaps[STBC_MAX_CODEWORD_BITS];
    if (d->filter)
        stbc_soft_estimate_linear(&frame, d->constellation, &d->prior,
                                  filtered_noise(d, noise_variance), gaps);
    else if (d->kind == STBC_DECODER_K_BEST)
        d->tree.nodes += stbc_soft_search_list(&frame, d->constellation, &d->prior, noise_variance,
                                               d->list_size, gaps);
    else
        stbc_soft_search_tree(&d->tree, &frame, (double)d->clip * noise_variance, gaps);
    for (int i = 0; i < d->code->symbols * d->constellation->bits; i++)
        llrs[i].real[lane] = (float)fmax(-d->clip, fmin(gaps[i] / noise_variance, d->clip));
    d->scalar_frames++;
}

uint64_t stbc_soft_detect(stbc_soft_detector *d, const stbc_slot *channel,
                          const stbc_slot *received, float noise_variance, stbc_lanes lanes,
                          stbc_slot *llrs, const stbc_cancel *cancel)
{
    noise_variance = noise_variance > FLT_MIN ? noise_variance : FLT_MIN;
    uint64_t nodes = 0;
    if (d->table.size > 0) {
        nodes = fill_table(d, channel, received, noise_variance, lanes, cancel);
        lanes &= STBC_PICK_KERNEL(stbc_soft_table_read, d->simd)(&d->table, noise_variance, d->clip,
                                                                 llrs);
    }
    d->tree.cancel = cancel;
    d->tree.nodes = 0;
    for (; lanes && !stbc_cancelled(cancel); lanes &= lanes - 1)
        detect_lane(d, channel, received, noise_variance, __builtin_ctzll(lanes), llrs);
    return nodes + d->tree.nodes;
}
