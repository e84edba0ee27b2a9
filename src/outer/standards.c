#include "outer/standards.h"

#include <math.h>

#include "base/error.h"
#include "outer/tables.h"

static const stbc_listed_code *const lists[STBC_OUTER_FAMILIES] = {
    [STBC_OUTER_DVB_S2] = stbc_dvb_s2_codes,
    [STBC_OUTER_DVB_T2] = stbc_dvb_t2_codes,
    [STBC_OUTER_WIFI] = stbc_wifi_codes,
};

/* Bit m of a group goes to the accumulators (address + m q) mod (n - k). With check i of block row
 * r as accumulator r + i q, that is a circulant. */
static void make_dvb(stbc_cyclic *code, const stbc_listed_code *listed)
{
    const int z = STBC_DVB_GROUP, q = (listed->n - listed->k) / z;
    *code =
        (stbc_cyclic){.k = listed->k, .n = listed->n, .z = z, .rows = q, .columns = listed->k / z};
    const uint16_t *at = listed->columns;
    for (int column = 0; column < code->columns; column++)
        for (int left = *at++; left > 0; left--, at++)
            stbc_cyclic_add(code, *at % q, column, z - *at / q);
    for (int row = 0; row < q; row++) {
        stbc_cyclic_add(code, row, code->columns + row, 0);
        stbc_cyclic_add(code, (row + 1) % q, code->columns + row, row + 1 < q ? 0 : z - 1);
    }
}

static void make_wifi(stbc_cyclic *code, const stbc_listed_code *listed)
{
    const int z = listed->n / STBC_WIFI_COLUMNS, rows = (listed->n - listed->k) / z;
    *code = (stbc_cyclic){.k = listed->k,
                          .n = listed->n,
                          .z = z,
                          .rows = rows,
                          .columns = listed->k / z,
                          .core = rows};
    const uint16_t *at = listed->columns;
    for (int column = 0; column < STBC_WIFI_COLUMNS; column++)
        for (int left = *at++; left > 0; left--, at += 2)
            stbc_cyclic_add(code, at[0], column, at[1]);
}

/* Ends an error with the codes of this length, or with all if there are none. */
static stbc_status offer(const stbc_listed_code *list, int n, stbc_error *error)
{
    bool has_length = false;
    for (const stbc_listed_code *code = list; code->n; code++)
        has_length |= code->n == n;
    for (const stbc_listed_code *code = list; code->n; code++) {
        if (has_length && code->n != n)
            continue;
        if (code == list || code[-1].n != code->n)
            stbc_error_append(error, "; with n = %d it has the rates", code->n);
        stbc_error_append(error, " %d/%d (k = %d)%s", code->numerator, code->denominator, code->k,
                          code[1].n == code->n ? "," : "");
    }
    return STBC_ERROR_INPUT;
}

stbc_status stbc_standard_code(stbc_cyclic *code, stbc_outer_family family, int k, int n,
                               stbc_error *error)
{
    if (family == STBC_OUTER_NR)
        return stbc_nr_code(code, k, n, error);
    for (const stbc_listed_code *listed = lists[family]; listed->n; listed++)
        if (listed->n == n && listed->k == k) {
            (family == STBC_OUTER_WIFI ? make_wifi : make_dvb)(code, listed);
            return STBC_OK;
        }
    stbc_error_set(error, "%s has no code with k = %d and n = %d", stbc_outer_family_names[family],
                   k, n);
    return offer(lists[family], n, error);
}

stbc_status stbc_outer_find_k(stbc_outer_family family, int n, double rate, int *k,
                              stbc_error *error)
{
    if (!(rate > 0 && rate < 1))
        return stbc_fail(error, STBC_ERROR_INPUT, "the rate is %g, and must lie between 0 and 1",
                         rate);
    if (family == STBC_OUTER_NR) {
        stbc_cyclic unused;
        *k = (int)lround(rate * n);
        return stbc_nr_code(&unused, *k, n, error);
    }
    if (!lists[family])
        return stbc_fail(error, STBC_ERROR_INPUT, "only a standard's code is chosen by its rate");

    /* 0.67 means 2/3: no two names are closer than 0.011. */
    for (const stbc_listed_code *code = lists[family]; code->n; code++)
        if (code->n == n && fabs(rate - (double)code->numerator / code->denominator) < 0.005) {
            *k = code->k;
            return STBC_OK;
        }
    stbc_error_set(error, "%s has no code of rate %.4g with n = %d",
                   stbc_outer_family_names[family], rate, n);
    return offer(lists[family], n, error);
}
