#include "differences/gauge.h"

#include <math.h>

static stbc_gauge_kernels kernels_for(__attribute__((unused)) stbc_simd simd)
{
#ifdef __x86_64__
    if (simd != STBC_SIMD_PORTABLE)
        return simd == STBC_SIMD_AVX512 ? stbc_gauge_avx512 : stbc_gauge_avx2;
#endif
    return stbc_gauge_portable;
}

/* One part of one entry of `row` times a weight matrix. What is left of a zero is cleared. */
static double project(const stbc_code *code, const stbc_complex *row, int real, int slot,
                      bool imaginary)
{
    double sum = 0, size = 0;
    for (int antenna = 0; antenna < code->tx_antennas; antenna++) {
        const stbc_complex z = stbc_code_weight(code, real)[antenna * code->time_slots + slot];
        sum += imaginary ? cimag(row[antenna] * z) : creal(row[antenna] * z);
        size += (fabs(creal(row[antenna])) + fabs(cimag(row[antenna]))) *
                (fabs(creal(z)) + fabs(cimag(z)));
    }
    return fabs(sum) > 1e-15 * size ? sum : 0;
}

void stbc_gauge_init(stbc_gauge *gauge, const stbc_code *code, const stbc_projection *projection,
                     stbc_simd simd)
{
    gauge->kernels = kernels_for(simd);
    gauge->rows = projection->rows;
    gauge->slots = code->time_slots;
    gauge->square_rows = code->tx_antennas;
    gauge->first_term[0] = 0;
    int count = 0;
    for (int part = 0; part < 2 * gauge->rows * gauge->slots; part++) {
        const stbc_complex *row = projection->entries[part / 2 / gauge->slots];
        for (int real = 0; real < 2 * code->symbols; real++) {
            const double weight = project(code, row, real, part / 2 % gauge->slots, part % 2);
            if (weight != 0) {
                gauge->terms[count].weight = weight;
                gauge->terms[count++].real = real;
            }
        }
        gauge->first_term[part + 1] = count;
    }
}
