/* Zero forcing, and with a ridge MMSE, on the real equivalent channel. */
#include "decode/searches.h"

/* An unknown that the channel hides is estimated as 0. */
static double divide(double value, double pivot)
{
    return pivot > 0 ? value / pivot : 0;
}

/* Entry (i, i) of (R^T R)^-1: the squared length of row i of R^-1. */
static double inverse_gram_diagonal(const stbc_triangle *triangle, int i)
{
    double row[STBC_MAX_REALS], sum = 0;
    for (int j = i; j < triangle->size; j++) {
        double rest = j == i;
        for (int k = i; k < j; k++)
            rest -= row[k] * triangle->r[k][j];
        row[j] = divide(rest, triangle->r[j][j]);
        sum += row[j] * row[j];
    }
    return sum;
}

void stbc_solve_linear(const stbc_triangle *triangle, double *estimate)
{
    for (int i = triangle->size - 1; i >= 0; i--)
        estimate[i] = divide(stbc_residual(triangle, i, i + 1, estimate), triangle->r[i][i]);
    if (triangle->ridge > 0)
        for (int i = 0; i < triangle->size; i++)
            estimate[i] =
                divide(estimate[i], 1 - triangle->ridge * inverse_gram_diagonal(triangle, i));
}
