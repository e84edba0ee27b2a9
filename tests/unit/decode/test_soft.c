#include "soft_rig.h"
#include "spacetime/builtin_codes.h"

static soft_batch batch;

typedef struct {
    stbc_complex parts[STBC_MAX_SYMBOLS][STBC_MAX_POINTS][MAX_SAMPLES];
    label_metrics least;
} census;

/* Tries every value of the symbols from k on, and gives the least metric. */
static double try_all(census *c, int k, const stbc_complex *rest)
{
    double least = INFINITY;
    for (int label = 0; label < batch.link.constellation->size; label++) {
        stbc_complex less[MAX_SAMPLES];
        double energy = 0;
        for (int i = 0; i < batch.samples; i++) {
            less[i] = rest[i] - c->parts[k][label][i];
            energy += stbc_abs2(less[i]);
        }
        const double metric = k + 1 < batch.link.code->symbols ? try_all(c, k + 1, less)
                                                               : energy / batch.noise_variance;
        c->least[k][label] = metric < c->least[k][label] ? metric : c->least[k][label];
        least = metric < least ? metric : least;
    }
    return least;
}

static void search_exhaustively(census *c, int lane)
{
    for (int k = 0; k < batch.link.code->symbols; k++)
        for (int label = 0; label < batch.link.constellation->size; label++) {
            pass_symbol(&batch, lane, k, batch.link.constellation->points[label],
                        c->parts[k][label]);
            c->least[k][label] = INFINITY;
        }
    stbc_complex y[MAX_SAMPLES];
    stbc_slots_read(batch.received, batch.samples, lane, y);
    try_all(c, 0, y);
}

/* Frees the link. Larger codebooks get fewer lanes. */
static void assert_exact(stbc_link link, rng *random)
{
    static const double snrs_db[] = {-20, 3, 12, 25, 50, 100}, clips[] = {6, INFINITY, 20, 1e30};
    static census c;
    const int bits = link.code->symbols * link.constellation->bits;
    const int lanes = bits <= 8 ? 24 : bits <= 12 ? 12 : ODD_LANES + 2;
    const double clip = clips[random_below(random, STBC_COUNT(clips))];
    stbc_soft_detector *detector =
        soft_detector(link, (stbc_soft_options){STBC_DECODER_FAST, 0, clip}, stbc_simd_best());
    for (size_t i = 0; i < STBC_COUNT(snrs_db); i++) {
        if (bits > 12 && random_below(random, 3))
            continue;
        draw_batch(&batch, link, snrs_db[i], random);
        assert_true(detect(detector, &batch, ((stbc_lanes)1 << lanes) - 1) > 0);
        for (int lane = 0; lane < lanes; lane++) {
            search_exhaustively(&c, lane);
            assert_max_log(&batch, lane, c.least, clip);
        }
    }
    stbc_soft_destroy(detector);
    free_link(link);
}

TEST(every_small_builtin_code_is_exact)
{
    static const char *const modulations[] = {"bpsk", "qpsk", "8psk", "16qam", "64qam", "256qam"};
    rng random = {.seed = 1};
    for (size_t i = 0; stbc_builtin_code_at(i); i++)
        for (size_t m = 0; m < STBC_COUNT(modulations); m++) {
            const stbc_link link = builtin_link(stbc_builtin_code_at(i)->name, modulations[m],
                                                1 + random_below(&random, 3));
            if (link.code->symbols * link.constellation->bits <= 16)
                assert_exact(link, &random);
            else
                free_link(link);
        }
}

TEST(random_codes_and_constellations_are_exact)
{
    rng random = {.seed = 2};
    for (int trial = 0; trial < 60; trial++) {
        const int symbols = 2 + random_below(&random, 5),
                  size = 1 << 12 / symbols / (1 + trial % 2);
        stbc_link link = {.rx_antennas = 1 + random_below(&random, 3)};
        link.code = trial % 5 ? random_sparse_code(&random, 2, 8, symbols)
                              : random_dense_code(&random, 3, 2, symbols);
        link.constellation = trial % 3 ? random_constellation(&random, size, trial % 3 == 1)
                                       : builtin_constellation(symbols > 3 ? "qpsk" : "16qam");
        assert_exact(link, &random);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_small_builtin_code_is_exact),
        cmocka_unit_test(random_codes_and_constellations_are_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
