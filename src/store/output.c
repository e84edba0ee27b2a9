#include "store/output.h"

#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#endif

#include "store/disk.h"
#include "store/lock.h"

static const double lock_silence_seconds = 10;
enum { MOST_LINKS = 40 };

struct output_file {
    char path[PATH_MAX];
    char target[PATH_MAX]; /* with links resolved, so that all its names share one lock */
    char draft[PATH_MAX + sizeof ".part"], lock_path[PATH_MAX + sizeof ".lock"];
    file_lock *lock;
    struct stat last_seen; /* all zeros if there was no file */
};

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

/* Replaces a link by the path that it leads to, whether or not there is a file yet. */
static stbc_status follow_links(char path[PATH_MAX], stbc_error *error)
{
    for (int links = 0; links < MOST_LINKS; links++) {
        char next[PATH_MAX];
        const ssize_t length = readlink(path, next, sizeof next);
        if (length < 0)
            return errno == EINVAL || errno == ENOENT ? STBC_OK : disk_failure(error);
        const char *slash = strrchr(path, '/');
        const size_t folder = slash && next[0] != '/' ? (size_t)(slash + 1 - path) : 0;
        if (folder + (size_t)length >= PATH_MAX)
            return stbc_fail(error, STBC_ERROR_SYSTEM, "%s", strerror(ENAMETOOLONG));
        memcpy(path + folder, next, (size_t)length);
        path[folder + (size_t)length] = '\0';
    }
    return stbc_fail(error, STBC_ERROR_SYSTEM, "%s", strerror(ELOOP));
}

static stbc_status find_target(output_file *output, const char *path, stbc_error *error)
{
    const size_t length = strlen(path);
    if (length == 0 || length >= PATH_MAX || path[length - 1] == '/')
        return stbc_fail(error, STBC_ERROR_INPUT, "it is not the name of a file");
    memcpy(output->path, path, length + 1);
    memcpy(output->target, path, length + 1);
    struct stat old;
    stbc_status status = disk_look(path, &old, error);
    if (status == STBC_OK)
        status = disk_refuse_special(&old, error);
    if (status == STBC_OK)
        status = follow_links(output->target, error);
    if (status != STBC_OK)
        return status;
    snprintf(output->draft, sizeof output->draft, "%s.part", output->target);
    snprintf(output->lock_path, sizeof output->lock_path, "%s.lock", output->target);
    if (old.st_mode == 0)
        return create_folders(output->target, error);
    return access(output->target, W_OK) == 0 ? STBC_OK : disk_failure(error);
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
    if (status == STBC_OK)
        status = disk_look(opened->target, &opened->last_seen, error);
    if (status != STBC_OK) {
        stbc_error_prefix(error, "cannot write %s: ", path);
        output_close(opened);
        return status;
    }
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

static stbc_status check_untouched(const output_file *output, stbc_error *error)
{
    struct stat now;
    const struct stat *then = &output->last_seen;
    const stbc_status status = disk_look(output->target, &now, error);
    if (status != STBC_OK || now.st_mode == 0 ||
        (now.st_ino == then->st_ino && now.st_mtim.tv_sec == then->st_mtim.tv_sec &&
         now.st_mtim.tv_nsec == then->st_mtim.tv_nsec))
        return status;
    return stbc_fail(error, STBC_ERROR_SYSTEM, "another job has taken it over and written to it");
}

/* A lock that was lost is taken again, unless another job has used the file meanwhile. */
static stbc_status confirm_lock(output_file *output, stbc_error *error)
{
    bool held = false;
    stbc_status status = output->lock ? lock_check(output->lock, &held, error) : STBC_OK;
    if (status != STBC_OK || held)
        return status;
    lock_release(output->lock);
    output->lock = NULL;
    status = create_folders(output->target, error);
    if (status == STBC_OK)
        status = lock_acquire(&output->lock, output->lock_path, lock_silence_seconds, error);
    if (status == STBC_OK)
        status = check_untouched(output, error);
    if (status != STBC_OK) {
        lock_release(output->lock);
        output->lock = NULL;
    }
    return status;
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

/* Whether a call was done, or is one that this user or this file system can never do. */
static bool done_if_possible(long result)
{
    return result >= 0 || errno == EPERM || errno == EACCES || errno == EINVAL ||
           errno == ENOTSUP || errno == ENOSYS || errno == ENODATA;
}

static bool copy_access_lists(const char *from, int to)
{
    bool good = true;
#ifdef __linux__
    static const char *const names[] = {"system.posix_acl_access", "system.nfs4_acl"};
    char list[XATTR_SIZE_MAX];
    for (size_t i = 0; good && i < STBC_COUNT(names); i++) {
        const ssize_t size = getxattr(from, names[i], list, sizeof list);
        good = done_if_possible(size > 0 ? fsetxattr(to, names[i], list, (size_t)size, 0) : size);
    }
#else
    (void)from, (void)to;
#endif
    return good;
}

/* Whoever could use the old file can use the draft. Only root can keep another user as its owner.
 */
static stbc_status inherit_access(const output_file *output, int draft, stbc_error *error)
{
    struct stat old;
    const stbc_status status = disk_look(output->target, &old, error);
    if (status != STBC_OK || !S_ISREG(old.st_mode))
        return status;
    const bool good = done_if_possible(fchown(draft, (uid_t)-1, old.st_gid)) &&
                      done_if_possible(fchmod(draft, old.st_mode & 0777)) &&
                      copy_access_lists(output->target, draft) &&
                      done_if_possible(fchown(draft, old.st_uid, (gid_t)-1));
    return good ? STBC_OK : disk_failure(error);
}

static stbc_status write_draft(const output_file *output, const void *bytes, size_t size,
                               stbc_error *error)
{
    if (unlink(output->draft) != 0 && errno != ENOENT) /* a killed job's */
        return disk_failure(error);
    const int file = open(output->draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file < 0)
        return disk_failure(error);
    stbc_status status = inherit_access(output, file, error);
    if (status == STBC_OK && !(write_all(file, bytes, size) && fsync(file) == 0))
        status = disk_failure(error);
    return close(file) != 0 && status == STBC_OK ? disk_failure(error) : status;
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
        status = disk_failure(error);
    if (status != STBC_OK) {
        unlink(output->draft);
        return status;
    }
    /* If this fails, a lock that is lost later is not taken again. */
    disk_look(output->target, &output->last_seen, NULL);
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
