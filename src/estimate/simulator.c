#include "estimate/simulator.h"

#include <stdlib.h>

#include "base/clock.h"
#include "base/error.h"
#include "estimate/auto.h"
#include "estimate/coded.h"
#include "estimate/monte_carlo.h"

struct stbc_simulator {
    stbc_link link;            /* normalised */
    stbc_monte_carlo *counter; /* NULL if no point is counted */
    stbc_rare_event *sampler;  /* NULL if no point is sampled */
    stbc_coded *coded;         /* in place of both, with an outer code */
    stbc_auto choice;
};

stbc_status stbc_simulator_create(stbc_simulator **simulator, const stbc_link *link, stbc_simd simd,
                                  stbc_error *error)
{
    *simulator = NULL;
    if (stbc_link_check(link, error))
        return STBC_ERROR_INPUT;
    if (simd > stbc_simd_best())
        return stbc_fail(error, STBC_ERROR_INPUT, "this CPU cannot run the %s path",
                         stbc_simd_names[simd]);
    stbc_simulator *made = calloc(1, sizeof *made);
    if (!made)
        return stbc_out_of_memory(error);
    stbc_status status = stbc_link_normalise(&made->link, link, error);
    if (status == STBC_OK && stbc_link_is_coded(link))
        status = stbc_coded_create(&made->coded, &made->link, simd, error);
    else if (status == STBC_OK && link->estimator != STBC_RARE_EVENT)
        status = stbc_monte_carlo_create(&made->counter, &made->link, simd, error);
    if (status == STBC_OK && link->estimator != STBC_MONTE_CARLO &&
        !stbc_link_rare_event_obstacle(link))
        status = stbc_rare_event_create(&made->sampler, &made->link, simd, error);
    made->choice = stbc_auto_start(link);
    if (status == STBC_OK)
        *simulator = made;
    else
        stbc_simulator_destroy(made);
    return status;
}

void stbc_simulator_destroy(stbc_simulator *simulator)
{
    if (!simulator)
        return;
    stbc_monte_carlo_destroy(simulator->counter);
    stbc_coded_destroy(simulator->coded);
    stbc_rare_event_destroy(simulator->sampler);
    stbc_link_release(&simulator->link);
    free(simulator);
}

static bool samples(stbc_simulator *simulator, bool rather_count, int32_t snr_id)
{
    return simulator->sampler &&
           (!simulator->counter ||
            (!rather_count && stbc_auto_samples(&simulator->choice, simulator->sampler, snr_id)));
}

static stbc_status run(stbc_simulator *simulator, bool rather_count, stbc_range range,
                       const stbc_cancel *cancel, stbc_tally *tally, stbc_error *error)
{
    const double start = stbc_thread_cpu_seconds();
    *tally = (stbc_tally){0};
    stbc_status status = STBC_OK;
    if (samples(simulator, rather_count, range.stream.snr_id))
        status = stbc_rare_event_run(simulator->sampler, range, cancel, NULL, tally, error);
    else if (simulator->coded)
        stbc_coded_run(simulator->coded, range, cancel, tally);
    else
        stbc_monte_carlo_run(simulator->counter, range, cancel, tally);
    tally->cpu_seconds = stbc_thread_cpu_seconds() - start;
    return stbc_cancelled(cancel) ? stbc_fail(error, STBC_CANCELLED, "cancelled") : status;
}

stbc_status stbc_simulator_run(stbc_simulator *simulator, stbc_range range,
                               const stbc_cancel *cancel, stbc_tally *tally, stbc_error *error)
{
    return run(simulator, false, range, cancel, tally, error);
}

stbc_status stbc_simulator_count(stbc_simulator *simulator, stbc_range range,
                                 const stbc_cancel *cancel, stbc_tally *tally, stbc_error *error)
{
    return run(simulator, true, range, cancel, tally, error);
}
