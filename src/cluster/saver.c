#include "cluster/saver.h"

#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"

static const double retry_period = 10;
enum { LAST_SAVE_RETRY_MILLISECONDS = 10000, PATH_BYTES = 512 };

static void note_result(saver *self, stbc_status status, const stbc_error *error)
{
    const bool failed = status != STBC_OK;
    if (failed && !self->failing)
        observer_tell(self->observer,
                      "%s. The last good file is untouched and the counts are still in memory; "
                      "trying again",
                      error->message);
    if (!failed && self->failing)
        observer_tell(self->observer, "saved %s after all", output_path(self->output));
    self->failing = failed;
}

static void drop_image(saver *self)
{
    results_image_destroy(self->image);
    self->image = NULL;
}

stbc_status saver_start(saver *self, const results *all, stbc_error *error)
{
    const stbc_status status = results_checkpoint(&self->image, all, self->output, error);
    if (status != STBC_OK)
        drop_image(self);
    return status;
}

static void *write_snapshot(void *argument)
{
    saver *self = argument;
    self->status = results_checkpoint(&self->image, self->snapshot, self->output, &self->error);
    self->written = true;
    return NULL;
}

static void conclude(saver *self, double now)
{
    results_destroy(self->snapshot);
    self->snapshot = NULL;
    note_result(self, self->status, &self->error);
    self->next_due = now + (self->failing ? fmin(self->period, retry_period) : self->period);
}

bool saver_is_due(saver *self, double now)
{
    if (self->next_due == 0)
        self->next_due = now + self->period;
    if (self->snapshot && self->written) {
        pthread_join(self->thread, NULL);
        conclude(self, now);
    }
    return !self->snapshot && now >= self->next_due;
}

void saver_begin(saver *self, const results *all, double now)
{
    self->written = false;
    self->status = results_copy(&self->snapshot, all, &self->error);
    if (self->status == STBC_OK) {
        const int code = pthread_create(&self->thread, NULL, write_snapshot, self);
        if (code == 0)
            return;
        self->status = stbc_fail(&self->error, STBC_ERROR_SYSTEM, "cannot start a checkpoint: %s",
                                 strerror(code));
    }
    conclude(self, now);
}

typedef struct {
    char folder[PATH_BYTES], path[PATH_BYTES + sizeof "/results.h5"];
} spare_copy;

static void remove_spare(const spare_copy *spare)
{
    unlink(spare->path);
    rmdir(spare->folder);
}

static bool save_spare(saver *self, spare_copy *spare, const results *all)
{
    const char *parent = getenv("TMPDIR");
    snprintf(spare->folder, sizeof spare->folder, "%s/stbcsim-XXXXXX",
             parent && *parent ? parent : "/tmp");
    if (!mkdtemp(spare->folder))
        return false;
    snprintf(spare->path, sizeof spare->path, "%s/results.h5", spare->folder);
    output_file *output = NULL;
    const bool saved = output_open(&output, spare->path, NULL) == STBC_OK &&
                       results_checkpoint(&self->image, all, output, NULL) == STBC_OK;
    output_close(output);
    if (!saved)
        remove_spare(spare);
    return saved;
}

static stbc_status persevere(saver *self, const results *all, stbc_error *error)
{
    /* The copy comes first, because the job may be about to be killed. */
    spare_copy spare;
    const bool has_spare = save_spare(self, &spare, all);
    if (has_spare)
        observer_tell(self->observer, "a copy of the counts is in %s", spare.path);

    stbc_error cause;
    for (int waited = 0, pause = 20; waited < LAST_SAVE_RETRY_MILLISECONDS && self->failing;) {
        poll(NULL, 0, pause);
        waited += pause;
        pause = pause < 500 ? 2 * pause : 1000;
        note_result(self, results_checkpoint(&self->image, all, self->output, &cause), &cause);
    }
    if (self->failing && has_spare)
        return stbc_fail(error, STBC_ERROR_SYSTEM, "%s. Copy %s over it to keep this run's work",
                         cause.message, spare.path);
    if (self->failing)
        return stbc_fail(error, STBC_ERROR_SYSTEM,
                         "%s. The next run resumes from the last good file", cause.message);
    if (has_spare)
        remove_spare(&spare);
    return STBC_OK;
}

stbc_status saver_finish(saver *self, const results *all, bool tidy, stbc_error *error)
{
    if (self->snapshot) {
        pthread_join(self->thread, NULL);
        conclude(self, 0);
    }
    note_result(self, results_checkpoint(&self->image, all, self->output, &self->error),
                &self->error);
    const stbc_status status = self->failing ? persevere(self, all, error) : STBC_OK;
    drop_image(self);
    /* If this fails, the checkpoint has the same content. */
    if (status == STBC_OK && tidy)
        results_save(all, self->output, NULL);
    return status;
}
