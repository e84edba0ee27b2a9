/* The search of list.c, with a frame in each lane. Each lane brings its unknowns into its own
 * order.
 *
 * P is the covariance of the estimates' errors. Once an unknown is given, the others' estimates
 * move by its row of P, and P loses that row's outer product. */
#include "decode/estimates.h"

enum { INDEX_BITS = 8 }; /* a tag is the parent's place in its list, then the unit's index */

typedef struct {
    const stbc_filter *filter;
    vfloat ridge;
    /* The lower triangle of P. An eliminated row holds its pivot and the estimates' gains. */
    vfloat p[STBC_MAX_REALS][STBC_MAX_REALS];
    vfloat symbols[STBC_MAX_SYMBOLS];   /* the number of the symbol in each place */
    int count;                          /* of the list's entries */
    vfloat *estimates, *next_estimates; /* [entry][unknown] */
    vfloat *metrics, *next_metrics;
    vfloat *runners_up, *nearest_indices; /* of each entry's children */
    vfloat *tags;                         /* [unit][entry], as words */
} lists;

INLINE void swap_where(vmask mask, vfloat *a, vfloat *b)
{
    const vfloat first = *a, second = *b;
    *a = vselect(mask, second, first);
    *b = vselect(mask, first, second);
}

/* For a < b. */
INLINE void swap_unknowns(lists *l, vmask mask, int a, int b)
{
    for (int i = 0; i < a; i++)
        swap_where(mask, &l->p[a][i], &l->p[b][i]);
    for (int i = a + 1; i < b; i++)
        swap_where(mask, &l->p[i][a], &l->p[b][i]);
    for (int i = b + 1; i < l->filter->size; i++)
        swap_where(mask, &l->p[i][a], &l->p[i][b]);
    swap_where(mask, &l->p[a][a], &l->p[b][b]);
    swap_where(mask, &l->estimates[a], &l->estimates[b]);
}

static void bring_surest_symbol(lists *l, int last)
{
    const int axes = l->filter->prior.axis_count;
    vrace race = race_start();
    for (int k = 0; k <= last; k++) {
        vfloat variance = {0};
        for (int i = k * axes; i < (k + 1) * axes; i++)
            variance += l->p[i][i];
        race_enter(&race, variance * (1 + l->symbols[k] * (float)STBC_ORDER_BIAS), k);
    }
    for (int k = 0; k < last; k++) {
        const vmask chosen = vless(vabs(vfrom_int((vint)race.index - k)), vsplat(1));
        if (!vbits(chosen))
            continue;
        swap_where(chosen, &l->symbols[k], &l->symbols[last]);
        for (int axis = 0; axis < axes; axis++)
            swap_unknowns(l, chosen, k * axes + axis, last * axes + axis);
    }
}

static void eliminate(lists *l, int last)
{
    vfloat *row = l->p[last];
    row[last] = 1 / row[last];
    for (int i = last - 1; i >= 0; i--) {
        const vfloat gain = row[i] * row[last];
        for (int j = 0; j <= i; j++)
            l->p[i][j] = vfnma(gain, row[j], l->p[i][j]);
        row[i] = gain;
    }
}

static void order_unknowns(lists *l, int v)
{
    const stbc_filter *f = l->filter;
    for (int i = 0; i < f->size; i++) {
        l->estimates[i] = REALS(f->estimates[i], v);
        for (int j = 0; j <= i; j++)
            l->p[i][j] = REALS(f->inverse[i][j], v);
    }
    for (int k = 0; k < f->factor.symbols; k++)
        l->symbols[k] = vsplat((float)k);
    for (int k = f->factor.symbols - 1; k >= 0; k--) {
        bring_surest_symbol(l, k);
        for (int axis = f->prior.axis_count - 1; axis >= 0; axis--)
            eliminate(l, k * f->prior.axis_count + axis);
    }
}

