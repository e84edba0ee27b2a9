#include "notation/matrices.h"

#include <stdlib.h>

#include "base/error.h"
#include "notation/cutter.h"
#include "notation/decoration.h"
#include "notation/latex.h"
#include "notation/layout.h"
#include "notation/limits.h"
#include "notation/text.h"

enum { MOST_IN_A_TABLE = 4 * STBC_MAX_POINTS };

/* A bracket or, at depth 0, the text since the last heading or factor. */
typedef struct {
    const char *opener;
    int start;  /* its first entry */
    int levels; /* of [ ] and { } around its entries */
    stbc_complex factor;
} block;

typedef struct {
    const char *text, *at;
    const char *decorated; /* the same bytes, before they were blanked */
    stbc_dialect dialect;
    stbc_scope *scope;
    stbc_matrices *list;
    stbc_layout shape;
    int room; /* for entries */

    bool comma_between_digits, other_separator; /* together they suggest decimal commas */
    bool cells_end_in_semicolons;
    const char *heading, *heading_end; /* the last one */
    int heading_start;                 /* the first entry below it */
    const char *counted;               /* lines are counted up to here */
    int line;

    int depth;
    block blocks[STBC_MAX_NESTING + 1];
    stbc_complex next_factor; /* for the bracket that opens next */
    const char *bare_factor;  /* one that stands above rows without brackets */
    const char *last_closer;
    bool transposed;
    stbc_error *error;
} reader;

#define refuse(in, ...) stbc_fail((in)->error, STBC_ERROR_INPUT, __VA_ARGS__)

static int matrix_size(const reader *in)
{
    return in->shape.rows * in->shape.columns;
}

static stbc_status scale(reader *in, int start, stbc_complex factor)
{
    const stbc_form form = {.constant = factor};
    stbc_status status = STBC_OK;
    for (int e = start; status == STBC_OK && factor != 1 && e < in->shape.count; e++)
        status = stbc_form_combine(&in->list->entries[e].value, '*', &form, in->error);
    return status;
}

/* Entries */

/* "1,0" and "1 0" are two entries each, but "0,5 0,5" and "0,5;0,5" are not four. */
static stbc_status watch_separator(reader *in, const char *end)
{
    const char next = end[strspn(end, " ")];
    in->comma_between_digits |=
        stbc_text_is_digit(end[-1]) && end[0] == ',' && stbc_text_is_digit(end[1]);
    in->other_separator |=
        next == ';' ? in->depth == 0 : next && !stbc_text_is_one_of(next, ",=[]{})\n");
    if (in->comma_between_digits && in->other_separator && !in->dialect.symbols)
        return refuse(in, "it seems to hold decimal commas; write decimals with a point");
    return STBC_OK;
}

static stbc_status blame_entry(const reader *in, const stbc_entry *entry)
{
    const stbc_layout *shape = &in->shape;
    const int index = shape->rows ? shape->count % matrix_size(in) : shape->row_start;
    stbc_error_prefix(
        in->error, "row %d, column %d, \"%s\": ", shape->columns ? index / shape->columns + 1 : 1,
        (shape->rows ? index % shape->columns : shape->count - index) + 1, entry->text);
    if (shape->rows)
        stbc_error_prefix(in->error, "matrix %d, ", shape->count / matrix_size(in) + 1);
    return STBC_ERROR_INPUT;
}

static stbc_status read_entry(reader *in, const char *end)
{
    stbc_layout *shape = &in->shape;
    if (shape->count == in->room && !shape->rows)
        return refuse(in, "there are more than the limit of %d entries", in->room);
    if (shape->count == in->room)
        return refuse(in, "there are more than the limit of %d matrices of %d x %d entries",
                      STBC_MAX_REALS, shape->rows, shape->columns);
    if (in->dialect.symbols && in->depth == 0 && in->last_closer)
        return refuse(in, "\"%.24s\" follows the matrix", in->at);
    if (shape->rows && in->heading && stbc_layout_is_between(shape))
        snprintf(in->list->headings[shape->count / matrix_size(in)], STBC_QUOTATION_SIZE, "%.*s",
                 (int)(in->heading_end - in->heading), in->heading);
    stbc_entry *entry = &in->list->entries[shape->count];
    const char *place = in->decorated + (in->at - in->text);
    entry->line = in->line += stbc_text_line(in->counted, place) - 1;
    in->counted = place;
    stbc_status status = stbc_entry_read(entry, in->at, end, in->scope, in->error);
    if (status == STBC_OK && in->dialect.commas && !in->dialect.braces &&
        in->blocks[in->depth].levels < 2 && stbc_cutter_has_loose_sign(in->at, end))
        status = refuse(in, "a -b could be one entry or two: write a - b, or a, -b");
    if (status != STBC_OK)
        return status == STBC_ERROR_INPUT ? blame_entry(in, entry) : status;
    shape->count++;
    in->at = end;
    return watch_separator(in, end);
}

