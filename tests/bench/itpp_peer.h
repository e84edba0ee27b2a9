/* The simulation loop on IT++'s ND_UPAM::sphere_decoding: the peer that speeds are ratios to. */
#ifndef BENCH_ITPP_PEER_H
#define BENCH_ITPP_PEER_H

#include <stbc/common.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    int tx_antennas, time_slots, symbols, rx_antennas;
    int levels; /* per axis, on the odd integers */
    const stbc_complex *weights;
    double noise_variance;
    double start_radius; /* over the expected length of the noise */
    double growth;       /* of the radius, when the sphere is empty */
} peer_link;

/* Runs frames on IT++'s own random numbers, and gives how many failed. */
uint64_t peer_run(const peer_link *link, unsigned seed, uint64_t frames);

/* Decodes one given frame into complex symbols. */
void peer_decode(const peer_link *link, const stbc_complex *channel, const stbc_complex *received,
                 stbc_complex *symbols);

#ifdef __cplusplus
}
#endif
#endif
