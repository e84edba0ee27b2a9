/* CPU time to +-5% on a sampled BER, set-up included, against the project's targets. */
#include <inttypes.h>
#include <stdio.h>

#include "base/clock.h"
#include "estimate/simulator.h"
#include "tally/rates.h"
#include "tally/stop.h"

typedef struct {
    const char *modulation;
    double snr_db, seconds_allowed;
} target;

static stbc_status measure(const stbc_link *link, const target *goal, uint64_t seed,
                           stbc_error *error)
{
    const stbc_stop_rule rule = {.precision = 0.05};
    const double start = stbc_thread_cpu_seconds();
    stbc_simulator *simulator;
    stbc_range range = {.stream = {seed, stbc_snr_id(goal->snr_db)}};
    stbc_tally total = {0}, part;
    stbc_status status = stbc_simulator_create(&simulator, link, stbc_simd_best(), error);
    if (status == STBC_OK)
        status = stbc_simulator_run(simulator, range, NULL, &part, error);
    const double set_up = stbc_thread_cpu_seconds() - start;
    while (status == STBC_OK && stbc_stop_test(&rule, &total, link) == STBC_STOP_NOT_YET) {
        range.first = total.frames;
        range.count = stbc_stop_next_test(&rule, total.frames) - total.frames;
        status = stbc_simulator_run(simulator, range, NULL, &part, error);
        stbc_tally_add(&total, &part);
    }
    stbc_simulator_destroy(simulator);
    if (status == STBC_OK)
        printf("%-10s %6g %5" PRIu64 " %10.3e %9" PRIu64 " %9.2f %8.2f %9g\n", goal->modulation,
               goal->snr_db, seed, stbc_tally_rates(&total, link).ber.value, total.frames, set_up,
               stbc_thread_cpu_seconds() - start, goal->seconds_allowed);
    return status;
}

int main(void)
{
    static const target targets[] = {{"qpsk", 30, 2}, {"16qam", 40, 5}};
    stbc_error error;
    stbc_status status = STBC_OK;
    printf("liu, 2 receive antennas, %s\n", stbc_simd_names[stbc_simd_best()]);
    puts("modulation SNR/dB  seed        BER     draws  set-up/s  total/s  target/s");
    for (size_t i = 0; status == STBC_OK && i < STBC_COUNT(targets); i++) {
        stbc_link link = {.rx_antennas = 2, .estimator = STBC_RARE_EVENT};
        status = stbc_code_create_builtin(&link.code, "liu", NULL, 0, &error);
        if (status == STBC_OK)
            status = stbc_constellation_create_builtin(&link.constellation, targets[i].modulation,
                                                       &error);
        for (uint64_t seed = 1; status == STBC_OK && seed <= 3; seed++)
            status = measure(&link, &targets[i], seed, &error);
        stbc_link_release(&link);
    }
    if (status != STBC_OK)
        fprintf(stderr, "%s\n", error.message);
    return status != STBC_OK;
}
