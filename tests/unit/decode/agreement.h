/* Whether decoders decide alike on simulated frames. */
#ifndef TESTS_AGREEMENT_H
#define TESTS_AGREEMENT_H

#include "channel/transmitter.h"
#include "decode/batch_decoder.h"
#include "fixtures.h"

/* The first kind, on the vector path, against the others. Releases the link. */
static inline void assert_agreement(stbc_link link, double snr_db, uint64_t frames,
                                    const stbc_decoder_kind *kinds, size_t kind_count)
{
    stbc_error error;
    stbc_transmitter t;
    stbc_batch_decoder decoders[STBC_DECODER_KINDS];
    assert_ok(stbc_transmitter_init(&t, link.code, link.constellation, link.rx_antennas,
                                    &link.channel, stbc_simd_best(), &error));
    for (size_t i = 0; i < kind_count; i++)
        assert_ok(stbc_batch_decoder_init(&decoders[i], kinds[i], 0, link.code, link.constellation,
                                          link.rx_antennas, stbc_simd_best(), &error));

    const stbc_stream stream = {stbc_link_fingerprint(&link), stbc_snr_id(snr_db)};
    for (uint64_t first = 0; first < frames; first += STBC_BATCH) {
        stbc_transmitter_run(&t, stream, first,
                             (float)sqrt(stbc_link_noise_variance(&link, stream.snr_id)));
        for (size_t i = 0; i < kind_count; i++) {
            stbc_batch_decode(&decoders[i], t.channel, t.received, STBC_ALL_LANES, NULL);
            if (stbc_slots_compare_portable(decoders[i].decided, decoders[0].decided,
                                            2 * link.code->symbols))
                fail_msg("%s and %s differ on %s, %s, %d antennas, %g dB, in the batch at %llu",
                         stbc_decoder_names[kinds[0]], stbc_decoder_names[kinds[i]],
                         link.code->name, link.constellation->name, link.rx_antennas, snr_db,
                         (unsigned long long)first);
        }
    }
    for (size_t i = 0; i < kind_count; i++)
        stbc_batch_decoder_release(&decoders[i]);
    stbc_transmitter_release(&t);
    stbc_link_release(&link);
}

static inline void assert_fast_is_sphere(stbc_link link, double snr_db, uint64_t frames)
{
    assert_agreement(link, snr_db, frames,
                     (stbc_decoder_kind[]){STBC_DECODER_FAST, STBC_DECODER_SPHERE}, 2);
}

typedef struct {
    uint64_t differing, in_double_precision;
} comparison;

/* The link's decoder on the vector path, against the library's on each frame. Releases the link. */
static inline comparison compare_with_single_frames(stbc_link typed, double snr_db, uint64_t frames)
{
    stbc_error error;
    stbc_link link;
    stbc_transmitter t;
    stbc_batch_decoder batch;
    assert_ok(stbc_link_normalise(&link, &typed, &error));
    stbc_link_release(&typed);
    const stbc_code *code = link.code;
    assert_ok(stbc_transmitter_init(&t, code, link.constellation, link.rx_antennas, &link.channel,
                                    stbc_simd_best(), &error));
    assert_ok(stbc_batch_decoder_init(&batch, link.decoder, link.list_size, code,
                                      link.constellation, link.rx_antennas, stbc_simd_best(),
                                      &error));
    const stbc_stream stream = {1, stbc_snr_id(snr_db)};
    const double variance = stbc_link_noise_variance(&link, stream.snr_id);
    stbc_batch_decoder_set_noise_variance(&batch, variance);

    comparison found = {0};
    for (uint64_t frame = 0; frame < frames; frame++) {
        const int lane = (int)(frame % STBC_BATCH);
        if (lane == 0) {
            const uint64_t unused = frames - frame < STBC_BATCH ? frame + STBC_BATCH - frames : 0;
            stbc_transmitter_run(&t, stream, frame, (float)sqrt(variance));
            stbc_batch_decode(&batch, t.channel, t.received, STBC_ALL_LANES >> unused, NULL);
        }
        stbc_complex h[STBC_MAX_RX * STBC_MAX_TX], y[STBC_MAX_RX * STBC_MAX_SLOTS];
        stbc_complex decided[STBC_MAX_SYMBOLS];
        stbc_slots_read(t.channel, link.rx_antennas * code->tx_antennas, lane, h);
        stbc_slots_read(t.received, link.rx_antennas * code->time_slots, lane, y);
        stbc_slots_read(batch.decided, code->symbols, lane, decided);
        uint8_t labels[STBC_MAX_SYMBOLS];
        stbc_decoder_decide(batch.scalar, h, y, labels);
        bool differs = false;
        for (int k = 0; k < code->symbols; k++)
            differs = differs || cabs(decided[k] - link.constellation->points[labels[k]]) > 1e-6;
        found.differing += differs;
    }
    found.in_double_precision = batch.scalar_frames;
    stbc_batch_decoder_release(&batch);
    stbc_transmitter_release(&t);
    stbc_link_release(&link);
    return found;
}

/* 250 * scale frames, from where nearly all fail to where none does. */
static inline void assert_fast_is_sphere_on(const char *code, uint64_t scale)
{
    static const struct {
        const char *modulation;
        double snr_db;
        uint64_t frames;
    } rows[] = {
        {"qpsk", 0, 20},    {"qpsk", 6, 30},    {"qpsk", 12, 40},  {"qpsk", 22, 20},
        {"16qam", 8, 4},    {"16qam", 14, 10},  {"16qam", 20, 40}, {"16qam", 30, 20},
        {"64qam", 22, 2},   {"64qam", 28, 14},  {"64qam", 40, 20}, {"256qam", 34, 5},
        {"256qam", 40, 10}, {"256qam", 60, 15},
    };
    for (size_t i = 0; i < STBC_COUNT(rows); i++) {
        /* On this one, the textbook search takes seconds per frame. */
        if (strcmp(code, "ifs") == 0 && strcmp(rows[i].modulation, "256qam") == 0)
            continue;
        assert_fast_is_sphere(builtin_link(code, rows[i].modulation, 2), rows[i].snr_db,
                              rows[i].frames * scale);
    }
}

#endif
