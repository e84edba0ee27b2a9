#include "differences/determinant.h"

#include <math.h>

#include "base/error.h"
#include "spacetime/energy.h"

enum { KEPT_FOR_LOCAL_SEARCH = 8192 };

static void init_gauge(stbc_gauge *gauge, const stbc_code *code,
                       const stbc_constellation *constellation)
{
    stbc_projection scaling = {.rows = code->tx_antennas};
    const double scale = sqrt(stbc_constellation_energy(constellation) * code->tx_antennas *
                              code->time_slots / stbc_codeword_energy(code, constellation));
    for (int i = 0; i < scaling.rows; i++)
        scaling.entries[i][i] = scale;
    stbc_gauge_init(gauge, code, &scaling, stbc_simd_best());
}

static int rank_deficit(const stbc_gauge *gauge, const stbc_reading *reading, int lane)
{
    int deficit = 0;
    for (int i = 0; i < gauge->rows; i++)
        deficit += reading->pivots[i][lane] == 0;
    return deficit;
}

stbc_shape stbc_difference_shape(const stbc_code *code, const stbc_constellation *constellation,
                                 const stbc_complex *values)
{
    stbc_gauge gauge;
    init_gauge(&gauge, code, constellation);
    stbc_gauge_batch batch = {.count = 1};
    for (int k = 0; k < code->symbols; k++) {
        batch.reals[2 * k][0] = creal(values[k]);
        batch.reals[2 * k + 1][0] = cimag(values[k]);
    }
    stbc_reading reading;
    gauge.kernels.encode(&gauge, &batch);
    gauge.kernels.read(&gauge, 0, &batch, NULL, &reading);

    stbc_shape shape = {gauge.rows - rank_deficit(&gauge, &reading, 0), reading.volume[0], 0};
    for (int part = 0; part < 2 * gauge.rows * gauge.slots; part++)
        shape.energy += batch.parts[part][0] * batch.parts[part][0];
    return shape;
}

/* A low rank comes first, then a small determinant. */
static void judge(const void *gauge, const stbc_reading *reading,
                  __attribute__((unused)) const double *valid, int count, double *scores)
{
    for (int lane = 0; lane < count; lane++)
        scores[lane] =
            reading->volume[lane] > 0 ? -reading->volume[lane] : rank_deficit(gauge, reading, lane);
}

static void summarise(const stbc_code *code, const stbc_constellation *constellation,
                      const stbc_moves *moves, const stbc_findings *findings,
                      stbc_criteria *criteria)
{
    *criteria = (stbc_criteria){.min_det_count = 2 * findings->ties,
                                .walked = 2 * findings->walked,
                                .exhaustive = findings->exhaustive};
    stbc_difference_values(moves, &findings->list.best[0].difference, criteria->witness);
    const stbc_shape shape = stbc_difference_shape(code, constellation, criteria->witness);
    criteria->min_det = shape.determinant;
    criteria->min_rank = shape.rank;
}

stbc_status stbc_criteria_find(const stbc_code *code, const stbc_constellation *constellation,
                               double budget, stbc_criteria *criteria, stbc_error *error)
{
    stbc_moves moves;
    stbc_gauge gauge;
    init_gauge(&gauge, code, constellation);
    stbc_search search = {.moves = &moves,
                          .gauge = &gauge,
                          .judge = judge,
                          .context = &gauge,
                          .budget = budget,
                          .ceiling = 0, /* every rank-deficient one has the determinant 0 */
                          .keep = KEPT_FOR_LOCAL_SEARCH};
    stbc_findings findings = {0};
    stbc_status status = stbc_moves_init(&moves, constellation, code->symbols, error);
    stbc_sieve *sieve = NULL;
    if (status == STBC_OK && !(sieve = stbc_sieve_create(&moves, &gauge, stbc_simd_best())))
        status = stbc_out_of_memory(error);
    if (status == STBC_OK && stbc_sieve_order(sieve) == code->tx_antennas)
        search.sieve = sieve;
    if (status == STBC_OK)
        status = stbc_search_run(&search, &findings, error);
    if (status == STBC_OK)
        summarise(code, constellation, &moves, &findings, criteria);
    stbc_shortlist_release(&findings.list);
    stbc_sieve_destroy(sieve);
    stbc_moves_release(&moves);
    return status;
}
