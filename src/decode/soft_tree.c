/* Max-log detection in one pass through the structure's tree, after Studer, Burg and Bölcskei.
 *
 * A bit's rival is the least metric of the codewords in which it differs from the ML answer. A
 * branch is left out once it can improve no rival. Where the tree splits, each part is searched
 * with the others at their best. */
#include "decode/searches.h"
#include "decode/soft_frame.h"

typedef struct {
    stbc_tree *tree;
    int width, bits; /* of a unit */
    double s[STBC_MAX_REALS];
    /* At each unit's first column: */
    int best_labels[STBC_MAX_REALS];
    int flips[STBC_MAX_REALS]; /* the bits that differ from those; 0 off the current path */
    double rivals[STBC_MAX_REALS][STBC_MAX_LABEL_BITS];
} search;

static int label_at(const search *s, const double *values, int column)
{
    const stbc_constellation *constellation = s->tree->constellation;
    if (constellation->levels)
        return stbc_gray(((int)values[column] + constellation->levels) / 2);
    return stbc_constellation_nearest(
        constellation, stbc_cartesian(values[column], s->width == 2 ? values[column + 1] : 0));
}

/* The worst rival that the path could improve, while the columns [first, end) are open. */
static double limit(const search *s, int first, int end)
{
    double worst = 0;
    for (int column = first; column < s->tree->triangle.size; column += s->width)
        for (int bits = column < end ? (1 << s->bits) - 1 : s->flips[column]; bits;
             bits &= bits - 1) {
            const double rival = s->rivals[column][__builtin_ctz((unsigned)bits)];
            worst = rival > worst ? rival : worst;
        }
    return worst;
}

static void record(search *s, int first, double metric)
{
    for (int column = first; column < s->tree->triangle.size; column += s->width)
        for (int bits = s->flips[column]; bits; bits &= bits - 1) {
            double *rival = &s->rivals[column][__builtin_ctz((unsigned)bits)];
            *rival = metric < *rival ? metric : *rival;
        }
}

/* The least cost of the part of the tree that ends before `end`, or `bound` if that is less. */
static double least_cost(search *s, int end, double bound)
{
    const int *first_below = s->tree->structure->first_below, column = end - s->width;
    stbc_branches branches;
    stbc_branches_open(&branches, s->tree, column, s->s);
    while (branches.left > 0 && !stbc_cancelled(s->tree->cancel)) {
        double cost = stbc_branches_next(&branches, s->tree, s->s);
        if (!(cost < bound))
            break;
        for (int part = column; part > first_below[column] && cost < bound;
             part = first_below[part - 1]) {
            const double room = bound - cost, more = least_cost(s, part, room);
            cost = more < room ? cost + more : bound;
        }
        bound = cost < bound ? cost : bound;
        if (first_below[column] == column)
            break;
    }
    return bound;
}

static void search_parts(search *s, int first, int end, double metric);

static void search_part(search *s, int end, double metric)
{
    const int column = end - s->width, first = s->tree->structure->first_below[column];
    stbc_branches branches;
    stbc_branches_open(&branches, s->tree, column, s->s);
    while (branches.left > 0 && !stbc_cancelled(s->tree->cancel)) {
        const double longer = metric + stbc_branches_next(&branches, s->tree, s->s);
        if (!(longer < limit(s, first, end)))
            break;
        s->flips[column] = label_at(s, s->s, column) ^ s->best_labels[column];
        if (first == column)
            record(s, column, longer);
        else
            search_parts(s, first, column, longer);
    }
    s->flips[column] = 0;
}

static void search_parts(search *s, int first, int end, double metric)
{
    const int *first_below = s->tree->structure->first_below;
    const double bound = limit(s, first, end);
    double costs[STBC_MAX_REALS + 1] = {0};
    const bool split = first_below[end - 1] > first;
    for (int part = end; split && part > first && metric < bound; part = first_below[part - 1]) {
        const double room = bound - metric;
        costs[part] = least_cost(s, part, room);
        metric = costs[part] < room ? metric + costs[part] : bound;
    }
    for (int part = end; part > first && metric < bound; part = first_below[part - 1])
        search_part(s, part, metric - costs[part]);
}

/* What a metric is in the triangle's terms. R has the energy of the equivalent channel. */
static double metric_scale(const stbc_frame_view *frame, const stbc_triangle *triangle)
{
    double scaled = 0, plain = 0;
    for (int j = 0; j < triangle->size; j++) {
        stbc_complex column[STBC_MAX_RX * STBC_MAX_SLOTS];
        stbc_through_channel(frame, stbc_code_weight(frame->code, triangle->order[j]), column);
        for (int i = 0; i < frame->rx_antennas * frame->code->time_slots; i++)
            plain += stbc_abs2(column[i]);
        for (int i = 0; i <= j; i++)
            scaled += triangle->r[i][j] * triangle->r[i][j];
    }
    return plain > 0 ? scaled / plain : 1;
}

void stbc_soft_search_tree(stbc_tree *tree, const stbc_frame_view *frame, double reach,
                           double *gaps)
{
    const stbc_triangle *triangle = &tree->triangle;
    stbc_triangulate(frame, tree->structure, (stbc_qr_options){.sort_outer = true},
                     &tree->triangle);
    search s = {.tree = tree,
                .width = tree->structure->step_columns,
                .bits = stbc_unit_bits(tree->constellation)};
    double best[STBC_MAX_REALS] = {0}, least = 0;
    tree->node_limit = UINT64_MAX;
    stbc_search_conditional(tree, true, NULL, best);
    for (int row = 0; row < triangle->size; row++) {
        const double miss = stbc_residual(triangle, row, row, best);
        least += miss * miss;
    }
    const double scale = metric_scale(frame, triangle), horizon = least + reach * scale;
    for (int column = 0; column < triangle->size; column += s.width) {
        s.best_labels[column] = label_at(&s, best, column);
        for (int bit = 0; bit < s.bits; bit++)
            s.rivals[column][bit] = horizon;
    }
    search_parts(&s, 0, triangle->size, 0);
    for (int column = 0; column < triangle->size; column += s.width) {
        const int first = stbc_unit_first_bit(tree->constellation, triangle->order[column]);
        for (int bit = 0; bit < s.bits; bit++) {
            const double rival = s.rivals[column][bit];
            const double gap = rival < horizon ? fmax(rival - least, 0) / scale : reach;
            gaps[first + s.bits - 1 - bit] = s.best_labels[column] >> bit & 1 ? -gap : gap;
        }
    }
}
