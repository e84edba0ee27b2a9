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
        {"4pam", 4, 4, 5, 2, 1},
        {"PAM-8", 8, 8, 21, 2, 1},
        {"16psk", 16, 0, 1, 2 * sin(M_PI / 16), 1},
        {"128qam", 128, 0, 82, 2, 248.0 / 232},
        {"16apsk", 16, 0, (4 + 12 * 2.85 * 2.85) / 16, M_SQRT2, 1},
        {"32apsk", 32, 0, (4 + 12 * 2.84 * 2.84 + 16 * 5.27 * 5.27) / 32, M_SQRT2, 1},
        {"4-HEX", 4, 0, 2, 2, 6.0 / 5},
        {"8hex", 8, 0, 4.5, 2, 17.0 / 13},
        {"16hex", 16, 0, 8.75, 2, 44.0 / 33},
    };
    for (size_t i = 0; i < STBC_COUNT(rows); i++) {
        stbc_constellation *c = builtin_constellation(rows[i].name);
        assert_int_equal(stbc_constellation_size(c), rows[i].size);
        assert_int_equal(c->levels, rows[i].levels);
        assert_near(stbc_constellation_energy(c), rows[i].energy, 1e-13);
        assert_near(bits_between_neighbours(c, rows[i].distance), rows[i].bits, 1e-14);
        stbc_constellation_destroy(c);
    }
}

static void assert_polar(const char *name, const char *rings, const double *radii,
                         const double *degrees)
{
    stbc_constellation *c = builtin_constellation(name);
    for (int label = 0; label < c->size; label++) {
        const stbc_complex point =
            radii[rings[label] - '1'] * cexp(I * M_PI / 180 * degrees[label]);
        assert_near(cabs(c->points[label] - point), 0, 1e-14);
    }
    stbc_constellation_destroy(c);
}

/* The ring and the angle of each label are those of GNU Radio's DVB-S2 modulator. */
TEST(apsk_is_that_of_dvb_s2)
{
    assert_polar(
        "16apsk", "2222222222221111", (double[]){1, 2.85},
        (double[]){45, -45, 135, -135, 15, -15, 165, -165, 75, -75, 105, -105, 45, -45, 135, -135});
    assert_polar("32apsk", "22222222333333332121212133333333", (double[]){1, 2.84, 5.27},
                 (double[]){45,   75,   -45, -75,    135,    105,   -135,  -105,  22.5, 67.5, -45,
                            -90,  135,  90,  -157.5, -112.5, 15,    45,    -15,   -45,  165,  135,
                            -165, -135, 0,   45,     -22.5,  -67.5, 157.5, 112.5, 180,  -135});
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
    assert_refused(stbc_constellation_create_builtin(&c, "16qma", &error), "\"16qam\"");
    assert_null(c);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(built_ins_have_their_energy_spacing_and_labels),
        cmocka_unit_test(apsk_is_that_of_dvb_s2),
        cmocka_unit_test(no_point_is_nearer_than_the_nearest),
        cmocka_unit_test(a_grid_with_other_labels_is_not_searched_by_axis),
        cmocka_unit_test(wrong_points_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
