/* How a run speaks to the user, since only the command line prints. Main thread only. */
#ifndef CLUSTER_OBSERVER_H
#define CLUSTER_OBSERVER_H

#include "schedule/outlook.h"

typedef struct {
    void *context;
    void (*notice)(void *context, const char *text);
    /* Called as the work begins, and then a few times a second. */
    void (*progress)(void *context, const schedule_outlook *outlook);
} run_observer;

/* Formats a notice. */
#define observer_tell(observer, ...)                            \
    do {                                                        \
        stbc_error text_;                                       \
        stbc_error_set(&text_, __VA_ARGS__);                    \
        (observer)->notice((observer)->context, text_.message); \
    } while (0)

#endif
