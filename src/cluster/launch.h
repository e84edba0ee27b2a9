/* How this process was started, as far as its environment tells. */
#ifndef CLUSTER_LAUNCH_H
#define CLUSTER_LAUNCH_H

#include <stdbool.h>

typedef struct {
    long processes;     /* started together; 0 if the launcher does not say */
    bool has_interface; /* the launcher offers MPI a way to connect them */
} launch_facts;

launch_facts launch_inspect(void);

#endif
