/* A stand-in for flock() imitates three kinds of file system. */
#include <errno.h>
#include <signal.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "store/examples.h"
#include "store/lock.h"

static stbc_error error;
static const double silence = 1.5;

static enum { WORKING, UNSUPPORTED, PER_NODE } flock_kind;

long system_call(long number, ...) __asm__("syscall"); /* hidden by _XOPEN_SOURCE */
int flock(int file, int operation);

int flock(int file, int operation)
{
    if (flock_kind == WORKING)
        return (int)system_call(SYS_flock, file, operation);
    /* With PER_NODE the test's two jobs are on different nodes, so each gets its lock. */
    errno = ENOSYS;
    return flock_kind == PER_NODE ? 0 : -1;
}

static bool is_held(const file_lock *lock)
{
    bool held = false;
    assert_ok(lock_check(lock, &held, &error));
    return held;
}

static void assert_held_by_another(const char *path, double seconds)
{
    file_lock *second = NULL;
    assert_int_equal(lock_acquire(&second, path, seconds, &error), STBC_ERROR_SYSTEM);
    assert_non_null(strstr(error.message, "in use by another job (process "));
    assert_null(second);
}

/* A holder that has no flock() on this kernel looks just like one on another node. */
static void check_exclusion(int holder_kind, int second_kind)
{
    file_lock *first = NULL;
    flock_kind = holder_kind;
    assert_ok(lock_acquire(&first, "held.lock", silence, &error));
    flock_kind = second_kind;
    /* Watching ends at the first beat, so it may be patient enough for a busy machine. */
    assert_held_by_another("held.lock", second_kind == WORKING ? silence : 60);
    assert_true(is_held(first));
    lock_release(first);
    assert_int_not_equal(access("held.lock", F_OK), 0);
}

TEST(a_second_job_is_refused)
{
    check_exclusion(WORKING, WORKING);
    check_exclusion(UNSUPPORTED, UNSUPPORTED);
    check_exclusion(UNSUPPORTED, PER_NODE);
}

static void check_takeover(int kind, double seconds)
{
    flock_kind = kind;
    file_lock *lock = NULL;
    const pid_t child = fork();
    if (child == 0) {
        lock_acquire(&lock, "killed.lock", silence, NULL);
        raise(SIGKILL);
    }
    assert_int_equal(waitpid(child, NULL, 0), child);
    assert_int_equal(access("killed.lock", F_OK), 0);
    assert_ok(lock_acquire(&lock, "killed.lock", seconds, &error));
    assert_true(is_held(lock));
    lock_release(lock);
}

TEST(a_killed_job_does_not_block_the_next)
{
    check_takeover(WORKING, 1e5); /* the kernel knows, so there is no wait */
    check_takeover(UNSUPPORTED, silence);
}

TEST(a_silent_holder_learns_of_the_takeover_and_leaves_the_new_lock)
{
    flock_kind = UNSUPPORTED;
    file_lock *suspended = NULL, *next = NULL;
    assert_ok(lock_acquire(&suspended, "silent.lock", 1e5, &error));
    assert_ok(lock_acquire(&next, "silent.lock", 0.2, &error));
    assert_false(is_held(suspended));
    lock_release(suspended);
    assert_true(is_held(next));
    lock_release(next);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_second_job_is_refused),
        cmocka_unit_test(a_killed_job_does_not_block_the_next),
        cmocka_unit_test(a_silent_holder_learns_of_the_takeover_and_leaves_the_new_lock),
    };
    return cmocka_run_group_tests(tests, enter_new_folder, remove_folder);
}
