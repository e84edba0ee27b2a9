#include "spacetime/weights.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "spacetime/basis.h"

enum { MAX_ENTRIES = STBC_MAX_TX * STBC_MAX_SLOTS };

/* A code has weights for the imaginary parts too, and all must be independent. Those of real
 * symbols are never sent: each is j times the real part's or, failing that, a single entry of the
 * same energy. */
static stbc_status complete(const stbc_weights *given, stbc_complex *weights, int *culprit,
                            stbc_error *error)
{
    const int size = given->rows * given->columns;
    if (given->count > size || given->count > STBC_MAX_SYMBOLS)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "a codeword of this shape takes at most %d real symbols, not %d; for "
                         "more, send them in pairs, as the real and imaginary parts of QAM",
                         size < STBC_MAX_SYMBOLS ? size : STBC_MAX_SYMBOLS, given->count);
    stbc_complex basis[STBC_MAX_REALS * MAX_ENTRIES];
    for (int k = 0; k < given->count; k++)
        if (!stbc_basis_extend(basis, k, size, weights + 2 * k * size)) {
            *culprit = k;
            return stbc_fail(error, STBC_ERROR_INPUT,
                             "the weights are linearly dependent: that of s%d is zero or a "
                             "combination of earlier ones",
                             k + 1);
        }
    for (int k = 0; k < given->count; k++) {
        stbc_complex *real = weights + 2 * k * size, *imaginary = real + size;
        double energy = 0;
        for (int e = 0; e < size; e++) {
            imaginary[e] = stbc_cartesian(-cimag(real[e]), creal(real[e]));
            energy += stbc_abs2(real[e]);
        }
        for (int unit = 0;
             unit < 2 * size && !stbc_basis_extend(basis, given->count + k, size, imaginary);
             unit++) {
            memset(imaginary, 0, (size_t)size * sizeof *imaginary);
            imaginary[unit / 2] = sqrt(energy) * (unit % 2 ? I : 1);
        }
    }
    return STBC_OK;
}

stbc_status stbc_weights_make_code(stbc_code **code, const char *name, const stbc_weights *weights,
                                   int *culprit, stbc_error *error)
{
    *code = NULL;
    *culprit = -1;
    const bool transposed = weights->orientation == STBC_ROWS_TIME;
    const int rows = weights->rows, columns = weights->columns, size = rows * columns;
    const int stride = weights->real_symbols ? 2 : 1;
    stbc_complex ordered[STBC_MAX_WEIGHTS];
    for (int i = 0; i < weights->count && i * stride < STBC_MAX_REALS; i++)
        for (int e = 0; e < size; e++)
            ordered[i * stride * size + (transposed ? e % columns * rows + e / columns : e)] =
                weights->entries[i * size + e];
    stbc_status status =
        weights->real_symbols ? complete(weights, ordered, culprit, error) : STBC_OK;
    if (status != STBC_OK)
        return status;
    status = stbc_code_create_blaming(code, name, transposed ? columns : rows,
                                      transposed ? rows : columns, weights->count * stride / 2,
                                      ordered, culprit, error);
    if (*culprit > 0)
        *culprit /= stride;
    if (status == STBC_OK) {
        (*code)->real_symbols = weights->real_symbols;
        (*code)->reading.rows_assumed = weights->orientation == STBC_ROWS_UNSTATED;
    }
    return status;
}
