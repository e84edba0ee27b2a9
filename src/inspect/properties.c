#include "inspect/properties.h"

#include "spacetime/energy.h"

static void share_energy(const stbc_link *link, double *per_antenna)
{
    const stbc_code *code = link->code;
    const double mean = stbc_codeword_energy(code, link->constellation) / code->tx_antennas;
    for (int antenna = 0; antenna < code->tx_antennas; antenna++)
        per_antenna[antenna] = stbc_antenna_energy(code, link->constellation, antenna) / mean;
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
    *found = (stbc_properties){.link = link};
    share_energy(link, found->energy_per_antenna);
    find_orderings(link, found);
    return stbc_criteria_find(link->code, link->constellation, budget, &found->criteria, error);
}

int stbc_usual_rx_antennas(const stbc_code *code)
{
    const int needed = (code->symbols + code->time_slots - 1) / code->time_slots;
    return needed > 2 ? needed : 2;
}
