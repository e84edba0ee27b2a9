/* Measures the codewords of differences, a batch at a time.
 *
 * For a fixed matrix P, Gram-Schmidt makes the rows of [sqrt(ridge) I, P dX] orthogonal. Their
 * squared lengths, the pivots, multiply to det(ridge I + P dX dX^H P^H). Working on the rows, and
 * not on that product, keeps small determinants accurate. */
#ifndef DIFFERENCES_GAUGE_H
#define DIFFERENCES_GAUGE_H

#include "differences/moves.h"
#include "simd/level.h"
#include "spacetime/code.h"

enum {
    STBC_GAUGE_LANES = 16,
    STBC_GAUGE_ROWS = STBC_MAX_TX + STBC_MAX_RX,
    STBC_GAUGE_PARTS = 2 * STBC_GAUGE_ROWS * STBC_MAX_SLOTS,
};

/* Start from all zeros: lanes past the count are measured too. */
typedef struct {
    _Alignas(64) double reals[STBC_MAX_REALS][STBC_GAUGE_LANES];
    double parts[STBC_GAUGE_PARTS]
                [STBC_GAUGE_LANES]; /* real and imaginary, of P dX, once encoded */
    double valid[STBC_GAUGE_LANES]; /* the probability that the sent symbols allow the difference */
    stbc_difference differences[STBC_GAUGE_LANES];
    int count;
} stbc_gauge_batch;

static inline void stbc_gauge_add(stbc_gauge_batch *batch, const stbc_moves *moves,
                                  const stbc_difference *difference)
{
    const int lane = batch->count++;
    double valid = 1;
    for (int k = 0; k < moves->symbols; k++) {
        const stbc_move *move = &moves->list[difference->moves[k]];
        batch->reals[2 * k][lane] = creal(move->value);
        batch->reals[2 * k + 1][lane] = cimag(move->value);
        valid *= move->valid;
    }
    batch->valid[lane] = valid;
    batch->differences[lane] = *difference;
}

/* Without a ridge, the pivot of a row that depends on the earlier ones is exactly 0. */
typedef struct {
    _Alignas(64) double pivots[STBC_GAUGE_ROWS][STBC_GAUGE_LANES];
    double
        volume[STBC_GAUGE_LANES]; /* the product of the square rows' pivots, each over any ridge */
    /* For a batch of one, with a ridge: orthogonal row i is row i plus mix[i][j] row j, over the
     * square rows j < i. */
    stbc_complex mix[STBC_GAUGE_ROWS][STBC_MAX_TX];
} stbc_reading;

typedef struct stbc_gauge stbc_gauge;

typedef struct {
    void (*encode)(const stbc_gauge *gauge, stbc_gauge_batch *batch);
    /* `offset` is added to the parts of every lane. It may be NULL. */
    void (*read)(const stbc_gauge *gauge, double ridge, const stbc_gauge_batch *batch,
                 const double *offset, stbc_reading *reading);
} stbc_gauge_kernels;

extern const stbc_gauge_kernels stbc_gauge_portable, stbc_gauge_avx2, stbc_gauge_avx512;

/* The map from real symbols to parts, without its zeros. */
struct stbc_gauge {
    stbc_gauge_kernels kernels;
    int rows, slots;
    int square_rows; /* one per transmit antenna; a later row has no ridge, and is made orthogonal
                        to these alone */
    int first_term[STBC_GAUGE_PARTS + 1];
    struct {
        double weight;
        int real;
    } terms[STBC_GAUGE_PARTS * STBC_MAX_REALS];
};

typedef struct {
    int rows; /* tx_antennas, or more */
    stbc_complex entries[STBC_GAUGE_ROWS][STBC_MAX_TX];
} stbc_projection;

void stbc_gauge_init(stbc_gauge *gauge, const stbc_code *code, const stbc_projection *projection,
                     stbc_simd simd);

#endif
