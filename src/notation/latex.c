#include "notation/latex.h"

#include <stdlib.h>

#include "base/append.h"
#include "base/error.h"
#include "notation/latex_commands.h"
#include "notation/latex_layout.h"
#include "notation/latex_names.h"
#include "notation/limits.h"
#include "notation/text.h"

static stbc_status translate_next(stbc_latex *in);

/* Arguments */

/* The \over of the group that opens at `at`, or NULL. */
static const char *find_over(const char *at)
{
    const char *end = stbc_latex_after_group(at, "{}");
    for (int depth = 0; at < end; at++) {
        depth += (*at == '{') - (*at == '}');
        if (depth == 1 && stbc_latex_is(at, STBC_LATEX_OVER))
            return at;
    }
    return NULL;
}

static stbc_status translate_until(stbc_latex *in, char closer)
{
    stbc_status status = STBC_OK;
    const char *over = find_over(in->at);
    fputs(over ? "((" : "(", in->out);
    for (in->at++; status == STBC_OK && *in->at && *in->at != closer;) {
        if (in->at == over) {
            fputs(")/(", in->out);
            in->at = stbc_latex_after_command(over);
        } else {
            status = translate_next(in);
        }
    }
    if (status == STBC_OK && !*in->at)
        return stbc_fail(in->error, STBC_ERROR_INPUT, "\"%c\" is missing at the end", closer);
    in->at += status == STBC_OK;
    fputs(over ? "))" : ")", in->out);
    return status;
}

/* A group or one token, in parentheses. */
static stbc_status translate_argument(stbc_latex *in)
{
    stbc_latex_move_to(in, stbc_text_after_blanks(in->at));
    if (*in->at == '{')
        return translate_until(in, '}');
    if (stbc_text_is_letter(*in->at) || stbc_text_is_digit(*in->at)) {
        fprintf(in->out, "(%c)", *in->at++);
        return STBC_OK;
    }
    if (*in->at != '\\')
        return stbc_fail(in->error, STBC_ERROR_INPUT, "an argument is missing at \"%.24s\"",
                         in->at);
    return translate_next(in);
}

static stbc_status translate_fraction(stbc_latex *in)
{
    fputc('(', in->out);
    stbc_status status = translate_argument(in);
    fputc('/', in->out);
    if (status == STBC_OK)
        status = translate_argument(in);
    fputc(')', in->out);
    return status;
}

static stbc_status translate_root(stbc_latex *in)
{
    const char *degree = *in->at == '[' ? in->at + 1 : NULL;
    const int digits = degree ? (int)strspn(degree, "0123456789") : 0;
    if (degree && (digits == 0 || degree[digits] != ']'))
        return stbc_fail(in->error, STBC_ERROR_INPUT, "the degree of a root must be a number");
    in->at = degree ? degree + digits + 1 : in->at;
    fputs(degree ? "(" : "(sqrt", in->out);
    const stbc_status status = *in->at == '(' ? translate_until(in, ')') : translate_argument(in);
    if (degree)
        fprintf(in->out, "^(1/%.*s)", digits, degree);
    fputc(')', in->out);
    return status;
}

/* After s_1, takes the R of ^R or the like into the subscript. */
static const char *after_part(const char *at, char subscript[STBC_NAME_SIZE])
{
    char mark[STBC_NAME_SIZE] = "";
    const char *end = *at == '^' ? stbc_latex_read_letters(at + 1, mark) : NULL;
    if (!end || mark[1] || !stbc_text_is_one_of(mark[0], "RIQ"))
        return at;
    stbc_append(subscript, STBC_NAME_SIZE, "%s", mark);
    return end;
}

static stbc_status translate_subscript(stbc_latex *in)
{
    if (stbc_text_is_one_of(in->at[1], ",]")) { /* in Mathematica's X[s1_, s2_] := */
        fputc(*in->at++, in->out);
        return STBC_OK;
    }
    char name[STBC_NAME_SIZE] = "";
    const char *end = stbc_latex_read_letters(in->at + 1, name);
    if (!end)
        return stbc_fail(in->error, STBC_ERROR_INPUT,
                         "a subscript holds only letters and digits, unlike \"%.24s\"", in->at);
    /* s_1e^{j} is a product, and s_{1}2 is not s_12. */
    const char *unmarked = end;
    end = after_part(end, name);
    const bool goes_on = end[-1] == '}' || end > unmarked
                             ? stbc_text_is_in_name(*end)
                             : stbc_text_is_digit(end[-1]) && stbc_text_is_letter(*end);
    fprintf(in->out, "_%s%s", name, goes_on ? " " : "");
    stbc_latex_move_to(in, end);
    return STBC_OK;
}

