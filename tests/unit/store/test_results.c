#include "store/examples.h"

static stbc_error error;

/* Its `channel` lasts until the next call. */
static results_row row_at(const results *all, size_t curve, size_t index)
{
    static results_cursor cursor;
    results_row row;
    assert_true(curve < all->curve_count);
    results_cursor_start(&cursor, &all->curves[curve]);
    for (size_t r = 0; r <= index; r++)
        assert_true(results_next_row(&cursor, &row));
    return row;
}

/* Puts the pool in the place of *all, and gives the overlaps. */
static size_t merge_with(results *all, results *other)
{
    results_input inputs[] = {{"first.h5", .content = all}, {"second.h5", .content = other}};
    results *pooled = NULL;
    assert_ok(results_merge(&pooled, inputs, STBC_COUNT(inputs), &error));
    assert_true(results_contain(pooled, all) && results_contain(pooled, other));
    const results first = *all;
    *all = *pooled;
    *pooled = first;
    results_destroy(pooled);
    results_destroy(other);
    return inputs[1].overlaps;
}

static size_t merge_run(results *all, example run)
{
    return merge_with(all, example_results(run));
}

TEST(binding_keeps_tallies_and_marks_dropped_points)
{
    results *all = example_results((example){.seed = 1, .frames = 1000});
    example_run(all, (example){.seed = 1, .first_snr_db = 2});
    assert_int_equal(all->curve_count, 1);
    assert_false(row_at(all, 0, 0).listed);
    assert_string_equal(row_at(all, 0, 0).status, "max_frames");
    assert_true(row_at(all, 0, 1).listed);
    assert_int_equal(row_at(all, 0, 1).tally.frames, 1000);
    assert_string_equal(row_at(all, 0, 1).status, "incomplete");
    assert_string_equal(row_at(all, 0, 2).status, "pending");

    example_run(all, (example){.seed = 1, .frames = 1000});
    assert_int_equal(all->curves[0].point_count, 2);
    assert_true(row_at(all, 0, 0).listed);
    results_destroy(all);
}

TEST(other_settings_or_seeds_start_afresh_and_the_old_can_be_resumed)
{
    results *all = example_results((example){.seed = 1, .frames = 1000});
    example_run(all, (example){.seed = 2, .frames = 500});
    assert_string_equal(all->curves[1].label, "liu [seed 1]");
    example_run(all, (example){.seed = 1, .frames = 300, .rx_antennas = 4});
    assert_string_equal(all->curves[1].label, "liu [rx=2]");
    assert_int_equal(row_at(all, 0, 0).tally.frames, 300);
    assert_int_equal(row_at(all, 1, 0).tally.frames, 500);
    assert_int_equal(row_at(all, 2, 0).tally.frames, 1000);

    example_run(all, (example){.seed = 1, .frames = 1000});
    assert_int_equal(all->curve_count, 3);
    assert_string_equal(all->curves[0].label, "liu");
    results_destroy(all);
}

TEST(merging_adds_seeds_and_keeps_the_longer_prefix)
{
    results *all = example_results((example){.seed = 2, .frames = 1000});
    assert_int_equal(merge_run(all, (example){.seed = 1, .frames = 500}), 0);
    assert_int_equal(merge_run(all, (example){.seed = 2, .frames = 300}), 2);
    assert_int_equal(row_at(all, 0, 0).tally.frames, 1500);
    assert_int_equal(merge_run(all, (example){.seed = 1, .frames = 700, .first_snr_db = 2}), 1);
    assert_int_equal(row_at(all, 0, 1).tally.frames, 1700);
    assert_int_equal(row_at(all, 0, 1).tally.bit_errors, 510);
    assert_int_equal(row_at(all, 0, 1).seeds, 2);
    assert_int_equal(row_at(all, 0, 2).seeds, 1);

    results *longer = example_results((example){.seed = 2, .frames = 1001});
    assert_false(results_contain(all, longer));
    results_destroy(longer);
    results_destroy(all);
}

