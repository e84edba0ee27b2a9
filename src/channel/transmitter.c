#include "channel/transmitter.h"

#include <math.h>

enum { ONES_SLOT = 1, FIRST_FREE_SLOT, MAX_PARTS = 2 * STBC_MAX_RX * STBC_MAX_TX };

/* Where things start, in slots. */
typedef struct {
    int matrix;  /* the size of one H */
    int fadings; /* independent G per frame */
    int gaussians, noise, estimation_error, later_gaussians, spares;
    int symbols, codeword, fading, channel, end;
} slot_map;

static bool is_shaped(const stbc_channel *channel, int tx_antennas)
{
    bool shaped = channel->model != STBC_RAYLEIGH || channel->tx_correlation != 0 ||
                  channel->rx_correlation != 0 || channel->doppler > 0 ||
                  channel->tx_correlation_matrix.rows || channel->rx_correlation_matrix.rows;
    for (int i = 0; i < tx_antennas; i++)
        shaped = shaped || channel->tx_gain_db[i] != 0;
    return shaped;
}

static int take(int *next, int count)
{
    *next += count;
    return *next - count;
}

static slot_map map_slots(stbc_transmitter *t, const stbc_channel *channel)
{
    const stbc_code *code = t->code;
    slot_map map = {.matrix = 2 * t->rx_antennas * code->tx_antennas,
                    .fadings = channel->doppler > 0 ? code->time_slots : 1,
                    .end = FIRST_FREE_SLOT};
    map.gaussians = take(&map.end, map.matrix);
    map.noise = take(&map.end, 2 * t->rx_antennas * code->time_slots);
    map.estimation_error = take(&map.end, stbc_channel_is_estimated(channel) ? map.matrix : 0);
    map.later_gaussians = take(&map.end, (map.fadings - 1) * map.matrix);

    const int blocks = (map.end - map.gaussians + 3) / 4;
    t->draws.spare_blocks = (code->symbols + 1) / 2;
    t->draws.blocks = blocks > t->draws.spare_blocks ? blocks : t->draws.spare_blocks;
    map.end = map.gaussians + 4 * t->draws.blocks;

    map.spares = take(&map.end, 2 * t->draws.spare_blocks);
    map.symbols = take(&map.end, 2 * code->symbols);
    map.codeword = take(&map.end, 2 * code->tx_antennas * code->time_slots);
    map.fading = is_shaped(channel, code->tx_antennas) ? take(&map.end, map.fadings * map.matrix)
                                                       : map.gaussians;
    map.channel = stbc_channel_is_estimated(channel) || map.fadings > 1 ? take(&map.end, map.matrix)
                                                                        : map.fading;
    return map;
}

static void wire_inputs(stbc_circuit_builder *builder, int first_slot, int count, stbc_wire *wires)
{
    for (int i = 0; i < count; i++)
        wires[i] = stbc_circuit_input(builder, first_slot + i, 0, false);
}

static void wire_encoder(stbc_circuit_builder *builder, const stbc_code *code, const slot_map *map)
{
    stbc_wire symbols[STBC_MAX_REALS];
    wire_inputs(builder, map->symbols, 2 * code->symbols, symbols);
    for (int part = 0; part < 2 * code->tx_antennas * code->time_slots; part++) {
        double weights[STBC_MAX_REALS];
        for (int i = 0; i < 2 * code->symbols; i++) {
            const stbc_complex weight = stbc_code_weight(code, i)[part / 2];
            weights[i] = part % 2 ? cimag(weight) : creal(weight);
        }
        stbc_circuit_output(builder, map->codeword + part, 2 * code->symbols, weights, symbols);
    }
}

/* One part of the sum of factors[i] z_i, where z_i has the parts z[i * stride] and the next. */
static stbc_wire wire_mix(stbc_circuit_builder *builder, int count, const stbc_complex *factors,
                          const stbc_wire *z, int stride, bool imaginary)
{
    double constants[2 * STBC_SIDE];
    stbc_wire terms[2 * STBC_SIDE];
    for (int i = 0; i < count; i++) {
        constants[2 * i] = creal(factors[i]);
        terms[2 * i] = z[i * stride + imaginary];
        constants[2 * i + 1] = imaginary ? cimag(factors[i]) : -cimag(factors[i]);
        terms[2 * i + 1] = z[i * stride + !imaginary];
    }
    return stbc_circuit_combine(builder, 2 * count, constants, terms);
}

/* rx_factor G tx_factor. */
static void wire_scattering(stbc_circuit_builder *builder, const stbc_channel_factors *factors,
                            int rx, int tx, int first_slot, stbc_wire *scattered)
{
    stbc_wire g[MAX_PARTS] = {0}, rows_mixed[MAX_PARTS] = {0};
    wire_inputs(builder, first_slot, 2 * rx * tx, g);
    for (int part = 0; part < 2 * rx * tx; part++)
        rows_mixed[part] = wire_mix(builder, rx, factors->rx_factor.at[part / 2 / tx],
                                    g + 2 * (part / 2 % tx), 2 * tx, part % 2);
    for (int part = 0; part < 2 * rx * tx; part++) {
        stbc_complex column[STBC_MAX_TX];
        for (int a = 0; a < tx; a++)
            column[a] = factors->tx_factor.at[a][part / 2 % tx];
        scattered[part] =
            wire_mix(builder, tx, column, rows_mixed + part / 2 / tx * 2 * tx, 2, part % 2);
    }
}

