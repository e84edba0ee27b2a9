/* The table of built-in codes. */
#ifndef SPACETIME_BUILTIN_CODES_H
#define SPACETIME_BUILTIN_CODES_H

#include "spacetime/code.h"

enum { STBC_BUILTIN_CODES = 40, STBC_BUILTIN_DEFINITIONS = 20, STBC_BUILTIN_COLUMN_SIZE = 40 };

/* Where a definition comes from. Only the first is a paper that was at hand. */
typedef enum {
    STBC_PRINTED,  /* by Liu, Helard, Helard and Crussiere */
    STBC_SEEN,     /* it agrees with the secondary source that `evidence` names */
    STBC_RECALLED, /* from memory; `evidence` says what speaks for it */
} stbc_provenance;

typedef struct {
    const char *name, *text;
} stbc_builtin_definition;

/* Unused parameters and definitions have no name. */
typedef struct {
    const char *name, *summary, *reference;
    stbc_provenance provenance;
    const char *evidence;
    stbc_builtin_definition parameters[STBC_MAX_PARAMETERS]; /* with their defaults */
    const char *modulation;                                  /* if it is not made for QAM */
    stbc_builtin_definition let[STBC_BUILTIN_DEFINITIONS];
    const char *matrix; /* NULL for a column of as many symbols as the parameter says */
} stbc_builtin_code;

extern const stbc_builtin_code stbc_catalogue[STBC_BUILTIN_CODES];

/* NULL past the last one. */
const stbc_builtin_code *stbc_builtin_code_at(size_t index);

stbc_status stbc_builtin_code_find(const char *name, size_t *index, stbc_error *error);

/* The text of the matrix. Only a code without one of its own uses the other arguments. */
const char *stbc_builtin_matrix(const stbc_builtin_code *about, int tx_antennas,
                                char column[STBC_BUILTIN_COLUMN_SIZE]);

#endif
