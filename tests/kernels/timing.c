#include <stdio.h>

#include "base/clock.h"
#include "rig.h"

enum { DRAW, TRANSMIT, FACTOR, ROUND, SEARCH, STAGES };
enum { BATCHES = 100, TRIES = 60 };

/* The loop, cut off after `last`. */
static double run_through(rig *r, stbc_stream stream, int last, uint64_t *nodes)
{
    stbc_transmitter *t = &r->transmitter;
    stbc_detector *detector = r->decoder.detector;
    const float noise = rig_noise(r, stream);
    const double start = stbc_thread_cpu_seconds();
    t->draws.stream = stream;
    for (uint64_t batch = 0; batch < BATCHES; batch++) {
        t->draws.first_frame = batch * STBC_BATCH;
        t->draw(&t->draws);
        if (last >= TRANSMIT)
            t->transmit(t, noise);
        if (last == FACTOR || last == ROUND)
            detector->factor.run(&detector->factor, t->channel, t->received);
        if (last == ROUND)
            detector->kernels->round(detector);
        if (last == SEARCH)
            *nodes += stbc_batch_decode(&r->decoder, t->channel, t->received, STBC_ALL_LANES, NULL);
    }
    return (stbc_thread_cpu_seconds() - start) / (BATCHES * STBC_BATCH);
}

/* A stage's time is what it adds to the loop, each at the best of several tries. */
static void time_stages(const char *modulation, double snr_db, stbc_simd simd)
{
    rig r;
    rig_open(&r, builtin_link("liu", modulation, 2), simd);
    double least[STAGES] = {INFINITY, INFINITY, INFINITY, INFINITY, INFINITY};
    uint64_t nodes = 0;
    const int tries = simd == STBC_SIMD_PORTABLE ? 1 : TRIES;
    for (int i = 0; i < tries * STAGES; i++)
        least[i % STAGES] =
            fmin(least[i % STAGES],
                 run_through(&r, (stbc_stream){1, stbc_snr_id(snr_db)}, i % STAGES, &nodes));

    const double frames = (double)tries * BATCHES * STBC_BATCH;
    printf("%-8s %-5s %2g", stbc_simd_names[simd], modulation, snr_db);
    for (int stage = 0; stage < STAGES; stage++)
        printf(" %8.1f", 1e9 * (least[stage] - (stage ? least[stage - 1] : 0)));
    printf(" %8.1f %8.1f %8.1f %7.2f%% %7.3f%%\n", 1e9 * least[SEARCH], 1e-6 / least[DRAW],
           (double)nodes / frames, 100 * (double)r.decoder.searched_frames / frames,
           100 * (double)r.decoder.scalar_frames / frames);
    rig_close(&r);
}

void time_kernels(void)
{
    printf("liu, 2 receive antennas; ns per frame. The ceiling is Mframes/s of the draws alone.\n");
    printf("%-17s %8s %8s %8s %8s %8s %8s %8s %8s %8s %8s\n", "", "draw", "transmit", "factor",
           "round", "search", "all", "ceiling", "nodes", "searched", "double");
    for (int simd = (int)stbc_simd_best(); simd >= 0; simd--) {
        time_stages("qpsk", 22, (stbc_simd)simd);
        time_stages("16qam", 30, (stbc_simd)simd);
        time_stages("qpsk", 12, (stbc_simd)simd);
        time_stages("16qam", 20, (stbc_simd)simd);
    }
}
