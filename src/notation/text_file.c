/* The part of text.h that deals with files and their encodings. */
#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/error.h"
#include "notation/limits.h"
#include "notation/text.h"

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
        const size_t length = stbc_text_character(text, &character);
        if (length)
            *end = stpncpy(*end, text, length);
        else if (!append(converter, text, 1, end)) /* another code page, harmless in a comment */
            *end = stpcpy(*end, "\ufffd");
    }
}

static stbc_status not_text(stbc_error *error)
{
    return stbc_fail(error, STBC_ERROR_INPUT, "is not text in UTF-8, UTF-16, UTF-32 or Latin-1");
}

/* `narrow` is the bytes up to the first zero, as a string. */
static stbc_status convert(const char *bytes, size_t size, const char *narrow, char *decoded,
                           stbc_error *error)
{
    const char *wide = wide_encoding(bytes, size), *encoding = wide ? wide : "WINDOWS-1252";
    if (!wide && strlen(narrow) < size)
        return not_text(error);
    if (!wide && stbc_text_is_utf8(narrow)) {
        memcpy(decoded, narrow, size);
        return STBC_OK;
    }
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return stbc_fail(error, STBC_ERROR_SYSTEM,
                         "is in %s, for which the system's converter does not load; save it as "
                         "UTF-8",
                         encoding);
    char *end = decoded;
    const bool converted = !wide || append(converter, bytes, size, &end);
    if (!wide)
        append_narrow(converter, narrow, &end);
    iconv_close(converter);
    return converted && strlen(decoded) == (size_t)(end - decoded) ? STBC_OK : not_text(error);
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
        stbc_text_character(at, &c);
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
    if (status == STBC_OK)
        status = convert(bytes, size, narrow, decoded, error);
    if (status == STBC_OK && !tidy(decoded))
        status = not_text(error);
    free(narrow);
    *text = status == STBC_OK ? decoded : NULL;
    if (!*text)
        free(decoded);
    return status;
}

/* A wrong path is the user's to mend; any other cause is the system's. */
static stbc_status unreadable(int cause, stbc_error *error)
{
    const bool wrong_path = cause == ENOENT || cause == ENOTDIR || cause == EACCES ||
                            cause == ELOOP || cause == ENAMETOOLONG;
    return stbc_fail(error, wrong_path ? STBC_ERROR_INPUT : STBC_ERROR_SYSTEM, "cannot be read: %s",
                     strerror(cause));
}

/* Reads to the end, since the size that a network file system gives may be stale. */
static stbc_status read_bytes(const char *path, size_t limit, char **bytes, size_t *size,
                              stbc_error *error)
{
    static const char hdf5[] = "\x89HDF\r\n\x1a\n";
    struct stat about;
    if (stat(path, &about) != 0)
        return unreadable(errno, error);
    if (!S_ISREG(about.st_mode) && !S_ISFIFO(about.st_mode))
        return stbc_fail(error, STBC_ERROR_INPUT, "is a %s, not a file",
                         S_ISDIR(about.st_mode) ? "folder" : "device");
    if (!(*bytes = malloc(limit + 1)))
        return stbc_out_of_memory(error);
    FILE *file = fopen(path, "rb");
    if (!file)
        return unreadable(errno, error);
    *size = fread(*bytes, 1, limit + 1, file);
    const int cause = ferror(file) ? errno : 0;
    if (fclose(file) != 0 || cause)
        return unreadable(cause ? cause : errno, error);
    if (*size >= strlen(hdf5) && memcmp(*bytes, hdf5, strlen(hdf5)) == 0)
        return stbc_fail(error, STBC_ERROR_INPUT,
                         "is not text but HDF5, as a results file is: `stbcsim show` prints it, "
                         "and running its campaign file (.cfg) again resumes it");
    if (*size > limit)
        return stbc_fail(error, STBC_ERROR_INPUT, "is larger than the limit of %d MiB",
                         (int)(limit >> 20));
    return STBC_OK;
}

stbc_status stbc_text_read(char **text, const char *path, size_t limit, stbc_error *error)
{
    *text = NULL;
    size_t size = 0;
    char *bytes = NULL;
    stbc_status status = read_bytes(path, limit, &bytes, &size, error);
    if (status == STBC_OK)
        status = stbc_text_decode(text, bytes, size, error);
    if (status != STBC_OK)
        stbc_error_prefix(error, "%s: ", path);
    free(bytes);
    return status;
}
