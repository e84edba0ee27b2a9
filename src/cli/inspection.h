/* What `stbcsim inspect` finds out about one code, and its two ways to print that. */
#ifndef CLI_INSPECTION_H
#define CLI_INSPECTION_H

#include "decode/structure.h"
#include "differences/determinant.h"
#include "estimate/link.h"

typedef struct {
    stbc_structure structure;
    uint32_t r_pattern[STBC_MAX_REALS];
} cli_ordering;

typedef struct {
    const stbc_link *link;
    double energy_per_antenna[STBC_MAX_TX]; /* with a mean of 1 */
    stbc_criteria criteria;
    cli_ordering own, best_any, best_square_qam;
} cli_inspection;

void cli_print_inspection(const cli_inspection *found);

/* One object, without a final newline. */
void cli_print_inspection_json(const cli_inspection *found);

#endif
