#include "schedule/schedule.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"
#include "schedule/pace.h"
#include "schedule/point.h"
#include "tally/rates.h"

#define NONE SIZE_MAX

/* A point runs only this many pieces per worker past an unreported one, which bounds memory. */
enum { MOST_UNFOLDED = 16 };

/* A piece that takes this long is also given to an idle worker; the first report counts. */
static const double overdue_factor = 3, overdue_seconds = 1, overdue_search_period = 0.25;

typedef struct {
    point_state state;
    pace_cost cost;
    size_t curve;
    bool held_back, skipped; /* by min_ber: until the point before it has ended, and for good */
} scheduled_point;

typedef struct {
    schedule_piece piece;
    size_t point;
    uint64_t ticket;
    double allowed_seconds;
} held_piece;

typedef struct {
    held_piece held[SCHEDULE_PIECES_HELD]; /* a ring */
    size_t oldest, held_count;
    double oldest_since;
    size_t last_point;
    double slowness;
} scheduled_worker;

struct schedule {
    const campaign *plan;
    size_t point_count, open_count, worker_count;
    scheduled_point *points;
    size_t *curve_starts;           /* each curve's first point, and then point_count */
    uint64_t *demands[DEMAND_NONE]; /* a bit per point */
    size_t unvisited, in_turn;      /* where the searches for a new curve and for any point go on */
    scheduled_worker *workers;
    size_t *idle, idle_count; /* a stack */
    size_t last_reporter;
    size_t overdue_search; /* the next worker to look at */
    double overdue_search_began;
};

static size_t find_bit(const uint64_t *bits, size_t from, size_t end)
{
    while (from < end) {
        const uint64_t word = bits[from / 64] >> from % 64;
        if (word) {
            from += (size_t)__builtin_ctzll(word);
            return from < end ? from : NONE;
        }
        from += 64 - from % 64;
    }
    return NONE;
}

static void note_demand(schedule *work, size_t index)
{
    const scheduled_point *point = &work->points[index];
    const uint64_t unfolded = point->state.end_ticket - point->state.first_ticket;
    /* The first piece is a probe of the cost, and goes alone. */
    const uint64_t allowed = point->cost.largest_piece ? MOST_UNFOLDED * work->worker_count : 1;
    const bool waits = point->held_back || unfolded >= allowed;
    const point_demand demand = waits ? DEMAND_NONE : point_next_demand(&point->state);

    const uint64_t bit = UINT64_C(1) << index % 64;
    for (size_t kind = 0; kind < DEMAND_NONE; kind++)
        work->demands[kind][index / 64] &= ~bit;
    if (demand != DEMAND_NONE)
        work->demands[demand][index / 64] |= bit;
}

static bool is_below_min_ber(const point_state *point)
{
    const stbc_link *link = &point->curve->link;
    const stbc_interval ber = stbc_tally_rates(&point->tally, link).ber;
    /* After a point without errors, counting on is futile, but sampling is not. */
    const bool samples =
        link->estimator != STBC_MONTE_CARLO && !stbc_link_rare_event_obstacle(link);
    return (ber.value == 0 && samples ? ber.high : ber.value) < point->curve->min_ber;
}

/* Counts the point as done if it has ended, and then lets min_ber decide on those after it. */
static void settle(schedule *work, size_t index)
{
    const size_t end = work->curve_starts[work->points[index].curve + 1];
    bool below = false;
    do {
        scheduled_point *point = &work->points[index];
        point->skipped = below;
        point->held_back = below;
        note_demand(work, index);
        if (!below && point->state.stop == STBC_STOP_NOT_YET)
            return;
        work->open_count--;
        below = below || is_below_min_ber(&point->state);
    } while (++index < end && work->points[index].held_back);
}

static void start_curve(schedule *work, size_t c, const stbc_tally *saved)
{
    const campaign_curve *curve = &work->plan->curves[c];
    const size_t first = work->curve_starts[c], end = first + curve->point_count;
    const bool in_order = curve->min_ber > 0;
    work->curve_starts[c + 1] = end;
    for (size_t i = first; i < end; i++) {
        work->points[i] = (scheduled_point){
            .curve = c, .held_back = in_order, .cost.coded = stbc_link_is_coded(&curve->link)};
        point_start(&work->points[i].state, curve, &saved[i]);
    }
    for (size_t i = first; i < end && (i == first || !in_order); i++)
        settle(work, i);
}

