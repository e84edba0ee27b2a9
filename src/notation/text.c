#include "notation/text.h"

#include <stdlib.h>
#include <string.h>

#include "base/common.h"

static const struct {
    uint32_t first, last;
    const char *ascii;
} spellings[] = {
    {0x00a0, 0x00a0, " "},      {0x00ab, 0x00ab, "\""},      {0x00b4, 0x00b4, "'"},
    {0x00b7, 0x00b7, "*"},      {0x00bb, 0x00bb, "\""},      {0x00d7, 0x00d7, "*"},
    {0x03b1, 0x03b1, "alpha"},  {0x03b2, 0x03b2, "beta"},    {0x03b3, 0x03b3, "gamma"},
    {0x03b4, 0x03b4, "delta"},  {0x03b5, 0x03b5, "epsilon"}, {0x03b6, 0x03b6, "zeta"},
    {0x03b7, 0x03b7, "eta"},    {0x03b8, 0x03b8, "theta"},   {0x03ba, 0x03ba, "kappa"},
    {0x03bb, 0x03bb, "lambda"}, {0x03bc, 0x03bc, "mu"},      {0x03bd, 0x03bd, "nu"},
    {0x03be, 0x03be, "xi"},     {0x03c0, 0x03c0, "pi"},      {0x03c1, 0x03c1, "rho"},
    {0x03c3, 0x03c3, "sigma"},  {0x03c4, 0x03c4, "tau"},     {0x03c6, 0x03c6, "phi"},
    {0x03c7, 0x03c7, "chi"},    {0x03c8, 0x03c8, "psi"},     {0x03c9, 0x03c9, "omega"},
    {0x03d1, 0x03d1, "theta"},  {0x03d5, 0x03d5, "phi"},     {0x2000, 0x200a, " "},
    {0x2010, 0x2015, "-"},      {0x2018, 0x201b, "'"},       {0x201c, 0x201f, "\""},
    {0x202f, 0x202f, " "},      {0x2033, 0x2033, "\""},      {0x2044, 0x2044, "/"},
    {0x205f, 0x205f, " "},      {0x2212, 0x2212, "-"},       {0x2215, 0x2215, "/"},
    {0x2217, 0x2217, "*"},      {0x221a, 0x221a, "sqrt "},   {0x22c5, 0x22c5, "*"},
    {0x3000, 0x3000, " "},      {0xfb00, 0xfb00, "ff"},      {0xfb01, 0xfb01, "fi"},
    {0xfb02, 0xfb02, "fl"},
};

size_t stbc_text_character(const char *at, uint32_t *character)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)at;
    *character = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4)
        return 0;
    const size_t length = 2 + (size_t)(bytes[0] >= 0xe0) + (size_t)(bytes[0] >= 0xf0);
    uint32_t value = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3fU);
    }
    if (value < least[length] || value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff))
        return 0;
    *character = value;
    return length;
}

bool stbc_text_is_utf8(const char *text)
{
    uint32_t character;
    for (; *text; text = stbc_text_next(text))
        if (!stbc_text_character(text, &character))
            return false;
    return true;
}

void stbc_text_scrub(char *text)
{
    uint32_t character;
    for (; *text; text += stbc_text_next(text) - text)
        if (!stbc_text_character(text, &character) || character < ' ')
            *text = '?';
}

const char *stbc_text_next(const char *at)
{
    uint32_t character;
    const size_t length = stbc_text_character(at, &character);
    return at + (length ? length : 1);
}

/* Of a subscript digit, a full-width form, or a letter in a mathematical font as Word has them. */
static uint32_t plain_form(uint32_t character)
{
    if (character >= 0x2080 && character <= 0x2089)
        return character - 0x2080 + '0';
    if (character >= 0xff01 && character <= 0xff5e)
        return character - 0xff01 + '!';
    if (character >= 0x1d400 && character <= 0x1d49b) { /* bold, italic, and both */
        const uint32_t letter = (character - 0x1d400) % 52;
        return letter < 26 ? 'A' + letter : 'a' + letter - 26;
    }
    if (character >= 0x1d6fc && character <= 0x1d714)
        return character - 0x1d6fc + 0x03b1;
    return character == 0x1d719 ? 0x03d5 : character;
}

/* The ASCII spelling of the character at `at`, or NULL if it needs none or has none. */
static const char *spelling(const char *at, char single[2])
{
    uint32_t character;
    if (stbc_text_character(at, &character) < 2)
        return stbc_text_is_one_of(*at, "\t\v\f") ? " " : NULL;
    character = plain_form(character);
    if (character < 0x80) {
        single[0] = (char)character;
        single[1] = '\0';
        return single;
    }
    for (size_t i = 0; i < STBC_COUNT(spellings); i++)
        if (character >= spellings[i].first && character <= spellings[i].last)
            return spellings[i].ascii;
    return NULL;
}

char stbc_text_peek(const char *at)
{
    char single[2];
    const char *ascii = spelling(at, single);
    return *(ascii ? ascii : at);
}

int stbc_text_line(const char *text, const char *place)
{
    int line = 1;
    for (; text < place; text++)
        line += *text == '\n';
    return line;
}

bool stbc_text_starts_with(const char *text, const char *word)
{
    for (; *word; text++, word++)
        if (stbc_text_lower(*text) != stbc_text_lower(*word))
            return false;
    return true;
}

bool stbc_text_same_word(const char *a, const char *b)
{
    return stbc_text_starts_with(a, b) && !a[strlen(b)];
}

const char *stbc_text_after_module(const char *at)
{
    static const char *const modules[] = {"np.", "numpy.", "math.", "cmath.", "sp.", "sympy."};
    for (size_t i = 0; i < STBC_COUNT(modules); i++)
        if (stbc_text_starts_with(at, modules[i]) && stbc_text_is_letter(at[strlen(modules[i])]))
            return at + strlen(modules[i]);
    return at;
}

char *stbc_text_finish(FILE *stream, char **text)
{
    const bool failed = ferror(stream);
    if (fclose(stream) != 0 || failed) {
        free(*text);
        *text = NULL;
    }
    return *text;
}

/* Spelt out, these two would join the letter before them, as in j sqrt 3 and j pi. */
static bool starts_factor(const char *at)
{
    uint32_t character;
    return stbc_text_character(at, &character) &&
           (character == 0x221a || plain_form(character) == 0x03c0);
}

char *stbc_text_plain(const char *text)
{
    char *plain = malloc(4 * strlen(text) + 1); /* at worst, two bytes become seven */
    if (!plain)
        return NULL;
    char *end = plain;
    for (const char *at = text; *at; at = stbc_text_next(at)) {
        char single[2];
        const char *ascii = spelling(at, single);
        if (end > plain && stbc_text_is_letter(end[-1]) && starts_factor(at))
            *end++ = ' ';
        end = ascii ? stpcpy(end, ascii) : stpncpy(end, at, (size_t)(stbc_text_next(at) - at));
    }
    *end = '\0';
    return plain;
}
