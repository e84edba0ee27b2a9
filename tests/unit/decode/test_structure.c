#include "decode/structure.h"
#include "fixtures.h"

static stbc_structure structure_of(const stbc_code *code, stbc_step step)
{
    stbc_structure structure;
    stbc_structure_find(code, step, &structure);
    assert_true(structure.optimal);
    return structure;
}

TEST(built_in_codes_have_their_known_exponents)
{
    static const struct {
        const char *name;
        double any, square;
    } rows[] = {
        {"liu", 6, 4.5}, {"djabba", 6, 4.5}, {"srinath-rajan", 5, 4.5}, {"3d-mimo", 6, 4.5},
        {"ifs", 6, 4.5}, {"bhv", 6, 4.5},    {"ifs-rate1", 2, 1},       {"ciod", 1, 0.5},
        {"cod34", 1, 0}, {"golden", 4, 2.5}, {"jafarkhani", 2, 0.5},    {"alamouti", 1, 0},
    };
    for (size_t i = 0; i < STBC_COUNT(rows); i++) {
        stbc_code *code = builtin_code(rows[i].name);
        assert_near(structure_of(code, STBC_STEP_COMPLEX).exponent, rows[i].any, 0);
        assert_near(structure_of(code, STBC_STEP_AXIS).exponent, rows[i].square, 0);
        stbc_code_destroy(code);
    }
}

/* Among the first eight real symbols, R_jk is zero unless k = j or k = j + 4. So is R4. */
TEST(theorem_1_holds_on_random_channels)
{
    stbc_code *code = builtin_code("liu");
    stbc_structure plain;
    stbc_structure_plain(code, STBC_STEP_AXIS, &plain);
    for (int rx = 2; rx <= STBC_MAX_RX; rx++) {
        uint32_t rows[STBC_MAX_REALS];
        stbc_r_pattern(code, rx, plain.order, plain.size, rows);
        for (int j = 0; j < 8; j++) {
            const uint32_t expected = (1U << j | 1U << (j + 4)) & 0xff;
            assert_int_equal(rows[j] & 0xff, expected);
            assert_int_equal(rows[j] >> 8, 0xff);
            assert_int_equal(rows[j + 8], expected << 8);
        }
    }
    stbc_code_destroy(code);
}

TEST(the_order_of_the_symbols_does_not_matter)
{
    rng random = {.seed = 1};
    for (int trial = 0; trial < 20; trial++) {
        stbc_code *code = shuffled_code(&random, "srinath-rajan");
        assert_near(structure_of(code, STBC_STEP_AXIS).exponent, 4.5, 0);
        stbc_code_destroy(code);
    }
}

TEST(branches_are_orthogonal_and_every_symbol_has_a_column)
{
    rng random = {.seed = 2};
    for (int trial = 0; trial < 60; trial++) {
        stbc_code *code = random_sparse_code(&random, 8, 8, 1 + trial % STBC_MAX_SYMBOLS);
        stbc_structure found;
        stbc_structure_find(code, trial % 2 ? STBC_STEP_AXIS : STBC_STEP_COMPLEX, &found);
        uint64_t seen = 0;
        for (int i = 0; i < found.size; i++)
            seen |= UINT64_C(1) << found.order[i];
        assert_int_equal(seen, (UINT64_C(1) << 2 * code->symbols) - 1);

        uint32_t rows[STBC_MAX_REALS];
        stbc_r_pattern(code, 8, found.order, found.size, rows);
        for (int j = 0; j < found.size; j++)
            for (int i = 0; i < found.first_below[j]; i++)
                assert_false(rows[i] >> j & 1);
        stbc_code_destroy(code);
    }
}

TEST(a_dense_code_saves_only_the_last_rounding)
{
    rng random = {.seed = 3};
    stbc_code *code = random_dense_code(&random, 8, 8, 16);
    assert_near(structure_of(code, STBC_STEP_AXIS).exponent, 15.5, 0);
    assert_near(structure_of(code, STBC_STEP_COMPLEX).exponent, 16, 0);
    stbc_code_destroy(code);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(built_in_codes_have_their_known_exponents),
        cmocka_unit_test(theorem_1_holds_on_random_channels),
        cmocka_unit_test(the_order_of_the_symbols_does_not_matter),
        cmocka_unit_test(branches_are_orthogonal_and_every_symbol_has_a_column),
        cmocka_unit_test(a_dense_code_saves_only_the_last_rounding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
