/* Seconds from an arbitrary origin. */
#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

#include <time.h>

double stbc_clock_seconds(clockid_t clock);
double stbc_wall_seconds(void);
double stbc_thread_cpu_seconds(void);

#endif
