/* K-best detection, which with a list of one is ordered MMSE cancellation.
 *
 * The symbol with the least MMSE error goes first, and so on among the rest. After each unit the
 * list keeps the likeliest partial answers, where the symbols still to come count as Gaussian
 * noise. That is the metric of the triangle with its ridge, less the ridge's share in the units so
 * far. For a whole answer it is the metric of ML. */
#include <string.h>

#include "decode/decoder.h"
#include "decode/searches.h"
#include "decode/soft_frame.h"

typedef struct {
    double metric;
    int parent, index;
} child;

/* An entry has the index of each unit so far, at the unit's first column. */
typedef struct {
    int count;
    double metrics[STBC_MAX_LIST_SIZE];
    uint8_t indices[STBC_MAX_LIST_SIZE][STBC_MAX_REALS];
} list;

typedef struct {
    int width, size; /* of a unit: its columns, and its values */
    stbc_complex values[STBC_MAX_POINTS];
    stbc_triangle triangle;
} tree;

/* Once unknown i is given, the others' errors lose their part along its error. */
static void condition(double covariance[][STBC_MAX_REALS], int size, int i)
{
    for (int a = 0; a < size && covariance[i][i] > 0; a++)
        for (int b = 0; b < size; b++)
            if (a != i && b != i)
                covariance[a][b] -= covariance[a][i] / covariance[i][i] * covariance[i][b];
}

/* `triangle` has the unknowns in their own order. The first symbol gets the last columns. */
static void order_symbols(const stbc_triangle *triangle, int axes, int *order)
{
    const int size = triangle->size;
    double rows[STBC_MAX_REALS][STBC_MAX_REALS] = {{0}};
    double covariance[STBC_MAX_REALS][STBC_MAX_REALS] = {{0}};
    for (int i = 0; i < size; i++)
        stbc_inverse_row(triangle, i, rows[i]);
    for (int a = 0; a < size; a++)
        for (int b = 0; b < size; b++)
            for (int i = a > b ? a : b; i < size; i++)
                covariance[a][b] += rows[a][i] * rows[b][i];

    uint32_t placed = 0;
    for (int end = size; end > 0; end -= axes) {
        int surest = __builtin_ctz(~placed);
        double least = INFINITY;
        for (int k = 0; k < size / axes; k++) {
            const int i = k * axes, last = i + axes - 1;
            const double variance =
                (covariance[i][i] + covariance[last][last]) * (1 + k * STBC_ORDER_BIAS);
            if (!(placed >> k & 1) && variance < least) {
                least = variance;
                surest = k;
            }
        }
        placed |= 1U << surest;
        for (int axis = 0; axis < axes; axis++) {
            order[end - axes + axis] = 2 * surest + axis;
            condition(covariance, size, surest * axes + axis);
        }
    }
}

static void read_entry(const tree *t, const uint8_t *indices, int from, double *s)
{
    for (int column = from; column < t->triangle.size; column++) {
        const stbc_complex value = t->values[indices[column - column % t->width]];
        s[column] = column % t->width ? cimag(value) : creal(value);
    }
}

/* Into a sorted array with room for `most`. Gives the new count. */
static int insert(child *children, int count, int most, child added)
{
    int place = count;
    for (; place > 0 && added.metric < children[place - 1].metric; place--)
        if (place < most)
            children[place] = children[place - 1];
    if (place < most)
        children[place] = added;
    return count < most ? count + 1 : most;
}

static void extend(const tree *t, int first, int most, const list *parents, list *longer)
{
    const stbc_triangle *triangle = &t->triangle;
    const int end = first + t->width;
    child children[STBC_MAX_LIST_SIZE];
    int count = 0;
    for (int parent = 0; parent < parents->count; parent++) {
        double s[STBC_MAX_REALS] = {0}, rests[2] = {0};
        read_entry(t, parents->indices[parent], end, s);
        for (int row = first; row < end; row++)
            rests[row - first] = stbc_residual(triangle, row, end, s);
        for (int index = 0; index < t->size; index++) {
            const stbc_complex value = t->values[index];
            double metric = parents->metrics[parent] - triangle->ridge * stbc_abs2(value);
            for (int row = first; row < end; row++) {
                const double miss = rests[row - first] - triangle->r[row][first] * creal(value) -
                                    triangle->r[row][end - 1] * cimag(value);
                metric += miss * miss;
            }
            count = insert(children, count, most, (child){metric, parent, index});
        }
    }
    longer->count = count;
    for (int i = 0; i < count; i++) {
        longer->metrics[i] = children[i].metric;
        memcpy(longer->indices[i], parents->indices[children[i].parent], STBC_MAX_REALS);
        longer->indices[i][first] = (uint8_t)children[i].index;
    }
}

