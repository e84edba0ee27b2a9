/* Conditional detection (Liu et al., section III-C): for each value of the outer symbols, the
 * groups are decided apart, each with a hard decision on its last unknown. Pruning leaves out the
 * branches that already cost more than the best answer, and changes no decision. */
#include <string.h>

#include "decode/searches.h"

typedef struct {
    stbc_tree *tree;
    bool prune;
    double s[STBC_MAX_REALS];
    double group_best[STBC_MAX_REALS], best[STBC_MAX_REALS];
    double least; /* the metric of `best` */
    /* If not NULL, the search ends at the first other answer that is better. */
    const double *candidate;
    bool beaten;
} detection;

static bool interrupted(const detection *d)
{
    return d->beaten || stbc_cancelled(d->tree->cancel);
}

/* Searches the group's columns [first, decided). Gives the lowest metric found, or `least` if none
 * is lower. Entries of R between groups are zero, so stale values of other groups do no harm. */
static double search_group(detection *d, int first, int end, int decided, double metric,
                           double least)
{
    const int column = decided - d->tree->structure->step_columns;
    stbc_branches branches;
    stbc_branches_open(&branches, d->tree, column, d->s);
    if (column == first) {
        metric += stbc_branches_next(&branches, d->tree, d->s);
        if (!(metric < least))
            return least;
        for (int i = first; i < end; i++)
            d->group_best[i] = d->s[i];
        return metric;
    }
    while (branches.left > 0 && !interrupted(d)) {
        const double longer = metric + stbc_branches_next(&branches, d->tree, d->s);
        if (d->prune && !(longer < least))
            break;
        least = search_group(d, first, end, column, longer, least);
    }
    return least;
}

static void decide_groups(detection *d, double metric)
{
    const stbc_structure *structure = d->tree->structure;
    const double bound = d->prune ? d->least : INFINITY;
    for (int group = structure->groups - 1; group >= 0 && metric < bound; group--) {
        const int first = structure->group_start[group], end = structure->group_start[group + 1];
        metric = search_group(d, first, end, end, metric, bound);
    }
    if (!(metric < d->least))
        return;
    d->least = metric;
    const int inner = structure->group_start[structure->groups];
    for (int i = 0; i < structure->size; i++) {
        d->best[i] = i < inner ? d->group_best[i] : d->s[i];
        d->beaten = d->beaten || (d->candidate && d->best[i] != d->candidate[i]);
    }
}

static void search_outer(detection *d, int decided, double metric)
{
    const stbc_structure *structure = d->tree->structure;
    if (decided == structure->group_start[structure->groups]) {
        decide_groups(d, metric);
        return;
    }
    const int column = decided - structure->step_columns;
    stbc_branches branches;
    stbc_branches_open(&branches, d->tree, column, d->s);
    while (branches.left > 0 && !interrupted(d)) {
        const double longer = metric + stbc_branches_next(&branches, d->tree, d->s);
        if (d->prune && !(longer < d->least))
            break;
        search_outer(d, column, longer);
    }
}

void stbc_search_conditional(stbc_tree *tree, bool prune, double *best)
{
    detection d = {.tree = tree, .prune = prune, .least = INFINITY};
    search_outer(&d, tree->triangle.size, 0);
    memcpy(best, d.best, sizeof d.best);
}

bool stbc_search_beats(stbc_tree *tree, const double *candidate)
{
    detection d = {.tree = tree, .prune = true, .candidate = candidate};
    for (int row = 0; row < tree->triangle.size; row++) {
        const double miss = stbc_residual(&tree->triangle, row, row, candidate);
        d.least += miss * miss;
    }
    search_outer(&d, tree->triangle.size, 0);
    return d.beaten;
}
