/* Looking at and reading files, where any call may fail in passing, as on a network file system.
 * Only ENOENT means that there is no file. The messages give the cause, without the path. */
#ifndef STORE_DISK_H
#define STORE_DISK_H

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "base/common.h"
#include "base/error.h"

/* The failure that errno tells of. */
#define disk_failure(error) stbc_fail(error, STBC_ERROR_SYSTEM, "%s", strerror(errno))

/* stat(), which gives all zeros if there is no such file. */
stbc_status disk_look(const char *path, struct stat *state, stbc_error *error);

/* Whether two states are of one file that exists. */
bool disk_is_same(const struct stat *a, const struct stat *b);

/* Refuses a folder, a device or a pipe. */
stbc_status disk_refuse_special(const struct stat *state, stbc_error *error);

typedef struct {
    unsigned char *bytes;
    size_t size;
} disk_content;

/* One whole version of a file that others may replace meanwhile; only its first bytes, if these
 * are not `signature`. A wrong path is STBC_ERROR_INPUT, and a failure of the file system
 * STBC_ERROR_SYSTEM. The caller frees the bytes, even after a failure. */
stbc_status disk_read(const char *path, const char *signature, disk_content *content,
                      stbc_error *error);

#endif
