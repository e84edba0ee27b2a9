/* The detector's stages that hold one frame in each lane. */
#include "decode/groups.h"

enum { TOGETHER = 4 }; /* vectors that share the walk through the columns */

/* The column's centre in `count` vectors from `first` on, from its first `term_count` terms. */
INLINE void find_centre(const stbc_detector_column *column, int term_count, ptrdiff_t first,
                        int count, vfloat *centre)
{
    EACH_OF (i, count)
        centre[i] = REALS(column->start, first + i);
    for (const stbc_detector_term *term = column->terms; term < column->terms + term_count;
         term++) {
        const stbc_slot *coupling = term->coupling, *decision = term->decision;
        EACH_OF (i, count)
            centre[i] = vfma(REALS(coupling, first + i), REALS(decision, first + i), centre[i]);
    }
}

/* Writes the unit's value where `mask` is set, or with NULL in all lanes. */
INLINE void put_decision(int levels, frames f, int first, vchoice choice, const vmask *mask)
{
    const stbc_detector *d = f.detector;
    vfloat *x = &REALS(d->columns[first].decision, f.index);
    vfloat *y = &REALS(d->columns[last_of_unit(levels, d, first)].decision, f.index);
    if (!levels) /* first, since a real unit has one column */
        *y = mask ? vselect(*mask, choice.y, *y) : choice.y;
    *x = mask ? vselect(*mask, choice.x, *x) : choice.x;
}

INLINE void round_unit(int levels, const stbc_detector *d, int first, ptrdiff_t v, vfloat *metric,
                       vfloat *margin)
{
    const stbc_detector_column *column = &d->columns[first],
                               *last = &d->columns[last_of_unit(levels, d, first)];
    vfloat centres[2][TOGETHER];
    vchoice choices[TOGETHER];
    find_centre(column, column->term_count, v, TOGETHER, centres[0]);
    find_centre(last, levels ? 0 : last->term_count, v, TOGETHER, centres[1]);
    EACH_OF (i, TOGETHER) {
        const vunit unit = unit_at((frames){d, false, v + i}, first, centres[0][i], centres[1][i]);
        choices[i] = nearest(levels, &d->alphabet, &unit, metric[i]);
        metric[i] = choices[i].metric;
        margin[i] = vmin(margin[i], choices[i].margin);
    }
    EACH_OF (i, TOGETHER)
        put_decision(levels, (frames){d, false, v + i}, first, choices[i], NULL);
}

/* Any other answer agrees with the rounded one up to some tier and differs in it. It then costs at
 * least the metric up to that tier plus the tier's least step to a second-nearest value. If every
 * such `escape` costs more than the whole rounded answer, that answer is ML. A NaN fails the proof.
 */
INLINE stbc_lanes round_levels(int levels, stbc_detector *d)
{
    const stbc_factor *f = &d->factor;
    stbc_lanes proven = 0;
    for (int v = 0; v < VECTORS; v += TOGETHER) {
        vfloat metric[TOGETHER] = {0}, escape[TOGETHER], margin[TOGETHER];
        EACH_OF (i, TOGETHER)
            escape[i] = vsplat(INFINITY);
        for (int tier = 0, position = 0; tier < d->tier_count; tier++) {
            EACH_OF (i, TOGETHER)
                margin[i] = vsplat(INFINITY);
            for (const int end = d->tier_end[tier]; position < end; position++)
                round_unit(levels, d, d->sequence[position], v, metric, margin);
            EACH_OF (i, TOGETHER)
                escape[i] = vmin(escape[i], vfma(margin[i], vsplat(4), metric[i]));
        }
        EACH_OF (i, TOGETHER) {
            const vfloat tolerance = (REALS(f->gain, v + i) * d->tolerance_per_gain +
                                      REALS(f->power, v + i) * d->tolerance_per_power) *
                                     REALS(f->growth, v + i);
            REALS(&d->tolerance, v + i) = tolerance;
            REALS(&d->metric, v + i) = metric[i];
            proven |= vlanes(vless(metric[i] + tolerance, escape[i]), v + i);
        }
    }
    return ~proven;
}

static stbc_lanes round_columns(stbc_detector *d)
{
    return WITH_LEVELS(d->alphabet.levels, round_levels, d);
}

/* Writes the group's decisions for this value of its stem. Gives their metric and least margin. */
INLINE vchoice put_group(int levels, frames f, const stbc_detector_group *group,
                         const vfloat *centres, vchoice stem, vmask asked)
{
    put_decision(levels, f, group->stem, stem, &asked);
    EACH_LEAF (leaf, levels, f.detector, group) {
        const vchoice choice =
            decide_leaf(levels, f, group, leaf, centres, stem.x, stem.y, stem.metric);
        put_decision(levels, f, leaf, choice, &asked);
        stem.metric = choice.metric;
        stem.margin = vmin(stem.margin, choice.margin);
    }
    return stem;
}

/* Gives by how much the group's runner-up loses, if that is near the tolerance or below. */
INLINE vfloat settle_group(int levels, frames f, const stbc_detector_group *group,
                           const vfloat *centres, vmask asked)
{
    const stbc_alphabet *alphabet = &f.detector->alphabet;
    vfloat bound = vsplat(0);
    if (!levels) {
        const vunit stem = stem_of(0, f, group, centres);
        const vchoice rounded =
            put_group(0, f, group, centres, nearest(0, alphabet, &stem, bound), asked);
        bound = vselect(asked, rounded.metric + 2 * in_frames(f, &f.detector->tolerance), bound);
    }
    const vrace race = race_stem(levels, f, group, centres, vsplat(0), bound);
    const vchoice best = {.x = vlookup(alphabet->parts[0], alphabet->size, race.index),
                          .y = vlookup(alphabet->parts[1], alphabet->size, race.index),
                          .margin = vsplat(INFINITY)};
    return vmin(4 * put_group(levels, f, group, centres, best, asked).margin,
                race.second - race.best);
}

INLINE stbc_lanes settle_levels(int levels, const stbc_detector *d, stbc_lanes lanes)
{
    stbc_lanes tied = 0;
    for (int v = 0; v < VECTORS; v++) {
        const vmask asked = vamong(lanes, v);
        if (!vbits(asked))
            continue;
        const frames f = {d, false, v};
        vfloat centres[STBC_MAX_REALS];
        for (int i = 0; i < d->inner; i++)
            find_centre(&d->columns[i], d->columns[i].outer_term_count, v, 1, &centres[i]);
        for (int group = 0; group < d->group_count; group++) {
            const vfloat lead = settle_group(levels, f, &d->groups[group], centres, asked);
            tied |= vlanes(asked, v) & ~vlanes(vless(REALS(&d->tolerance, v), lead), v);
        }
    }
    return tied;
}

static stbc_lanes settle_groups(const stbc_detector *d, stbc_lanes lanes)
{
    return WITH_LEVELS(d->alphabet.levels, settle_levels, d, lanes);
}

const stbc_detector_kernels KERNEL(stbc_detector_kernels) = {round_columns, settle_groups};
