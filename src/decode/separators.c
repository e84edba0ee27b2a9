/* Tree-depth by branch and bound. Some best tree starts with a minimal separator, and each of those
 * is the neighbourhood of a component that is left when a closed neighbourhood, or a known
 * separator with the neighbours of one of its vertices, is taken out. */
#include "decode/separators.h"

enum { MAX_SEPARATORS = 512 };

typedef struct {
    int count;
    stbc_vertices sets[MAX_SEPARATORS];
    int depth_at_most[MAX_SEPARATORS]; /* the separator and the largest part it leaves */
} separator_list;

static int size(stbc_vertices set)
{
    return __builtin_popcount(set);
}

static stbc_vertices neighbourhood(const stbc_graph *graph, stbc_vertices set)
{
    stbc_vertices around = 0;
    for (; set; set &= set - 1)
        around |= graph->neighbours[__builtin_ctz(set)];
    return around;
}

stbc_vertices stbc_first_component(const stbc_graph *graph, stbc_vertices within)
{
    stbc_vertices component = 0;
    for (stbc_vertices added = within & ~(within - 1); added;) {
        component |= added;
        added = neighbourhood(graph, added) & within & ~component;
    }
    return component;
}

static int largest_component(const stbc_graph *graph, stbc_vertices within)
{
    int largest = 0;
    while (within) {
        const stbc_vertices part = stbc_first_component(graph, within);
        largest = size(part) > largest ? size(part) : largest;
        within &= ~part;
    }
    return largest;
}

static void add_separators(stbc_graph *graph, stbc_vertices whole, stbc_vertices removed,
                           separator_list *list)
{
    for (stbc_vertices left = whole & ~removed; left;) {
        const stbc_vertices part = stbc_first_component(graph, left);
        const stbc_vertices separator = neighbourhood(graph, part) & whole & ~part;
        left &= ~part;
        graph->effort_left--;
        int known = 0;
        while (known < list->count && list->sets[known] != separator)
            known++;
        if (known == MAX_SEPARATORS) {
            graph->effort_left = -1;
        } else if (known == list->count) {
            list->sets[list->count] = separator;
            list->depth_at_most[list->count++] =
                size(separator) + largest_component(graph, whole & ~separator);
        }
    }
}

static void list_separators(stbc_graph *graph, stbc_vertices whole, separator_list *list)
{
    list->count = 0;
    for (stbc_vertices left = whole; left; left &= left - 1) {
        const int vertex = __builtin_ctz(left);
        add_separators(graph, whole, graph->neighbours[vertex] | 1U << vertex, list);
    }
    for (int i = 0; i < list->count && graph->effort_left >= 0; i++)
        for (stbc_vertices left = list->sets[i]; left; left &= left - 1)
            add_separators(graph, whole, list->sets[i] | graph->neighbours[__builtin_ctz(left)],
                           list);
}

static stbc_vertices take_most_promising(separator_list *list)
{
    int chosen = 0;
    for (int i = 1; i < list->count; i++)
        chosen = list->depth_at_most[i] < list->depth_at_most[chosen] ? i : chosen;
    const stbc_vertices separator = list->sets[chosen];
    list->count--;
    list->sets[chosen] = list->sets[list->count];
    list->depth_at_most[chosen] = list->depth_at_most[list->count];
    return separator;
}

/* The deepest vertex has all its neighbours above it. */
static int depth_at_least(const stbc_graph *graph, stbc_vertices set)
{
    int least = size(set);
    for (stbc_vertices left = set; left; left &= left - 1) {
        const int vertex = __builtin_ctz(left);
        const int depth = size((graph->neighbours[vertex] | 1U << vertex) & set);
        least = depth < least ? depth : least;
    }
    return least;
}

/* The depth of a connected set, or `bound` if it is not below that. */
static int least_depth(stbc_graph *graph, stbc_vertices set, int bound, stbc_vertices *best)
{
    *best = set & (set - 1);
    int depth = size(set) < bound ? size(set) : bound;
    const int floor = depth_at_least(graph, set);
    if (depth <= floor)
        return depth;

    separator_list list;
    list_separators(graph, set, &list);
    while (list.count > 0) {
        const stbc_vertices separator = take_most_promising(&list);
        int deepest = 0;
        for (stbc_vertices left = set & ~separator; left && size(separator) + deepest < depth;) {
            stbc_vertices unused;
            const stbc_vertices part = stbc_first_component(graph, left);
            const int below = least_depth(graph, part, depth - size(separator), &unused);
            deepest = below > deepest ? below : deepest;
            left &= ~part;
        }
        if (size(separator) + deepest < depth) {
            depth = size(separator) + deepest;
            *best = separator;
        }
        if (depth <= floor || graph->effort_left < 0)
            break;
    }
    return depth;
}

stbc_vertices stbc_best_separator(stbc_graph *graph, stbc_vertices connected)
{
    stbc_vertices best;
    least_depth(graph, connected, STBC_MAX_REALS, &best);
    return best;
}
