/* Contenders that take turns in short slices, so that a change in the machine's speed meets all of
 * them. */
#ifndef BENCH_RACE_H
#define BENCH_RACE_H

#include "estimate/simulator.h"
#include "itpp_peer.h"

enum { TURNS = 21 };

typedef struct {
    stbc_simulator *simulator; /* NULL for IT++ */
    peer_link peer;
    stbc_stream stream;
    uint64_t slice; /* frames */
    stbc_tally tally;
    double rates[TURNS]; /* frames per CPU second */
} contender;

/* Of a ratio, over the turns. */
typedef struct {
    double lower, median, upper;
} quartiles;

/* A built-in code and constellation at the simulator's scale, with 2 receive antennas. */
stbc_status race_link(stbc_link *link, const char *code, const char *modulation, stbc_error *error);

/* Destroy its simulator afterwards. */
stbc_status race_enter(contender *c, const stbc_link *link, double snr_db, stbc_simd simd,
                       stbc_error *error);

/* IT++ at its fastest setting, on a link that outlives it. Warns if it does not run on OpenBLAS. */
stbc_status race_enter_peer(contender *c, const stbc_link *link, double snr_db, stbc_error *error);

stbc_status race_run(contender *contenders, int count, stbc_error *error);

double race_rate(const contender *c);
double race_fer(const contender *c);
quartiles race_ratio(const contender *c, const contender *other);

#endif
