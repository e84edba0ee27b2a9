#include "unit.h"

#include "outer/textbook.h"

/* NR: Sionna 1.2.2. DVB-S2 and 802.11n: github.com/aff3ct/error_rate_references, LDPC/AWGN/BPSK. */
TEST(sum_product_meets_the_references)
{
    const stbc_outer_spec nr = with_flooding_sum_product(default_spec(STBC_OUTER_NR, 512, 1024));
    const stbc_outer_spec dvb = {STBC_OUTER_DVB_S2, 11880, 16200, STBC_SUM_PRODUCT,
                                 STBC_FLOODING,     10,    NULL};
    const stbc_outer_spec wifi = {STBC_OUTER_WIFI, 540, 648, STBC_SUM_PRODUCT,
                                  STBC_LAYERED,    10,  NULL};
    const struct {
        const stbc_outer_spec *spec;
        double ebn0_db;
        uint64_t blocks, errors;
    } points[] = {
        {&nr, 1.25, 1728, 411},    {&nr, 1.5, 2624, 207},   {&nr, 1.75, 6784, 100},
        {&dvb, 2.9, 681, 101},     {&dvb, 3.0, 2116, 102},  {&dvb, 3.1, 8112, 100},
        {&dvb, 3.2, 41996, 100},   {&wifi, 3.5, 1218, 105}, {&wifi, 4.0, 11285, 101},
        {&wifi, 4.5, 209988, 100},
    };
    for (size_t i = 0; i < STBC_COUNT(points); i++) {
        const bpsk_counts reference = {.blocks = points[i].blocks, .errors = points[i].errors};
        const bpsk_counts own =
            bpsk_count(*points[i].spec, 0, points[i].ebn0_db, reference.blocks, UINT64_MAX);
        print_message("# n = %d at %.2f dB: %.3g against %.3g, %+.1f standard errors\n",
                      points[i].spec->n, points[i].ebn0_db, error_rate(own), error_rate(reference),
                      excess(own, reference));
        assert_near(excess(own, reference), 0, 4);
    }
}

TEST(the_default_is_within_three_tenths_of_a_decibel)
{
    const struct {
        stbc_outer_spec spec;
        float fading_clip;
        double ebn0_db; /* where sum-product is near 1e-2 */
    } cases[] = {
        {default_spec(STBC_OUTER_NR, 512, 1024), 0, 1.8},
        {default_spec(STBC_OUTER_NR, 512, 1024), 8, 4.1},
        {default_spec(STBC_OUTER_NR, 200, 1000), 0, 1.25},
        {default_spec(STBC_OUTER_NR, 200, 1000), 30, 2.2},
        {default_spec(STBC_OUTER_WIFI, 1620, 1944), 0, 3.5},
    };
    for (size_t i = 0; i < STBC_COUNT(cases); i++) {
        const stbc_outer_spec spec = cases[i].spec;
        const float clip = cases[i].fading_clip;
        const bpsk_counts peer =
            bpsk_count(with_flooding_sum_product(spec), clip, cases[i].ebn0_db, 100000, 300);
        const bpsk_counts own =
            bpsk_count(spec, clip, cases[i].ebn0_db + 0.3, peer.blocks, UINT64_MAX);
        assert_true(excess(own, peer) < -4);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sum_product_meets_the_references),
        cmocka_unit_test(the_default_is_within_three_tenths_of_a_decibel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
