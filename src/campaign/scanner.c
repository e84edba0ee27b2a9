#include "campaign/scanner.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "notation/text.h"

static const char marks[] = "=:;,()[]{}";

static bool starts_comment(const char *at)
{
    return at[0] == '#' || (at[0] == '/' && stbc_text_is_one_of(at[1], "/*"));
}

static stbc_status skip_block_comment(scanner *source, stbc_error *error)
{
    const char *end = strstr(source->at + 2, "*/");
    if (!end)
        return stbc_fail(error, STBC_ERROR_INPUT, "the comment opened by /* is never closed");
    for (; source->at < end + 2; source->at++)
        source->line += *source->at == '\n';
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
static const char *closing_quote(const char *opening)
{
    const char *curly = NULL;
    for (const char *at = stbc_text_next(opening); *at && *at != '\n'; at = stbc_text_next(at)) {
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

static stbc_status too_long(stbc_error *error)
{
    return stbc_fail(error, STBC_ERROR_INPUT, "a value is longer than the limit of %d bytes",
                     STBC_MAX_VALUE_BYTES);
}

static stbc_status scan_string(scanner *source, token *next, stbc_error *error)
{
    const char *end = closing_quote(source->at);
    if (!end)
        return stbc_fail(error, STBC_ERROR_INPUT, "a quote is not closed on this line");
    if (end - stbc_text_next(source->at) > STBC_MAX_VALUE_BYTES)
        return too_long(error);
    size_t length = 0;
    bool latex = false;
    for (const char *at = stbc_text_next(source->at); at < end;) {
        latex ^= *at == '$';
        next->text[length++] = unescape(&at, *source->at, latex);
    }
    next->text[length] = '\0';
    if (strlen(next->text) != length || !stbc_text_is_utf8(next->text))
        return stbc_fail(error, STBC_ERROR_INPUT, "the \\x escapes in a string do not spell UTF-8");
    source->at = stbc_text_next(end);
    return STBC_OK;
}

/* A word keeps the parentheses that it opens, as in atan(2)/2, and a number its colons. */
static const char *end_of_word(const char *at)
{
    const bool number =
        stbc_text_is_digit(stbc_text_peek(at)) || stbc_text_is_one_of(stbc_text_peek(at), "+-.");
    for (int depth = 0; *at && !starts_comment(at); at = stbc_text_next(at)) {
        const char c = stbc_text_peek(at);
        if (c == '(' || (c == ')' && depth > 0))
            depth += c == '(' ? 1 : -1;
        else if (stbc_text_is_one_of(c, " \n\"'") ||
                 (stbc_text_is_one_of(c, marks) && !(number && c == ':')))
            break;
    }
    return at;
}

static stbc_status scan_word(scanner *source, token *next, stbc_error *error)
{
    const size_t length = (size_t)(end_of_word(source->at) - source->at);
    if (length > STBC_MAX_VALUE_BYTES)
        return too_long(error);
    *stpncpy(next->text, source->at, length) = '\0';
    source->at += length;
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
    if (stbc_text_is_one_of(c, "\"'")) {
        next->kind = TOKEN_STRING;
        return scan_string(source, next, error);
    }
    if (!stbc_text_is_one_of(c, marks)) {
        next->kind = TOKEN_WORD;
        return scan_word(source, next, error);
    }
    next->kind = TOKEN_MARK;
    next->text[0] = (char)(c == ':' ? '=' : c);
    next->text[1] = '\0';
    source->at = stbc_text_next(source->at);
    return STBC_OK;
}