/* Factors */

/* MATLAB prints a common factor above the rows of one matrix. */
static stbc_status end_bare_factor(reader *in)
{
    const block *rows = &in->blocks[0];
    if (!in->bare_factor)
        return STBC_OK;
    if (in->shape.rows && in->shape.count - rows->start != matrix_size(in)) {
        in->at = in->bare_factor;
        return refuse(in, "a factor needs one matrix below it, or brackets around several");
    }
    in->bare_factor = NULL;
    return scale(in, rows->start, rows->factor);
}

/* Whether only blanks part `at` from the last closing bracket, or `at` goes on with a sum. */
static bool continues_matrix(const reader *in)
{
    return in->last_closer && (in->last_closer + 1 + strspn(in->last_closer + 1, " ") == in->at ||
                               (stbc_text_is_one_of(in->at[0], "+-") && in->at[1] == ' '));
}

static stbc_status read_entry_or_factor(reader *in)
{
    const char *end = stbc_cutter_end_of_entry(&in->dialect, in->at);
    const bool star = end[-1] == '*' && in->depth == 0 && !in->dialect.symbols;
    const bool above = (end[-1] == '*' && in->depth == 0) || in->dialect.braces;
    const bool bracket = stbc_cutter_opener(end + strspn(end, above ? " \n" : " "));
    if (!(star || bracket) || in->shape.count > in->shape.row_start)
        return read_entry(in, end);
    if (continues_matrix(in))
        return refuse(in, "matrices cannot be added or multiplied; write out the entries");
    stbc_form factor;
    stbc_status status = stbc_entry_read_factor(&factor, in->at, end, true, in->scope, in->error);
    if (status == STBC_OK && in->depth == 0)
        status = end_bare_factor(in);
    if (status != STBC_OK)
        return status;
    if (bracket) {
        in->next_factor = factor.constant;
    } else {
        in->blocks[0] = (block){.start = in->shape.count, .factor = factor.constant};
        in->bare_factor = in->at;
    }
    in->at = end;
    return STBC_OK;
}

static bool accept_transpose(reader *in, bool *conjugates)
{
    static const char *const marks[] = {".'", ".T", "^T", "^(T)", "^{T}", "^( T)",  /* and with */
                                        "'",  ".H", "^H", "^(H)", "^{H}", "^( H)"}; /* conjugates */
    for (size_t i = 0; i < STBC_COUNT(marks); i++)
        if (strncmp(in->at, marks[i], strlen(marks[i])) == 0) {
            in->at += strlen(marks[i]);
            *conjugates = i >= STBC_COUNT(marks) / 2;
            return true;
        }
    return false;
}

/* What may follow a closing bracket: a transpose, and a factor. */
static stbc_status read_suffix(reader *in, int start)
{
    bool conjugates = false;
    stbc_status status = STBC_OK;
    if (accept_transpose(in, &conjugates)) {
        if (in->shape.rows || in->depth > 0 || start > 0)
            return refuse(in, "only a single, whole matrix can be transposed");
        in->transposed = true;
    }
    for (int e = start; status == STBC_OK && conjugates && e < in->shape.count; e++)
        status = stbc_form_conjugate(&in->list->entries[e].value, in->error);
    const char *at = in->at + strspn(in->at, " ");
    if (status != STBC_OK || !stbc_text_is_one_of(at[at[0] == '.'], "*/"))
        return status;
    const char *end = stbc_cutter_end_of_entry(&in->dialect, at);
    if (stbc_text_is_one_of(end[-1], "*/+-"))
        return refuse(in, "matrices cannot be added or multiplied; write out the entries");
    stbc_form factor;
    status = stbc_entry_read_factor(&factor, at, end, false, in->scope, in->error);
    if (status != STBC_OK)
        return status;
    in->at = end;
    return scale(in, start, factor.constant);
}

/* Brackets, rows and headings */

static stbc_status end_block(reader *in, int start)
{
    return stbc_layout_end_block(&in->shape, start, in->at, in->error);
}

