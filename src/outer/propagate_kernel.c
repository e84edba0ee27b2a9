/* Each lane decodes one block, and takes the next as soon as its own is done. Lanes never mix, so a
 * block's result depends neither on the others nor on their number. */
#include "outer/propagate.h"
#include "outer/sum_product.h"

/* What an iteration needs, by value so that it stays in registers. */
typedef struct {
    bool flooding;
    int unit;
    vshort started; /* 0 in the lanes of new blocks, whose old messages are another block's */
    vshort limit;
    const vshort *sources;
    vshort *beliefs, *inputs;
} sweep;

/* What a variable tells a check: its belief, less the check's own last message. */
INLINE vshort take_input(const sweep *s, int variable, const vshort *message)
{
    return s->sources[variable] - (*message & s->started);
}

INLINE void send(const sweep *s, int variable, vshort input, vshort *message, vshort value)
{
    if (s->flooding)
        s->beliefs[variable] += value - (*message & s->started);
    else
        s->beliefs[variable] = input + value;
    *message = value;
}

/* The least input overstates the exact message, and more so the more inputs there are. */
INLINE vshort offset_for(const sweep *s, int degree)
{
    return vsplat_short(s->unit * (degree < 5 ? 2 : degree < 8 ? 3 : 4) / 8);
}

INLINE void min_sum(const sweep *s, int degree, vshort offset, const int32_t *variables,
                    vshort *messages, vshort *inputs)
{
    vshort least = s->limit + offset, second = least, signs = {0};
    EACH_OF (i, degree) {
        inputs[i] = take_input(s, variables[i], messages + i);
        const vshort size = vabs_short(inputs[i]);
        signs ^= inputs[i];
        second = vmin_short(second, vmax_short(least, size));
        least = vmin_short(least, size);
    }
    const vshort usual = vflip_short(vmax_short(least, offset) - offset, signs);
    const vshort change = vflip_short(vmax_short(second, offset) - offset, signs) ^ usual;
    EACH_OF (i, degree) {
        const vshort input = inputs[i], others = usual ^ (change & (vabs_short(input) == least));
        send(s, variables[i], input, messages + i, vflip_short(others, input));
    }
}

INLINE void sum_product(const sweep *s, int degree, const int32_t *variables, vshort *messages)
{
    vchance *own = (vchance *)(s->inputs + degree), *before = own + degree;
    vchance all = {0}, after = {0};
    vshort signs = {0};
    for (int i = 0; i < degree; i++) {
        s->inputs[i] = take_input(s, variables[i], messages + i);
        signs ^= s->inputs[i];
        own[i] = vchance_of(vmin_short(vabs_short(s->inputs[i]), 2 * s->limit), (float)s->unit);
        before[i] = all;
        all = veither(all, own[i]);
    }
    for (int i = degree - 1; i >= 0; i--) {
        const vshort size = vmagnitude_of(veither(before[i], after), (float)s->unit);
        after = veither(after, own[i]);
        send(s, variables[i], s->inputs[i], messages + i,
             vflip_short(vmin_short(size, s->limit), signs ^ s->inputs[i]));
    }
}

/* Takes the checks from `check` on while they have this degree, and gives the next one. */
INLINE int update_run(const sweep *s, const stbc_propagation *p, int check, int degree,
                      stbc_outer_algorithm algorithm, vshort *inputs)
{
    const int32_t *starts = p->graph->starts, *variables = p->graph->edges + starts[check];
    vshort *messages = (vshort *)p->messages + starts[check];
    const vshort offset = offset_for(s, degree);
    for (const int checks = p->graph->checks;
         check < checks && starts[check + 1] - starts[check] == degree;
         check++, variables += degree, messages += degree)
        if (algorithm == STBC_MIN_SUM)
            min_sum(s, degree, offset, variables, messages, inputs);
        else
            sum_product(s, degree, variables, messages);
    return check;
}

/* Unrolled, a small check keeps its inputs in registers. */
#define WITH_DEGREE(constant) \
    case constant:            \
        return update_run(s, p, check, constant, STBC_MIN_SUM, few)

INLINE int update_some(const sweep *s, const stbc_propagation *p, int check)
{
    const int degree = p->graph->starts[check + 1] - p->graph->starts[check];
    if (p->algorithm == STBC_SUM_PRODUCT)
        return update_run(s, p, check, degree, STBC_SUM_PRODUCT, s->inputs);
    vshort few[10];
    switch (s->flooding ? 0 : degree) {
        WITH_DEGREE(3);
        WITH_DEGREE(4);
        WITH_DEGREE(5);
        WITH_DEGREE(6);
        WITH_DEGREE(7);
        WITH_DEGREE(8);
        WITH_DEGREE(9);
        WITH_DEGREE(10);
    default:
        return update_run(s, p, check, degree, STBC_MIN_SUM, s->inputs);
    }
}

