#include "decode/triangle.h"

#include <math.h>
#include <string.h>

enum {
    MAX_ENTRIES = STBC_MAX_TX * STBC_MAX_SLOTS,
    MAX_SAMPLES = STBC_MAX_RX * STBC_MAX_SLOTS,
    UNROLL = 4,
};

typedef struct {
    double at[2 * MAX_SAMPLES + STBC_MAX_REALS]; /* the samples' parts, then the ridge's rows */
    double energy;                               /* before anything was projected out */
} column;

void stbc_through_channel(const stbc_frame_view *frame, const stbc_complex *matrix,
                          stbc_complex *product)
{
    const int tx = frame->code->tx_antennas, slots = frame->code->time_slots;
    memset(product, 0, sizeof *product * (size_t)(frame->rx_antennas * slots));
    for (int a = 0; a < tx; a++)
        for (int t = 0; t < slots; t++)
            if (matrix[a * slots + t] != 0)
                for (int r = 0; r < frame->rx_antennas; r++)
                    product[r * slots + t] += frame->channel[r * tx + a] * matrix[a * slots + t];
}

static double dot(const column *a, const column *b, int length)
{
    double sum[UNROLL] = {0};
    for (int i = 0; i < length; i += UNROLL)
        for (int k = 0; k < UNROLL; k++)
            sum[k] += a->at[i + k] * b->at[i + k];
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

static void load(column *to, const stbc_complex *samples, int count, double scale, int length)
{
    memset(to->at, 0, sizeof *to->at * (size_t)length);
    for (int i = 0; i < count; i++) {
        to->at[2 * i] = scale * creal(samples[i]);
        to->at[2 * i + 1] = scale * cimag(samples[i]);
    }
}

/* A power of two that brings H near 1, so that no square overflows or vanishes. */
static double channel_scale(const stbc_frame_view *frame)
{
    double largest = 0x1p-1000;
    for (int e = 0; e < frame->rx_antennas * frame->code->tx_antennas; e++) {
        const double size = fabs(creal(frame->channel[e])) + fabs(cimag(frame->channel[e]));
        largest = size > largest ? size : largest;
    }
    return largest > 0x1p-1000 ? ldexp(1, -ilogb(largest)) : 1;
}

static void swap_columns(stbc_triangle *triangle, column **columns, int rows_done, int a, int b)
{
    column *const vector = columns[a];
    columns[a] = columns[b];
    columns[b] = vector;
    const int symbol = triangle->order[a];
    triangle->order[a] = triangle->order[b];
    triangle->order[b] = symbol;
    for (int row = 0; row < rows_done; row++) {
        const double entry = triangle->r[row][a];
        triangle->r[row][a] = triangle->r[row][b];
        triangle->r[row][b] = entry;
    }
}

static void bring_weakest_step(stbc_triangle *triangle, column **columns, int length, int to,
                               int width)
{
    int weakest = to;
    double least = INFINITY;
    for (int j = to; j < triangle->size; j += width) {
        double energy = 0;
        for (int k = 0; k < width; k++)
            energy += dot(columns[j + k], columns[j + k], length);
        /* Equal energies are common, and rounding must not order them. */
        if (energy < least * (1 - 1e-9)) {
            least = energy;
            weakest = j;
        }
    }
    for (int k = 0; k < width; k++)
        swap_columns(triangle, columns, to, to + k, weakest + k);
}

/* Removes from `rest` its part along `direction`, and gives that part's length. */
static double project_out(column *restrict rest, const column *restrict direction,
                          double inverse_norm, int length)
{
    const double overlap = dot(rest, direction, length) * inverse_norm;
    const double share = overlap * inverse_norm;
    for (int i = 0; i < length; i += UNROLL)
        for (int k = 0; k < UNROLL; k++)
            rest->at[i + k] -= share * direction->at[i + k];
    return overlap;
}

/* Y, less what the symbols' mean contributes. */
static void load_received(column *to, const stbc_frame_view *frame, const stbc_prior *prior,
                          double scale, int length)
{
    const int samples = frame->rx_antennas * frame->code->time_slots;
    stbc_complex offset[MAX_ENTRIES], rest[MAX_SAMPLES];
    const bool shifted = prior && prior->mean != 0;
    if (shifted) {
        stbc_prior_offset(prior, frame->code, offset);
        stbc_through_channel(frame, offset, rest);
        for (int i = 0; i < samples; i++)
            rest[i] = frame->received[i] - rest[i];
    }
    load(to, shifted ? rest : frame->received, samples, scale, length);
}

static void load_unknown(column *to, const stbc_frame_view *frame, const stbc_prior *prior,
                         int unknown, double scale, int length)
{
    stbc_complex weight[MAX_ENTRIES], product[MAX_SAMPLES];
    if (prior)
        stbc_prior_weight(prior, frame->code, unknown, weight);
    stbc_through_channel(frame, prior ? weight : stbc_code_weight(frame->code, unknown), product);
    load(to, product, frame->rx_antennas * frame->code->time_slots, scale, length);
}

/* Modified Gram-Schmidt with y as a further column, which is backward stable. */
void stbc_triangulate(const stbc_frame_view *frame, const stbc_structure *structure,
                      stbc_qr_options options, stbc_triangle *triangle)
{
    const int size = structure->size, samples = frame->rx_antennas * frame->code->time_slots;
    const int rows = 2 * samples + (options.ridge > 0 ? size : 0);
    const int length = (rows + UNROLL - 1) / UNROLL * UNROLL;
    const double scale = channel_scale(frame);
    triangle->size = size;
    triangle->ridge = options.ridge * scale * scale;

    column storage[STBC_MAX_REALS], *columns[STBC_MAX_REALS] = {0}, y;
    load_received(&y, frame, options.prior, scale, length);
    for (int j = 0; j < size; j++) {
        triangle->order[j] = structure->order[j];
        columns[j] = &storage[j];
        load_unknown(columns[j], frame, options.prior, structure->order[j], scale, length);
        if (options.ridge > 0)
            columns[j]->at[2 * samples + j] = sqrt(triangle->ridge);
        columns[j]->energy = dot(columns[j], columns[j], length);
    }

    const int first_sorted = options.sort_outer ? structure->group_start[structure->groups] : size;
    for (int i = 0; i < size; i++) {
        if (i >= first_sorted && i % structure->step_columns == 0)
            bring_weakest_step(triangle, columns, length, i, structure->step_columns);
        const double energy = dot(columns[i], columns[i], length);
        const double norm = energy > 1e-22 * columns[i]->energy ? sqrt(energy) : 0;
        const double inverse_norm = norm > 0 ? 1 / norm : 0;
        triangle->r[i][i] = norm;
        for (int j = i + 1; j < size; j++) {
            triangle->r[j][i] = 0;
            const bool coupled = i >= structure->first_below[j];
            triangle->r[i][j] =
                coupled ? project_out(columns[j], columns[i], inverse_norm, length) : 0;
        }
        triangle->z[i] = project_out(&y, columns[i], inverse_norm, length);
    }
}

void stbc_inverse_row(const stbc_triangle *triangle, int i, double *row)
{
    for (int j = i; j < triangle->size; j++) {
        double rest = j == i;
        for (int k = i; k < j; k++)
            rest -= row[k] * triangle->r[k][j];
        row[j] = stbc_divide(rest, triangle->r[j][j]);
    }
}
