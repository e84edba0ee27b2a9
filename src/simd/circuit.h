/* A fixed sequence of arithmetic on slots, worked out once from a code's weights.
 *
 * The builder evaluates every gate on a few generic inputs. A gate that comes out as zero is left
 * out, and one that comes out as an earlier wire or its negative is replaced by it. Any sparsity
 * and symmetry of a code is thus used without being declared. */
#ifndef SIMD_CIRCUIT_H
#define SIMD_CIRCUIT_H

#include "simd/batch.h"

/* A value while building. 0 is zero, and -w is the negative of w. */
typedef int stbc_wire;

typedef enum {
    STBC_GATE_COMBINE,    /* words: result; then a constant and an operand per term */
    STBC_GATE_PRODUCTS,   /* words: result, start; then two operands per term */
    STBC_GATE_RECIPROCAL, /* words: result, operand */
} stbc_gate_kind;

typedef union {
    stbc_slot *slot;
    float constant;
} stbc_circuit_word;

/* Consecutive gates of one shape. */
typedef struct {
    stbc_gate_kind kind;
    int terms, gates;
} stbc_gate_run;

typedef struct {
    stbc_slot *slots; /* the reserved ones first; all start as zeros */
    int run_count;
    stbc_gate_run *runs;
    stbc_circuit_word *words;
} stbc_circuit;

typedef struct stbc_circuit_builder stbc_circuit_builder;

/* The first `reserved_slots` are the caller's, and slot 0 must hold zeros. The other functions
 * accept the NULL of a failed allocation; stbc_circuit_finish() reports any such failure. */
stbc_circuit_builder *stbc_circuit_begin(int reserved_slots);

/* The value in a reserved slot, which is typically within 1 of `centre`. The circuit may reuse the
 * slot of an expendable input. */
stbc_wire stbc_circuit_input(stbc_circuit_builder *builder, int slot, double centre,
                             bool expendable);

/* The sum of constants[i] * wires[i]. */
stbc_wire stbc_circuit_combine(stbc_circuit_builder *builder, int count, const double *constants,
                               const stbc_wire *wires);

/* The same, written to a reserved slot. */
void stbc_circuit_output(stbc_circuit_builder *builder, int slot, int count,
                         const double *constants, const stbc_wire *wires);

/* start + the sum of a[i] * b[i]. */
stbc_wire stbc_circuit_products(stbc_circuit_builder *builder, stbc_wire start, int count,
                                const stbc_wire *a, const stbc_wire *b);

stbc_wire stbc_circuit_reciprocal(stbc_circuit_builder *builder, stbc_wire wire);

/* Keeps the value to the end. stbc_circuit_finish() writes to *where which slot has it. */
void stbc_circuit_keep(stbc_circuit_builder *builder, stbc_wire wire, stbc_slot **where);

/* Makes the slots and frees the builder. Release the circuit whether or not this succeeds. */
stbc_status stbc_circuit_finish(stbc_circuit_builder *builder, stbc_circuit *circuit,
                                stbc_error *error);
void stbc_circuit_release(stbc_circuit *circuit);

typedef void stbc_circuit_kernel(const stbc_circuit *circuit);
STBC_DECLARE_KERNEL(stbc_circuit_kernel, stbc_circuit_run);

#endif
