#include "notation/cutter.h"

#include "base/common.h"
#include "notation/text.h"

/* Whether the numbers run real, imaginary, real, imaginary, as NumPy prints complex arrays.
 * It gives each a point, and each imaginary part a sign. */
static bool numbers_alternate(const char *at, bool strictly)
{
    size_t count = 0;
    while (*(at += strcspn(at, "0123456789"))) {
        if (strictly && (at[strspn(at, "0123456789")] != '.' ||
                         (count % 2 == 1 && !stbc_text_is_one_of(at[-1], "+-"))))
            return false;
        at += strspn(at, "0123456789.");
        if (stbc_text_is_one_of(*at, "eE"))
            at += 1 + stbc_text_is_one_of(at[1], "+-");
        at += strspn(at, "0123456789");
        if (stbc_text_is_one_of(*at, "jJ") != (count++ % 2 == 1))
            return false;
    }
    return count % 2 == 0;
}

/* Whether a brace opens a list, and not only an exponent. */
static bool has_braces(const char *text)
{
    for (const char *at = strchr(text, '{'); at; at = strchr(at + 1, '{'))
        if (at == text || at[-1] != '^')
            return true;
    return false;
}

stbc_dialect stbc_cutter_dialect(const char *text, bool symbols, bool shape_known)
{
    const bool commas = strchr(text, ',');
    return (stbc_dialect){.symbols = symbols,
                          .braces = commas && has_braces(text),
                          .commas = commas && symbols,
                          .padded = !symbols && strchr(text, '[') &&
                                    numbers_alternate(text, !shape_known)};
}

const char *stbc_cutter_opener(const char *at)
{
    static const char *const calls[] = {
        "array(",     "asarray(",    "matrix(",    "mat(",
        "transpose(", "ctranspose(", "Transpose[", "ConjugateTranspose[",
        "MatrixForm["};
    if (stbc_text_is_one_of(*at, "[{"))
        return at;
    at = stbc_text_after_module(at);
    for (size_t i = 0; i < STBC_COUNT(calls); i++)
        if (stbc_text_starts_with(at, calls[i]))
            return at + strlen(calls[i]) - 1;
    return NULL;
}

/* Whether the blanks at `at` part two entries: as in MATLAB, "1 -2" is two but "1 - 2" is one. */
static bool blanks_separate(const stbc_dialect *dialect, const char *start, const char *at)
{
    const char *next = at + strspn(at, " ");
    if (dialect->braces || dialect->commas ||
        (dialect->padded && !stbc_text_is_one_of(at[-1], "jJ)")))
        return false;
    if (at - start >= 4 && strncmp(at - 4, "sqrt", 4) == 0) /* a pasted root sign */
        return false;
    const bool conjugate = dialect->symbols && at[-1] == '*' && at - 1 > start && at[-2] != ' ';
    if ((stbc_text_is_one_of(at[-1], "+-*/^") && !conjugate) ||
        stbc_text_is_one_of(next[next[0] == '.'], "*/^"))
        return false;
    return !stbc_text_is_one_of(*next, "+-") || next[1] != ' ';
}

static bool parts_entries(const stbc_dialect *dialect, const char *start, const char *at)
{
    if (*at == ' ')
        return at[-1] != ' ' && blanks_separate(dialect, start, at);
    return *at == ',' || (!stbc_text_is_in_name(at[-1]) && stbc_cutter_opener(at));
}

/* As in 2 (1 + j), Sqrt[2], s[[1]] and e^{j}. */
static bool opens_within_entry(const char *at, int depth)
{
    if (*at == '[')
        return depth > 0 ? !stbc_text_is_one_of(at[-1], " ,") : stbc_text_is_letter(at[-1]);
    return *at == '(' || (*at == '{' && at[-1] == '^');
}

const char *stbc_cutter_end_of_entry(const stbc_dialect *dialect, const char *start)
{
    int depth = *start == '(';
    const char *at = start + 1;
    for (; *at; at++) {
        if (opens_within_entry(at, depth))
            depth++;
        else if (depth > 0 && stbc_text_is_one_of(*at, ")]}"))
            depth--;
        else if (stbc_text_is_one_of(*at, ";=[]{})") || (*at == '\n' && !dialect->braces) ||
                 (depth == 0 && parts_entries(dialect, start, at)))
            break;
    }
    while (stbc_text_is_one_of(at[-1], " \n"))
        at--;
    return at;
}

bool stbc_cutter_has_loose_sign(const char *at, const char *end)
{
    const stbc_dialect matlab = {.symbols = true};
    for (; at < end; at += strspn(at, " \n")) {
        at = stbc_cutter_end_of_entry(&matlab, at);
        if (at < end && stbc_text_is_one_of(at[strspn(at, " ")], "+-"))
            return true;
    }
    return false;
}
