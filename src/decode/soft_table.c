#include "decode/soft_table.h"

#include "base/error.h"

void stbc_soft_table_add(stbc_soft_table *table, const stbc_constellation *constellation,
                         const int *order, int width, int first, int end)
{
    stbc_soft_block *block = &table->blocks[table->block_count++];
    *block = (stbc_soft_block){.first = table->size, .first_column = first, .end_column = end};
    for (int column = first; column < end; column += width)
        for (int bit = stbc_unit_bits(constellation) - 1; bit >= 0; bit--)
            block->places[block->bits++] = stbc_unit_first_bit(constellation, order[column]) + bit;
    block->size = 1 << block->bits;
    table->size += block->size;
}

stbc_status stbc_soft_table_allocate(stbc_soft_table *table, stbc_error *error)
{
    table->least = stbc_slots_create(table->size + 1);
    if (!table->least)
        return stbc_out_of_memory(error);
    table->tolerance = table->least + table->size;
    return STBC_OK;
}
