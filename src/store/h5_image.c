#include "store/h5_image.h"

#include <stdlib.h>
#include <string.h>

#include "store/seal.h"

/* HDF5 would read a file of this name, so it is one that cannot exist. */
static const char no_file[] = "/dev/null/image";

/* glibc returns a block above 32 MiB to the system when it is freed. A smaller one would stay in
 * the heap of each thread that has saved. The pages that are never touched cost nothing. */
enum { GROWTH_BYTES = 1 << 20, LEAST_BYTES = 33 << 20 };

/* With these callbacks we keep HDF5's own buffer when the file closes. A copy would double the
 * memory that a checkpoint takes. */

static void *resize(void *bytes, size_t size, H5FD_file_image_op_t operation, void *image)
{
    (void)operation, (void)image;
    return realloc(bytes, (size > LEAST_BYTES ? size : LEAST_BYTES) + SEAL_SIZE);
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

hid_t h5_image_create(h5_io *io)
{
    H5FD_file_image_callbacks_t callbacks = {.image_malloc = allocate,
                                             .image_realloc = resize,
                                             .image_free = keep,
                                             .udata_copy = share,
                                             .udata_free = unshare,
                                             .udata = io->image};
    const hid_t access = io->access, creation = H5Pcreate(H5P_FILE_CREATE);
    /* The format of HDF5 1.8 is the earliest whose headers have checksums. Most datasets with a
     * checksum have one chunk, so their index gets small nodes. */
    const bool ready = H5Pset_fapl_core(access, GROWTH_BYTES, false) >= 0 &&
                       H5Pset_file_image_callbacks(access, &callbacks) >= 0 &&
                       H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_LATEST) >= 0 &&
                       H5Pset_istore_k(creation, 2) >= 0 &&
                       H5Pset_obj_track_times(creation, false) >= 0;
    const hid_t file = ready ? H5Fcreate(no_file, H5F_ACC_TRUNC, creation, access) : -1;
    h5_require(io, file >= 0, "/");
    h5_close(creation);
    return file;
}

void h5_image_finish(h5_io *io, hid_t file)
{
    h5_image *image = io->image;
    const bool flushed = H5Fflush(file, H5F_SCOPE_LOCAL) >= 0; /* extends the buffer to the end */
    /* Closing trims the file, and only the superblock then tells its size. */
    if (H5Fclose(file) >= 0 && flushed && image->bytes)
        image->size = seal_place(image->bytes, LEAST_BYTES);
    h5_require(io, image->size > 0, "/");
}

/* With these callbacks each of HDF5's copies of a file that it reads is the original. */

static void *lend(size_t size, H5FD_file_image_op_t operation, void *image)
{
    (void)size, (void)operation;
    return ((h5_image *)image)->bytes;
}

static void *copy_nothing(void *to, const void *from, size_t size, H5FD_file_image_op_t operation,
                          void *image)
{
    (void)size, (void)operation, (void)image;
    return to == from ? to : NULL;
}

static herr_t free_nothing(void *bytes, H5FD_file_image_op_t operation, void *image)
{
    (void)bytes, (void)operation, (void)image;
    return 0;
}

hid_t h5_image_open(h5_io *io)
{
    H5FD_file_image_callbacks_t callbacks = {.image_malloc = lend,
                                             .image_memcpy = copy_nothing,
                                             .image_free = free_nothing,
                                             .udata_copy = share,
                                             .udata_free = unshare,
                                             .udata = io->image};
    const bool ready = H5Pset_fapl_core(io->access, GROWTH_BYTES, false) >= 0 &&
                       H5Pset_file_image_callbacks(io->access, &callbacks) >= 0 &&
                       H5Pset_file_image(io->access, io->image->bytes, io->image->size) >= 0;
    return ready ? H5Fopen(no_file, H5F_ACC_RDONLY, io->access) : -1;
}

void h5_image_add_place(h5_io *io, h5_place place)
{
    h5_image *image = io->image;
    if (image->place_count == image->place_room) {
        const size_t room = 2 * image->place_room + 64;
        h5_place *places = realloc(image->places, room * sizeof *places);
        if (!places) {
            io->status = stbc_out_of_memory(io->error);
            return;
        }
        image->places = places;
        image->place_room = room;
    }
    image->places[image->place_count++] = place;
}

/* As HDF5's filter computes it: over 16-bit words, high byte first, with end-around carry. */
static void append_fletcher32(unsigned char *bytes, size_t size)
{
    uint32_t sum = 0, sum_of_sums = 0;
    for (size_t i = 0; i < size; i += 2) {
        sum += (uint32_t)bytes[i] << 8 | (i + 1 < size ? bytes[i + 1] : 0);
        sum = (sum & 0xffff) + (sum >> 16);
        sum_of_sums += sum;
        sum_of_sums = (sum_of_sums & 0xffff) + (sum_of_sums >> 16);
    }
    const uint32_t checksum = sum_of_sums << 16 | sum;
    for (size_t i = 0; i < sizeof checksum; i++)
        bytes[size + i] = (unsigned char)(checksum >> 8 * i);
}

void h5_image_overwrite(h5_io *io, const h5_dataset *dataset, const void *stored, size_t size)
{
    h5_image *image = io->image;
    for (size_t done = 0; done < size;) {
        const bool fits = image->next_place < image->place_count &&
                          image->places[image->next_place].dataset_size == size;
        if (!h5_require(io, fits, dataset->name))
            return;
        const h5_place place = image->places[image->next_place++];
        const size_t part = place.size < size - done ? place.size : size - done;
        if (memcmp(image->bytes + place.offset, (const char *)stored + done, part) != 0) {
            image->changes++;
            memcpy(image->bytes + place.offset, (const char *)stored + done, part);
            if (dataset->checksum)
                append_fletcher32(image->bytes + place.offset, place.size);
        }
        done += part;
    }
}

void h5_image_release(h5_image *image)
{
    free(image->bytes);
    free(image->places);
    *image = (h5_image){0};
}
