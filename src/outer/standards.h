/* Which codes the standards have, and their matrices. */
#ifndef OUTER_STANDARDS_H
#define OUTER_STANDARDS_H

#include "outer/cyclic.h"
#include "outer/outer.h"

/* A size that the standard lacks is refused with those that it has. */
stbc_status stbc_standard_code(stbc_cyclic *code, stbc_outer_family family, int k, int n,
                               stbc_error *error);
stbc_status stbc_nr_code(stbc_cyclic *code, int k, int n, stbc_error *error);

#endif
