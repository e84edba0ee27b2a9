/* Checks every kernel, on every vector path that runs here, against its plain reference and, bit
 * for bit, against the portable path. With --time it then times them. */
#include "decode/estimates.h"
#include "decode/searches.h"
#include "references.h"
#include "rig.h"

/* Frame numbers whose high half is set, and that cross a carry into it. */
static const uint64_t first_frame = (UINT64_C(7) << 32) - 2 * (uint64_t)STBC_BATCH;

static const stbc_channel channels[] = {
    {0},
    {.tx_correlation = 0.99, .rx_correlation = -0.9},
    {.tx_correlation = 1},
    {.tx_gain_db = {0, 0, -30, -30}},
    {.tx_gain_db = {0, -50, -50, -50}},
    {.model = STBC_RICIAN, .k_factor_db = 30},
    {.csi_error = 0.1},
    {.model = STBC_RICIAN, .rx_correlation = 0.5, .csi_error = 0.01, .doppler = 0.05},
};

static const char *const codes[] = {"liu",    "srinath-rajan", "3d-mimo", "bhv", "ifs",
                                    "golden", "cod34",         "vblast",  NULL};

enum { CASES = STBC_COUNT(channels) * STBC_COUNT(codes) };

/* Every code meets every channel, with the constellations and antenna counts in turn. */
static stbc_link link_for(int index, const char *const *modulations, int modulation_count)
{
    static const int rx_antennas[] = {2, 1, 2, 3, 8};
    const char *name = codes[index % STBC_COUNT(codes)];
    rng random = {.seed = (uint64_t)index};
    return (stbc_link){
        .code = name ? builtin_code(name) : random_dense_code(&random, 5, 3, 1 + index % 7),
        .constellation = builtin_constellation(modulations[index % modulation_count]),
        .rx_antennas = rx_antennas[index % STBC_COUNT(rx_antennas)],
        .channel = channels[index / STBC_COUNT(codes)]};
}

#define EACH_PATH(simd) \
    for (stbc_simd simd = STBC_SIMD_PORTABLE; (simd) <= stbc_simd_best(); (simd)++)

static void assert_lane(const stbc_slot *slots, int lane, const stbc_complex *expected, int count,
                        double tolerance)
{
    for (int i = 0; i < count; i++) {
        stbc_complex actual;
        stbc_slots_read(slots + 2 * i, 1, lane, &actual);
        assert_near(cabs(actual - expected[i]), 0, tolerance);
    }
}

TEST(gaussians_keep_their_precision_to_both_ends)
{
    stbc_slot words[2], gaussians[2];
    rng random = {.seed = 1};
    EACH_PATH (simd)
        for (int shift = 0; shift < 32 * 40; shift++) {
            for (int lane = 0; lane < STBC_BATCH; lane++) {
                const uint32_t small =
                    lane < 2 ? (uint32_t)(UINT64_C(0x7fffffff) >> shift % 32)
                             : (uint32_t)(random_uniform(&random) * 0x1p32) >> shift % 32;
                words[0].word[lane] = lane % 2 ? small : ~small;
                words[1].word[lane] = (uint32_t)(random_uniform(&random) * 0x1p32);
            }
            memcpy(gaussians, words, sizeof words);
            STBC_PICK_KERNEL(stbc_gaussian, simd)(gaussians, 1);
            for (int lane = 0; lane < STBC_BATCH; lane++) {
                const stbc_complex expected =
                    reference_gaussian(words[0].word[lane], words[1].word[lane]);
                assert_lane(gaussians, lane, &expected, 1, 4e-7 * cabs(expected));
            }
        }
}

