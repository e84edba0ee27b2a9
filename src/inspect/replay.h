/* Counted frames, made again. */
#ifndef INSPECT_REPLAY_H
#define INSPECT_REPLAY_H

#include "estimate/coded.h"
#include "estimate/monte_carlo.h"

/* Rebuilds the frames with the given numbers. They and *noise_variance are at the scale of the
 * simulation. */
stbc_status stbc_replay(const stbc_link *link, stbc_stream stream, const uint64_t *numbers,
                        size_t count, stbc_frame *frames, double *noise_variance,
                        stbc_error *error);

/* The same for a coded link. */
stbc_status stbc_replay_blocks(const stbc_link *link, stbc_stream stream, const uint64_t *numbers,
                               size_t count, stbc_block *blocks, stbc_error *error);

#endif
