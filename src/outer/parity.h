/* A parity-check matrix of the user's own. */
#ifndef OUTER_PARITY_H
#define OUTER_PARITY_H

#include "base/common.h"

enum {
    STBC_PARITY_MAX_SIDE = 1 << 17,
    STBC_PARITY_MAX_ONES = 1 << 21,
    STBC_PARITY_MAX_WEIGHT = 255, /* of a column: its messages must add up within 16 bits */
    STBC_PARITY_FIND_RANK = 0,
};

/* One block without pointers: copying its bytes copies it. */
typedef struct {
    int32_t rows, columns, ones, rank;
    int32_t entries[][2]; /* (row, column), from 0, sorted */
} stbc_parity;

size_t stbc_parity_bytes(const stbc_parity *parity);

/* Checks the entries, which may come in any order, and finds the rank unless it is given: that
 * can take seconds. stbc_outer_create() refuses a wrong one. The caller frees *parity. */
stbc_status stbc_parity_create(stbc_parity **parity, int rows, int columns, int rank, int ones,
                               const int32_t (*entries)[2], stbc_error *error);

/* The same from an alist file's decoded text. Errors read "FILE:LINE: cause". */
stbc_status stbc_parity_parse(stbc_parity **parity, const char *text, const char *file,
                              stbc_error *error);

#endif