static stbc_status translate_superscript(stbc_latex *in)
{
    const bool primed = in->at > in->text && in->at[-1] == '\'';
    in->at++;
    const bool grouped = *stbc_text_after_blanks(in->at) == '{';
    const char *start = stbc_text_after_blanks(stbc_text_after_blanks(in->at) + grouped);
    const bool star = *start == '*' || stbc_latex_is(start, STBC_LATEX_STAR);
    const bool degree = stbc_latex_is(start, STBC_LATEX_DEGREE);
    const char *end = *start == '\\' ? stbc_latex_after_command(start) : start + star;
    if (star && primed)
        return stbc_fail(in->error, STBC_ERROR_INPUT,
                         "a prime before ^* is no conjugate: give that symbol another name");
    if ((star || degree) && (!grouped || *stbc_text_after_blanks(end) == '}')) {
        stbc_latex_move_to(in, grouped ? stbc_text_after_blanks(end) + 1 : end);
        const stbc_status status = *in->at == '_' ? translate_subscript(in) : STBC_OK; /* s^*_1 */
        fputs(star ? "^*" : " (pi/180)", in->out);
        return status;
    }
    fputc('^', in->out);
    const bool one_digit =
        stbc_text_is_digit(*start) && !stbc_text_is_one_of(start[1], "0123456789.");
    return grouped || one_digit ? translate_argument(in) : STBC_OK;
}

/* \cos\theta needs no parentheses, unless its argument might go on. */
static stbc_status translate_function(stbc_latex *in, const char *function)
{
    char argument[STBC_NAME_SIZE] = "";
    const char *start = stbc_text_after_blanks(in->at);
    const char *end =
        stbc_latex_is(start, STBC_LATEX_LETTER) ? stbc_latex_read_name(start, argument) : NULL;
    if (end && (stbc_text_is_one_of(*stbc_text_after_blanks(end), "/^") ||
                stbc_latex_is(stbc_text_after_blanks(end), STBC_LATEX_LETTER)))
        return stbc_fail(in->error, STBC_ERROR_INPUT, "\\%s needs its argument in parentheses",
                         function);
    fprintf(in->out, stbc_text_is_in_name(*start) ? "%s " : "%s", function);
    stbc_latex_move_to(in, start);
    return STBC_OK;
}

static stbc_status translate_name(stbc_latex *in)
{
    const stbc_latex_command *command = stbc_latex_command_at(in->at);
    char name[STBC_NAME_SIZE] = "";
    const char *end = stbc_latex_read_name(in->at, name);
    if (end) { /* a font may hold a function's name, or a heading */
        const bool script = !strcmp(command->name, "mathcal") || !strcmp(command->name, "mathfrak");
        if (script && stbc_text_is_one_of(name[0], "RI") && !name[1])
            stbc_append(name, sizeof name, name[0] == 'R' ? "e" : "m");
        fprintf(in->out, command->kind == STBC_LATEX_FONT ? "%s" : "(%s)", name);
        stbc_latex_move_to(in, end);
        return STBC_OK;
    }
    const bool bar = strcmp(command->plain, "_bar") == 0;
    if (!bar && command->kind != STBC_LATEX_FONT)
        return stbc_fail(in->error, STBC_ERROR_INPUT, "expected a name at \"%.24s\"", in->at);
    in->at = stbc_latex_after_command(in->at);
    const stbc_status status = translate_argument(in);
    fputs(bar ? "'" : "", in->out);
    return status;
}

/* The text */

static stbc_status translate_command(stbc_latex *in)
{
    const stbc_latex_command *command = stbc_latex_command_at(in->at);
    if (!command || command->kind == STBC_LATEX_DEGREE)
        return stbc_fail(in->error, STBC_ERROR_INPUT, "the LaTeX command %.*s is not understood",
                         (int)(stbc_latex_after_command(in->at) - in->at), in->at);
    const stbc_latex_kind kind = command->kind;
    if (kind == STBC_LATEX_BEGIN || kind == STBC_LATEX_END)
        return stbc_latex_environment(in, kind == STBC_LATEX_END);
    if (kind != STBC_LATEX_PLAIN && kind != STBC_LATEX_REMARK && kind != STBC_LATEX_ROW_END)
        in->cell_is_empty = false;
    if ((kind == STBC_LATEX_FONT || kind == STBC_LATEX_FUNCTION) && in->at > in->text &&
        !stbc_text_is_one_of(in->at[-1], "+-*/^([{"))
        fputc(' ', in->out); /* so that it does not join the name before it */
    if (kind == STBC_LATEX_LETTER || kind == STBC_LATEX_FONT || kind == STBC_LATEX_ACCENT)
        return translate_name(in);
    stbc_latex_move_to(in, stbc_latex_after_command(in->at));
    switch (kind) {
    case STBC_LATEX_FRACTION:
        return translate_fraction(in);
    case STBC_LATEX_ROOT:
        return translate_root(in);
    case STBC_LATEX_FUNCTION:
        return translate_function(in, command->plain);
    case STBC_LATEX_ROW_END:
        return stbc_latex_row_end(in);
    case STBC_LATEX_REMARK:
        for (int argument = 0; argument <= (*command->plain == '2'); argument++)
            stbc_latex_move_to(in, stbc_latex_after_group(in->at, "{}"));
        return STBC_OK;
    case STBC_LATEX_OVER:
        return stbc_fail(in->error, STBC_ERROR_INPUT, "write {a \\over b}, or \\frac{a}{b}");
    case STBC_LATEX_MATRIX:
        return stbc_fail(in->error, STBC_ERROR_INPUT,
                         "expected one matrix, with its rows in braces");
    default:
        fputs(command->plain, in->out);
        return STBC_OK;
    }
}

