#include <math.h>
#include <stdlib.h>

#include "base/generic.h"
#include "simd/circuit_builder.h"

enum { TRIALS = STBC_CIRCUIT_TRIALS, FIRST_CAPACITY = 64 };

/* Values that agree to this share of the terms they were summed from are the same. */
static const double sameness = 1e-12;

/* Gives an array with room for one more element, or NULL. It doubles whenever it is full. */
static void *with_room(stbc_circuit_builder *builder, void *array, int count, size_t element)
{
    if (count != 0 && (count < FIRST_CAPACITY || (count & (count - 1)) != 0))
        return array;
    void *larger = realloc(array, element * (size_t)(count ? 2 * count : FIRST_CAPACITY));
    builder->out_of_memory = builder->out_of_memory || !larger;
    return larger;
}

static bool usable(const stbc_circuit_builder *builder)
{
    return builder && !builder->out_of_memory;
}

static stbc_wire add_gate(stbc_circuit_builder *builder, const stbc_gate *gate)
{
    stbc_gate *gates = with_room(builder, builder->gates, builder->gate_count, sizeof *gates);
    if (!gates)
        return 0;
    builder->gates = gates;
    gates[builder->gate_count] = *gate;
    return builder->gate_count++;
}

static void add_term(stbc_circuit_builder *builder, stbc_gate *gate, stbc_gate_term term)
{
    stbc_gate_term *terms = with_room(builder, builder->terms, builder->term_count, sizeof *terms);
    if (!terms)
        return;
    builder->terms = terms;
    gate->first_term = builder->term_count - gate->terms++;
    terms[builder->term_count++] = term;
}

stbc_circuit_builder *stbc_circuit_begin(int reserved_slots)
{
    stbc_circuit_builder *builder = calloc(1, sizeof *builder);
    if (builder) {
        builder->reserved_slots = reserved_slots;
        add_gate(builder, &(stbc_gate){.input = true, .kept = true});
    }
    return builder;
}

static int sign(stbc_wire wire)
{
    return wire < 0 ? -1 : 1;
}

static double trial_value(const stbc_circuit_builder *builder, stbc_wire wire, int trial)
{
    return sign(wire) * builder->gates[abs(wire)].trials[trial];
}

/* Looks for a wire with these values; zero is one. */
static bool find_wire(const stbc_circuit_builder *builder, const double *values,
                      const double *magnitudes, stbc_wire *found)
{
    for (int gate = 0; gate < builder->gate_count; gate++) {
        const bool opposite = values[0] * builder->gates[gate].trials[0] < 0;
        *found = opposite ? -gate : gate;
        int trial = 0;
        while (trial < TRIALS && fabs(values[trial] - trial_value(builder, *found, trial)) <=
                                     sameness * magnitudes[trial])
            trial++;
        if (trial == TRIALS)
            return true;
    }
    return false;
}

stbc_wire stbc_circuit_input(stbc_circuit_builder *builder, int slot, double centre,
                             bool expendable)
{
    if (!usable(builder))
        return 0;
    stbc_gate gate = {.input = true, .kept = !expendable, .slot = slot};
    for (int trial = 0; trial < TRIALS; trial++)
        gate.trials[trial] = centre + stbc_generic_number(trial, slot);
    return add_gate(builder, &gate);
}

static stbc_wire add_combination(stbc_circuit_builder *builder, int slot, int count,
                                 const double *constants, const stbc_wire *wires)
{
    stbc_gate gate = {.kind = STBC_GATE_COMBINE, .slot = slot, .kept = slot != 0};
    for (int i = 0; i < count; i++) {
        if (constants[i] == 0 || wires[i] == 0)
            continue;
        add_term(builder, &gate,
                 (stbc_gate_term){.a = abs(wires[i]), .constant = sign(wires[i]) * constants[i]});
        for (int trial = 0; trial < TRIALS; trial++)
            gate.trials[trial] += constants[i] * trial_value(builder, wires[i], trial);
    }
    if (gate.terms == 0)
        add_term(builder, &gate, (stbc_gate_term){0});
    return add_gate(builder, &gate);
}

