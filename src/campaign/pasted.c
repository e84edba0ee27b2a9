#include "campaign/pasted.h"

#include "campaign/keys.h"
#include "notation/decoration.h"
#include "notation/latex_commands.h"
#include "notation/text.h"

/* No setting starts with one of these, so a value goes on in a line that does. */
static const char continuations[] = "[{\\$";

static bool scan(scanner *trial, token *next)
{
    return scanner_next(trial, next, NULL) == STBC_OK;
}

/* After a brace: { key = or { }, unlike Mathematica's {{ or {1, 2}. */
static bool opens_group(scanner *trial, token *next, const char *key)
{
    if (!scan(trial, next) || next->kind == TOKEN_MARK || next->kind == TOKEN_END)
        return !token_is_mark(next, "{");
    if (next->text[0] == '@' || !scan(trial, next) || token_is_mark(next, "="))
        return true;
    return !token_is_mark(next, ",") && !key_takes_table(key);
}

/* At the token after a whole value, which ended in `line`. */
static bool ends_setting(scanner *trial, token *next, int line)
{
    if (next->kind == TOKEN_END || token_is_mark(next, ";,)]}") || next->text[0] == '@')
        return true;
    if (next->kind == TOKEN_MARK || stbc_text_is_one_of(next->text[0], continuations))
        return false;
    return next->line > line || (scan(trial, next) && token_is_mark(next, "="));
}

/* Whether the value is a word, a string, a group or lists of those. */
static bool reads_as_tokens(const scanner *source)
{
    scanner trial = {.at = source->at};
    token next;
    token_kind last = TOKEN_MARK;
    bool after_value = false;
    for (int depth = 0, line = 0; scan(&trial, &next); last = next.kind, line = next.line) {
        const bool joined = next.kind == TOKEN_STRING && last == TOKEN_STRING;
        const bool flat_row = next.kind == TOKEN_WORD && last == TOKEN_WORD && depth == 1 &&
                              next.line == line && !key_takes_table(source->key);
        if (joined || flat_row)
            continue;
        if (after_value && depth == 0)
            return ends_setting(&trial, &next, line);
        if (next.kind == TOKEN_END || depth > STBC_MAX_NESTING)
            return true;
        if (token_is_mark(&next, "{") && !after_value)
            return opens_group(&trial, &next, source->key);
        if (!token_is_mark(&next, after_value ? ",)]" : "([)]") &&
            (after_value || next.kind == TOKEN_MARK))
            return !after_value && !key_takes_table(source->key);
        depth += token_is_mark(&next, "([") - token_is_mark(&next, ")]");
        after_value = !token_is_mark(&next, "([,");
        if (depth < 0)
            return true;
    }
    return false;
}

/* Of the blanks or the comment at `at`, or NULL. */
static const char *end_of_idle_text(const char *at)
{
    if (stbc_text_is_one_of(*at, " \t\n"))
        return at + strspn(at, *at == '\n' ? " \t\n" : " \t");
    if (strncmp(at, "/*", 2) == 0)
        return strstr(at + 2, "*/") ? strstr(at + 2, "*/") + 2 : at + strlen(at);
    if (stbc_text_is_one_of(*at, "#%") || strncmp(at, "//", 2) == 0)
        return at + strcspn(at, "\n");
    return NULL;
}

static int change_of_depth(const char *at)
{
    if (*at == '\\')
        return (strncmp(at, "\\begin", 6) == 0) - (strncmp(at, "\\end", 4) == 0);
    return stbc_text_is_one_of(*at, "([{") - stbc_text_is_one_of(*at, ")]}");
}

static bool ends_value(const char *at)
{
    if (*at == '\n')
        return !stbc_text_is_one_of(at[strspn(at, " \t\n")], continuations);
    return stbc_text_is_one_of(*at, ";,)]}");
}

/* NULL if the value runs into another setting, or has neither a bracket nor a colon. */
static const char *end_of_value(const char *start)
{
    const char *at = start, *end = start; /* without a last comment */
    bool structured = false;
    int depth = 0;
    for (; *at && !(depth == 0 && ends_value(at)); at++) {
        const bool dtype = at - start > 5 && strncmp(at - 5, "dtype", 5) == 0;
        if (stbc_text_peek(at) == '"' || (*at == '=' && !dtype) ||
            at - start > STBC_MAX_MATRIX_BYTES)
            return NULL;
        depth += change_of_depth(at);
        structured |= depth > 0 || *at == ':';
        const char *idle = stbc_decoration_is_postfix(start, at) ? NULL : end_of_idle_text(at);
        at = idle ? idle - 1 : *at == '\\' ? stbc_latex_after_command(at) - 1 : at;
        end = idle ? end : at + 1;
    }
    return depth == 0 && structured ? end : NULL;
}

const char *pasted_end(const scanner *source)
{
    if (stbc_text_is_one_of(stbc_text_peek(source->at), "\"'") || reads_as_tokens(source))
        return NULL;
    return end_of_value(source->at);
}
