#include "store/h5_image.h"

#include <stdlib.h>

/* glibc returns a block above 32 MiB to the system when it is freed. A smaller one would stay in
 * the heap of each thread that has saved. The pages that are never touched cost nothing. */
enum { GROWTH_BYTES = 1 << 20, LEAST_BYTES = 33 << 20 };

/* With these callbacks we keep HDF5's own buffer when the file closes. A copy would double the
 * memory that a checkpoint takes. */

static void *resize(void *bytes, size_t size, H5FD_file_image_op_t operation, void *image)
{
    (void)operation, (void)image;
    return realloc(bytes, size > LEAST_BYTES ? size : LEAST_BYTES);
}

static void *allocate(size_t size, H5FD_file_image_op_t operation, void *image)
{
    return resize(NULL, size, operation, image);
}

static herr_t keep(void *bytes, H5FD_file_image_op_t operation, void *image)
{
    if (operation == H5FD_FILE_IMAGE_OP_FILE_CLOSE)
        ((h5_image *)image)->bytes = bytes;
    else
        free(bytes);
    return 0;
}

static void *share(void *image)
{
    return image;
}

static herr_t unshare(void *image)
{
    (void)image;
    return 0;
}

hid_t h5_image_create(h5_io *io, h5_image *image)
{
    H5FD_file_image_callbacks_t callbacks = {.image_malloc = allocate,
                                             .image_realloc = resize,
                                             .image_free = keep,
                                             .udata_copy = share,
                                             .udata_free = unshare,
                                             .udata = image};
    const hid_t access = io->access, creation = H5Pcreate(H5P_FILE_CREATE);
    /* The format of HDF5 1.8 is the earliest whose headers have checksums. Most datasets with a
     * checksum have one chunk, so their index gets small nodes. */
    const bool ready = H5Pset_fapl_core(access, GROWTH_BYTES, false) >= 0 &&
                       H5Pset_file_image_callbacks(access, &callbacks) >= 0 &&
                       H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_LATEST) >= 0 &&
                       H5Pset_istore_k(creation, 2) >= 0;
    /* HDF5 would read a file of this name, so it is one that cannot exist. */
    const hid_t file = ready ? H5Fcreate("/dev/null/image", H5F_ACC_TRUNC, creation, access) : -1;
    h5_require(io, file >= 0, "/");
    h5_close(creation);
    return file;
}

/* Closing trims the file, and only the superblock then tells its size: versions 2 and 3 have the
 * end-of-file address in bytes 28 to 35, lowest first. Gives 0 for another version. */
static size_t closed_size(const unsigned char *superblock)
{
    enum { VERSION = 8, END_ADDRESS = 28 };
    uint64_t size = 0;
    for (int i = 7; i >= 0; i--)
        size = size << 8 | superblock[END_ADDRESS + i];
    return superblock[VERSION] == 2 || superblock[VERSION] == 3 ? (size_t)size : 0;
}

void h5_image_finish(h5_io *io, hid_t file, h5_image *image)
{
    const bool flushed = H5Fflush(file, H5F_SCOPE_LOCAL) >= 0; /* extends the buffer to the end */
    if (H5Fclose(file) >= 0 && flushed && image->bytes)
        image->size = closed_size(image->bytes);
    h5_require(io, image->size > 0, "/");
}
