/* One point's frames: cut into pieces, reported in any order, folded in order. */
#ifndef SCHEDULE_POINT_H
#define SCHEDULE_POINT_H

#include "campaign/campaign.h"
#include "schedule/piece.h"

/* How much the point wants its next piece run. */
typedef enum {
    DEMAND_LIKELY,      /* it will almost surely count */
    DEMAND_SPECULATIVE, /* it may lie past the point's end */
    DEMAND_NONE,
} point_demand;

typedef struct point_slot point_slot;

typedef struct {
    const campaign_curve *curve;
    stbc_tally tally; /* of frames [0, tally.frames) */
    stbc_stop_reason stop;
    double forecast;
    uint64_t issued;                   /* the first frame that is in no piece yet */
    uint64_t horizons[DEMAND_NONE];    /* where each kind of demand ends */
    uint64_t first_ticket, end_ticket; /* the pieces that are cut but not folded */
    point_slot *slots;                 /* a ring of their reports */
    size_t slot_count;
} point_state;

void point_start(point_state *point, const campaign_curve *curve, const stbc_tally *saved);
void point_release(point_state *point);

point_demand point_next_demand(const point_state *point);

/* Fills in the cells of the next piece, of 1 to `frames` frames. The point has some demand. */
stbc_status point_cut(point_state *point, uint64_t frames, schedule_piece *piece, uint64_t *ticket,
                      stbc_error *error);

/* False once the piece is reported or the point has ended. */
bool point_awaits(const point_state *point, uint64_t ticket);

/* Takes an awaited piece's cells, and folds whatever now continues the tally. */
stbc_status point_accept(point_state *point, uint64_t ticket, const stbc_tally *cells,
                         size_t cell_count, stbc_error *error);

#endif