size_t schedule_point_count(const campaign *plan)
{
    size_t count = 0;
    for (size_t c = 0; c < plan->curve_count; c++)
        count += plan->curves[c].point_count;
    return count;
}

stbc_status schedule_create(schedule **created, const campaign *plan, const stbc_tally *saved,
                            size_t worker_count, stbc_error *error)
{
    const size_t points = schedule_point_count(plan), words = points / 64 + 1;
    schedule *work = malloc(sizeof *work);
    *created = NULL;
    if (!work)
        return stbc_out_of_memory(error);
    *work = (schedule){
        .plan = plan,
        .worker_count = worker_count,
        .points = calloc(points + 1, sizeof *work->points),
        .curve_starts = calloc(plan->curve_count + 1, sizeof *work->curve_starts),
        .demands = {calloc(words, sizeof(uint64_t)), calloc(words, sizeof(uint64_t))},
        .workers = calloc(worker_count, sizeof *work->workers),
        .idle = calloc(worker_count, sizeof *work->idle),
        .last_reporter = NONE,
    };
    if (!work->points || !work->curve_starts || !work->demands[DEMAND_LIKELY] ||
        !work->demands[DEMAND_SPECULATIVE] || !work->workers || !work->idle) {
        schedule_destroy(work);
        return stbc_out_of_memory(error);
    }

    work->point_count = work->open_count = points;
    for (size_t c = 0; c < plan->curve_count; c++)
        start_curve(work, c, saved);
    for (size_t w = worker_count; w-- > 0;) {
        work->workers[w] = (scheduled_worker){.last_point = NONE, .slowness = 1};
        work->idle[work->idle_count++] = w;
    }
    *created = work;
    return STBC_OK;
}

void schedule_destroy(schedule *work)
{
    if (!work)
        return;
    for (size_t i = 0; i < work->point_count; i++)
        point_release(&work->points[i].state);
    free(work->points);
    free(work->curve_starts);
    for (size_t kind = 0; kind < DEMAND_NONE; kind++)
        free(work->demands[kind]);
    free(work->workers);
    free(work->idle);
    free(work);
}

static bool wants(const schedule *work, size_t point, point_demand demand)
{
    return find_bit(work->demands[demand], point, point + 1) == point;
}

/* Set-up is per curve, and for sampled points per SNR too, so a worker stays where it is. */
static size_t find_nearby(const schedule *work, const scheduled_worker *worker, point_demand demand)
{
    const size_t last = worker->last_point;
    if (last == NONE || wants(work, last, demand))
        return last;
    const size_t *starts = &work->curve_starts[work->points[last].curve];
    return find_bit(work->demands[demand], starts[0], starts[1]);
}

static size_t find_on_new_curve(schedule *work)
{
    const size_t found = find_bit(work->demands[DEMAND_LIKELY], work->unvisited, work->point_count);
    work->unvisited =
        found == NONE ? work->point_count : work->curve_starts[work->points[found].curve + 1];
    return found;
}

static size_t find_in_turn(schedule *work, point_demand demand)
{
    size_t found = find_bit(work->demands[demand], work->in_turn, work->point_count);
    if (found == NONE)
        found = find_bit(work->demands[demand], 0, work->in_turn);
    if (found != NONE)
        work->in_turn = found + 1;
    return found;
}

static size_t find_anywhere(schedule *work, const scheduled_worker *worker, point_demand demand)
{
    size_t found = find_nearby(work, worker, demand);
    if (found == NONE)
        found = find_on_new_curve(work);
    return found == NONE ? find_in_turn(work, demand) : found;
}

static held_piece *held_by(scheduled_worker *worker, size_t age)
{
    return &worker->held[(worker->oldest + age) % SCHEDULE_PIECES_HELD];
}

static held_piece *find_overdue(schedule *work, double now)
{
    if (now - work->overdue_search_began >= overdue_search_period) {
        work->overdue_search = 0;
        work->overdue_search_began = now;
    }
    for (; work->overdue_search < work->worker_count; work->overdue_search++) {
        scheduled_worker *worker = &work->workers[work->overdue_search];
        for (size_t age = 0; age < worker->held_count; age++) {
            held_piece *held = held_by(worker, age);
            if (now - worker->oldest_since > held->allowed_seconds &&
                point_awaits(&work->points[held->point].state, held->ticket))
                return held;
        }
    }
    return NULL;
}

