#include "simd/circuit.h"
#include "simd/vector.h"

typedef const stbc_circuit_word *cursor;

INLINE cursor combine(cursor word, int terms)
{
    stbc_slot *result = word++->slot;
    vfloat sum[VECTORS];
    EACH_VECTOR (v)
        sum[v] = word[0].constant * REALS(word[1].slot, v);
    for (int term = 1; term < terms; term++) {
        word += 2;
        EACH_VECTOR (v)
            sum[v] = vfma(vsplat(word[0].constant), REALS(word[1].slot, v), sum[v]);
    }
    EACH_VECTOR (v)
        REALS(result, v) = sum[v];
    return word + 2;
}

INLINE cursor products(cursor word, int terms)
{
    stbc_slot *result = word++->slot;
    const stbc_slot *start = word++->slot;
    vfloat sum[VECTORS];
    EACH_VECTOR (v)
        sum[v] = REALS(start, v);
    for (int term = 0; term < terms; term++, word += 2) {
        const stbc_slot *a = word[0].slot, *b = word[1].slot;
        EACH_VECTOR (v)
            sum[v] = vfma(REALS(a, v), REALS(b, v), sum[v]);
    }
    EACH_VECTOR (v)
        REALS(result, v) = sum[v];
    return word;
}

INLINE cursor reciprocal(cursor word)
{
    stbc_slot *result = word[0].slot;
    const stbc_slot *operand = word[1].slot;
    EACH_VECTOR (v)
        REALS(result, v) = 1 / REALS(operand, v);
    return word + 2;
}

INLINE cursor run_gates(cursor word, stbc_gate_run run, int terms)
{
    if (run.kind == STBC_GATE_COMBINE)
        for (int gate = 0; gate < run.gates; gate++)
            word = combine(word, terms);
    else if (run.kind == STBC_GATE_PRODUCTS)
        for (int gate = 0; gate < run.gates; gate++)
            word = products(word, terms);
    else
        for (int gate = 0; gate < run.gates; gate++)
            word = reciprocal(word);
    return word;
}

void KERNEL(stbc_circuit_run)(const stbc_circuit *circuit)
{
    cursor word = circuit->words;
    for (int i = 0; i < circuit->run_count; i++) {
        const stbc_gate_run run = circuit->runs[i];
        switch (run.terms) { /* the common lengths, without a loop */
        case 1:
            word = run_gates(word, run, 1);
            break;
        case 2:
            word = run_gates(word, run, 2);
            break;
        case 4:
            word = run_gates(word, run, 4);
            break;
        case 8:
            word = run_gates(word, run, 8);
            break;
        default:
            word = run_gates(word, run, run.terms);
        }
    }
}
