/* The layouts are those of the HDF5 File Format Specification, "Global Heap". */
#include "store/h5_heap.h"

#include <stdlib.h>
#include <string.h>

#include "store/h5_image.h"
#include "store/seal.h"

/* A reference has the text's length (4 bytes), its collection's address (8) and its number (4). A
 * collection has a signature (8) and its size (8). An object in it has its number (2), 6 other
 * bytes and its size (8), and then its content, padded to a multiple of 8. Number 0 is free space.
 */
enum { REFERENCE_SIZE = 16, HEADER_SIZE = 16 };

static const char conversion_name[] = "text to reference";

/* A conversion that leaves the stored bytes of variable-length text as they are. */
static herr_t keep_reference(hid_t from, hid_t to, H5T_cdata_t *step, size_t count, size_t stride,
                             size_t background_stride, void *values, void *background, hid_t list)
{
    (void)count, (void)stride, (void)background_stride, (void)values, (void)background, (void)list;
    if (step->command != H5T_CONV_INIT)
        return 0;
    step->need_bkg = H5T_BKG_NO;
    return H5Tis_variable_str(from) > 0 && H5Tget_size(from) == H5Tget_size(to) ? 0 : -1;
}

void h5_heap_begin(h5_io *io)
{
    const hid_t text = h5_text_type(io, H5T_VARIABLE);
    io->heap.reference = H5Tcreate(H5T_OPAQUE, REFERENCE_SIZE);
    h5_require(
        io,
        H5Tregister(H5T_PERS_SOFT, conversion_name, text, io->heap.reference, keep_reference) >= 0,
        "/");
    h5_close(text);
}

void h5_heap_end(h5_io *io)
{
    H5Tunregister(H5T_PERS_SOFT, conversion_name, -1, -1, keep_reference);
    h5_close(io->heap.reference);
}

typedef struct {
    const unsigned char *collection, *content;
    uint64_t next, end; /* within the collection */
    uint64_t number, size;
} heap_cursor;

/* It finds no objects unless a collection lies at the address. */
static heap_cursor open_collection(const h5_image *image, uint64_t address)
{
    if (address > image->size || image->size - address < HEADER_SIZE ||
        memcmp(image->bytes + address, "GCOL\1", 5) != 0)
        return (heap_cursor){0};
    const unsigned char *collection = image->bytes + address;
    const uint64_t end = little_endian(collection + 8, 8);
    return (heap_cursor){collection, .next = HEADER_SIZE,
                         .end = end <= image->size - address ? end : 0};
}

static bool next_object(heap_cursor *at)
{
    if (at->next + HEADER_SIZE > at->end)
        return false;
    const unsigned char *object = at->collection + at->next;
    const uint64_t number = little_endian(object, 2), size = little_endian(object + 8, 8);
    if (number == 0 || size > at->end - at->next - HEADER_SIZE)
        return false;
    at->number = number;
    at->size = size;
    at->content = object + HEADER_SIZE;
    at->next += HEADER_SIZE + (size + 7) / 8 * 8;
    return true;
}

/* NULL if there is no object of this number and size. */
static const void *find_object(const h5_image *image, uint64_t address, uint64_t number,
                               uint64_t size)
{
    for (heap_cursor at = open_collection(image, address); next_object(&at);)
        if (at.number == number)
            return at.size == size ? at.content : NULL;
    return NULL;
}

char *h5_heap_text(h5_io *io, hid_t owner, const char *name)
{
    unsigned char reference[REFERENCE_SIZE] = {0};
    h5_attribute(io, owner, name, io->heap.reference, 0, reference);
    const uint64_t length = little_endian(reference, 4), address = little_endian(reference + 4, 8);
    const void *stored = "";
    if (length > 0 || address > 0)
        stored = find_object(io->image, address, little_endian(reference + 12, 4), length);
    if (!h5_require(io, stored && !memchr(stored, '\0', length), name) || !stored)
        return NULL;
    io->heap.texts_read++;
    char *text = h5_allocate(io, length + 1, 1);
    return text ? memcpy(text, stored, length) : NULL;
}

void h5_heap_compare(h5_io *io, hid_t group, const char *name, const char *text)
{
    if (io->status != STBC_OK || io->image->sealed)
        return;
    const size_t size = strlen(text) + 1;
    h5_io trial = *io; /* the user may have removed the dataset */
    trial.error = NULL;
    h5_dataset column = {name, h5_text_type(&trial, size + 1), .rank = 1};
    char *copy = h5_read(&trial, group, &column);
    int bits = 0;
    for (size_t i = 0; copy && column.shape[0] > 0 && i < size; i++)
        bits += __builtin_popcount((unsigned char)(copy[i] ^ text[i]));
    if (bits == 1)
        io->heap.doubted = name;
    free(copy);
    h5_close(column.type);
}

/* Objects are numbered as they are made, so an edit leaves more numbers than texts in use. */
static uint64_t count_texts_made(const h5_image *image)
{
    uint64_t count = 0;
    for (uint64_t address = 0; address < image->size; address++) {
        heap_cursor at = open_collection(image, address);
        while (next_object(&at))
            continue;
        count += at.number;
    }
    return count;
}

void h5_heap_judge(h5_io *io)
{
    if (io->heap.doubted)
        h5_require(io, count_texts_made(io->image) != io->heap.texts_read, io->heap.doubted);
}
