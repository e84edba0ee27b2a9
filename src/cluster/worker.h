/* Every rank but the master. It reads no file and no option: the master sends all that it needs. */
#ifndef CLUSTER_WORKER_H
#define CLUSTER_WORKER_H

#include "cluster/net.h"

/* Computes until the master lets it go. It fails only if the master cannot be reached, and the
 * caller must then abort; other trouble is the master's to report. */
stbc_status worker_serve(net *world, stbc_error *error);

#endif
