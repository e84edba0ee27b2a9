#include "estimate/monte_carlo.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "channel/transmitter.h"
#include "decode/batch_decoder.h"

struct stbc_monte_carlo {
    const stbc_link *link;
    stbc_transmitter transmitter;
    stbc_batch_decoder decoder;
    stbc_compare_kernel *compare;
};

stbc_status stbc_monte_carlo_create(stbc_monte_carlo **counter, const stbc_link *link,
                                    stbc_simd simd, stbc_error *error)
{
    stbc_monte_carlo *made = *counter = calloc(1, sizeof *made);
    if (!made)
        return stbc_out_of_memory(error);
    made->link = link;
    made->compare = STBC_PICK_KERNEL(stbc_slots_compare, simd);
    stbc_status status =
        stbc_batch_decoder_init(&made->decoder, link->decoder, link->list_size, link->code,
                                link->constellation, link->rx_antennas, simd, error);
    if (status == STBC_OK)
        status = stbc_transmitter_init(&made->transmitter, link->code, link->constellation,
                                       link->rx_antennas, &link->channel, simd, error);
    if (status != STBC_OK) {
        stbc_monte_carlo_destroy(made);
        *counter = NULL;
    }
    return status;
}

void stbc_monte_carlo_destroy(stbc_monte_carlo *counter)
{
    if (!counter)
        return;
    stbc_transmitter_release(&counter->transmitter);
    stbc_batch_decoder_release(&counter->decoder);
    free(counter);
}

/* Gives the noise amplitude. */
static float tune(stbc_monte_carlo *counter, stbc_stream stream)
{
    const double variance = stbc_link_noise_variance(counter->link, stream.snr_id);
    stbc_batch_decoder_set_noise_variance(&counter->decoder, variance);
    return (float)sqrt(variance);
}

static int decided_label(const stbc_monte_carlo *counter, int symbol, int lane)
{
    stbc_complex point;
    stbc_slots_read(counter->decoder.decided + 2 * symbol, 1, lane, &point);
    return stbc_constellation_nearest(counter->link->constellation, point);
}

static void count_errors(const stbc_monte_carlo *counter, uint64_t batch, int lane,
                         stbc_tally *tally)
{
    uint64_t bit_errors = 0, symbol_errors = 0;
    for (int k = 0; k < counter->link->code->symbols; k++) {
        const int wrong =
            stbc_sent_label(&counter->transmitter, k, lane) ^ decided_label(counter, k, lane);
        bit_errors += (uint64_t)__builtin_popcount((unsigned)wrong);
        symbol_errors += wrong != 0;
    }
    if (bit_errors > 0)
        stbc_tally_count_failure(tally, batch + (uint64_t)lane, bit_errors, symbol_errors);
}

void stbc_monte_carlo_run(stbc_monte_carlo *counter, stbc_range range, const stbc_cancel *cancel,
                          stbc_tally *tally)
{
    stbc_transmitter *transmitter = &counter->transmitter;
    const float noise_amplitude = tune(counter, range.stream);
    while (range.count > 0 && !stbc_cancelled(cancel)) {
        const uint64_t skipped = range.first % STBC_BATCH, batch = range.first - skipped;
        const uint64_t used =
            range.count < STBC_BATCH - skipped ? range.count : STBC_BATCH - skipped;
        const stbc_lanes lanes = STBC_ALL_LANES >> (STBC_BATCH - used) << skipped;

        stbc_transmitter_run(transmitter, range.stream, batch, noise_amplitude);
        tally->nodes += stbc_batch_decode(&counter->decoder, transmitter->channel,
                                          transmitter->received, lanes, cancel);
        stbc_lanes failed = lanes & counter->compare(transmitter->symbols, counter->decoder.decided,
                                                     2 * counter->link->code->symbols);
        for (; failed; failed &= failed - 1)
            count_errors(counter, batch, __builtin_ctzll(failed), tally);

        tally->frames += used;
        range.first += used;
        range.count -= used;
    }
}

void stbc_monte_carlo_frame(stbc_monte_carlo *counter, stbc_stream stream, uint64_t number,
                            stbc_frame *frame)
{
    stbc_monte_carlo_run(counter, (stbc_range){stream, number, 1}, NULL, &(stbc_tally){0});
    const stbc_transmitter *transmitter = &counter->transmitter;
    const stbc_code *code = counter->link->code;
    const int lane = (int)(number % STBC_BATCH), rx = counter->link->rx_antennas;
    for (int k = 0; k < code->symbols; k++) {
        frame->sent[k] = (uint8_t)stbc_sent_label(transmitter, k, lane);
        frame->decided[k] = (uint8_t)decided_label(counter, k, lane);
    }
    stbc_slots_read(transmitter->codeword, code->tx_antennas * code->time_slots, lane,
                    frame->codeword);
    stbc_slots_read(transmitter->channel, rx * code->tx_antennas, lane, frame->channel);
    stbc_slots_read(transmitter->received, rx * code->time_slots, lane, frame->received);
}
