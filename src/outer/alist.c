/* MacKay's alist format: the numbers of columns and rows, their largest weights, each column's
 * weight, each row's, each column's rows, and each row's columns. Lists may be padded with zeros.
 */
#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "notation/decimal.h"
#include "notation/text.h"
#include "outer/parity.h"

enum { ROW, COLUMN };
static const char *const axis_names[] = {"row", "column"};

typedef struct {
    const char *at;
    int line; /* of the last thing read */
    int sizes[2], ones;
    int *weights[2];
    int32_t (*entries)[2]; /* column by column */
    int *starts;           /* of each column's entries */
    int *last_list;        /* for each index, the last list that held it */
    stbc_error *error;
} reader;

#define refuse(r, ...) stbc_fail((r)->error, STBC_ERROR_INPUT, __VA_ARGS__)

static bool is_separator(const char *at)
{
    return stbc_text_is_one_of(stbc_text_peek(at), " \t\n,;");
}

static bool is_comment(const char *at)
{
    return stbc_text_is_one_of(*at, "#%");
}

/* Moves to the next word, if there is one. */
static bool find_word(reader *r)
{
    int line = r->line;
    while (is_separator(r->at) || is_comment(r->at)) {
        line += *r->at == '\n';
        r->at = is_comment(r->at) ? r->at + strcspn(r->at, "\n") : stbc_text_next(r->at);
    }
    if (*r->at)
        r->line = line;
    return *r->at;
}

/* Moves past the next word, if it is a whole number. */
static bool take_number(reader *r, int *number)
{
    double value;
    if (!find_word(r) || !stbc_decimal_starts(r->at))
        return false;
    const char *end = stbc_decimal_read(r->at, &value);
    if (value > INT32_MAX || value != floor(value) ||
        (*end && !is_separator(end) && !is_comment(end)))
        return false;
    r->at = end;
    *number = (int)value;
    return true;
}

/* After take_number() has failed. The caller says what was wanted. */
static stbc_status refuse_word(reader *r)
{
    if (!*r->at)
        return refuse(r, "the file ends before ");
    char word[24];
    snprintf(word, sizeof word, "%.*s", (int)strcspn(r->at, " \t\n"), r->at);
    stbc_text_scrub(word);
    return refuse(r, "\"%s\" stands in place of ", word);
}

#define refuse_missing(r, ...) \
    (refuse_word(r), stbc_error_append((r)->error, __VA_ARGS__), STBC_ERROR_INPUT)

static stbc_status read_head(reader *r)
{
    for (int axis = COLUMN; axis >= ROW; axis--) {
        if (!take_number(r, &r->sizes[axis]))
            return refuse_missing(r,
                                  "the number of %ss; an alist file starts with those of its "
                                  "columns and rows",
                                  axis_names[axis]);
        if (r->sizes[axis] < 1 || r->sizes[axis] > STBC_PARITY_MAX_SIDE)
            return refuse(r, "the number of %ss is %d, and must be from 1 to %d", axis_names[axis],
                          r->sizes[axis], STBC_PARITY_MAX_SIDE);
    }
    const int first_line = r->line;
    int lines[2], largest;
    for (int axis = COLUMN; axis >= ROW; axis--) {
        if (!take_number(r, &largest))
            return refuse_missing(r, "the largest weight of a %s", axis_names[axis]);
        lines[axis] = r->line;
    }
    if (lines[COLUMN] == first_line && lines[ROW] != first_line) {
        r->line = first_line;
        return refuse(r, "a third number here gives the field of a non-binary code; only binary "
                         "codes can be used");
    }
    return STBC_OK;
}

static stbc_status read_weights(reader *r)
{
    int64_t sums[2] = {0, 0};
    for (int axis = COLUMN; axis >= ROW; axis--)
        for (int i = 0; i < r->sizes[axis]; i++) {
            int *weight = &r->weights[axis][i];
            if (!take_number(r, weight))
                return refuse_missing(r, "the weight of %s %d", axis_names[axis], i + 1);
            if (*weight > r->sizes[!axis])
                return refuse(r, "%s %d has the weight %d, but there are %d %ss", axis_names[axis],
                              i + 1, *weight, r->sizes[!axis], axis_names[!axis]);
            sums[axis] += *weight;
        }
    if (sums[COLUMN] != sums[ROW])
        return refuse(
            r, "the weights of the %d columns add up to %lld, but those of the %d rows to %lld",
            r->sizes[COLUMN], (long long)sums[COLUMN], r->sizes[ROW], (long long)sums[ROW]);
    if (sums[ROW] < 1 || sums[ROW] > STBC_PARITY_MAX_ONES)
        return refuse(r, "the matrix has %lld ones; it may have 1 to %d", (long long)sums[ROW],
                      STBC_PARITY_MAX_ONES);
    for (int column = 0; column < r->sizes[COLUMN]; column++)
        r->starts[column + 1] = r->starts[column] + r->weights[COLUMN][column];
    r->ones = (int)sums[ROW];
    return STBC_OK;
}

