#include "store/disk.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { READ_ATTEMPTS = 10 };

stbc_status disk_look(const char *path, struct stat *state, stbc_error *error)
{
    if (stat(path, state) == 0)
        return STBC_OK;
    *state = (struct stat){0};
    return errno == ENOENT ? STBC_OK : disk_failure(error);
}

bool disk_is_same(const struct stat *a, const struct stat *b)
{
    return a->st_mode != 0 && b->st_mode != 0 && a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

stbc_status disk_refuse_special(const struct stat *state, stbc_error *error)
{
    if (state->st_mode == 0 || S_ISREG(state->st_mode))
        return STBC_OK;
    return stbc_fail(error, STBC_ERROR_INPUT, "it is %s",
                     S_ISDIR(state->st_mode) ? "a folder" : "not a regular file");
}

/* Reads on until the content has `size` bytes. Gives 0 or errno. */
static int read_up_to(int file, size_t size, disk_content *content)
{
    unsigned char *bytes = realloc(content->bytes, size + 1);
    if (!bytes)
        return ENOMEM;
    content->bytes = bytes;
    while (content->size < size) {
        const ssize_t length =
            pread(file, bytes + content->size, size - content->size, (off_t)content->size);
        if (length > 0)
            content->size += (size_t)length;
        else if (length == 0)
            return ESTALE; /* it ends before the size that it had */
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

/* Gives 0 or errno. O_NONBLOCK keeps it from waiting for a pipe's writer. */
static int read_once(const char *path, const char *signature, struct stat *state,
                     disk_content *content)
{
    content->size = 0;
    const int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return errno;
    int cause = fstat(file, state) == 0 ? 0 : errno;
    if (cause == 0 && S_ISREG(state->st_mode)) {
        const size_t size = (size_t)state->st_size, length = strlen(signature);
        cause = read_up_to(file, size < length ? size : length, content);
        if (cause == 0 && memcmp(content->bytes, signature, content->size) == 0)
            cause = read_up_to(file, size, content);
    }
    close(file);
    return cause;
}

stbc_status disk_read(const char *path, const char *signature, disk_content *content,
                      stbc_error *error)
{
    *content = (disk_content){0};
    struct stat state = {0};
    /* On NFS a file that another node replaces is gone at once, even for those who read it. */
    int cause = ESTALE;
    for (int attempt = 0; attempt < READ_ATTEMPTS && cause == ESTALE; attempt++)
        cause = read_once(path, signature, &state, content);
    if (cause == 0)
        return disk_refuse_special(&state, error);
    if (cause == ENOENT || cause == ENOTDIR || cause == EACCES || cause == ELOOP ||
        cause == ENAMETOOLONG)
        return stbc_fail(error, STBC_ERROR_INPUT, "%s", strerror(cause));
    return stbc_fail(error, STBC_ERROR_SYSTEM, "cannot be read just now: %s", strerror(cause));
}
