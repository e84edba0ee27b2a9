#include "notation/latex_names.h"

#include "notation/latex_commands.h"
#include "notation/limits.h"
#include "notation/text.h"

static const char *read_name(const char *at, char name[STBC_NAME_SIZE], int depth);

static void extend(char name[STBC_NAME_SIZE], const char *text, size_t length)
{
    snprintf(name + strlen(name), STBC_NAME_SIZE - strlen(name), "%.*s", (int)length, text);
}

static bool is_idle_comma(const char *at, const char *name)
{
    return *at == ',' && *name &&
           stbc_text_is_digit(name[strlen(name) - 1]) !=
               stbc_text_is_digit(at[1 + strspn(at + 1, " ")]);
}

static const char *read_letters(const char *at, char name[STBC_NAME_SIZE], int depth)
{
    at += strspn(at, " ");
    if (stbc_text_is_letter(*at) || stbc_text_is_digit(*at)) {
        extend(name, at, 1);
        return at + 1;
    }
    if (stbc_latex_is(at, STBC_LATEX_LETTER)) {
        extend(name, stbc_latex_command_at(at)->plain, strlen(stbc_latex_command_at(at)->plain));
        return stbc_latex_after_command(at);
    }
    if (depth == STBC_MAX_NESTING)
        return NULL;
    if (stbc_latex_is(at, STBC_LATEX_FONT))
        return read_letters(stbc_latex_after_command(at), name, depth + 1);
    if (*at++ != '{')
        return NULL;
    do /* the comma of s_{1,R} or s_{R,1} parts nothing, unlike that of s_{1,2} */
        at = read_name(at + is_idle_comma(at, name), name, depth + 1);
    while (at && *(at += strspn(at, " ")) != '}');
    return at ? at + 1 : NULL;
}

static const char *read_name(const char *at, char name[STBC_NAME_SIZE], int depth)
{
    const stbc_latex_command *accent =
        stbc_latex_is(at, STBC_LATEX_ACCENT) ? stbc_latex_command_at(at) : NULL;
    at = read_letters(accent ? stbc_latex_after_command(at) : at, name, depth);
    if (at && *at == '_') {
        extend(name, at++, 1);
        const size_t digits = strspn(at, "0123456789");
        extend(name, at, digits);
        at = digits ? at + digits : read_letters(at, name, depth);
    }
    if (accent)
        extend(name, accent->plain, strlen(accent->plain));
    return at;
}

const char *stbc_latex_read_letters(const char *at, char name[STBC_NAME_SIZE])
{
    return read_letters(at, name, 0);
}

const char *stbc_latex_read_name(const char *at, char name[STBC_NAME_SIZE])
{
    return read_name(at, name, 0);
}
