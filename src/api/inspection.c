#include <locale.h>
#include <math.h>
#include <stdlib.h>

#include <stbc/inspection.h>

#include "base/error.h"
#include "inspect/report.h"
#include "notation/text.h"

struct stbc_inspection {
    stbc_link link;
    stbc_properties found;
    char *json;
};

/* The caller's locale may have a decimal comma. */
static stbc_status write_json(stbc_inspection *inspection, stbc_error *error)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return stbc_out_of_memory(error);
    const locale_t callers = uselocale(plain);
    size_t size;
    FILE *out = open_memstream(&inspection->json, &size);
    if (out)
        stbc_report_json(out, &inspection->found);
    uselocale(callers);
    freelocale(plain);
    return out && stbc_text_finish(out, &inspection->json) ? STBC_OK : stbc_out_of_memory(error);
}

stbc_status stbc_inspection_create(stbc_inspection **inspection, const stbc_code *code,
                                   const stbc_constellation *constellation, int rx_antennas,
                                   double budget, stbc_error *error)
{
    *inspection = NULL;
    if (rx_antennas < 0 || rx_antennas > STBC_MAX_RX)
        return stbc_fail(error, STBC_ERROR_INPUT, "rx_antennas must be from 1 to %d, not %d",
                         STBC_MAX_RX, rx_antennas);
    if (budget != 0 && !(budget >= 1 && isfinite(budget)))
        return stbc_fail(error, STBC_ERROR_INPUT, "the budget must be finite and at least 1");
    stbc_inspection *made = calloc(1, sizeof *made);
    if (!made)
        return stbc_out_of_memory(error);
    stbc_link *link = &made->link;
    link->code = stbc_code_copy(code);
    link->constellation = stbc_constellation_copy(constellation);
    link->rx_antennas = rx_antennas ? rx_antennas : stbc_usual_rx_antennas(code);
    stbc_status status = link->code && link->constellation ? stbc_link_check_symbols(link, error)
                                                           : stbc_out_of_memory(error);
    if (status == STBC_OK)
        status = stbc_properties_find(link, budget != 0 ? budget : STBC_SEARCH_BUDGET, &made->found,
                                      error);
    if (status == STBC_OK)
        status = write_json(made, error);
    if (status == STBC_OK)
        *inspection = made;
    else
        stbc_inspection_destroy(made);
    return status;
}

void stbc_inspection_destroy(stbc_inspection *inspection)
{
    if (!inspection)
        return;
    stbc_link_release(&inspection->link);
    free(inspection->json);
    free(inspection);
}

double stbc_inspection_number(const stbc_inspection *inspection, const char *key)
{
    const stbc_facts facts = stbc_facts_of(&inspection->found);
    for (const stbc_fact *fact = facts.at; fact < facts.at + STBC_FACTS; fact++)
        if (fact->kind != STBC_FACT_TEXT && strcmp(fact->key, key) == 0)
            return fact->number;
    return NAN;
}

const char *stbc_inspection_json(const stbc_inspection *inspection)
{
    return inspection->json;
}
