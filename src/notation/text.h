/* Text files as editors save them and as PDF viewers paste them. */
#ifndef NOTATION_TEXT_H
#define NOTATION_TEXT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <stbc/common.h>

/* Turns UTF-8, UTF-16, UTF-32 or Windows-1252 (and so Latin-1) into UTF-8 with \n line ends and
 * without invisible characters. The caller frees *text. */
stbc_status stbc_text_decode(char **text, const char *bytes, size_t size, stbc_error *error);

/* Reads and decodes a file of at most `limit` bytes. Errors start with the path. */
stbc_status stbc_text_read(char **text, const char *path, size_t limit, stbc_error *error);

/* The length of the UTF-8 character at `at`, or 0 if the bytes are not one. */
size_t stbc_text_character(const char *at, uint32_t *character);

bool stbc_text_is_utf8(const char *text);

/* Puts "?" for control characters and for bytes that are not UTF-8, as where a quotation was cut.
 */
void stbc_text_scrub(char *text);

/* The ASCII character that the one at `at` stands for, or else its first byte. */
char stbc_text_peek(const char *at);

/* The character after the one at `at`. */
const char *stbc_text_next(const char *at);

/* A copy with typographic characters spelled in ASCII. NULL if memory runs out. */
char *stbc_text_plain(const char *text);

/* `path` as seen from the folder of the file `from`, with ~/ for the home folder. The caller frees
 * it. NULL if memory runs out. */
char *stbc_text_path(const char *from, const char *path);

/* Closes a stream from open_memstream() and gives its text, or NULL if memory ran out. */
char *stbc_text_finish(FILE *stream, char **text);

/* The line of `place` in the text, from 1. */
int stbc_text_line(const char *text, const char *place);

/* These two ignore the case of ASCII letters, in any locale. */
bool stbc_text_starts_with(const char *text, const char *word);
bool stbc_text_same_word(const char *a, const char *b);

/* After the np. of np.pi, or another of Python's modules; else `at`. */
const char *stbc_text_after_module(const char *at);

static inline const char *stbc_text_after_blanks(const char *at)
{
    return at + strspn(at, " \n");
}

static inline char stbc_text_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool stbc_text_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool stbc_text_is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool stbc_text_is_in_name(char c)
{
    return stbc_text_is_letter(c) || stbc_text_is_digit(c) || c == '_';
}

static inline bool stbc_text_is_one_of(char c, const char *set)
{
    return c && strchr(set, c);
}

#endif
