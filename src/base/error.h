/* Reporting a failure: `return stbc_fail(error, STBC_ERROR_INPUT, "...", ...);` */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <stbc/common.h>

__attribute__((format(printf, 2, 3))) void stbc_error_set(stbc_error *error, const char *format,
                                                          ...);

/* Puts context, such as "file:line: ", in front of the message. */
__attribute__((format(printf, 2, 3))) void stbc_error_prefix(stbc_error *error, const char *format,
                                                             ...);

/* Puts more, such as a remedy, after the message. */
__attribute__((format(printf, 2, 3))) void stbc_error_append(stbc_error *error, const char *format,
                                                             ...);

/* Macros, so that static analysis sees which status is returned. */
#define stbc_fail(error, status, ...) (stbc_error_set(error, __VA_ARGS__), (status))
#define stbc_out_of_memory(error) stbc_fail(error, STBC_ERROR_MEMORY, "out of memory")

#endif