TEST(a_run_on_a_merged_curve_extends_its_own_seed)
{
    results *all = example_results((example){.seed = 1, .frames = 1000});
    merge_run(all, (example){.seed = 2, .frames = 1000});
    example_run(all, (example){.seed = 2, .frames = 3000});
    assert_int_equal(all->curve_count, 1);
    assert_int_equal(row_at(all, 0, 0).tally.frames, 4000);
    assert_true(row_at(all, 0, 0).listed);
    results_destroy(all);
}

TEST(tallies_of_other_kinds_or_units_never_add)
{
    results *all = example_results((example){.seed = 1, .frames = 100});
    merge_run(all, (example){.seed = 2, .frames = 200, .score_unit = 0.5});
    merge_run(all, (example){.seed = 3, .frames = 400, .score_unit = 0.5});
    merge_run(all, (example){.seed = 4, .frames = 800, .score_unit = 0.25});
    assert_string_equal(row_at(all, 0, 0).estimator, "monte-carlo");
    assert_string_equal(row_at(all, 0, 1).estimator, "rare-event");
    assert_int_equal(row_at(all, 0, 0).tally.frames, 100);
    assert_int_equal(row_at(all, 0, 1).tally.frames, 600);
    assert_int_equal(row_at(all, 0, 2).tally.frames, 800);
    results_destroy(all);
}

TEST(a_pool_ends_only_when_all_its_seeds_have)
{
    results *all = example_results((example){.seed = 1, .frames = 100});
    merge_run(all, (example){.seed = 2});
    assert_string_equal(row_at(all, 0, 0).status, "incomplete");
    results_point *points = all->curves[0].points;
    points[1].stop = STBC_STOP_FRAME_ERRORS;
    assert_string_equal(row_at(all, 0, 0).status, "max_frames");
    points[0].stop = STBC_STOP_FRAME_ERRORS;
    points[1].stop = STBC_STOP_NOT_YET;
    points[0].skipped = points[1].skipped = true; /* the one with frames keeps its reason */
    assert_string_equal(row_at(all, 0, 0).status, "frame_errors");
    points[0].tally = (stbc_tally){0};
    assert_string_equal(row_at(all, 0, 0).status, "skipped");
    results_destroy(all);
}

TEST(other_counts_for_the_same_frames_are_refused)
{
    results *all = example_results((example){.seed = 1, .frames = 100});
    results *other = example_results((example){.seed = 1, .frames = 100});
    other->curves[0].points[1].tally.bit_errors++;
    results_input inputs[] = {{"first.h5", .content = all}, {"second.h5", .content = other}};
    results *pooled = NULL;
    assert_refused(results_merge(&pooled, inputs, 2, &error), "second.h5: \"liu\" at 2 dB");
    results_destroy(other);
    results_destroy(all);
}

TEST(run_records_are_bounded_and_merge_without_repeats)
{
    results *all = NULL, *copy = NULL;
    assert_ok(results_create(&all, &error));
    for (uint64_t seed = 0; seed < RESULTS_KEPT_RUNS + 5; seed++) {
        results_run *run = NULL;
        assert_ok(results_begin_run(all, &run, &error));
        run->seed = seed;
    }
    assert_ok(results_copy(&copy, all, &error));
    merge_with(all, copy);
    assert_int_equal(all->run_count, RESULTS_KEPT_RUNS);
    assert_int_equal(all->runs[0].seed, 5);
    results_destroy(all);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(binding_keeps_tallies_and_marks_dropped_points),
        cmocka_unit_test(other_settings_or_seeds_start_afresh_and_the_old_can_be_resumed),
        cmocka_unit_test(merging_adds_seeds_and_keeps_the_longer_prefix),
        cmocka_unit_test(a_run_on_a_merged_curve_extends_its_own_seed),
        cmocka_unit_test(tallies_of_other_kinds_or_units_never_add),
        cmocka_unit_test(a_pool_ends_only_when_all_its_seeds_have),
        cmocka_unit_test(other_counts_for_the_same_frames_are_refused),
        cmocka_unit_test(run_records_are_bounded_and_merge_without_repeats),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
