#include "store/seal.h"

#include <stdio.h>
#include <string.h>

#include <zlib.h>

/* Bytes of the superblock, which has a checksum of its own. */
enum { VERSION = 8, OPEN_FOR_WRITING = 11, END_ADDRESS = 28 };

uint64_t seal_place(const unsigned char *bytes, size_t size)
{
    const bool known = size >= END_ADDRESS + 8 && (bytes[VERSION] == 2 || bytes[VERSION] == 3);
    return known ? little_endian(bytes + END_ADDRESS, 8) : 0;
}

static void compute(const unsigned char *bytes, size_t size, char seal[SEAL_SIZE + 1])
{
    snprintf(seal, SEAL_SIZE + 1, "stbcsim crc32 %08x\n", (unsigned)crc32_z(0, bytes, size));
}

void seal_append(unsigned char *bytes, size_t size)
{
    char seal[SEAL_SIZE + 1];
    compute(bytes, size, seal);
    memcpy(bytes + size, seal, SEAL_SIZE);
}

seal_state seal_check(const unsigned char *bytes, size_t size)
{
    const uint64_t place = seal_place(bytes, size);
    if (place == 0 || place >= size || size - place > SEAL_SIZE || bytes[OPEN_FOR_WRITING])
        return SEAL_NONE;
    char seal[SEAL_SIZE + 1];
    compute(bytes, place, seal);
    const bool good = size - place == SEAL_SIZE && memcmp(bytes + place, seal, SEAL_SIZE) == 0;
    return good ? SEAL_GOOD : SEAL_BROKEN;
}
