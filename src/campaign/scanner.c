#include "campaign/scanner.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "campaign/keys.h"
#include "campaign/pasted.h"
#include "notation/latex_commands.h"
#include "notation/text.h"

static const char all_marks[] = "=:;,()[]{}";

bool token_is_mark(const token *next, const char *marks)
{
    return next->kind == TOKEN_MARK && stbc_text_is_one_of(next->text[0], marks);
}

static bool starts_comment(const char *at)
{
    return at[0] == '#' || (at[0] == '/' && stbc_text_is_one_of(at[1], "/*"));
}

static void move_to(scanner *source, const char *place)
{
    source->line += stbc_text_line(source->at, place) - 1;
    source->at = place;
}

static stbc_status skip_block_comment(scanner *source, stbc_error *error)
{
    const char *end = strstr(source->at + 2, "*/");
    if (!end)
        return stbc_fail(error, STBC_ERROR_INPUT, "the comment opened by /* is never closed");
    move_to(source, end + 2);
    return STBC_OK;
}

static stbc_status skip_blanks(scanner *source, stbc_error *error)
{
    for (;;) {
        if (stbc_text_is_one_of(stbc_text_peek(source->at), " \n")) {
            source->line += *source->at == '\n';
            source->at = stbc_text_next(source->at);
        } else if (strncmp(source->at, "/*", 2) == 0) {
            const stbc_status status = skip_block_comment(source, error);
            if (status != STBC_OK)
                return status;
        } else if (starts_comment(source->at)) {
            source->at += strcspn(source->at, "\n");
        } else {
            return STBC_OK;
        }
    }
}

/* A straight quote is closed by a straight one, so that a label can hold curly ones; failing that,
 * or after a curly one, any quote of the same kind will do. */
static const char *closing_quote(const char *opening, bool on_its_line)
{
    const char *curly = NULL;
    for (const char *at = stbc_text_next(opening); *at && !(on_its_line && *at == '\n');
         at = stbc_text_next(at)) {
        if (at[0] == '\\' && (at[1] == '\\' || at[1] == *opening)) {
            at++;
        } else if (stbc_text_peek(at) == stbc_text_peek(opening)) {
            if (*at == *opening || *opening != stbc_text_peek(opening))
                return at;
            curly = curly ? curly : at;
        }
    }
    return curly;
}

/* Reads one byte of a string. Between dollar signs, \rho and \theta are LaTeX and no escapes. */
static char unescape(const char **at, char quote, bool latex)
{
    static const char letters[] = "nrtf", controls[] = "\n\r\t\f";
    const char *c = (*at)++;
    if (c[0] != '\\')
        return c[0];
    if (c[1] == '\\' || c[1] == quote)
        return *(*at)++;
    if (!latex && stbc_text_is_one_of(c[1], letters))
        return controls[strchr(letters, *(*at)++) - letters];
    if (!latex && c[1] == 'x' && isxdigit((unsigned char)c[2]) && isxdigit((unsigned char)c[3])) {
        *at += 3;
        return (char)strtol((const char[]){c[2], c[3], '\0'}, NULL, 16);
    }
    return c[0];
}

/* Whether the string is LaTeX as it stands in a paper, and not with its backslashes doubled. */
static bool is_raw_latex(const char *at, const char *end)
{
    bool ampersand = false, doubled = false;
    while (at < end) {
        const size_t run = strspn(at, "\\");
        const bool command =
            run > 0 && stbc_text_is_letter(at[run]) && stbc_latex_command_at(at + run - 1);
        if (command && run % 2 == 1)
            return true;
        doubled |= command || run >= 4;
        ampersand |= *at == '&';
        at += run ? run : 1;
    }
    return ampersand && !doubled;
}

static stbc_status check_length(const char *start, const char *end, bool matrix, stbc_error *error)
{
    const int limit = matrix ? STBC_MAX_MATRIX_BYTES : STBC_MAX_VALUE_BYTES;
    if (end - start > limit)
        return stbc_fail(error, STBC_ERROR_INPUT, "a value is longer than the limit of %d bytes",
                         limit);
    return STBC_OK;
}

