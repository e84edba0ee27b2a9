#include "notation/reader.h"

#include "notation/text.h"

/* Entries */

/* "1,0" and "1 0" are two entries each, but "0,5 0,5" and "0,5;0,5" are not four. */
static stbc_status watch_separator(stbc_reader *in, const char *end)
{
    const char next = end[strspn(end, " ")];
    in->comma_between_digits |=
        stbc_text_is_digit(end[-1]) && end[0] == ',' && stbc_text_is_digit(end[1]);
    in->other_separator |=
        next == ';' ? in->depth == 0 : next && !stbc_text_is_one_of(next, ",=[]{})\n");
    if (in->comma_between_digits && in->other_separator && !in->dialect.symbols)
        return stbc_reader_refuse(in,
                                  "it seems to hold decimal commas; write decimals with a point");
    return STBC_OK;
}

static stbc_status blame_entry(const stbc_reader *in, const stbc_entry *entry)
{
    const stbc_layout *shape = &in->shape;
    const int index = shape->rows ? shape->count % stbc_reader_matrix_size(in) : shape->row_start;
    stbc_error_prefix(
        in->error, "row %d, column %d, \"%s\": ", shape->columns ? index / shape->columns + 1 : 1,
        (shape->rows ? index % shape->columns : shape->count - index) + 1, entry->text);
    if (shape->rows)
        stbc_error_prefix(in->error, "matrix %d, ", shape->count / stbc_reader_matrix_size(in) + 1);
    return STBC_ERROR_INPUT;
}

/* Among commas, blanks multiply, unless only MATLAB's reading makes sense, as in [s1 s2, s3]. */
static stbc_status evaluate(stbc_reader *in, stbc_entry *entry, const char **end)
{
    const stbc_scope before = *in->scope;
    const stbc_status status = stbc_entry_read(entry, in->at, *end, in->scope, in->error);
    if (!in->dialect.commas || in->dialect.braces || in->blocks[in->depth].levels > 1)
        return status;
    if (stbc_cutter_has_loose_sign(in->at, *end))
        return stbc_reader_refuse(in, "a -b could be one entry or two: write a - b, or a, -b");
    if (status != STBC_ERROR_INPUT)
        return status;
    const char *sooner = stbc_cutter_end_of_entry(&(stbc_dialect){.symbols = true}, in->at);
    stbc_entry first = *entry;
    *in->scope = before;
    if (sooner >= *end || stbc_entry_read(&first, in->at, sooner, in->scope, NULL) != STBC_OK ||
        first.value.constant != 0)
        return status;
    *entry = first;
    *end = sooner;
    return STBC_OK;
}

static stbc_status read_entry(stbc_reader *in, const char *end)
{
    stbc_layout *shape = &in->shape;
    if (shape->count == in->room && !shape->rows)
        return stbc_reader_refuse(in, "there are more than the limit of %d entries", in->room);
    if (shape->count == in->room)
        return stbc_reader_refuse(in,
                                  "there are more than the limit of %d matrices of %d x %d entries",
                                  STBC_MAX_REALS, shape->rows, shape->columns);
    if (in->dialect.symbols && in->depth == 0 && in->last_closer)
        return stbc_reader_refuse(in, "\"%.24s\" follows the matrix", in->at);
    if (shape->count == 0)
        in->levels = in->blocks[in->depth].levels;
    if (!shape->rows && in->levels != in->blocks[in->depth].levels)
        return stbc_reader_refuse(
            in, "a matrix cannot hold matrices; within an entry, use parentheses");
    if (shape->rows && in->heading && stbc_layout_is_between(shape))
        snprintf(in->list->headings[shape->count / stbc_reader_matrix_size(in)],
                 STBC_QUOTATION_SIZE, "%.*s", (int)(in->heading_end - in->heading), in->heading);
    stbc_entry *entry = &in->list->entries[shape->count];
    const char *place = in->decorated + (in->at - in->text);
    entry->line = in->line += stbc_text_line(in->counted, place) - 1;
    in->counted = place;
    const stbc_status status = evaluate(in, entry, &end);
    if (status != STBC_OK)
        return status == STBC_ERROR_INPUT ? blame_entry(in, entry) : status;
    shape->count++;
    in->at = end;
    return watch_separator(in, end);
}

/* Brackets, rows and headings */

static stbc_status end_block(stbc_reader *in, int start)
{
    return stbc_layout_end_block(&in->shape, start, in->at, in->error);
}

static stbc_status open_bracket(stbc_reader *in)
{
    if (in->depth == STBC_MAX_NESTING)
        return stbc_reader_refuse(in, "brackets are nested deeper than the limit of %d",
                                  STBC_MAX_NESTING);
    if (in->dialect.symbols && in->depth == 0 && in->shape.count > 0)
        return stbc_reader_refuse(in, "expected one matrix, with at most a factor before it");
    in->at = stbc_cutter_opener(in->at);
    const int levels = in->blocks[in->depth].levels + (*in->at != '(');
    in->blocks[++in->depth] =
        (stbc_reader_block){in->at, in->shape.count, levels, in->next_factor, false};
    in->next_factor = 1;
    const stbc_status status = end_block(in, in->shape.row_start);
    in->at += status == STBC_OK;
    return status;
}

/* At the end of A = {{...}, {...}}, which may hold some of the matrices. */
static bool is_named_list(const stbc_reader *in)
{
    const stbc_reader_block *list = &in->blocks[in->depth];
    return in->shape.rows && in->depth == 1 && in->heading && in->heading_start == list->start &&
           in->last_closer && in->last_closer > list->opener && stbc_layout_is_between(&in->shape);
}

