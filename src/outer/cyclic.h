/* The standards' codes. Their matrices are made of z x z blocks, each a sum of shifted identities.
 */
#ifndef OUTER_CYCLIC_H
#define OUTER_CYCLIC_H

#include "outer/graph.h"

enum { STBC_MAX_CIRCULANTS = 792 }; /* DVB's long code of rate 3/5 */

/* Check row z + i holds bit column z + (i + shift) mod z. */
typedef struct {
    int16_t row, column, shift;
} stbc_circulant;

/* `columns` block columns hold k information bits and then zero fillers, and `rows` more hold the
 * parity bits. The first `punctured` bits and the fillers are not sent; the next n are. */
typedef struct {
    int k, n, z, rows, columns, punctured;

    /* In NR and 802.11n, the first `core` rows have one parity column of weight 3 and then a double
     * diagonal. Each later row has a parity column to itself. DVB has no core: its parity bits are
     * one running sum, and are sent in its order, across the block columns. */
    int core;
    int count;
    stbc_circulant circulants[STBC_MAX_CIRCULANTS]; /* by column */
} stbc_cyclic;

static inline void stbc_cyclic_add(stbc_cyclic *code, int row, int column, int shift)
{
    code->circulants[code->count++] =
        (stbc_circulant){(int16_t)row, (int16_t)column, (int16_t)(shift % code->z)};
}

stbc_status stbc_cyclic_graph(const stbc_cyclic *code, stbc_graph *graph, stbc_error *error);

/* The bytes that the encoder works in. */
size_t stbc_cyclic_room(const stbc_cyclic *code);
void stbc_cyclic_encode(const stbc_cyclic *code, uint8_t *room, const uint8_t *information,
                        uint8_t *sent);

#endif
