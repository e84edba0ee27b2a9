#include "agreement.h"
#include "estimate/simulator.h"

TEST(fast_decides_as_sphere_on_a_million_frames)
{
    assert_fast_is_sphere_on("liu", 4000);
}

TEST(fast_decides_as_sphere_on_the_rivals)
{
    static const char *const codes[] = {"djabba", "srinath-rajan", "3d-mimo",
                                        "ifs",    "bhv",           "golden"};
    for (size_t i = 0; i < STBC_COUNT(codes); i++)
        assert_fast_is_sphere_on(codes[i], 800);
}

TEST(a_billion_frames_at_60_db_have_no_error)
{
    static const char *const modulations[] = {"qpsk", "16qam"};
    for (size_t i = 0; i < STBC_COUNT(modulations); i++) {
        stbc_link link = builtin_link("liu", modulations[i], 2);
        stbc_simulator *simulator;
        stbc_tally tally;
        stbc_error error;
        assert_ok(stbc_simulator_create(&simulator, &link, stbc_simd_best(), &error));
        assert_ok(stbc_simulator_run(simulator, (stbc_range){{1, stbc_snr_id(60)}, 0, 1000000000},
                                     NULL, &tally, &error));
        assert_int_equal(tally.frames, 1000000000);
        assert_int_equal(tally.frame_errors, 0);
        stbc_simulator_destroy(simulator);
        stbc_link_release(&link);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fast_decides_as_sphere_on_a_million_frames),
        cmocka_unit_test(fast_decides_as_sphere_on_the_rivals),
        cmocka_unit_test(a_billion_frames_at_60_db_have_no_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
