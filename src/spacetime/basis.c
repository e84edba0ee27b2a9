#include "spacetime/basis.h"

#include <math.h>
#include <string.h>

static double inner_product(const stbc_complex *a, const stbc_complex *b, int size)
{
    double sum = 0;
    for (int e = 0; e < size; e++)
        sum += creal(a[e] * conj(b[e]));
    return sum;
}

bool stbc_basis_extend(stbc_complex *basis, int count, int size, const stbc_complex *vector)
{
    stbc_complex *rest = basis + count * size;
    memcpy(rest, vector, sizeof *rest * (size_t)size);
    for (int j = 0; j < count; j++) {
        const double overlap = inner_product(rest, basis + j * size, size);
        for (int e = 0; e < size; e++)
            rest[e] -= overlap * basis[j * size + e];
    }
    const double left = inner_product(rest, rest, size);
    if (!(left > 1e-12 * inner_product(vector, vector, size)))
        return false;
    for (int e = 0; e < size; e++)
        rest[e] /= sqrt(left);
    return true;
}
