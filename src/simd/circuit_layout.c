/* Puts the gates that matter in an order that runs well, and in few enough slots for the cache. */
#include <stdlib.h>

#include "base/error.h"
#include "simd/circuit_builder.h"

typedef struct {
    int depth, kind, terms, gate;
} placing;

typedef struct {
    stbc_circuit_builder *builder;
    placing *order;
    int count;
    int *readers; /* per gate: how many reads are still to come */
    int *free_slots, free_count, slot_count;
} layout;

static int operand_count(const stbc_gate *gate)
{
    return gate->input ? 0 : 1 + 2 * gate->terms;
}

static int operand(const stbc_circuit_builder *builder, const stbc_gate *gate, int index)
{
    if (index == 0)
        return gate->start;
    const stbc_gate_term *term = &builder->terms[gate->first_term + (index - 1) / 2];
    return index % 2 ? term->a : term->b;
}

static int compare_placings(const void *first, const void *second)
{
    const placing *a = first, *b = second;
    if (a->depth != b->depth)
        return a->depth - b->depth;
    if (a->kind != b->kind)
        return a->kind - b->kind;
    return a->terms != b->terms ? a->terms - b->terms : a->gate - b->gate;
}

/* Gates of one depth are independent, so the processor overlaps them and like ones form runs. */
static void order_gates(layout *l)
{
    const stbc_circuit_builder *builder = l->builder;
    for (int g = 0; g < builder->gate_count; g++) {
        const stbc_gate *gate = &builder->gates[g];
        l->order[g] = (placing){0, (int)gate->kind, gate->terms, g};
        for (int i = 0; i < operand_count(gate); i++) {
            const int depth = l->order[operand(builder, gate, i)].depth + 1;
            l->order[g].depth = depth > l->order[g].depth ? depth : l->order[g].depth;
        }
    }
    for (int g = builder->gate_count - 1; g >= 0; g--) {
        const stbc_gate *gate = &builder->gates[g];
        if (gate->kept || l->readers[g] > 0)
            for (int i = 0; i < operand_count(gate); i++)
                l->readers[operand(builder, gate, i)]++;
    }
    for (int g = 0; g < builder->gate_count; g++)
        if (!builder->gates[g].input && (builder->gates[g].kept || l->readers[g] > 0))
            l->order[l->count++] = l->order[g];
    qsort(l->order, (size_t)l->count, sizeof *l->order, compare_placings);
}

/* A gate reads all its operands before it writes, so it may take the slot of one. */
static void assign_slot(layout *l, stbc_gate *gate)
{
    for (int i = 0; i < operand_count(gate); i++) {
        const int read = operand(l->builder, gate, i);
        if (--l->readers[read] == 0 && !l->builder->gates[read].kept)
            l->free_slots[l->free_count++] = l->builder->gates[read].slot;
    }
    if (!gate->slot)
        gate->slot = l->free_count > 0 ? l->free_slots[--l->free_count] : l->slot_count++;
}

static stbc_circuit_word *encode(const stbc_circuit_builder *builder, const stbc_gate *gate,
                                 stbc_slot *slots, stbc_circuit_word *word)
{
    word++->slot = slots + gate->slot;
    if (gate->kind != STBC_GATE_COMBINE)
        word++->slot = slots + builder->gates[gate->start].slot;
    for (int i = 0; i < gate->terms; i++) {
        const stbc_gate_term *term = &builder->terms[gate->first_term + i];
        if (gate->kind == STBC_GATE_COMBINE)
            word++->constant = (float)term->constant;
        else
            word++->slot = slots + builder->gates[term->b].slot;
        word++->slot = slots + builder->gates[term->a].slot;
    }
    return word;
}

/* False if memory runs out. */
static bool lay_out(layout *l, stbc_circuit *circuit)
{
    stbc_circuit_builder *builder = l->builder;
    order_gates(l);
    l->slot_count = builder->reserved_slots;
    for (int i = 0; i < l->count; i++)
        assign_slot(l, &builder->gates[l->order[i].gate]);
    circuit->slots = stbc_slots_create(l->slot_count);
    if (!circuit->slots)
        return false;

    stbc_circuit_word *word = circuit->words;
    stbc_gate_run *run = NULL;
    for (int i = 0; i < l->count; i++) {
        const stbc_gate *gate = &builder->gates[l->order[i].gate];
        word = encode(builder, gate, circuit->slots, word);
        if (!run || run->kind != gate->kind || run->terms != gate->terms) {
            run = &circuit->runs[circuit->run_count++];
            *run = (stbc_gate_run){gate->kind, gate->terms, 0};
        }
        run->gates++;
    }
    for (int i = 0; i < builder->kept_count; i++)
        *builder->kept[i].where = circuit->slots + builder->gates[builder->kept[i].gate].slot;
    return true;
}

stbc_status stbc_circuit_finish(stbc_circuit_builder *builder, stbc_circuit *circuit,
                                stbc_error *error)
{
    *circuit = (stbc_circuit){0};
    if (!builder)
        return stbc_out_of_memory(error);
    const size_t gates = (size_t)builder->gate_count + 1;
    layout l = {.builder = builder,
                .order = calloc(gates, sizeof *l.order),
                .readers = calloc(gates, sizeof *l.readers),
                .free_slots = calloc(gates, sizeof *l.free_slots)};
    circuit->runs = calloc(gates, sizeof *circuit->runs);
    circuit->words = calloc(2 * (gates + (size_t)builder->term_count), sizeof *circuit->words);
    const bool made = !builder->out_of_memory && l.order && l.readers && l.free_slots &&
                      circuit->runs && circuit->words && lay_out(&l, circuit);
    free(l.order);
    free(l.readers);
    free(l.free_slots);
    free(builder->gates);
    free(builder->terms);
    free(builder->kept);
    free(builder);
    return made ? STBC_OK : stbc_out_of_memory(error);
}

void stbc_circuit_release(stbc_circuit *circuit)
{
    free(circuit->slots);
    free(circuit->runs);
    free(circuit->words);
    *circuit = (stbc_circuit){0};
}
