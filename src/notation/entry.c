#include "notation/entry.h"

#include <stdlib.h>

#include "base/error.h"
#include "notation/expression.h"
#include "notation/text.h"

static void quote(char quotation[STBC_QUOTATION_SIZE], const char *text)
{
    snprintf(quotation, STBC_QUOTATION_SIZE, "%.*s", (int)strcspn(text, "\n"), text);
}

/* The comma of (1, 2), complex(1, 2) or Complex[1, 2], or NULL. */
static char *comma_of_pair(char *text, char **opener)
{
    *opener = text + (stbc_text_starts_with(text, "complex") ? strlen("complex") : 0);
    char *comma = NULL;
    int depth = 0;
    for (char *at = *opener; *at; at++) {
        depth += stbc_text_is_one_of(*at, "([") - stbc_text_is_one_of(*at, ")]");
        if (depth <= 0)
            return at[1] ? NULL : comma;
        if (depth == 1 && *at == ',' && !comma)
            comma = at;
    }
    return NULL;
}

static stbc_status read_pair(const char *real, const char *imaginary, stbc_scope *scope,
                             stbc_form *value, stbc_error *error)
{
    stbc_form second;
    if (strchr(imaginary, ','))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "parentheses hold a pair (re, im); put rows in [ ] or { }");
    stbc_status status = stbc_expression_evaluate(real, scope, value, error);
    if (status == STBC_OK)
        status = stbc_expression_evaluate(imaginary, scope, &second, error);
    if (status != STBC_OK)
        return status;
    if (value->symbols || second.symbols || cimag(value->constant) != 0 ||
        cimag(second.constant) != 0)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "a pair (re, im) holds two real numbers; put rows in [ ] or { }");
    value->constant = stbc_cartesian(creal(value->constant), creal(second.constant));
    return STBC_OK;
}

stbc_status stbc_entry_read(stbc_entry *entry, const char *at, const char *end, stbc_scope *scope,
                            stbc_error *error)
{
    char *text = strndup(at, (size_t)(end - at)), *opener;
    quote(entry->text, text ? text : "");
    if (!text)
        return stbc_out_of_memory(error);
    char *comma = comma_of_pair(text, &opener);
    if (comma)
        *comma = text[end - at - 1] = '\0';
    const stbc_status status = comma ? read_pair(opener + 1, comma + 1, scope, &entry->value, error)
                                     : stbc_expression_evaluate(text, scope, &entry->value, error);
    free(text);
    return status;
}

/* Puts 1 in the matrix's place. It is a factor if 0 in that place gives 0, unlike in 1 + 2*[...].
 */
stbc_status stbc_entry_read_factor(stbc_form *factor, const char *at, const char *end, bool before,
                                   stbc_scope *scope, stbc_error *error)
{
    const int length = (int)(end - at);
    const size_t size = (size_t)length + sizeof "*(0)";
    char *text = malloc(size);
    if (!text)
        return stbc_out_of_memory(error);
    stbc_status status = STBC_OK;
    for (int matrix = 0; status == STBC_OK && matrix <= 1; matrix++) {
        if (before)
            snprintf(text, size, "%.*s%s(%d)", length, at,
                     stbc_text_is_one_of(end[-1], "*-") ? "" : "*", matrix);
        else
            snprintf(text, size, "(%d)%.*s", matrix, length, at);
        status = stbc_expression_evaluate(text, scope, factor, error);
        if (status == STBC_OK && (factor->symbols || (matrix == 0 && factor->constant != 0)))
            status = stbc_fail(error, STBC_ERROR_INPUT,
                               "only a constant may multiply what is in brackets");
    }
    if (status == STBC_ERROR_INPUT)
        stbc_error_prefix(error, "the factor \"%.*s\": ", length < 60 ? length : 60, at);
    free(text);
    return status;
}
