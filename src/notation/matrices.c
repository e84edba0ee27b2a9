#include "notation/matrices.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/error.h"
#include "notation/expression.h"
#include "notation/limits.h"
#include "notation/text.h"

/* Blanking out what is not data. Line ends stay, so that line numbers remain true. */

static char *blank(char *at, const char *end)
{
    for (; at < end; at++)
        if (*at != '\n')
            *at = ' ';
    return at;
}

static bool starts_with(const char *at, const char *word)
{
    return strncasecmp(at, word, strlen(word)) == 0;
}

/* The equals sign of a heading such as "A =" or "ans(:,:,2) =", or NULL. */
static const char *end_of_heading(const char *at)
{
    for (int length = 0; length < 64 && *at && !stbc_text_is_one_of(*at, "\n;"); length++, at++) {
        if (*at == '=')
            return at;
        if (stbc_text_is_one_of(*at, "([{")) {
            const char *end = at + 1 + strspn(at + 1, "0123456789:, ");
            if (!stbc_text_is_one_of(*end, ")]}"))
                break;
            at = end;
        } else if (*at == ' '
                       ? at[strspn(at, " ")] != '='
                       : !stbc_text_is_letter(*at) && !stbc_text_is_digit(*at) && *at != '_') {
            break;
        }
    }
    return NULL;
}

/* The end of the decoration that starts at `at`, or NULL if it is data. */
static const char *end_of_decoration(const char *at, bool starts_word)
{
    if (*at == '"') /* around the cells of a CSV file */
        return at + 1;
    if (stbc_text_is_one_of(*at, "#%") || starts_with(at, "//"))
        return at + strcspn(at, "\n");
    if (starts_with(at, "(*"))
        return strstr(at + 2, "*)") ? strstr(at + 2, "*)") + 2 : at + strlen(at);
    if (!starts_word)
        return NULL;
    if (starts_with(at, "dtype="))
        return at + strcspn(at, ",)\n");
    if (starts_with(at, "shape=("))
        return at + strlen("shape=(") + strspn(at + strlen("shape=("), "0123456789, )");
    if (starts_with(at, "np.complex128("))
        return at + strlen("np.complex128");
    return end_of_heading(at);
}

/* NULL, or where a comment opens that is never closed. */
static const char *blank_decorations(char *text)
{
    for (char *at = text; *at;) {
        const bool starts_word =
            stbc_text_is_letter(*at) && (at == text || !stbc_text_is_letter(at[-1]));
        const char *end = end_of_decoration(at, starts_word);
        if (starts_with(at, "(*") && !strstr(at + 2, "*)"))
            return at;
        at = end ? blank(at, end) : at + 1;
    }
    return NULL;
}

/* Cutting the text into entries */

typedef struct {
    const char *text, *at;
    int rows, columns, set_size;
    bool braces; /* Mathematica: only commas and braces end an entry */
    bool padded; /* NumPy: "1.  -1.j" is one entry, where MATLAB would read two */

    bool comma_between_digits, other_separator; /* together they suggest decimal commas */

    int count;
    stbc_complex *entries;
    const char *matrix_start[STBC_MAX_REALS];

    int depth;
    int opened_at[STBC_MAX_NESTING]; /* `count` at each open bracket */
    const char *opener[STBC_MAX_NESTING];
    int row_start;         /* `count` at the last end of a row */
    int matrix_lines;      /* outside brackets, that hold as many entries as a matrix */
    int whole_size;        /* of a block that is right only if it holds every entry */
    const char *whole_end; /* where that block ends */
} reader;

/* Whether the numbers run real, imaginary, real, imaginary, as NumPy prints complex arrays. */
static bool numbers_alternate(const char *at)
{
    size_t count = 0;
    while (*(at += strcspn(at, "0123456789"))) {
        at += strspn(at, "0123456789.");
        if (stbc_text_is_one_of(*at, "eE"))
            at += 1 + stbc_text_is_one_of(at[1], "+-");
        at += strspn(at, "0123456789");
        if (stbc_text_is_one_of(*at, "jJ") != (count++ % 2 == 1))
            return false;
    }
    return count % 2 == 0;
}

/* Whether the blanks at `at` part two entries: as in MATLAB, "1 -2" is two but "1 - 2" is one. */
static bool blanks_separate(const reader *in, const char *at)
{
    const char *next = at + strspn(at, " ");
    if (in->padded && !stbc_text_is_one_of(at[-1], "jJ)"))
        return false;
    if (in->braces || stbc_text_is_one_of(at[-1], "+-*/^") || stbc_text_is_one_of(*next, "*/^"))
        return false;
    return !stbc_text_is_one_of(*next, "+-") || next[1] != ' ';
}

