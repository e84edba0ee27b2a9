#include "decode/decoder.h"
#include "soft_rig.h"

static soft_batch batch;

static long double inner_product(const stbc_complex *a, const stbc_complex *b)
{
    long double sum = 0;
    for (int i = 0; i < batch.samples; i++)
        sum += (long double)creal(a[i]) * creal(b[i]) + (long double)cimag(a[i]) * cimag(b[i]);
    return sum;
}

/* Gauss and Jordan's method, for a positive definite matrix. */
static void invert(long double m[][STBC_MAX_REALS], int size)
{
    for (int k = 0; k < size; k++) {
        const long double pivot = m[k][k];
        m[k][k] = 1;
        for (int j = 0; j < size; j++)
            m[k][j] /= pivot;
        for (int i = 0; i < size; i++) {
            const long double share = i == k ? 0 : m[i][k];
            m[i][k] -= share;
            for (int j = 0; j < size; j++)
                m[i][j] -= share * m[k][j];
        }
    }
}

static void combine(const long double *weights, stbc_complex columns[][MAX_SAMPLES], int size,
                    stbc_complex *sum)
{
    for (int e = 0; e < batch.samples; e++) {
        long double complex tap = 0;
        for (int j = 0; j < size; j++)
            tap += weights[j] * columns[j][e];
        sum[e] = (stbc_complex)tap;
    }
}

/* Builds the filter, and measures what it lets through of each unknown, the others and the noise.
 */
static void filter_plainly(int lane, stbc_decoder_kind kind, label_metrics least)
{
    const stbc_constellation *constellation = batch.link.constellation;
    const stbc_prior prior = stbc_decoder_prior(kind, constellation);
    const int axes = prior.axis_count, size = batch.link.code->symbols * axes;
    stbc_complex y[MAX_SAMPLES], columns[STBC_MAX_REALS][MAX_SAMPLES];
    stbc_slots_read(batch.received, batch.samples, lane, y);
    for (int k = 0; k < batch.link.code->symbols; k++) {
        stbc_complex mean[MAX_SAMPLES];
        pass_symbol(&batch, lane, k, prior.mean, mean);
        for (int i = 0; i < batch.samples; i++)
            y[i] -= mean[i];
        for (int axis = 0; axis < axes; axis++)
            pass_symbol(&batch, lane, k, prior.axes[axis], columns[k * axes + axis]);
    }
    const double noise = batch.noise_variance / 2.0;
    long double inverse[STBC_MAX_REALS][STBC_MAX_REALS];
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            inverse[i][j] = inner_product(columns[i], columns[j]) +
                            (i == j && kind == STBC_DECODER_MMSE ? noise / prior.variance : 0);
    invert(inverse, size);
    memset(least, 0, sizeof(label_metrics));
    for (int i = 0; i < size; i++) {
        stbc_complex filter[MAX_SAMPLES];
        combine(inverse[i], columns, size, filter);
        long double variance = noise * inner_product(filter, filter);
        for (int j = 0; j < size; j++)
            variance += j == i ? 0 : prior.variance * powl(inner_product(filter, columns[j]), 2);
        const long double gain = inner_product(filter, columns[i]), out = inner_product(filter, y);
        for (int label = 0; label < constellation->size && variance > 0; label++) {
            const stbc_complex u = stbc_prior_unknowns(&prior, constellation->points[label]);
            const long double miss = out - gain * (i % axes ? cimag(u) : creal(u));
            least[i / axes][label] += (double)(miss * miss / (2 * variance));
        }
    }
}

TEST(linear_filters_match_their_measured_variance)
{
    static const char *const codes[] = {"alamouti", "golden", "liu", "vblast", "ciod"};
    static const char *const modulations[] = {"bpsk", "qpsk", "8psk", "64qam"};
    static const double snrs_db[] = {-20, 5, 15, 30, 60, 100};
    static label_metrics least;
    rng random = {.seed = 1};
    for (int trial = 0; trial < 120; trial++) {
        const stbc_decoder_kind kind = trial % 2 ? STBC_DECODER_ZF : STBC_DECODER_MMSE;
        const int choice = trial / 2 % 6;
        const stbc_link link = {.code = builtin_code(codes[trial % 5]),
                                .constellation =
                                    choice < 4 ? builtin_constellation(modulations[choice])
                                               : random_constellation(&random, 8, choice == 4),
                                .rx_antennas = 1 + random_below(&random, 4)};
        const stbc_soft_options options = {kind, 0, trial < 60 ? INFINITY : 8};
        if (stbc_soft_check(options, link.code, link.constellation, link.rx_antennas, NULL) ==
            STBC_OK) {
            stbc_soft_detector *detector = soft_detector(link, options, stbc_simd_best());
            const double snr_db = snrs_db[random_below(&random, STBC_COUNT(snrs_db))];
            draw_batch(&batch, link, snr_db, ODD_LANES, &random);
            detect(detector, &batch, STBC_ALL_LANES);
            /* This reference cannot invert a singular matrix. */
            const int first = kind == STBC_DECODER_ZF || snr_db > 60 ? NEARLY_SINGULAR_LANE : 0;
            for (int lane = first; lane < STBC_BATCH; lane++) {
                filter_plainly(lane, kind, least);
                assert_max_log(&batch, lane, least, options.llr_clip);
            }
            stbc_soft_destroy(detector);
        }
        free_link(link);
    }
}

TEST(filters_know_nothing_of_what_the_channel_hides)
{
    rng random = {.seed = 2};
    const stbc_link link = builtin_link("liu", "qpsk", 2);
    stbc_soft_detector *detector =
        soft_detector(link, (stbc_soft_options){STBC_DECODER_ZF, 0, INFINITY}, stbc_simd_best());
    for (int snr_db = -20; snr_db <= 100; snr_db += 60) {
        draw_batch(&batch, link, snr_db, ODD_LANES, &random);
        detect(detector, &batch, STBC_ALL_LANES);
        for (int bit = 0; bit < batch.bits; bit++) {
            assert_llr(&batch, ZERO_LANE, bit, 0, INFINITY);
            assert_llr(&batch, RANK_ONE_LANE, bit, 0, INFINITY);
        }
    }
    stbc_soft_destroy(detector);
    free_link(link);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(linear_filters_match_their_measured_variance),
        cmocka_unit_test(filters_know_nothing_of_what_the_channel_hides),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
