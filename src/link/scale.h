/* The scale at which a link is simulated. */
#ifndef LINK_SCALE_H
#define LINK_SCALE_H

#include <math.h>

#include "link/link.h"

/* Scales z, and clears what is left of a zero such as cos(pi/2). */
static inline stbc_complex stbc_rescale(stbc_complex z, double scale)
{
    const double re = creal(z) * scale, im = cimag(z) * scale;
    return stbc_cartesian(fabs(re) < 1e-13 ? 0 : re, fabs(im) < 1e-13 ? 0 : im);
}

static inline int stbc_weight_count(const stbc_code *code)
{
    return 2 * code->symbols * code->tx_antennas * code->time_slots;
}

/* A grid stays on the odd integers; any other constellation gets the energy of QPSK. */
static inline double stbc_point_scale(const stbc_constellation *constellation)
{
    return constellation->levels ? 1 : sqrt(2 / stbc_constellation_energy(constellation));
}

#endif
