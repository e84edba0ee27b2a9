#include "notation/scope.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/names.h"
#include "notation/symbol_parts.h"
#include "notation/text.h"

static const stbc_named_form constants[] = {{"j", {.constant = I}},
                                            {"i", {.constant = I}},
                                            {"pi", {.constant = M_PI}},
                                            {"e", {.constant = M_E}}};

static bool are_identical(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

/* Letter case and underscores count only where they tell two names apart. */
static const stbc_named_form *find(const stbc_scope *scope, const char *name)
{
    bool (*const tests[])(const char *, const char *) = {are_identical, stbc_text_same_word,
                                                         stbc_names_match};
    for (size_t t = 0; t < STBC_COUNT(tests); t++) {
        for (size_t i = 0; i < scope->definition_count; i++)
            if (tests[t](name, scope->definitions[i].name))
                return &scope->definitions[i];
        for (size_t i = 0; !strchr(name, '_') && i < STBC_COUNT(constants); i++)
            if (tests[t](name, constants[i].name))
                return &constants[i];
    }
    return strncmp(name, "var", 3) == 0 ? find(scope, name + 3) : NULL; /* \varphi for \phi */
}

bool stbc_scope_defines(const stbc_scope *scope, const char *name)
{
    return find(scope, name) != NULL;
}

/* The number of s1, x_1 and the like, or -1 for any other name. */
static long symbol_number(const char *name)
{
    if (!stbc_text_is_letter(name[0]) || stbc_text_is_one_of(name[0], "eijEIJ"))
        return -1;
    const char *digits = name + 1 + (name[1] == '_');
    return *digits && !digits[strspn(digits, "0123456789")] ? strtol(digits, NULL, 10) : -1;
}

/* No definition can take s1, as it can x1. */
static bool is_reserved_symbol(const char *name)
{
    return stbc_text_is_one_of(name[0], "sS") && symbol_number(name) >= 0;
}

static bool carries_symbols(const stbc_scope *scope, const char *name)
{
    const stbc_named_form *defined = find(scope, name);
    return defined ? defined->value.symbols != 0 : symbol_number(name) >= 0;
}

static bool is_part(const stbc_scope *scope, const char *name)
{
    char whole[STBC_LONGEST_NAME + 1];
    return scope->has_symbols && stbc_parts_split(name, whole) && carries_symbols(scope, whole);
}

/* Any constant may be joined to a symbol, but only j to a constant or a number. */
size_t stbc_scope_first_factor(const stbc_scope *scope, const char *name)
{
    const size_t length = strlen(name);
    if (symbol_number(name) >= 0 || find(scope, name) || is_part(scope, name))
        return length;
    const bool unit = stbc_text_is_one_of(name[0], "ij");
    if (unit && (stbc_text_is_digit(name[1]) || (name[1] != '_' && find(scope, name + 1))))
        return 1;
    for (size_t cut = length - 1; cut > 0; cut--) {
        if (!stbc_text_is_letter(name[cut]) ||
            !(carries_symbols(scope, name + cut) || is_part(scope, name + cut)))
            continue;
        char factor[STBC_LONGEST_NAME + 1] = "";
        memcpy(factor, name, cut);
        if (find(scope, factor))
            return cut;
        if (unit && find(scope, factor + 1))
            return 1;
    }
    return length;
}

/* One name may be spelt in several ways, but a paper with both a and A means two things. */
static stbc_status watch_style(const stbc_scope *scope, uint8_t *seen, const char *name,
                               stbc_error *error)
{
    const int style = 1 + (stbc_text_lower(name[0]) != name[0]) + 2 * !strncmp(name, "var", 3);
    if (!scope->in_pasted_code)
        return STBC_OK;
    if (*seen && *seen != style)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "%s is also spelt another way, as in a and A, or phi and varphi: spell "
                         "them alike, or define both in let",
                         name);
    *seen = (uint8_t)style;
    return STBC_OK;
}

static stbc_status read_symbol(stbc_scope *scope, const char *name, stbc_form *value,
                               stbc_error *error)
{
    const long number = symbol_number(name);
    const char letter = stbc_text_lower(name[0]);
    if (!scope->has_symbols)
        return stbc_fail(error, STBC_ERROR_INPUT, "symbols belong in a code's matrix");
    if (scope->letter && scope->letter != letter)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the symbols share one letter, but here are both %c and %c; define the "
                         "other names in let",
                         scope->letter, letter);
    scope->letter = letter;
    scope->has_zeroth |= number == 0;
    scope->has_last |= number == STBC_MAX_SYMBOLS;
    if (number > STBC_MAX_SYMBOLS || (scope->has_zeroth && scope->has_last))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "the symbols are %c1 to %c%d, or %c0 to %c%d, so there is no %s", letter,
                         letter, STBC_MAX_SYMBOLS, letter, letter, STBC_MAX_SYMBOLS - 1, name);
    *value = stbc_form_symbol((int)(number + STBC_MAX_SYMBOLS - 1) % STBC_MAX_SYMBOLS);
    return watch_style(scope, &scope->symbol_style, name, error);
}

