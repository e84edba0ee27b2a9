#include "race.h"

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/error.h"
#include "link/settings.h"

static const double slice_seconds = 0.06;

stbc_status race_link(stbc_link *link, const char *code, const char *modulation, stbc_error *error)
{
    stbc_link typed = stbc_link_defaults();
    const bool failed =
        stbc_code_create_builtin(&typed.code, code, NULL, 0, error) ||
        stbc_constellation_create_builtin(&typed.constellation, modulation, error) ||
        stbc_link_normalise(link, &typed, error);
    stbc_link_release(&typed);
    return failed ? STBC_ERROR_INPUT : STBC_OK;
}

static stbc_status run_slice(contender *c, double *seconds, stbc_error *error)
{
    const double start = stbc_thread_cpu_seconds();
    stbc_tally part = {.frames = c->slice};
    stbc_status status = STBC_OK;
    if (c->simulator)
        status = stbc_simulator_run(
            c->simulator, (stbc_range){c->stream, c->tally.frames, c->slice}, NULL, &part, error);
    else
        part.frame_errors = peer_run(&c->peer, (unsigned)c->tally.frames + 1, c->slice);
    *seconds = part.cpu_seconds = stbc_thread_cpu_seconds() - start;
    stbc_tally_add(&c->tally, &part);
    return status;
}

static stbc_status size_slice(contender *c, stbc_error *error)
{
    double seconds = 0;
    stbc_status status = STBC_OK;
    for (c->slice = 16; status == STBC_OK && seconds < slice_seconds / 1.5;) {
        c->slice *= 2;
        status = run_slice(c, &seconds, error);
    }
    c->tally = (stbc_tally){0};
    return status;
}

stbc_status race_enter(contender *c, const stbc_link *link, double snr_db, stbc_simd simd,
                       stbc_error *error)
{
    *c = (contender){.stream = {1, stbc_snr_id(snr_db)}};
    const stbc_status status = stbc_simulator_create(&c->simulator, link, simd, error);
    return status == STBC_OK ? size_slice(c, error) : status;
}

/* Every setting decodes the same frames, and is judged by the better of two tries. */
static stbc_status choose_radius(contender *c, stbc_error *error)
{
    static const double settings[][2] = {{1, 1.2},   {1.2, 1.2}, {1.2, 1.5}, {1.4, 1.3},
                                         {1.6, 1.5}, {2, 1.5},   {1e3, 2}};
    double least = INFINITY, seconds;
    peer_link fastest = c->peer;
    stbc_status status = STBC_OK;
    for (size_t i = 0; status == STBC_OK && i < 2 * STBC_COUNT(settings); i++) {
        c->peer.start_radius = settings[i % STBC_COUNT(settings)][0];
        c->peer.growth = settings[i % STBC_COUNT(settings)][1];
        status = run_slice(c, &seconds, error);
        c->tally = (stbc_tally){0};
        if (seconds < least) {
            least = seconds;
            fastest = c->peer;
        }
    }
    c->peer = fastest;
    return status;
}

stbc_status race_enter_peer(contender *c, const stbc_link *link, double snr_db, stbc_error *error)
{
    const stbc_code *code = link->code;
    if (!link->constellation->levels || link->constellation->axes != 2 ||
        code->symbols > link->rx_antennas * code->time_slots)
        return stbc_fail(error, STBC_ERROR_INPUT, "IT++ needs square QAM and a rate of at most 2");
    if (!dlsym(dlopen(NULL, RTLD_NOW), "openblas_get_config"))
        puts("IT++ does not run on OpenBLAS here, so the next ratio flatters stbcsim.");
    *c = (contender){.peer = {code->tx_antennas, code->time_slots, code->symbols, link->rx_antennas,
                              link->constellation->levels, code->weights,
                              stbc_link_noise_variance(link, stbc_snr_id(snr_db)), 1.6, 1.5}};
    const stbc_status status = size_slice(c, error);
    return status == STBC_OK ? choose_radius(c, error) : status;
}

stbc_status race_run(contender *contenders, int count, stbc_error *error)
{
    stbc_status status = STBC_OK;
    for (int i = 0; status == STBC_OK && i < TURNS * count; i++) {
        contender *c = &contenders[i % count];
        double seconds;
        status = run_slice(c, &seconds, error);
        c->rates[i / count] = (double)c->slice / seconds;
    }
    return status;
}

double race_rate(const contender *c)
{
    return (double)c->tally.frames / c->tally.cpu_seconds;
}

double race_fer(const contender *c)
{
    return (double)c->tally.frame_errors / (double)c->tally.frames;
}

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

quartiles race_ratio(const contender *c, const contender *other)
{
    double ratios[TURNS];
    for (int turn = 0; turn < TURNS; turn++)
        ratios[turn] = c->rates[turn] / other->rates[turn];
    qsort(ratios, TURNS, sizeof *ratios, ascending);
    return (quartiles){ratios[TURNS / 4], ratios[TURNS / 2], ratios[3 * TURNS / 4]};
}