INLINE vunit unit_of(int width, const lists *l, int first, int entry)
{
    const vfloat *estimates = l->estimates + entry * l->filter->size + first;
    if (width == 1)
        return (vunit){.centres = {estimates[0]}, .pivots = {l->p[first][first]}};
    const vfloat gain = l->p[first + 1][first];
    return (vunit){{vfnma(gain, estimates[1], estimates[0]), estimates[1]},
                   {l->p[first][first], l->p[first + 1][first + 1]},
                   gain};
}

INLINE vfloat child_metric(int width, const lists *l, const vunit *unit, int entry, int index)
{
    const float x = l->filter->unknowns.parts[0][index];
    const float y = width == 2 ? l->filter->unknowns.parts[1][index] : 0;
    const vfloat metric =
        vfnma(l->ridge, vsplat(width == 2 ? x * x + y * y : x * x), l->metrics[entry]);
    return add_cost(width == 1, metric, unit, vsplat(x), vsplat(y));
}

/* Into the sorted list of `count` entries, whose last one drops out. */
INLINE void insert(vfloat *metrics, vfloat *tags, int count, vfloat metric, vword tag)
{
    vmask before = vless(metric, metrics[count - 1]);
    for (int i = count - 1; vbits(before); i--) {
        metrics[i] = vselect(before, metric, metrics[i]);
        tags[i] = vselect(before, (vfloat)tag, tags[i]);
        if (i == 0)
            break;
        before = vless(metric, metrics[i - 1]);
        metrics[i] = vselect(before, metrics[i - 1], metrics[i]);
        tags[i] = vselect(before, tags[i - 1], tags[i]);
    }
}

/* Each entry's nearest child goes in first, so that few of the others do. */
INLINE void choose_children(int width, lists *l, int first, int count, vfloat *tags)
{
    const int size = l->filter->unknowns.size;
    for (int i = 0; i < count; i++) {
        l->next_metrics[i] = vsplat(INFINITY);
        tags[i] = vsplat(0);
    }
    for (int entry = 0; entry < l->count; entry++) {
        const vunit unit = unit_of(width, l, first, entry);
        vrace race = race_start();
        for (int i = 0; i < size; i++)
            race_enter(&race, child_metric(width, l, &unit, entry, i), i);
        insert(l->next_metrics, tags, entry < count ? entry + 1 : count, race.best,
               race.index | (uint32_t)entry << INDEX_BITS);
        l->runners_up[entry] = race.second;
        l->nearest_indices[entry] = vfrom_int((vint)race.index);
    }
    for (int entry = 0; entry < l->count; entry++) {
        if (!vbits(vless(l->runners_up[entry], l->next_metrics[count - 1])))
            continue;
        const vunit unit = unit_of(width, l, first, entry);
        for (int i = 0; i < size; i++) {
            const vmask taken = vless(vabs(l->nearest_indices[entry] - (float)i), vsplat(1));
            insert(l->next_metrics, tags, count,
                   vselect(taken, vsplat(INFINITY), child_metric(width, l, &unit, entry, i)),
                   vsplat_word((uint32_t)(entry << INDEX_BITS | i)));
        }
    }
}

/* For each lane, its own entry of an array with `stride` vectors to an entry. */
INLINE vfloat at_entry(const vfloat *array, bool single, vword entry, int stride)
{
    return single ? *array
                  : vgather((const float *)array,
                            entry * (uint32_t)(stride * LANES) + vlane_numbers());
}

