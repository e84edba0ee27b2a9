/* A move takes one point of a constellation to another. A difference is one move per symbol. */
#ifndef DIFFERENCES_MOVES_H
#define DIFFERENCES_MOVES_H

#include "modem/constellation.h"

/* The dearest move: the axes cost at most 17 each. */
enum { STBC_MAX_MOVE_COST = 34 };

typedef struct {
    uint8_t from, to; /* labels */
} stbc_label_pair;

typedef struct {
    stbc_complex value;
    double valid;   /* the share of the points from which it lands on a point */
    double length2; /* |value|^2, in grid steps */
    int cost;       /* 1 + grid steps, summed over the axes that it changes */
    int first_pair, pair_count;
} stbc_move;

/* Move 0 stays put, moves 2i - 1 and 2i are opposite, and costs never fall along the list. */
typedef struct {
    int symbols, count;
    stbc_move *list;
    stbc_label_pair *pairs;
} stbc_moves;

/* Indices into the moves; those past the last symbol are 0. */
typedef struct {
    uint16_t moves[STBC_MAX_SYMBOLS];
} stbc_difference;

/* Release the result, also after a failure. */
stbc_status stbc_moves_init(stbc_moves *moves, const stbc_constellation *constellation, int symbols,
                            stbc_error *error);
void stbc_moves_release(stbc_moves *moves);

/* One of the pair_count pairs of points that the move joins. */
stbc_label_pair stbc_move_pair(const stbc_moves *moves, int move, int index);

/* Of a difference and its opposite, the one whose first move has an odd index. */
stbc_difference stbc_difference_canonical(stbc_difference difference);
stbc_difference stbc_difference_opposite(stbc_difference difference);

int stbc_difference_cost(const stbc_moves *moves, const stbc_difference *difference);

/* Writes one value per symbol. */
void stbc_difference_values(const stbc_moves *moves, const stbc_difference *difference,
                            stbc_complex *values);

/* A total order, the same on every machine. */
int stbc_difference_compare(const stbc_difference *a, const stbc_difference *b);

#endif
