/* HDF5 with its checks in one place; for src/store only.
 *
 * The first failure is kept in the h5_io and makes later calls do nothing, so a caller checks once,
 * at the end. The attribute functions read or write, as the h5_io says, so that one list of calls
 * defines both directions. */
#ifndef STORE_H5_H
#define STORE_H5_H

#include <hdf5.h>

#include "base/error.h"

typedef struct h5_image h5_image;

typedef struct {
    h5_image *image; /* the file */
    bool writing;
    stbc_status status;
    stbc_error *error;
    /* Property lists, which take as long to make as a dataset does. */
    hid_t access, transfer, compact, contiguous, checksummed, group;
    struct {
        hid_t reference; /* the type in which HDF5 tells where a text is */
        uint64_t texts_read;
        const char *doubted; /* the name of a text that is one bit away from its copy */
    } heap;
} h5_io;

h5_io h5_begin(h5_image *image, bool writing, stbc_error *error);

/* Gives the status. */
stbc_status h5_end(h5_io *io);

/* Records a failure unless `good`; `what` names the object. Gives whether all is well so far. */
bool h5_require(h5_io *io, bool good, const char *what);

/* Zeroed memory for at least one item; NULL, with the failure recorded, if there is none. */
void *h5_allocate(h5_io *io, size_t count, size_t size);

/* Closes an identifier of any kind. Accepts an invalid one. */
void h5_close(hid_t id);

/* Types, which the caller closes. */
hid_t h5_text_type(h5_io *io, size_t size);
hid_t h5_complex_type(h5_io *io);

typedef struct {
    const char *name;
    size_t offset;
    hid_t type;
} h5_member;

hid_t h5_compound_type(h5_io *io, size_t size, const h5_member *members, size_t count);

bool h5_has_attribute(h5_io *io, hid_t owner, const char *name);

/* How many values it has; 0 if that cannot be told. */
size_t h5_attribute_length(hid_t owner, const char *name);

/* An attribute of `count` values; 0 means a scalar. */
void h5_attribute(h5_io *io, hid_t owner, const char *name, hid_t type, size_t count, void *values);

/* A 2-D attribute, row by row, with 1 to `most` rows and columns. Reading fills in the shape. */
void h5_complex_matrix(h5_io *io, hid_t owner, const char *name, hsize_t most, hsize_t shape[2],
                       stbc_complex *values);

/* Reading gives the caller *text to free. */
void h5_text(h5_io *io, hid_t owner, const char *name, char **text);
void h5_short_text(h5_io *io, hid_t owner, const char *name, char *text, size_t size);

/* One of `count` names, kept as text. Gives the index that was read, or else `chosen`. */
int h5_choice(h5_io *io, hid_t owner, const char *name, const char *const *names, int count,
              int chosen);

typedef struct {
    const char *name;
    hid_t type;
    int rank;
    hsize_t shape[3];
    bool checksum;
    bool live;            /* a run changes it; see h5_image.h */
    int required_members; /* of a compound, when reading: the others may stay zero. 0 means all */
} h5_dataset;

void h5_write(h5_io *io, hid_t group, const h5_dataset *dataset, const void *values);

/* Fills in the shape. Values that are all zeros are damage. The caller frees the values, which are
 * NULL after a failure. */
void *h5_read(h5_io *io, hid_t group, h5_dataset *dataset);

#endif
