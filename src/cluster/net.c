#include "cluster/net.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <mpi.h>

#include "base/clock.h"
#include "base/error.h"
#include "cluster/launch.h"
#include "cluster/signals.h"
#include "random/stream.h"

static const double shortest_poll_delay = 50e-6, longest_poll_delay = 5e-3;
enum { MOST_SECONDS_TO_LEAVE = 120 };

typedef struct parcel {
    struct parcel *next;
    MPI_Request request;
    char bytes[];
} parcel;

struct net {
    bool uses_mpi;
    int rank, size;
    net_member *members;
    parcel *outbox; /* sends that MPI has not finished */
    void *inbox;
    size_t inbox_size;
    double last_traffic;
};

static stbc_status checked(int code, stbc_error *error)
{
    if (code == MPI_SUCCESS)
        return STBC_OK;
    char text[MPI_MAX_ERROR_STRING] = "unknown error";
    int length = 0;
    MPI_Error_string(code, text, &length);
    return stbc_fail(error, STBC_ERROR_SYSTEM, "MPI failed: %s", text);
}

static stbc_status start_mpi(net *world, stbc_error *error)
{
    int threads = MPI_THREAD_SINGLE;
    /* It waits for every process of the launch, also for one that never calls it. */
    signals_enforce(true);
    const int started = MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threads);
    signals_enforce(false);
    if (started != MPI_SUCCESS)
        return stbc_fail(error, STBC_ERROR_SYSTEM, "MPI cannot start");
    world->uses_mpi = true;
    if (threads < MPI_THREAD_FUNNELED)
        return stbc_fail(error, STBC_ERROR_SYSTEM, "this MPI library does not allow threads");
    /* The master must live through a failed call, to save. */
    int code = MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
    if (code == MPI_SUCCESS)
        code = MPI_Comm_rank(MPI_COMM_WORLD, &world->rank);
    if (code == MPI_SUCCESS)
        code = MPI_Comm_size(MPI_COMM_WORLD, &world->size);
    return checked(code, error);
}

static stbc_status introduce(net *world, stbc_error *error)
{
    net_member self = {.best_simd = stbc_simd_best()};
    if (gethostname(self.host, sizeof self.host - 1) != 0)
        snprintf(self.host, sizeof self.host, "unknown");
    snprintf(self.build, sizeof self.build, "%s (%s)", stbc_version(), STBC_STREAM_DEFINITION);
    if (world->rank == NET_MASTER) {
        world->members = calloc((size_t)world->size, sizeof self);
        if (!world->members)
            return stbc_out_of_memory(error);
        world->members[NET_MASTER] = self;
    }
    if (!world->uses_mpi)
        return STBC_OK;
    return checked(MPI_Gather(&self, sizeof self, MPI_BYTE, world->members, sizeof self, MPI_BYTE,
                              NET_MASTER, MPI_COMM_WORLD),
                   error);
}

static void destroy(net *world)
{
    for (parcel *next; world->outbox; world->outbox = next) {
        next = world->outbox->next;
        free(world->outbox);
    }
    free(world->members);
    free(world->inbox);
    free(world);
}

stbc_status net_join(net **joined, stbc_error *error)
{
    const launch_facts launch = launch_inspect();
    net *world = calloc(1, sizeof *world);
    *joined = NULL;
    if (!world)
        return stbc_out_of_memory(error);
    world->size = 1;

    stbc_status status = STBC_OK;
    if (launch.has_interface && launch.processes != 1)
        status = start_mpi(world, error);
    if (status == STBC_OK && world->size == 1 && launch.processes > 1)
        status = stbc_fail(error, STBC_ERROR_INPUT,
                           "%ld processes were started without a working MPI interface, so each "
                           "would run the whole campaign into one file. Use `srun --mpi=pmix` "
                           "(`srun --mpi=list` shows the choices), or the mpirun of the MPI that "
                           "stbcsim was built with",
                           launch.processes);
    if (status == STBC_OK)
        status = introduce(world, error);
    if (status == STBC_OK)
        *joined = world;
    else if (world->size == 1)
        net_leave(world);
    else
        destroy(world); /* an exit without MPI_Finalize makes the launcher end the others */
    return status;
}

