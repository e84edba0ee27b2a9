#include "decode/branches.h"

void stbc_branches_open_points(stbc_branches *branches, stbc_tree *tree, const double *s)
{
    const stbc_triangle *triangle = &tree->triangle;
    const int i = branches->column, width = tree->structure->step_columns;
    const bool both = width == 2;
    const double first = stbc_residual(triangle, i, i + width, s);
    const double second = both ? stbc_residual(triangle, i + 1, i + width, s) : 0;
    const double r11 = triangle->r[i][i];
    const double r12 = both ? triangle->r[i][i + 1] : 0, r22 = both ? triangle->r[i + 1][i + 1] : 0;

    branches->left = tree->constellation->size;
    for (int label = 0; label < branches->left; label++) {
        const stbc_complex point = tree->constellation->points[label];
        const double miss1 = first - r11 * creal(point) - r12 * cimag(point);
        const double miss2 = second - r22 * cimag(point);
        branches->distances[label] = miss1 * miss1 + miss2 * miss2;
        branches->untried[label] = (uint8_t)label;
    }
    tree->nodes += (uint64_t)branches->left;
}

double stbc_branches_next_point(stbc_branches *branches, const stbc_tree *tree, double *s)
{
    const int last = branches->left;
    int nearest = last;
    for (int i = 0; i < last; i++)
        nearest = branches->distances[i] < branches->distances[nearest] ? i : nearest;
    const stbc_complex point = tree->constellation->points[branches->untried[nearest]];
    const double distance = branches->distances[nearest];
    branches->untried[nearest] = branches->untried[last];
    branches->distances[nearest] = branches->distances[last];

    s[branches->column] = creal(point);
    if (tree->structure->step_columns == 2)
        s[branches->column + 1] = cimag(point);
    return distance;
}
