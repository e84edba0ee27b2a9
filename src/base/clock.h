/* Seconds from an arbitrary origin. */
#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

double stbc_wall_seconds(void);
double stbc_thread_cpu_seconds(void);

#endif
