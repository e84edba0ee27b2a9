#ifndef BASE_APPEND_H
#define BASE_APPEND_H

#include <stddef.h>

/* Prints at the end of the string in a buffer of `size` bytes, as much as fits. */
__attribute__((format(printf, 3, 4))) void stbc_append(char *text, size_t size, const char *format,
                                                       ...);

#endif
