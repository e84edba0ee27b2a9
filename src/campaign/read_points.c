/* Where a curve's points lie, and when they end. */
#include <stdlib.h>

#include "campaign/keys.h"
#include "campaign/parts.h"
#include "random/stream.h"

static const stbc_stop_rule default_rule = {.frame_errors = 200, .max_frames = 1000000000};

static stbc_status read_fraction(const setting *value, const char *example, double *fraction,
                                 stbc_error *error)
{
    const stbc_status status = setting_real(value, fraction, error);
    if (status == STBC_OK && !(*fraction > 0 && *fraction < 1))
        return setting_fail(value, error, "%s must lie between 0 and 1, as in %s, and is %g",
                            setting_key(value), example, *fraction);
    return status;
}

stbc_status read_min_ber(const setting *value, campaign_curve *curve, stbc_error *error)
{
    return read_fraction(value, "1e-6", &curve->min_ber, error);
}

stbc_status read_stop(const setting *group, campaign_curve *curve, stbc_error *error)
{
    const setting *members[STOP_KEYS] = {0};
    stbc_stop_rule *rule = &curve->stop;
    stbc_status status =
        group ? setting_members(group, stop_keys, STOP_KEYS, members, error) : STBC_OK;
    const bool given =
        members[STOP_FRAME_ERRORS] || members[STOP_PRECISION] || members[STOP_MAX_FRAMES];
    *rule = given ? (stbc_stop_rule){0} : default_rule;
    if (status == STBC_OK && members[STOP_FRAME_ERRORS])
        status =
            setting_integer(members[STOP_FRAME_ERRORS], 1, INT64_MAX, &rule->frame_errors, error);
    if (status == STBC_OK && members[STOP_PRECISION])
        status = read_fraction(members[STOP_PRECISION], "0.05 for 5%", &rule->precision, error);
    if (status == STBC_OK && members[STOP_MAX_FRAMES])
        status = setting_integer(members[STOP_MAX_FRAMES], 1, INT64_MAX, &rule->max_frames, error);
    if (status == STBC_OK && members[STOP_MIN_BER])
        status = read_min_ber(members[STOP_MIN_BER], curve, error);
    return status;
}

static int compare(const void *first, const void *second)
{
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static stbc_status add_snr(const setting *value, double snr_db, campaign_curve *curve,
                           stbc_error *error)
{
    const size_t count = curve->point_count;
    if (snr_db < STBC_MIN_SNR_DB || snr_db > STBC_MAX_SNR_DB)
        return setting_fail(value, error, "%s gives an SNR of %g dB, outside %g to %g dB",
                            setting_key(value), snr_db, STBC_MIN_SNR_DB, STBC_MAX_SNR_DB);
    if (count == CAMPAIGN_MAX_POINTS)
        return setting_fail(value, error, "%s has more than the limit of %d points",
                            setting_key(value), CAMPAIGN_MAX_POINTS);
    if ((count & (count - 1)) == 0) { /* the room doubles at each power of two */
        double *grown = realloc(curve->snr_db, (count ? 2 * count : 1) * sizeof *grown);
        if (!grown)
            return stbc_out_of_memory(error);
        curve->snr_db = grown;
    }
    curve->snr_db[curve->point_count++] = stbc_snr_db(stbc_snr_id(snr_db));
    return STBC_OK;
}

stbc_status read_snrs(const setting *value, double offset_db, campaign_curve *curve,
                      stbc_error *error)
{
    sweep numbers = {0};
    do {
        double number;
        stbc_status status = sweep_number(&numbers, value, &number, error);
        if (status == STBC_OK)
            status = add_snr(value, number + offset_db, curve, error);
        if (status != STBC_OK)
            return status;
    } while (sweep_advance(&numbers));

    qsort(curve->snr_db, curve->point_count, sizeof *curve->snr_db, compare);
    curve->listed_count = curve->point_count;
    size_t kept = 1;
    for (size_t i = 1; i < curve->point_count; i++)
        if (curve->snr_db[i] != curve->snr_db[kept - 1])
            curve->snr_db[kept++] = curve->snr_db[i];
    curve->point_count = kept;
    return STBC_OK;
}