static void hand_over(schedule *work, size_t to, const held_piece *held, double now,
                      schedule_order *order)
{
    scheduled_worker *worker = &work->workers[to];
    if (worker->held_count == 0) {
        work->idle_count--;
        worker->oldest_since = now;
    }
    held_piece *kept = held_by(worker, worker->held_count++);
    *kept = *held;
    worker->last_point = held->point;
    *order = (schedule_order){to, &kept->piece};
}

static stbc_status cut_for(schedule *work, size_t to, size_t index, double now,
                           schedule_order *order, stbc_error *error)
{
    scheduled_point *point = &work->points[index];
    const double slowness = work->workers[to].slowness;
    const double snr_db = point->state.curve->snr_db[index - work->curve_starts[point->curve]];
    held_piece held = {
        .piece = {.curve = point->curve, .stream = {work->plan->seed, stbc_snr_id(snr_db)}},
        .point = index,
    };
    const uint64_t frames = pace_piece_frames(
        &point->cost, slowness, work->worker_count - work->idle_count, point->state.issued);
    const stbc_status status = point_cut(&point->state, frames, &held.piece, &held.ticket, error);
    if (status != STBC_OK)
        return status;

    const double expected = (double)frames * point->cost.frame_seconds * slowness;
    held.allowed_seconds = expected > 0 ? overdue_factor * expected + overdue_seconds : INFINITY;
    note_demand(work, index);
    hand_over(work, to, &held, now, order);
    return STBC_OK;
}

/* Any work is better than none. */
static stbc_status feed_idle(schedule *work, double now, schedule_order *order, stbc_error *error)
{
    const size_t to = work->idle[work->idle_count - 1];
    size_t point = find_anywhere(work, &work->workers[to], DEMAND_LIKELY);
    held_piece *overdue = point == NONE ? find_overdue(work, now) : NULL;
    if (overdue) {
        overdue->allowed_seconds = INFINITY;
        hand_over(work, to, overdue, now, order);
        return STBC_OK;
    }
    if (point == NONE)
        point = find_anywhere(work, &work->workers[to], DEMAND_SPECULATIVE);
    return point == NONE ? STBC_OK : cut_for(work, to, point, now, order, error);
}

stbc_status schedule_next(schedule *work, double now, schedule_order *order, stbc_error *error)
{
    *order = (schedule_order){0};
    if (work->idle_count > 0)
        return feed_idle(work, now, order, error);

    /* A second piece commits a worker, so it gets only a likely one of the point that it is on. */
    const size_t to = work->last_reporter;
    if (to == NONE || work->workers[to].held_count == SCHEDULE_PIECES_HELD)
        return STBC_OK;
    const size_t point = work->workers[to].last_point;
    return wants(work, point, DEMAND_LIKELY) ? cut_for(work, to, point, now, order, error)
                                             : STBC_OK;
}

static bool covers(const schedule_report *report, const schedule_piece *piece)
{
    for (size_t i = 0; i < piece->cell_count; i++)
        if (report->cells[i].frames != piece->cuts[i + 1] - piece->cuts[i])
            return false;
    return true;
}

stbc_status schedule_accept(schedule *work, size_t from, const schedule_report *report, double now,
                            stbc_error *error)
{
    scheduled_worker *worker = &work->workers[from];
    const held_piece *held = held_by(worker, 0);
    if (worker->held_count == 0 || !covers(report, &held->piece))
        return stbc_fail(error, STBC_ERROR_SYSTEM, "worker %zu reported frames it was not given",
                         from);
    worker->oldest = (worker->oldest + 1) % SCHEDULE_PIECES_HELD;
    worker->oldest_since = now;
    if (--worker->held_count == 0)
        work->idle[work->idle_count++] = from;
    work->last_reporter = from;

    scheduled_point *point = &work->points[held->point];
    pace_learn(&point->cost, &worker->slowness, schedule_piece_frames(&held->piece),
               report->seconds);
    if (!point_awaits(&point->state, held->ticket))
        return STBC_OK;
    const stbc_status status =
        point_accept(&point->state, held->ticket, report->cells, held->piece.cell_count, error);
    settle(work, held->point);
    return status;
}

bool schedule_finished(const schedule *work)
{
    return work->open_count == 0;
}

schedule_outcome schedule_outcome_of(const schedule *work, size_t point)
{
    const point_state *state = &work->points[point].state;
    return (schedule_outcome){&state->tally, state->stop, work->points[point].skipped,
                              state->forecast};
}
