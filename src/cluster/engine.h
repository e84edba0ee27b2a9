/* A rank's computing thread, so that the main thread stays free for messages and signals. */
#ifndef CLUSTER_ENGINE_H
#define CLUSTER_ENGINE_H

#include "schedule/piece.h"
#include "simd/level.h"

typedef struct engine engine;

/* On failure *created is NULL. */
stbc_status engine_create(engine **created, stbc_simd simd, stbc_error *error);

/* Abandons the pieces that it holds; it is then fit only to be destroyed. Accepts NULL. */
void engine_cancel(engine *self);

/* Cancels it, and waits the milliseconds that this takes. Accepts NULL. */
void engine_destroy(engine *self);

/* Pieces submitted and not yet collected: at most SCHEDULE_PIECES_HELD. */
size_t engine_held(const engine *self);

/* Copies the piece and its link. */
stbc_status engine_submit(engine *self, const schedule_piece *piece, const stbc_link *link,
                          stbc_error *error);

/* Gives the oldest piece's report, which lasts until the next submission, and the bytes of it that
 * are in use; or NULL if it is not ready. Fails if the piece did. */
stbc_status engine_collect(engine *self, const schedule_report **report, size_t *size,
                           stbc_error *error);

/* Sleeps until a report is ready, for `seconds` at most and never so long that a signal or a timer
 * would be noticed late. With a NULL engine it only sleeps. */
void engine_wait(engine *self, double seconds);

#endif
