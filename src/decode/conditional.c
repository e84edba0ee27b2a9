/* Conditional detection, as in Liu et al.: for each value of the outer symbols, the groups are
 * decided apart, each with a hard decision on its last unknown. Pruning leaves out the branches
 * that already cost more than the best answer, and changes no decision. */
#include <string.h>

#include "decode/searches.h"

enum { LONG_SEARCH = 1 << 13 }; /* nodes */

typedef struct {
    stbc_tree *tree;
    bool prune;
    bool first_will_do, found; /* end at the first complete answer within the bound */
    /* R is zero between different branches, so values left here by another one do no harm. */
    double *s;
    const stbc_finalists *finalists;
    uint32_t listed; /* the set of those that agree with the steps above */
} detection;

/* Those of `listed` that also have the values of the columns [first, end). */
static uint32_t still_listed(const detection *d, uint32_t listed, int first, int end)
{
    for (int column = first; column < end; column++) {
        const int real = d->tree->triangle.order[column];
        for (int i = 0; d->finalists->given >> real & 1 && i < d->finalists->count; i++)
            if (d->finalists->answers[i][real] != (float)d->s[column])
                listed &= ~(1U << i);
    }
    return listed;
}

static double decide_step(detection *d, int column, double metric, double bound, double *best);

/* These two extend `metric` by the best values of some columns, which they write to `best`. They
 * give `bound` if that is no greater. This one takes the separate branches in [first, end). */
static double decide_branches(detection *d, int first, int end, double metric, double bound,
                              double *best)
{
    const stbc_structure *structure = d->tree->structure;
    for (; end > first && metric < bound; end = structure->first_below[end - 1])
        metric = decide_step(d, end - structure->step_columns, metric, bound, best);
    return metric < bound ? metric : bound;
}

/* This one takes the step at `column`, with all that is below it. */
static double decide_step(detection *d, int column, double metric, double bound, double *best)
{
    const int first = d->tree->structure->first_below[column];
    const int end = column + d->tree->structure->step_columns;
    stbc_branches branches;
    stbc_branches_open(&branches, d->tree, column, d->s);
    if (first == column) {
        metric += stbc_branches_next(&branches, d->tree, best);
        d->found = d->first_will_do && column == 0 && metric < bound;
        return metric < bound ? metric : bound;
    }
    double below[STBC_MAX_REALS];
    const uint32_t listed = d->listed;
    while (branches.left > 0 && !d->found && d->tree->nodes < d->tree->node_limit &&
           !stbc_cancelled(d->tree->cancel)) {
        const double longer = metric + stbc_branches_next(&branches, d->tree, d->s);
        if (d->prune && !(longer < bound))
            break;
        if (listed) {
            d->listed = still_listed(d, listed, column, end);
            if (!d->listed)
                continue;
        }
        const double total =
            decide_branches(d, first, column, longer, d->prune ? bound : INFINITY, below);
        if (total < bound) {
            bound = total;
            memcpy(best + first, below + first, sizeof *best * (size_t)(column - first));
            memcpy(best + column, d->s + column, sizeof *best * (size_t)(end - column));
        }
    }
    d->listed = listed;
    return bound;
}

void stbc_search_conditional(stbc_tree *tree, bool prune, const stbc_finalists *finalists,
                             double *best)
{
    double values[STBC_MAX_REALS] = {0};
    detection d = {.tree = tree,
                   .prune = prune,
                   .s = values,
                   .finalists = finalists,
                   .listed = finalists ? (1U << finalists->count) - 1 : 0};
    const int size = tree->triangle.size;
    const uint64_t node_limit = tree->node_limit;
    /* On a nearly singular channel the first answers may be far off, and improve slowly. A long
     * search therefore starts anew, from well inside its best answer. Without a last pivot, each
     * radius would cost as much as the whole. */
    const bool may_restart =
        prune && tree->triangle.r[size - 1][size - 1] > 0 && node_limit - tree->nodes > LONG_SEARCH;
    tree->node_limit = may_restart ? tree->nodes + LONG_SEARCH : node_limit;
    const double first = decide_branches(&d, 0, size, 0, INFINITY, best);
    const bool unfinished = may_restart && tree->nodes >= tree->node_limit;
    tree->node_limit = node_limit;
    for (int shrinkings = 6; unfinished && shrinkings >= 0; shrinkings--) {
        const double bound = shrinkings ? ldexp(first, -2 * shrinkings) : INFINITY;
        if (decide_branches(&d, 0, size, 0, bound, best) < bound)
            return;
    }
}

bool stbc_search_beats(stbc_tree *tree, const double *candidate)
{
    const stbc_triangle *triangle = &tree->triangle;
    double metric = 0, energy = 0; /* of the terms that cancel in the metric */
    for (int row = 0; row < triangle->size; row++) {
        const double miss = stbc_residual(triangle, row, row, candidate);
        metric += miss * miss;
        for (int column = row; column < triangle->size; column++) {
            const double term = triangle->r[row][column] * candidate[column];
            energy += term * term;
        }
    }
    /* Summed in another order, the candidate must not beat itself. */
    const double bound = metric - 1e-13 * sqrt(metric * (metric + energy));
    double values[STBC_MAX_REALS] = {0}, rival[STBC_MAX_REALS];
    detection d = {.tree = tree, .prune = true, .first_will_do = true, .s = values};
    decide_branches(&d, 0, tree->triangle.size, 0, bound, rival);
    return d.found;
}