stbc_wire stbc_circuit_combine(stbc_circuit_builder *builder, int count, const double *constants,
                               const stbc_wire *wires)
{
    if (!usable(builder))
        return 0;
    double values[TRIALS] = {0}, magnitudes[TRIALS] = {0};
    for (int trial = 0; trial < TRIALS; trial++)
        for (int i = 0; i < count; i++) {
            const double term = constants[i] * trial_value(builder, wires[i], trial);
            values[trial] += term;
            magnitudes[trial] += fabs(term);
        }
    stbc_wire known;
    if (find_wire(builder, values, magnitudes, &known))
        return known;
    return add_combination(builder, 0, count, constants, wires);
}

void stbc_circuit_output(stbc_circuit_builder *builder, int slot, int count,
                         const double *constants, const stbc_wire *wires)
{
    if (usable(builder))
        add_combination(builder, slot, count, constants, wires);
}

/* A gate with the wire's own sign. */
static int gate_of(stbc_circuit_builder *builder, stbc_wire wire)
{
    if (wire >= 0)
        return wire;
    if (!builder->gates[-wire].negative) {
        const int negative = add_combination(builder, 0, 1, &(double){1}, &wire);
        builder->gates[-wire].negative = negative;
    }
    return builder->gates[-wire].negative;
}

stbc_wire stbc_circuit_products(stbc_circuit_builder *builder, stbc_wire start, int count,
                                const stbc_wire *a, const stbc_wire *b)
{
    if (!usable(builder))
        return 0;
    double values[TRIALS], magnitudes[TRIALS];
    for (int trial = 0; trial < TRIALS; trial++) {
        values[trial] = trial_value(builder, start, trial);
        magnitudes[trial] = fabs(values[trial]);
        for (int i = 0; i < count; i++) {
            const double term =
                trial_value(builder, a[i], trial) * trial_value(builder, b[i], trial);
            values[trial] += term;
            magnitudes[trial] += fabs(term);
        }
    }
    stbc_wire known;
    if (find_wire(builder, values, magnitudes, &known))
        return known;

    /* Gates only add, so every sign moves onto `a`, or onto the result. */
    const int overall = start ? sign(start) : sign(a[0]) * sign(b[0]);
    for (int i = 0; i < count; i++) /* first, since a gate's terms must be adjacent */
        gate_of(builder, b[i] ? overall * sign(b[i]) * a[i] : 0);
    stbc_gate gate = {.kind = STBC_GATE_PRODUCTS, .start = abs(start)};
    for (int i = 0; i < count; i++)
        if (a[i] && b[i])
            add_term(builder, &gate,
                     (stbc_gate_term){.a = gate_of(builder, overall * sign(b[i]) * a[i]),
                                      .b = abs(b[i])});
    for (int trial = 0; trial < TRIALS; trial++)
        gate.trials[trial] = overall * values[trial];
    return overall * add_gate(builder, &gate);
}

stbc_wire stbc_circuit_reciprocal(stbc_circuit_builder *builder, stbc_wire wire)
{
    if (!usable(builder))
        return 0;
    for (int known = 0; known < builder->gate_count; known++)
        if (builder->gates[known].kind == STBC_GATE_RECIPROCAL &&
            builder->gates[known].start == abs(wire))
            return sign(wire) * known;
    stbc_gate gate = {.kind = STBC_GATE_RECIPROCAL, .start = abs(wire)};
    for (int trial = 0; trial < TRIALS; trial++)
        gate.trials[trial] = 1 / trial_value(builder, abs(wire), trial);
    return sign(wire) * add_gate(builder, &gate);
}

void stbc_circuit_keep(stbc_circuit_builder *builder, stbc_wire wire, stbc_slot **where)
{
    if (!usable(builder))
        return;
    const int gate = gate_of(builder, wire);
    stbc_kept_gate *kept = with_room(builder, builder->kept, builder->kept_count, sizeof *kept);
    if (!kept)
        return;
    builder->kept = kept;
    kept[builder->kept_count].gate = gate;
    kept[builder->kept_count++].where = where;
    builder->gates[gate].kept = true;
}