TEST(draws_are_those_of_scalar_philox)
{
    enum { BLOCKS = 9 };
    const stbc_stream stream = {UINT64_C(0xfedcba9876543210), -12500000};
    stbc_slot gaussians[4 * BLOCKS], spares[2 * BLOCKS];
    EACH_PATH (simd)
        for (uint64_t first = first_frame; first < first_frame + 4 * (uint64_t)STBC_BATCH;
             first += STBC_BATCH) {
            STBC_PICK_KERNEL(stbc_draw, simd)
            (&(stbc_draws){stream, first, BLOCKS, gaussians, BLOCKS, spares});
            for (int i = 0; i < 2 * BLOCKS * STBC_BATCH; i++) {
                const int index = i / STBC_BATCH, lane = i % STBC_BATCH;
                const reference_draw expected =
                    reference_draw_at(stream, first + (uint64_t)lane, index);
                assert_int_equal(spares[index].word[lane], expected.second_word);
                assert_lane(gaussians + 2 * index, lane, &expected.gaussian, 1,
                            4e-7 * cabs(expected.gaussian));
            }
        }
}

TEST(frames_follow_the_signal_model)
{
    static const char *const modulations[] = {"bpsk",  "qpsk",  "8psk",  "16qam",
                                              "32qam", "64qam", "256qam"};
    const stbc_stream stream = {3, 10000000};
    for (int index = 0; index < CASES; index++) {
        rig r;
        rig_open(&r, link_for(index, modulations, STBC_COUNT(modulations)), stbc_simd_best());
        stbc_transmitter_run(&r.transmitter, stream, first_frame, rig_noise(&r, stream));
        const int rx = r.link.rx_antennas;
        const double signal =
            sqrt(stbc_constellation_energy(r.link.constellation) * r.link.code->tx_antennas);
        for (int lane = index % 11; lane < STBC_BATCH; lane += 11) {
            const reference_frame expected =
                reference_transmit(&r.link, stream, first_frame + (uint64_t)lane);
            assert_lane(r.transmitter.channel, lane, expected.channel,
                        rx * r.link.code->tx_antennas, 4e-6);
            assert_lane(r.transmitter.received, lane, expected.received,
                        rx * r.link.code->time_slots, 4e-6 * signal);
        }
        rig_close(&r);
    }
}

static reference_frame frame_in_lane(const rig *r, int lane)
{
    const stbc_link *link = &r->link;
    reference_frame frame;
    stbc_slots_read(r->transmitter.channel, link->rx_antennas * link->code->tx_antennas, lane,
                    frame.channel);
    stbc_slots_read(r->transmitter.received, link->rx_antennas * link->code->time_slots, lane,
                    frame.received);
    return frame;
}

/* How far rounding moves the differences between some metrics, the extreme symbols' among them. */
static double metric_spread(const rig *r, int lane, rng *random)
{
    const stbc_detector *detector = r->decoder.detector;
    const stbc_link *link = &r->link;
    const reference_frame frame = frame_in_lane(r, lane);
    double ridge = 0, lowest = INFINITY, highest = -INFINITY;
    for (int e = 0; e < link->rx_antennas * link->code->tx_antennas; e++)
        ridge += stbc_abs2(frame.channel[e]) * detector->factor.ridge_per_gain;

    for (int trial = 0; trial < 4; trial++) {
        stbc_complex symbols[STBC_MAX_SYMBOLS];
        for (int k = 0; k < link->code->symbols; k++) {
            const double reach =
                trial == 1 ? sqrt(stbc_constellation_energy(link->constellation)) : 1e3;
            const int label = trial ? stbc_constellation_nearest(link->constellation,
                                                                 reach * random_gaussian(random))
                                    : stbc_sent_label(&r->transmitter, k, lane);
            symbols[k] = link->constellation->points[label];
        }
        const double offset = factored_metric(detector, lane, symbols) -
                              reference_metric(link, &frame, ridge, symbols);
        if (isnan(offset))
            return 0; /* such a frame is left to double precision */
        lowest = fmin(lowest, offset);
        highest = fmax(highest, offset);
    }
    return highest - lowest;
}

static const char *const constellations[] = {"qpsk", "16qam", "bpsk", "256qam", "8psk", "16qam",
                                             "8hex", "64qam", "qpsk", "32apsk", "4pam"};

