/* The table of built-in codes. */
#ifndef SPACETIME_BUILTIN_CODES_H
#define SPACETIME_BUILTIN_CODES_H

#include "spacetime/code.h"

typedef struct {
    const char *name;
    const char *summary;
    bool reconstructed;                             /* not checked against its original paper */
    stbc_parameter parameters[STBC_MAX_PARAMETERS]; /* defaults; unused entries have no name */
} stbc_builtin_code;

/* NULL past the last one. */
const stbc_builtin_code *stbc_builtin_code_at(size_t index);

stbc_status stbc_builtin_code_find(const char *name, size_t *index, stbc_error *error);

#endif
