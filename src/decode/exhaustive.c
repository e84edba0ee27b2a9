/* The definition of ML: the codeword with the least |Y - H X|^2. */
#include <string.h>

#include "decode/searches.h"

enum { MAX_SAMPLES = STBC_MAX_RX * STBC_MAX_SLOTS };

typedef struct {
    const stbc_constellation *constellation;
    const stbc_cancel *cancel;
    int symbols, samples;
    stbc_complex responses[STBC_MAX_REALS][MAX_SAMPLES]; /* H A_i */
    uint8_t labels[STBC_MAX_SYMBOLS], best[STBC_MAX_SYMBOLS];
    double least;
    uint64_t nodes;
} enumeration;

/* `residual` is Y less what the symbols before `symbol` contribute. */
static void try_all(enumeration *e, int symbol, const stbc_complex *residual)
{
    const stbc_complex *real = e->responses[2 * symbol], *imaginary = e->responses[2 * symbol + 1];
    for (int label = 0; label < e->constellation->size && !stbc_cancelled(e->cancel); label++) {
        const stbc_complex point = e->constellation->points[label];
        stbc_complex rest[MAX_SAMPLES];
        double metric = 0;
        for (int i = 0; i < e->samples; i++) {
            rest[i] = residual[i] - creal(point) * real[i] - cimag(point) * imaginary[i];
            metric += stbc_abs2(rest[i]);
        }
        e->nodes++;
        e->labels[symbol] = (uint8_t)label;
        if (symbol + 1 < e->symbols) {
            try_all(e, symbol + 1, rest);
        } else if (metric < e->least) {
            e->least = metric;
            memcpy(e->best, e->labels, sizeof e->best);
        }
    }
}

uint64_t stbc_search_exhaustive(const stbc_frame_view *frame,
                                const stbc_constellation *constellation, const stbc_cancel *cancel,
                                uint8_t *labels)
{
    enumeration e = {.constellation = constellation,
                     .cancel = cancel,
                     .symbols = frame->code->symbols,
                     .samples = frame->rx_antennas * frame->code->time_slots,
                     .least = INFINITY};
    for (int i = 0; i < 2 * e.symbols; i++)
        stbc_through_channel(frame, stbc_code_weight(frame->code, i), e.responses[i]);
    try_all(&e, 0, frame->received);
    memcpy(labels, e.best, (size_t)e.symbols);
    return e.nodes;
}
