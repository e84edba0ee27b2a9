#include "api/receiver.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "base/names.h"
#include "link/scale.h"

static stbc_status find_kind(const char *name, stbc_decoder_kind *kind, stbc_error *error)
{
    size_t index = STBC_DECODER_FAST;
    const stbc_status status = stbc_names_match(name, "ml")
                                   ? STBC_OK
                                   : stbc_name_lookup("decoder", name, stbc_decoder_names,
                                                      STBC_DECODER_KINDS, &index, error);
    *kind = (stbc_decoder_kind)index;
    return status;
}

/* Multiplies by the power of two at or below `scale`, which rounds nothing, and gives that. */
static double scale_exactly(stbc_complex *values, int count, double scale)
{
    const double power = ldexp(1, ilogb(scale));
    for (int i = 0; i < count; i++)
        values[i] *= power;
    return power;
}

static stbc_status prepare(stbc_receiver *r, stbc_error *error)
{
    stbc_code *code = r->link.code;
    stbc_constellation *constellation = r->link.constellation;
    r->channel_scale =
        1 / scale_exactly(code->weights, stbc_weight_count(code), stbc_code_unit_scale(code)) /
        scale_exactly(constellation->points, constellation->size, stbc_point_scale(constellation));

    memset(r->point_labels, -1, sizeof r->point_labels);
    for (int label = 0; label < constellation->size; label++) {
        const stbc_complex point = constellation->points[label];
        const uint64_t key = stbc_point_key((float)creal(point), (float)cimag(point));
        const size_t place = stbc_receiver_place(r, key);
        r->point_keys[place] = key;
        r->point_labels[place] = (int16_t)label;
    }

    stbc_status status =
        stbc_batch_decoder_init(&r->hard, r->link.decoder, r->list_size, code, constellation,
                                r->link.rx_antennas, stbc_simd_best(), error);
    if (status != STBC_OK)
        return status;
    r->channel_entries = r->link.rx_antennas * code->tx_antennas;
    r->received_entries = r->link.rx_antennas * code->time_slots;
    r->channel = stbc_slots_create(2 * r->channel_entries);
    r->received = stbc_slots_create(2 * r->received_entries);
    r->llrs = stbc_slots_create(code->symbols * constellation->bits);
    return r->channel && r->received && r->llrs ? STBC_OK : stbc_out_of_memory(error);
}

stbc_status stbc_receiver_create(stbc_receiver **receiver, const char *decoder, int list_size,
                                 const stbc_code *code, const stbc_constellation *constellation,
                                 int rx_antennas, stbc_error *error)
{
    *receiver = NULL;
    stbc_decoder_kind kind;
    if (find_kind(decoder, &kind, error) != STBC_OK)
        return STBC_ERROR_INPUT;
    if (list_size != 0 && kind != STBC_DECODER_K_BEST)
        return stbc_fail(error, STBC_ERROR_INPUT, "the %s decoder has no list size",
                         stbc_decoder_names[kind]);
    stbc_receiver *r = calloc(1, sizeof *r);
    if (!r)
        return stbc_out_of_memory(error);
    r->link.code = stbc_code_copy(code);
    r->link.constellation = stbc_constellation_copy(constellation);
    r->link.rx_antennas = rx_antennas;
    r->link.decoder = kind;
    r->list_size = list_size ? list_size : STBC_DEFAULT_LIST_SIZE;
    stbc_status status = r->link.code && r->link.constellation
                             ? stbc_link_check_symbols(&r->link, error)
                             : stbc_out_of_memory(error);
    if (status == STBC_OK)
        status = prepare(r, error);
    if (status == STBC_OK)
        *receiver = r;
    else
        stbc_receiver_destroy(r);
    return status;
}

void stbc_receiver_destroy(stbc_receiver *receiver)
{
    if (!receiver)
        return;
    stbc_soft_destroy(receiver->soft);
    stbc_batch_decoder_release(&receiver->hard);
    free(receiver->channel);
    free(receiver->received);
    free(receiver->llrs);
    stbc_link_release(&receiver->link);
    free(receiver);
}

int stbc_receiver_reads_noise(const stbc_receiver *receiver)
{
    return !stbc_decoder_is_ml(receiver->link.decoder) && receiver->link.decoder != STBC_DECODER_ZF;
}
