/* The inside of a receiver. The kernels want numbers near 1 in single precision, so it has a code
 * and a constellation of its own, scaled by powers of two, and scales each frame to suit. */
#ifndef API_RECEIVER_H
#define API_RECEIVER_H

#include <stbc/receiver.h>

#include "decode/batch_decoder.h"
#include "decode/soft.h"
#include "link/link.h"

enum { STBC_LABEL_PLACE_BITS = 12, STBC_LABEL_PLACES = 1 << STBC_LABEL_PLACE_BITS };

struct stbc_receiver {
    stbc_link link;
    int list_size;
    double channel_scale; /* makes up for the scale of the link's X */
    int channel_entries, received_entries;
    stbc_slot *channel, *received, *llrs;
    stbc_batch_decoder hard;
    stbc_soft_detector *soft; /* for the last clip, or NULL */
    double clip;

    /* A hash table from the points in single precision to their labels; -1 where it is empty. */
    uint64_t point_keys[STBC_LABEL_PLACES];
    int16_t point_labels[STBC_LABEL_PLACES];
};

static inline uint64_t stbc_point_key(float re, float im)
{
    const union {
        float parts[2];
        uint64_t bits;
    } point = {{re + 0.0F, im + 0.0F}}; /* without -0 */
    return point.bits;
}

/* Where the table has this key, or else would have it. */
static inline size_t stbc_receiver_place(const stbc_receiver *receiver, uint64_t key)
{
    size_t place = (key ^ key >> 29) * 0x9E3779B97F4A7C15U >> (64 - STBC_LABEL_PLACE_BITS);
    while (receiver->point_keys[place] != key && receiver->point_labels[place] >= 0)
        place = (place + 1) % STBC_LABEL_PLACES;
    return place;
}

#endif