/* Only what starts like a matrix may go on over several lines. */
static const char *end_of_string(const scanner *source)
{
    const char *start = stbc_text_next(source->at), *end = closing_quote(source->at, true);
    if (end || !source->key || source->in_list)
        return end;
    const bool matrix = key_takes_table(source->key) || start[strspn(start, " \t")] == '\n' ||
                        stbc_text_is_one_of(start[strcspn(start, "[{\\$\n")], "[{\\$");
    return matrix ? closing_quote(source->at, false) : NULL;
}

static stbc_status scan_string(scanner *source, token *next, stbc_error *error)
{
    const char *start = stbc_text_next(source->at), *end = end_of_string(source);
    if (!end)
        return stbc_fail(error, STBC_ERROR_INPUT, "a quote is not closed on this line");
    if (check_length(start, end, source->key != NULL, error) != STBC_OK)
        return STBC_ERROR_INPUT;
    if (source->key && key_takes_table(source->key) && end[0] == '\'' && end[1] == '\'')
        return stbc_fail(error, STBC_ERROR_INPUT, "put a matrix with primes in double quotes");
    const bool raw = source->key && is_raw_latex(start, end);
    size_t length = 0;
    bool latex = false;
    for (const char *at = start; at < end;) {
        latex ^= *at == '$';
        next->text[length++] = (char)(raw ? *at++ : unescape(&at, *source->at, latex));
    }
    next->text[length] = '\0';
    if (strlen(next->text) != length || !stbc_text_is_utf8(next->text))
        return stbc_fail(error, STBC_ERROR_INPUT, "the \\x escapes in a string do not spell UTF-8");
    move_to(source, stbc_text_next(end));
    return STBC_OK;
}

/* The parenthesis that closes the one at `at` within the setting and the line, or else `at`. */
static const char *end_of_call(const char *at)
{
    int depth = 0;
    for (const char *end = at; end - at <= STBC_MAX_VALUE_BYTES && *end &&
                               !stbc_text_is_one_of(*end, "\n\";") && !starts_comment(end);
         end++)
        if ((depth += (*end == '(') - (*end == ')')) == 0)
            return end;
    return at;
}

/* A word keeps the parentheses that it opens, as in atan(2)/2, and a number its colons. */
static const char *end_of_word(const char *at)
{
    const bool number =
        stbc_text_is_digit(stbc_text_peek(at)) || stbc_text_is_one_of(stbc_text_peek(at), "+-.");
    for (int depth = 0; *at && !starts_comment(at); at = stbc_text_next(at)) {
        const char c = stbc_text_peek(at);
        if (depth == 0 && *at == '(' && end_of_call(at) > at)
            at = end_of_call(at);
        else if (c == '(' || (c == ')' && depth > 0))
            depth += c == '(' ? 1 : -1;
        else if (stbc_text_is_one_of(c, " \n\"'") ||
                 (stbc_text_is_one_of(c, all_marks) && !(number && c == ':')))
            break;
    }
    return at;
}

/* A word, or a value that is pasted without quotes. */
static stbc_status scan_verbatim(scanner *source, const char *end, token *next, stbc_error *error)
{
    if (check_length(source->at, end, next->kind == TOKEN_STRING, error) != STBC_OK)
        return STBC_ERROR_INPUT;
    *stpncpy(next->text, source->at, (size_t)(end - source->at)) = '\0';
    move_to(source, end);
    return STBC_OK;
}

stbc_status scanner_next(scanner *source, token *next, stbc_error *error)
{
    const char *start = source->at;
    const stbc_status status = skip_blanks(source, error);
    const char c = stbc_text_peek(source->at);
    next->kind = TOKEN_END;
    next->line = source->line;
    next->spaced = source->at != start;
    next->text[0] = '\0';
    if (status != STBC_OK || !c)
        return status;
    const char *pasted = source->key && source->starts_value ? pasted_end(source) : NULL;
    if (pasted || stbc_text_is_one_of(c, "\"'")) {
        next->kind = TOKEN_STRING;
        return pasted ? scan_verbatim(source, pasted, next, error)
                      : scan_string(source, next, error);
    }
    if (!stbc_text_is_one_of(c, all_marks)) {
        next->kind = TOKEN_WORD;
        return scan_verbatim(source, end_of_word(source->at), next, error);
    }
    next->kind = TOKEN_MARK;
    next->text[0] = (char)(c == ':' ? '=' : c);
    next->text[1] = '\0';
    source->at = stbc_text_next(source->at);
    return STBC_OK;
}
