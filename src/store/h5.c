#include "store/h5.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/common.h"
#include "store/h5_heap.h"

enum { CACHE_BYTES = 128 << 10, CONVERSION_BYTES = 16 << 10 };

bool h5_require(h5_io *io, bool good, const char *what)
{
    if (good || io->status != STBC_OK)
        return good && io->status == STBC_OK;
    if (io->writing)
        io->status = stbc_fail(io->error, STBC_ERROR_SYSTEM, "HDF5 could not store \"%s\"", what);
    else
        io->status = stbc_fail(io->error, STBC_ERROR_INPUT,
                               "the file is damaged: \"%s\" is missing or invalid", what);
    return false;
}

void *h5_allocate(h5_io *io, size_t count, size_t size)
{
    if (io->status != STBC_OK)
        return NULL;
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        io->status = stbc_out_of_memory(io->error);
    return memory;
}

void h5_close(hid_t id)
{
    if (id >= 0)
        H5Idec_ref(id);
}

static bool set_up_access(hid_t list)
{
    H5AC_cache_config_t cache = {.version = H5AC__CURR_CACHE_CONFIG_VERSION};
    if (H5Pget_mdc_config(list, &cache) < 0)
        return false;
    /* The cache counts bytes of the file, and takes many times as much memory. */
    cache.set_initial_size = true;
    cache.initial_size = cache.min_size = cache.max_size = CACHE_BYTES;
    return H5Pset_mdc_config(list, &cache) >= 0;
}

/* A file holds dozens of datasets for each curve, so their headers are kept small. */
static hid_t creation_list(h5_io *io, H5D_layout_t layout)
{
    const hid_t list = H5Pcreate(H5P_DATASET_CREATE);
    h5_require(io, H5Pset_obj_track_times(list, false) >= 0 && H5Pset_layout(list, layout) >= 0,
               "/");
#if H5_VERSION_GE(1, 10, 5)
    h5_require(io, H5Pset_dset_no_attrs_hint(list, true) >= 0, "/");
#endif
    return list;
}

h5_io h5_begin(h5_image *image, bool writing, stbc_error *error)
{
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    h5_io io = {.image = image, .writing = writing, .error = error};
    io.access = H5Pcreate(H5P_FILE_ACCESS);
    io.transfer = H5Pcreate(H5P_DATASET_XFER);
    io.compact = creation_list(&io, H5D_COMPACT);
    io.contiguous = creation_list(&io, H5D_CONTIGUOUS);
    io.checksummed = creation_list(&io, H5D_CHUNKED);
    io.group = H5Pcreate(H5P_GROUP_CREATE);
    /* By default HDF5 clears a megabyte for each conversion. */
    h5_require(&io,
               H5Pset_buffer(io.transfer, CONVERSION_BYTES, NULL, NULL) >= 0 &&
                   H5Pset_fletcher32(io.checksummed) >= 0 &&
                   H5Pset_obj_track_times(io.group, false) >= 0 && set_up_access(io.access),
               "/");
    if (!writing)
        h5_heap_begin(&io);
    return io;
}

stbc_status h5_end(h5_io *io)
{
    if (!io->writing)
        h5_heap_end(io);
    const hid_t lists[] = {io->access,     io->transfer,    io->compact,
                           io->contiguous, io->checksummed, io->group};
    for (size_t i = 0; i < STBC_COUNT(lists); i++)
        h5_close(lists[i]);
    return io->status;
}

hid_t h5_text_type(h5_io *io, size_t size)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    h5_require(io, H5Tset_size(type, size) >= 0 && H5Tset_cset(type, H5T_CSET_UTF8) >= 0, "text");
    return type;
}

hid_t h5_compound_type(h5_io *io, size_t size, const h5_member *members, size_t count)
{
    const hid_t type = H5Tcreate(H5T_COMPOUND, size);
    for (size_t i = 0; i < count; i++)
        h5_require(io, H5Tinsert(type, members[i].name, members[i].offset, members[i].type) >= 0,
                   members[i].name);
    return type;
}

