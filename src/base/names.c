#include "base/names.h"

#include <string.h>

#include "base/append.h"
#include "base/error.h"

enum { LONGEST = 64 };

/* The name in lower case without separators, cut at LONGEST. */
static size_t fold(const char *name, char folded[LONGEST + 1])
{
    size_t length = 0;
    for (; *name && length < LONGEST; name++)
        if (*name != '-' && *name != '_' && *name != ' ')
            folded[length++] = (char)(*name >= 'A' && *name <= 'Z' ? *name - 'A' + 'a' : *name);
    folded[length] = '\0';
    return length;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Levenshtein distance between the folded names. */
static size_t distance(const char *first, const char *second)
{
    char a[LONGEST + 1], b[LONGEST + 1];
    const size_t a_length = fold(first, a), b_length = fold(second, b);
    size_t row[LONGEST + 1];
    for (size_t j = 0; j <= LONGEST; j++)
        row[j] = j;
    for (size_t i = 0; i < a_length; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < b_length; j++) {
            const size_t replaced = diagonal + (a[i] != b[j]);
            diagonal = row[j + 1];
            row[j + 1] = smaller(replaced, smaller(row[j], row[j + 1]) + 1);
        }
    }
    return row[b_length];
}

bool stbc_names_match(const char *a, const char *b)
{
    char folded_a[LONGEST + 1], folded_b[LONGEST + 1];
    return fold(a, folded_a) == fold(b, folded_b) && strcmp(folded_a, folded_b) == 0;
}

stbc_status stbc_name_lookup(const char *what, const char *typed, const char *const *names,
                             size_t count, size_t *index, stbc_error *error)
{
    if (count == 0)
        return stbc_fail(error, STBC_ERROR_INPUT, "unknown %s \"%.80s\": there are none", what,
                         typed);
    for (size_t i = 0; i < count; i++)
        if (names[i] && stbc_names_match(typed, names[i])) {
            *index = i;
            return STBC_OK;
        }
    size_t nearest = 0;
    for (size_t i = 1; i < count; i++)
        if (names[i] && distance(typed, names[i]) < distance(typed, names[nearest]))
            nearest = i;
    char known[512] = "";
    for (size_t i = 0; i < count; i++)
        if (names[i])
            stbc_append(known, sizeof known, "%s%s", i ? ", " : "", names[i]);
    /* With no letter in common, the nearest name would only mislead. */
    const size_t apart = distance(typed, names[nearest]);
    if (apart >= distance(typed, "") && apart >= distance(names[nearest], ""))
        return stbc_fail(error, STBC_ERROR_INPUT, "unknown %s \"%.80s\" (known: %s)", what, typed,
                         known);
    return stbc_fail(error, STBC_ERROR_INPUT,
                     "unknown %s \"%.80s\"; did you mean \"%s\"? (known: %s)", what, typed,
                     names[nearest], known);
}