static stbc_status open_bracket(reader *in)
{
    if (in->depth == STBC_MAX_NESTING)
        return refuse(in, "brackets are nested deeper than the limit of %d", STBC_MAX_NESTING);
    if (in->dialect.symbols && in->depth == 0 && in->shape.count > 0)
        return refuse(in, "expected one matrix, with at most a factor before it");
    in->at = stbc_cutter_opener(in->at);
    const int levels = in->blocks[in->depth].levels + (*in->at != '(');
    in->blocks[++in->depth] = (block){in->at, in->shape.count, levels, in->next_factor};
    in->next_factor = 1;
    const stbc_status status = end_block(in, in->shape.row_start);
    in->at += status == STBC_OK;
    return status;
}

/* At the end of A = {{...}, {...}}, which may hold some of the matrices. */
static bool is_named_list(const reader *in)
{
    const block *list = &in->blocks[in->depth];
    return in->shape.rows && in->depth == 1 && in->heading && in->heading_start == list->start &&
           in->last_closer && in->last_closer > list->opener && stbc_layout_is_between(&in->shape);
}

static stbc_status close_bracket(reader *in)
{
    static const char pairs[] = "()[]{}";
    const block *closed = &in->blocks[in->depth];
    if (in->depth == 0 || strchr(pairs, *closed->opener)[1] != *in->at)
        return refuse(in, "\"%c\" matches no bracket", *in->at);
    stbc_status status = in->shape.row_start > closed->start
                             ? stbc_layout_end_row(&in->shape, false, in->at, in->error)
                             : STBC_OK;
    if (status == STBC_OK && !is_named_list(in))
        status = end_block(in, closed->start);
    if (status == STBC_OK)
        status = scale(in, closed->start, closed->factor);
    if (status != STBC_OK)
        return status;
    in->depth--;
    in->last_closer = in->at++;
    return read_suffix(in, closed->start);
}

/* The heading is what was blanked just before its equals sign. */
static stbc_status read_heading(reader *in)
{
    if (!stbc_layout_is_between(&in->shape))
        return in->shape.rows ? refuse(in,
                                       "this heading follows %d entries, but a matrix has "
                                       "tx_antennas x time_slots = %d",
                                       in->shape.count, matrix_size(in))
                              : refuse(in, "expected one matrix, but a heading follows entries");
    const char *start = in->at;
    while (start > in->text && start[-1] == ' ')
        start--;
    in->heading = in->decorated + (start - in->text);
    in->heading += strspn(in->heading, " \n\"");
    in->heading_start = in->shape.count;
    in->heading_end = in->decorated + (in->at - in->text);
    return end_bare_factor(in);
}

/* At a comma. Those after a whole row or a bracket, or alone on a line, are harmless. */
static bool is_empty_cell(const reader *in)
{
    const char next = in->at[1 + strspn(in->at + 1, " ")];
    const int entries = in->shape.count - in->shape.row_start;
    if (in->depth > 0)
        return next == ',' && entries > 0;
    if (in->at == in->text || in->at[-1] == '\n')
        return strspn(in->at, ", ") < strcspn(in->at, "\n");
    if (!in->shape.rows)
        return next == ',' && entries > 0;
    return (!next || stbc_text_is_one_of(next, ",\n")) && entries % in->shape.columns != 0;
}

/* NumPy and Python wrap long rows inside their brackets. */
static bool line_ends_row(const reader *in)
{
    if (in->depth == 0 || in->shape.rows)
        return in->depth == 0;
    const char *end = in->at;
    while (end[-1] == ' ')
        end--;
    return in->blocks[in->depth].levels < 2 && !in->dialect.braces && !in->dialect.padded &&
           (in->dialect.symbols || end[-1] != ',');
}

/* Outside brackets, semicolons may part the cells of a CSV file, as the first one shows. */
static bool semicolon_ends_row(reader *in)
{
    if (in->depth > 0 || in->dialect.symbols)
        return true;
    in->cells_end_in_semicolons |= in->shape.rows || in->shape.count - in->shape.row_start == 1;
    return !in->cells_end_in_semicolons;
}

static stbc_status read_separator(reader *in)
{
    const char c = *in->at;
    if (c == ',' && is_empty_cell(in))
        return refuse(in, "an entry is missing beside a comma");
    if (c == '=')
        return read_heading(in);
    if (c == ';' && !in->shape.rows && in->blocks[in->depth].levels > 1)
        return refuse(in, "a matrix cannot hold matrices; write out the entries");
    if (c == ';' ? semicolon_ends_row(in) : c == '\n' && line_ends_row(in))
        return stbc_layout_end_row(&in->shape, in->depth == 0, in->at, in->error);
    return STBC_OK;
}

