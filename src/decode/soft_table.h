/* What every soft detector across lanes fills in: for each label of each block of bits, the least
 * metric that it has. The labels of one block may share any constant. */
#ifndef DECODE_SOFT_TABLE_H
#define DECODE_SOFT_TABLE_H

#include "decode/filter.h"
#include "decode/soft_frame.h"

enum { STBC_MAX_BLOCK_BITS = 12 };

typedef struct {
    int first, size, bits;           /* its entries in the table, by label: 2^bits of them */
    int first_column, end_column;    /* the unknowns that it covers */
    int places[STBC_MAX_BLOCK_BITS]; /* among the codeword's bits, from the label's lowest */
} stbc_soft_block;

typedef struct {
    int size, block_count;
    stbc_soft_block blocks[STBC_MAX_REALS];
    stbc_slot *least;
    stbc_slot *tolerance; /* bounds the rounding error; not finite if a lane was given up */
} stbc_soft_table;

/* Adds a block of the units in columns [first, end), `width` to a unit, with the first unit in the
 * label's lowest bits. order[] has each column's real symbol. */
void stbc_soft_table_add(stbc_soft_table *table, const stbc_constellation *constellation,
                         const int *order, int width, int first, int end);

/* Once it has its blocks. Release it with free(table->least). */
stbc_status stbc_soft_table_allocate(stbc_soft_table *table, stbc_error *error);

/* Room for vectors of any path. NULL if memory runs out. */
static inline stbc_slot *stbc_soft_vectors_create(int count)
{
    return stbc_slots_create(count / (STBC_BATCH / STBC_MAX_LANES) + 1);
}

/* The label of an alphabet's value. */
static inline int stbc_label_of(const stbc_alphabet *alphabet, int index)
{
    return alphabet->levels ? stbc_gray(index) : index;
}

/* Writes the LLRs, and spoils the table. Gives the lanes in which rounding may show in them. */
typedef stbc_lanes stbc_soft_read_kernel(const stbc_soft_table *table, float noise_variance,
                                         float clip, stbc_slot *llrs);
STBC_DECLARE_KERNEL(stbc_soft_read_kernel, stbc_soft_table_read);

/* Follows the factor of zf or mmse. The table has a block for each unit. */
typedef void stbc_soft_filter_kernel(const stbc_soft_table *table, const stbc_filter *filter);
STBC_DECLARE_KERNEL(stbc_soft_filter_kernel, stbc_soft_table_from_filter);

#endif
