#include "fixtures.h"

/* The mean number of bits in which nearest neighbours differ. */
static double bits_between_neighbours(const stbc_constellation *c, double distance)
{
    int pairs = 0, bits = 0;
    for (int i = 0; i < c->size; i++)
        for (int j = 0; j < i; j++) {
            const double apart = cabs(c->points[i] - c->points[j]);
            assert_true(apart > distance - 1e-9);
            pairs += apart < distance + 1e-9;
            bits += apart < distance + 1e-9 ? __builtin_popcount((unsigned)(i ^ j)) : 0;
        }
    return (double)bits / pairs;
}

TEST(built_ins_have_their_energy_spacing_and_labels)
{
    const struct {
        const char *name;
        int size, levels;
        double energy, distance, bits;
    } rows[] = {
        {"bpsk", 2, 2, 1, 2, 1},
        {"4-QAM", 4, 2, 2, 2, 1},
        {"8PSK", 8, 0, 1, 2 * sin(M_PI / 8), 1},
        {"16-QAM", 16, 4, 10, 2, 1},
        {"32qam", 32, 0, 20, 2, 60.0 / 52},
        {"64qam", 64, 8, 42, 2, 1},
        {"256qam", 256, 16, 170, 2, 1},
    };
    for (size_t i = 0; i < STBC_COUNT(rows); i++) {
        stbc_constellation *c = builtin_constellation(rows[i].name);
        assert_int_equal(stbc_constellation_size(c), rows[i].size);
        assert_int_equal(c->levels, rows[i].levels);
        assert_near(stbc_constellation_energy(c), rows[i].energy, 1e-14);
        assert_near(bits_between_neighbours(c, rows[i].distance), rows[i].bits, 1e-14);
        stbc_constellation_destroy(c);
    }
}

TEST(no_point_is_nearer_than_the_nearest)
{
    static const char *const names[] = {"bpsk", "qpsk", "8psk", "16qam", "32qam", "256qam"};
    rng random = {.seed = 1};
    for (size_t i = 0; i < STBC_COUNT(names); i++) {
        stbc_constellation *c = builtin_constellation(names[i]);
        for (int trial = 0; trial < 500; trial++) {
            const stbc_complex z = 2 * sqrt(c->size) * random_gaussian(&random);
            const double least = stbc_abs2(z - c->points[stbc_constellation_nearest(c, z)]);
            for (int label = 0; label < c->size; label++)
                assert_true(least <= stbc_abs2(z - c->points[label]));
        }
        stbc_constellation_destroy(c);
    }
}

TEST(a_grid_with_other_labels_is_not_searched_by_axis)
{
    stbc_constellation *c;
    stbc_error error;
    assert_ok(stbc_constellation_create(&c, "natural", 4, (stbc_complex[]){-3, -1, 1, 3}, &error));
    assert_int_equal(c->levels, 0);
    assert_int_equal(c->axes, 1);
    stbc_constellation_destroy(c);
}

TEST(wrong_points_are_refused)
{
    stbc_constellation *c;
    stbc_error error;
    assert_refused(stbc_constellation_create(&c, "c", 3, (stbc_complex[]){1, 2, 3}, &error),
                   "not 3");
    assert_refused(stbc_constellation_create(&c, "c", 2, (stbc_complex[]){I, I}, &error),
                   "coincide");
    assert_refused(stbc_constellation_create(&c, "c", 2, (stbc_complex[]){1, INFINITY}, &error),
                   "finite");
    assert_refused(stbc_constellation_create_builtin(&c, "16qan", &error), "\"16qam\"");
    assert_null(c);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(built_ins_have_their_energy_spacing_and_labels),
        cmocka_unit_test(no_point_is_nearer_than_the_nearest),
        cmocka_unit_test(a_grid_with_other_labels_is_not_searched_by_axis),
        cmocka_unit_test(wrong_points_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
