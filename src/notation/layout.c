#include "notation/layout.h"

#include "base/error.h"

bool stbc_layout_is_between(const stbc_layout *shape)
{
    return shape->rows ? shape->count % (shape->rows * shape->columns) == 0 : shape->count == 0;
}

static stbc_status refuse_block(const stbc_layout *shape, int size, stbc_error *error)
{
    if (!shape->rows)
        return stbc_fail(error, STBC_ERROR_INPUT, "expected one matrix, but here are several");
    return stbc_fail(error, STBC_ERROR_INPUT,
                     "the row or matrix that ends here has %d entries, but by tx_antennas, "
                     "time_slots and rows, a row has %d and a matrix %d",
                     size, shape->columns, shape->rows * shape->columns);
}

/* A block is a row, a matrix or everything. */
stbc_status stbc_layout_end_block(stbc_layout *shape, int start, const char *place,
                                  stbc_error *error)
{
    const int size = shape->count - start;
    const bool is_row = start == shape->row_start;
    shape->row_start = shape->count;
    if (!shape->columns)
        shape->columns = size;
    if (size == 0 ||
        ((size == shape->columns || size == shape->rows * shape->columns) && start % size == 0))
        return STBC_OK;
    if (!shape->rows && is_row)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the matrix is ragged: row %d has %d entries, but row 1 has %d",
                         start / shape->columns + 1, size, shape->columns);
    if (start > 0)
        return refuse_block(shape, size, error);
    if (!shape->whole_end) {
        shape->whole_size = size;
        shape->whole_end = place;
    }
    return STBC_OK;
}

/* Where the shape is known, a list of one entry per line has no rows. */
stbc_status stbc_layout_end_row(stbc_layout *shape, bool bare_line, const char *place,
                                stbc_error *error)
{
    const int size = shape->count - shape->row_start;
    if (shape->rows && size <= 1) {
        shape->row_start = shape->count;
        return STBC_OK;
    }
    shape->matrix_lines += bare_line && size == shape->rows * shape->columns;
    return stbc_layout_end_block(shape, shape->row_start, place, error);
}

stbc_status stbc_layout_check_whole(const stbc_layout *shape, const char **place, stbc_error *error)
{
    if (!shape->whole_end || shape->whole_size == shape->count)
        return STBC_OK;
    *place = shape->whole_end;
    return refuse_block(shape, shape->whole_size, error);
}

bool stbc_layout_is_ambiguous(const stbc_layout *shape)
{
    return shape->rows && shape->matrix_lines == shape->rows &&
           shape->count == shape->rows * shape->rows * shape->columns;
}
