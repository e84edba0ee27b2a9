/* A checksum of the whole file, after the end of HDF5's data; for src/store only.
 *
 * HDF5 reads past it, and cuts it off when it closes a file that it had open for writing. So a file
 * with a seal is as stbcsim wrote it, and an edit with h5py does not look like damage. */
#ifndef STORE_SEAL_H
#define STORE_SEAL_H

#include "base/common.h"

enum { SEAL_SIZE = sizeof "stbcsim crc32 01234567\n" - 1 };

typedef enum { SEAL_NONE, SEAL_GOOD, SEAL_BROKEN } seal_state;

/* Where HDF5's data end, by the superblock; 0 if that has a version that stbcsim does not write. */
uint64_t seal_place(const unsigned char *bytes, size_t size);

/* Writes SEAL_SIZE bytes after the `size` that are there. */
void seal_append(unsigned char *bytes, size_t size);

seal_state seal_check(const unsigned char *bytes, size_t size);

/* HDF5 stores its numbers with the lowest byte first. */
static inline uint64_t little_endian(const unsigned char *bytes, int count)
{
    uint64_t number = 0;
    while (count-- > 0)
        number = number << 8 | bytes[count];
    return number;
}

#endif
