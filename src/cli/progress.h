/* What a run prints on standard error: one line that is redrawn on a terminal, and ever rarer lines
 * in a log. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "cluster/observer.h"

/* All zeros to begin with. */
typedef struct {
    const campaign *unannounced; /* its shapes and notes come first, unless the run is refused */
    bool begun;
    bool line_open; /* the cursor is at the end of a progress line */
    double began, next_line;
    double first_cpu_seconds;      /* the campaign's total when this run began */
    double last_time, last_frames; /* where the current rate is measured from */
    double frames_per_second;
} cli_progress;

run_observer cli_progress_observer(cli_progress *progress);

/* Makes room for other output. */
void cli_progress_clear(cli_progress *progress);

#endif
