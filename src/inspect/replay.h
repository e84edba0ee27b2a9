/* Counted frames, made again. */
#ifndef INSPECT_REPLAY_H
#define INSPECT_REPLAY_H

#include "estimate/monte_carlo.h"

/* Rebuilds the frames with the given numbers. They and *noise_variance are at the scale of the
 * simulation. */
stbc_status stbc_replay(const stbc_link *link, stbc_stream stream, const uint64_t *numbers,
                        size_t count, stbc_frame *frames, double *noise_variance,
                        stbc_error *error);

#endif
