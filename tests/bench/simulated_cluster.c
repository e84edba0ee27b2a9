#include "simulated_cluster.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tally/rates.h"

enum { KEPT_ERRORS = 1024, BITS_PER_ERROR = 2 };
static const double tick_seconds = 0.25, longest_silence = 1e5;

static void require(bool condition, const char *otherwise)
{
    if (!condition) {
        fprintf(stderr, "simulated cluster: %s\n", otherwise);
        abort();
    }
}

static void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    require(memory, "out of memory");
    return memory;
}

static double uniform(unsigned short state[3])
{
    return erand48(state);
}

/* The frames of a campaign: what they cost and which of them fail. */
typedef struct {
    const simulated_campaign *model;
    campaign plan;
    stbc_link link;
    double *snr_db;                /* the point's index in its curve */
    double (*errors)[KEPT_ERRORS]; /* by point: where the first errors lie */
} world;

static double steps_from_last(const world *frames, size_t point)
{
    const size_t count = frames->model->points_per_curve;
    return (double)(count - 1 - point % count);
}

static void place_errors(world *frames, size_t point)
{
    const simulated_campaign *model = frames->model;
    const double fer =
        fmin(model->last_fer * pow(model->fer_step, steps_from_last(frames, point)), 0.2);
    double place = 0;
    for (uint32_t i = 0; i < KEPT_ERRORS; i++) {
        uint32_t words[4];
        stbc_stream_block((stbc_stream){model->seed, 0}, STBC_PURPOSE_FRAME, point, i, words);
        place += 1 - log((words[0] + 0.5) * 0x1p-32) / fer;
        frames->errors[point][i] = place;
    }
}

static world create_world(const simulated_campaign *model)
{
    const size_t points = model->curves * model->points_per_curve;
    world frames = {.model = model,
                    .plan = {.curve_count = model->curves},
                    .link = {.rx_antennas = 1},
                    .snr_db = allocate(model->points_per_curve, sizeof(double)),
                    .errors = allocate(points, sizeof *frames.errors)};
    stbc_error error;
    require(stbc_code_create_builtin(&frames.link.code, "alamouti", NULL, 0, &error) == STBC_OK &&
                stbc_constellation_create_builtin(&frames.link.constellation, "qpsk", &error) ==
                    STBC_OK,
            error.message);
    for (size_t i = 0; i < model->points_per_curve; i++)
        frames.snr_db[i] = (double)i;
    frames.plan.curves = allocate(model->curves, sizeof(campaign_curve));
    for (size_t c = 0; c < model->curves; c++)
        frames.plan.curves[c] = (campaign_curve){.link = frames.link,
                                                 .stop = model->stop,
                                                 .min_ber = model->min_ber,
                                                 .point_count = model->points_per_curve,
                                                 .snr_db = frames.snr_db};
    for (size_t point = 0; point < points; point++)
        place_errors(&frames, point);
    return frames;
}

static void release_world(world *frames)
{
    stbc_link_release(&frames->link);
    free(frames->plan.curves);
    free(frames->snr_db);
    free(frames->errors);
}

