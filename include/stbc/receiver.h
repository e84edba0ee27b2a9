/* Any number of frames Y = H X + W in one call, on the CPU's vector units: decisions and LLRs. */
#ifndef STBC_RECEIVER_H
#define STBC_RECEIVER_H

#include <stbc/code.h>
#include <stbc/constellation.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Holds working memory: use one per thread. */
typedef struct stbc_receiver stbc_receiver;

/* X is what stbc_code_encode() makes of the constellation's points. H and Y may have any scale. */
typedef struct {
    size_t count;
    const stbc_complex *channels;  /* count x rx_antennas x tx_antennas, of any rank */
    const stbc_complex *received;  /* count x rx_antennas x time_slots */
    double noise_variance;         /* of one complex sample of W */
    const double *noise_variances; /* one for each frame in its place, or NULL */
} stbc_frames;

/* `decoder` is a name as in a campaign, such as "fast" or "mmse". `list_size` is for "k-best", or 0
 * for the default. Neither the code nor the constellation is kept.
 * On success the caller owns *receiver; on failure it is NULL. */
STBC_API stbc_status stbc_receiver_create(stbc_receiver **receiver, const char *decoder,
                                          int list_size, const stbc_code *code,
                                          const stbc_constellation *constellation, int rx_antennas,
                                          stbc_error *error);

/* Accepts NULL. */
STBC_API void stbc_receiver_destroy(stbc_receiver *receiver);

/* 1 if the decisions depend on the noise variance, else 0. */
STBC_API int stbc_receiver_reads_noise(const stbc_receiver *receiver);

/* Writes count x symbols labels. They are the decisions of double precision: a frame that is too
 * close to call in single precision is decoded again. Fails if an entry is not finite, or if a
 * noise variance that is read is negative. */
STBC_API stbc_status stbc_receiver_decode(stbc_receiver *receiver, const stbc_frames *frames,
                                          uint8_t *labels, stbc_error *error);

/* Writes count x symbols x bits max-log LLRs, ln P(0)/P(1), each label's highest bit first, in
 * single precision. They lie within +-clip; INFINITY leaves them as they are, and is slowest. Fails
 * if the decoder has no soft output, an entry is not finite, or a noise variance is not above 0. */
STBC_API stbc_status stbc_receiver_llr(stbc_receiver *receiver, const stbc_frames *frames,
                                       double clip, double *llrs, stbc_error *error);

#ifdef __cplusplus
}
#endif
#endif
