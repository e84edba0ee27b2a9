#include "store/lock.h"

#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/clock.h"
#include "store/disk.h"

/* The file has three lines: the holder, the kernel that has its flock(), and a count of beats. */
enum { RECORD_SIZE = 512, BEATS_PER_SILENCE = 5, POLL_MILLISECONDS = 50, ATTEMPTS = 5 };

struct file_lock {
    int file;
    int wake[2]; /* a pipe: closing it ends the heartbeat */
    bool beating;
    pthread_t heartbeat;
    double beat_seconds;
    uint64_t beats;
    char holder[RECORD_SIZE - 32]; /* the first two lines */
    char path[];
};

static stbc_status failure_of(const char *path, stbc_error *error)
{
    return stbc_fail(error, STBC_ERROR_SYSTEM, "%s: %s", path, strerror(errno));
}

/* Opens the file anew, which makes a network file system drop what it has cached. After a failure
 * the text is empty, and errno has the cause. */
static bool read_text(const char *path, char *text, size_t size)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    const ssize_t length = file < 0 ? -1 : read(file, text, size - 1);
    const int cause = errno;
    if (file >= 0)
        close(file);
    text[length < 0 ? 0 : length] = '\0';
    errno = cause;
    return length >= 0;
}

/* On NFS, a file that another node has removed is stale. */
static bool means_gone(int cause)
{
    return cause == ENOENT || cause == ESTALE;
}

static stbc_status is_at_path(int file, const char *path, bool *same, stbc_error *error)
{
    const int named = open(path, O_RDONLY | O_CLOEXEC);
    struct stat a, b;
    const bool known = named >= 0 && fstat(file, &a) == 0 && fstat(named, &b) == 0;
    const stbc_status status = known || means_gone(errno) ? STBC_OK : failure_of(path, error);
    *same = known && disk_is_same(&a, &b);
    if (named >= 0)
        close(named);
    return status;
}

typedef struct {
    char line[64];
} kernel_id;

/* Empty where the system does not say. */
static kernel_id this_kernel(void)
{
    kernel_id id;
    read_text("/proc/sys/kernel/random/boot_id", id.line, sizeof id.line);
    id.line[strcspn(id.line, "\n")] = '\0';
    return id;
}

static stbc_status refuse(const char *path, stbc_error *error)
{
    char record[RECORD_SIZE];
    read_text(path, record, sizeof record);
    record[strcspn(record, "\n")] = '\0';
    return stbc_fail(error, STBC_ERROR_SYSTEM,
                     "it is in use by another job (%s), which has locked %s",
                     *record ? record : "just starting", path);
}

/* 0 or errno. It waits a little, since the processes of a killed job take a moment to go. */
static int flock_patiently(int file, double seconds)
{
    const double deadline = stbc_wall_seconds() + seconds;
    while (flock(file, LOCK_EX | LOCK_NB) != 0) {
        const int cause = errno;
        if (cause != EWOULDBLOCK || stbc_wall_seconds() > deadline)
            return cause;
        poll(NULL, 0, POLL_MILLISECONDS);
    }
    return 0;
}

/* For a file whose flock() we have (`flocked`) or that cannot have one. Succeeds if its holder is
 * dead or has released it meanwhile. */
static stbc_status outwait_holder(const char *path, bool flocked, double silence, stbc_error *error)
{
    char record[RECORD_SIZE], now[RECORD_SIZE];
    bool readable = read_text(path, record, sizeof record);
    const kernel_id kernel = readable ? this_kernel() : (kernel_id){""};
    if (flocked && *kernel.line && strstr(record, kernel.line))
        return STBC_OK;
    const double deadline = stbc_wall_seconds() + silence;
    while (readable) {
        poll(NULL, 0, POLL_MILLISECONDS);
        readable = read_text(path, now, sizeof now);
        if (readable && strcmp(now, record) != 0)
            return refuse(path, error);
        if (readable && stbc_wall_seconds() >= deadline)
            return STBC_OK;
    }
    return errno == ENOENT ? STBC_OK : failure_of(path, error);
}

