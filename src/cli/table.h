/* Results for people and for programs. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include <stdio.h>

#include "store/results.h"

/* Write errors stay on the stream, for the caller to find. */
void cli_print_table(FILE *out, const results *all);
void cli_print_csv(FILE *out, const results *all);

/* Quoted where it has to be, and safe from a spreadsheet's formulas. */
void cli_print_csv_text(FILE *out, const char *text);

/* Without control characters, which would let a label rewrite the terminal. */
void cli_print_visible(FILE *out, const char *text);

#endif
