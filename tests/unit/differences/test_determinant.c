#include "differences/determinant.h"
#include "fixtures.h"

static stbc_code *code_with(const char *name, const char *parameter, double value)
{
    stbc_error error;
    stbc_code *code;
    assert_ok(
        stbc_code_create_builtin(&code, name, &(stbc_parameter){parameter, value}, 1, &error));
    return code;
}

/* Destroys the code. */
static stbc_criteria examine(stbc_code *code, const char *modulation, double budget)
{
    stbc_error error;
    stbc_constellation *constellation = builtin_constellation(modulation);
    stbc_criteria criteria;
    assert_ok(stbc_criteria_find(code, constellation, budget, &criteria, &error));
    assert_int_equal(stbc_difference_shape(code, constellation, criteria.witness).rank,
                     criteria.min_rank);
    stbc_constellation_destroy(constellation);
    stbc_code_destroy(code);
    return criteria;
}

/* The rate-2 4x4 codes are in tests/system/test_inspect.py: sanitizers make them too slow here. */
TEST(qpsk_minima_and_counts)
{
    static const struct {
        const char *name;
        double min_det;
        uint64_t count; /* 0 where there is no independent figure */
        int rank;
    } rows[] = {
        {"ifs-rate1", 256, 16, 4}, {"ciod", 163.84, 32, 4}, {"cod34", 809.086, 12, 4},
        {"jafarkhani", 0, 160, 2}, {"golden", 3.2, 0, 2},   {"alamouti", 16, 8, 2},
    };
    for (size_t i = 0; i < STBC_COUNT(rows); i++) {
        const stbc_criteria found = examine(builtin_code(rows[i].name), "qpsk", STBC_SEARCH_BUDGET);
        assert_true(found.exhaustive);
        assert_near(found.min_det, rows[i].min_det, 1e-5 * rows[i].min_det);
        assert_int_equal(found.min_rank, rows[i].rank);
        if (rows[i].count)
            assert_int_equal(found.min_det_count, rows[i].count);
    }
}

TEST(the_local_search_reaches_past_the_walk)
{
    const stbc_criteria found = examine(builtin_code("ifs"), "qpsk", 1e3);
    assert_int_equal(found.walked, 32 + 480); /* those that change one axis or two */
    int axes = 0;
    for (int k = 0; k < 8; k++)
        axes += (creal(found.witness[k]) != 0) + (cimag(found.witness[k]) != 0);
    assert_true(axes > 2);
}

TEST(with_fewer_slots_than_antennas_every_difference_is_singular)
{
    const stbc_criteria found = examine(code_with("vblast", "tx_antennas", 4), "qpsk", 1e4);
    assert_near(found.min_det, 0, 0);
    assert_int_equal(found.min_rank, 1);
    assert_int_equal(found.min_det_count, 9 * 9 * 9 * 9 - 1);
}

/* For Alamouti's code the determinant is |difference|^4. */
TEST(constellations_off_the_square_grid)
{
    const stbc_criteria psk = examine(builtin_code("alamouti"), "8psk", 1e4);
    assert_near(psk.min_det, pow(2 * sin(M_PI / 8), 4), 1e-12);
    assert_int_equal(psk.min_det_count, 2 * 8);
    assert_int_equal(psk.walked, 33 * 33 - 1);

    const stbc_criteria bpsk = examine(builtin_code("alamouti"), "bpsk", 1e4);
    assert_near(bpsk.min_det, 16, 1e-12);
    assert_int_equal(bpsk.min_det_count, 4);
}

TEST(every_move_joins_the_points_that_it_says)
{
    stbc_error error;
    stbc_constellation *cross = builtin_constellation("32qam");
    stbc_moves moves;
    assert_ok(stbc_moves_init(&moves, cross, 1, &error));
    int pairs = 0;
    for (int m = 0; m < moves.count; m++)
        for (int i = 0; i < moves.list[m].pair_count; i++, pairs++) {
            const stbc_label_pair pair = stbc_move_pair(&moves, m, i);
            assert_true(cross->points[pair.to] - cross->points[pair.from] == moves.list[m].value);
        }
    assert_int_equal(pairs, 32 * 32);
    stbc_moves_release(&moves);
    stbc_constellation_destroy(cross);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(qpsk_minima_and_counts),
        cmocka_unit_test(the_local_search_reaches_past_the_walk),
        cmocka_unit_test(with_fewer_slots_than_antennas_every_difference_is_singular),
        cmocka_unit_test(constellations_off_the_square_grid),
        cmocka_unit_test(every_move_joins_the_points_that_it_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
