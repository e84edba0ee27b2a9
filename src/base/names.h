/* Looking up the names that users type. */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include <stdbool.h>

#include <stbc/common.h>

/* Equal but for ASCII letter case, hyphens, underscores and spaces. */
bool stbc_names_match(const char *a, const char *b);

/* Here and below, names after the first may be NULL. */
bool stbc_name_is_among(const char *typed, const char *const *names, size_t count);

/* The one name of which `typed` is a slip of the fingers, or the start. NULL rather than a name
 * that may well be another thing. */
const char *stbc_name_nearest(const char *typed, const char *const *names, size_t count);

/* If `typed` is not among the names, the error reads `unknown <what> "<typed>"`, suggests the
 * nearest name if there is one, and lists them all. */
stbc_status stbc_name_lookup(const char *what, const char *typed, const char *const *names,
                             size_t count, size_t *index, stbc_error *error);

#endif
