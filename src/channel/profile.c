#include "channel/profile.h"

#include <math.h>

#include "base/error.h"

const char *const stbc_profile_names[STBC_PROFILES] = {
    "none", "tdl-a", "tdl-b", "tdl-c", "epa", "eva", "etu", "tu6", "tu6-first", "flat", "own"};

/* TDL: 3GPP TR 38.901, tables 7.7.2-1 to 3. EPA, EVA and ETU: TS 36.101, annex B.2. TU6: COST 207's
 * alternative and first settings. All are as public implementations give them. */
static const struct {
    double unit; /* of the delays, in seconds; 0 where it is delay_spread */
    int taps;
    double delays[STBC_MAX_TAPS], powers_db[STBC_MAX_TAPS];
} profiles[STBC_PROFILES] = {
    [STBC_PROFILE_TDL_A] = {0,
                            23,
                            {0,      0.3819, 0.4025, 0.5868, 0.461,  0.5375, 0.6708, 0.575,
                             0.7618, 1.5375, 1.8978, 2.2242, 2.1718, 2.4942, 2.5119, 3.0582,
                             4.081,  4.4579, 4.5695, 4.7966, 5.0066, 5.3043, 9.6586},
                            {-13.4, 0,     -2.2,  -4,    -6,    -8.2,  -9.9,  -10.5,
                             -7.5,  -15.9, -6.6,  -16.7, -12.4, -15.2, -10.8, -11.3,
                             -12.7, -16.2, -18.3, -18.9, -16.6, -19.9, -29.7}},
    [STBC_PROFILE_TDL_B] = {0,
                            23,
                            {0,      0.1072, 0.2155, 0.2095, 0.287,  0.2986, 0.3752, 0.5055,
                             0.3681, 0.3697, 0.57,   0.5283, 1.1021, 1.2756, 1.5474, 1.7842,
                             2.0169, 2.8294, 3.0219, 3.6187, 4.1067, 4.279,  4.7834},
                            {0,    -2.2,  -4,   -3.2,  -9.8,  -1.2, -3.4, -5.2,
                             -7.6, -3,    -8.9, -9,    -4.8,  -5.7, -7.5, -1.9,
                             -7.6, -12.2, -9.8, -11.4, -14.9, -9.2, -11.3}},
    [STBC_PROFILE_TDL_C] = {0,
                            24,
                            {0,      0.2099, 0.2219, 0.2329, 0.2176, 0.6366, 0.6448, 0.656,
                             0.6584, 0.7935, 0.8213, 0.9336, 1.2285, 1.3083, 2.1704, 2.7105,
                             4.2589, 4.6003, 5.4902, 5.6077, 6.3065, 6.6374, 7.0427, 8.6523},
                            {-4.4,  -1.2,  -3.5,  -5.2,  -2.5, 0,     -2.2,  -3.9,
                             -7.4,  -7.1,  -10.7, -11.1, -5.1, -6.8,  -8.7,  -13.2,
                             -13.9, -13.9, -15.8, -17.1, -16,  -15.7, -21.6, -22.8}},
    [STBC_PROFILE_EPA] = {1e-9,
                          7,
                          {0, 30, 70, 90, 110, 190, 410},
                          {0, -1, -2, -3, -8, -17.2, -20.8}},
    [STBC_PROFILE_EVA] = {1e-9,
                          9,
                          {0, 30, 150, 310, 370, 710, 1090, 1730, 2510},
                          {0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9}},
    [STBC_PROFILE_ETU] = {1e-9,
                          9,
                          {0, 50, 120, 200, 230, 500, 1600, 2300, 5000},
                          {-1, -1, -1, 0, 0, 0, -3, -5, -7}},
    [STBC_PROFILE_TU6] = {1e-9, 6, {0, 200, 500, 1600, 2300, 5000}, {-3, 0, -2, -6, -8, -10}},
    [STBC_PROFILE_TU6_FIRST] = {1e-9, 6, {0, 200, 600, 1600, 2400, 5000}, {-3, 0, -2, -6, -8, -10}},
    [STBC_PROFILE_FLAT] = {1, 1, {0}, {0}},
};

stbc_status stbc_multipath_check(const stbc_multipath *multipath, stbc_error *error)
{
    const stbc_profile profile = multipath->profile;
    if (profile == STBC_NO_PROFILE)
        return STBC_OK;
    if (multipath->subcarrier_spacing == 0)
        return stbc_fail(
            error, STBC_ERROR_INPUT,
            "a profile needs subcarrier_spacing in hertz, as in subcarrier_spacing = 30e3;");
    if (profile != STBC_PROFILE_OWN && profiles[profile].unit == 0 && multipath->delay_spread == 0)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "%s needs delay_spread in seconds, as in delay_spread = 300e-9;",
                         stbc_profile_names[profile]);
    if (profile == STBC_PROFILE_OWN &&
        (multipath->delays.count == 0 || multipath->delays.count != multipath->powers_db.count))
        return stbc_fail(
            error, STBC_ERROR_INPUT,
            "an own profile needs as many delays as powers_db, and has %d and %d; write "
            "profile = { delays = [0, 1e-6]; powers_db = [0, -3]; };",
            multipath->delays.count, multipath->powers_db.count);
    return STBC_OK;
}

int stbc_multipath_taps(const stbc_multipath *multipath, double delays[STBC_MAX_TAPS],
                        double powers[STBC_MAX_TAPS])
{
    const stbc_profile profile = multipath->profile;
    const bool own = profile == STBC_PROFILE_OWN;
    const int taps = own ? multipath->delays.count : profiles[profile].taps;
    const double unit =
        profiles[profile].unit > 0 ? profiles[profile].unit : multipath->delay_spread;
    double total = 0;
    for (int l = 0; l < taps; l++) {
        delays[l] = own ? multipath->delays.values[l] : unit * profiles[profile].delays[l];
        powers[l] =
            pow(10, (own ? multipath->powers_db.values : profiles[profile].powers_db)[l] / 10);
        total += powers[l];
    }
    for (int l = 0; l < taps; l++)
        powers[l] /= total;
    return taps;
}
