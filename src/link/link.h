/* A link is all that decides a curve's counts, but for the seed and the SNR. */
#ifndef LINK_LINK_H
#define LINK_LINK_H

#include "channel/fading.h"
#include "decode/decoder.h"
#include "decode/soft.h"
#include "modem/constellation.h"
#include "outer/outer.h"
#include "spacetime/code.h"

typedef enum { STBC_MONTE_CARLO, STBC_RARE_EVENT, STBC_AUTO, STBC_ESTIMATORS } stbc_estimator;

extern const char *const stbc_estimator_names[STBC_ESTIMATORS];

typedef struct {
    stbc_code *code;                   /* owned */
    stbc_constellation *constellation; /* owned */
    int rx_antennas;
    stbc_channel channel;
    stbc_decoder_kind decoder;
    int list_size; /* of k-best */
    stbc_estimator estimator;
    stbc_outer_spec outer; /* its parity is owned */
    double llr_clip;
} stbc_link;

/* Then a frame is a block of the outer code, and its bits are the information bits. */
static inline bool stbc_link_is_coded(const stbc_link *link)
{
    return link->outer.family != STBC_OUTER_NONE;
}

static inline stbc_soft_options stbc_link_soft_options(const stbc_link *link)
{
    return (stbc_soft_options){link->decoder, link->list_size, link->llr_clip};
}

stbc_status stbc_link_copy(stbc_link *copy, const stbc_link *link, stbc_error *error);

/* A copy with the constellation and the code at the scale that simulations use, so that results
 * do not depend on how the user scaled them. */
stbc_status stbc_link_normalise(stbc_link *copy, const stbc_link *link, stbc_error *error);

/* Frees what the link owns. Accepts a link of all zeros. */
void stbc_link_release(stbc_link *link);

/* Refuses a complex constellation for a code of real symbols. */
stbc_status stbc_link_check_symbols(const stbc_link *link, stbc_error *error);

/* Whether the parts fit together; the error gives the reason. Quick. */
stbc_status stbc_link_check(const stbc_link *link, stbc_error *error);

/* Why error events cannot be sampled on this link, or NULL if they can. */
const char *stbc_link_rare_event_obstacle(const stbc_link *link);

/* Equal for links that give the same counts, whatever their names and scale, on any machine.
 * Covers the stream definition and the revision. */
uint64_t stbc_link_fingerprint(const stbc_link *link);

int stbc_link_bits_per_frame(const stbc_link *link);

/* The llr_clip of a coded link whose campaign gives none. */
double stbc_link_usual_clip(const stbc_link *link);

/* Information bits. */
double stbc_link_bits_per_channel_use(const stbc_link *link);

/* SNR minus Eb/N0: 10 log10(bits per channel use). */
double stbc_link_snr_over_ebn0_db(const stbc_link *link);

/* N0 = E|X|^2 / (T SNR), at the link's own scale. */
double stbc_link_noise_variance(const stbc_link *link, int32_t snr_id);

/* The mean power by which Y - H X is off because the receiver's H is not the true one, over the
 * signal's. */
double stbc_link_mismatch(const stbc_link *link, int32_t snr_id);

/* The least E|h X(s)|^2 / |s|^2 over symbol vectors s, to 1%, for a row h of H: of its scattered
 * part, and if `with_sight` of the rest too. 0 if the channel hides some s. */
double stbc_link_least_gain(const stbc_link *link, bool with_sight);

#endif
