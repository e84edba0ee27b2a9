#include "base/names.h"

#include <string.h>

#include "base/append.h"
#include "base/error.h"

enum { LONGEST = 64, FAR = 2 * LONGEST };

static const char separators[] = "-_ ", digits[] = "0123456789";

/* A name in lower case without separators, cut at LONGEST. */
typedef struct {
    size_t length;
    char text[LONGEST + 1];
    bool telling[LONGEST]; /* another letter here makes another thing, as in tx_ and rx_ */
    bool terse;            /* every character counts, as in 16qam */
} folded;

static bool is_separator(char c)
{
    return c == '-' || c == '_' || c == ' ';
}

static char lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static folded fold(const char *name)
{
    folded made = {0};
    const bool compound = strpbrk(name + strspn(name, separators), "-_ 0123456789");
    for (size_t word; *(name += strspn(name, separators)); name += word) {
        word = strcspn(name, separators);
        for (size_t i = 0; i < word && made.length < LONGEST; i++) {
            made.telling[made.length] = compound && word <= 4;
            made.text[made.length++] = lower(name[i]);
        }
    }
    const size_t size = strspn(made.text, digits);
    made.terse = size > 0 && made.length <= size + 4;
    return made;
}

bool stbc_names_match(const char *a, const char *b)
{
    for (;; a++, b++) {
        while (is_separator(*a))
            a++;
        while (is_separator(*b))
            b++;
        if (lower(*a) != lower(*b) || !*a)
            return *a == *b;
    }
}

bool stbc_name_is_among(const char *typed, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (names[i] && stbc_names_match(typed, names[i]))
            return true;
    return false;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static size_t cost_of_gap(char c, const folded *name)
{
    return name->terse || strchr(digits, c) ? FAR : 1;
}

static size_t cost_of_change(char typed, const folded *name, size_t j)
{
    if (typed == name->text[j])
        return 0;
    if (typed == 'o' && name->text[j] == '0')
        return 1;
    if (name->terse && j + 1 == name->length) /* unlike 16pam, 16qan can be nothing else */
        return 1;
    return name->telling[j] || strchr(digits, name->text[j]) ? FAR : cost_of_gap(typed, name);
}

/* The slips of typing that lead to the name: a letter dropped, added or changed, or two swapped. */
static size_t slips(const folded *typed, const folded *name)
{
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= typed->length; i++)
        for (size_t j = 0; j <= name->length; j++) {
            size_t least = i + j == 0 ? 0 : FAR;
            if (i > 0)
                least = smaller(least, cost[i - 1][j] + cost_of_gap(typed->text[i - 1], name));
            if (j > 0)
                least = smaller(least, cost[i][j - 1] + cost_of_gap(name->text[j - 1], name) +
                                           name->telling[j - 1]);
            if (i > 0 && j > 0)
                least = smaller(least, cost[i - 1][j - 1] +
                                           cost_of_change(typed->text[i - 1], name, j - 1));
            if (i > 1 && j > 1 && typed->text[i - 1] == name->text[j - 2] &&
                typed->text[i - 2] == name->text[j - 1] && !strchr(digits, typed->text[i - 1]))
                least = smaller(least, cost[i - 2][j - 2] + 1);
            cost[i][j] = least;
        }
    return cost[typed->length][name->length];
}

/* One slip in a short name, two in a long one, or else the name's start; FAR for all others. */
static size_t distance(const folded *typed, const folded *name)
{
    const size_t count = slips(typed, name), shorter = smaller(typed->length, name->length);
    const bool same_start = typed->text[0] == name->text[0];
    if (count <= 1 + (size_t)(shorter >= 7) && shorter >= 2 && (same_start || shorter >= 5))
        return count;
    return typed->length >= 3 && strncmp(typed->text, name->text, typed->length) == 0 ? 3 : FAR;
}

const char *stbc_name_nearest(const char *typed, const char *const *names, size_t count)
{
    const folded word = fold(typed);
    const char *nearest = NULL;
    size_t least = FAR;
    for (size_t i = 0; i < count; i++) {
        const folded name = fold(names[i] ? names[i] : "");
        const size_t apart = distance(&word, &name);
        if (apart <= least)
            nearest = apart < least ? names[i] : NULL;
        least = smaller(least, apart);
    }
    return nearest;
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
    if (!error)
        return STBC_ERROR_INPUT;
    stbc_error_set(error, "unknown %s \"%.80s\"", what, typed);
    const char *nearest = stbc_name_nearest(typed, names, count);
    if (nearest)
        stbc_error_append(error, "; did you mean \"%s\"?", nearest);
    char known[640] = "";
    for (size_t i = 0; i < count; i++)
        if (names[i])
            stbc_append(known, sizeof known, "%s%s", i ? ", " : "", names[i]);
    stbc_error_append(error, " (known: %s%s)", known,
                      strlen(known) + 1 == sizeof known ? "..." : "");
    return STBC_ERROR_INPUT;
}
