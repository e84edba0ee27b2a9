#include "schedule/pace.h"

#include <math.h>

#include "outer/outer.h"
#include "simd/batch.h"

/* Pieces are short, so that little is lost at a stop and no worker ends long after the others, but
 * no shorter than keeps the master's message rate bounded. */
static const double shortest_piece_seconds = 0.05, most_pieces_per_second = 2500;

/* Pieces end on a whole batch of vector lanes, unless a batch takes very long. */
static const double longest_batch_seconds = 1;

/* An outer decoder takes as long for one block as for all its lanes, so small pieces would keep
 * their own timings high. They double until the lanes are full, or until they take this long. */
static const double longest_coded_seconds = 10;

/* A timing is trusted for this many times the frames that it was taken on. */
enum { MOST_GROWTH = 32 };

/* Shorter timings say more about overheads than about the worker. */
static const double telling_seconds = 0.01;

static uint64_t fill_outer_lanes(const pace_cost *cost, double frame_seconds, uint64_t frames,
                                 uint64_t first)
{
    const uint64_t to_lanes_end = STBC_OUTER_LANES - first % STBC_OUTER_LANES;
    if (frames >= to_lanes_end)
        return frames - (frames - to_lanes_end) % STBC_OUTER_LANES;
    const double most =
        fmin(longest_coded_seconds / frame_seconds, 2 * (double)cost->largest_piece);
    return (uint64_t)fmax(fmin(most, (double)to_lanes_end), (double)frames);
}

uint64_t pace_piece_frames(const pace_cost *cost, double slowness, size_t busy_workers,
                           uint64_t first)
{
    if (!cost->largest_piece)
        return 1;
    const double frame_seconds = cost->frame_seconds * slowness;
    const double seconds =
        fmax(shortest_piece_seconds, (double)busy_workers / most_pieces_per_second);
    const double fitting = fmin(seconds / frame_seconds, MOST_GROWTH * (double)cost->largest_piece);
    const uint64_t frames = (uint64_t)fmin(fmax(fitting, 1), 0x1p62);

    if (cost->coded)
        return fill_outer_lanes(cost, frame_seconds, frames, first);
    const uint64_t to_batch_end = STBC_BATCH - first % STBC_BATCH;
    if (frames >= to_batch_end)
        return frames - (frames - to_batch_end) % STBC_BATCH;
    return STBC_BATCH * frame_seconds < longest_batch_seconds ? to_batch_end : frames;
}

void pace_learn(pace_cost *cost, double *slowness, uint64_t frames, double seconds)
{
    const double observed = fmax(seconds, 1e-7) / (double)frames / *slowness;
    if (frames >= 2 * cost->largest_piece) {
        /* Far more frames than ever before: the older timings were mostly overhead. */
        cost->frame_seconds = observed;
    } else if (seconds >= telling_seconds || frames >= cost->largest_piece / 4) {
        /* Point and worker share the surprise. Only their product is known, so the slowness is
         * also drawn towards 1. */
        const double surprise = observed / cost->frame_seconds;
        cost->frame_seconds *= pow(surprise, 0.25);
        if (seconds >= telling_seconds)
            *slowness = pow(*slowness, 0.99) * sqrt(surprise);
    }
    if (frames > cost->largest_piece)
        cost->largest_piece = frames;
}