TEST(rounding_stays_well_within_the_tolerance)
{
    rng random = {.seed = 2};
    for (int index = 0; index < CASES; index++) {
        rig r;
        rig_open(&r, link_for(index, constellations, STBC_COUNT(constellations)), stbc_simd_best());
        stbc_detector *detector = r.decoder.detector;
        for (int snr_db = -20; snr_db <= 60; snr_db += 5) {
            const stbc_stream stream = {(uint64_t)index, stbc_snr_id(snr_db)};
            stbc_transmitter_run(&r.transmitter, stream, 0, rig_noise(&r, stream));
            detector->factor.run(&detector->factor, r.transmitter.channel, r.transmitter.received);
            detector->kernels->round(detector);
            for (int lane = 0; lane < STBC_BATCH; lane++)
                assert_near(metric_spread(&r, lane, &random) / detector->tolerance.real[lane], 0,
                            0.25);
        }
        rig_close(&r);
    }
}

/* The largest error of a lane's unbiased estimates, over its bound. */
static double estimate_error(const rig *r, int lane, double noise_variance)
{
    const stbc_filter *f = r->decoder.filter;
    const reference_frame frame = frame_in_lane(r, lane);
    stbc_complex symbols[STBC_MAX_SYMBOLS];
    stbc_estimate_linear(
        &(stbc_frame_view){r->link.code, r->link.rx_antennas, frame.channel, frame.received},
        &f->prior, noise_variance, symbols);
    const vdoubt doubt = doubt_of(f, lane / LANES);
    double largest = 0;
    for (int i = 0; i < f->size; i++) {
        const stbc_complex both = stbc_prior_unknowns(&f->prior, symbols[i / f->prior.axis_count]);
        const double exact = i % f->prior.axis_count ? cimag(both) : creal(both);
        vfloat bound = {0};
        const float estimate = unbias(f, i, lane / LANES, doubt, &bound)[lane % LANES];
        /* No decision is taken with a bound beyond the estimate's own size. */
        if (bound[lane % LANES] < fabsf(estimate) + f->radius)
            largest = fmax(largest, fabs(estimate - exact) / bound[lane % LANES]);
    }
    return largest;
}

TEST(a_filter_rounds_well_within_its_bound)
{
    rng random = {.seed = 3};
    for (int index = 0; index < 2 * CASES; index++) {
        stbc_link link = link_for(index / 2, constellations, STBC_COUNT(constellations));
        if (index % 5 == 0) {
            stbc_constellation_destroy(link.constellation);
            link.constellation = random_constellation(&random, 2 << index % 3, false);
        }
        const bool zf =
            index % 2 && !stbc_decoder_check(STBC_DECODER_ZF, link.code, link.constellation,
                                             link.rx_antennas, NULL);
        link.decoder = zf ? STBC_DECODER_ZF : STBC_DECODER_MMSE;
        rig r;
        rig_open(&r, link, stbc_simd_best());
        const stbc_factor *factor = &r.decoder.filter->factor;
        for (int snr_db = -20 + index % 10; snr_db <= 70; snr_db += 10) {
            const stbc_stream stream = {(uint64_t)index, stbc_snr_id(snr_db)};
            const double variance = zf ? 0 : stbc_link_noise_variance(&r.link, stream.snr_id);
            stbc_transmitter_run(&r.transmitter, stream, 0, rig_noise(&r, stream));
            factor->run(factor, r.transmitter.channel, r.transmitter.received);
            for (int lane = 0; lane < STBC_BATCH; lane++)
                assert_near(estimate_error(&r, lane, variance), 0, 0.25);
        }
        rig_close(&r);
    }
}

static uint64_t run_batch(rig *r, stbc_stream stream)
{
    stbc_transmitter_run(&r->transmitter, stream, first_frame, rig_noise(r, stream));
    return stbc_batch_decode(&r->decoder, r->transmitter.channel, r->transmitter.received,
                             STBC_ALL_LANES, NULL);
}

