#include "channel/block_fading.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

/* A delay turns a column of G, which is one of H only if no correlation mixes it with the others.
 */
static stbc_status check_delays(const stbc_channel *channel, int tx, stbc_error *error)
{
    const double *delay = channel->multipath.tx_delay;
    stbc_channel_factors factors;
    stbc_channel_factorise(channel, tx, 1, &factors);
    for (int i = 0; i < tx; i++)
        for (int j = 0; j < i; j++)
            if (delay[i] != delay[j] && factors.tx_factor.at[j][i] != 0)
                return stbc_fail(
                    error, STBC_ERROR_INPUT,
                    "antennas %d and %d differ in tx_delay, so they cannot be correlated; "
                    "give tx_correlation as a matrix with zeros between the sites",
                    j + 1, i + 1);
    return STBC_OK;
}

stbc_status stbc_block_fading_check(const stbc_channel *channel, int tx, int time_slots,
                                    stbc_error *error)
{
    const bool multipath = channel->multipath.profile != STBC_NO_PROFILE;
    if (channel->coherence > 0 && channel->coherence % time_slots != 0)
        return stbc_fail(
            error, STBC_ERROR_INPUT,
            "coherence is %d channel uses, and must be a multiple of the code's %d time slots",
            channel->coherence, time_slots);
    if (multipath && channel->coherence)
        return stbc_fail(
            error, STBC_ERROR_INPUT,
            "give coherence or profile, not both: a profile's taps last for one block");
    if (channel->doppler > 0 && (multipath || channel->coherence))
        return stbc_fail(
            error, STBC_ERROR_INPUT,
            "doppler moves the channel within one codeword only, so it does not combine with %s",
            multipath ? "profile" : "coherence");
    if (!multipath)
        return STBC_OK;
    return stbc_multipath_check(&channel->multipath, error) ? STBC_ERROR_INPUT
                                                            : check_delays(channel, tx, error);
}

stbc_status stbc_block_fading_init(stbc_block_fading *fading, const stbc_transmitter *transmitter,
                                   int batches, stbc_error *error)
{
    const int coherence = transmitter->model.coherence, tx = transmitter->code->tx_antennas;
    *fading = (stbc_block_fading){.period = coherence == STBC_WHOLE_BLOCK
                                                ? INT_MAX
                                                : coherence / transmitter->code->time_slots};
    const stbc_multipath *multipath = &transmitter->model.multipath;
    if (multipath->profile == STBC_NO_PROFILE)
        return STBC_OK;

    double delays[STBC_MAX_TAPS + STBC_MAX_TX], powers[STBC_MAX_TAPS + STBC_MAX_TX];
    fading->turns = fading->taps = stbc_multipath_taps(multipath, delays, powers);
    for (int a = 0; a < tx; a++) {
        delays[fading->taps + a] = multipath->tx_delay[a];
        powers[fading->taps + a] = 1;
        fading->turns = multipath->tx_delay[a] != 0 ? fading->taps + tx : fading->turns;
    }
    fading->phasors = stbc_slots_create(2 * batches * fading->turns);
    if (!fading->phasors)
        return stbc_out_of_memory(error);
    for (int c = 0; c < batches * STBC_BATCH; c++) {
        const int subcarrier = multipath->subcarriers ? c % multipath->subcarriers : c;
        for (int l = 0; l < fading->turns; l++) {
            const double cycles = subcarrier * multipath->subcarrier_spacing * delays[l];
            const stbc_complex turn = cexp(-2 * M_PI * I * (cycles - round(cycles)));
            stbc_slots_write(fading->phasors + 2 * (c / STBC_BATCH * fading->turns + l),
                             c % STBC_BATCH, sqrt(powers[l]) * turn);
        }
    }
    return STBC_OK;
}

void stbc_block_fading_release(stbc_block_fading *fading)
{
    free(fading->phasors);
    fading->phasors = NULL;
}

static int matrix_parts(const stbc_transmitter *transmitter)
{
    return 2 * transmitter->rx_antennas * transmitter->code->tx_antennas;
}

void stbc_block_fading_start(stbc_block_fading *fading, stbc_transmitter *transmitter,
                             stbc_stream stream, uint64_t first_frame)
{
    if (fading->taps == 0)
        return;
    const int parts = matrix_parts(transmitter);
    stbc_slot *g = transmitter->draws.gaussians;
    transmitter->draw(&(stbc_draws){stream, first_frame, (parts + 3) / 4, .gaussians = g});
    for (int l = 0; l < fading->taps; l++)
        for (int part = 0; part < parts; part++)
            fading->tap_gains[l][part] = g[part].real[l];
}

static void hold(stbc_slot *slots, int parts, int period, int first_codeword, float *held)
{
    for (int lane = 0; lane < STBC_BATCH;) {
        const int age = (first_codeword + lane) % period;
        const int end = period - age < STBC_BATCH - lane ? lane + period - age : STBC_BATCH;
        for (int part = 0; part < parts; part++) {
            held[part] = age == 0 ? slots[part].real[lane] : held[part];
            for (int i = lane; i < end; i++)
                slots[part].real[i] = held[part];
        }
        lane = end;
    }
}

static void add_tap(stbc_slot *restrict sum, const float gain[2], const stbc_slot *restrict phasor)
{
    const float re = gain[0], im = gain[1];
    for (int lane = 0; lane < STBC_BATCH; lane++) {
        sum[0].real[lane] += re * phasor[0].real[lane] - im * phasor[1].real[lane];
        sum[1].real[lane] += re * phasor[1].real[lane] + im * phasor[0].real[lane];
    }
}

static void turn(stbc_slot *restrict entry, const stbc_slot *restrict phasor)
{
    for (int lane = 0; lane < STBC_BATCH; lane++) {
        const float re = entry[0].real[lane], im = entry[1].real[lane];
        entry[0].real[lane] = re * phasor[0].real[lane] - im * phasor[1].real[lane];
        entry[1].real[lane] = re * phasor[1].real[lane] + im * phasor[0].real[lane];
    }
}

void stbc_block_fading_apply(stbc_block_fading *fading, stbc_transmitter *transmitter, int batch)
{
    const int parts = matrix_parts(transmitter);
    stbc_slot *g = transmitter->draws.gaussians;
    if (fading->period > 1) {
        hold(g, parts, fading->period, batch * STBC_BATCH, fading->held);
        if (stbc_channel_is_estimated(&transmitter->model))
            hold(transmitter->estimation_error, parts, fading->period, batch * STBC_BATCH,
                 fading->held + parts);
    }
    for (int part = 0; fading->taps > 0 && part < parts; part += 2) {
        const stbc_slot *phasors = fading->phasors + 2 * batch * fading->turns;
        memset(g + part, 0, 2 * sizeof *g);
        for (int l = 0; l < fading->taps; l++)
            add_tap(g + part, &fading->tap_gains[l][part], phasors + 2 * l);
        if (fading->turns > fading->taps)
            turn(g + part,
                 phasors + 2 * (fading->taps + part / 2 % transmitter->code->tx_antennas));
    }
}
