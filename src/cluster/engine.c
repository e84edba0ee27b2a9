#include "cluster/engine.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/clock.h"
#include "base/error.h"
#include "estimate/simulator.h"

enum { KEPT_SIMULATORS = 2, STACK_BYTES = 8 << 20 };
static const double longest_wait = 0.02;

typedef struct {
    schedule_piece piece;
    stbc_link link;
    schedule_report report;
    stbc_status status;
    stbc_error error;
} job;

typedef struct {
    uint64_t curve;
    bool coded;
    stbc_simulator *simulator;
} kept_simulator;

struct engine {
    stbc_simd simd;
    pthread_t thread;
    stbc_cancel cancel;
    kept_simulator kept[KEPT_SIMULATORS]; /* latest first; the thread's own */

    /* Jobs from `computed` up to `submitted` belong to the thread, the others to its owner. */
    job jobs[SCHEDULE_PIECES_HELD];
    size_t submitted, computed, collected;
    pthread_mutex_t lock;
    pthread_cond_t changed;
};

/* Brings the job's simulator to the front, in place of the one unused for longest if it is new. */
static stbc_status fetch_simulator(engine *self, job *task)
{
    size_t i = 0;
    while (i < KEPT_SIMULATORS - 1 && self->kept[i].curve != task->piece.curve)
        i++;
    const kept_simulator found = self->kept[i];
    memmove(self->kept + 1, self->kept, i * sizeof found);
    self->kept[0] = found;
    if (found.simulator && found.curve == task->piece.curve)
        return STBC_OK;
    stbc_simulator_destroy(found.simulator);
    /* A coded one is quickly made again, and takes tens of megabytes with long blocks. */
    if (self->kept[1].coded) {
        stbc_simulator_destroy(self->kept[1].simulator);
        self->kept[1] = (kept_simulator){0};
    }
    self->kept[0] = (kept_simulator){task->piece.curve, stbc_link_is_coded(&task->link), NULL};
    return stbc_simulator_create(&self->kept[0].simulator, &task->link, self->simd, &task->error);
}

static stbc_status run_range(engine *self, job *task, uint64_t first, uint64_t end,
                             stbc_tally *tally)
{
    const stbc_range range = {task->piece.stream, first, end - first};
    return (task->piece.counted ? stbc_simulator_count : stbc_simulator_run)(
        self->kept[0].simulator, range, &self->cancel, tally, &task->error);
}

static stbc_status compute(engine *self, job *task)
{
    const uint64_t *cuts = task->piece.cuts;
    /* An empty range does any set-up, which would otherwise pass for slow frames. */
    stbc_tally set_up = {0};
    stbc_status status = fetch_simulator(self, task);
    if (status == STBC_OK)
        status = run_range(self, task, cuts[0], cuts[0], &set_up);

    const double began = stbc_wall_seconds();
    for (size_t i = 0; status == STBC_OK && i < task->piece.cell_count; i++)
        status = run_range(self, task, cuts[i], cuts[i + 1], &task->report.cells[i]);
    task->report.seconds = stbc_wall_seconds() - began;
    task->report.cells[0].cpu_seconds += set_up.cpu_seconds;
    return status;
}

/* Changes one of the counters, and wakes the other thread. */
static void advance(engine *self, size_t *counter)
{
    pthread_mutex_lock(&self->lock);
    ++*counter;
    pthread_mutex_unlock(&self->lock);
    pthread_cond_broadcast(&self->changed);
}

static void *work(void *argument)
{
    engine *self = argument;
    for (;;) {
        pthread_mutex_lock(&self->lock);
        while (self->computed == self->submitted)
            pthread_cond_wait(&self->changed, &self->lock);
        pthread_mutex_unlock(&self->lock);
        if (stbc_cancelled(&self->cancel))
            return NULL;
        job *task = &self->jobs[self->computed % SCHEDULE_PIECES_HELD];
        task->status = compute(self, task);
        advance(self, &self->computed);
    }
}

