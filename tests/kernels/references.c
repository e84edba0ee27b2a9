#include "references.h"

#include <math.h>

#include "decode/triangle.h"

stbc_complex reference_gaussian(uint32_t radius_word, uint32_t angle_word)
{
    const double u = (radius_word + 0.5) * 0x1p-32;
    const double half_turns = (angle_word & 0x7fffff) * 0x1p-23 - 0.5 + (angle_word >> 31);
    return sqrt(-log(u)) * cexp(I * M_PI * half_turns);
}

reference_draw reference_draw_at(stbc_stream stream, uint64_t frame, int index)
{
    uint32_t words[4];
    stbc_stream_block(stream, STBC_PURPOSE_FRAME, frame, (uint32_t)index / 2, words);
    const uint32_t *pair = words + 2 * (index % 2);
    return (reference_draw){reference_gaussian(pair[0], pair[1]), pair[1]};
}

/* Entry (r, a) of H in a time slot. The slots' G start at these draws. */
static stbc_complex fading(const stbc_link *link, stbc_stream stream, uint64_t frame, int slot,
                           int r, int a)
{
    const int tx = link->code->tx_antennas, size = link->rx_antennas * tx;
    const int second_g =
        size * (link->channel.csi_error > 0 ? 2 : 1) + link->rx_antennas * link->code->time_slots;
    stbc_channel_factors f;
    stbc_channel_factorise(&link->channel, tx, link->rx_antennas, &f);
    stbc_complex sum = f.mean.at[r][a];
    for (int t = 0; t <= (link->channel.doppler > 0 ? slot : 0); t++)
        for (int e = 0; e < size; e++)
            sum +=
                f.time_factor.at[slot][t] * f.rx_factor.at[r][e / tx] * f.tx_factor.at[e % tx][a] *
                reference_draw_at(stream, frame, (t ? second_g + (t - 1) * size : 0) + e).gaussian;
    return sum;
}

reference_frame reference_transmit(const stbc_link *link, stbc_stream stream, uint64_t frame)
{
    const int rx = link->rx_antennas, tx = link->code->tx_antennas, slots = link->code->time_slots;
    stbc_complex symbols[STBC_MAX_SYMBOLS], x[STBC_MAX_TX * STBC_MAX_SLOTS];
    for (int k = 0; k < link->code->symbols; k++)
        symbols[k] =
            link->constellation->points[(reference_draw_at(stream, frame, k).second_word >> 23) %
                                        (uint32_t)link->constellation->size];
    stbc_code_encode(link->code, symbols, x);

    reference_frame made = {0};
    const double noise = sqrt(stbc_link_noise_variance(link, stream.snr_id));
    for (int i = 0; i < rx * slots; i++) {
        const int r = i / slots, slot = i % slots;
        made.received[i] = noise * reference_draw_at(stream, frame, rx * tx + i).gaussian;
        for (int a = 0; a < tx; a++) {
            const stbc_complex h = fading(link, stream, frame, slot, r, a);
            made.received[i] += h * x[a * slots + slot];
            made.channel[r * tx + a] += h / slots;
        }
    }
    for (int e = 0; e < rx * tx; e++)
        made.channel[e] += sqrt(link->channel.csi_error) *
                           reference_draw_at(stream, frame, rx * (tx + slots) + e).gaussian;
    return made;
}

double reference_metric(const stbc_link *link, const reference_frame *frame, double ridge,
                        const stbc_complex *symbols)
{
    stbc_complex x[STBC_MAX_TX * STBC_MAX_SLOTS], hx[STBC_MAX_RX * STBC_MAX_SLOTS];
    stbc_code_encode(link->code, symbols, x);
    stbc_through_channel(&(stbc_frame_view){link->code, link->rx_antennas, frame->channel, NULL}, x,
                         hx);
    double metric = 0;
    for (int i = 0; i < link->rx_antennas * link->code->time_slots; i++)
        metric += stbc_abs2(frame->received[i] - hx[i]);
    for (int k = 0; k < link->code->symbols; k++)
        metric += ridge * stbc_abs2(symbols[k]);
    return metric;
}

double factored_metric(const stbc_detector *detector, int lane, const stbc_complex *symbols)
{
    float s[STBC_MAX_REALS], metric = 0;
    for (int i = detector->size - 1; i >= 0; i--) {
        const int real = detector->order[i];
        s[i] = (float)(real % 2 ? cimag(symbols[real / 2]) : creal(symbols[real / 2]));
        float centre = detector->columns[i].start->real[lane];
        for (int j = detector->size - 1; j > i; j--)
            centre = fmaf(detector->couplings[j][i]->real[lane], s[j], centre);
        const float pivot = detector->columns[i].pivot->real[lane];
        metric = pivot > 0 ? fmaf(pivot * (centre - s[i]), centre - s[i], metric) : NAN;
    }
    return metric;
}