static bool ends_sentence(const char *at)
{
    at = stbc_text_after_blanks(at);
    return !*at || stbc_text_is_one_of(*at, "$\\");
}

/* At the i of \sqrt{3}/2i, which in print need not belong to the divisor. */
static bool follows_divisor(const stbc_latex *in)
{
    const char *at = in->at;
    while (at > in->text && stbc_text_is_one_of(at[-1], "0123456789."))
        at--;
    return at < in->at && at > in->text && at[-1] == '/';
}

static stbc_status translate_character(stbc_latex *in)
{
    const char c = *in->at;
    if (c == '}' && in->ends_at_brace) {
        in->at++;
        return stbc_latex_close_matrix(in);
    }
    if (stbc_text_is_one_of(c, "ij") && follows_divisor(in))
        fputc(' ', in->out);
    if (!stbc_text_is_one_of(c, " \n~$&"))
        in->cell_is_empty = false;
    if (c == '^')
        return translate_superscript(in);
    if (c == '_')
        return translate_subscript(in);
    char name[STBC_NAME_SIZE] = "";
    const char *end = c == '{' ? stbc_latex_read_letters(in->at, name) : NULL;
    if (end && *end == '_') { /* {s}_1 */
        fprintf(in->out, " %s", name);
        stbc_latex_move_to(in, end);
        return STBC_OK;
    }
    if ((in->in_matrix && stbc_text_is_one_of(c, "[{")) || (c == '{' && find_over(in->at)))
        return translate_until(in, c == '[' ? ']' : '}');
    if (in->in_matrix && stbc_text_is_one_of(c, ",;]}"))
        return stbc_fail(in->error, STBC_ERROR_INPUT, "\"%c\" cannot stand in a LaTeX entry%s", c,
                         c == ',' ? "; write decimals with a point" : "");
    in->at++;
    if (c == '&' && in->in_matrix)
        return stbc_latex_end_cell(in, ",");
    const bool full_stop = c == '.' && !in->in_matrix && ends_sentence(in->at);
    fputc(full_stop || stbc_text_is_one_of(c, "~$&") ? ' ' : c, in->out);
    return STBC_OK;
}

static stbc_status translate_next(stbc_latex *in)
{
    if (stbc_latex_open_matrix(in))
        return STBC_OK;
    if (in->depth > STBC_MAX_NESTING)
        return stbc_fail(in->error, STBC_ERROR_INPUT, "it is nested deeper than the limit of %d",
                         STBC_MAX_NESTING);
    in->depth++;
    const stbc_status status = *in->at == '\\' ? translate_command(in) : translate_character(in);
    in->depth--;
    return status;
}

static stbc_status translate_all(stbc_latex *in)
{
    const bool only_rows =
        strchr(in->at, '&') && !strstr(in->at, "\\begin") && !strstr(in->at, "matrix");
    in->in_matrix = in->cell_is_empty = in->row_is_empty = only_rows;
    fputs(only_rows ? "{{" : "", in->out);
    stbc_status status = STBC_OK;
    while (status == STBC_OK && *in->at)
        status = translate_next(in);
    if (status != STBC_OK || !in->in_matrix)
        return status;
    return only_rows ? stbc_latex_close_matrix(in)
                     : stbc_fail(in->error, STBC_ERROR_INPUT, "the matrix lacks its %s",
                                 in->ends_at_brace ? "closing brace" : "\\end");
}

stbc_status stbc_latex_translate(char **text, int *line, stbc_error *error)
{
    if (!strpbrk(*text, "\\&$") && !strstr(*text, "_{") && !strstr(*text, "*_") &&
        !strstr(*text, "}_"))
        return STBC_OK;
    char *plain = NULL;
    size_t size;
    stbc_latex in = {
        .text = *text, .at = *text, .out = open_memstream(&plain, &size), .error = error};
    if (!in.out)
        return stbc_out_of_memory(error);
    const stbc_status status = translate_all(&in);
    *line = stbc_text_line(*text, in.at);
    if (!stbc_text_finish(in.out, &plain))
        return stbc_out_of_memory(error);
    free(*text);
    *text = plain;
    return status;
}
