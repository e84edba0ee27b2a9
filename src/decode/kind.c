/* Which decoder can serve which link. */
#include <math.h>

#include "base/error.h"
#include "decode/decoder.h"
#include "modem/constellation.h"
#include "spacetime/code.h"

const char *const stbc_decoder_names[STBC_DECODER_KINDS] = {
    "fast", "conditional", "sphere", "exhaustive", "zf", "mmse", "sic", "k-best"};

/* Trying this many takes seconds a frame. */
static const double most_codewords = 0x1p28;

bool stbc_decoder_is_ml(stbc_decoder_kind kind)
{
    return kind < STBC_DECODER_ZF;
}

int stbc_decoder_list_size(stbc_decoder_kind kind, int list_size)
{
    return kind == STBC_DECODER_K_BEST ? list_size : kind == STBC_DECODER_SIC;
}

/* All that zero forcing can use is that the points lie on a line. */
stbc_prior stbc_decoder_prior(stbc_decoder_kind kind, const stbc_constellation *constellation)
{
    const stbc_prior prior = stbc_prior_true(constellation);
    const bool useless = kind == STBC_DECODER_ZF && prior.axis_count == constellation->axes;
    return useless ? stbc_prior_plain(constellation) : prior;
}

stbc_status stbc_decoder_check(stbc_decoder_kind kind, const stbc_code *code,
                               const stbc_constellation *constellation, int rx_antennas,
                               stbc_error *error)
{
    if ((unsigned)kind >= STBC_DECODER_KINDS)
        return stbc_fail(error, STBC_ERROR_INPUT, "unknown decoder %d", (int)kind);
    if (rx_antennas < 1 || rx_antennas > STBC_MAX_RX)
        return stbc_fail(error, STBC_ERROR_INPUT, "rx_antennas must be from 1 to %d, not %d",
                         STBC_MAX_RX, rx_antennas);

    const int equations = 2 * rx_antennas * code->time_slots;
    const int unknowns = code->symbols * stbc_prior_true(constellation).axis_count;
    if (kind == STBC_DECODER_ZF && equations < unknowns)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the zf decoder cannot serve code \"%s\" with rx_antennas = %d: there are "
                         "fewer equations (%d) than unknowns (%d); add receive antennas, or use "
                         "\"mmse\" or \"fast\"",
                         code->name, rx_antennas, equations, unknowns);
    const double codewords = pow(constellation->size, code->symbols);
    if (kind == STBC_DECODER_EXHAUSTIVE && codewords > most_codewords)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the exhaustive decoder would try %d^%d = %.2g codewords per frame, above "
                         "its limit of %.2g; \"fast\" makes the same decisions",
                         constellation->size, code->symbols, codewords, most_codewords);
    return STBC_OK;
}
