/* Made-up campaigns and tallies for the store's tests. */
#ifndef TESTS_STORE_EXAMPLES_H
#define TESTS_STORE_EXAMPLES_H

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "random/stream.h"
#include "store/file.h"
#include "store/rows.h"
#include "unit.h"

typedef struct {
    uint64_t seed, frames; /* frames: what every point's tally is raised to */
    int rx_antennas;       /* 2 if not given */
    double first_snr_db;   /* the curve has this SNR and one 2 dB above */
    double score_unit;
} example;

/* A tally in which every tenth frame fails. */
static inline stbc_tally example_tally(uint64_t frames, double score_unit)
{
    stbc_tally tally = {.frames = frames, .frame_errors = frames / 10, .score_unit = score_unit};
    tally.symbol_errors = 2 * tally.frame_errors;
    tally.bit_errors = 3 * tally.frame_errors;
    tally.bit_errors_squared = 9 * tally.frame_errors;
    tally.symbol_errors_squared = 4 * tally.frame_errors;
    for (uint64_t i = 0; i < STBC_KEPT_FAILURES && i < tally.frame_errors; i++)
        tally.failed_frames[i] = 10 * i + 9;
    for (int i = 0; i < STBC_SUMS && score_unit > 0; i++)
        tally.sums[i] = (stbc_sum){(uint64_t)i + 1, frames};
    return tally;
}

/* Does to `all` what running a one-curve campaign would. */
static inline void example_run(results *all, example run)
{
    stbc_error error;
    double snr_db[] = {run.first_snr_db, run.first_snr_db + 2};
    campaign_curve curve = {.label = "liu",
                            .link = {.rx_antennas = run.rx_antennas ? run.rx_antennas : 2},
                            .stop = {.max_frames = run.frames},
                            .point_count = STBC_COUNT(snr_db),
                            .snr_db = snr_db};
    assert_ok(stbc_code_create_builtin(&curve.link.code, "liu", NULL, 0, &error));
    assert_ok(stbc_constellation_create_builtin(&curve.link.constellation, "16qam", &error));
    const campaign plan = {.seed = run.seed, .text = "# text", .curve_count = 1, .curves = &curve};
    assert_ok(results_bind(all, &plan, &error));
    stbc_link_release(&curve.link);
    for (size_t p = 0; p < STBC_COUNT(snr_db); p++) {
        results_point *point = results_find_point(all->curves, stbc_snr_id(snr_db[p]), run.seed);
        if (point->tally.frames < run.frames) {
            point->tally = example_tally(run.frames, run.score_unit);
            point->stop = STBC_STOP_MAX_FRAMES;
        }
    }
}

static inline results *example_results(example run)
{
    stbc_error error;
    results *all = NULL;
    assert_ok(results_create(&all, &error));
    example_run(all, run);
    return all;
}

static inline void example_save(const results *all, const char *path)
{
    stbc_error error;
    output_file *output = NULL;
    assert_ok(output_open(&output, path, &error));
    assert_ok(results_save(all, output, &error));
    output_close(output);
}

static inline void assert_same_curve(const results_curve *a, const results_curve *b)
{
    assert_string_equal(a->label, b->label);
    assert_string_equal(a->stream, b->stream);
    assert_int_equal(a->fingerprint, b->fingerprint);
    assert_int_equal(stbc_link_fingerprint(&a->link), stbc_link_fingerprint(&b->link));
    assert_string_equal(a->link.code->name, b->link.code->name);
    assert_string_equal(a->link.constellation->name, b->link.constellation->name);
    assert_string_equal(a->link.code->parameters, b->link.code->parameters);
    assert_int_equal(a->link.constellation->levels, b->link.constellation->levels);
    assert_memory_equal(&a->stop, &b->stop, sizeof a->stop);
    assert_int_equal(a->point_count, b->point_count);
    for (size_t p = 0; p < a->point_count; p++) {
        const results_point *x = &a->points[p], *y = &b->points[p];
        assert_memory_equal(&x->tally, &y->tally, sizeof x->tally);
        assert_true(x->snr_id == y->snr_id && x->seed == y->seed && x->stop == y->stop &&
                    x->skipped == y->skipped && x->listed == y->listed);
    }
}

/* A group's set-up and tear-down: its tests work in a new, empty folder. */
static inline int enter_new_folder(void **state)
{
    static char folder[] = "/tmp/stbcsim-test-XXXXXX";
    *state = mkdtemp(folder);
    return *state ? chdir(folder) : -1;
}

static inline int remove_entry(const char *path, const struct stat *entry, int kind, struct FTW *at)
{
    (void)entry, (void)kind, (void)at;
    return remove(path);
}

static inline int remove_folder(void **state)
{
    return nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

#endif
