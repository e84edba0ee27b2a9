#include "notation/points.h"

#include "base/error.h"
#include "base/names.h"
#include "notation/matrices.h"
#include "notation/text.h"

/* A first line that names the columns. */
typedef struct {
    const char *end; /* where the data starts */
    int columns;     /* 0 without a header */
    bool q_first;
} header;

/* Past blank lines, comments, and a spreadsheet's sep=; */
static const char *first_line(const char *text)
{
    for (;; text += strcspn(text, "\n")) {
        text += strspn(text, " \t\n");
        if (!stbc_text_is_one_of(*text, "#%`") && !stbc_text_starts_with(text, "sep="))
            return text;
    }
}

static header find_header(const char *text)
{
    static const char *const in_phase[] = {"i", "re", "real", "real part", "in-phase", "x"};
    static const char *const quadrature[] = {"q",          "im", "imag",          "imaginary",
                                             "quadrature", "y",  "imaginary part"};
    const char *at = first_line(text), *end = at + strcspn(at, "\n");
    const char *separators = at + strcspn(at, ",;\t") < end ? ",;\t\"\n" : " \"\n";
    int columns = 0, i = -1, q = -1;
    for (size_t length; (at += strspn(at, " ,;\t\"")) < end; at += length, columns++) {
        char name[STBC_NAME_SIZE];
        length = strcspn(at, separators);
        snprintf(name, sizeof name, "%.*s", (int)length, at);
        i = stbc_name_is_among(name, in_phase, STBC_COUNT(in_phase)) ? columns : i;
        q = stbc_name_is_among(name, quadrature, STBC_COUNT(quadrature)) ? columns : q;
    }
    return i >= 0 && q >= 0 ? (header){end, columns, q < i} : (header){.end = text};
}

static stbc_status refuse_columns(int columns, stbc_error *error)
{
    return stbc_fail(error, STBC_ERROR_INPUT,
                     "the table has %d columns, but takes two, I and Q, or one of complex numbers; "
                     "the points' bits go in labels",
                     columns);
}

static stbc_status gather(stbc_points *points, const stbc_matrices *table, const header *names,
                          stbc_error *error)
{
    const bool pairs = names->columns || (table->rows > 1 && table->columns > 1);
    if (pairs && table->columns == 1)
        return stbc_fail(error, STBC_ERROR_INPUT, "the header names I and Q, but one is missing");
    if (pairs && table->columns != 2)
        return refuse_columns(table->columns, error);
    points->count = pairs ? table->rows : table->count;
    for (int k = 0; k < points->count && k < STBC_MAX_POINTS; k++) {
        const stbc_entry *row = &table->entries[pairs ? 2 * k : k];
        const stbc_complex i = row[names->q_first].value.constant;
        const stbc_complex q = row[pairs && !names->q_first].value.constant;
        if (pairs && (cimag(i) != 0 || cimag(q) != 0))
            return stbc_fail(error, STBC_ERROR_INPUT,
                             "row %d is complex, but two columns are the real numbers I and Q",
                             k + 1);
        if (pairs && !names->columns && row->text[0] == '0' && stbc_text_is_digit(row->text[1]))
            return stbc_fail(error, STBC_ERROR_INPUT,
                             "%s looks like a point's bits, which go in labels; two columns are I "
                             "and Q",
                             row->text);
        points->at[k] = pairs ? stbc_cartesian(creal(i), creal(q)) : i;
    }
    return STBC_OK;
}

stbc_status stbc_points_read(stbc_points *points, const char *text, stbc_error *error)
{
    const header names = find_header(text);
    points->line = stbc_text_line(text, names.end);
    if (names.columns > 2)
        return refuse_columns(names.columns, error);
    stbc_matrices table = {0};
    stbc_status status = stbc_matrices_read(&table, names.end, &(stbc_scope){0}, error);
    points->line += (status == STBC_OK ? table.entries[0].line : table.line) - 1;
    if (status == STBC_OK)
        status = gather(points, &table, &names, error);
    stbc_matrices_release(&table);
    return status;
}
