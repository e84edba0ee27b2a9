/* A code from a weights file. */
#ifndef SPACETIME_WEIGHTS_H
#define SPACETIME_WEIGHTS_H

#include "spacetime/code.h"

/* `text` is the decoded content of `file`. Errors read "FILE:LINE: cause". Ownership of *code is as
 * for stbc_code_create(). */
stbc_status stbc_weights_parse(stbc_code **code, const char *name, int tx_antennas, int time_slots,
                               const char *text, const char *file, stbc_error *error);

#endif
