#include "inspect/properties.h"

#include <math.h>

#include "spacetime/energy.h"

/* They miss a peak by at most 1 - cos(pi/1024), or 4e-5 dB, and mostly by nothing. */
enum { DIRECTIONS = 1024 };

static void share_energy(const stbc_link *link, double *per_antenna)
{
    const stbc_code *code = link->code;
    const double mean = stbc_codeword_energy(code, link->constellation) / code->tx_antennas;
    for (int antenna = 0; antenna < code->tx_antennas; antenna++)
        per_antenna[antenna] = stbc_antenna_energy(code, link->constellation, antenna) / mean;
}

/* An entry is a sum of one term per symbol, so it goes furthest in a direction when each does. */
static stbc_complex furthest_value(const stbc_link *link, int entry, stbc_complex direction)
{
    const stbc_constellation *constellation = link->constellation;
    stbc_complex sum = 0;
    for (int k = 0; k < link->code->symbols; k++) {
        const stbc_complex a = stbc_code_weight(link->code, 2 * k)[entry] * conj(direction);
        const stbc_complex b = stbc_code_weight(link->code, 2 * k + 1)[entry] * conj(direction);
        stbc_complex best = 0;
        for (int i = 0; i < constellation->size && (a != 0 || b != 0); i++) {
            const stbc_complex point = constellation->points[i];
            const stbc_complex term = creal(point) * a + cimag(point) * b;
            best = i == 0 || creal(term) > creal(best) ? term : best;
        }
        sum += best;
    }
    return sum;
}

static double papr_db(const stbc_link *link)
{
    const int slots = link->code->time_slots;
    double worst = 1;
    for (int antenna = 0; antenna < link->code->tx_antennas; antenna++) {
        const double mean = stbc_antenna_energy(link->code, link->constellation, antenna) / slots;
        for (int d = 0; d < DIRECTIONS && mean > 0; d++) {
            const stbc_complex direction = cexp(2 * M_PI * I * d / DIRECTIONS);
            for (int entry = antenna * slots; entry < (antenna + 1) * slots; entry++)
                worst = fmax(worst, stbc_abs2(furthest_value(link, entry, direction)) / mean);
        }
    }
    return worst < 1 + 1e-12 ? 0 : 10 * log10(worst);
}

static void find_orderings(const stbc_link *link, stbc_properties *found)
{
    stbc_structure_plain(link->code, STBC_STEP_AXIS, &found->own.structure);
    stbc_structure_find(link->code, STBC_STEP_COMPLEX, &found->best_any.structure);
    stbc_structure_find(link->code, STBC_STEP_AXIS, &found->best_square_qam.structure);
    stbc_ordering *const all[] = {&found->own, &found->best_any, &found->best_square_qam};
    for (size_t i = 0; i < STBC_COUNT(all); i++)
        stbc_r_pattern(link->code, link->rx_antennas, all[i]->structure.order,
                       all[i]->structure.size, all[i]->r_pattern);
}

stbc_status stbc_properties_find(const stbc_link *link, double budget, stbc_properties *found,
                                 stbc_error *error)
{
    *found = (stbc_properties){.link = link, .papr_db = papr_db(link)};
    share_energy(link, found->energy_per_antenna);
    find_orderings(link, found);
    return stbc_criteria_find(link->code, link->constellation, budget, &found->criteria, error);
}

int stbc_usual_rx_antennas(const stbc_code *code)
{
    const int needed = (code->symbols + code->time_slots - 1) / code->time_slots;
    return needed > 2 ? needed : 2;
}
