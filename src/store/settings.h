/* A link's settings in its curve's HDF5 group; for src/store only. */
#ifndef STORE_SETTINGS_H
#define STORE_SETTINGS_H

#include "link/link.h"
#include "store/h5.h"

/* Writes or reads each row of the table. Reading starts from the defaults, without a code. */
void settings_transfer(h5_io *io, hid_t group, stbc_link *link, int tx_antennas);

#endif
