#include "decode/decoder.h"

#include <stdlib.h>

#include "base/error.h"
#include "decode/searches.h"

struct stbc_decoder {
    stbc_decoder_kind kind;
    const stbc_code *code;
    int rx_antennas, list_size;
    double noise_variance;
    stbc_prior prior;
    stbc_structure structure;
    stbc_tree tree;
};

stbc_status stbc_decoder_create(stbc_decoder **decoder, stbc_decoder_kind kind,
                                const stbc_code *code, const stbc_constellation *constellation,
                                int rx_antennas, stbc_error *error)
{
    *decoder = NULL;
    if (stbc_decoder_check(kind, code, constellation, rx_antennas, error))
        return STBC_ERROR_INPUT;
    stbc_decoder *made = calloc(1, sizeof *made);
    if (!made)
        return stbc_out_of_memory(error);
    made->kind = kind;
    made->code = code;
    made->rx_antennas = rx_antennas;
    made->list_size = stbc_decoder_list_size(kind, STBC_DEFAULT_LIST_SIZE);
    made->prior = stbc_decoder_prior(kind, constellation);
    made->tree.constellation = constellation;
    made->tree.node_limit = UINT64_MAX;
    made->tree.structure = &made->structure;
    if (kind == STBC_DECODER_FAST || kind == STBC_DECODER_CONDITIONAL)
        stbc_structure_find(code, stbc_step_for(constellation), &made->structure);
    else
        stbc_structure_plain(code, stbc_step_for(constellation), &made->structure);
    *decoder = made;
    return STBC_OK;
}

void stbc_decoder_destroy(stbc_decoder *decoder)
{
    free(decoder);
}

void stbc_decoder_set_noise_variance(stbc_decoder *decoder, double variance)
{
    decoder->noise_variance = variance;
}

stbc_status stbc_decoder_set_list_size(stbc_decoder *decoder, int list_size, stbc_error *error)
{
    if (decoder->kind != STBC_DECODER_K_BEST)
        return stbc_fail(error, STBC_ERROR_INPUT, "the %s decoder has no list size",
                         stbc_decoder_names[decoder->kind]);
    if (list_size < 1 || list_size > STBC_MAX_LIST_SIZE)
        return stbc_fail(error, STBC_ERROR_INPUT, "list_size must be from 1 to %d, not %d",
                         STBC_MAX_LIST_SIZE, list_size);
    decoder->list_size = list_size;
    return STBC_OK;
}

void stbc_decoder_set_cancel(stbc_decoder *decoder, const stbc_cancel *cancel)
{
    decoder->tree.cancel = cancel;
}

uint64_t stbc_decoder_take_nodes(stbc_decoder *decoder)
{
    const uint64_t nodes = decoder->tree.nodes;
    decoder->tree.nodes = 0;
    return nodes;
}

static void triangulate(stbc_decoder *decoder, const stbc_frame_view *frame)
{
    const stbc_qr_options options = {.sort_outer = decoder->kind == STBC_DECODER_FAST};
    stbc_triangulate(frame, &decoder->structure, options, &decoder->tree.triangle);
}

static void label_columns(const stbc_decoder *decoder, const double *columns, uint8_t *labels)
{
    const stbc_triangle *triangle = &decoder->tree.triangle;
    double reals[STBC_MAX_REALS] = {0};
    for (int i = 0; i < triangle->size; i++)
        reals[triangle->order[i]] = columns[i];
    for (int k = 0; k < decoder->code->symbols; k++)
        labels[k] = (uint8_t)stbc_constellation_nearest(
            decoder->tree.constellation, stbc_cartesian(reals[2 * k], reals[2 * k + 1]));
}

