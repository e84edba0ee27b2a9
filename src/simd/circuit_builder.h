/* A circuit's gates, between being traced (circuit_trace.c) and laid out (circuit_layout.c). */
#ifndef SIMD_CIRCUIT_BUILDER_H
#define SIMD_CIRCUIT_BUILDER_H

#include "simd/circuit.h"

enum { STBC_CIRCUIT_TRIALS = 3 };

/* Operands are gate numbers; gate 0 is zero. */
typedef struct {
    int a, b;
    double constant;
} stbc_gate_term;

typedef struct {
    bool input, kept;
    stbc_gate_kind kind;
    int start, first_term, terms;
    int slot;     /* 0 until it has one */
    int negative; /* the gate that negates this one, or 0 */
    double trials[STBC_CIRCUIT_TRIALS];
} stbc_gate;

typedef struct {
    int gate;
    stbc_slot **where;
} stbc_kept_gate;

struct stbc_circuit_builder {
    bool out_of_memory;
    int reserved_slots;
    int gate_count, term_count, kept_count;
    stbc_gate *gates;
    stbc_gate_term *terms;
    stbc_kept_gate *kept;
};

#endif
