/* The energy that a code sends with independent, equally likely symbols of a constellation. */
#ifndef SPACETIME_ENERGY_H
#define SPACETIME_ENERGY_H

#include "modem/constellation.h"
#include "spacetime/code.h"

/* The mean of the sum of |X_ij|^2 over one row of X. */
double stbc_antenna_energy(const stbc_code *code, const stbc_constellation *constellation,
                           int antenna);

/* E|X|^2. */
double stbc_codeword_energy(const stbc_code *code, const stbc_constellation *constellation);

#endif
