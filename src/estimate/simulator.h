/* Frames in, tally out, by the link's estimator. */
#ifndef ESTIMATE_SIMULATOR_H
#define ESTIMATE_SIMULATOR_H

#include "random/stream.h"
#include "simd/level.h"
#include "tally/tally.h"

/* Serves one link at any SNR, for one thread. */
typedef struct stbc_simulator stbc_simulator;

/* Copies the link. Takes milliseconds; slow set-up waits for the first run, and is then kept. */
stbc_status stbc_simulator_create(stbc_simulator **simulator, const stbc_link *link, stbc_simd simd,
                                  stbc_error *error);
void stbc_simulator_destroy(stbc_simulator *simulator);

/* Overwrites *tally. Under STBC_AUTO, every range of a point takes the same estimator, on any
 * machine and with any seed. Returns STBC_CANCELLED, and no usable tally, once `cancel` is set. */
stbc_status stbc_simulator_run(stbc_simulator *simulator, stbc_range range,
                               const stbc_cancel *cancel, stbc_tally *tally, stbc_error *error);

/* The same, but under STBC_AUTO it always counts. */
stbc_status stbc_simulator_count(stbc_simulator *simulator, stbc_range range,
                                 const stbc_cancel *cancel, stbc_tally *tally, stbc_error *error);

#endif
