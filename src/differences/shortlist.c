#include "differences/shortlist.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"

stbc_status stbc_shortlist_init(stbc_shortlist *list, size_t keep, stbc_error *error)
{
    *list = (stbc_shortlist){.best = calloc(2 * keep, sizeof *list->best), .keep = keep};
    stbc_shortlist_clear(list);
    return list->best ? STBC_OK : stbc_out_of_memory(error);
}

void stbc_shortlist_release(stbc_shortlist *list)
{
    free(list->best);
    *list = (stbc_shortlist){0};
}

void stbc_shortlist_clear(stbc_shortlist *list)
{
    list->count = 0;
    list->cutoff = (stbc_finding){.score = -INFINITY};
}

static int compare_findings(const void *left, const void *right)
{
    const stbc_finding *a = left, *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    if (a->cost != b->cost)
        return a->cost - b->cost;
    const int order = stbc_difference_compare(&a->difference, &b->difference);
    return order ? order : b->varied - a->varied;
}

void stbc_shortlist_prune(stbc_shortlist *list)
{
    stbc_finding *best = list->best;
    qsort(best, list->count, sizeof *best, compare_findings);
    size_t kept = 0;
    for (size_t i = 0; i < list->count && kept < list->keep; i++)
        if (!kept || stbc_difference_compare(&best[i].difference, &best[kept - 1].difference) != 0)
            best[kept++] = best[i];
    list->count = kept;
    if (kept == list->keep)
        list->cutoff = best[kept - 1];
}

void stbc_shortlist_offer(stbc_shortlist *list, const stbc_finding *finding)
{
    if (compare_findings(finding, &list->cutoff) >= 0)
        return;
    list->best[list->count++] = *finding;
    if (list->count == 2 * list->keep)
        stbc_shortlist_prune(list);
}
