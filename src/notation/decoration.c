#include "notation/decoration.h"

#include "notation/text.h"

static char *blank(char *at, const char *end)
{
    for (; at < end; at++)
        if (*at != '\n')
            *at = ' ';
    return at;
}

bool stbc_decoration_is_postfix(const char *text, const char *at)
{
    if (strncmp(at, "//", 2) != 0)
        return false;
    const char *before = at;
    while (before > text && stbc_text_is_one_of(before[-1], " \t"))
        before--;
    for (; before > text && before[-1] == '}' && *at && *at != '\n'; at++)
        if (strncmp(at, "Transpose", 9) == 0 || strncmp(at, "Conjugate", 9) == 0)
            return true;
    return false;
}

const char *stbc_decoration_blank_comments(char *text, bool single)
{
    for (char *at = text; *at;) {
        if (single && stbc_decoration_is_postfix(text, at))
            return at;
        if (stbc_text_is_one_of(at[0], "(/") && at[1] == '*') {
            const char *end = strstr(at + 2, at[0] == '(' ? "*)" : "*/");
            if (!end)
                return at;
            at = blank(at, end + 2);
        } else if (stbc_text_is_one_of(*at, "#%") || stbc_text_starts_with(at, "//") ||
                   (stbc_text_starts_with(at, "```") && (at == text || at[-1] == '\n'))) {
            at = blank(at, at + strcspn(at, "\n"));
        } else {
            at++;
        }
    }
    return NULL;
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
        } else if (*at == ' ' ? at[strspn(at, " ")] != '=' : !stbc_text_is_in_name(*at)) {
            break;
        }
    }
    return NULL;
}

/* The end of the decoration that starts with the word at `at`, or NULL if that is data. */
static const char *end_of_decoration(const char *at)
{
    if (stbc_text_starts_with(at, "dtype="))
        return at + strcspn(at, ",)\n");
    if (stbc_text_starts_with(at, "shape=("))
        return at + strlen("shape=(") + strspn(at + strlen("shape=("), "0123456789, )");
    if (stbc_text_starts_with(at, "np.complex128("))
        return at + strlen("np.complex128");
    if (strncmp(at, "return ", strlen("return ")) == 0)
        return at + strlen("return");
    return end_of_heading(at);
}

/* MATLAB's three dots join two lines. Alone on a line, they are NumPy's sign of an omission. */
static void join_lines(char *text)
{
    bool follows_data = false;
    for (char *at = text; *at; at++) {
        if (follows_data && strncmp(at, "...", 3) == 0 && at[3 + strspn(at + 3, " ")] == '\n')
            memset(at, ' ', strcspn(at, "\n") + 1);
        follows_data = *at != '\n' && (follows_data || *at != ' ');
    }
}

/* What precedes the first equals sign, if no data can: "X(s1, s2)", "{X}" or "X[s_] :". */
static void blank_title(char *text)
{
    const char *end = text + strcspn(text, "=;");
    int depth = 0;
    for (const char *at = text; at < end; at++)
        depth += stbc_text_is_one_of(*at, "([{") - stbc_text_is_one_of(*at, ")]}");
    const char first = text[strspn(text, " \n")];
    const bool data = first == '[' || (first == '{' && memchr(text, ',', (size_t)(end - text)));
    if (*end == '=' && depth == 0 && !data)
        blank(text, end);
    char *handle = strstr(text, "@("); /* MATLAB's @(s) */
    if (handle && handle[strcspn(handle, ")[")] == ')')
        blank(handle, strchr(handle, ')') + 1);
}

/* A line that holds only "A1" or "B_2:" is a heading too. */
static void mark_bare_headings(char *line)
{
    for (; *(line += strspn(line, " \n")); line += strcspn(line, "\n")) {
        char *end = line + 1 + strspn(line + 1, "_0123456789:");
        if (stbc_text_is_one_of(*line, "ABab") &&
            (end[-1] == ':' || end[strspn(end, " ")] == '\n') && end[strspn(end, " \n")] != '=')
            end[-1] = '=';
    }
}

void stbc_decoration_blank_rest(char *text, bool single)
{
    (single ? blank_title : mark_bare_headings)(text);
    for (char *at = text; *at;) {
        const bool starts_word =
            stbc_text_is_letter(*at) && (at == text || !stbc_text_is_letter(at[-1]));
        /* Quotes stand around the cells of a CSV file. */
        const char *end = *at == '"' ? at + 1 : starts_word ? end_of_decoration(at) : NULL;
        at = end ? blank(at, end) : at + 1;
    }
    join_lines(text);
}
