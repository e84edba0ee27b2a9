/* Gram-Schmidt over the reals, for vectors of `size` complex entries. */
#ifndef SPACETIME_BASIS_H
#define SPACETIME_BASIS_H

#include "base/common.h"

/* Puts the part of `vector` that the first `count` vectors of the basis lack after them, at length
 * 1. False if next to nothing is left of it. */
bool stbc_basis_extend(stbc_complex *basis, int count, int size, const stbc_complex *vector);

#endif
