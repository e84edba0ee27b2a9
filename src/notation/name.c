#include "notation/name.h"

#include "base/append.h"
#include "notation/text.h"

/* Appends the number that stands between `opener` and `closer`. NULL if there is none. */
static const char *read_index(const char *at, const char *opener, const char *closer,
                              char name[STBC_LONGEST_NAME + 1])
{
    if (!stbc_text_starts_with(at, opener))
        return NULL;
    at += strlen(opener);
    at += strspn(at, " ");
    const size_t digits = strspn(at, "0123456789");
    const char *end = at + digits + strspn(at + digits, " ");
    if (digits == 0 || strlen(name) + digits > STBC_LONGEST_NAME ||
        !stbc_text_starts_with(end, closer))
        return NULL;
    strncat(name, at, digits);
    return end + strlen(closer);
}

static const char *read_word(const char *at, char name[STBC_LONGEST_NAME + 1])
{
    size_t length = 0;
    while (stbc_text_is_in_name(*at) && length < STBC_LONGEST_NAME)
        name[length++] = *at++;
    name[length] = '\0';
    return at;
}

const char *stbc_name_read(const char *at, const stbc_scope *scope,
                           char name[STBC_LONGEST_NAME + 1])
{
    static const char subscript[] = "Subscript[";
    static const char *const brackets[][2] = {{"(", ")"}, {"[", "]"}, {"[[", "]]"}};
    const char *end = NULL;
    if (stbc_text_starts_with(at, subscript))
        end = read_index(read_word(at + strlen(subscript), name), ",", "]", name);
    if (end)
        return end;
    at = stbc_text_after_module(at);
    end = read_word(at, name);
    if (stbc_form_function_named(name))
        return end;
    const size_t length = stbc_scope_first_factor(scope, name);
    name[length] = '\0';
    const bool indexed = length == 1 && scope->has_symbols && !stbc_scope_defines(scope, name);
    if (!indexed)
        return at + length;
    /* The conjugate of s(2) is printed as s^*(2), and a PDF gives that of s2 as s*2. */
    const bool is_symbol =
        scope->letter ? stbc_text_lower(*at) == scope->letter : stbc_text_is_one_of(*at, "sx");
    const int star = stbc_text_starts_with(at + 1, "^*") ? 2 : is_symbol && at[1] == '*';
    end = star == 1 && stbc_text_is_digit(at[2]) ? read_index(at + 2, "", "", name) : NULL;
    for (size_t i = 0; !end && i < STBC_COUNT(brackets); i++)
        end = read_index(at + 1 + star, brackets[i][0], brackets[i][1], name);
    if (end && star)
        stbc_append(name, STBC_LONGEST_NAME + 1, "_bar");
    return end ? end : at + 1;
}