int stbc_scope_place(const stbc_scope *scope, int k)
{
    return (k + STBC_MAX_SYMBOLS - scope->has_zeroth) % STBC_MAX_SYMBOLS;
}

static stbc_status refuse_name(const stbc_scope *scope, const char *name, bool called,
                               stbc_error *error)
{
    const char *known[STBC_MAX_DEFINITIONS + STBC_COUNT(constants)];
    size_t count = 0, index;
    for (size_t i = 0; called && stbc_form_function_at(i); i++)
        known[count++] = stbc_form_function_at(i)->name;
    for (size_t i = 0; !called && i < scope->definition_count && i < STBC_MAX_DEFINITIONS; i++)
        known[count++] = scope->definitions[i].name;
    for (size_t i = 0; !called && i < STBC_COUNT(constants); i++)
        known[count++] = constants[i].name;
    if (stbc_name_lookup(called ? "function" : "name", name, known, count, &index, error) ==
        STBC_OK)
        stbc_error_set(error, "unknown name \"%s\"; did you mean \"%s\"?", name, known[index]);
    else if (scope->has_symbols && !called)
        stbc_error_append(error, "; the symbols are s1, s2, ..., and let defines other names");
    return STBC_ERROR_INPUT;
}

/* A bar conjugates a symbol. Over a constant it is as often the algebraic conjugate. */
static stbc_status read_barred(stbc_scope *scope, const char *name, size_t stem_length,
                               stbc_form *value, stbc_error *error)
{
    char stem[STBC_LONGEST_NAME + 1] = "";
    memcpy(stem, name, stem_length);
    if (!carries_symbols(scope, stem))
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "a bar over %s need not be the complex conjugate: define %s in let, or "
                         "write %s^*",
                         stem, name, stem);
    const stbc_status status = stbc_scope_look_up(scope, stem, false, value, error);
    return status == STBC_OK ? stbc_form_conjugate(value, error) : status;
}

static stbc_status read_part(stbc_scope *scope, const char *name, stbc_form *value,
                             stbc_error *error)
{
    char whole[STBC_LONGEST_NAME + 1];
    const stbc_part part = stbc_parts_split(name, whole);
    const stbc_status status = stbc_scope_look_up(scope, whole, false, value, error);
    return status == STBC_OK ? stbc_parts_take(scope, part, value, error) : status;
}

stbc_status stbc_scope_look_up(stbc_scope *scope, const char *name, bool called, stbc_form *value,
                               stbc_error *error)
{
    static const char bar[] = "_bar";
    if (is_reserved_symbol(name))
        return read_symbol(scope, name, value, error);
    const stbc_named_form *defined = find(scope, name);
    if (defined) {
        *value = defined->value;
        for (size_t i = 0; i < scope->definition_count; i++)
            if (defined == &scope->definitions[i])
                return watch_style(scope, &scope->styles[i], name, error);
        return STBC_OK;
    }
    if (scope->has_symbols && symbol_number(name) >= 0)
        return read_symbol(scope, name, value, error);
    if (is_part(scope, name))
        return read_part(scope, name, value, error);
    const size_t length = strlen(name);
    if (length > strlen(bar) && strcmp(name + length - strlen(bar), bar) == 0)
        return read_barred(scope, name, length - strlen(bar), value, error);
    return refuse_name(scope, name, called && length > 1, error);
}

/* Beyond a full turn, angles in radians are fractions of pi, as in the powers of a root of 1. */
void stbc_scope_watch_angle(stbc_scope *scope, double angle)
{
    if (scope->large_angle != 0 || fabs(angle) < 7)
        return;
    for (int denominator = 1; denominator <= 1024; denominator++)
        if (fabs(remainder(angle / M_PI * denominator, 1)) < 1e-9)
            return;
    scope->large_angle = fabs(angle);
}

stbc_status stbc_scope_check_name(const char *name, stbc_error *error)
{
    if (strchr(name, '-'))
        return stbc_fail(error, STBC_ERROR_INPUT, "the name %s would read as a difference", name);
    bool taken = is_reserved_symbol(name) || stbc_form_function_named(name);
    for (size_t i = 0; i < STBC_COUNT(constants); i++) /* papers often have an e of their own */
        taken |= strcmp(name, constants[i].name) == 0 && strcmp(name, "e") != 0;
    return taken ? stbc_fail(error, STBC_ERROR_INPUT,
                             "%s already has a meaning in expressions; choose another name", name)
                 : STBC_OK;
}
