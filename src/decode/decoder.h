/* What the estimators need of a decoder beyond the public API. */
#ifndef DECODE_DECODER_H
#define DECODE_DECODER_H

#include <stbc/decoder.h>

#include "decode/finalists.h"
#include "decode/prior.h"

enum { STBC_DECODER_KINDS = STBC_DECODER_K_BEST + 1 };
enum { STBC_DEFAULT_LIST_SIZE = 16, STBC_MAX_LIST_SIZE = 1024 };

/* When sic and k-best order the symbols, the error variance of symbol k counts 1 + k times this.
 * Equal variances are common, and rounding must not order them. */
#define STBC_ORDER_BIAS 0x1p-10

extern const char *const stbc_decoder_names[STBC_DECODER_KINDS];

bool stbc_decoder_is_ml(stbc_decoder_kind kind);

/* How many partial answers the kind keeps, if `list_size` is that of k-best. 0 for no list. */
int stbc_decoder_list_size(stbc_decoder_kind kind, int list_size);

/* What a decoder that is not ML takes a symbol to be. */
stbc_prior stbc_decoder_prior(stbc_decoder_kind kind, const stbc_constellation *constellation);

/* Whether zf or mmse would decide otherwise with the plain prior. False for the other kinds. */
bool stbc_decoder_needs_moments(stbc_decoder_kind kind, const stbc_code *code,
                                const stbc_constellation *constellation, int rx_antennas);

/* The refusals of stbc_decoder_create(), without making a decoder. */
stbc_status stbc_decoder_check(stbc_decoder_kind kind, const stbc_code *code,
                               const stbc_constellation *constellation, int rx_antennas,
                               stbc_error *error);

/* stbc_decoder_decode(), for input that is known to be finite. */
void stbc_decoder_decide(stbc_decoder *decoder, const stbc_complex *channel,
                         const stbc_complex *received, uint8_t *labels);

/* The same, sooner, where STBC_DECODER_FAST has finalists. They may be NULL. */
void stbc_decoder_decide_among(stbc_decoder *decoder, const stbc_complex *channel,
                               const stbc_complex *received, const stbc_finalists *finalists,
                               uint8_t *labels);

/* For STBC_DECODER_FAST. False, with labels that mean nothing, if it needs more nodes. */
bool stbc_decoder_try(stbc_decoder *decoder, const stbc_complex *channel,
                      const stbc_complex *received, uint64_t most_nodes, uint8_t *labels);

/* Once the flag is set, searches return early and their answers mean nothing. */
void stbc_decoder_set_cancel(stbc_decoder *decoder, const stbc_cancel *cancel);

/* The nodes visited since the last call. A node is one value tried for one unknown. */
uint64_t stbc_decoder_take_nodes(stbc_decoder *decoder);

/* Whether `labels` is the ML decision. It stops at the first closer codeword, so it is cheaper
 * than decoding. For STBC_DECODER_FAST. */
bool stbc_decoder_confirms(stbc_decoder *decoder, const stbc_complex *channel,
                           const stbc_complex *received, const uint8_t *labels);

#endif