static const char *end_of_entry(const reader *in)
{
    const char *at = in->at;
    for (int depth = 0; *at; at++) {
        const bool call = *at == '[' && stbc_text_is_letter(at[-1]); /* Sqrt[2] */
        if (*at == '(' || call || (depth > 0 && stbc_text_is_one_of(*at, ")]")))
            depth += stbc_text_is_one_of(*at, "([") ? 1 : -1;
        else if (stbc_text_is_one_of(*at, ",;=[]{})") || (*at == '\n' && !in->braces) ||
                 (*at == ' ' && depth == 0 && at[-1] != ' ' && blanks_separate(in, at)))
            break;
    }
    while (at > in->at && stbc_text_is_one_of(at[-1], " \n"))
        at--;
    return at;
}

/* "1,0" and "1 0" are two entries each, but "0,5 0,5" and "0,5;0,5" are not four. */
static stbc_status watch_separator(reader *in, const char *end, stbc_error *error)
{
    const char next = end[strspn(end, " ")];
    in->comma_between_digits |=
        stbc_text_is_digit(end[-1]) && end[0] == ',' && stbc_text_is_digit(end[1]);
    in->other_separator |=
        next == ';' ? in->depth == 0 : next && !stbc_text_is_one_of(next, ",=[]{})\n");
    if (in->comma_between_digits && in->other_separator)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the file seems to hold decimal commas; write decimals with a point");
    return STBC_OK;
}

static stbc_status read_entry(reader *in, stbc_error *error)
{
    const int size = in->rows * in->columns;
    if (in->count == STBC_MAX_REALS * size)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "there are more than the limit of %d matrices of %d x %d entries",
                         STBC_MAX_REALS, in->rows, in->columns);
    const char *end = end_of_entry(in);
    char *entry = strndup(in->at, (size_t)(end - in->at));
    if (!entry)
        return stbc_out_of_memory(error);
    if (in->count % size == 0)
        in->matrix_start[in->count / size] = in->at;
    const stbc_status status = stbc_expression_constant(entry, &in->entries[in->count], error);
    if (status == STBC_OK) {
        in->count++;
        in->at = end;
    } else {
        stbc_error_prefix(error, "matrix %d, row %d, column %d, \"%.*s\": ", in->count / size + 1,
                          in->count % size / in->columns + 1, in->count % in->columns + 1,
                          (int)strcspn(entry, "\n") < 60 ? (int)strcspn(entry, "\n") : 60, entry);
    }
    free(entry);
    return status == STBC_OK ? watch_separator(in, end, error) : status;
}

/* Checking the layout against the shape */

static stbc_status refuse_block(const reader *in, int size, stbc_error *error)
{
    return stbc_fail(error, STBC_ERROR_INPUT,
                     "the row or matrix that ends here has %d entries, but a row has time_slots = "
                     "%d and a matrix tx_antennas x time_slots = %d",
                     size, in->columns, in->rows * in->columns);
}

/* What a bracket or a line holds is a row, a matrix or everything. */
static stbc_status end_block(reader *in, int start, stbc_error *error)
{
    const int size = in->count - start;
    in->row_start = in->count;
    if (size == 0 || ((size == in->columns || size == in->rows * in->columns) && start % size == 0))
        return STBC_OK;
    if (start > 0)
        return refuse_block(in, size, error);
    if (!in->whole_end) {
        in->whole_size = size;
        in->whole_end = in->at;
    }
    return STBC_OK;
}

static stbc_status end_line(reader *in, stbc_error *error)
{
    in->matrix_lines += in->count - in->row_start == in->rows * in->columns;
    return end_block(in, in->row_start, error);
}

static stbc_status check_heading(const reader *in, stbc_error *error)
{
    if (in->count % (in->rows * in->columns) == 0)
        return STBC_OK;
    return stbc_fail(
        error, STBC_ERROR_INPUT,
        "this heading follows %d entries, but a matrix has tx_antennas x time_slots = %d",
        in->count, in->rows * in->columns);
}

/* MATLAB's writematrix puts the matrices of a 3-D array side by side, a row of each to a line. */
static stbc_status check_lines(reader *in, stbc_error *error)
{
    if (in->matrix_lines != in->rows || in->count != in->rows * in->rows * in->columns)
        return STBC_OK;
    in->at = in->matrix_start[0];
    return stbc_fail(error, STBC_ERROR_INPUT,
                     "each line could be one matrix, or one row of all the matrices side by side; "
                     "write one row per line, or brackets around each matrix");
}

static stbc_status open_bracket(reader *in, stbc_error *error)
{
    if (in->depth == STBC_MAX_NESTING)
        return stbc_fail(error, STBC_ERROR_INPUT, "brackets are nested deeper than the limit of %d",
                         STBC_MAX_NESTING);
    in->at += strcspn(in->at, "([{");
    in->opener[in->depth] = in->at;
    in->opened_at[in->depth++] = in->count;
    return end_block(in, in->row_start, error);
}

