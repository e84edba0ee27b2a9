#include "notation/points.h"

#include "base/error.h"
#include "base/names.h"
#include "notation/matrices.h"
#include "notation/text.h"

/* After a first line that names the columns in their usual order, or else the start. */
static const char *after_header(const char *text)
{
    static const char *const headers[] = {"iq",
                                          "reim",
                                          "realimag",
                                          "xy",
                                          "realimaginary",
                                          "inphasequadrature",
                                          "realpartimaginarypart"};
    const char *line = text + strspn(text, " \t\n");
    while (stbc_text_is_one_of(*line, "#%")) {
        line += strcspn(line, "\n");
        line += strspn(line, " \t\n");
    }
    char letters[STBC_NAME_SIZE] = "";
    for (size_t length = 0; *line && *line != '\n' && length + 1 < sizeof letters; line++)
        if (!stbc_text_is_one_of(*line, " \t,;\""))
            letters[length++] = *line;
    return stbc_name_is_among(letters, headers, STBC_COUNT(headers)) ? line : text;
}

static stbc_status gather(stbc_points *points, const stbc_matrices *table, stbc_error *error)
{
    const bool pairs = table->rows > 1 && table->columns > 1;
    if (pairs && table->columns != 2)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the table has %d columns, but takes two, I and Q, or one of complex "
                         "numbers; the points' bits go in labels",
                         table->columns);
    points->count = pairs ? table->rows : table->count;
    for (int i = 0; i < points->count && i < STBC_MAX_POINTS; i++) {
        const stbc_entry *entry = &table->entries[pairs ? 2 * i : i];
        const stbc_complex first = entry->value.constant, second = entry[pairs].value.constant;
        if (pairs && (cimag(first) != 0 || cimag(second) != 0))
            return stbc_fail(error, STBC_ERROR_INPUT,
                             "row %d is complex, but two columns are the real numbers I and Q",
                             i + 1);
        points->at[i] = pairs ? stbc_cartesian(creal(first), creal(second)) : first;
    }
    return STBC_OK;
}

stbc_status stbc_points_read(stbc_points *points, const char *text, stbc_error *error)
{
    const char *data = after_header(text);
    stbc_matrices table = {0};
    stbc_status status = stbc_matrices_read(&table, data, &(stbc_scope){0}, error);
    points->line =
        stbc_text_line(text, data) - 1 + (status == STBC_OK ? table.entries[0].line : table.line);
    if (status == STBC_OK)
        status = gather(points, &table, error);
    stbc_matrices_release(&table);
    return status;
}