/* Each H is a mix of the slots' scattered parts, plus the line of sight and the error. */
static void wire_fading(stbc_circuit_builder *builder, const stbc_transmitter *t,
                        const stbc_channel *channel, const slot_map *map)
{
    const int tx = t->code->tx_antennas, fadings = map->fadings;
    stbc_channel_factors factors;
    stbc_channel_factorise(channel, tx, t->rx_antennas, &factors);
    stbc_wire scattered[STBC_MAX_SLOTS][MAX_PARTS] = {{0}}, errors[MAX_PARTS] = {0};
    for (int i = 0; i < fadings; i++)
        wire_scattering(builder, &factors, t->rx_antennas, tx,
                        i ? map->later_gaussians + (i - 1) * map->matrix : map->gaussians,
                        scattered[i]);
    wire_inputs(builder, map->estimation_error,
                stbc_channel_is_estimated(channel) ? map->matrix : 0, errors);
    const stbc_wire one = stbc_circuit_input(builder, ONES_SLOT, 0, false);

    for (int part = 0; part < map->matrix; part++) {
        enum { SIGHT, ERROR, SCATTER, TERMS = SCATTER + STBC_MAX_SLOTS };
        const stbc_complex mean = factors.mean.at[part / 2 / tx][part / 2 % tx];
        stbc_wire terms[TERMS] = {[SIGHT] = one, [ERROR] = errors[part]};
        double known[TERMS] = {[SIGHT] = part % 2 ? cimag(mean) : creal(mean),
                               [ERROR] = channel->pilots ? 1 : sqrt(channel->csi_error)};
        for (int slot = 0; slot < fadings; slot++) {
            double actual[TERMS] = {[SIGHT] = known[SIGHT]};
            for (int i = 0; i <= slot; i++) {
                terms[SCATTER + i] = scattered[i][part];
                actual[SCATTER + i] = creal(factors.time_factor.at[slot][i]);
                known[SCATTER + i] += creal(factors.time_factor.at[slot][i]) / fadings;
            }
            if (map->fading != map->gaussians)
                stbc_circuit_output(builder, map->fading + slot * map->matrix + part, TERMS, actual,
                                    terms);
        }
        if (map->channel != map->fading)
            stbc_circuit_output(builder, map->channel + part, TERMS, known, terms);
    }
}

stbc_status stbc_transmitter_init(stbc_transmitter *t, const stbc_code *code,
                                  const stbc_constellation *constellation, int rx_antennas,
                                  const stbc_channel *channel, stbc_simd simd, stbc_error *error)
{
    *t = (stbc_transmitter){.code = code,
                            .constellation = constellation,
                            .rx_antennas = rx_antennas,
                            .model = *channel,
                            .draw = STBC_PICK_KERNEL(stbc_draw, simd),
                            .transmit = STBC_PICK_KERNEL(stbc_transmit, simd)};
    const int levels = constellation->levels, rows = levels ? constellation->size / levels : 1;
    for (int i = 0; i < STBC_MAX_POINTS; i++) {
        t->coordinates[0][i] = (float)creal(constellation->points[i * rows % constellation->size]);
        t->coordinates[1][i] = (float)cimag(constellation->points[i % constellation->size]);
    }

    const slot_map map = map_slots(t, channel);
    stbc_circuit_builder *builder = stbc_circuit_begin(map.end);
    wire_encoder(builder, code, &map);
    wire_fading(builder, t, channel, &map);
    const stbc_status status = stbc_circuit_finish(builder, &t->circuit, error);
    if (status != STBC_OK)
        return status;

    stbc_slot *slots = t->circuit.slots;
    for (int lane = 0; lane < STBC_BATCH; lane++)
        slots[ONES_SLOT].real[lane] = 1;
    t->draws.gaussians = slots + map.gaussians;
    t->draws.spares = slots + map.spares;
    t->estimation_error = slots + map.estimation_error;
    t->symbols = slots + map.symbols;
    t->codeword = slots + map.codeword;
    t->fading = slots + map.fading;
    t->fading_stride = map.fadings > 1 ? map.matrix : 0;
    t->channel = slots + map.channel;
    t->received = slots + map.noise;
    return STBC_OK;
}

void stbc_transmitter_release(stbc_transmitter *transmitter)
{
    stbc_circuit_release(&transmitter->circuit);
}

/* With pilots, the size of E follows the SNR, so the circuit cannot hold it. */
static void scale_estimation_error(stbc_transmitter *t, int32_t snr_id)
{
    const int tx = t->code->tx_antennas;
    const float amplitude =
        (float)sqrt(stbc_channel_error_variance(&t->model, tx, stbc_snr_db(snr_id)));
    for (int part = 0; part < 2 * t->rx_antennas * tx; part++)
        for (int lane = 0; lane < STBC_BATCH; lane++)
            t->estimation_error[part].real[lane] *= amplitude;
}

void stbc_transmitter_draw(stbc_transmitter *transmitter, stbc_stream stream, uint64_t first_frame)
{
    transmitter->draws.stream = stream;
    transmitter->draws.first_frame = first_frame;
    transmitter->draw(&transmitter->draws);
}

void stbc_transmitter_send(stbc_transmitter *transmitter, float noise_amplitude)
{
    if (transmitter->model.pilots)
        scale_estimation_error(transmitter, transmitter->draws.stream.snr_id);
    transmitter->transmit(transmitter, noise_amplitude);
}

void stbc_transmitter_run(stbc_transmitter *transmitter, stbc_stream stream, uint64_t first_frame,
                          float noise_amplitude)
{
    stbc_transmitter_draw(transmitter, stream, first_frame);
    stbc_transmitter_send(transmitter, noise_amplitude);
}
