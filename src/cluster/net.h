/* Messages between the ranks: the only code that calls MPI. Nothing here waits for a message, since
 * MPI's own waiting spins. For the main thread only. */
#ifndef CLUSTER_NET_H
#define CLUSTER_NET_H

#include "base/common.h"
#include "simd/level.h"

enum { NET_MASTER = 0, NET_NOTHING = -1 };

typedef struct net net;

typedef struct {
    char host[64];
    char build[48]; /* ranks exchange raw structures, so they must run the same release */
    stbc_simd best_simd;
} net_member;

/* Starts MPI, unless the process was started alone. Refuses to be one of several processes that MPI
 * cannot connect. On failure *joined is NULL. */
stbc_status net_join(net **joined, stbc_error *error);

/* Every rank calls it, with no message under way. */
void net_leave(net *world);

/* Ends all ranks without their cooperation. Returns only in a process that runs alone. */
void net_abort(net *world, int exit_status);

int net_rank(const net *world);
int net_size(const net *world);

/* By rank; on the master only. */
const net_member *net_members(const net *world);

/* Copies the bytes and returns at once. Messages to one rank arrive in order. */
stbc_status net_send(net *world, int to, int kind, const void *bytes, size_t size,
                     stbc_error *error);

typedef struct {
    int kind; /* NET_NOTHING if no message has come */
    int from;
    const void *bytes; /* aligned for any type; lasts until the next call */
    size_t size;
} net_message;

stbc_status net_receive(net *world, net_message *message, stbc_error *error);

/* How long to sleep before looking again: briefly after traffic, longer as the silence lasts. */
double net_poll_delay(const net *world);

#endif
