/* What every decoder across lanes starts from: the square-root-free Cholesky factor of the
 * equivalent channel's Gram matrix, in single precision. Up to a constant,
 *     |Y - H X(s)|^2 + ridge |s|^2 = sum over i of pivot_i (centre_i - s_i)^2,
 *     centre_i = start_i + sum over j > i of coupling_ij s_j.
 * It is a circuit, which a decoder extends, and of which it keeps what it needs. */
#ifndef DECODE_FACTOR_H
#define DECODE_FACTOR_H

#include "decode/prior.h"
#include "simd/circuit.h"

enum { STBC_MAX_COUPLINGS = STBC_MAX_REALS * (STBC_MAX_REALS - 1) / 2 };

typedef struct stbc_factor stbc_factor;

typedef void stbc_factor_kernel(const stbc_factor *factor, const stbc_slot *channel,
                                const stbc_slot *received);
STBC_DECLARE_KERNEL(stbc_factor_kernel, stbc_factor_run);

struct stbc_factor {
    int tx_antennas, rx_antennas, time_slots, symbols;
    float trace_per_gain;              /* times |H|^2, a bound on the Gram matrix's trace */
    float ridge_per_gain, fixed_ridge; /* the ridge's two parts, for the decoder to set */
    int pivot_count, coupling_count;   /* the distinct ones, but for their sign */
    stbc_slot *pivots[STBC_MAX_REALS], *couplings[STBC_MAX_COUPLINGS];
    stbc_circuit circuit;
    stbc_factor_kernel *run;

    /* Among the circuit's slots: */
    stbc_slot *gain, *power, *ridge; /* |H|^2, |Y|^2 */
    /* At least 1: by how much this factor may round worse than a well-conditioned one. Infinite
     * where a pivot is not positive. */
    stbc_slot *growth;
    stbc_slot *decided;      /* room for the complex symbols */
    stbc_slot *channel_gram; /* H^H H: its diagonal, then its lower triangle */
    stbc_slot *matched;      /* H^H Y */
};

/* By column; a coupling is at [j][i]. */
typedef struct {
    stbc_circuit_builder *builder;
    int size;
    stbc_wire pivots[STBC_MAX_REALS], inverse_pivots[STBC_MAX_REALS], starts[STBC_MAX_REALS];
    stbc_wire couplings[STBC_MAX_REALS][STBC_MAX_REALS];
    stbc_wire decided[STBC_MAX_REALS];
} stbc_factor_wires;

/* Column i is the prior's unknown order[i]. The caller has set wires->size. */
void stbc_factor_begin(stbc_factor *factor, stbc_factor_wires *wires, const stbc_code *code,
                       const stbc_prior *prior, const int *order);

/* Release the circuit whether or not this succeeds. */
stbc_status stbc_factor_finish(stbc_factor *factor, const stbc_factor_wires *wires, int rx_antennas,
                               stbc_simd simd, stbc_error *error);

#endif
