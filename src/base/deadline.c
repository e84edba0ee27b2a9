#include "base/deadline.h"

#include <string.h>

#include "base/clock.h"
#include "base/error.h"

/* A thread watches the clock: a timer's signal would belong to the whole program. */
static void *watch(void *argument)
{
    stbc_deadline *deadline = argument;
    const struct timespec pause = {.tv_nsec = 2000000};
    while (!stbc_cancelled(&deadline->passed) &&
           stbc_clock_seconds(deadline->clock) < deadline->due)
        nanosleep(&pause, NULL);
    deadline->passed = true;
    return NULL;
}

stbc_status stbc_deadline_start(stbc_deadline *deadline, double cpu_seconds, stbc_error *error)
{
    *deadline = (stbc_deadline){.due = stbc_thread_cpu_seconds() + cpu_seconds};
    int cause = pthread_getcpuclockid(pthread_self(), &deadline->clock);
    if (cause == 0)
        cause = pthread_create(&deadline->watcher, NULL, watch, deadline);
    return cause ? stbc_fail(error, STBC_ERROR_SYSTEM, "cannot start a timer: %s", strerror(cause))
                 : STBC_OK;
}

void stbc_deadline_end(stbc_deadline *deadline)
{
    deadline->passed = true;
    pthread_join(deadline->watcher, NULL);
}
