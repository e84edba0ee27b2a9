/* 3GPP TS 38.212, 5.2.2, 5.3.2, 5.4.2.1 and 7.2.2: one code block, redundancy version 0. */
#include "base/error.h"
#include "outer/standards.h"
#include "outer/tables.h"

enum { MIN_K = 12, MAX_K = 8448, MAX_N = 3 * MAX_K, MAX_Z = 384, MAX_PERCENT = 95, CORE = 4 };

typedef struct {
    const stbc_nr_graph *graph;
    int z, set;
} lifting;

/* False if one code block cannot have this size without repeating bits. */
static bool find_lifting(int k, int n, lifting *found)
{
    if (n <= k || n > MAX_N || 100 * k > MAX_PERCENT * n)
        return false;
    const bool second = k <= 292 || (k <= 3824 && 100 * k <= 67 * n) || 4 * k <= n;
    const int used = !second ? 22 : k > 640 ? 10 : k > 560 ? 9 : k > 192 ? 8 : 6;
    *found = (lifting){.graph = &stbc_nr_graphs[second], .z = MAX_Z + 1};
    for (int set = 0; set < STBC_NR_SETS; set++) {
        int z = set == 0 ? 2 : 2 * set + 1; /* Table 5.3.2-1: these, doubled any number of times */
        while (used * z < k)
            z *= 2;
        if (z < found->z) {
            found->z = z;
            found->set = set;
        }
    }
    return found->z <= MAX_Z && n <= k + (found->graph->rows - 2) * found->z;
}

static stbc_status refuse_length(int k, int n, stbc_error *error)
{
    stbc_error_set(error, "nr has no code with k = %d and n = %d; for this k, n goes", k, n);
    const char *joint = "";
    lifting unused;
    for (int last = k; error && last <= MAX_N; last++) {
        const int first = last;
        while (find_lifting(k, last, &unused))
            last++;
        if (last > first) {
            stbc_error_append(error, "%s from %d to %d", joint, first, last - 1);
            joint = " and";
        }
    }
    return STBC_ERROR_INPUT;
}

stbc_status stbc_nr_code(stbc_cyclic *code, int k, int n, stbc_error *error)
{
    if (k < MIN_K || k > MAX_K)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "nr has no code with k = %d; k goes from %d to %d", k, MIN_K, MAX_K);
    lifting found;
    if (!find_lifting(k, n, &found))
        return refuse_length(k, n, error);
    const int z = found.z, rows = (n - k + 2 * z + z - 1) / z;
    *code = (stbc_cyclic){.k = k,
                          .n = n,
                          .z = z,
                          .rows = rows > CORE ? rows : CORE,
                          .columns = found.graph->columns,
                          .punctured = 2 * z,
                          .core = CORE};
    for (int i = 0; i < found.graph->count; i++) {
        const stbc_nr_entry *entry = &found.graph->entries[i];
        if (entry->row < code->rows)
            stbc_cyclic_add(code, entry->row, entry->column, entry->shifts[found.set]);
    }
    return STBC_OK;
}
