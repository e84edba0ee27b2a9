/* The branches of one node of a search tree, nearest first: Schnorr and Euchner's order. */
#ifndef DECODE_BRANCHES_H
#define DECODE_BRANCHES_H

#include <math.h>

#include "decode/triangle.h"

/* What every search works on and keeps count of. */
typedef struct {
    const stbc_constellation *constellation;
    const stbc_structure *structure;
    stbc_triangle triangle;
    const stbc_cancel *cancel;
    uint64_t nodes;
    uint64_t node_limit; /* conditional detection gives up there */
} stbc_tree;

typedef struct {
    int column, left;
    /* On a grid: the nearest untried levels on either side of the centre. */
    double residual, diagonal, centre, below, above;
    /* Elsewhere: each point's distance, and the untried points. */
    double distances[STBC_MAX_POINTS];
    uint8_t untried[STBC_MAX_POINTS];
} stbc_branches;

void stbc_branches_open_points(stbc_branches *branches, stbc_tree *tree, const double *s);
double stbc_branches_next_point(stbc_branches *branches, const stbc_tree *tree, double *s);

/* For the step that starts at `column`, given the values s of the later columns. */
static inline void stbc_branches_open(stbc_branches *branches, stbc_tree *tree, int column,
                                      const double *s)
{
    const int levels = tree->constellation->levels;
    branches->column = column;
    if (!levels) {
        stbc_branches_open_points(branches, tree, s);
        return;
    }
    branches->left = levels;
    branches->residual = stbc_residual(&tree->triangle, column, column + 1, s);
    branches->diagonal = tree->triangle.r[column][column];
    double centre = branches->residual / branches->diagonal;
    centre = centre < levels ? centre : levels; /* also where it is 0/0 */
    centre = centre > -levels ? centre : -levels;
    branches->centre = centre;
    branches->above = 2 * (int)((centre + levels + 1) / 2) - levels + 1;
    branches->below = branches->above - 2;
}

/* Puts the next branch into s, and gives what it adds to the metric. Call while `left` > 0. */
static inline double stbc_branches_next(stbc_branches *branches, stbc_tree *tree, double *s)
{
    const int levels = tree->constellation->levels;
    branches->left--;
    if (!levels)
        return stbc_branches_next_point(branches, tree, s);
    tree->nodes++;
    const bool upwards =
        branches->below < -levels ||
        (branches->above < levels && branches->above + branches->below < 2 * branches->centre);
    const double level = upwards ? branches->above : branches->below;
    branches->above += upwards ? 2 : 0;
    branches->below -= upwards ? 0 : 2;
    s[branches->column] = level;
    const double miss = branches->residual - branches->diagonal * level;
    return miss * miss;
}

#endif
