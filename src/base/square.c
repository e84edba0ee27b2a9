#include "base/square.h"

#include <math.h>

enum { JACOBI_SWEEPS = 12 };

stbc_square stbc_square_root(const stbc_square *hermitian, int n, double negligible)
{
    stbc_square lower = {0};
    for (int i = 0; i < n; i++)
        for (int j = 0; j <= i; j++) {
            stbc_complex rest = hermitian->at[i][j];
            for (int k = 0; k < j; k++)
                rest -= lower.at[i][k] * conj(lower.at[j][k]);
            const double pivot = creal(lower.at[j][j]);
            if (i == j)
                lower.at[i][i] = creal(rest) > negligible ? sqrt(creal(rest)) : 0;
            else
                lower.at[i][j] = pivot > 0 ? rest / pivot : 0;
        }
    return lower;
}

static stbc_complex row_product(const stbc_complex *a, const stbc_complex *b)
{
    stbc_complex sum = 0;
    for (int i = 0; i < STBC_SIDE; i++)
        sum += a[i] * conj(b[i]);
    return sum;
}

static void rotate(stbc_complex *a, stbc_complex *b, stbc_complex phase, double cosine, double sine)
{
    for (int i = 0; i < STBC_SIDE; i++) {
        const stbc_complex first = a[i], second = phase * b[i];
        a[i] = cosine * first - sine * second;
        b[i] = sine * first + cosine * second;
    }
}

/* One of Jacobi's rotations, after a phase that makes the rows' product real. */
static void orthogonalise_pair(stbc_square *rows, stbc_square *carried, int a, int b)
{
    const stbc_complex overlap = row_product(rows->at[a], rows->at[b]);
    const double product = cimag(overlap) == 0 ? creal(overlap) : sqrt(stbc_abs2(overlap));
    if (fabs(product) < 1e-18)
        return;
    const double cotangent =
        creal(row_product(rows->at[b], rows->at[b]) - row_product(rows->at[a], rows->at[a])) /
        (2 * product);
    const double tangent =
        copysign(1, cotangent) / (fabs(cotangent) + sqrt(1 + cotangent * cotangent));
    const double cosine = 1 / sqrt(1 + tangent * tangent), sine = cosine * tangent;
    rotate(rows->at[a], rows->at[b], overlap / product, cosine, sine);
    rotate(carried->at[a], carried->at[b], overlap / product, cosine, sine);
}

void stbc_square_orthogonalise(stbc_square rows, int n, stbc_square *carried,
                               double lengths[STBC_SIDE])
{
    for (int sweep = 0; sweep < JACOBI_SWEEPS; sweep++)
        for (int b = 0; b < n; b++)
            for (int a = 0; a < b; a++)
                orthogonalise_pair(&rows, carried, a, b);
    for (int i = 0; i < n; i++)
        lengths[i] = sqrt(creal(row_product(rows.at[i], rows.at[i])));
}
