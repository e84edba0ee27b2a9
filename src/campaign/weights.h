/* Weights files: matrices of complex numbers as Mathematica, MATLAB or NumPy print them. */
#ifndef CAMPAIGN_WEIGHTS_H
#define CAMPAIGN_WEIGHTS_H

#include "phy/code.h"

/* `text` is the decoded content of `file`. Errors read "FILE:LINE: cause". Ownership of *code is as
 * for stbc_code_create(). */
stbc_status weights_parse(stbc_code **code, const char *name, int tx_antennas, int time_slots,
                          const char *text, const char *file, stbc_error *error);

#endif
