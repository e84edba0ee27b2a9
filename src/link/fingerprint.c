/* The fingerprint is FNV-1a over text, and over numbers from their lowest byte up. Results files
 * rely on it, so what it gives for an existing link changes only by a revision. */
#include <string.h>

#include "link/revision.h"
#include "link/scale.h"
#include "link/settings.h"
#include "random/stream.h"

/* The codeword's shape stands before the setting in this place. */
enum { PLACE_AFTER_SHAPE = 4 };

static const uint64_t first_hash = UINT64_C(0xcbf29ce484222325);

static void hash_byte(uint64_t *hash, uint8_t byte)
{
    *hash = (*hash ^ byte) * UINT64_C(0x100000001b3);
}

static void hash_text(uint64_t *hash, const char *text)
{
    for (size_t i = 0; i <= strlen(text); i++)
        hash_byte(hash, (uint8_t)text[i]);
}

static void hash_number(uint64_t *hash, double number)
{
    number += 0.0; /* -0 becomes 0 */
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    for (int shift = 0; shift < 64; shift += 8)
        hash_byte(hash, (uint8_t)(bits >> shift));
}

/* In the single precision that frames are made in, so that a last-digit difference between two
 * ways to write a code does not count. */
static void hash_values(uint64_t *hash, const stbc_complex *values, int count, double scale)
{
    hash_number(hash, count);
    for (int i = 0; i < count; i++) {
        const stbc_complex z = stbc_rescale(values[i], scale);
        hash_number(hash, (float)creal(z));
        hash_number(hash, (float)cimag(z));
    }
}

static void hash_matrix(uint64_t *hash, const stbc_antenna_matrix *matrix)
{
    const double scale = 1 / sqrt(stbc_antenna_matrix_power(matrix));
    for (int i = 0; i < matrix->rows; i++)
        hash_values(hash, matrix->entries.at[i], matrix->columns, scale);
}

static void hash_parity(uint64_t *hash, const stbc_parity *parity)
{
    hash_number(hash, parity->rows);
    for (int i = 0; i < parity->ones; i++)
        hash_number(hash, (double)parity->entries[i][0] * parity->columns + parity->entries[i][1]);
}

static void hash_setting(uint64_t *hash, const stbc_setting *row, const stbc_link *link)
{
    if (row->type == STBC_SETTING_CHOICE)
        hash_text(hash, row->choices[(int)stbc_setting_get(row, link, 0)]);
    else if (row->type == STBC_SETTING_PARITY)
        hash_parity(hash, link->outer.parity);
    else if (row->type == STBC_SETTING_MATRIX)
        hash_matrix(hash, stbc_setting_matrix(row, link));
    else
        for (int i = 0; i < stbc_setting_size(row, link); i++)
            hash_number(hash, stbc_setting_get(row, link, i));
}

uint64_t stbc_setting_fingerprint(const stbc_setting *row, const stbc_link *link)
{
    uint64_t hash = first_hash;
    hash_setting(&hash, row, link);
    return hash;
}

static const stbc_setting *setting_in_place(int place)
{
    STBC_EACH_SETTING (row)
        if (row->fixed_place == place)
            return row;
    return NULL;
}

uint64_t stbc_link_fingerprint(const stbc_link *link)
{
    const stbc_code *code = link->code;
    uint64_t hash = first_hash;
    hash_text(&hash, STBC_STREAM_DEFINITION);
    for (int place = 1; setting_in_place(place); place++) {
        if (place == PLACE_AFTER_SHAPE) {
            hash_number(&hash, code->tx_antennas);
            hash_number(&hash, code->time_slots);
        }
        hash_setting(&hash, setting_in_place(place), link);
    }
    hash_values(&hash, code->weights, stbc_weight_count(code), stbc_code_unit_scale(code));
    hash_values(&hash, link->constellation->points, link->constellation->size,
                stbc_point_scale(link->constellation));

    /* Each of the others is hashed apart, so that their order in the table does not count. */
    uint64_t others = 0;
    STBC_EACH_SETTING (row)
        if (!row->fixed_place && !stbc_setting_is_default(row, link)) {
            uint64_t own = hash;
            hash_text(&own, row->name);
            hash_setting(&own, row, link);
            others += own;
        }
    return hash + others + stbc_revision_offset(stbc_link_revision(link));
}
