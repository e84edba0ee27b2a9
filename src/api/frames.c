/* Takes a caller's frames through the kernels. One that reads the noise variance has a single one
 * for all its lanes, so there each frame is scaled to a variance of 1. */
#include <float.h>
#include <math.h>

#include "api/receiver.h"
#include "base/error.h"

/* How far from 1 the kernels' inputs may lie. */
static const double reach = 0x1p20;

typedef struct {
    const stbc_complex *channel, *received;
    double noise_variance;
} frame;

/* For the receiver's own X, with the largest entry near 1, and not rounded. */
typedef struct {
    stbc_complex channel[STBC_MAX_RX * STBC_MAX_TX], received[STBC_MAX_RX * STBC_MAX_SLOTS];
    double noise_variance;
} scaled_frame;

static frame frame_at(const stbc_receiver *r, const stbc_frames *frames, size_t index)
{
    return (frame){frames->channels + index * (size_t)r->channel_entries,
                   frames->received + index * (size_t)r->received_entries,
                   frames->noise_variances ? frames->noise_variances[index]
                                           : frames->noise_variance};
}

static int lanes_from(const stbc_frames *frames, size_t first)
{
    return frames->count - first < STBC_BATCH ? (int)(frames->count - first) : STBC_BATCH;
}

/* The exponent of the largest part, far below any other for zeros. False unless all are finite. */
static bool find_exponent(const stbc_complex *values, int count, int *exponent)
{
    double largest = 0;
    for (int i = 0; i < count; i++) {
        if (!isfinite(creal(values[i])) || !isfinite(cimag(values[i])))
            return false;
        largest = fmax(largest, fmax(fabs(creal(values[i])), fabs(cimag(values[i]))));
    }
    *exponent = largest > 0 ? ilogb(largest) : 4 * DBL_MIN_EXP;
    return true;
}

static void shift(const stbc_complex *values, int count, int exponent, stbc_complex *shifted)
{
    for (int i = 0; i < count; i++)
        shifted[i] =
            stbc_cartesian(ldexp(creal(values[i]), exponent), ldexp(cimag(values[i]), exponent));
}

static stbc_status scale_frame(const stbc_receiver *r, const stbc_frames *frames, size_t index,
                               scaled_frame *scaled, stbc_error *error)
{
    const frame given = frame_at(r, frames, index);
    int of_channel, of_received;
    if (!find_exponent(given.channel, r->channel_entries, &of_channel))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "frame %zu: the channel has an entry that is not finite", index);
    if (!find_exponent(given.received, r->received_entries, &of_received))
        return stbc_fail(error, STBC_ERROR_INPUT, "frame %zu: a received sample is not finite",
                         index);
    const int of_link = ilogb(r->channel_scale);
    const int largest = of_channel + of_link > of_received ? of_channel + of_link : of_received;
    shift(given.channel, r->channel_entries, of_link - largest, scaled->channel);
    shift(given.received, r->received_entries, -largest, scaled->received);
    scaled->noise_variance = ldexp(given.noise_variance, -2 * largest);
    return STBC_OK;
}

static stbc_status check_noise(const stbc_frames *frames, bool may_be_zero, stbc_error *error)
{
    const double *variances =
        frames->noise_variances ? frames->noise_variances : &frames->noise_variance;
    for (size_t i = 0; i < (frames->noise_variances ? frames->count : 1); i++)
        if (!isfinite(variances[i]) || variances[i] < 0 || (variances[i] == 0 && !may_be_zero))
            return stbc_fail(error, STBC_ERROR_INPUT,
                             "the noise variance must be finite and %s 0, not %g",
                             may_be_zero ? "at least" : "above", variances[i]);
    return STBC_OK;
}

static void load(stbc_slot *slots, int lane, const stbc_complex *values, int count, double gain)
{
    for (int i = 0; i < count; i++)
        stbc_slots_write(slots + 2 * i, lane, values[i] * gain);
}

/* Not finite if an entry is not. */
static double mean_size(const stbc_complex *values, int count)
{
    double re = 0, im = 0;
    for (int i = 0; i < count; i++) {
        re += fabs(creal(values[i]));
        im += fabs(cimag(values[i]));
    }
    return (re + im) / count;
}

/* False for a frame that is beyond the kernels' reach, or not finite. */
static bool load_for_decisions(stbc_receiver *r, frame given, bool reads_noise, int lane)
{
    const double channel = mean_size(given.channel, r->channel_entries) * r->channel_scale;
    const double received = mean_size(given.received, r->received_entries);
    const double gain = 1 / (reads_noise ? sqrt(given.noise_variance) : channel);
    if (!(channel * gain > 1 / reach && (channel + received) * gain < reach &&
          isnormal(gain * r->channel_scale)))
        return false;
    load(r->channel, lane, given.channel, r->channel_entries, gain * r->channel_scale);
    load(r->received, lane, given.received, r->received_entries, gain);
    return true;
}

static void read_labels(const stbc_receiver *r, int lane, uint8_t *restrict labels)
{
    const stbc_slot *decided = r->hard.decided;
    for (int k = 0; k < r->link.code->symbols; k++) {
        const uint64_t key =
            stbc_point_key(decided[2 * k].real[lane], decided[2 * k + 1].real[lane]);
        labels[k] = (uint8_t)r->point_labels[stbc_receiver_place(r, key)];
    }
}

