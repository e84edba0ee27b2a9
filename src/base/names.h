/* Looking up the names that users type. */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include <stdbool.h>

#include <stbc/common.h>

/* Equal but for ASCII letter case, hyphens, underscores and spaces. */
bool stbc_names_match(const char *a, const char *b);

/* Finds `typed` among `count` names, which may be NULL after the first. If it is not there, the
 * error reads `unknown <what> "<typed>"`, suggests the nearest name and lists them all. */
stbc_status stbc_name_lookup(const char *what, const char *typed, const char *const *names,
                             size_t count, size_t *index, stbc_error *error);

#endif