INLINE void extend_list(int width, lists *l, int first)
{
    const stbc_filter *f = l->filter;
    const int children = l->count * f->unknowns.size;
    const int count = first == 0 ? 1 : children < f->list_size ? children : f->list_size;
    vfloat *tags = l->tags + first * f->list_size;
    choose_children(width, l, first, count, tags);
    for (int entry = 0; entry < count; entry++) {
        const vword tag = (vword)tags[entry];
        vfloat *estimates = l->next_estimates + entry * f->size;
        for (int i = 0; i < first + width; i++)
            estimates[i] = at_entry(l->estimates + i, l->count == 1, tag >> INDEX_BITS, f->size);
        for (int given = first + width - 1; given >= first; given--) {
            const vfloat news =
                vlookup(f->unknowns.parts[given - first], f->unknowns.size, tag) - estimates[given];
            for (int i = 0; i < given; i++)
                estimates[i] = vfma(l->p[given][i], news, estimates[i]);
        }
    }
    vfloat *const estimates = l->estimates, *const metrics = l->metrics;
    l->estimates = l->next_estimates;
    l->metrics = l->next_metrics;
    l->next_estimates = estimates;
    l->next_metrics = metrics;
    l->count = count;
}

/* Follows the tags back from the best entry, and returns each symbol to its own place. */
static void write_decisions(const lists *l, int v)
{
    const stbc_filter *f = l->filter;
    const int axes = f->prior.axis_count;
    vfloat parts[STBC_MAX_SYMBOLS][2] = {0};
    vword tag = {0};
    for (int first = 0; first < f->size; first += f->unknowns.width) {
        tag = (vword)at_entry(l->tags + first * f->list_size, f->list_size == 1, tag >> INDEX_BITS,
                              1);
        for (int i = 0; i < f->points.width; i++)
            parts[first / axes][first % axes + i] =
                vlookup(f->points.parts[i], f->points.size, tag);
    }
    for (int k = 0; k < f->factor.symbols; k++) {
        vfloat x = {0}, y = {0};
        for (int place = 0; place < f->factor.symbols; place++) {
            const vmask here = vless(vabs(l->symbols[place] - (float)k), vsplat(1));
            x = vselect(here, parts[place][0], x);
            y = vselect(here, parts[place][1], y);
        }
        REALS(f->factor.decided + 2 * k, v) = x;
        REALS(f->factor.decided + 2 * k + 1, v) = y;
    }
}

static void search_vector(const stbc_filter *f, int v, const stbc_cancel *cancel)
{
    const int entries = f->list_size;
    lists l;
    l.filter = f;
    l.ridge = REALS(f->factor.ridge, v);
    l.estimates = (vfloat *)f->memory;
    l.next_estimates = l.estimates + entries * f->size;
    l.tags = l.next_estimates + entries * f->size;
    l.metrics = l.tags + entries * f->size;
    l.next_metrics = l.metrics + entries;
    l.runners_up = l.next_metrics + entries;
    l.nearest_indices = l.runners_up + entries;
    l.count = 1;
    l.metrics[0] = vsplat(0);
    order_unknowns(&l, v);
    for (int first = f->size - f->unknowns.width; first >= 0; first -= f->unknowns.width) {
        if (stbc_cancelled(cancel))
            return;
        if (f->unknowns.width == 2)
            extend_list(2, &l, first);
        else
            extend_list(1, &l, first);
    }
    write_decisions(&l, v);
}

/* Where even the bound on the rounding error is small beside the points' spacing. */
static stbc_lanes well_conditioned(const stbc_filter *f, int v)
{
    const vdoubt doubt = doubt_of(f, v);
    vfloat gain = vsplat(1);
    for (int i = 0; i < f->size; i++)
        gain = vmin(gain, gain_of(f, i, v));
    return vlanes(vless(doubt.share * doubt.of, gain * (f->spacing / 4)), v);
}

stbc_lanes KERNEL(stbc_filter_search)(const stbc_filter *f, stbc_lanes lanes,
                                      const stbc_cancel *cancel)
{
    stbc_lanes sure = 0;
    for (int v = 0; v < VECTORS; v++) {
        const stbc_lanes fit = lanes & well_conditioned(f, v);
        if (fit)
            search_vector(f, v, cancel);
        sure |= fit;
    }
    return lanes & ~sure;
}