static stbc_status read_next(reader *in)
{
    if (stbc_cutter_opener(in->at))
        return open_bracket(in);
    if (stbc_text_is_one_of(*in->at, ")]}"))
        return close_bracket(in);
    if (!stbc_text_is_one_of(*in->at, " \n,;="))
        return read_entry_or_factor(in);
    const stbc_status status = read_separator(in);
    in->at += status == STBC_OK;
    return status;
}

/* On failure, in->at is where to look. */
static stbc_status read_all(reader *in)
{
    stbc_status status = STBC_OK;
    while (status == STBC_OK && *in->at)
        status = read_next(in);
    if (status == STBC_OK && in->depth > 0) {
        in->at = in->blocks[in->depth].opener;
        return refuse(in, "the bracket opened here is never closed");
    }
    if (status == STBC_OK)
        status = stbc_layout_end_row(&in->shape, true, in->at, in->error);
    if (stbc_layout_check_whole(&in->shape, &in->at, in->error) != STBC_OK)
        return STBC_ERROR_INPUT;
    if (status != STBC_OK || (status = end_bare_factor(in)) != STBC_OK)
        return status;
    while (in->at > in->text && stbc_text_is_one_of(in->at[-1], " \n"))
        in->at--;
    if (!in->shape.rows)
        return in->shape.count > 0 ? STBC_OK : refuse(in, "it has no entries");
    if (in->shape.count == 0 || !stbc_layout_is_between(&in->shape))
        return refuse(in, "the file ends after %d entries, but a matrix has %d x %d",
                      in->shape.count, in->shape.rows, in->shape.columns);
    if (!stbc_layout_is_ambiguous(&in->shape))
        return STBC_OK;
    in->at = in->text + strspn(in->text, " \n");
    return refuse(in, "each line could be one matrix, or one row of all the matrices side by side; "
                      "write one row per line, or brackets around each matrix");
}

static stbc_status transpose(stbc_matrices *list, stbc_error *error)
{
    stbc_entry *moved = malloc((size_t)list->count * sizeof *moved);
    if (!moved)
        return stbc_out_of_memory(error);
    const int rows = list->rows, columns = list->columns;
    for (int e = 0; e < list->count; e++)
        moved[e % columns * rows + e / columns] = list->entries[e];
    free(list->entries);
    list->entries = moved;
    list->rows = columns;
    list->columns = rows;
    return STBC_OK;
}

/* `decorated` is plain, without comments or LaTeX. */
static stbc_status read_plain(stbc_matrices *list, const char *decorated, stbc_scope *scope,
                              stbc_error *error)
{
    const int room = list->rows ? STBC_MAX_REALS * list->rows * list->columns : MOST_IN_A_TABLE;
    list->entries = malloc((size_t)room * sizeof *list->entries);
    char *text = list->entries ? strdup(decorated) : NULL;
    if (!text)
        return stbc_out_of_memory(error);
    stbc_decoration_blank_rest(text, !list->rows);
    reader in = {.text = text,
                 .at = text,
                 .decorated = decorated,
                 .dialect = stbc_cutter_dialect(text, scope->has_symbols),
                 .scope = scope,
                 .list = list,
                 .shape = {.rows = list->rows, .columns = list->columns},
                 .room = room,
                 .counted = decorated,
                 .line = 1,
                 .next_factor = 1,
                 .error = error};
    const stbc_status status = read_all(&in);
    list->line = stbc_text_line(decorated, decorated + (in.at - text));
    free(text);
    if (status != STBC_OK)
        return status;
    list->count = in.shape.count;
    list->columns = in.shape.columns;
    list->rows = list->rows ? list->rows : list->count / list->columns;
    return in.transposed ? transpose(list, error) : STBC_OK;
}

stbc_status stbc_matrices_read(stbc_matrices *list, const char *text, stbc_scope *scope,
                               stbc_error *error)
{
    char *plain = stbc_text_plain(text);
    if (!plain)
        return stbc_out_of_memory(error);
    const char *unclosed = stbc_decoration_blank_comments(plain);
    list->line = unclosed ? stbc_text_line(plain, unclosed) : 1;
    stbc_status status = unclosed
                             ? stbc_fail(error, STBC_ERROR_INPUT,
                                         "the comment opened by %.2s is never closed", unclosed)
                             : stbc_latex_translate(&plain, &list->line, error);
    if (status == STBC_OK)
        status = read_plain(list, plain, scope, error);
    free(plain);
    return status;
}

void stbc_matrices_release(stbc_matrices *list)
{
    free(list->entries);
    list->entries = NULL;
}
