#include "cluster/crew.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "cluster/engine.h"
#include "cluster/protocol.h"

static const double roll_call_period = 0.5, most_seconds_to_halt = 30;

typedef struct {
    uint64_t curve; /* whose link it was sent last */
    double last_heard;
    bool halted;
} remote;

struct crew {
    net *world;
    const net_member *members;
    int size;
    engine *engine;
    remote *remotes; /* by rank */
    protocol_clock clock;
    double timeout, last_roll_call;
    bool halting, broken;
};

stbc_status crew_create(crew **created, net *world, stbc_error *error)
{
    crew *team = malloc(sizeof *team);
    remote *remotes = calloc((size_t)net_size(world), sizeof *remotes);
    *created = NULL;
    if (!team || !remotes) {
        free(team);
        free(remotes);
        return stbc_out_of_memory(error);
    }
    *team = (crew){.world = world,
                   .members = net_members(world),
                   .size = net_size(world),
                   .remotes = remotes,
                   .timeout = PROTOCOL_DEFAULT_TIMEOUT};
    *created = team;
    return STBC_OK;
}

size_t crew_size(const crew *team)
{
    return (size_t)team->size;
}

static stbc_simd simd_of(const crew *team, int rank, stbc_simd simd)
{
    return simd == CREW_BEST_SIMD ? team->members[rank].best_simd : simd;
}

stbc_status crew_check(const crew *team, stbc_simd simd, stbc_error *error)
{
    for (int rank = 0; rank < team->size; rank++) {
        const net_member *member = &team->members[rank], *master = &team->members[NET_MASTER];
        if (strcmp(member->build, master->build) != 0)
            return stbc_fail(error, STBC_ERROR_INPUT, "%s runs stbcsim %s, but %s runs %s",
                             member->host, member->build, master->host, master->build);
        if (simd_of(team, rank, simd) > member->best_simd)
            return stbc_fail(
                error, STBC_ERROR_INPUT, "--simd %s does not run on %s, whose best path is %s",
                stbc_simd_names[simd], member->host, stbc_simd_names[member->best_simd]);
    }
    return STBC_OK;
}

/* Adds to a list of distinct words with commas between, which ends in "..." when it is full. */
static void add_to_list(char *list, size_t size, const char *word)
{
    const size_t used = strlen(list), length = strlen(word);
    for (const char *entry = list; *entry; entry += strspn(entry, ",")) {
        const size_t span = strcspn(entry, ",");
        if ((span == length && strncmp(entry, word, span) == 0) || strcmp(entry, "...") == 0)
            return;
        entry += span;
    }
    const bool fits = used + 1 + length + sizeof ",..." <= size;
    snprintf(list + used, size - used, "%s%s", used ? "," : "", fits ? word : "...");
}

void crew_describe(const crew *team, stbc_simd simd, results_run *run)
{
    run->ranks = (uint64_t)team->size;
    for (int rank = 0; rank < team->size; rank++) {
        add_to_list(run->hosts, sizeof run->hosts, team->members[rank].host);
        add_to_list(run->vector_path, sizeof run->vector_path,
                    stbc_simd_names[simd_of(team, rank, simd)]);
    }
}

stbc_status crew_start(crew *team, stbc_simd simd, double timeout, stbc_error *error)
{
    team->timeout = timeout;
    stbc_status status = engine_create(&team->engine, simd_of(team, NET_MASTER, simd), error);
    for (int rank = 1; status == STBC_OK && rank < team->size; rank++) {
        const protocol_start start = {simd_of(team, rank, simd), timeout};
        team->remotes[rank].curve = UINT64_MAX;
        status = net_send(team->world, rank, MESSAGE_START, &start, sizeof start, error);
    }
    return status;
}

stbc_status crew_assign(crew *team, size_t worker, const schedule_piece *piece,
                        const stbc_link *link, stbc_error *error)
{
    if (worker == NET_MASTER)
        return engine_submit(team->engine, piece, link, error);
    if (team->remotes[worker].curve != piece->curve) {
        const stbc_status status = protocol_send_link(team->world, (int)worker, link, error);
        if (status != STBC_OK)
            return status;
        team->remotes[worker].curve = piece->curve;
    }
    return net_send(team->world, (int)worker, MESSAGE_PIECE, piece, sizeof *piece, error);
}

