/* A lock file that keeps a second job out, from any node, and that a dead job does not keep.
 *
 * flock() alone cannot do this: some cluster file systems lack it, and some (Lustre's localflock,
 * NFS's nolock) let it succeed once per node. So the holder also rewrites the file every few
 * seconds, and a file that stays silent is taken over. No two clocks are compared. */
#ifndef STORE_LOCK_H
#define STORE_LOCK_H

#include "base/common.h"

typedef struct file_lock file_lock;

/* `silence` is the seconds after which a holder counts as dead; all jobs must use the same. If the
 * lock is held, the error names the holder. On success the caller owns *lock; else it is NULL. */
stbc_status lock_acquire(file_lock **lock, const char *path, double silence, stbc_error *error);

/* *held is false if the file was removed, or taken over while this process was suspended. */
stbc_status lock_check(const file_lock *lock, bool *held, stbc_error *error);

/* Accepts NULL. */
void lock_release(file_lock *lock);

#endif
