/* The unit of work, and what comes back. Both are plain data. */
#ifndef SCHEDULE_PIECE_H
#define SCHEDULE_PIECE_H

#include "random/stream.h"
#include "tally/tally.h"

/* A worker holds the piece that it runs and the next one, which hides the latency. */
enum { SCHEDULE_PIECES_HELD = 2, SCHEDULE_MOST_CELLS = 15 };

/* Consecutive frames of one point, cut into cells wherever the stop rule is tested. Cell i is the
 * frames [cuts[i], cuts[i + 1]). */
typedef struct {
    uint64_t curve; /* index in the campaign */
    stbc_stream stream;
    bool counted; /* the point was begun by counting, whatever auto would choose for it */
    uint64_t cell_count;
    uint64_t cuts[SCHEDULE_MOST_CELLS + 1];
} schedule_piece;

typedef struct {
    double seconds; /* on the wall clock, without set-up */
    stbc_tally cells[SCHEDULE_MOST_CELLS];
} schedule_report;

static inline uint64_t schedule_piece_frames(const schedule_piece *piece)
{
    return piece->cuts[piece->cell_count] - piece->cuts[0];
}

#endif
