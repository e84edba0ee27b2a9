#include "differences/sieve.h"
#include "fixtures.h"

enum { LANES = 11, MOST = 49 * 49 };

typedef struct {
    const stbc_moves *moves;
    int inner;
    bool passed[LANES][MOST];
} record;

static void note(void *context, int lane, const stbc_difference *difference)
{
    record *seen = context;
    int index = 0;
    for (int k = seen->moves->symbols - seen->inner; k < seen->moves->symbols; k++)
        index = index * seen->moves->count + difference->moves[k];
    assert_false(seen->passed[lane][index]);
    seen->passed[lane][index] = true;
}

static double determinant(const stbc_gauge *gauge, const stbc_moves *moves, int inner,
                          stbc_difference difference, int index)
{
    for (int k = 1; k <= inner; k++, index /= moves->count)
        difference.moves[moves->symbols - k] = (uint16_t)(index % moves->count);
    static stbc_gauge_batch batch;
    stbc_reading reading;
    batch.count = 0;
    stbc_gauge_add(&batch, moves, &difference);
    gauge->kernels.encode(gauge, &batch);
    gauge->kernels.read(gauge, 0, &batch, NULL, &reading);
    return reading.volume[0];
}

/* All under the cut pass, alike on every vector path. Of a square code, hardly any others do. */
static void assert_sieves(stbc_link link, double cut)
{
    stbc_error error;
    stbc_moves moves;
    assert_ok(stbc_moves_init(&moves, link.constellation, link.code->symbols, &error));
    stbc_projection gains = {.rows = link.code->tx_antennas};
    for (int i = 0; i < gains.rows; i++)
        gains.entries[i][i] = 1.0 / (1 + i);
    static stbc_gauge gauge;
    stbc_gauge_init(&gauge, link.code, &gains, stbc_simd_best());

    static record seen[STBC_SIMD_LEVELS];
    stbc_difference outer[LANES];
    int breadth = 0;
    for (stbc_simd simd = STBC_SIMD_PORTABLE; simd <= stbc_simd_best(); simd++) {
        stbc_sieve *sieve = stbc_sieve_create(&moves, &gauge, simd);
        assert_non_null(sieve);
        breadth = stbc_sieve_breadth(sieve);
        seen[simd] = (record){&moves, .inner = breadth > moves.count ? 2 : 1};
        for (int lane = 0; lane < LANES; lane++)
            outer[lane] = stbc_sieve_draw(sieve, &(stbc_dice){.draw = (uint64_t)lane});
        stbc_sieve_run(sieve, outer, LANES, cut, note, &seen[simd]);
        assert_memory_equal(seen[simd].passed, seen[0].passed, sizeof seen[0].passed);
        stbc_sieve_destroy(sieve);
    }
    int under = 0;
    for (int i = 0; i < LANES * breadth; i++) {
        const double value =
            determinant(&gauge, &moves, seen->inner, outer[i / breadth], i % breadth);
        under += value <= cut;
        if (value <= cut || (value > 1.1 * cut && gauge.rows == gauge.slots))
            assert_int_equal(seen->passed[i / breadth][i % breadth], value <= cut);
    }
    assert_in_range(under, 3, LANES * breadth / 4);
    stbc_moves_release(&moves);
    stbc_link_release(&link);
}

TEST(the_sieve_agrees_with_the_determinant)
{
    assert_sieves(builtin_link("3d-mimo", "16qam", 2), 300);
    assert_sieves(builtin_link("ifs", "8psk", 2), 0.02);
    assert_sieves(builtin_link("golden", "256qam", 2), 500);
    rng random = {.seed = 3};
    assert_sieves((stbc_link){random_dense_code(&random, 3, 3, 5),
                              random_constellation(&random, 4, false), .rx_antennas = 2},
                  0.5);
    assert_sieves((stbc_link){random_dense_code(&random, 2, 5, 5),
                              random_constellation(&random, 4, false), .rx_antennas = 2},
                  10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_sieve_agrees_with_the_determinant)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
