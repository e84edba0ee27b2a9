/* Checkpoints: written on a thread of their own, and not given up at the first failure. */
#ifndef CLUSTER_SAVER_H
#define CLUSTER_SAVER_H

#include <pthread.h>

#include "cluster/observer.h"
#include "store/file.h"

/* Set the first three fields and zero the rest. It holds nothing after saver_finish(). */
typedef struct {
    output_file *output;
    const run_observer *observer;
    double period;

    results_image *image;
    double next_due;
    bool failing;      /* the last attempt failed, and the user knows */
    results *snapshot; /* while the thread runs */
    pthread_t thread;
    atomic_bool written;
    stbc_status status;
    stbc_error error;
} saver;

/* The first save, which also prepares the quick ones. After a failure the saver holds nothing. */
stbc_status saver_start(saver *self, const results *all, stbc_error *error);

/* Call it often: it also deals with the end of the checkpoint under way. */
bool saver_is_due(saver *self, double now);

/* Starts to save a copy. A failure is told to the observer, and the next attempt comes sooner. */
void saver_begin(saver *self, const results *all, double now);

/* The last save. It tries for some seconds, and meanwhile keeps a copy in a temporary folder, which
 * the error names. With `tidy` it then takes the time to write the file at its smallest. */
stbc_status saver_finish(saver *self, const results *all, bool tidy, stbc_error *error);

#endif
