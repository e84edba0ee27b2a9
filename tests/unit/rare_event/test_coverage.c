/* The intervals of both estimators over 200 seeds, on full-size codes. The truths are rows of
 * tests/data/error-rates.csv, whose own errors are a seventh of an interval's half-width or less.
 */
#include "sampling.h"

static void check(const char *code, const char *modulation, stbc_estimator estimator, double snr_db,
                  double ber, double fer)
{
    stbc_link link = builtin_link(code, modulation, 2);
    assert_coverage(&link, estimator, snr_db, (stbc_stop_rule){.precision = 0.15}, ber, fer);
    stbc_link_release(&link);
}

TEST(counted_intervals_cover)
{
    check("liu", "qpsk", STBC_MONTE_CARLO, 14, 2.4313e-04, 2.0778e-03);
    check("liu", "16qam", STBC_MONTE_CARLO, 18, 6.2144e-03, 6.2375e-02);
}

TEST(sampled_intervals_cover)
{
    check("liu", "qpsk", STBC_RARE_EVENT, 30, 8.9114e-15, 4.5056e-14);
    check("bhv", "qpsk", STBC_RARE_EVENT, 30, 1.7866e-11, 1.3965e-10);
    check("liu", "16qam", STBC_RARE_EVENT, 40, 8.3109e-16, 3.2868e-15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counted_intervals_cover),
        cmocka_unit_test(sampled_intervals_cover),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