static stbc_status close_bracket(stbc_reader *in)
{
    static const char pairs[] = "()[]{}";
    const stbc_reader_block *closed = &in->blocks[in->depth];
    if (in->depth == 0 || strchr(pairs, *closed->opener)[1] != *in->at)
        return stbc_reader_refuse(in, "\"%c\" matches no bracket", *in->at);
    if (closed->is_column && !stbc_layout_is_between(&in->shape))
        return stbc_reader_refuse(in, "a column in brackets must hold all the entries of a matrix");
    stbc_status status = in->shape.row_start > closed->start
                             ? stbc_layout_end_row(&in->shape, false, in->at, in->error)
                             : STBC_OK;
    if (status == STBC_OK && !is_named_list(in))
        status = end_block(in, closed->start);
    if (status != STBC_OK)
        return status;
    in->depth--;
    in->last_closer = in->at++;
    return stbc_reader_suffix(in, closed);
}

/* The heading is what was blanked just before its equals sign, and what that replaced. */
static stbc_status read_heading(stbc_reader *in)
{
    if (!stbc_layout_is_between(&in->shape))
        return in->shape.rows
                   ? stbc_reader_refuse(in,
                                        "this heading follows %d entries, but a matrix has "
                                        "tx_antennas x time_slots = %d",
                                        in->shape.count, stbc_reader_matrix_size(in))
                   : stbc_reader_refuse(in, "expected one matrix, but a heading follows entries");
    const char *start = in->at;
    while (start > in->text && start[-1] == ' ')
        start--;
    in->heading = in->decorated + (start - in->text);
    in->heading += strspn(in->heading, " \n\"");
    in->heading_start = in->shape.count;
    in->heading_end = in->decorated + (in->at - in->text) + 1;
    return stbc_reader_end_bare_factor(in);
}

/* At a comma. Those after a whole row or a bracket, or alone on a line, are harmless. */
static bool is_empty_cell(const stbc_reader *in)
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
static bool line_ends_row(const stbc_reader *in)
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
static bool semicolon_ends_row(stbc_reader *in)
{
    if (in->depth > 0 || in->dialect.symbols)
        return true;
    in->cells_end_in_semicolons |= in->shape.rows || in->shape.count - in->shape.row_start == 1;
    return !in->cells_end_in_semicolons;
}

static stbc_status read_separator(stbc_reader *in)
{
    const char c = *in->at;
    if (c == ',' && is_empty_cell(in))
        return stbc_reader_refuse(in, "an entry is missing beside a comma");
    if (c == '=')
        return read_heading(in);
    if (c == ';' && !in->shape.rows && in->blocks[in->depth].levels > 1)
        return stbc_reader_refuse(in, "a matrix cannot hold matrices; write out the entries");
    in->blocks[in->depth].is_column |= c == ';' && in->shape.rows && in->shape.columns > 1 &&
                                       in->shape.count - in->shape.row_start == 1;
    if (c == ';' ? semicolon_ends_row(in) : c == '\n' && line_ends_row(in))
        return stbc_layout_end_row(&in->shape, in->depth == 0, in->at, in->error);
    return STBC_OK;
}

static stbc_status read_next(stbc_reader *in)
{
    if (stbc_cutter_opener(in->at))
        return open_bracket(in);
    if (stbc_text_is_one_of(*in->at, ")]}"))
        return close_bracket(in);
    if (!stbc_text_is_one_of(*in->at, " \n,;=")) {
        const char *end = stbc_cutter_end_of_entry(&in->dialect, in->at);
        return stbc_reader_at_factor(in, end) ? stbc_reader_factor(in, end) : read_entry(in, end);
    }
    const stbc_status status = read_separator(in);
    in->at += status == STBC_OK;
    return status;
}

stbc_status stbc_reader_walk(stbc_reader *in)
{
    stbc_status status = STBC_OK;
    while (status == STBC_OK && *in->at)
        status = read_next(in);
    if (status == STBC_OK && in->depth > 0) {
        in->at = in->blocks[in->depth].opener;
        return stbc_reader_refuse(in, "the bracket opened here is never closed");
    }
    if (status == STBC_OK)
        status = stbc_layout_end_row(&in->shape, true, in->at, in->error);
    if (stbc_layout_check_whole(&in->shape, &in->at, in->error) != STBC_OK)
        return STBC_ERROR_INPUT;
    if (status != STBC_OK || (status = stbc_reader_end_bare_factor(in)) != STBC_OK)
        return status;
    while (in->at > in->text && stbc_text_is_one_of(in->at[-1], " \n"))
        in->at--;
    if (!in->shape.rows)
        return in->shape.count > 0 ? STBC_OK : stbc_reader_refuse(in, "it has no entries");
    if (in->shape.count == 0 || !stbc_layout_is_between(&in->shape))
        return stbc_reader_refuse(in, "the file ends after %d entries, but a matrix has %d x %d",
                                  in->shape.count, in->shape.rows, in->shape.columns);
    if (!stbc_layout_is_ambiguous(&in->shape))
        return STBC_OK;
    in->at = in->text + strspn(in->text, " \n");
    return stbc_reader_refuse(
        in, "each line could be one matrix, or one row of all the matrices side by side; "
            "write one row per line, or brackets around each matrix");
}
