/* Differences between symbol vectors, for people. */
#ifndef CLI_DIFFERENCE_H
#define CLI_DIFFERENCE_H

#include "estimate/link.h"

/* Writes decided minus sent, for each symbol. */
void cli_subtract_labels(const stbc_link *link, const uint8_t *decided, const uint8_t *sent,
                         stbc_complex *difference);

/* "s3: 2j, s4: -6-2j", without the symbols that agree and without a newline. */
void cli_print_difference(const stbc_complex *difference, int symbols);

#endif