static stbc_status call_the_roll(crew *team, stbc_error *error)
{
    const double now = protocol_clock_read(&team->clock);
    if (now - team->last_roll_call < roll_call_period)
        return STBC_OK;
    team->last_roll_call = now;
    for (int rank = 1; rank < team->size; rank++) {
        const remote *worker = &team->remotes[rank];
        if (!worker->halted && now - worker->last_heard > team->timeout) {
            team->broken = true;
            return stbc_fail(error, STBC_ERROR_SYSTEM, "rank %d on %s has not answered for %g s",
                             rank, team->members[rank].host, team->timeout);
        }
    }
    return STBC_OK;
}

static stbc_status interpret(crew *team, const net_message *message, crew_news *news,
                             stbc_error *error)
{
    const protocol_failure *failure = message->bytes;
    news->worker = (size_t)message->from;
    switch (message->kind) {
    case MESSAGE_REPORT:
        news->report = message->bytes;
        return STBC_OK;
    case MESSAGE_SIGNALLED:
        news->signal = *(const int *)message->bytes;
        return STBC_OK;
    case MESSAGE_FAILED:
        return stbc_fail(error, failure->status, "rank %d on %s: %s", message->from,
                         team->members[message->from].host, failure->error.message);
    default:
        return net_send(team->world, message->from, MESSAGE_ALIVE, NULL, 0, error);
    }
}

/* Gives a message, or else sleeps. Only an empty inbox shows that a rank is silent. */
static stbc_status receive(crew *team, net_message *message, stbc_error *error)
{
    const stbc_status status = net_receive(team->world, message, error);
    if (status != STBC_OK) {
        team->broken = true;
        return status;
    }
    if (message->kind != NET_NOTHING) {
        team->remotes[message->from].last_heard = protocol_clock_read(&team->clock);
        return STBC_OK;
    }
    engine_wait(team->engine, net_poll_delay(team->world));
    return call_the_roll(team, error);
}

stbc_status crew_listen(crew *team, crew_news *news, stbc_error *error)
{
    *news = (crew_news){.worker = NET_MASTER};
    size_t size = 0;
    stbc_status status = engine_collect(team->engine, &news->report, &size, error);
    if (status != STBC_OK || news->report)
        return status;
    net_message message;
    status = receive(team, &message, error);
    if (status != STBC_OK || message.kind == NET_NOTHING)
        return status;
    return interpret(team, &message, news, error);
}

static void tell_all(crew *team, protocol_kind kind)
{
    for (int rank = 1; rank < team->size; rank++)
        if (net_send(team->world, rank, (int)kind, NULL, 0, NULL) != STBC_OK)
            team->broken = true;
}

void crew_halt(crew *team)
{
    if (!team->halting)
        tell_all(team, MESSAGE_HALT);
    team->halting = true;
    engine_cancel(team->engine);
}

static stbc_status await_halt(crew *team, stbc_error *error)
{
    team->timeout = fmin(team->timeout, most_seconds_to_halt);
    for (int rank = 1; rank < team->size; rank++)
        team->remotes[rank].last_heard = team->clock.seconds;
    stbc_status status = STBC_OK;
    for (int running = team->size - 1; running > 0 && status == STBC_OK;) {
        net_message message;
        status = receive(team, &message, error);
        if (message.kind == MESSAGE_HALTED) {
            team->remotes[message.from].halted = true;
            running--;
        }
    }
    return status;
}

stbc_status crew_dismiss(crew *team, stbc_error *error)
{
    crew_halt(team);
    engine_destroy(team->engine);
    team->engine = NULL;
    stbc_status status = team->broken ? STBC_OK : await_halt(team, error);
    if (!team->broken)
        tell_all(team, MESSAGE_LEAVE);
    if (status == STBC_OK && team->broken)
        status = stbc_fail(error, STBC_ERROR_SYSTEM, "some rank is out of reach; aborting the job");
    free(team->remotes);
    free(team);
    return status;
}
