/* The datasets of h5.h. */
#include <stdlib.h>
#include <string.h>

#include "store/h5_image.h"

enum { CHUNK_ENTRIES = 1 << 10, COMPACT_BYTES = 16 << 10, CHECKSUM_BYTES = 4 };

static hid_t choose_layout(const h5_io *io, const h5_dataset *dataset, size_t bytes)
{
    if (bytes == 0)
        return io->contiguous;
    /* Compact values lie in the dataset's header, under a checksum that only HDF5 can renew. */
    if (!dataset->checksum)
        return bytes <= COMPACT_BYTES && io->image->mode == H5_IMAGE_TIGHT ? io->compact
                                                                           : io->contiguous;
    hsize_t chunk[3] = {dataset->shape[0], dataset->shape[1], dataset->shape[2]};
    chunk[0] = chunk[0] < CHUNK_ENTRIES ? chunk[0] : CHUNK_ENTRIES;
    return H5Pset_chunk(io->checksummed, dataset->rank, chunk) >= 0 ? io->checksummed : -1;
}

/* A dataset without places, as under an older HDF5, makes each refresh fail. */
static void note_places(h5_io *io, hid_t set, const h5_dataset *dataset, size_t bytes)
{
    if (!dataset->checksum) {
        const haddr_t offset = H5Dget_offset(set);
        if (h5_require(io, offset != HADDR_UNDEF, dataset->name))
            h5_image_add_place(io, (h5_place){offset, bytes, bytes});
        return;
    }
#if H5_VERSION_GE(1, 10, 5)
    for (hsize_t first[3] = {0}; first[0] < dataset->shape[0]; first[0] += CHUNK_ENTRIES) {
        unsigned skipped_filters = 0;
        haddr_t offset = HADDR_UNDEF;
        hsize_t size = 0;
        const herr_t found =
            H5Dget_chunk_info_by_coord(set, first, &skipped_filters, &offset, &size);
        if (h5_require(io, found >= 0 && offset != HADDR_UNDEF, dataset->name))
            h5_image_add_place(io, (h5_place){offset, size - CHECKSUM_BYTES, bytes});
    }
#endif
}

static void create(h5_io *io, hid_t group, const h5_dataset *dataset, hid_t stored_type,
                   size_t bytes, const void *values)
{
    const hid_t space = H5Screate_simple(dataset->rank, dataset->shape, NULL);
    const hid_t set = H5Dcreate2(group, dataset->name, stored_type, space, H5P_DEFAULT,
                                 choose_layout(io, dataset, bytes), H5P_DEFAULT);
    const bool written =
        bytes == 0 || H5Dwrite(set, dataset->type, H5S_ALL, H5S_ALL, io->transfer, values) >= 0;
    if (written && bytes > 0 && dataset->live && io->image->mode == H5_IMAGE_ROOMY)
        note_places(io, set, dataset, bytes);
    h5_require(io, H5Dclose(set) >= 0 && written, dataset->name);
    h5_close(space);
}

static void overwrite(h5_io *io, const h5_dataset *dataset, hid_t stored_type, size_t count,
                      const void *values)
{
    const size_t size = H5Tget_size(dataset->type);
    char *packed = h5_allocate(io, 2 * count, size); /* the second half is HDF5's scratch space */
    if (packed && count > 0) {
        memcpy(packed, values, count * size);
        const herr_t converted = H5Tconvert(dataset->type, stored_type, count, packed,
                                            packed + count * size, io->transfer);
        if (h5_require(io, converted >= 0, dataset->name))
            h5_image_overwrite(io, dataset, packed, count * H5Tget_size(stored_type));
    }
    free(packed);
}

void h5_write(h5_io *io, hid_t group, const h5_dataset *dataset, const void *values)
{
    if (io->status != STBC_OK)
        return;
    size_t count = 1;
    for (int i = 0; i < dataset->rank; i++)
        count *= dataset->shape[i];
    const hid_t stored_type = H5Tcopy(dataset->type);
    const bool compound = H5Tget_class(stored_type) == H5T_COMPOUND;
    h5_require(io, !compound || H5Tpack(stored_type) >= 0, dataset->name);
    const size_t bytes = count * H5Tget_size(stored_type);
    if (io->image->mode != H5_IMAGE_REFRESHED)
        create(io, group, dataset, stored_type, bytes, values);
    else
        overwrite(io, dataset, stored_type, count, values);
    h5_close(stored_type);
}

/* HDF5 matches members by name, and would leave a missing one zero without a word. */
static bool has_members(hid_t set, hid_t wanted, int required)
{
    const hid_t stored = H5Dget_type(set);
    bool good = stored >= 0;
    for (int i = 0; good && i < (required ? required : H5Tget_nmembers(wanted)); i++) {
        char *name = H5Tget_member_name(wanted, (unsigned)i);
        good = name && H5Tget_member_index(stored, name) >= 0;
        H5free_memory(name);
    }
    h5_close(stored);
    return good;
}

/* The index of chunks has no checksum. HDF5 reads a chunk that it cannot find as zeros, and one
 * whose size is wrong out of bounds. Chunks that a user has compressed may have any size. */
static bool has_its_chunks(hid_t set, const h5_dataset *dataset)
{
    const hid_t list = H5Dget_create_plist(set), type = H5Dget_type(set);
    hsize_t chunk[3] = {0}, bytes = H5Tget_size(type);
    bool good = list >= 0;
    if (H5Pget_nfilters(list) == 1 && H5Pget_chunk(list, 3, chunk) == dataset->rank &&
        H5Pget_filter2(list, 0, NULL, NULL, NULL, 0, NULL, NULL) == H5Z_FILTER_FLETCHER32) {
        for (int i = 0; i < dataset->rank; i++)
            bytes *= chunk[i];
        for (hsize_t first[3] = {0}; good && first[0] < dataset->shape[0]; first[0] += chunk[0]) {
            hsize_t size = 0;
            good =
                H5Dget_chunk_storage_size(set, first, &size) >= 0 && size == bytes + CHECKSUM_BYTES;
        }
    }
    h5_close(type);
    h5_close(list);
    return good;
}

/* Zeros match their own checksum, so a damaged index can lead to any free space. */
static bool is_blank(const char *bytes, size_t size)
{
    return size > 0 && bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0;
}

void *h5_read(h5_io *io, hid_t group, h5_dataset *dataset)
{
    const hid_t set = H5Dopen2(group, dataset->name, H5P_DEFAULT), space = H5Dget_space(set);
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    h5_require(io,
               count >= 0 && (hsize_t)count <= H5Dget_storage_size(set) &&
                   H5Sget_simple_extent_ndims(space) == dataset->rank &&
                   H5Sget_simple_extent_dims(space, dataset->shape, NULL) >= 0 &&
                   has_members(set, dataset->type, dataset->required_members) &&
                   has_its_chunks(set, dataset),
               dataset->name);
    const size_t size = H5Tget_size(dataset->type);
    void *values = h5_allocate(io, (size_t)count, size);
    if (values &&
        !h5_require(io,
                    H5Dread(set, dataset->type, H5S_ALL, H5S_ALL, io->transfer, values) >= 0 &&
                        !is_blank(values, (size_t)count * size),
                    dataset->name)) {
        free(values);
        values = NULL;
    }
    h5_close(space);
    h5_close(set);
    return values;
}
