#include "store/settings.h"

#include <stdlib.h>

#include "link/settings.h"

/* A matrix that is not given is left out. */
static void transfer_matrix(h5_io *io, hid_t group, const char *name, stbc_antenna_matrix *matrix)
{
    if (io->writing && matrix->rows == 0)
        return;
    stbc_complex packed[STBC_SIDE * STBC_SIDE];
    hsize_t shape[2] = {(hsize_t)matrix->rows, (hsize_t)matrix->columns};
    for (int e = 0; e < matrix->rows * matrix->columns; e++)
        packed[e] = matrix->entries.at[e / matrix->columns][e % matrix->columns];
    h5_complex_matrix(io, group, name, STBC_SIDE, shape, packed);
    if (io->writing || io->status != STBC_OK)
        return;
    matrix->rows = (int)shape[0];
    matrix->columns = (int)shape[1];
    for (int e = 0; e < matrix->rows * matrix->columns; e++)
        matrix->entries.at[e / matrix->columns][e % matrix->columns] = packed[e];
}

/* The (row, column) of each one, and beside that the number of rows. */
static void transfer_parity(h5_io *io, hid_t group, const char *name, stbc_outer_spec *outer)
{
    int rows = io->writing ? outer->parity->rows : 0;
    h5_attribute(io, group, "parity_rows", H5T_NATIVE_INT, 0, &rows);
    h5_dataset set = {name, H5T_NATIVE_INT32, .rank = 2, .checksum = true};
    if (io->writing) {
        set.shape[0] = (hsize_t)outer->parity->ones;
        set.shape[1] = 2;
        h5_write(io, group, &set, outer->parity->entries);
        return;
    }
    void *entries = h5_read(io, group, &set);
    if (h5_require(io,
                   set.shape[1] == 2 && set.shape[0] <= INT32_MAX && outer->k > 0 &&
                       outer->k < outer->n,
                   name))
        io->status = stbc_parity_create(&outer->parity, rows, outer->n, outer->n - outer->k,
                                        (int)set.shape[0], entries, io->error);
    free(entries);
}

static void transfer_taps(h5_io *io, hid_t group, const char *name, stbc_tap_list *list)
{
    const size_t count = io->writing ? (size_t)list->count : h5_attribute_length(group, name);
    if (!h5_require(io, count >= 1 && count <= STBC_MAX_TAPS, name))
        return;
    list->count = (int)count;
    h5_attribute(io, group, name, H5T_NATIVE_DOUBLE, count, list->values);
}

static void transfer_setting(h5_io *io, hid_t group, const stbc_setting *row, stbc_link *link,
                             int tx_antennas)
{
    const char *name = row->stored_name ? row->stored_name : row->name;
    void *member = (char *)link + row->offset;
    if (row->type == STBC_SETTING_PARITY)
        transfer_parity(io, group, name, &link->outer);
    else if (!io->writing && !row->fixed_place && !h5_has_attribute(io, group, name))
        return; /* the file is older than the setting */
    else if (row->type == STBC_SETTING_MATRIX)
        transfer_matrix(io, group, name, member);
    else if (row->type == STBC_SETTING_PER_TAP)
        transfer_taps(io, group, name, member);
    else if (row->type == STBC_SETTING_CHOICE)
        *(int *)member =
            h5_choice(io, group, name, row->choices, (int)row->most + 1, *(int *)member);
    else
        h5_attribute(io, group, name,
                     row->type == STBC_SETTING_COUNT ? H5T_NATIVE_INT : H5T_NATIVE_DOUBLE,
                     row->type == STBC_SETTING_PER_ANTENNA ? (size_t)tx_antennas : 0, member);
}

/* A later setting that does not apply to the link is left out. */
void settings_transfer(h5_io *io, hid_t group, stbc_link *link, int tx_antennas)
{
    STBC_EACH_SETTING (row)
        if (io->status == STBC_OK && (row->fixed_place || stbc_setting_applies(row, link)))
            transfer_setting(io, group, row, link, tx_antennas);
}
