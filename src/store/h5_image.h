/* An HDF5 file built in memory; for src/store only. HDF5 does not survive a failed write, so it is
 * never given a disk to write to. */
#ifndef STORE_H5_IMAGE_H
#define STORE_H5_IMAGE_H

#include "store/h5.h"

typedef struct {
    void *bytes;
    size_t size;
} h5_image;

/* Gives the open file. *image starts as zeros, and must stay in place until the file is finished.
 */
hid_t h5_image_create(h5_io *io, h5_image *image);

/* Closes the file and fills in the image. The caller frees its bytes, even after a failure. */
void h5_image_finish(h5_io *io, hid_t file, h5_image *image);

#endif
