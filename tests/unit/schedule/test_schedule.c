#include "unit.h"

#include "schedule/pace.h"
#include "simulated_cluster.h"

enum { CURVES = 3, POINTS_PER_CURVE = 8, POINTS = CURVES * POINTS_PER_CURVE };

/* About half a minute of one worker. */
static const simulated_campaign usual = {.curves = CURVES,
                                         .points_per_curve = POINTS_PER_CURVE,
                                         .last_fer = 1e-6,
                                         .fer_step = 6,
                                         .frame_seconds = 30e-9,
                                         .stop = {.frame_errors = 200}};

static simulated_machine machine_of(size_t workers)
{
    return (simulated_machine){.workers = workers,
                               .speed_spread = 0.5,
                               .slow_every = 20,
                               .latency = 2.5e-3,
                               .service_seconds = 50e-6,
                               .set_up_seconds = 0.01,
                               .seed = workers};
}

static void assert_as_in_sequence(const simulated_campaign *model, const simulated_point *points)
{
    simulated_point expected[POINTS];
    simulate_in_sequence(model, expected);
    for (size_t i = 0; i < model->curves * model->points_per_curve; i++) {
        assert_int_equal(points[i].tally.frames, expected[i].tally.frames);
        assert_int_equal(points[i].tally.frame_errors, expected[i].tally.frame_errors);
        assert_int_equal(points[i].tally.nodes, expected[i].tally.nodes);
        assert_int_equal(points[i].stop, expected[i].stop);
        assert_int_equal(points[i].skipped, expected[i].skipped);
    }
}

static simulated_figures run_and_check(const simulated_campaign *model, simulated_machine machine)
{
    simulated_point points[POINTS] = {0};
    const simulated_figures figures = simulate_cluster(model, &machine, points);
    assert_as_in_sequence(model, points);
    return figures;
}

TEST(results_do_not_depend_on_the_workers)
{
    const stbc_stop_rule rules[] = {
        {.frame_errors = 200}, {.frame_errors = 1},     {.precision = 0.2},
        {.max_frames = 1},     {.max_frames = 1000003}, {.frame_errors = 50, .max_frames = 777777},
    };
    const size_t sizes[] = {1, 2, 5, 300};
    simulated_campaign model = usual;
    for (size_t rule = 0; rule < STBC_COUNT(rules); rule++) {
        for (size_t size = 0; size < STBC_COUNT(sizes); size++) {
            model.stop = rules[rule];
            model.seed++;
            run_and_check(&model, machine_of(sizes[size]));
        }
    }
}

TEST(counts_go_past_32_bits)
{
    simulated_campaign model = usual;
    model.stop = (stbc_stop_rule){.max_frames = 10000000000};
    model.curves = model.points_per_curve = 1;
    simulated_point point = {0};
    const simulated_machine machine = machine_of(4);
    assert_near(simulate_cluster(&model, &machine, &point).discarded, 0, 0.01);
    assert_int_equal(point.tally.frames, 10000000000);
}

TEST(min_ber_skips_the_same_points_on_any_machine)
{
    simulated_campaign model = usual;
    model.min_ber = 5e-5;
    simulated_point points[POINTS];
    simulate_in_sequence(&model, points);
    assert_true(points[POINTS_PER_CURVE - 1].skipped && !points[POINTS_PER_CURVE].skipped);
    for (size_t workers = 1; workers < 1000; workers *= 6)
        run_and_check(&model, machine_of(workers));
}

TEST(runs_cut_short_add_up_to_an_unbroken_one)
{
    for (int with_min_ber = 0; with_min_ber < 2; with_min_ber++) {
        simulated_campaign model = usual;
        model.min_ber = with_min_ber * 1e-5;
        simulated_point points[POINTS] = {0};
        size_t runs = 0;
        for (bool cut_short = true; cut_short; runs++) {
            simulated_machine machine = machine_of(1 + runs % 7);
            machine.stop_at = 0.3;
            cut_short = simulate_cluster(&model, &machine, points).seconds >= machine.stop_at;
        }
        assert_true(runs > 5);
        assert_as_in_sequence(&model, points);
    }
}

