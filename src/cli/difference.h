/* Differences between symbol vectors, for people. */
#ifndef CLI_DIFFERENCE_H
#define CLI_DIFFERENCE_H

#include "base/common.h"

/* "s3: 2j, s4: -6-2j", without the symbols that agree and without a newline. */
void cli_print_difference(const stbc_complex *difference, int symbols);

#endif