static int create_condition(pthread_cond_t *condition)
{
    pthread_condattr_t attributes;
    int code = pthread_condattr_init(&attributes);
    if (code != 0)
        return code;
    code = pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
    if (code == 0)
        code = pthread_cond_init(condition, &attributes);
    pthread_condattr_destroy(&attributes);
    return code;
}

/* The default stack follows `ulimit -s`, and is small where that is unlimited, as on clusters. */
static int create_thread(engine *self)
{
    pthread_attr_t attributes;
    int code = pthread_attr_init(&attributes);
    if (code != 0)
        return code;
    code = pthread_attr_setstacksize(&attributes, STACK_BYTES);
    if (code == 0)
        code = pthread_create(&self->thread, &attributes, work, self);
    pthread_attr_destroy(&attributes);
    return code;
}

stbc_status engine_create(engine **created, stbc_simd simd, stbc_error *error)
{
    engine *self = malloc(sizeof *self);
    *created = NULL;
    if (!self)
        return stbc_out_of_memory(error);
    *self = (engine){.simd = simd, .lock = PTHREAD_MUTEX_INITIALIZER};
    int code = create_condition(&self->changed);
    if (code == 0 && (code = create_thread(self)) != 0)
        pthread_cond_destroy(&self->changed);
    if (code != 0) {
        free(self);
        return stbc_fail(error, STBC_ERROR_SYSTEM, "cannot start a thread: %s", strerror(code));
    }
    *created = self;
    return STBC_OK;
}

void engine_cancel(engine *self)
{
    if (self)
        self->cancel = true;
}

void engine_destroy(engine *self)
{
    if (!self)
        return;
    /* The thread takes this for one more job, and finds the flag set. */
    engine_cancel(self);
    advance(self, &self->submitted);
    pthread_join(self->thread, NULL);

    for (size_t i = 0; i < KEPT_SIMULATORS; i++)
        stbc_simulator_destroy(self->kept[i].simulator);
    for (size_t i = 0; i < SCHEDULE_PIECES_HELD; i++)
        stbc_link_release(&self->jobs[i].link);
    pthread_cond_destroy(&self->changed);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

size_t engine_held(const engine *self)
{
    return self->submitted - self->collected;
}

stbc_status engine_submit(engine *self, const schedule_piece *piece, const stbc_link *link,
                          stbc_error *error)
{
    job *task = &self->jobs[self->submitted % SCHEDULE_PIECES_HELD];
    task->piece = *piece;
    stbc_link_release(&task->link);
    const stbc_status status = stbc_link_copy(&task->link, link, error);
    if (status == STBC_OK)
        advance(self, &self->submitted);
    return status;
}

stbc_status engine_collect(engine *self, const schedule_report **report, size_t *size,
                           stbc_error *error)
{
    pthread_mutex_lock(&self->lock);
    const bool ready = self->collected < self->computed;
    pthread_mutex_unlock(&self->lock);
    *report = NULL;
    if (!ready)
        return STBC_OK;
    const job *task = &self->jobs[self->collected++ % SCHEDULE_PIECES_HELD];
    if (task->status != STBC_OK)
        return stbc_fail(error, task->status, "%s", task->error.message);
    *report = &task->report;
    *size = offsetof(schedule_report, cells) + task->piece.cell_count * sizeof(stbc_tally);
    return STBC_OK;
}

static struct timespec to_timespec(double seconds)
{
    return (struct timespec){(time_t)seconds, (long)(1e9 * (seconds - floor(seconds)))};
}

void engine_wait(engine *self, double seconds)
{
    /* stbc_wall_seconds() is the monotonic clock. Waking early does no harm. */
    const struct timespec until = to_timespec(stbc_wall_seconds() + fmin(seconds, longest_wait));
    if (!self) {
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
        return;
    }
    pthread_mutex_lock(&self->lock);
    if (self->collected == self->computed)
        pthread_cond_timedwait(&self->changed, &self->lock, &until);
    pthread_mutex_unlock(&self->lock);
}