TEST(a_raised_target_goes_on_from_any_frame)
{
    const stbc_stop_rule rules[] = {{.frame_errors = 20, .max_frames = 100},
                                    {.frame_errors = 20, .max_frames = 54321},
                                    {.frame_errors = 200}};
    simulated_campaign model = usual;
    simulated_point points[POINTS] = {0};
    const simulated_machine machine = machine_of(3);
    for (size_t i = 0; i < STBC_COUNT(rules); i++) {
        model.stop = rules[i];
        simulate_cluster(&model, &machine, points);
        assert_as_in_sequence(&model, points);
    }
    assert_int_equal(simulate_cluster(&model, &machine, points).pieces, 0);
}

TEST(few_workers_are_kept_busy_on_a_short_campaign)
{
    for (size_t workers = 1; workers <= 2; workers++) {
        simulated_machine one_node = machine_of(workers);
        one_node.latency = 2e-4;
        const simulated_figures figures = run_and_check(&usual, one_node);
        assert_true(figures.efficiency > 0.95);
        assert_true(figures.discarded < 0.01);
    }
}

TEST(a_thousand_unequal_workers_are_kept_busy)
{
    simulated_campaign model = usual;
    model.last_fer = 1e-10;
    const simulated_figures figures = run_and_check(&model, machine_of(1000));
    assert_in_range(figures.seconds, 200, 400);
    assert_true(figures.efficiency > 0.95);
    assert_true(figures.master_load < 0.35);
}

TEST(slow_frames_are_shared_out_one_by_one)
{
    simulated_campaign model = usual;
    model.curves = model.points_per_curve = 1;
    model.frame_seconds = 2;
    model.stop = (stbc_stop_rule){.max_frames = 256};
    simulated_machine machine = machine_of(16);
    machine.speed_spread = 0;
    assert_true(run_and_check(&model, machine).efficiency > 0.85);
}

/* The tenth piece of a coded point, whose blocks are detected one by one and decoded by 16. */
static uint64_t settled_piece(double detecting_seconds, double decoding_seconds)
{
    pace_cost cost = {.coded = true};
    double slowness = 1;
    uint64_t frames = 0;
    for (uint64_t piece = 0, first = 0; piece < 10; piece++, first += frames) {
        frames = pace_piece_frames(&cost, slowness, 1, first);
        pace_learn(&cost, &slowness, frames,
                   (double)frames * detecting_seconds +
                       ceil((double)frames / 16) * decoding_seconds);
    }
    return frames;
}

TEST(long_blocks_fill_the_outer_decoder_unless_detecting_them_is_slow)
{
    assert_int_equal(settled_piece(0.002, 0.3), 16);
    assert_int_equal(settled_piece(0.002, 3), 16);
    assert_int_equal(settled_piece(20, 0.3), 1);
}

TEST(others_take_over_the_pieces_of_a_hung_worker)
{
    simulated_machine machine = machine_of(4);
    const double unharmed = run_and_check(&usual, machine).seconds;
    machine.hang_at = unharmed / 2;
    assert_true(run_and_check(&usual, machine).seconds < 1.5 * unharmed + 2);
}

TEST(workers_stay_on_a_curve_whose_set_up_is_slow)
{
    simulated_campaign model = usual;
    model.curves = 6;
    model.points_per_curve = 4;
    model.last_fer = 1e-4;
    simulated_machine machine = machine_of(1);
    machine.speed_spread = 0;
    machine.set_up_seconds = 100;
    assert_in_range(run_and_check(&model, machine).seconds, 600, 610);
    /* Two curves each. At the end, one may join another's curve, and one take over from it. */
    machine.workers = 3;
    assert_in_range(run_and_check(&model, machine).seconds, 200, 410);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_do_not_depend_on_the_workers),
        cmocka_unit_test(counts_go_past_32_bits),
        cmocka_unit_test(min_ber_skips_the_same_points_on_any_machine),
        cmocka_unit_test(runs_cut_short_add_up_to_an_unbroken_one),
        cmocka_unit_test(a_raised_target_goes_on_from_any_frame),
        cmocka_unit_test(few_workers_are_kept_busy_on_a_short_campaign),
        cmocka_unit_test(a_thousand_unequal_workers_are_kept_busy),
        cmocka_unit_test(slow_frames_are_shared_out_one_by_one),
        cmocka_unit_test(long_blocks_fill_the_outer_decoder_unless_detecting_them_is_slow),
        cmocka_unit_test(others_take_over_the_pieces_of_a_hung_worker),
        cmocka_unit_test(workers_stay_on_a_curve_whose_set_up_is_slow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