/* Tells whether anything follows the zeros. */
static bool skip_padding(reader *r)
{
    int number;
    for (reader ahead = *r; take_number(&ahead, &number) && number == 0;)
        *r = ahead;
    return find_word(r);
}

static bool column_has(const reader *r, int column, int row)
{
    for (int i = r->starts[column]; i < r->starts[column + 1]; i++)
        if (r->entries[i][ROW] == row)
            return true;
    return false;
}

/* The columns' lists make the matrix, and the rows' must agree. */
static stbc_status read_list(reader *r, int axis, int list)
{
    const char *name = axis_names[axis], *other = axis_names[!axis];
    const int mark = 2 * (list + 1) + axis;
    for (int i = 0; i < r->weights[axis][list]; i++) {
        int index;
        if (i == 0)
            skip_padding(r);
        if (!take_number(r, &index))
            return refuse_missing(r, "a %s of %s %d", other, name, list + 1);
        if (index < 1 || index > r->sizes[!axis])
            return refuse(r, "%s %d, of weight %d, lists %s %d, but %ss count from 1 to %d", name,
                          list + 1, r->weights[axis][list], other, index, other, r->sizes[!axis]);
        if (r->last_list[index] == mark)
            return refuse(r, "%s %d lists %s %d twice", name, list + 1, other, index);
        r->last_list[index] = mark;
        if (axis == COLUMN) {
            r->entries[r->starts[list] + i][ROW] = index - 1;
            r->entries[r->starts[list] + i][COLUMN] = list;
        } else if (!column_has(r, index - 1, list)) {
            return refuse(r, "row %d lists column %d, but that column does not list the row",
                          list + 1, index);
        }
    }
    return STBC_OK;
}

static stbc_status read_matrix(reader *r)
{
    stbc_status status = read_head(r);
    if (status != STBC_OK)
        return status;
    const size_t rows = (size_t)r->sizes[ROW], columns = (size_t)r->sizes[COLUMN];
    r->weights[ROW] = calloc(rows, sizeof(int));
    r->weights[COLUMN] = calloc(columns, sizeof(int));
    r->starts = calloc(columns + 1, sizeof(int));
    r->last_list = calloc(rows + columns, sizeof(int));
    if (!r->weights[ROW] || !r->weights[COLUMN] || !r->starts || !r->last_list)
        return stbc_out_of_memory(r->error);
    if ((status = read_weights(r)) != STBC_OK)
        return status;
    if (!(r->entries = calloc((size_t)r->ones, sizeof *r->entries)))
        return stbc_out_of_memory(r->error);
    for (int axis = COLUMN; axis >= ROW; axis--)
        for (int list = 0; list < r->sizes[axis]; list++)
            if ((status = read_list(r, axis, list)) != STBC_OK)
                return status;
    return skip_padding(r) ? refuse(r, "the file goes on after the last row's list") : STBC_OK;
}

stbc_status stbc_parity_parse(stbc_parity **parity, const char *text, const char *file,
                              stbc_error *error)
{
    *parity = NULL;
    reader r = {.at = text, .line = 1, .error = error};
    stbc_status status = read_matrix(&r);
    if (status == STBC_OK) {
        r.line = 1; /* what is wrong now is wrong with the whole */
        status = stbc_parity_create(parity, r.sizes[ROW], r.sizes[COLUMN], STBC_PARITY_FIND_RANK,
                                    r.ones, (const int32_t(*)[2])r.entries, error);
    }
    if (status != STBC_OK)
        stbc_error_prefix(error, "%s:%d: ", file, r.line);
    free(r.weights[ROW]);
    free(r.weights[COLUMN]);
    free(r.entries);
    free(r.starts);
    free(r.last_list);
    return status;
}
