/* An HDF5 file in memory; for src/store only. HDF5 does not survive a failed write and takes a
 * failed read for damage, so it is never given a disk. */
#ifndef STORE_H5_IMAGE_H
#define STORE_H5_IMAGE_H

#include "store/h5.h"

/* Where a live dataset, or one chunk of it, has its values. */
typedef struct {
    uint64_t offset, size; /* a chunk's checksum follows these bytes */
    size_t dataset_size;
} h5_place;

/* HDF5 takes milliseconds to make a curve's datasets. To be saved again and again, an image is
 * therefore made ROOMY once, and then REFRESHED: its live datasets are written over, in order. */
typedef enum { H5_IMAGE_TIGHT, H5_IMAGE_ROOMY, H5_IMAGE_REFRESHED } h5_image_mode;

struct h5_image {
    unsigned char *bytes;
    size_t size; /* without the seal, if it is being written */
    bool sealed;
    h5_image_mode mode;
    h5_place *places;
    size_t place_count, place_room, next_place;
    size_t changes; /* how often a refresh has found a place with other values */
};

/* Gives the open file. io->image has no bytes yet, and must stay in place until it is finished. */
hid_t h5_image_create(h5_io *io);

/* Closes the file and fills in the image, with room for a seal. */
void h5_image_finish(h5_io *io, hid_t file);

/* Opens the bytes of io->image for reading, without a copy. Negative if HDF5 refuses them. */
hid_t h5_image_open(h5_io *io);

void h5_image_add_place(h5_io *io, h5_place place);

/* Writes the values of the next live dataset. Fails if they do not have its size. */
void h5_image_overwrite(h5_io *io, const h5_dataset *dataset, const void *stored, size_t size);

/* Frees what the image holds, and leaves it all zeros. */
void h5_image_release(h5_image *image);

#endif
