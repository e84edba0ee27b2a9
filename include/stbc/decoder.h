/* Decoders for Y = H X + W. */
#ifndef STBC_DECODER_H
#define STBC_DECODER_H

#include <stbc/code.h>
#include <stbc/constellation.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    STBC_DECODER_FAST,        /* ML: conditional detection with pruning */
    STBC_DECODER_CONDITIONAL, /* ML: conditional detection without pruning */
    STBC_DECODER_SPHERE,      /* ML: Schnorr-Euchner search */
    STBC_DECODER_EXHAUSTIVE,  /* ML: every codeword */
    STBC_DECODER_ZF,          /* zero forcing */
    STBC_DECODER_MMSE,        /* unbiased linear minimum mean square error */
    STBC_DECODER_SIC,         /* ordered MMSE cancellation */
    STBC_DECODER_K_BEST,      /* the same, with a list of partial answers */
} stbc_decoder_kind;

/* Holds working memory: use one per thread. */
typedef struct stbc_decoder stbc_decoder;

/* The code and the constellation must outlive the decoder. Fails, with the reason, where this kind
 * cannot serve them. On success the caller owns *decoder; on failure it is NULL. */
STBC_API stbc_status stbc_decoder_create(stbc_decoder **decoder, stbc_decoder_kind kind,
                                         const stbc_code *code,
                                         const stbc_constellation *constellation, int rx_antennas,
                                         stbc_error *error);

/* Accepts NULL. */
STBC_API void stbc_decoder_destroy(stbc_decoder *decoder);

/* The variance of one complex noise sample, at first 0. Only MMSE, SIC and K_BEST read it. */
STBC_API void stbc_decoder_set_noise_variance(stbc_decoder *decoder, double variance);

/* From 1 to 1024, at first 16. Fails for any kind but K_BEST. */
STBC_API stbc_status stbc_decoder_set_list_size(stbc_decoder *decoder, int list_size,
                                                stbc_error *error);

/* Writes one label per symbol. `channel` is rx_antennas x tx_antennas and may have any rank;
 * `received` is rx_antennas x time_slots. Fails only if an entry is not finite. */
STBC_API stbc_status stbc_decoder_decode(stbc_decoder *decoder, const stbc_complex *channel,
                                         const stbc_complex *received, uint8_t *labels,
                                         stbc_error *error);

#ifdef __cplusplus
}
#endif
#endif
