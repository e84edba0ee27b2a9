#include "notation/latex_layout.h"

#include "base/error.h"
#include "notation/latex_commands.h"
#include "notation/limits.h"
#include "notation/text.h"

enum { LONGEST_GROUP = 256 };

void stbc_latex_move_to(stbc_latex *in, const char *place)
{
    for (; in->at < place; in->at++)
        if (*in->at == '\n')
            fputc('\n', in->out);
}

const char *stbc_latex_after_group(const char *at, const char brackets[2])
{
    const char *end = stbc_text_after_blanks(at);
    for (int depth = 0; *end && end - at < LONGEST_GROUP && (depth > 0 || *end == brackets[0]);
         end++)
        if ((depth += (*end == brackets[0]) - (*end == brackets[1])) == 0)
            return end + 1;
    return at;
}

/* The end of one bracket, such as \left( or {, or NULL. */
static const char *after_fence(const char *at, const char *brackets)
{
    at = stbc_text_after_blanks(at);
    while (stbc_latex_is(at, STBC_LATEX_PLAIN) &&
           !*stbc_text_after_blanks(stbc_latex_command_at(at)->plain))
        at = stbc_text_after_blanks(stbc_latex_after_command(at));
    at += at[0] == '\\' && stbc_text_is_one_of(at[1], "{}");
    return stbc_text_is_one_of(*at, brackets) ? at + 1 : NULL;
}

/* At \begin or \end. */
static bool names_matrix(const char *at)
{
    const char *name = stbc_latex_after_command(at), *end = stbc_latex_after_group(name, "{}");
    for (; name < end; name++)
        if (strncmp(name, "matrix", 6) == 0 || strncmp(name, "{array", 6) == 0)
            return true;
    return false;
}

static bool may_open_matrix(const char *at)
{
    return stbc_text_is_one_of(*at, "([{") || strncmp(at, "\\{", 2) == 0 ||
           stbc_latex_is(at, STBC_LATEX_BEGIN) || stbc_latex_is(at, STBC_LATEX_MATRIX);
}

/* Where the cells start after \begin{array}{cc}, \matrix{ or the like; NULL at anything else. */
static const char *first_cell(const char *at)
{
    if (stbc_latex_is(at, STBC_LATEX_MATRIX)) {
        at = stbc_text_after_blanks(stbc_latex_after_command(at));
        return *at == '{' ? at + 1 : NULL;
    }
    if (!stbc_latex_is(at, STBC_LATEX_BEGIN) || !names_matrix(at))
        return NULL;
    at = stbc_latex_after_group(stbc_latex_after_command(at), "{}");
    if (at[-2] == 'y')
        return stbc_latex_after_group(stbc_latex_after_group(at, "[]"), "{}");
    return at[-2] == '*' ? stbc_latex_after_group(at, "[]") : at;
}

bool stbc_latex_open_matrix(stbc_latex *in)
{
    if (in->in_matrix || !may_open_matrix(in->at))
        return false;
    const char *at = in->at;
    int fences = 0;
    for (; fences < STBC_MAX_NESTING && after_fence(at, "([{"); fences++)
        at = stbc_text_after_blanks(after_fence(at, "([{"));
    const char *cells = first_cell(at);
    if (!cells)
        return false;
    fputs(" {{", in->out);
    stbc_latex_move_to(in, cells);
    in->ends_at_brace = stbc_latex_is(at, STBC_LATEX_MATRIX);
    in->fences = fences;
    in->in_matrix = in->cell_is_empty = in->row_is_empty = true;
    return true;
}

stbc_status stbc_latex_end_cell(stbc_latex *in, const char *separator)
{
    const bool row_ends = *separator != ',';
    if (in->cell_is_empty && !(row_ends && in->row_is_empty))
        return stbc_fail(in->error, STBC_ERROR_INPUT, "an entry is missing beside &; write 0");
    fputs(separator, in->out);
    in->cell_is_empty = true;
    in->row_is_empty = row_ends;
    return STBC_OK;
}

stbc_status stbc_latex_close_matrix(stbc_latex *in)
{
    const stbc_status status = stbc_latex_end_cell(in, "}}");
    for (; in->fences > 0 && after_fence(in->at, ")]}"); in->fences--)
        stbc_latex_move_to(in, after_fence(in->at, ")]}"));
    in->in_matrix = in->ends_at_brace = false;
    return status;
}

stbc_status stbc_latex_environment(stbc_latex *in, bool ends)
{
    const bool matrix = names_matrix(in->at);
    if (matrix && ends != in->in_matrix)
        return stbc_fail(in->error, STBC_ERROR_INPUT,
                         ends ? "\\end has no \\begin" : "a matrix cannot hold matrices");
    stbc_latex_move_to(in, stbc_latex_after_group(stbc_latex_after_command(in->at), "{}"));
    return matrix ? stbc_latex_close_matrix(in) : STBC_OK;
}

stbc_status stbc_latex_row_end(stbc_latex *in)
{
    const char *end = stbc_latex_after_group(in->at, "[]");
    if (*in->at == '[' && end > in->at + 3 && stbc_text_is_letter(end[-2]) &&
        stbc_text_is_letter(end[-3]))
        stbc_latex_move_to(in, end);
    fputs(in->in_matrix ? "" : ";", in->out);
    return in->in_matrix ? stbc_latex_end_cell(in, "},{") : STBC_OK;
}