/* Writes the labels of those lanes that single precision can decide, and gives them. The batch
 * decoder takes any other from its rounded copy, which will not do; halving finds that rare one. */
static stbc_lanes decide_lanes(stbc_receiver *r, stbc_lanes lanes, uint8_t *labels)
{
    if (!lanes)
        return 0;
    const uint64_t redone = r->hard.scalar_frames;
    stbc_batch_decode(&r->hard, r->channel, r->received, lanes, NULL);
    if (r->hard.scalar_frames == redone) {
        for (stbc_lanes rest = lanes; rest; rest &= rest - 1) {
            const int lane = __builtin_ctzll(rest);
            read_labels(r, lane, labels + lane * r->link.code->symbols);
        }
        return lanes;
    }
    const int count = __builtin_popcountll(lanes);
    if (r->hard.scalar_frames - redone >= (uint64_t)(count + 7) / 8)
        return 0;
    stbc_lanes upper = lanes;
    for (int i = 0; i < count / 2; i++)
        upper &= upper - 1;
    return decide_lanes(r, lanes & ~upper, labels) | decide_lanes(r, upper, labels);
}

static stbc_status decode_batch(stbc_receiver *r, const stbc_frames *frames, size_t first,
                                uint8_t *labels, stbc_error *error)
{
    const int count = lanes_from(frames, first);
    const bool reads_noise = stbc_receiver_reads_noise(r);
    stbc_lanes loaded = 0;
    for (int lane = 0; lane < count && (r->hard.detector || r->hard.filter); lane++)
        if (load_for_decisions(r, frame_at(r, frames, first + (size_t)lane), reads_noise, lane))
            loaded |= (stbc_lanes)1 << lane;
    stbc_batch_decoder_set_noise_variance(&r->hard, 1);
    const stbc_lanes decided = decide_lanes(r, loaded, labels);

    for (int lane = 0; lane < count; lane++, labels += r->link.code->symbols) {
        if (decided >> lane & 1)
            continue;
        scaled_frame exact;
        if (scale_frame(r, frames, first + (size_t)lane, &exact, error) != STBC_OK)
            return STBC_ERROR_INPUT;
        /* More noise than this changes no decision, and might overflow. */
        stbc_decoder_set_noise_variance(r->hard.scalar, fmin(exact.noise_variance, 1e100));
        stbc_decoder_decide(r->hard.scalar, exact.channel, exact.received, labels);
    }
    return STBC_OK;
}

stbc_status stbc_receiver_decode(stbc_receiver *receiver, const stbc_frames *frames,
                                 uint8_t *labels, stbc_error *error)
{
    const size_t symbols = (size_t)receiver->link.code->symbols;
    stbc_status status =
        stbc_receiver_reads_noise(receiver) ? check_noise(frames, true, error) : STBC_OK;
    for (size_t first = 0; first < frames->count && status == STBC_OK; first += STBC_BATCH)
        status = decode_batch(receiver, frames, first, labels + first * symbols, error);
    return status;
}

static stbc_status prepare_soft(stbc_receiver *r, double clip, stbc_error *error)
{
    if (r->soft && r->clip == clip)
        return STBC_OK;
    stbc_soft_destroy(r->soft);
    r->clip = clip;
    const stbc_soft_options options = {
        .kind = r->link.decoder, .list_size = r->list_size, .llr_clip = clip};
    return stbc_soft_create(&r->soft, options, r->link.code, r->link.constellation,
                            r->link.rx_antennas, stbc_simd_best(), error);
}

/* An SNR beyond the kernels' reach is lowered to it, and the LLRs then grow in proportion. */
static stbc_status detect_batch(stbc_receiver *r, const stbc_frames *frames, size_t first, int bits,
                                double *llrs, stbc_error *error)
{
    const int count = lanes_from(frames, first);
    double growth[STBC_BATCH];
    for (int lane = 0; lane < count; lane++) {
        scaled_frame exact;
        if (scale_frame(r, frames, first + (size_t)lane, &exact, error) != STBC_OK)
            return STBC_ERROR_INPUT;
        const double gain = 1 / sqrt(fmax(exact.noise_variance, 1e-280));
        growth[lane] = gain > reach ? gain / reach * (gain / reach) : 1;
        load(r->channel, lane, exact.channel, r->channel_entries, fmin(gain, reach));
        load(r->received, lane, exact.received, r->received_entries, fmin(gain, reach));
    }
    stbc_soft_detect(r->soft, r->channel, r->received, 1, STBC_ALL_LANES >> (STBC_BATCH - count),
                     r->llrs, NULL);
    for (int lane = 0; lane < count; lane++)
        for (int bit = 0; bit < bits; bit++) {
            const double llr = r->llrs[bit].real[lane] * growth[lane];
            *llrs++ = fabs(llr) > r->clip ? copysign(r->clip, llr) : llr;
        }
    return STBC_OK;
}

stbc_status stbc_receiver_llr(stbc_receiver *receiver, const stbc_frames *frames, double clip,
                              double *llrs, stbc_error *error)
{
    const int bits = receiver->link.code->symbols * receiver->link.constellation->bits;
    stbc_status status = check_noise(frames, false, error);
    if (status == STBC_OK)
        status = prepare_soft(receiver, clip, error);
    for (size_t first = 0; first < frames->count && status == STBC_OK; first += STBC_BATCH)
        status = detect_batch(receiver, frames, first, bits, llrs + first * (size_t)bits, error);
    return status;
}
