#include "base/clock.h"

double stbc_clock_seconds(clockid_t clock)
{
    struct timespec now;
    if (clock_gettime(clock, &now) != 0)
        return 0;
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double stbc_wall_seconds(void)
{
    return stbc_clock_seconds(CLOCK_MONOTONIC);
}

double stbc_thread_cpu_seconds(void)
{
    return stbc_clock_seconds(CLOCK_THREAD_CPUTIME_ID);
}