static uint64_t errors_before(const world *frames, size_t point, uint64_t frame)
{
    size_t low = 0, high = KEPT_ERRORS;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (frames->errors[point][middle] < (double)frame)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static double cost_of(const world *frames, size_t point, uint64_t count)
{
    return (double)count * frames->model->frame_seconds *
           exp2(fmin(steps_from_last(frames, point), 6));
}

/* `nodes` sums the frames' numbers, so it shows if one frame is swapped for another. */
static stbc_tally tally_of(const world *frames, size_t point, uint64_t first, uint64_t end)
{
    const uint64_t errors = errors_before(frames, point, end) - errors_before(frames, point, first);
    return (stbc_tally){.frames = end - first,
                        .frame_errors = errors,
                        .bit_errors = BITS_PER_ERROR * errors,
                        .bit_errors_squared = errors * BITS_PER_ERROR * BITS_PER_ERROR,
                        .nodes = end * end - first * first,
                        .cpu_seconds = cost_of(frames, point, end - first)};
}

void simulate_in_sequence(const simulated_campaign *model, simulated_point *points)
{
    world frames = create_world(model);
    bool below = false;
    for (size_t i = 0; i < model->curves * model->points_per_curve; i++) {
        simulated_point *point = &points[i];
        *point = (simulated_point){.skipped = below && i % model->points_per_curve > 0};
        while (!point->skipped && point->stop == STBC_STOP_NOT_YET) {
            const uint64_t end = stbc_stop_next_test(&model->stop, point->tally.frames);
            point->tally = tally_of(&frames, i, 0, end);
            point->stop = stbc_stop_test(&model->stop, &point->tally, &frames.link);
            below = stbc_tally_rates(&point->tally, &frames.link).ber.value < model->min_ber;
        }
    }
    release_world(&frames);
}

typedef struct {
    double speed, free_at, last_arrival;
    uint64_t curve;
} worker;

/* A report on its way to the master. */
typedef struct {
    double arrival, seconds;
    size_t worker;
    const schedule_piece *piece;
} event;

typedef struct {
    const simulated_machine *machine;
    world frames;
    schedule *work;
    worker *workers;
    event *events; /* a heap, earliest first */
    size_t event_count;
    unsigned short random[3];
    double now, computed;
    uint64_t pieces, messages;
} cluster;

static void push(cluster *self, event added)
{
    size_t i = self->event_count++;
    for (; i > 0 && self->events[(i - 1) / 2].arrival > added.arrival; i = (i - 1) / 2)
        self->events[i] = self->events[(i - 1) / 2];
    self->events[i] = added;
}

static event pop(cluster *self)
{
    const event first = self->events[0], last = self->events[--self->event_count];
    size_t i = 0;
    for (size_t child = 1; child < self->event_count; i = child, child = 2 * i + 1) {
        child += child + 1 < self->event_count &&
                 self->events[child + 1].arrival < self->events[child].arrival;
        if (last.arrival <= self->events[child].arrival)
            break;
        self->events[i] = self->events[child];
    }
    self->events[i] = last;
    return first;
}

static size_t point_of(const cluster *self, const schedule_piece *piece)
{
    return piece->curve * self->frames.model->points_per_curve +
           (size_t)lround(stbc_snr_db(piece->stream.snr_id));
}

static void serve_message(cluster *self)
{
    self->now += self->machine->service_seconds;
    self->messages++;
}

/* Worker 0 is a thread of the master. */
static double delay(cluster *self, size_t rank)
{
    return rank == 0 ? 0 : self->machine->latency * (1 + uniform(self->random));
}

static void send_piece(cluster *self, schedule_order order)
{
    const simulated_machine *machine = self->machine;
    worker *to = &self->workers[order.worker];
    const double cost =
        cost_of(&self->frames, point_of(self, order.piece), schedule_piece_frames(order.piece));
    const double seconds =
        cost / to->speed * (1 + machine->speed_spread / 5 * (2 * uniform(self->random) - 1));
    serve_message(self);
    to->free_at = fmax(to->free_at, self->now + delay(self, order.worker)) + seconds;
    if (to->curve != order.piece->curve)
        to->free_at += machine->set_up_seconds / to->speed;
    to->curve = order.piece->curve;
    self->pieces++;
    self->computed += cost;

    to->last_arrival = fmax(to->free_at + delay(self, order.worker), to->last_arrival + 1e-9);
    if (!(machine->hang_at > 0 && order.worker == machine->workers - 1 &&
          to->free_at > machine->hang_at))
        push(self, (event){to->last_arrival, seconds, order.worker, order.piece});
}

static void hand_out(cluster *self)
{
    schedule_order order;
    stbc_error error;
    do {
        require(schedule_next(self->work, self->now, &order, &error) == STBC_OK, error.message);
        if (order.piece)
            send_piece(self, order);
    } while (order.piece);
}

static void take_report(cluster *self, event arrived)
{
    schedule_report report;
    report.seconds = arrived.seconds;
    const uint64_t *cuts = arrived.piece->cuts;
    for (size_t i = 0; i < arrived.piece->cell_count; i++)
        report.cells[i] =
            tally_of(&self->frames, point_of(self, arrived.piece), cuts[i], cuts[i + 1]);
    self->now = fmax(self->now, arrived.arrival);
    serve_message(self);
    stbc_error error;
    require(schedule_accept(self->work, arrived.worker, &report, self->now, &error) == STBC_OK,
            error.message);
}

static void run(cluster *self)
{
    const double end = self->machine->stop_at > 0 ? self->machine->stop_at : INFINITY;
    double last_report = 0;
    while (!schedule_finished(self->work) && self->now < end) {
        hand_out(self);
        if (self->event_count > 0 && self->events[0].arrival < self->now + tick_seconds) {
            take_report(self, pop(self));
            last_report = self->now;
        } else {
            self->now += tick_seconds;
            require(self->now - last_report < longest_silence, "the scheduler has stalled");
        }
    }
}

/* Gives the sum of their speeds. */
static double hire_workers(cluster *self)
{
    const simulated_machine *machine = self->machine;
    double capacity = 0;
    for (size_t w = 0; w < machine->workers; w++) {
        double speed = 1 + machine->speed_spread * (2 * uniform(self->random) - 1);
        if (machine->slow_every && (w + 1) % machine->slow_every == 0)
            speed /= 10;
        self->workers[w] = (worker){.speed = speed, .curve = UINT64_MAX};
        capacity += speed;
    }
    return capacity;
}

simulated_figures simulate_cluster(const simulated_campaign *model,
                                   const simulated_machine *machine, simulated_point *points)
{
    const size_t count = model->curves * model->points_per_curve;
    cluster self = {.machine = machine,
                    .frames = create_world(model),
                    .workers = allocate(machine->workers, sizeof(worker)),
                    .events = allocate(SCHEDULE_PIECES_HELD * machine->workers, sizeof(event)),
                    .random = {0x330e, (unsigned short)(40503 * machine->seed), 0x9e37}};
    stbc_tally *saved = allocate(count, sizeof *saved);
    for (size_t i = 0; i < count; i++)
        saved[i] = points[i].tally;
    stbc_error error;
    require(schedule_create(&self.work, &self.frames.plan, saved, machine->workers, &error) ==
                STBC_OK,
            error.message);
    const double capacity = hire_workers(&self);
    run(&self);

    double useful = 0;
    for (size_t i = 0; i < count; i++) {
        const schedule_outcome outcome = schedule_outcome_of(self.work, i);
        points[i] = (simulated_point){*outcome.tally, outcome.stop, outcome.skipped};
        useful += cost_of(&self.frames, i, outcome.tally->frames - saved[i].frames);
    }
    schedule_destroy(self.work);
    release_world(&self.frames);
    free(self.workers);
    free(self.events);
    free(saved);
    return (simulated_figures){self.now, useful / (capacity * self.now), 1 - useful / self.computed,
                               (double)self.messages * machine->service_seconds / self.now,
                               self.pieces};
}
