#include "outer/interleaver.h"
#include "unit.h"

static const stbc_stream stream = {7, 0};

TEST(it_is_one_permutation_on_every_vector_path)
{
    enum { N = 2500 };
    int32_t order[N] = {0}, other[N] = {0};
    stbc_interleave(stream, 3, N, STBC_SIMD_PORTABLE, order);
    stbc_interleave(stream, 3, N, stbc_simd_best(), other);
    assert_memory_equal(order, other, sizeof order);
    bool seen[N] = {false};
    for (int i = 0; i < N; i++) {
        assert_in_range(order[i], 0, N - 1);
        assert_false(seen[order[i]]);
        seen[order[i]] = true;
    }
}

/* Counts how many bits go from each tenth of a block to each. Pearson's statistic of that table has
 * 81 degrees of freedom, and so a variance of 162. */
TEST(it_favours_no_place)
{
    enum { N = 2500, PARTS = 10, BLOCKS = 400 };
    double counts[PARTS][PARTS] = {{0}}, statistic = 0;
    int32_t order[N] = {0};
    for (uint64_t block = 0; block < BLOCKS; block++) {
        stbc_interleave(stream, block, N, stbc_simd_best(), order);
        for (int i = 0; i < N; i++)
            counts[i * PARTS / N][order[i] * PARTS / N]++;
    }
    const double expected = (double)BLOCKS * N / (PARTS * PARTS);
    for (int cell = 0; cell < PARTS * PARTS; cell++)
        statistic += pow(counts[cell / PARTS][cell % PARTS] - expected, 2) / expected;
    assert_near(statistic, 81, 4 * sqrt(162));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_is_one_permutation_on_every_vector_path),
        cmocka_unit_test(it_favours_no_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