hid_t h5_complex_type(h5_io *io)
{
    const h5_member parts[] = {{"r", 0, H5T_NATIVE_DOUBLE},
                               {"i", sizeof(double), H5T_NATIVE_DOUBLE}};
    return h5_compound_type(io, sizeof(stbc_complex), parts, STBC_COUNT(parts));
}

static bool write_attribute(hid_t owner, const char *name, hid_t type, hsize_t count,
                            const void *values)
{
    const hid_t space = count ? H5Screate_simple(1, &count, NULL) : H5Screate(H5S_SCALAR);
    const hid_t attribute = H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    const bool good = H5Awrite(attribute, type, values) >= 0;
    h5_close(attribute);
    h5_close(space);
    return good;
}

static bool read_attribute(hid_t owner, const char *name, hid_t type, size_t count, void *values)
{
    const hid_t attribute = H5Aopen(owner, name, H5P_DEFAULT), space = H5Aget_space(attribute);
    const bool good = H5Sget_simple_extent_npoints(space) == (hssize_t)(count ? count : 1) &&
                      H5Aread(attribute, type, values) >= 0;
    h5_close(space);
    h5_close(attribute);
    return good;
}

bool h5_has_attribute(h5_io *io, hid_t owner, const char *name)
{
    const htri_t exists = H5Aexists(owner, name);
    return h5_require(io, exists >= 0, name) && exists > 0;
}

size_t h5_attribute_length(hid_t owner, const char *name)
{
    const hid_t attribute = H5Aopen(owner, name, H5P_DEFAULT), space = H5Aget_space(attribute);
    const hssize_t length = H5Sget_simple_extent_npoints(space);
    h5_close(space);
    h5_close(attribute);
    return length > 0 ? (size_t)length : 0;
}

void h5_attribute(h5_io *io, hid_t owner, const char *name, hid_t type, size_t count, void *values)
{
    if (io->status == STBC_OK)
        h5_require(io,
                   io->writing ? write_attribute(owner, name, type, count, values)
                               : read_attribute(owner, name, type, count, values),
                   name);
}

void h5_complex_matrix(h5_io *io, hid_t owner, const char *name, hsize_t most, hsize_t shape[2],
                       stbc_complex *values)
{
    const hid_t type = h5_complex_type(io);
    hid_t attribute, space;
    bool good;
    if (io->writing) {
        space = H5Screate_simple(2, shape, NULL);
        attribute = H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
        good = H5Awrite(attribute, type, values) >= 0;
    } else {
        attribute = H5Aopen(owner, name, H5P_DEFAULT);
        space = H5Aget_space(attribute);
        good = H5Sget_simple_extent_ndims(space) == 2 &&
               H5Sget_simple_extent_dims(space, shape, NULL) >= 0 && shape[0] - 1 < most &&
               shape[1] - 1 < most && H5Aread(attribute, type, values) >= 0;
    }
    h5_require(io, good, name);
    h5_close(attribute);
    h5_close(space);
    h5_close(type);
}

void h5_text(h5_io *io, hid_t owner, const char *name, char **text)
{
    if (!io->writing) {
        *text = h5_heap_text(io, owner, name);
        return;
    }
    const hid_t type = h5_text_type(io, H5T_VARIABLE);
    h5_attribute(io, owner, name, type, 0, (void *)text);
    h5_close(type);
}

void h5_short_text(h5_io *io, hid_t owner, const char *name, char *text, size_t size)
{
    char *stored = text;
    h5_text(io, owner, name, &stored);
    if (stored == text)
        return;
    if (stored && h5_require(io, strlen(stored) < size, name))
        memcpy(text, stored, strlen(stored) + 1);
    free(stored);
}

int h5_choice(h5_io *io, hid_t owner, const char *name, const char *const *names, int count,
              int chosen)
{
    char text[STBC_NAME_SIZE];
    snprintf(text, sizeof text, "%s", names[chosen]);
    h5_short_text(io, owner, name, text, sizeof text);
    for (int i = 0; i < count; i++)
        if (strcmp(text, names[i]) == 0)
            return i;
    if (io->status == STBC_OK)
        io->status =
            stbc_fail(io->error, STBC_ERROR_INPUT,
                      "its %s \"%s\" is unknown to stbcsim %s; a newer release may read it", name,
                      text, STBC_VERSION);
    return chosen;
}
