/* The Schnorr-Euchner sphere decoder: depth first, nearest branch first, shrinking radius. */
#include <string.h>

#include "decode/searches.h"

typedef struct {
    stbc_tree *tree;
    double s[STBC_MAX_REALS];
    double radius_squared;
    double *best;
} sphere;

/* The columns from `decided` on are fixed, and have cost `metric`. */
static void descend(sphere *search, int decided, double metric)
{
    stbc_tree *tree = search->tree;
    if (decided == 0) {
        search->radius_squared = metric;
        memcpy(search->best, search->s, sizeof search->s);
        return;
    }
    const int column = decided - tree->structure->step_columns;
    stbc_branches branches;
    stbc_branches_open(&branches, tree, column, search->s);
    while (branches.left > 0 && !stbc_cancelled(tree->cancel)) {
        const double longer = metric + stbc_branches_next(&branches, tree, search->s);
        if (!(longer < search->radius_squared))
            return; /* the other branches are farther still */
        descend(search, column, longer);
    }
}

void stbc_search_sphere(stbc_tree *tree, double *best)
{
    sphere search = {.tree = tree, .radius_squared = INFINITY};
    search.best = best;
    descend(&search, tree->triangle.size, 0);
}
