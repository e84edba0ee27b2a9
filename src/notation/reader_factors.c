#include "notation/reader.h"
#include "notation/text.h"

/* Multiplies the entries from `start` on. */
static stbc_status scale(stbc_reader *in, int start, stbc_complex factor)
{
    const stbc_form form = {.constant = factor};
    stbc_status status = STBC_OK;
    for (int e = start; status == STBC_OK && factor != 1 && e < in->shape.count; e++)
        status = stbc_form_combine(&in->list->entries[e].value, '*', &form, in->error);
    return status;
}

stbc_status stbc_reader_end_bare_factor(stbc_reader *in)
{
    const stbc_reader_block *rows = &in->blocks[0];
    if (!in->bare_factor)
        return STBC_OK;
    if (in->shape.rows && in->shape.count - rows->start != stbc_reader_matrix_size(in)) {
        in->at = in->bare_factor;
        return stbc_reader_refuse(in,
                                  "a factor needs one matrix below it, or brackets around several");
    }
    in->bare_factor = NULL;
    return scale(in, rows->start, rows->factor);
}

/* Whether only blanks part `at` from the last closing bracket, or `at` goes on with a sum. */
static bool continues_matrix(const stbc_reader *in)
{
    return in->last_closer && (in->last_closer + 1 + strspn(in->last_closer + 1, " ") == in->at ||
                               (stbc_text_is_one_of(in->at[0], "+-") && in->at[1] == ' '));
}

/* The star of ^* conjugates. */
static bool ends_in_times(const stbc_reader *in, const char *end)
{
    return end[-1] == '*' && (end - 1 == in->at || end[-2] != '^');
}

static bool precedes_bracket(const stbc_reader *in, const char *end)
{
    const bool may_stand_above = (ends_in_times(in, end) && in->depth == 0) || in->dialect.braces;
    return stbc_cutter_opener(end + strspn(end, may_stand_above ? " \n" : " "));
}

bool stbc_reader_at_factor(const stbc_reader *in, const char *end)
{
    if (stbc_reader_matrix_size(in) == 1 && !ends_in_times(in, end)) /* a matrix itself */
        return false;
    const bool heads_rows = ends_in_times(in, end) && in->depth == 0 && !in->dialect.symbols;
    return in->shape.count == in->shape.row_start && (heads_rows || precedes_bracket(in, end));
}

stbc_status stbc_reader_factor(stbc_reader *in, const char *end)
{
    if (continues_matrix(in))
        return stbc_reader_refuse(in,
                                  "matrices cannot be added or multiplied; write out the entries");
    stbc_form factor;
    stbc_status status = stbc_entry_read_factor(&factor, in->at, end, true, in->scope, in->error);
    if (status == STBC_OK && in->depth == 0)
        status = stbc_reader_end_bare_factor(in);
    if (status != STBC_OK)
        return status;
    if (precedes_bracket(in, end)) {
        in->next_factor = factor.constant;
    } else {
        in->blocks[0] = (stbc_reader_block){.start = in->shape.count, .factor = factor.constant};
        in->bare_factor = in->at;
    }
    in->at = end;
    return STBC_OK;
}

stbc_status stbc_reader_suffix(stbc_reader *in, const stbc_reader_block *closed)
{
    /* The prime of j*[...]' does not reach the j. */
    stbc_status status = stbc_reader_transpose(in, closed);
    if (status == STBC_OK)
        status = scale(in, closed->start, closed->factor);
    const char *at = in->at + strspn(in->at, " ");
    if (status != STBC_OK || !stbc_text_is_one_of(at[at[0] == '.'], "*/"))
        return status;
    const char *end = stbc_cutter_end_of_entry(&in->dialect, at);
    if (stbc_text_is_one_of(end[-1], "*/+-"))
        return stbc_reader_refuse(in,
                                  "matrices cannot be added or multiplied; write out the entries");
    stbc_form factor;
    status = stbc_entry_read_factor(&factor, at, end, false, in->scope, in->error);
    if (status != STBC_OK)
        return status;
    in->at = end;
    return scale(in, closed->start, factor.constant);
}