TEST(every_path_gives_the_same_bits_and_the_decisions_of_sphere)
{
    static const char *const modulations[] = {"qpsk", "bpsk", "16qam",  "8psk",  "qpsk", "64qam",
                                              "4hex", "qpsk", "256qam", "32qam", "8pam"};
    for (int index = 0; index < CASES; index++) {
        rig sphere;
        stbc_link link = link_for(index, modulations, STBC_COUNT(modulations));
        /* Large searches on the degenerate channels would take minutes. */
        const bool small = stbc_link_bits_per_frame(&link) <= 24;
        if (!small && (link.rx_antennas < 2 || index >= (int)STBC_COUNT(codes))) {
            stbc_link_release(&link);
            continue;
        }
        const stbc_stream stream = {(uint64_t)index,
                                    stbc_snr_id(4 + 3.5 * link.constellation->bits)};
        link.decoder = STBC_DECODER_SPHERE;
        rig_open(&sphere, link, STBC_SIMD_PORTABLE);
        run_batch(&sphere, stream);

        uint64_t nodes[STBC_SIMD_LEVELS];
        EACH_PATH (simd) {
            rig r;
            rig_open(&r, link_for(index, modulations, STBC_COUNT(modulations)), simd);
            nodes[simd] = run_batch(&r, stream);
            assert_int_equal(nodes[simd], nodes[STBC_SIMD_PORTABLE]);
            assert_memory_equal(r.transmitter.received, sphere.transmitter.received,
                                sizeof(stbc_slot) *
                                    (size_t)(2 * r.link.rx_antennas * r.link.code->time_slots));
            /* A channel of rank one can send two codewords to the same point. */
            if (r.link.channel.tx_correlation < 1)
                assert_memory_equal(r.decoder.decided, sphere.decoder.decided,
                                    sizeof(stbc_slot) * (size_t)(2 * r.link.code->symbols));
            rig_close(&r);
        }
        rig_close(&sphere);
    }
}

TEST(every_path_gives_the_same_bits_with_a_filter)
{
    static const stbc_decoder_kind kinds[] = {STBC_DECODER_MMSE, STBC_DECODER_SIC,
                                              STBC_DECODER_K_BEST, STBC_DECODER_K_BEST};
    for (int index = 0; index < CASES; index++) {
        rig rigs[STBC_SIMD_LEVELS];
        EACH_PATH (simd) {
            stbc_link link = link_for(index, constellations, STBC_COUNT(constellations));
            link.decoder = kinds[index % STBC_COUNT(kinds)];
            link.list_size = 2 + index % 7;
            rig *r = &rigs[simd];
            rig_open(r, link, simd);
            run_batch(r,
                      (stbc_stream){(uint64_t)index, stbc_snr_id(4 * r->link.constellation->bits)});
            assert_int_equal(r->decoder.scalar_frames, rigs[0].decoder.scalar_frames);
            assert_memory_equal(r->decoder.decided, rigs[0].decoder.decided,
                                sizeof(stbc_slot) * (size_t)(2 * r->link.code->symbols));
        }
        EACH_PATH (simd)
            rig_close(&rigs[simd]);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gaussians_keep_their_precision_to_both_ends),
        cmocka_unit_test(draws_are_those_of_scalar_philox),
        cmocka_unit_test(frames_follow_the_signal_model),
        cmocka_unit_test(rounding_stays_well_within_the_tolerance),
        cmocka_unit_test(a_filter_rounds_well_within_its_bound),
        cmocka_unit_test(every_path_gives_the_same_bits_and_the_decisions_of_sphere),
        cmocka_unit_test(every_path_gives_the_same_bits_with_a_filter),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    if (failures == 0 && argc == 2 && strcmp(argv[1], "--time") == 0)
        time_kernels();
    return failures;
}
