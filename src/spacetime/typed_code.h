/* A code from its codeword, as users type it. */
#ifndef SPACETIME_TYPED_CODE_H
#define SPACETIME_TYPED_CODE_H

#include "spacetime/code.h"

/* A name that the matrix and later definitions may use. */
typedef struct {
    const char *name;
    const char *text; /* an expression, or NULL for the number */
    double number;
    bool described; /* the code's `parameters` show it, if it is a real constant */
} stbc_definition;

/* For example {.name = "alamouti", .matrix = "[s1, s2; -s2*, s1*]", .rows = STBC_ROWS_ANTENNAS}. */
typedef struct {
    const char *name;
    const char *matrix; /* in any notation of notation/matrices.h, or NULL for the cells */
    const stbc_definition *let;
    size_t let_count;
    stbc_orientation rows;
    bool real_symbols;

    const char *const *cells; /* an expression for each entry, row by row */
    int cell_rows, cell_columns;
} stbc_typed_code;

/* What to blame for a refusal. */
typedef struct {
    int definition, cell; /* from 0, or -1 */
    int line;             /* of the matrix, from 1 */
} stbc_typed_fault;

/* `fault` may be NULL. Ownership of *code is as for stbc_code_create(). */
stbc_status stbc_code_create_typed(stbc_code **code, const stbc_typed_code *typed,
                                   stbc_typed_fault *fault, stbc_error *error);

#endif