static stbc_status close_bracket(reader *in, stbc_error *error)
{
    static const char pairs[] = "()[]{}";
    if (in->depth == 0 || strchr(pairs, *in->opener[in->depth - 1])[1] != *in->at)
        return stbc_fail(error, STBC_ERROR_INPUT, "\"%c\" matches no bracket", *in->at);
    const stbc_status status = end_block(in, in->row_start, error);
    return status == STBC_OK ? end_block(in, in->opened_at[--in->depth], error) : status;
}

static bool opens_array(const char *at)
{
    at += starts_with(at, "np.") ? 3 : 0;
    return starts_with(at, "array(") || starts_with(at, "matrix(");
}

/* NumPy wraps long rows inside its brackets, and a list of one entry per line has no rows. */
static bool line_ends_row(const reader *in)
{
    return in->depth == 0 && in->count - in->row_start > 1;
}

/* At a comma. Those after a whole row or a bracket, or alone on a line, are harmless. */
static bool is_empty_cell(const reader *in)
{
    const char next = in->at[1 + strspn(in->at + 1, " ")];
    const int entries = in->count - in->row_start;
    if (in->depth > 0)
        return next == ',' && entries > 0;
    if (in->at == in->text || in->at[-1] == '\n')
        return strspn(in->at, ", ") < strcspn(in->at, "\n");
    return ((!next || stbc_text_is_one_of(next, ",\n")) && entries % in->columns != 0);
}

static stbc_status read_next(reader *in, stbc_error *error)
{
    const char c = *in->at;
    stbc_status status = STBC_OK;
    if (stbc_text_is_one_of(c, "[{") || opens_array(in->at))
        status = open_bracket(in, error);
    else if (stbc_text_is_one_of(c, ")]}"))
        status = close_bracket(in, error);
    else if (c == ',' && is_empty_cell(in))
        status = stbc_fail(error, STBC_ERROR_INPUT, "an entry is missing beside a comma");
    else if (c == '=')
        status = check_heading(in, error);
    else if (c == ';' && in->depth > 0)
        status = end_block(in, in->row_start, error);
    else if (c == '\n' && line_ends_row(in))
        status = end_line(in, error);
    else if (c == '\n' && in->depth == 0)
        in->row_start = in->count;
    else if (!stbc_text_is_one_of(c, " \n,;"))
        return read_entry(in, error);
    in->at += status == STBC_OK;
    return status;
}

static stbc_status read_entries(reader *in, stbc_error *error)
{
    stbc_status status = STBC_OK;
    while (status == STBC_OK && *in->at)
        status = read_next(in, error);
    if (status == STBC_OK && in->depth > 0) {
        in->at = in->opener[in->depth - 1];
        return stbc_fail(error, STBC_ERROR_INPUT, "the bracket opened here is never closed");
    }
    if (status == STBC_OK && line_ends_row(in))
        status = end_line(in, error);
    if (in->whole_end && in->whole_size != in->count) {
        in->at = in->whole_end;
        return refuse_block(in, in->whole_size, error);
    }
    if (status != STBC_OK ||
        (in->count > 0 && in->count % (in->set_size * in->rows * in->columns) == 0))
        return status;
    while (in->at > in->text && stbc_text_is_one_of(in->at[-1], " \n"))
        in->at--;
    return stbc_fail(
        error, STBC_ERROR_INPUT,
        "the file ends after %d entries, but each symbol needs two matrices of %d x %d", in->count,
        in->rows, in->columns);
}

/* On failure, in->at is where to look. */
static stbc_status read_all(reader *in, char *text, stbc_error *error)
{
    in->text = text;
    if ((in->at = blank_decorations(text)))
        return stbc_fail(error, STBC_ERROR_INPUT, "the comment opened by (* is never closed");
    in->at = text;
    in->braces = strchr(text, '{') && strchr(text, ',');
    in->padded = strchr(text, '[') && numbers_alternate(text);
    const stbc_status status = read_entries(in, error);
    return status == STBC_OK ? check_lines(in, error) : status;
}

static int line_at(const char *text, const char *place)
{
    int line = 1;
    for (; text < place; text++)
        line += *text == '\n';
    return line;
}

stbc_status stbc_matrices_read(stbc_matrices *list, int set_size, const char *text,
                               stbc_error *error)
{
    char *plain = stbc_text_plain(text);
    if (!plain)
        return stbc_out_of_memory(error);
    reader in = {.rows = list->rows,
                 .columns = list->columns,
                 .set_size = set_size,
                 .entries = list->entries};
    const stbc_status status = read_all(&in, plain, error);
    list->count = in.count / (in.rows * in.columns);
    for (int i = 0; i < list->count; i++)
        list->first_lines[i] = line_at(plain, in.matrix_start[i]);
    list->line = line_at(plain, in.at);
    free(plain);
    return status;
}
