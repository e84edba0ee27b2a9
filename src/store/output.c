#include "store/output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "store/lock.h"

static const double lock_silence_seconds = 10;

struct output_file {
    char path[PATH_MAX];
    char target[PATH_MAX]; /* with links resolved, so that all its names share one lock */
    char draft[PATH_MAX + sizeof ".part"], lock_path[PATH_MAX + sizeof ".lock"];
    file_lock *lock;
    struct stat last_seen; /* all zeros if there was no file */
};

static stbc_status system_failure(stbc_error *error)
{
    return stbc_fail(error, STBC_ERROR_SYSTEM, "%s", strerror(errno));
}

/* Each prefix of the path is tried; only the last one has to work. */
static stbc_status create_folders(char *path, stbc_error *error)
{
    int cause = 0;
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0777) == 0 || access(path, F_OK) == 0)
            cause = 0;
        else if (cause == 0)
            cause = errno;
        *slash = '/';
    }
    return cause ? stbc_fail(error, STBC_ERROR_SYSTEM, "%s", strerror(cause)) : STBC_OK;
}

static stbc_status find_target(output_file *output, const char *path, stbc_error *error)
{
    const size_t length = strlen(path);
    if (length == 0 || length >= PATH_MAX || path[length - 1] == '/')
        return stbc_fail(error, STBC_ERROR_INPUT, "it is not the name of a file");
    memcpy(output->path, path, length + 1);
    if (!realpath(path, output->target))
        memcpy(output->target, path, length + 1);
    snprintf(output->draft, sizeof output->draft, "%s.part", output->target);
    snprintf(output->lock_path, sizeof output->lock_path, "%s.lock", output->target);

    struct stat old;
    if (stat(output->target, &old) != 0)
        return create_folders(output->target, error);
    if (!S_ISREG(old.st_mode))
        return stbc_fail(error, STBC_ERROR_INPUT, "it is %s",
                         S_ISDIR(old.st_mode) ? "a folder" : "not a regular file");
    return access(output->target, W_OK) == 0 ? STBC_OK : system_failure(error);
}

static struct stat look_at(const char *path)
{
    struct stat state;
    return stat(path, &state) == 0 ? state : (struct stat){0};
}

stbc_status output_open(output_file **output, const char *path, stbc_error *error)
{
    *output = NULL;
    output_file *opened = calloc(1, sizeof *opened);
    if (!opened)
        return stbc_out_of_memory(error);
    stbc_status status = find_target(opened, path, error);
    /* Making the lock file also proves that the folder takes new files. */
    if (status == STBC_OK)
        status = lock_acquire(&opened->lock, opened->lock_path, lock_silence_seconds, error);
    if (status != STBC_OK) {
        stbc_error_prefix(error, "cannot write %s: ", path);
        output_close(opened);
        return status;
    }
    opened->last_seen = look_at(opened->target);
    *output = opened;
    return STBC_OK;
}

void output_close(output_file *output)
{
    if (output)
        lock_release(output->lock);
    free(output);
}

const char *output_path(const output_file *output)
{
    return output->path;
}

bool output_exists(const output_file *output)
{
    return output->last_seen.st_mode != 0;
}

/* A lock that was lost is taken again, unless another job has used the file meanwhile. */
static stbc_status confirm_lock(output_file *output, stbc_error *error)
{
    if (output->lock && lock_is_held(output->lock))
        return STBC_OK;
    lock_release(output->lock);
    output->lock = NULL;
    stbc_status status = create_folders(output->target, error);
    if (status == STBC_OK)
        status = lock_acquire(&output->lock, output->lock_path, lock_silence_seconds, error);
    const struct stat now = look_at(output->target), *then = &output->last_seen;
    if (status != STBC_OK || now.st_mode == 0 ||
        (now.st_ino == then->st_ino && now.st_mtim.tv_sec == then->st_mtim.tv_sec &&
         now.st_mtim.tv_nsec == then->st_mtim.tv_nsec))
        return status;
    lock_release(output->lock);
    output->lock = NULL;
    return stbc_fail(error, STBC_ERROR_SYSTEM, "another job has taken it over and written to it");
}

static bool write_all(int file, const char *bytes, size_t size)
{
    while (size > 0) {
        const ssize_t written = write(file, bytes, size);
        if (written < 0 && errno != EINTR)
            return false;
        if (written > 0) {
            bytes += written;
            size -= (size_t)written;
        }
    }
    return true;
}

static stbc_status write_draft(const output_file *output, const void *bytes, size_t size,
                               stbc_error *error)
{
    unlink(output->draft); /* a killed job's */
    const int file = open(output->draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        return system_failure(error);
    const struct stat old = look_at(output->target);
    if (S_ISREG(old.st_mode))
        fchmod(file, old.st_mode & 0777); /* not every file system has modes */
    const stbc_status status =
        write_all(file, bytes, size) && fsync(file) == 0 ? STBC_OK : system_failure(error);
    return close(file) != 0 && status == STBC_OK ? system_failure(error) : status;
}

/* Makes the rename outlast a power cut. Some file systems cannot, and the file is whole anyway. */
static void sync_folder(const output_file *output)
{
    char path[PATH_MAX];
    memcpy(path, output->target, sizeof path);
    const int folder = open(dirname(path), O_RDONLY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

static stbc_status replace(output_file *output, const void *bytes, size_t size, stbc_error *error)
{
    stbc_status status = write_draft(output, bytes, size, error);
    if (status == STBC_OK && rename(output->draft, output->target) != 0)
        status = system_failure(error);
    if (status != STBC_OK) {
        unlink(output->draft);
        return status;
    }
    output->last_seen = look_at(output->target);
    sync_folder(output);
    return STBC_OK;
}

stbc_status output_replace(output_file *output, const void *bytes, size_t size, stbc_error *error)
{
    stbc_status status = confirm_lock(output, error);
    if (status == STBC_OK)
        status = replace(output, bytes, size, error);
    if (status != STBC_OK)
        stbc_error_prefix(error, "cannot write %s: ", output->path);
    return status;
}
