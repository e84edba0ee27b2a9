/* The signals that ask a run to save and stop. */
#ifndef CLUSTER_SIGNALS_H
#define CLUSTER_SIGNALS_H

#include "base/common.h"

stbc_status signals_catch(stbc_error *error);

/* While this is on, a signal ends the process after two seconds, with the status of a run that
 * was stopped early. It is for calls that may never return, before there is work to lose. */
void signals_enforce(bool on);

/* The number of the latest one, or 0. */
int signals_caught(void);

/* "SIGTERM", for a number that signals_caught() gave. */
const char *signals_name(int number);

#endif
