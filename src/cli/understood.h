/* Says what was understood of the input, on the standard error. */
#ifndef CLI_UNDERSTOOD_H
#define CLI_UNDERSTOOD_H

#include "campaign/campaign.h"

/* A line for each code with each modulation. */
void cli_print_shapes(const campaign *plan);

void cli_print_notes(const stbc_notes *notes);

#endif