/* Starts from lists[0], and gives the last list. Adds to *nodes. */
static const list *grow_list(const stbc_frame_view *frame, const stbc_constellation *constellation,
                             const stbc_prior *prior, double noise_variance, int list_size, tree *t,
                             list lists[2], uint64_t *nodes)
{
    const int levels = constellation->levels, axes = prior->axis_count;
    *t = (tree){.width = levels ? 1 : axes, .size = levels ? levels : constellation->size};
    for (int i = 0; i < t->size; i++)
        t->values[i] =
            levels ? 2 * i + 1 - levels : stbc_prior_unknowns(prior, constellation->points[i]);
    stbc_structure structure;
    stbc_structure_plain(frame->code, axes == 1 ? STBC_STEP_REAL : STBC_STEP_AXIS, &structure);
    const stbc_qr_options options = {.ridge = stbc_prior_ridge(prior, noise_variance),
                                     .prior = prior};
    stbc_triangulate(frame, &structure, options, &t->triangle);
    order_symbols(&t->triangle, axes, structure.order);
    stbc_triangulate(frame, &structure, options, &t->triangle);

    list *current = lists;
    for (int first = structure.size - t->width; first >= 0; first -= t->width) {
        list *longer = current == lists ? lists + 1 : lists;
        extend(t, first, list_size, current, longer);
        *nodes += (uint64_t)(current->count * t->size);
        current = longer;
    }
    return current;
}

static void read_symbols(const tree *t, const stbc_prior *prior, const uint8_t *indices,
                         stbc_complex *symbols)
{
    const int axes = prior->axis_count;
    double s[STBC_MAX_REALS] = {0};
    read_entry(t, indices, 0, s);
    for (int first = 0; first < t->triangle.size; first += axes)
        symbols[t->triangle.order[first] / 2] =
            stbc_prior_symbol(prior, stbc_cartesian(s[first], axes == 2 ? s[first + 1] : 0));
}

uint64_t stbc_search_list(const stbc_frame_view *frame, const stbc_constellation *constellation,
                          const stbc_prior *prior, double noise_variance, int list_size,
                          stbc_complex *symbols)
{
    tree t;
    list lists[2] = {{.count = 1}};
    uint64_t nodes = 0;
    const list *last =
        grow_list(frame, constellation, prior, noise_variance, list_size, &t, lists, &nodes);
    read_symbols(&t, prior, last->indices[0], symbols);
    return nodes;
}

uint64_t stbc_soft_search_list(const stbc_frame_view *frame,
                               const stbc_constellation *constellation, const stbc_prior *prior,
                               double noise_variance, int list_size, double *gaps)
{
    tree t;
    list lists[2] = {{.count = 1}};
    uint64_t nodes = 0;
    const list *last =
        grow_list(frame, constellation, prior, noise_variance, list_size, &t, lists, &nodes);
    const double unscale = stbc_prior_ridge(prior, noise_variance) / t.triangle.ridge;
    double least[STBC_MAX_SYMBOLS][STBC_MAX_POINTS];
    for (int k = 0; k < frame->code->symbols; k++)
        for (int label = 0; label < constellation->size; label++)
            least[k][label] = INFINITY;
    for (int entry = last->count - 1; entry >= 0; entry--) { /* the best one last */
        stbc_complex symbols[STBC_MAX_SYMBOLS] = {0};
        read_symbols(&t, prior, last->indices[entry], symbols);
        for (int k = 0; k < frame->code->symbols; k++)
            least[k][stbc_constellation_nearest(constellation, symbols[k])] =
                last->metrics[entry] * unscale;
    }
    for (int k = 0; k < frame->code->symbols; k++)
        stbc_soft_read_labels(least[k], constellation->bits, gaps + k * constellation->bits);
    return nodes;
}
