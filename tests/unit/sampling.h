/* What the tests of the rare-event estimator share. */
#ifndef TESTS_SAMPLING_H
#define TESTS_SAMPLING_H

#include "estimate/simulator.h"
#include "fixtures.h"
#include "tally/rates.h"
#include "tally/stop.h"

static inline stbc_simulator *simulator_for(stbc_link link, stbc_estimator estimator)
{
    stbc_error error;
    stbc_simulator *simulator;
    link.estimator = estimator;
    assert_ok(stbc_simulator_create(&simulator, &link, stbc_simd_best(), &error));
    return simulator;
}

static inline stbc_tally tally_of(stbc_simulator *simulator, uint64_t seed, double snr_db,
                                  uint64_t first, uint64_t count)
{
    stbc_error error;
    stbc_tally tally;
    const stbc_range range = {{seed, stbc_snr_id(snr_db)}, first, count};
    assert_ok(stbc_simulator_run(simulator, range, NULL, &tally, &error));
    tally.cpu_seconds = 0;
    return tally;
}

/* As a campaign would run the point. */
static inline stbc_rates rates_at_stop(stbc_simulator *simulator, const stbc_link *link,
                                       uint64_t seed, double snr_db, stbc_stop_rule rule)
{
    stbc_tally total = {0};
    while (stbc_stop_test(&rule, &total, link) == STBC_STOP_NOT_YET) {
        const uint64_t count = stbc_stop_next_test(&rule, total.frames) - total.frames;
        const stbc_tally more = tally_of(simulator, seed, snr_db, total.frames, count);
        stbc_tally_add(&total, &more);
    }
    return stbc_tally_rates(&total, link);
}

static inline double standard_error(stbc_interval interval)
{
    return (interval.high - interval.low) / (2 * 1.96);
}

/* Of 200 seeds, at least 180 must cover. True 95% intervals fail that once in 860 times. */
static inline void assert_coverage(const stbc_link *link, stbc_estimator estimator, double snr_db,
                                   stbc_stop_rule rule, double ber, double fer)
{
    stbc_simulator *simulator = simulator_for(*link, estimator);
    int ber_covered = 0, fer_covered = 0;
    for (uint64_t seed = 1; seed <= 200; seed++) {
        const stbc_rates rates = rates_at_stop(simulator, link, seed, snr_db, rule);
        ber_covered += rates.ber.low <= ber && ber <= rates.ber.high;
        fer_covered += rates.fer.low <= fer && fer <= rates.fer.high;
    }
    stbc_simulator_destroy(simulator);
    print_message("# %s, %s, %g dB, %s: %d BER intervals of 200 cover\n", link->code->name,
                  link->constellation->name, snr_db, stbc_estimator_names[estimator], ber_covered);
    assert_in_range(ber_covered, 180, 200);
    if (!isnan(fer))
        assert_in_range(fer_covered, 180, 200);
}

#endif