void net_leave(net *world)
{
    if (world->uses_mpi) {
        /* A rank that dies now must not leave the others waiting for ever. */
        alarm(MOST_SECONDS_TO_LEAVE);
        /* The work is saved by now, so a failure here changes nothing. */
        for (parcel *sent = world->outbox; sent; sent = sent->next)
            for (int done = 0; !done;)
                if (MPI_Test(&sent->request, &done, MPI_STATUS_IGNORE) != MPI_SUCCESS)
                    break;
        MPI_Finalize();
        alarm(0);
    }
    destroy(world);
}

void net_abort(net *world, int exit_status)
{
    if (world->uses_mpi) {
        alarm(MOST_SECONDS_TO_LEAVE);
        MPI_Abort(MPI_COMM_WORLD, exit_status);
    }
    destroy(world);
}

int net_rank(const net *world)
{
    return world->rank;
}

int net_size(const net *world)
{
    return world->size;
}

const net_member *net_members(const net *world)
{
    return world->members;
}

/* Frees the parcel if MPI is done with it. *link then points to the next one. */
static int drop_if_sent(parcel **link)
{
    parcel *sent = *link;
    int done = 0;
    const int code = MPI_Test(&sent->request, &done, MPI_STATUS_IGNORE);
    if (done) {
        *link = sent->next;
        free(sent);
    }
    return code;
}

static int tidy_outbox(net *world)
{
    int code = MPI_SUCCESS;
    for (parcel **link = &world->outbox; *link && code == MPI_SUCCESS;) {
        parcel *next = (*link)->next;
        code = drop_if_sent(link);
        if (*link != next)
            link = &(*link)->next;
    }
    return code;
}

stbc_status net_send(net *world, int to, int kind, const void *bytes, size_t size,
                     stbc_error *error)
{
    parcel *sent = malloc(sizeof *sent + size);
    if (!sent)
        return stbc_out_of_memory(error);
    if (size > 0)
        memcpy(sent->bytes, bytes, size);
    sent->request = MPI_REQUEST_NULL;
    sent->next = world->outbox;
    world->outbox = sent;
    world->last_traffic = stbc_wall_seconds();
    const int code =
        MPI_Isend(sent->bytes, (int)size, MPI_BYTE, to, kind, MPI_COMM_WORLD, &sent->request);
    return checked(code == MPI_SUCCESS ? drop_if_sent(&world->outbox) : code, error);
}

/* Open MPI looks at the network only after a probe has failed, so the second one finds more. */
static int probe(int *found, MPI_Status *envelope)
{
    int code = MPI_SUCCESS;
    for (int attempt = 0; attempt < 2 && code == MPI_SUCCESS && !*found; attempt++)
        code = MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, found, envelope);
    return code;
}

static stbc_status take(net *world, const MPI_Status *envelope, net_message *message,
                        stbc_error *error)
{
    int size = 0;
    stbc_status status = checked(MPI_Get_count(envelope, MPI_BYTE, &size), error);
    if (status != STBC_OK)
        return status;
    if ((size_t)size > world->inbox_size) {
        void *larger = realloc(world->inbox, (size_t)size);
        if (!larger)
            return stbc_out_of_memory(error);
        world->inbox = larger;
        world->inbox_size = (size_t)size;
    }
    status = checked(MPI_Recv(world->inbox, size, MPI_BYTE, envelope->MPI_SOURCE, envelope->MPI_TAG,
                              MPI_COMM_WORLD, MPI_STATUS_IGNORE),
                     error);
    if (status == STBC_OK)
        *message =
            (net_message){envelope->MPI_TAG, envelope->MPI_SOURCE, world->inbox, (size_t)size};
    world->last_traffic = stbc_wall_seconds();
    return status;
}

stbc_status net_receive(net *world, net_message *message, stbc_error *error)
{
    *message = (net_message){.kind = NET_NOTHING};
    if (!world->uses_mpi)
        return STBC_OK;
    int found = 0;
    MPI_Status envelope;
    const stbc_status status = checked(probe(&found, &envelope), error);
    if (status != STBC_OK)
        return status;
    return found ? take(world, &envelope, message, error) : checked(tidy_outbox(world), error);
}

double net_poll_delay(const net *world)
{
    if (!world->uses_mpi)
        return INFINITY;
    const double silence = stbc_wall_seconds() - world->last_traffic;
    return fmin(fmax(silence / 2, shortest_poll_delay), longest_poll_delay);
}
