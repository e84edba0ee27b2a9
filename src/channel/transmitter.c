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
                  channel->rx_correlation != 0 || channel->doppler > 0;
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
    map.estimation_error = take(&map.end, channel->csi_error > 0 ? map.matrix : 0);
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
    map.channel =
        channel->csi_error > 0 || map.fadings > 1 ? take(&map.end, map.matrix) : map.fading;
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

/* rx_factor G tx_factor. The factors are real, so they act on both parts alike. */
static void wire_scattering(stbc_circuit_builder *builder, const stbc_channel_factors *factors,
                            int rx, int tx, int first_slot, stbc_wire *scattered)
{
    stbc_wire g[MAX_PARTS] = {0}, rows_mixed[MAX_PARTS] = {0}, terms[STBC_MAX_TX];
    wire_inputs(builder, first_slot, 2 * rx * tx, g);
    for (int part = 0; part < 2 * rx * tx; part++) {
        for (int r = 0; r < rx; r++)
            terms[r] = g[r * 2 * tx + part % (2 * tx)];
        rows_mixed[part] =
            stbc_circuit_combine(builder, rx, factors->rx_factor[part / (2 * tx)], terms);
    }
    for (int part = 0; part < 2 * rx * tx; part++) {
        const int antenna = part / 2 % tx;
        double constants[STBC_MAX_TX];
        for (int a = 0; a < tx; a++) {
            terms[a] = rows_mixed[part + 2 * (a - antenna)];
            constants[a] = factors->tx_factor[a][antenna];
        }
        scattered[part] = stbc_circuit_combine(builder, tx, constants, terms);
    }
}

/* Each H is a mix of the slots' scattered parts, plus the line of sight and the error. */
static void wire_fading(stbc_circuit_builder *builder, const stbc_transmitter *t,
                        const stbc_channel *channel, const slot_map *map)
{
    const int tx = t->code->tx_antennas, fadings = map->fadings;
    stbc_channel_factors factors;
    stbc_channel_factorise(channel, tx, &factors);
    stbc_wire scattered[STBC_MAX_SLOTS][MAX_PARTS] = {{0}}, errors[MAX_PARTS] = {0};
    for (int i = 0; i < fadings; i++)
        wire_scattering(builder, &factors, t->rx_antennas, tx,
                        i ? map->later_gaussians + (i - 1) * map->matrix : map->gaussians,
                        scattered[i]);
    wire_inputs(builder, map->estimation_error, channel->csi_error > 0 ? map->matrix : 0, errors);
    const stbc_wire one = stbc_circuit_input(builder, ONES_SLOT, 0, false);

    for (int part = 0; part < map->matrix; part++) {
        enum { SIGHT, ERROR, SCATTER, TERMS = SCATTER + STBC_MAX_SLOTS };
        stbc_wire terms[TERMS] = {[SIGHT] = part % 2 ? 0 : one, [ERROR] = errors[part]};
        double known[TERMS] = {
            [SIGHT] = factors.mean[part / 2 % tx], [ERROR] = sqrt(channel->csi_error)};
        for (int slot = 0; slot < fadings; slot++) {
            double actual[TERMS] = {[SIGHT] = known[SIGHT]};
            for (int i = 0; i <= slot; i++) {
                terms[SCATTER + i] = scattered[i][part];
                actual[SCATTER + i] = factors.time_factor[slot][i];
                known[SCATTER + i] += factors.time_factor[slot][i] / fadings;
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
                            .draw = STBC_PICK_KERNEL(stbc_draw, simd),
                            .transmit = STBC_PICK_KERNEL(stbc_transmit, simd)};
    const int levels = constellation->levels;
    for (int i = 0; levels && i < STBC_MAX_LEVELS; i++)
        t->amplitudes[i] =
            (float)creal(constellation->points[i % levels * (constellation->size / levels)]);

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

void stbc_transmitter_run(stbc_transmitter *transmitter, stbc_stream stream, uint64_t first_frame,
                          float noise_amplitude)
{
    transmitter->draws.stream = stream;
    transmitter->draws.first_frame = first_frame;
    transmitter->draw(&transmitter->draws);
    transmitter->transmit(transmitter, noise_amplitude);
}