/* Succeeds if the file that was there is gone. */
static stbc_status remove_if_stale(const char *path, double silence, stbc_error *error)
{
    /* NFS gives an exclusive lock only to a writer, but another user's file may be read-only. */
    int file = open(path, O_RDWR | O_CLOEXEC);
    if (file < 0 && errno == EACCES)
        file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return errno == ENOENT ? STBC_OK : failure_of(path, error);
    bool there = false;
    const int cause = flock_patiently(file, silence / BEATS_PER_SILENCE);
    stbc_status status =
        cause == EWOULDBLOCK ? refuse(path, error) : is_at_path(file, path, &there, error);
    if (status == STBC_OK && there)
        status = outwait_holder(path, cause == 0, silence, error);
    if (status == STBC_OK && there)
        status = is_at_path(file, path, &there, error);
    if (status == STBC_OK && there && unlink(path) != 0 && errno != ENOENT)
        status = failure_of(path, error);
    close(file);
    return status;
}

/* O_EXCL is atomic on network file systems too, so of two jobs that start together one wins. */
static stbc_status create_file(file_lock *lock, double silence, stbc_error *error)
{
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        lock->file = open(lock->path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (lock->file >= 0)
            return STBC_OK;
        if (errno != EEXIST)
            return disk_failure(error);
        const stbc_status status = remove_if_stale(lock->path, silence, error);
        if (status != STBC_OK)
            return status;
    }
    return refuse(lock->path, error);
}

static void name_holder(file_lock *lock, bool flocked)
{
    char host[256] = "";
    gethostname(host, sizeof host - 1);
    const char *job = getenv("SLURM_JOB_ID");
    snprintf(lock->holder, sizeof lock->holder, "process %ld on %s%s%.32s\n%s", (long)getpid(),
             host, job ? ", SLURM job " : "", job ? job : "", flocked ? this_kernel().line : "");
}

static bool beat(file_lock *lock)
{
    char record[RECORD_SIZE];
    const int length =
        snprintf(record, sizeof record, "%s\n%" PRIu64 "\n", lock->holder, lock->beats++);
    errno = ENOSPC; /* what a short write means */
    return pwrite(lock->file, record, (size_t)length, 0) == length && fdatasync(lock->file) == 0;
}

/* A beat that fails is not fatal: lock_check() tells if it cost us the lock. */
static void *keep_beating(void *argument)
{
    file_lock *lock = argument;
    struct pollfd wake = {.fd = lock->wake[0], .events = POLLIN};
    while (poll(&wake, 1, (int)(1000 * lock->beat_seconds)) <= 0)
        beat(lock);
    return NULL;
}

/* The thread blocks all signals, which are meant for the program's own threads. */
static stbc_status start_heartbeat(file_lock *lock, stbc_error *error)
{
    if (!beat(lock) || pipe(lock->wake) != 0)
        return disk_failure(error);
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const int cause = pthread_create(&lock->heartbeat, NULL, keep_beating, lock);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    lock->beating = cause == 0;
    return cause ? stbc_fail(error, STBC_ERROR_SYSTEM, "%s", strerror(cause)) : STBC_OK;
}

stbc_status lock_acquire(file_lock **lock, const char *path, double silence, stbc_error *error)
{
    *lock = NULL;
    file_lock *made = malloc(sizeof *made + strlen(path) + 1);
    if (!made)
        return stbc_out_of_memory(error);
    *made = (file_lock){.file = -1, .wake = {-1, -1}, .beat_seconds = silence / BEATS_PER_SILENCE};
    memcpy(made->path, path, strlen(path) + 1);

    stbc_status status = create_file(made, silence, error);
    if (status == STBC_OK) {
        name_holder(made, flock(made->file, LOCK_EX | LOCK_NB) == 0);
        status = start_heartbeat(made, error);
    }
    if (status == STBC_OK)
        *lock = made;
    else
        lock_release(made);
    return status;
}

stbc_status lock_check(const file_lock *lock, bool *held, stbc_error *error)
{
    return is_at_path(lock->file, lock->path, held, error);
}

/* A file that cannot be removed is left as a killed job's would be. */
void lock_release(file_lock *lock)
{
    if (!lock)
        return;
    if (lock->wake[1] >= 0)
        close(lock->wake[1]);
    if (lock->beating)
        pthread_join(lock->heartbeat, NULL);
    if (lock->wake[0] >= 0)
        close(lock->wake[0]);
    bool held = false;
    if (lock->file >= 0 && lock_check(lock, &held, NULL) == STBC_OK && held)
        unlink(lock->path);
    if (lock->file >= 0)
        close(lock->file);
    free(lock);
}
