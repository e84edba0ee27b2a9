/* The two ways in which `stbcsim inspect` prints a code's properties. */
#ifndef CLI_INSPECTION_H
#define CLI_INSPECTION_H

#include "inspect/properties.h"

void cli_print_inspection(const stbc_properties *found);

/* One object, without a final newline. */
void cli_print_inspection_json(const stbc_properties *found);

#endif
