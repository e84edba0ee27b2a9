#include "notation/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/common.h"
#include "base/error.h"
#include "notation/limits.h"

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

/* The length of the UTF-8 character at `at`, or 0 if the bytes are not one. */
static size_t read_utf8(const char *at, uint32_t *character)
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
        if (!read_utf8(text, &character))
            return false;
    return true;
}

void stbc_text_scrub(char *text)
{
    uint32_t character;
    for (; *text; text += stbc_text_next(text) - text)
        if (!read_utf8(text, &character) || character < ' ')
            *text = '?';
}

const char *stbc_text_next(const char *at)
{
    uint32_t character;
    const size_t length = read_utf8(at, &character);
    return at + (length ? length : 1);
}

/* The ASCII spelling of the character at `at`, or NULL if it needs none or has none. */
static const char *spelling(const char *at, char single[2])
{
    uint32_t character;
    if (read_utf8(at, &character) < 2)
        return stbc_text_is_one_of(*at, "\t\v\f") ? " " : NULL;
    const bool subscript = character >= 0x2080 && character <= 0x2089;
    if (subscript || (character >= 0xff01 && character <= 0xff5e)) { /* or a full-width form */
        single[0] = (char)(subscript ? character - 0x2080 + '0' : character - 0xff01 + '!');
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
    return read_utf8(at, &character) && (character == 0x221a || character == 0x03c0);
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

char *stbc_text_path(const char *from, const char *path)
{
    const char *slash = strrchr(from, '/'), *home = getenv("HOME");
    size_t folder_length = slash && path[0] != '/' ? (size_t)(slash + 1 - from) : 0;
    if (home && strncmp(path, "~/", 2) == 0) {
        from = home;
        folder_length = strlen(home);
        path++;
    }
    const size_t size = folder_length + strlen(path) + 1;
    char *joined = malloc(size);
    if (joined)
        snprintf(joined, size, "%.*s%s", (int)folder_length, from, path);
    return joined;
}

/* Known by the byte-order mark or, without one, by the zeros of an ASCII first character. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    if (size < 2)
        return NULL;
    const bool little = memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1]);
    if (size >= 4 && little && !bytes[2] && !bytes[3])
        return "UTF-32LE";
    if (size >= 4 && !bytes[0] && !bytes[1])
        return "UTF-32BE";
    if (little)
        return "UTF-16LE";
    return memcmp(bytes, "\xfe\xff", 2) == 0 || !bytes[0] ? "UTF-16BE" : NULL;
}

/* Appends the bytes at *end as UTF-8, for which three times their size is room enough. */
static bool append(iconv_t converter, const char *bytes, size_t size, char **end)
{
    char *from = (char *)bytes;
    size_t room = 3 * size;
    return iconv(converter, &from, &size, end, &room) != (size_t)-1;
}

/* Converts only what is not UTF-8, since two editors may have worked on one file. */
static void append_narrow(iconv_t converter, const char *text, char **end)
{
    for (; *text; text = stbc_text_next(text)) {
        uint32_t character;
        const size_t length = read_utf8(text, &character);
        if (length)
            *end = stpncpy(*end, text, length);
        else if (!append(converter, text, 1, end)) /* another code page, harmless in a comment */
            *end = stpcpy(*end, "\ufffd");
    }
}

/* `narrow` is the bytes up to the first zero, as a string. */
static bool convert(const char *bytes, size_t size, const char *narrow, char *decoded)
{
    const char *wide = wide_encoding(bytes, size);
    if (!wide && strlen(narrow) < size)
        return false;
    if (!wide && stbc_text_is_utf8(narrow)) {
        memcpy(decoded, narrow, size);
        return true;
    }
    iconv_t converter = iconv_open("UTF-8", wide ? wide : "WINDOWS-1252");
    if ((intptr_t)converter == -1)
        return false;
    char *end = decoded;
    const bool converted = !wide || append(converter, bytes, size, &end);
    if (!wide)
        append_narrow(converter, narrow, &end);
    iconv_close(converter);
    return converted && strlen(decoded) == (size_t)(end - decoded);
}

static bool is_invisible(uint32_t c)
{
    return c == 0x1a || c == 0xad || c == 0x200b || c == 0x200e || c == 0x200f || c == 0x2060 ||
           c == 0xfeff || (c >= 0x202a && c <= 0x202e);
}

/* Unifies line ends and drops invisible characters, in place. False on a control character. */
static bool tidy(char *text)
{
    char *end = text;
    for (const char *at = text, *next; *at; at = next) {
        uint32_t c;
        read_utf8(at, &c);
        next = stbc_text_next(at);
        if (is_invisible(c) || (c == '\r' && (*next == '\n' || strncmp(next, "\r\n", 2) == 0)))
            continue;
        if (c < ' ' && !stbc_text_is_one_of((char)c, "\t\n\v\f\r"))
            return false;
        if (c == '\r' || c == 0x85 || c == 0x2028 || c == 0x2029)
            *end++ = '\n';
        else
            while (at < next)
                *end++ = *at++;
    }
    *end = '\0';
    return true;
}

stbc_status stbc_text_decode(char **text, const char *bytes, size_t size, stbc_error *error)
{
    if (size >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0) {
        bytes += 3;
        size -= 3;
    }
    char *narrow = strndup(bytes, size), *decoded = calloc(3 * size + 1, 1);
    stbc_status status = narrow && decoded ? STBC_OK : stbc_out_of_memory(error);
    if (status == STBC_OK && !(convert(bytes, size, narrow, decoded) && tidy(decoded)))
        status =
            stbc_fail(error, STBC_ERROR_INPUT, "is not text in UTF-8, UTF-16, UTF-32 or Latin-1");
    free(narrow);
    *text = status == STBC_OK ? decoded : NULL;
    if (!*text)
        free(decoded);
    return status;
}

static stbc_status read_bytes(const char *path, char **bytes, size_t *size, stbc_error *error)
{
    struct stat about;
    if (stat(path, &about) != 0)
        return stbc_fail(error, STBC_ERROR_INPUT, "cannot be read: %s", strerror(errno));
    if (!S_ISREG(about.st_mode) && !S_ISFIFO(about.st_mode))
        return stbc_fail(error, STBC_ERROR_INPUT, "is a %s, not a file",
                         S_ISDIR(about.st_mode) ? "folder" : "device");
    const bool small = S_ISREG(about.st_mode) && about.st_size < STBC_MAX_TEXT_BYTES;
    const size_t room = 1 + (size_t)(small ? about.st_size : STBC_MAX_TEXT_BYTES);
    if (!(*bytes = malloc(room)))
        return stbc_out_of_memory(error);
    FILE *file = fopen(path, "rb");
    if (!file)
        return stbc_fail(error, STBC_ERROR_INPUT, "cannot be read: %s", strerror(errno));
    *size = fread(*bytes, 1, room, file);
    const int cause = ferror(file) ? errno : 0;
    fclose(file);
    if (cause)
        return stbc_fail(error, STBC_ERROR_SYSTEM, "cannot be read: %s", strerror(cause));
    if (*size > STBC_MAX_TEXT_BYTES)
        return stbc_fail(error, STBC_ERROR_INPUT, "is larger than the limit of %d MiB",
                         STBC_MAX_TEXT_BYTES >> 20);
    return STBC_OK;
}

stbc_status stbc_text_read(char **text, const char *path, stbc_error *error)
{
    *text = NULL;
    size_t size = 0;
    char *bytes = NULL;
    stbc_status status = read_bytes(path, &bytes, &size, error);
    if (status == STBC_OK)
        status = stbc_text_decode(text, bytes, size, error);
    if (status != STBC_OK)
        stbc_error_prefix(error, "%s: ", path);
    free(bytes);
    return status;
}
