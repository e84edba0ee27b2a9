#include "cluster/worker.h"

#include <math.h>

#include "base/error.h"
#include "cluster/engine.h"
#include "cluster/protocol.h"
#include "cluster/signals.h"

enum { SIGNS_OF_LIFE_PER_TIMEOUT = 4 };

typedef struct {
    net *world;
    engine *engine; /* NULL before the start, after a failure and once halted */
    stbc_link link;
    bool halted, released, signal_passed_on;
    protocol_clock clock;
    double timeout, last_heard, last_sign_of_life;
} worker;

static void stop_computing(worker *self)
{
    engine_destroy(self->engine);
    self->engine = NULL;
}

static stbc_status report_failure(worker *self, const protocol_failure *failure, stbc_error *error)
{
    if (failure->status == STBC_OK)
        return STBC_OK;
    stop_computing(self);
    return net_send(self->world, NET_MASTER, MESSAGE_FAILED, failure, sizeof *failure, error);
}

static stbc_status obey(worker *self, const net_message *message, stbc_error *error)
{
    protocol_failure failure = {0};
    if (message->kind == MESSAGE_START) {
        const protocol_start *start = message->bytes;
        self->timeout = start->timeout;
        failure.status = engine_create(&self->engine, start->simd, &failure.error);
    } else if (message->kind == MESSAGE_LINK) {
        stbc_link_release(&self->link);
        failure.status = protocol_read_link(&self->link, message, &failure.error);
    } else if (message->kind == MESSAGE_PIECE && self->engine) {
        failure.status = engine_submit(self->engine, message->bytes, &self->link, &failure.error);
    } else if (message->kind == MESSAGE_HALT) {
        stop_computing(self);
        self->halted = true;
        /* The master is silent while it saves. */
        self->timeout = fmax(self->timeout, PROTOCOL_DEFAULT_TIMEOUT);
        return net_send(self->world, NET_MASTER, MESSAGE_HALTED, NULL, 0, error);
    } else if (message->kind == MESSAGE_LEAVE) {
        self->released = true;
    }
    return report_failure(self, &failure, error);
}

static stbc_status pass_on_report(worker *self, stbc_error *error)
{
    const schedule_report *report = NULL;
    size_t size = 0;
    protocol_failure failure = {0};
    failure.status = engine_collect(self->engine, &report, &size, &failure.error);
    return report ? net_send(self->world, NET_MASTER, MESSAGE_REPORT, report, size, error)
                  : report_failure(self, &failure, error);
}

static stbc_status keep_in_touch(worker *self, double now, stbc_error *error)
{
    if (now - self->last_heard > self->timeout)
        return stbc_fail(error, STBC_ERROR_SYSTEM, "rank %d has not heard from rank 0 for %g s",
                         net_rank(self->world), self->timeout);
    if (self->halted)
        return STBC_OK;
    const int number = signals_caught();
    if (number && !self->signal_passed_on) {
        self->signal_passed_on = true;
        return net_send(self->world, NET_MASTER, MESSAGE_SIGNALLED, &number, sizeof number, error);
    }
    if (now - self->last_sign_of_life < self->timeout / SIGNS_OF_LIFE_PER_TIMEOUT)
        return STBC_OK;
    self->last_sign_of_life = now;
    return net_send(self->world, NET_MASTER, MESSAGE_ALIVE, NULL, 0, error);
}

static stbc_status step(worker *self, stbc_error *error)
{
    const double now = protocol_clock_read(&self->clock);
    net_message message;
    stbc_status status = net_receive(self->world, &message, error);
    if (status == STBC_OK && message.kind != NET_NOTHING) {
        self->last_heard = now;
        return obey(self, &message, error);
    }
    if (status == STBC_OK)
        status = keep_in_touch(self, now, error);
    if (status != STBC_OK)
        return status;

    /* With its hands full it expects nothing urgent. */
    const bool full = self->engine && engine_held(self->engine) == SCHEDULE_PIECES_HELD;
    engine_wait(self->engine, full ? INFINITY : net_poll_delay(self->world));
    return self->engine ? pass_on_report(self, error) : STBC_OK;
}

stbc_status worker_serve(net *world, stbc_error *error)
{
    worker self = {.world = world, .timeout = PROTOCOL_DEFAULT_TIMEOUT};
    stbc_status status = STBC_OK;
    while (status == STBC_OK && !self.released)
        status = step(&self, error);
    stop_computing(&self);
    stbc_link_release(&self.link);
    return status;
}