INLINE void update_checks(const stbc_propagation *p, vshort started, bool flooding)
{
    const sweep s = {.flooding = flooding,
                     .unit = p->unit,
                     .started = started,
                     .limit = vsplat_short(STBC_MAX_MESSAGE * p->unit - 1),
                     .sources = (vshort *)(flooding ? p->previous : p->beliefs),
                     .beliefs = (vshort *)p->beliefs,
                     .inputs = (vshort *)p->scratch};
    for (int check = 0; check < p->graph->checks;)
        check = update_some(&s, p, check);
}

static void iterate(const stbc_propagation *p, vshort started)
{
    if (p->schedule == STBC_FLOODING) {
        memcpy(p->previous, p->beliefs, sizeof(vshort) * (size_t)p->graph->variables);
        update_checks(p, started, true);
    } else {
        update_checks(p, started, false);
    }
}

static bool all_negative(vshort x)
{
    int all = -1;
    for (int lane = 0; lane < SHORTS; lane++)
        all &= x[lane];
    return all < 0;
}

/* Makes `failed` negative in the lanes where a check fails. */
static vshort test_checks(const stbc_propagation *p, vshort failed)
{
    const stbc_graph *graph = p->graph;
    const vshort *beliefs = (const vshort *)p->beliefs;
    for (int c = 0, e = 0; c < graph->checks && (c % 32 || !all_negative(failed)); c++) {
        vshort signs = {0};
        for (; e < graph->starts[c + 1]; e++)
            signs ^= beliefs[graph->edges[e]];
        failed |= signs;
    }
    return failed;
}

/* To the nearest step, but only 0 becomes 0: a faint block must not pass for the zero codeword. */
INLINE vint quantise(vfloat llrs, float unit)
{
    const vfloat size = vmin(vabs(llrs), vsplat(STBC_OUTER_MAX_LLR)) * unit;
    const vfloat steps = vselect(vless(vsplat(0), size), vmax(size + 0.5F, vsplat(1)), size);
    return __builtin_convertvector(vflip(steps, (vword)llrs), vint);
}

static void load_block(const stbc_propagation *p, int lane, const float *llrs)
{
    int16_t *beliefs = (int16_t *)p->beliefs + lane;
    const int n = p->graph->n, variables = p->graph->variables;
    const float unit = (float)p->unit;
    int v = 0;
    for (; v + LANES <= n; v += LANES) {
        const vint steps = quantise((vfloat)vload(llrs + v), unit);
        EACH_OF (i, LANES)
            beliefs[(v + i) * SHORTS] = (int16_t)steps[i];
    }
    for (; v < n; v++)
        beliefs[v * SHORTS] = (int16_t)quantise(vsplat(llrs[v]), unit)[0];
    for (; v < variables; v++)
        beliefs[v * SHORTS] = 0;
}

static void decide_block(const stbc_propagation *p, int lane, uint8_t *information)
{
    const int16_t *beliefs = (const int16_t *)p->beliefs + lane;
    const int32_t *variables = p->graph->information;
    for (int i = 0, k = p->graph->k; i < k; i++)
        information[i] = beliefs[variables[i] * SHORTS] < 0;
}

void KERNEL(stbc_propagate)(const stbc_propagation *p, int count, const float *llrs,
                            uint8_t *information, stbc_outer_result *results,
                            const stbc_cancel *cancel)
{
    int blocks[SHORTS];
    vshort idle = vsplat_short(-1);
    for (int next = 0, done = 0; done < count && !stbc_cancelled(cancel);) {
        vshort started = vsplat_short(-1);
        for (int lane = 0; lane < SHORTS && next < count; lane++)
            if (idle[lane]) {
                load_block(p, lane, llrs + (size_t)next * (size_t)p->graph->n);
                results[next].iterations = 0;
                blocks[lane] = next++;
                idle[lane] = started[lane] = 0;
            }
        iterate(p, started);
        const vshort failed = test_checks(p, idle);
        for (int lane = 0; lane < SHORTS; lane++) {
            if (idle[lane])
                continue;
            stbc_outer_result *result = results + blocks[lane];
            result->satisfied = failed[lane] >= 0;
            if (++result->iterations == p->iterations || result->satisfied) {
                decide_block(p, lane, information + (size_t)blocks[lane] * (size_t)p->graph->k);
                idle[lane] = -1;
                done++;
            }
        }
    }
}
