/* A flag that is set once the calling thread has used some CPU time, even within one long frame. */
#ifndef BASE_DEADLINE_H
#define BASE_DEADLINE_H

#include <pthread.h>
#include <time.h>

#include "base/common.h"

typedef struct {
    stbc_cancel passed;
    clockid_t clock;
    double due;
    pthread_t watcher;
} stbc_deadline;

/* If this succeeds, the deadline stays in place until it is ended. */
stbc_status stbc_deadline_start(stbc_deadline *deadline, double cpu_seconds, stbc_error *error);
void stbc_deadline_end(stbc_deadline *deadline);

#endif
