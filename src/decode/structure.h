/* The cheapest conditional detection of a code, found from its Hurwitz-Radon relations.
 *
 * Where A_i A_j^H + A_j A_i^H = 0, real symbols i and j do not interfere on any channel. Once the
 * outer symbols are fixed, the others therefore fall into groups that are decided apart.
 * A group may split again in the same way, so the symbols form a tree, whose depth sets the cost.
 */
#ifndef DECODE_STRUCTURE_H
#define DECODE_STRUCTURE_H

#include "modem/constellation.h"
#include "spacetime/code.h"

/* What a search decides in one step. */
typedef enum {
    STBC_STEP_AXIS,    /* one axis of a square QAM symbol */
    STBC_STEP_REAL,    /* a real symbol: the imaginary weights are unused */
    STBC_STEP_COMPLEX, /* a whole symbol of any constellation */
} stbc_step;

typedef struct {
    int size;                  /* real symbols in use: the columns of R */
    int order[STBC_MAX_REALS]; /* the real symbol of each column: the groups, then the outer ones */
    int step_columns;          /* 2 for STBC_STEP_COMPLEX, else 1 */
    int groups;
    int group_start[STBC_MAX_REALS + 1]; /* group_start[groups] is the first outer column */
    /* Columns from first_below[c] up to c's step are decided for each value of that step. */
    int first_below[STBC_MAX_REALS];
    double exponent; /* the worst case costs M^exponent */
    bool optimal;    /* false if the search for the order was cut short */
} stbc_structure;

stbc_step stbc_step_for(const stbc_constellation *constellation);

/* The symbols in their own order, as one group. */
void stbc_structure_plain(const stbc_code *code, stbc_step step, stbc_structure *structure);

void stbc_structure_find(const stbc_code *code, stbc_step step, stbc_structure *structure);

/* Bit j of rows[i] is set unless R_ij is zero on every channel, where Q R is the real equivalent
 * channel with the real symbols order[0..size) as its columns. */
void stbc_r_pattern(const stbc_code *code, int rx_antennas, const int *order, int size,
                    uint32_t *rows);

#endif