static void decide_by_filter(stbc_decoder *decoder, const stbc_frame_view *frame, uint8_t *labels)
{
    stbc_tree *tree = &decoder->tree;
    const double noise_variance = decoder->kind == STBC_DECODER_ZF ? 0 : decoder->noise_variance;
    stbc_complex symbols[STBC_MAX_SYMBOLS];
    if (decoder->list_size) {
        tree->nodes += stbc_search_list(frame, tree->constellation, &decoder->prior, noise_variance,
                                        decoder->list_size, symbols);
    } else {
        stbc_estimate_linear(frame, &decoder->prior, noise_variance, symbols);
        tree->nodes += (uint64_t)(decoder->code->symbols * decoder->prior.axis_count);
    }
    for (int k = 0; k < decoder->code->symbols; k++)
        labels[k] = (uint8_t)stbc_constellation_nearest(tree->constellation, symbols[k]);
}

void stbc_decoder_decide(stbc_decoder *decoder, const stbc_complex *channel,
                         const stbc_complex *received, uint8_t *labels)
{
    stbc_decoder_decide_among(decoder, channel, received, NULL, labels);
}

void stbc_decoder_decide_among(stbc_decoder *decoder, const stbc_complex *channel,
                               const stbc_complex *received, const stbc_finalists *finalists,
                               uint8_t *labels)
{
    const stbc_frame_view frame = {decoder->code, decoder->rx_antennas, channel, received};
    stbc_tree *tree = &decoder->tree;
    if (decoder->kind == STBC_DECODER_EXHAUSTIVE) {
        tree->nodes += stbc_search_exhaustive(&frame, tree->constellation, tree->cancel, labels);
        return;
    }
    if (!stbc_decoder_is_ml(decoder->kind)) {
        decide_by_filter(decoder, &frame, labels);
        return;
    }
    triangulate(decoder, &frame);
    double columns[STBC_MAX_REALS] = {0};
    if (decoder->kind == STBC_DECODER_SPHERE)
        stbc_search_sphere(tree, columns);
    else
        stbc_search_conditional(tree, decoder->kind == STBC_DECODER_FAST, finalists, columns);
    label_columns(decoder, columns, labels);
}

bool stbc_decoder_try(stbc_decoder *decoder, const stbc_complex *channel,
                      const stbc_complex *received, uint64_t most_nodes, uint8_t *labels)
{
    stbc_tree *tree = &decoder->tree;
    tree->node_limit = tree->nodes + most_nodes;
    stbc_decoder_decide(decoder, channel, received, labels);
    const bool finished = tree->nodes < tree->node_limit;
    tree->node_limit = UINT64_MAX;
    return finished;
}

static bool all_finite(const stbc_complex *values, int count)
{
    for (int i = 0; i < count; i++)
        if (!isfinite(creal(values[i])) || !isfinite(cimag(values[i])))
            return false;
    return true;
}

stbc_status stbc_decoder_decode(stbc_decoder *decoder, const stbc_complex *channel,
                                const stbc_complex *received, uint8_t *labels, stbc_error *error)
{
    if (!all_finite(channel, decoder->rx_antennas * decoder->code->tx_antennas))
        return stbc_fail(error, STBC_ERROR_INPUT, "the channel has an entry that is not finite");
    if (!all_finite(received, decoder->rx_antennas * decoder->code->time_slots))
        return stbc_fail(error, STBC_ERROR_INPUT, "a received sample is not finite");
    stbc_decoder_decide(decoder, channel, received, labels);
    return STBC_OK;
}

bool stbc_decoder_confirms(stbc_decoder *decoder, const stbc_complex *channel,
                           const stbc_complex *received, const uint8_t *labels)
{
    triangulate(decoder,
                &(stbc_frame_view){decoder->code, decoder->rx_antennas, channel, received});
    const stbc_triangle *triangle = &decoder->tree.triangle;
    double candidate[STBC_MAX_REALS];
    for (int i = 0; i < triangle->size; i++) {
        const int real = triangle->order[i];
        const stbc_complex point = decoder->tree.constellation->points[labels[real / 2]];
        candidate[i] = real % 2 ? cimag(point) : creal(point);
    }
    return !stbc_search_beats(&decoder->tree, candidate);
}
