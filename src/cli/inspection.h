/* The ways in which `stbcsim inspect` prints a code's properties. */
#ifndef CLI_INSPECTION_H
#define CLI_INSPECTION_H

#include "inspect/report.h"

void cli_print_inspection(const stbc_properties *found);

enum { CLI_PARAMETERS_SIZE = 1024 };

/* Adds those of the code's parameters that `names` lacks; it starts empty. */
void cli_gather_parameters(char names[CLI_PARAMETERS_SIZE], const stbc_code *code);

/* The header or one row, with a last column for each of the gathered names. */
void cli_print_inspection_csv(const stbc_properties *found, const char *names, bool header);

#endif
