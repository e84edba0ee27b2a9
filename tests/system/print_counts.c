/* Prints the vector path, then a few tallies. It needs only libstbc, so it builds for any CPU. */
#include <inttypes.h>
#include <stdio.h>

#include "estimate/simulator.h"

static const struct {
    const char *code, *modulation;
    double snr_db;
    stbc_channel channel;
} points[] = {
    {"ifs", "qpsk", 6, {0}},
    {"liu", "16qam", 16, {0}},
    {"golden", "8psk", 12, {0}},
    {"ciod", "64qam", 16, {STBC_RICIAN, 0, 0.3, 0.2, {0, 0, -6, -6}, 0.001, .doppler = 0.002}},
};

static stbc_status print_point(size_t i, stbc_error *error)
{
    stbc_link link = {.rx_antennas = 2, .channel = points[i].channel};
    stbc_simulator *simulator = NULL;
    stbc_tally tally;
    const stbc_range range = {{1, stbc_snr_id(points[i].snr_db)}, 0, 64};
    const bool failed =
        stbc_code_create_builtin(&link.code, points[i].code, NULL, 0, error) ||
        stbc_constellation_create_builtin(&link.constellation, points[i].modulation, error) ||
        stbc_simulator_create(&simulator, &link, stbc_simd_best(), error) ||
        stbc_simulator_run(simulator, range, NULL, &tally, error);
    if (!failed)
        printf("%" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIx64 "\n", tally.frame_errors,
               tally.symbol_errors, tally.bit_errors, tally.nodes, stbc_link_fingerprint(&link));
    stbc_simulator_destroy(simulator);
    stbc_link_release(&link);
    return failed ? STBC_ERROR_SYSTEM : STBC_OK;
}

int main(void)
{
    puts(stbc_simd_names[stbc_simd_best()]);
    stbc_error error;
    for (size_t i = 0; i < STBC_COUNT(points); i++)
        if (print_point(i, &error) != STBC_OK) {
            fprintf(stderr, "%s\n", error.message);
            return 1;
        }
    return 0;
}
