#include "outer/cyclic.h"

#include <string.h>

enum { NO_VARIABLE = -1 };

static int least(int a, int b)
{
    return a < b ? a : b;
}

static int parity_sent(const stbc_cyclic *code)
{
    return code->n - (code->k - code->punctured);
}

/* A check whose own parity bit is not sent says nothing, but the core's are needed together. */
static int useful_checks(const stbc_cyclic *code)
{
    return parity_sent(code) > code->core * code->z ? parity_sent(code) : code->core * code->z;
}

static int information_variable(const stbc_cyclic *code, int bit)
{
    if (bit >= code->k)
        return NO_VARIABLE;
    return bit < code->punctured ? code->n + bit : bit - code->punctured;
}

static int variable_at(const stbc_cyclic *code, stbc_circulant circulant, int check)
{
    const int place = (check + circulant.shift) % code->z,
              column = circulant.column - code->columns;
    if (column < 0)
        return information_variable(code, circulant.column * code->z + place);
    if (!code->core) {
        const bool wraps = circulant.shift && check == 0; /* the running sum starts from nothing */
        return wraps ? NO_VARIABLE : code->k + place * code->rows + column;
    }
    const int bit = column * code->z + place;
    return code->k + bit - (bit < parity_sent(code) ? code->punctured : 0);
}

static void add_row(const stbc_cyclic *code, int row, stbc_graph *graph)
{
    stbc_circulant circulants[STBC_MAX_CIRCULANTS];
    int count = 0;
    for (int i = 0; i < code->count; i++)
        if (code->circulants[i].row == row)
            circulants[count++] = code->circulants[i];
    for (int check = 0; check < code->z && graph->checks < useful_checks(code); check++) {
        stbc_graph_add_check(graph);
        for (int i = 0; i < count; i++) {
            const int variable = variable_at(code, circulants[i], check);
            if (variable != NO_VARIABLE)
                stbc_graph_add_edge(graph, variable);
        }
    }
}

stbc_status stbc_cyclic_graph(const stbc_cyclic *code, stbc_graph *graph, stbc_error *error)
{
    const int checks = useful_checks(code);
    const stbc_status status =
        stbc_graph_start(graph, code->n, code->k + checks, checks, code->count * code->z, error);
    if (status != STBC_OK)
        return status;
    for (int row = 0; row < code->rows; row++)
        add_row(code, row, graph);
    for (graph->k = 0; graph->k < code->k; graph->k++)
        graph->information[graph->k] = information_variable(code, graph->k);
    return STBC_OK;
}

/* The encoder's room holds each row's sum, and then one column twice over, so that a shifted column
 * is a slice. Both are padded to whole chunks. */
typedef uint8_t chunk __attribute__((vector_size(16), aligned(1), may_alias));

static int stride(const stbc_cyclic *code)
{
    return (code->z + (int)sizeof(chunk) - 1) & -(int)sizeof(chunk);
}

size_t stbc_cyclic_room(const stbc_cyclic *code)
{
    return (size_t)(code->rows + 3) * (size_t)stride(code);
}

static void add_bits(uint8_t *to, const uint8_t *from, int count)
{
    for (int i = 0; i < count; i += sizeof(chunk))
        *(chunk *)(to + i) ^= *(const chunk *)(from + i);
}

typedef struct {
    const stbc_cyclic *code;
    int stride;
    uint8_t *sums, *column;
    const stbc_circulant *next;
} encoder;

static void set_column(encoder *e, const uint8_t *bits, int count)
{
    const size_t z = (size_t)e->code->z;
    if (count < e->code->z)
        memset(e->column, 0, z);
    memcpy(e->column, bits, (size_t)count);
    memcpy(e->column + z, e->column, z);
}

/* Columns must come in order. */
static void add_column(encoder *e, int column, int first_row)
{
    for (; e->next < e->code->circulants + e->code->count && e->next->column <= column; e->next++)
        if (e->next->column == column && e->next->row >= first_row)
            add_bits(e->sums + e->next->row * e->stride, e->column + e->next->shift, e->code->z);
}

static void accumulate(const encoder *e, uint8_t *parity)
{
    uint8_t sum = 0;
    for (int place = 0; place < e->code->z; place++)
        for (int row = 0, rows = e->code->rows; row < rows; row++)
            *parity++ = sum ^= e->sums[row * e->stride + place];
}

/* In the sum of the core's rows, the double diagonal cancels. So do two of the first parity
 * column's three circulants, whose shifts are equal. */
static void find_first_parity(encoder *e, uint8_t *bits)
{
    const stbc_cyclic *code = e->code;
    int shift = 0;
    for (int i = 0; i < code->count; i++)
        if (code->circulants[i].column == code->columns && code->circulants[i].row < code->core)
            shift ^= code->circulants[i].shift;
    memcpy(bits, e->sums, (size_t)code->z);
    for (int row = 1; row < code->core; row++)
        add_bits(bits, e->sums + row * e->stride, code->z);
    set_column(e, bits, code->z);
    memcpy(bits, e->column + code->z - shift, (size_t)code->z);
}

static void solve(encoder *e, uint8_t *parity)
{
    const stbc_cyclic *code = e->code;
    uint8_t *first = e->column + 2 * e->stride;
    find_first_parity(e, first);
    for (int j = 0, left = parity_sent(code); left > 0; j++, left -= code->z) {
        const uint8_t *bits = j == 0 ? first : e->sums + (j < code->core ? j - 1 : j) * e->stride;
        memcpy(parity + j * code->z, bits, (size_t)least(left, code->z));
        if (j < code->core) {
            set_column(e, bits, code->z);
            add_column(e, code->columns + j, j);
        }
    }
}

void stbc_cyclic_encode(const stbc_cyclic *code, uint8_t *room, const uint8_t *information,
                        uint8_t *sent)
{
    encoder e = {code, stride(code), room, room + code->rows * stride(code), code->circulants};
    memset(room, 0, (size_t)(e.column - room));
    for (int column = 0, left = code->k; left > 0; column++, left -= code->z) {
        set_column(&e, information + column * code->z, least(left, code->z));
        add_column(&e, column, 0);
    }
    const int systematic = code->k - code->punctured;
    memcpy(sent, information + code->punctured, (size_t)systematic);
    if (code->core)
        solve(&e, sent + systematic);
    else
        accumulate(&e, sent + systematic);
}
