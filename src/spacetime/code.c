#include "spacetime/code.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "spacetime/basis.h"

enum { MAX_ENTRIES = STBC_MAX_TX * STBC_MAX_SLOTS };

static int entries(const stbc_code *code)
{
    return code->tx_antennas * code->time_slots;
}

size_t stbc_code_bytes(const stbc_code *code)
{
    return sizeof *code + sizeof(stbc_complex) * (size_t)(2 * code->symbols * entries(code));
}

double stbc_code_inner_product(const stbc_code *code, const stbc_complex *a, const stbc_complex *b)
{
    double sum = 0;
    for (int e = 0; e < entries(code); e++)
        sum += creal(a[e] * conj(b[e]));
    return sum;
}

static double total_energy(const stbc_code *code)
{
    double sum = 0;
    for (int i = 0; i < 2 * code->symbols; i++)
        sum += stbc_code_inner_product(code, stbc_code_weight(code, i), stbc_code_weight(code, i));
    return sum;
}

double stbc_code_unit_scale(const stbc_code *code)
{
    return sqrt(2 * entries(code) / total_energy(code));
}

/* Each weight matrix must keep a part that no earlier one has. */
static stbc_status check_weights(const stbc_code *code, int *culprit, stbc_error *error)
{
    const double total = total_energy(code);
    if (!(total < 1e100) || (total > 0 && total < 1e-100))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the weights must be finite, and between 1e-50 and 1e50 in size");

    stbc_complex basis[STBC_MAX_REALS * MAX_ENTRIES];
    for (int i = 0; i < 2 * code->symbols; i++) {
        *culprit = i;
        const char *part = i % 2 ? "imaginary" : "real";
        const stbc_complex *weight = stbc_code_weight(code, i);
        if (stbc_code_inner_product(code, weight, weight) <= 1e-24 * total)
            return stbc_fail(error, STBC_ERROR_INPUT,
                             "the %s part of s%d is unused: weight matrix %d is zero", part,
                             i / 2 + 1, i + 1);
        if (!stbc_basis_extend(basis, i, entries(code), weight))
            return stbc_fail(error, STBC_ERROR_INPUT,
                             "the weights are linearly dependent: the %s part of s%d (weight "
                             "matrix %d) is a combination of earlier ones",
                             part, i / 2 + 1, i + 1);
    }
    return STBC_OK;
}

static stbc_status check_size(int size, int most, const char *what, stbc_error *error)
{
    if (size < 1 || size > most)
        return stbc_fail(error, STBC_ERROR_INPUT, "a code has 1 to %d %s, not %d", most, what,
                         size);
    return STBC_OK;
}

stbc_status stbc_code_create_blaming(stbc_code **code, const char *name, int tx_antennas,
                                     int time_slots, int symbols, const stbc_complex *weights,
                                     int *culprit, stbc_error *error)
{
    *code = NULL;
    *culprit = -1;
    if (check_size(tx_antennas, STBC_MAX_TX, "transmit antennas", error) ||
        check_size(time_slots, STBC_MAX_SLOTS, "time slots", error) ||
        check_size(symbols, STBC_MAX_SYMBOLS, "symbols", error))
        return STBC_ERROR_INPUT;
    if (strlen(name) >= STBC_NAME_SIZE)
        return stbc_fail(error, STBC_ERROR_INPUT, "a code's name has at most %d bytes",
                         STBC_NAME_SIZE - 1);

    const size_t weight_bytes = sizeof *weights * (size_t)(2 * symbols * tx_antennas * time_slots);
    stbc_code *made = calloc(1, sizeof *made + weight_bytes);
    if (!made)
        return stbc_out_of_memory(error);
    snprintf(made->name, sizeof made->name, "%s", name);
    made->tx_antennas = tx_antennas;
    made->time_slots = time_slots;
    made->symbols = symbols;
    memcpy(made->weights, weights, weight_bytes);

    const stbc_status status = check_weights(made, culprit, error);
    if (status == STBC_OK)
        *code = made;
    else
        free(made);
    return status;
}

stbc_status stbc_code_create(stbc_code **code, const char *name, int tx_antennas, int time_slots,
                             int symbols, const stbc_complex *weights, stbc_error *error)
{
    int culprit;
    return stbc_code_create_blaming(code, name, tx_antennas, time_slots, symbols, weights, &culprit,
                                    error);
}

stbc_code *stbc_code_copy(const stbc_code *code)
{
    stbc_code *copy = malloc(stbc_code_bytes(code));
    return copy ? memcpy(copy, code, stbc_code_bytes(code)) : NULL;
}

bool stbc_code_equals(const stbc_code *a, const stbc_code *b)
{
    const int weights = 2 * a->symbols * a->tx_antennas * a->time_slots;
    bool same = strcmp(a->name, b->name) == 0 && a->symbols == b->symbols &&
                a->tx_antennas == b->tx_antennas && a->time_slots == b->time_slots;
    for (int i = 0; same && i < weights; i++)
        same = a->weights[i] == b->weights[i];
    return same;
}

void stbc_code_destroy(stbc_code *code)
{
    free(code);
}

int stbc_code_tx_antennas(const stbc_code *code)
{
    return code->tx_antennas;
}

int stbc_code_time_slots(const stbc_code *code)
{
    return code->time_slots;
}

int stbc_code_symbols(const stbc_code *code)
{
    return code->symbols;
}

const stbc_complex *stbc_code_weights(const stbc_code *code)
{
    return code->weights;
}

void stbc_code_encode(const stbc_code *code, const stbc_complex *symbols, stbc_complex *codeword)
{
    for (int e = 0; e < entries(code); e++) {
        codeword[e] = 0;
        for (int k = 0; k < code->symbols; k++)
            codeword[e] += creal(symbols[k]) * stbc_code_weight(code, 2 * k)[e] +
                           cimag(symbols[k]) * stbc_code_weight(code, 2 * k + 1)[e];
    }
}
